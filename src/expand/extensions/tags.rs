//! Tags that at most expand some of their text, and show it.

use super::shared::{nothing, whole_body};
use crate::expand::Reason;
use crate::expand::expander::{Expander, Extension, TagSite, tags};
use crate::expand::store::Store;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[],
    tags: TAGS,
};

tags! {
    INERT {
        names: Common[
            "nowiki", "pre", "syntaxhighlight", "source", "math", "chem", "ce", "score",
            "timeline", "graph", "hiero", "templatestyles", "templatedata", "categorytree",
            "charinsert", "section", "inputbox",
        ],
        wikitext: nothing,
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    RARE_INERT {
        names: Rare["dynamicpagelist", "html", "rss", "youtube", "dpl", "infobox"],
        wikitext: nothing,
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    LIVE {
        names: Common["poem", "indicator", "imagemap", "langconvert"],
        wikitext: whole_body,
        sees_arguments: true,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    TABBER {
        names: Rare["tabber"],
        wikitext: whole_body,
        sees_arguments: true,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    FOOTNOTE {
        names: Common["ref"],
        wikitext: whole_body,
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.footnote(site),
    }
    FOOTNOTES {
        names: Common["references"],
        wikitext: whole_body,
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    GALLERY {
        names: Common["gallery"],
        wikitext: |page, parts| parts.attribute("caption", page).into_iter().chain([parts.body]).collect(),
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    MAP {
        names: Common["mapframe", "maplink"],
        wikitext: |page, parts| Vec::from_iter(parts.attribute("text", page)),
        sees_arguments: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    /// ParserPower's.
    ESCAPE {
        names: Common[
            "esc", "esc1", "esc2", "esc3", "esc4", "esc5", "esc6", "esc7", "esc8", "esc9",
        ],
        wikitext: whole_body,
        sees_arguments: true,
        effects: [],
        run: |expander, site| expander.escaped(site),
    }
}

impl<'a> Expander<'a> {
    /// Footnotes are expanded later, when variables may hold anything.
    fn footnote(&mut self, site: TagSite<'a>) {
        let store = std::mem::replace(&mut self.store, Store::unknown(Reason::Extension.into()));
        self.show_tag(site);
        self.store = store;
    }

    /// Its calls run only when a function takes them out, with tokens that only that one knows.
    fn escaped(&mut self, site: TagSite<'a>) {
        match site.frame.tokens {
            [] => self.unknown(Reason::Extension),
            _ => self.show_tag(site),
        }
    }
}
