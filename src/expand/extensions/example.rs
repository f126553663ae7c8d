use crate::expand::expander::{Extension, functions};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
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
