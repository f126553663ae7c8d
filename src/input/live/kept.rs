//! The pages that a wiki has sent.

use std::collections::{BTreeMap, HashSet};
use std::io;

use jiff::Timestamp;
use serde_json::Value;

use crate::input::MAX_PAGE_BYTES;
use crate::input::store::{Age, Body, Form, MAX_NAME_BYTES, Model, Record, Spool};
use crate::input::xml::Position;
use crate::wiki::{Title, namespace};

/// Texts go to a temporary file once there are many.
pub(super) struct Kept {
    texts: Spool,
    pub pages: BTreeMap<Title, KeptPage>,
    /// Titles that the wiki has no page for.
    pub absent: HashSet<Title>,
}

pub(super) struct KeptPage {
    /// The title as the wiki spells it.
    pub name: String,
    pub id: Option<u64>,
    pub revision_id: Option<u64>,
    pub timestamp: Option<Timestamp>,
    pub model: Option<String>,
    body: Body,
}

/// The title of a page that an answer lists, whether it exists or not.
pub(super) fn title_of(page: &Value) -> Option<Title> {
    let namespace = page["ns"].as_i64()?.try_into().ok()?;
    let name = page["title"]
        .as_str()
        .filter(|name| name.len() <= MAX_NAME_BYTES)?;
    let text = match name.split_once(':') {
        Some((_, text)) if namespace != namespace::MAIN => text,
        _ => name,
    };
    Some(Title {
        namespace,
        text: text.into(),
    })
}

impl Kept {
    pub fn new() -> Self {
        Self {
            texts: Spool::new(),
            pages: BTreeMap::new(),
            absent: HashSet::new(),
        }
    }

    pub fn knows(&self, title: &Title) -> bool {
        self.pages.contains_key(title) || self.absent.contains(title)
    }

    /// Keeps a page of an answer. Without a text it exists, and what it holds is unknown.
    pub fn add(&mut self, title: Title, page: &Value) -> io::Result<()> {
        let revision = &page["revisions"][0];
        // Before MediaWiki 1.32 there are no slots, and before 1.25 the text is under `*`.
        let slot = revision.pointer("/slots/main").unwrap_or(revision);
        let body = match slot["content"].as_str().or(slot["*"].as_str()) {
            None => Body::Absent,
            Some(text) if text.len() > MAX_PAGE_BYTES => Body::Oversized,
            Some(text) => Body::Stored(self.texts.append(text.as_bytes())?, Form::Decoded),
        };
        let page = KeptPage {
            name: page["title"].as_str().unwrap_or_default().into(),
            id: page["pageid"].as_u64(),
            revision_id: revision["revid"].as_u64(),
            timestamp: revision["timestamp"]
                .as_str()
                .and_then(|time| time.parse().ok()),
            model: slot["contentmodel"].as_str().map(str::to_owned),
            body,
        };
        self.pages.insert(title, page);
        Ok(())
    }

    pub fn text(&self, page: &KeptPage) -> io::Result<Option<String>> {
        let Body::Stored(extent, form) = page.body else {
            return Ok(None);
        };
        Ok(Some(form.decode(&self.texts.read(extent)?)))
    }

    /// The page as an export's would be recorded, with its text copied to `spool`.
    pub fn record<'a>(
        &self,
        title: &Title,
        page: &'a KeptPage,
        spool: &Spool,
    ) -> io::Result<Record<'a>> {
        let digits = |time: Timestamp| time.strftime("%Y%m%d%H%M%S").to_string().parse().ok();
        Ok(Record {
            name: page.name.as_str().into(),
            redirect: "".into(),
            namespace: Some(title.namespace),
            model: page.kind_of_model(),
            age: Age {
                timestamp: page.timestamp.and_then(digits).unwrap_or(0),
                revision: page.revision_id.unwrap_or(0),
            },
            position: Position::default(),
            body: match page.body {
                Body::Stored(extent, form) => {
                    Body::Stored(spool.append(&self.texts.read(extent)?)?, form)
                }
                textless => textless,
            },
        })
    }
}

impl KeptPage {
    pub fn kind_of_model(&self) -> Model {
        Model::named(self.model.as_deref().unwrap_or_default().as_bytes())
    }
}
