//! Puts parsed chunks together again: joins the parts of long pages, counts lines, and words the
//! problems.

use std::collections::HashMap;
use std::io;

use super::parse::{Damage, Item, PagePart};
use super::{ParsedChunk, ParsedPage, Position, Shelf, StoredPage};
use crate::input::store::{BatchWriter, Document, Header, InPlace, Naming};
use crate::input::{Harvest, Problem};
use crate::wiki::Origin;

/// A file that is wrong throughout should not bury the report.
const MAX_NAMED_PROBLEMS: usize = 20;
/// Past this, a broken page is an error at once, so that memory does not follow the damage.
const MAX_BROKEN_PAGES: usize = 10_000;

pub(super) struct Assembler<'a> {
    pub shelf: Shelf<'a>,
    harvest: &'a mut Harvest,
    origin: Origin,
    file: Option<InPlace>,
    header: Header,
    batches: BatchWriter<'a>,
    /// Of the next chunk.
    position: Position,
    open_page: Option<PagePart<'static>>,
    /// By name, until they come again: a dump that was resumed repeats the page where it stopped.
    broken_pages: HashMap<String, BrokenPage>,
    awaits_end: bool,
    last_name: Option<String>,
    pages: u64,
    stubs: u64,
    errors: Capped,
    warnings: Capped,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct BrokenPage {
    pages_before: u64,
    /// For if it does not come again.
    error: String,
}

impl<'a> Assembler<'a> {
    pub fn new(
        shelf: Shelf<'a>,
        origin: Origin,
        file: Option<InPlace>,
        harvest: &'a mut Harvest,
    ) -> Self {
        Self {
            shelf,
            harvest,
            origin,
            file,
            header: Header::default(),
            batches: BatchWriter::new(shelf.context.spool),
            position: Position::default(),
            open_page: None,
            broken_pages: HashMap::new(),
            awaits_end: false,
            last_name: None,
            pages: 0,
            stubs: 0,
            errors: Capped::default(),
            warnings: Capped::default(),
        }
    }

    pub fn add(&mut self, chunk: ParsedChunk) -> io::Result<()> {
        let pages_before = self.pages;
        for item in chunk.items {
            if !matches!(
                item,
                Item::Page(ParsedPage::Part(PagePart {
                    has_start: false,
                    ..
                }))
            ) {
                self.abandon_open_page();
            }
            match item {
                Item::Start(language) => {
                    // Exports can be joined end to end, even those of different wikis.
                    self.close_document()?;
                    self.header.language = language.filter(|code| !code.is_empty());
                    self.awaits_end = true;
                }
                Item::SiteInfo(info) => self.header.facts = Some(info),
                Item::Page(ParsedPage::Whole(mut page)) => {
                    page.record.position = self.position.then(page.record.position);
                    self.add_page(page)?;
                }
                Item::Page(ParsedPage::Part(part)) => self.add_part(part)?,
                Item::Damage(Damage { position, cause }) => {
                    self.errors.push(format!(
                        "broken XML at line {}: {cause}",
                        self.position.then(position).line + 1
                    ));
                }
                Item::End => self.awaits_end = false,
            }
        }
        self.position = self.position.then(chunk.distance);
        self.shelf
            .context
            .progress
            .advance(0, self.pages - pages_before);
        Ok(())
    }

    fn add_part(&mut self, part: PagePart<'static>) -> io::Result<()> {
        // A later part with no page open follows damage that has been reported, or a huge element
        // outside any page.
        let Some(mut page) = self
            .open_page
            .take()
            .or_else(|| part.has_start.then(PagePart::default))
        else {
            return Ok(());
        };
        page.name = page.name.or(part.name);
        page.namespace = page.namespace.or(part.namespace);
        page.redirect = page.redirect.or(part.redirect);
        let damage = part.damage.map(|damage| Damage {
            position: self.position.then(damage.position),
            ..damage
        });
        page.damage = page.damage.or(damage);
        if let Some(mut revision) = part.newest {
            revision.position = self.position.then(revision.position);
            page.offer(revision);
        }
        if part.has_end && page.name.is_some() && page.damage.is_none() {
            return self.add_page(self.shelf.store_page(page)?);
        }
        page.has_end = part.has_end;
        self.open_page = Some(page);
        Ok(())
    }

