//! What stands for the functions and tags that nothing else in the table describes.

use super::shared::{not_computed, nothing};
use crate::expand::Reason;
use crate::expand::expander::{Extension, functions, tags};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: TAGS,
};

functions! {
    FOREIGN {
        names: Others,
        arguments: [],
        further: Unknown,
        prints: Unknown(Reason::Extension),
        effects: [RUNS_UNKNOWN_CODE],
        run: |_expander, call| not_computed(call),
    }
}

tags! {
    CONFIGURED_INERT {
        names: ConfiguredInert,
        wikitext: nothing,
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    FOREIGN_TAG {
        names: Others,
        wikitext: nothing,
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
}
