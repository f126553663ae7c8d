//! What earlier fetches have brought, and need not be brought again.

use std::collections::BTreeSet;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::sync::Mutex;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::kept::{Kept, title_of};
use crate::sync::locked;
use crate::wiki::Title;

/// The id of a page's revision, its time and its text.
pub(crate) type Revision = (u64, Timestamp, String);

type Export = Box<dyn Fn(&Title) -> Option<Revision> + Send + Sync>;

pub(crate) struct EarlierFetch {
    /// The database of the wiki that the export is of.
    pub(super) wiki: Option<String>,
    /// Those in which the export has pages.
    pub(super) namespaces: BTreeSet<i32>,
    export: Option<Export>,
    journal: Mutex<Journal>,
}

/// The pages of a fetch that has not ended: a line of JSON for each, as the wiki sent it.
struct Journal {
    path: PathBuf,
    file: Option<File>,
    /// Whether to go on with what the file holds.
    resumes: bool,
    pages: Kept,
}

impl EarlierFetch {
    pub fn new(journal: PathBuf, resumes: bool) -> Self {
        Self {
            wiki: None,
            namespaces: BTreeSet::new(),
            export: None,
            journal: Mutex::new(Journal {
                path: journal,
                file: None,
                resumes,
                pages: Kept::new(),
            }),
        }
    }

    pub fn with_export(
        self,
        wiki: Option<String>,
        namespaces: BTreeSet<i32>,
        revision_of: impl Fn(&Title) -> Option<Revision> + Send + Sync + 'static,
    ) -> Self {
        Self {
            wiki,
            namespaces,
            export: Some(Box::new(revision_of)),
            ..self
        }
    }

    /// Takes the journal's pages that are of this API. A line that was cut off is passed over.
    pub(super) fn resume(&self, api: &str) -> io::Result<()> {
        let journal = &mut *locked(&self.journal);
        let Some(file) = File::open(&journal.path).ok().filter(|_| journal.resumes) else {
            return Ok(());
        };
        for line in BufReader::new(file).split(b'\n') {
            let entry: Value = serde_json::from_slice(&line?).unwrap_or_default();
            if let Some(title) = title_of(&entry["page"]).filter(|_| entry["api"] == api) {
                journal.pages.add(title, &entry["page"])?;
            }
        }
        Ok(())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.export.is_none() && locked(&self.journal).pages.pages.is_empty()
    }

    pub(super) fn note(&self, api: &str, page: &Value) -> io::Result<()> {
        let journal = &mut *locked(&self.journal);
        let file = match &mut journal.file {
            Some(file) => file,
            none => {
                let mut options = OpenOptions::new();
                options
                    .create(true)
                    .write(true)
                    .append(journal.resumes)
                    .truncate(!journal.resumes);
                none.insert(options.open(&journal.path)?)
            }
        };
        // The break comes first, since the last line of an earlier run may lack its end.
        file.write_all(format!("\n{}", json!({"api": api, "page": page})).as_bytes())
    }

    /// A page that `prop=info` lists, as the wiki would send it with its text. None if it has changed.
    pub(super) fn unchanged(&self, title: &Title, listed: &Value) -> Option<Value> {
        let is_current = |(id, _, text): &Revision| {
            listed["lastrevid"] == *id
                && listed["length"]
                    .as_u64()
                    .is_none_or(|it| it == text.len() as u64)
        };
        let of_journal = || {
            let kept = &locked(&self.journal).pages;
            let page = kept.pages.get(title)?;
            Some((page.revision_id?, page.timestamp?, kept.text(page).ok()??))
        };
        let of_export = || self.export.as_ref()?(title).filter(is_current);
        let (id, time, text) = of_journal().filter(is_current).or_else(of_export)?;
        let main = json!({"content": text, "contentmodel": listed["contentmodel"].as_str()?});
        let mut page = listed.clone();
        page["revisions"] =
            json!([{"revid": id, "timestamp": time.to_string(), "slots": {"main": main}}]);
        Some(page)
    }
}
