//! The pages of a wiki that are not linted as wikitext, and that a report must account for.

use super::store::{Body, Record};
use super::{MAX_PAGE_BYTES, Problem};
use crate::wiki::{Origin, Title, namespace};

/// Each page is given by its name.
#[derive(Default)]
pub(crate) struct Census {
    /// Linted pages past the size limit. These exist, but have no text.
    pub oversized: Vec<String>,
    /// Linted pages whose text the input lacks.
    pub without_text: Vec<String>,
    pub modules: Vec<String>,
}

pub(super) enum Kind {
    Oversized,
    WithoutText,
    Module,
}

impl Kind {
    /// None for an ordinary page.
    pub fn of(record: &Record, title: &Title) -> Option<Self> {
        let is_module = || title.namespace == namespace::MODULE && !record.model.is_wikitext(title);
        match record.body {
            Body::Oversized => Some(Self::Oversized),
            Body::Absent => Some(Self::WithoutText),
            Body::Dropped | Body::Stored(..) => is_module().then_some(Self::Module),
        }
    }
}

impl Census {
    /// Returns the warning that the page calls for.
    pub(super) fn add(&mut self, kind: Kind, name: String, origin: &Origin) -> Option<Problem> {
        let warning = matches!(kind, Kind::Oversized).then(|| {
            let limit = MAX_PAGE_BYTES >> 20;
            let message = format!("page \"{name}\" is larger than {limit} MiB, and was not read");
            Problem::new(&origin.path, message)
        });
        match kind {
            Kind::Module => self.modules.push(name),
            _ if !origin.linted => {}
            Kind::Oversized => self.oversized.push(name),
            Kind::WithoutText => self.without_text.push(name),
        }
        warning
    }
}
