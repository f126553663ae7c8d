//! The pages that a call has read beside its questions. They are the same all through a run, and a
//! later run can use what the call gave only if they still are.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::wiki::{Page, Title};

pub(super) type Reads = Arc<[Read]>;

#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub(crate) struct Read {
    pub title: Title,
    pub seen: Seen,
}

/// None in either stands for a page of which the wiki cannot tell.
#[derive(Clone, Copy, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub(crate) enum Seen {
    Existence(Option<bool>),
    /// A hash of the page, or of its absence.
    Content(Option<u64>),
}

impl Seen {
    pub fn content(page: Option<Option<&Page>>) -> Self {
        let hash = |page: &Page| {
            let kind = format!("{} {:?}", page.is_wikitext, page.redirect);
            xxh3_64_with_seed(page.text.as_bytes(), xxh3_64_with_seed(kind.as_bytes(), 0))
        };
        Self::Content(page.map(|page| page.map_or(0, hash)))
    }
}
