//! What lies in the tags of which nothing is known.

use super::leads::Lead;
use crate::expand::{Document, Effects, Head, Library};
use crate::wikitext::{self, Node, Opening, Tag};

impl Document {
    /// Each opaque tag that holds calls which may calculate, and how many.
    pub fn opaque_calculations(&self, library: &Library) -> Vec<(&Tag, usize)> {
        let mut found = Vec::new();
        if !self.effects(library).contains(Effects::OF_OPAQUE_TAG) {
            return found;
        }
        Node::walk(&self.tree.nodes, &mut |node| {
            if let Node::Tag(tag) = node
                && library.vocabulary.tag(tag).is_opaque()
            {
                let count = library.calculations_in(tag.span.of(self.text()));
                found.extend((count > 0).then_some((&**tag, count)));
            }
        });
        found
    }
}

impl Library<'_> {
    /// How many of the calls in some raw text may calculate.
    pub(in crate::expand) fn calculations_in(&self, text: &str) -> usize {
        let may_calculate = |opening: &Opening| {
            let name = opening.name.map(String::from_utf8_lossy);
            let head = match name.map(|name| self.title_in_raw_name(&name)) {
                Some(Ok(title)) => self.template(title),
                Some(Err(head)) => head,
                None => Head::Computed,
            };
            self.effects_behind(&Lead::of_head(&head)).may_calculate()
        };
        let openings = wikitext::openings(text.as_bytes());
        openings.filter(may_calculate).count()
    }
}
