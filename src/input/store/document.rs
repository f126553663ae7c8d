//! One export or page file, once it has been read.

use std::fs::{File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use super::{Body, Extent, Record, Spool};
use crate::input::files::Place;
use crate::spill;
use crate::wiki::{Answers, Origin, Site, SiteFacts, Title, namespace};

/// A batch is one thread's work in the second pass, so it is small enough to share the work out
/// evenly.
const BATCH_PAGES: u32 = 128;
const BATCH_TEXT_BYTES: u64 = 512 << 10;
/// More namespaces than any wiki has.
const MAX_LEARNED_NAMESPACES: usize = 1000;

pub(in crate::input) struct Document {
    pub origin: Origin,
    pub naming: Naming,
    /// Where the texts lie, if not in the spool.
    pub file: Option<InPlace>,
    pub batches: Vec<Batch>,
}

pub(in crate::input) enum Naming {
    Export(Box<Header>),
    PageFile(Place),
}

/// What an export says about its wiki.
#[derive(Default)]
pub(in crate::input) struct Header {
    pub language: Option<String>,
    /// From its `<siteinfo>`.
    pub facts: Option<Box<SiteFacts>>,
    /// From a file beside it, or from the live wiki.
    pub siteinfo_beside: Option<Arc<SiteFacts>>,
    /// Likewise.
    pub answers: Option<Arc<Answers>>,
    pub is_live: bool,
    /// From the titles and numbers of its pages.
    pub learned_namespaces: Vec<(i32, String)>,
}

impl Header {
    pub fn dbname(&self) -> Option<&str> {
        self.facts.as_ref()?.dbname.as_deref()
    }

    pub fn learn_namespace(&mut self, record: &Record) {
        let learned = &mut self.learned_namespaces;
        if let Some(number) = record.namespace.filter(|&number| number != namespace::MAIN)
            && learned.len() < MAX_LEARNED_NAMESPACES
            && learned.iter().all(|(known, _)| *known != number)
            && let Some((prefix, _)) = record.name.split_once(':')
        {
            learned.push((number, prefix.to_owned()));
        }
    }
}

impl Document {
    pub fn header(&self) -> Option<&Header> {
        match &self.naming {
            Naming::Export(header) => Some(header),
            Naming::PageFile(_) => None,
        }
    }

    pub fn pages(&self) -> u64 {
        self.batches
            .iter()
            .map(|batch| u64::from(batch.pages))
            .sum()
    }

    /// A name that MediaWiki would refuse is kept as it is: nothing can call that page, but it is
    /// still linted.
    pub fn title(&self, record: &Record, site: &Site) -> Title {
        if let Naming::PageFile(place) = &self.naming {
            return place.title(site);
        }
        // An article may be older than an alias that it starts with. It must not replace the page
        // that its name now leads to.
        let is_shadowed =
            record.namespace == Some(namespace::MAIN) && site.starts_with_own_alias(&record.name);
        let title = site
            .title(&record.name, namespace::MAIN)
            .filter(|_| !is_shadowed);
        match record.namespace.filter(|&number| number != namespace::MAIN) {
            // The number counts for more than a prefix from another wiki's language.
            Some(number) if title.as_ref().is_none_or(|title| title.namespace != number) => {
                let text = record
                    .name
                    .split_once(':')
                    .map_or(&*record.name, |(_, text)| text);
                let title = Title {
                    namespace: number,
                    text: text.to_owned(),
                };
                site.title(&site.full_name(&title), number)
                    .filter(|tidy| tidy.namespace == number)
                    .unwrap_or(title)
            }
            _ => title.unwrap_or_else(|| Title {
                namespace: namespace::MAIN,
                text: record.name.to_string(),
            }),
        }
    }

    /// That of [`Self::title`], for most pages without the cost of it.
    pub fn namespace(&self, record: &Record, site: &Site) -> i32 {
        match (&self.naming, record.namespace) {
            (_, Some(number)) if number != namespace::MAIN => number,
            (Naming::Export(_), _) if !record.name.contains(':') => namespace::MAIN,
            _ => self.title(record, site).namespace,
        }
    }

    /// The title as the input spells it.
    pub fn name(&self, record: &Record, title: &Title, site: &Site) -> String {
        match &self.naming {
            Naming::Export(_) => record.name.to_string(),
            Naming::PageFile(_) => site.full_name(title),
        }
    }

    pub fn read_texts(&self, spool: &Spool, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        match &self.file {
            Some(file) => file.read_into(offset, buffer),
            None => spool.read_into(offset, buffer),
        }
    }
}

/// A plain export, which is read again rather than copied. Only a large one is held open, since
/// there may be thousands.
#[derive(Clone)]
pub(in crate::input) struct InPlace {
    path: PathBuf,
    version: (u64, Option<SystemTime>),
    held_open: Arc<OnceLock<File>>,
}

impl InPlace {
    pub fn new(path: &Path, metadata: &Metadata) -> Self {
        Self {
            path: path.to_owned(),
            version: (metadata.len(), metadata.modified().ok()),
            held_open: Arc::default(),
        }
    }

    fn read_into(&self, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        const HELD_OPEN_FROM: u64 = 200 << 20;
        if let Some(file) = self.held_open.get() {
            return self.read_unchanged(file, offset, buffer);
        }
        let file = File::open(&self.path)?;
        self.read_unchanged(&file, offset, buffer)?;
        if self.version.0 >= HELD_OPEN_FROM {
            self.held_open.get_or_init(|| file);
        }
        Ok(())
    }

    fn read_unchanged(&self, file: &File, offset: u64, buffer: &mut [u8]) -> io::Result<()> {
        let metadata = file.metadata()?;
        if (metadata.len(), metadata.modified().ok()) != self.version {
            return Err(io::Error::other("the file changed while it was being read"));
        }
        spill::read_at(file, buffer, offset)
    }
}

/// The records of some consecutive pages.
#[derive(Clone, Copy, Default)]
pub(in crate::input) struct Batch {
    pub records: Extent,
    pub pages: u32,
    pub stored_pages: u32,
    pub text_bytes: u64,
}

pub(in crate::input) struct BatchWriter<'a> {
    spool: &'a Spool,
    records: Vec<u8>,
    open: Batch,
    written: Vec<Batch>,
}

impl<'a> BatchWriter<'a> {
    pub fn new(spool: &'a Spool) -> Self {
        Self {
            spool,
            records: Vec::new(),
            open: Batch::default(),
            written: Vec::new(),
        }
    }

    pub fn push(&mut self, record: &Record) -> io::Result<()> {
        record.write(&mut self.records);
        self.open.pages += 1;
        if let Body::Stored(extent, _) = record.body {
            self.open.stored_pages += 1;
            self.open.text_bytes += extent.length as u64;
        }
        if self.open.pages < BATCH_PAGES && self.open.text_bytes < BATCH_TEXT_BYTES {
            Ok(())
        } else {
            self.flush()
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let batch = std::mem::take(&mut self.open);
        if batch.pages > 0 {
            let records = self.spool.append(&self.records);
            self.records.clear();
            self.written.push(Batch {
                records: records?,
                ..batch
            });
        }
        Ok(())
    }

    /// The batches flushed so far.
    pub fn take(&mut self) -> Vec<Batch> {
        std::mem::take(&mut self.written)
    }
}
