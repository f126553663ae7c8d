//! Common functions and words of extensions that are not computed here, but that run no wikitext
//! beside their arguments.

use super::shared::not_computed;
use crate::expand::Reason;
use crate::expand::expander::{Extension, functions};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    DATA {
        names: Hooks[
            "property", "statements", "coordinates", "default_form", "description2", "seo",
        ],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
    CSS {
        names: Hooks["css"],
        arguments: [],
        further: Style,
        prints: Unknown(Reason::Extension),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
    /// They have no `#`, but are no missing templates.
    WORDS {
        names: Words[
            "NOEXTERNALLANGLINKS", "WBREPONAME", "PENDINGCHANGELEVEL", "PAGESUSINGPENDINGCHANGES",
            "REVISIONLEVEL", "TRANSLATIONLANGUAGE", "TRANSLATABLEPAGE", "USERLANGUAGE",
            "NUMBEROFWIKIS", "NUMBEROFVIEWS", "SHORTDESC", "PAGEBANNER", "PAGESINNAMESPACE",
            "PAGESINNS",
        ],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
}
