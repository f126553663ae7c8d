//! The memory of one page's expansions.

use std::cell::OnceCell;
use std::ops::Deref;

use bumpalo::Bump;

use super::Document;

#[derive(Default)]
pub(crate) struct Arena {
    bump: Bump,
    /// Wikitext that modules made up. Unlike pieces, it must be dropped.
    documents: OnceCell<Box<boxcar::Vec<Document>>>,
}

impl Arena {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn reset(&mut self) {
        self.bump.reset();
        self.documents.take();
    }

    pub fn keep(&self, document: Document) -> &Document {
        let documents = self.documents.get_or_init(Box::default);
        &documents[documents.push(document)]
    }
}

impl Deref for Arena {
    type Target = Bump;

    fn deref(&self) -> &Bump {
        &self.bump
    }
}
