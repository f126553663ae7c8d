use super::shared::{no_arguments, whole_body};
use crate::expand::expander::{Extension, functions, tags};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: TAGS,
};

functions! {
    ECHO {
        names: Hooks["echo"],
        arguments: [Shown],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.repeat(call.first_text()),
    }
}

tags! {
    ECHO_TAG {
        names: Common["echo"],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
}
