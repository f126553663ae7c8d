//! What stands for the functions and tags that nothing else in the table describes.

use super::shared::{no_arguments, not_computed, nothing, whole_body};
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
        names: Configured(Inert),
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    CONFIGURED_LIVE {
        names: Configured(Live),
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    CONFIGURED_OPAQUE {
        names: Configured(Opaque),
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [RUNS_UNKNOWN_CODE, READS_ALL_ARGUMENTS],
        run: |expander, site| expander.unknown_tag(site, Reason::Extension),
    }
    RARE_OPAQUE {
        names: Rare["dynamicpagelist"],
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [RUNS_UNKNOWN_CODE, READS_ALL_ARGUMENTS],
        run: |expander, site| expander.unknown_tag(site, Reason::Extension),
    }
    FOREIGN_TAG {
        names: Others,
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [RUNS_UNKNOWN_CODE, READS_ALL_ARGUMENTS],
        run: |expander, site| expander.unknown_tag(site, Reason::Extension),
    }
}
