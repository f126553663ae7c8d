//! Parts the documents of one reading into the wiki as it is and as it was.

use std::collections::HashSet;
use std::io;
use std::sync::Arc;

use super::pages::Wiki;
use super::past::{Era, Past};
use super::store::Document;
use crate::wiki::Title;

/// One wiki as it was.
pub(crate) struct Earlier {
    pub wiki: Wiki,
    /// The titles in the files that only one version has. Sorted.
    pub touched: Vec<Title>,
}

/// The documents that only one version has, by address.
#[derive(Default)]
pub(super) struct Eras {
    before: HashSet<*const Document>,
    after: HashSet<*const Document>,
}

impl Eras {
    /// `documents` are all those of one file.
    pub fn note(&mut self, documents: &[Arc<Document>], era: Era, past: &Past) {
        let pages: u64 = documents.iter().map(|document| document.pages()).sum();
        // A repository may keep each page as an export of its own.
        let is_dump = pages > 1
            || past.revision().is_none() && documents.iter().any(|it| it.origin.in_export);
        let only = match era {
            Era::Both => return,
            Era::Unlisted if is_dump => return,
            Era::Before => &mut self.before,
            Era::After | Era::Unlisted => &mut self.after,
        };
        only.extend(documents.iter().map(Arc::as_ptr));
    }

    pub fn present(&self, documents: &[Arc<Document>]) -> Vec<Arc<Document>> {
        those(documents, |address| !self.before.contains(address))
    }

    /// `wiki_of` indexes some of the documents.
    pub fn earlier(
        &self,
        documents: &[Arc<Document>],
        wiki_of: impl Fn(&[Arc<Document>]) -> io::Result<Wiki>,
    ) -> io::Result<Earlier> {
        let differs = |address: &_| self.before.contains(address) || self.after.contains(address);
        Ok(Earlier {
            wiki: wiki_of(&those(documents, |address| !self.after.contains(address)))?,
            touched: wiki_of(&those(documents, differs))?.titles(),
        })
    }
}

fn those(
    documents: &[Arc<Document>],
    is_wanted: impl Fn(&*const Document) -> bool,
) -> Vec<Arc<Document>> {
    let wanted = documents.iter().filter(|it| is_wanted(&Arc::as_ptr(it)));
    wanted.cloned().collect()
}
