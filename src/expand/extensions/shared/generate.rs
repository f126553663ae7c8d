//! Wikitext that a module or a function makes up, and has expanded.

use std::sync::Arc;

use crate::expand::expander::Expander;
use crate::expand::{Document, Source, Text};
use crate::wiki::{Page, Title};
use crate::wikitext::View;

impl<'a> Expander<'a> {
    /// Parses it. `origins` is the same text as pieces, so that a fault can be traced to its source.
    pub(in crate::expand::extensions) fn generate(
        &mut self,
        title: Title,
        text: String,
        view: View,
        origins: Text<'a>,
    ) -> &'a Document {
        let tags = self.library.tags();
        self.record.work += 2 + text.len() / 32;
        let page = Page::made_up(title, text, self.library.site());
        let mut document = Document::new(Arc::new(page), view, tags);
        document.is_generated = true;

        // On a wiki that lacks a tag, its source would stand here in place of its marker.
        let (guessed, mut offset) = (&mut document.tree.guessed_tags, 0);
        for piece in origins {
            if let Source::Tag(marker) = piece.source
                && tags.get(marker.name).is_some_and(|tag| tag.is_guessed)
            {
                guessed.push(offset);
            }
            offset += piece.text.len();
        }
        guessed.sort_unstable();

        self.arena.keep(document)
    }
}