    fn add_page(&mut self, page: StoredPage) -> io::Result<()> {
        let record = page.record;
        if let Some(flaw) = page.flaw {
            self.warnings.push(format!(
                "page \"{}\" at line {}: {}",
                record.name,
                record.position.line + 1,
                flaw.describe()
            ));
        }
        if !self.broken_pages.is_empty() && self.broken_pages.remove(&*record.name).is_some() {
            self.warnings.push(format!(
                "page \"{}\" is cut short, and was read from its whole copy at line {}",
                record.name,
                record.position.line + 1
            ));
        }
        self.header.learn_namespace(&record);
        self.batches.push(&record)?;
        self.pages += 1;
        self.stubs += u64::from(page.is_stub);
        self.last_name = Some(record.name.into_owned());
        Ok(())
    }

    fn abandon_open_page(&mut self) {
        let Some(page) = self.open_page.take() else {
            return;
        };
        let which = page.name.as_ref().map_or_else(
            || format!("a page {}", self.after_last_page()),
            |name| format!("page \"{name}\""),
        );
        let error = match page.damage {
            Some(Damage { position, cause }) => {
                format!(
                    "broken XML at line {}: {cause}; {which} is left out",
                    position.line + 1
                )
            }
            None if page.has_end => format!("broken XML: {which} has no <title>, and is left out"),
            None => format!("broken XML: {which} has no </page>, and is left out"),
        };
        match page
            .name
            .filter(|_| self.broken_pages.len() < MAX_BROKEN_PAGES)
        {
            Some(name) => {
                let pages_before = self.pages;
                self.broken_pages.insert(
                    name,
                    BrokenPage {
                        pages_before,
                        error,
                    },
                );
            }
            None => self.errors.push(error),
        }
    }

    fn report_broken_pages(&mut self) {
        let mut pages: Vec<_> = self.broken_pages.drain().map(|(_, page)| page).collect();
        pages.sort_unstable();
        pages
            .into_iter()
            .for_each(|page| self.errors.push(page.error));
    }

    fn after_last_page(&self) -> String {
        self.last_name
            .as_ref()
            .map_or("before the first whole page".into(), |name| {
                format!("after page \"{name}\"")
            })
    }

    fn close_document(&mut self) -> io::Result<()> {
        let flushed = self.batches.flush();
        let (header, batches) = (std::mem::take(&mut self.header), self.batches.take());
        if !batches.is_empty() || header.facts.is_some() {
            let naming = Naming::Export(Box::new(header));
            self.harvest.documents.push(Document {
                origin: self.origin.clone(),
                naming,
                file: self.file.clone(),
                batches,
            });
        }
        flushed
    }

    /// Takes the error that stopped storing, or else the one that stopped reading, if any.
    pub fn finish(mut self, outcome: io::Result<Option<io::Error>>) {
        self.open_page.take_if(|_| outcome.is_err());
        if self
            .open_page
            .as_ref()
            .is_some_and(|page| page.damage.is_some() || page.has_end)
        {
            self.abandon_open_page();
        }
        self.report_broken_pages();
        let open_name = self.open_page.as_ref().and_then(|page| page.name.as_ref());
        let place = open_name.map_or_else(
            || self.after_last_page(),
            |name| format!("inside page \"{name}\""),
        );
        let place = format!("at line {}, {place}", self.position.line + 1);
        let closed = self.close_document();
        let fatal = match outcome.and_then(|read_error| closed.map(|()| read_error)) {
            Err(error) => Some(error.to_string()),
            Ok(Some(error)) => Some(format!("{error}; the XML stops {place}")),
            Ok(None) if self.open_page.is_some() => Some(format!("the XML is cut off {place}")),
            Ok(None) if self.stubs > 0 && self.stubs * 2 > self.pages => Some(
                "this is a stub dump, which holds no page text; use a pages-articles dump".into(),
            ),
            Ok(None) => None,
        };
        if fatal.is_none() && self.awaits_end && self.errors.named.is_empty() {
            let message =
                format!("there is no </mediawiki> {place}, so more pages may have followed");
            self.harvest
                .missing_footers
                .push(Problem::new(&self.origin.path, message));
        }
        let problem = |message| Problem::new(&self.origin.path, message);
        self.harvest
            .errors
            .extend(self.errors.into_messages().chain(fatal).map(problem));
        self.harvest
            .warnings
            .extend(self.warnings.into_messages().map(problem));
    }
}

#[derive(Default)]
struct Capped {
    named: Vec<String>,
    others: u64,
}

impl Capped {
    fn push(&mut self, message: String) {
        if self.named.len() < MAX_NAMED_PROBLEMS {
            self.named.push(message);
        } else {
            self.others += 1;
        }
    }

    fn into_messages(self) -> impl Iterator<Item = String> {
        self.named
            .into_iter()
            .chain((self.others > 0).then(|| format!("and {} more like these", self.others)))
    }
}
