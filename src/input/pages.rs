//! The pages of one wiki: by title, and one after another.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::census::{Census, Kind};
use super::live::OnDemand;
use super::store::{
    Address, Batch, Body, Document, Entry, Extent, Form, Index, Model, Naming, Record, Run, Spool,
};
use super::xml::PositionMap;
use super::{Problem, Progress, RawText};
use crate::sync::locked;
use crate::wiki::{Answers, Origin, Page, PageSource, Site, Title, namespace};

const BATCHES_PER_RUN: usize = 128;
/// Texts no further apart than this are fetched in one read.
const MAX_READ_GAP: u64 = 8 << 10;
const MAX_POSITION_MAPS: usize = 64;
const SPOOL_PATH: &str = "<temporary file>";

/// A page for the census, with its name.
type Noted = (Address, Kind, String);

pub(crate) struct Wiki {
    site: Site,
    /// Gives the titles that baselines may know the pages by.
    former_site: Site,
    spool: Arc<Spool>,
    /// In input order, each with its document. Those of `--templates` are shared between wikis.
    batches: Vec<(Arc<Document>, Batch)>,
    index: Index,
    /// For the pages that no document has.
    on_demand: OnDemand,
    answers: Option<Arc<Answers>>,
    census: Census,
    /// Texts that take the place of the stored ones.
    edited: HashMap<Title, String>,
    /// A page can have thousands of findings, and its map takes as long to make as its text to
    /// decode.
    position_maps: Mutex<HashMap<Title, Option<Arc<PositionMap>>>>,
    read_errors: Mutex<BTreeSet<Problem>>,
}

impl Wiki {
    /// Indexes the documents, and returns the wiki with its warnings.
    pub(super) fn new(
        site: Site,
        former_site: Site,
        documents: &[Arc<Document>],
        on_demand: OnDemand,
        spool: Arc<Spool>,
    ) -> io::Result<(Self, Vec<Problem>)> {
        let is_page = |document: &&Arc<Document>| !matches!(&document.naming, Naming::PageFile(place) if place.is_stray_module(&site));
        let batches = documents.iter().filter(is_page).flat_map(|document| {
            document
                .batches
                .iter()
                .map(|&batch| (document.clone(), batch))
        });
        let batches = batches.collect();
        let mut wiki = Self {
            site,
            former_site,
            spool,
            batches,
            index: Index::default(),
            on_demand,
            answers: answers_of(documents),
            census: Census::default(),
            edited: HashMap::new(),
            position_maps: Mutex::default(),
            read_errors: Mutex::default(),
        };
        let firsts = (0..wiki.batches.len())
            .into_par_iter()
            .step_by(BATCHES_PER_RUN);
        let (runs, noted): (Vec<_>, Vec<_>) = firsts
            .map(|first| wiki.index_run(first))
            .collect::<io::Result<_>>()?;
        let clashes = Mutex::default();
        wiki.index = Index::build(&runs, &wiki.spool, |rivals| wiki.losers(rivals, &clashes))?;

        let mut warnings: Vec<_> = std::mem::take(&mut *locked(&clashes)).into_iter().collect();
        for (address, kind, name) in noted.into_iter().flatten() {
            if !wiki.index.is_superseded(address) {
                let origin = &wiki.batches[address.batch as usize].0.origin;
                warnings.extend(wiki.census.add(kind, name, origin));
            }
        }
        Ok((wiki, warnings))
    }

    /// Also returns what the census must know of the pages.
    fn index_run(&self, first: usize) -> io::Result<(Run, Vec<Noted>)> {
        let (mut entries, mut noted) = (Vec::new(), Vec::new());
        for (number, (document, batch)) in (first as u32..)
            .zip(&self.batches[first..])
            .take(BATCHES_PER_RUN)
        {
            for (offset, record) in Record::read_all(&self.spool.read(batch.records)?) {
                let (title, address) = (
                    document.title(&record, &self.site),
                    Address {
                        batch: number,
                        offset,
                    },
                );
                entries.push(Entry::new(&title, address));
                if let Some(kind) = Kind::of(&record, &title) {
                    noted.push((address, kind, document.name(&record, &title, &self.site)));
                }
            }
        }
        Ok((Run::write(entries, &self.spool)?, noted))
    }

    /// A linted page wins over one that is not, then the newer, then the later in the input.
    fn losers(
        &self,
        rivals: &[Address],
        clashes: &Mutex<BTreeSet<Problem>>,
    ) -> io::Result<Vec<Address>> {
        let mut ranked = Vec::new();
        for &address in rivals {
            let (document, record) = self.record(address)?;
            ranked.push((
                document.title(&record, &self.site),
                document.origin.linted,
                record.age,
                address,
            ));
        }
        ranked.sort_unstable();
        let mut losers = Vec::new();
        for pages in ranked.chunk_by(|one, other| one.0 == other.0) {
            let [others @ .., (title, .., winner)] = pages else {
                continue;
            };
            for &(.., loser) in others {
                losers.push(loser);
                // Dumps overlap as a matter of course, but a file that goes unlinted would be a
                // surprise.
                let [lost, won] =
                    [loser, *winner].map(|address| &self.batches[address.batch as usize].0.origin);
                if lost.linted && !lost.in_export {
                    let message = format!(
                        "not linted, since {} is also \"{}\"",
                        won.path,
                        self.site.full_name(title)
                    );
                    locked(clashes).insert(Problem::new(&lost.path, message));
                }
            }
        }
        Ok(losers)
    }

    fn record(&self, address: Address) -> io::Result<(&Document, Record<'static>)> {
        let (document, batch) = &self.batches[address.batch as usize];
        let start = address.offset as usize;
        let bytes = self.spool.read(
            batch
                .records
                .part(start, Record::MAX_BYTES.min(batch.records.length - start)),
        )?;
        let record = Record::read(&mut &bytes[..]).ok_or(io::ErrorKind::InvalidData)?;
        Ok((
            document,
            Record {
                name: record.name.into_owned().into(),
                redirect: record.redirect.into_owned().into(),
                ..record
            },
        ))
    }

    fn find(&self, title: &Title) -> Option<(&Document, Record<'static>)> {
        let candidates =
            self.noting_error(SPOOL_PATH, self.index.candidates(title, &self.spool))?;
        let mut records = candidates
            .into_iter()
            .filter_map(|address| self.noting_error(SPOOL_PATH, self.record(address)));
        records.find(|(document, record)| document.title(record, &self.site) == *title)
    }

    fn stored_text(&self, document: &Document, record: &Record) -> Option<(Vec<u8>, Form)> {
        let Body::Stored(extent, form) = record.body else {
            return None;
        };
        let mut bytes = vec![0; extent.length];
        self.noting_error(
            &document.origin.path,
            document.read_texts(&self.spool, extent.offset, &mut bytes),
        )?;
        Some((bytes, form))
    }

    fn noting_error<T>(&self, path: &str, result: io::Result<T>) -> Option<T> {
        result
            .map_err(|error| locked(&self.read_errors).insert(Problem::from_io(path, &error)))
            .ok()
    }

    fn make_page(&self, document: &Document, record: &Record, title: Title, text: String) -> Page {
        let (name, is_wikitext) = (
            document.name(record, &title, &self.site),
            record.model.is_wikitext(&title),
        );
        let origin = Origin {
            former_titles: self.former_titles(document, record, &title),
            ..document.origin.clone()
        };
        let edited = self.edited.get(&title);
        let is_redirect = !record.redirect.is_empty() && edited.is_none();
        Page {
            text: edited.cloned().unwrap_or(text),
            redirect: is_redirect
                .then(|| self.site.title(&record.redirect, namespace::MAIN))
                .flatten(),
            title,
            name,
            is_wikitext,
            origin,
        }
    }

    fn former_titles(&self, document: &Document, record: &Record, title: &Title) -> Vec<Title> {
        let Naming::PageFile(place) = &document.naming else {
            let former = document.title(record, &self.former_site);
            return Vec::from_iter((former != *title).then_some(former));
        };
        // Of two files with one title, only the later was linted.
        let was_lost = |former: &Title| {
            self.find(former).is_some_and(|(rival, _)| {
                !rival.origin.in_export && rival.origin.path > document.origin.path
            })
        };
        // The file's title before any setting described the wiki, and before today's conventions.
        let mut titles = place.former_titles(title, &self.former_site);
        let undescribed = place.title(&self.former_site);
        if undescribed != *title && !titles.contains(&undescribed) {
            titles.push(undescribed);
        }
        titles.retain(|former| !was_lost(former));
        titles
    }

    /// The records of a batch that no other has superseded.
    fn current<'a>(&self, batch: usize, bytes: &'a [u8]) -> impl Iterator<Item = Record<'a>> {
        let is_current = move |offset| {
            !self.index.is_superseded(Address {
                batch: batch as u32,
                offset,
            })
        };
        Record::read_all(bytes)
            .filter_map(move |(offset, record)| is_current(offset).then_some(record))
    }

    /// What `pick` makes of each current page, in input order.
    fn collect<T: Send>(&self, pick: impl Fn(&Document, &Record) -> Option<T> + Sync) -> Vec<T> {
        let batches =
            self.batches
                .par_iter()
                .enumerate()
                .flat_map_iter(|(number, (document, batch))| {
                    let bytes = self
                        .noting_error(&document.origin.path, self.spool.read(batch.records))
                        .unwrap_or_default();
                    self.current(number, &bytes)
                        .filter_map(|record| pick(document, &record))
                        .collect::<Vec<_>>()
                });
        batches.collect()
    }

    /// The second pass: decodes each linted wikitext page that `wanted` accepts, and visits it on
    /// some thread.
    ///
    /// With `only`, pages of other titles are not even read. A `state` serves a stretch of pages and
    /// then goes to `done`; how the pages are divided differs from run to run.
    pub fn visit<S: Send>(
        &self,
        only: Option<&(dyn Fn(&Title) -> bool + Sync)>,
        wanted: impl Fn(&RawText) -> bool + Sync,
        state: impl Fn() -> S + Sync,
        each: impl Fn(&mut S, Page) + Sync,
        done: impl Fn(S) + Sync,
        progress: &dyn Progress,
    ) {
        let linted = self
            .batches
            .iter()
            .filter(|(document, _)| document.origin.linted);
        progress.start(Some(linted.map(|(_, batch)| batch.text_bytes).sum()));
        // Left alone, rayon makes stretches so long that one full of costly pages keeps the other
        // threads waiting.
        let longest_stretch =
            (self.batches.len() / (rayon::current_num_threads() * 32)).clamp(1, 64);
        let batches = self
            .batches
            .par_iter()
            .enumerate()
            .with_max_len(longest_stretch);
        batches
            .filter(|(_, (document, _))| document.origin.linted)
            .fold(
                || (None, Vec::new()),
                |(mut gathered, mut buffer), (number, (document, batch))| {
                    if batch.stored_pages > 0 {
                        let mut each = |page| each(gathered.get_or_insert_with(&state), page);
                        self.noting_error(
                            &document.origin.path,
                            self.visit_batch(number, &mut buffer, only, &wanted, &mut each),
                        );
                    }
                    progress.advance(batch.text_bytes, batch.pages.into());
                    (gathered, buffer)
                },
            )
            .filter_map(|(gathered, _)| gathered)
            .for_each(&done);
    }

    /// Counts a page as often as the input holds it.
    pub fn page_count(&self) -> usize {
        let counts = self.batches.iter().map(|(_, batch)| batch.pages as usize);
        counts.sum()
    }

    /// The errors in reading pages again, since they were last taken.
    pub fn take_read_errors(&self) -> Vec<Problem> {
        std::mem::take(&mut *locked(&self.read_errors))
            .into_iter()
            .collect()
    }

    fn visit_batch(
        &self,
        number: usize,
        buffer: &mut Vec<u8>,
        only: Option<&(dyn Fn(&Title) -> bool + Sync)>,
        wanted: &dyn Fn(&RawText) -> bool,
        each: &mut dyn FnMut(Page),
    ) -> io::Result<()> {
        let (document, batch) = &self.batches[number];
        let records = self.spool.read(batch.records)?;
        let stored: Vec<(Extent, Form, Record)> = self
            .current(number, &records)
            .filter(|record| only.is_none_or(|only| only(&document.title(record, &self.site))))
            .filter_map(|record| match record.body {
                Body::Stored(extent, form) if record.model != Model::Other => {
                    Some((extent, form, record))
                }
                _ => None,
            })
            .collect();
        let is_near = |before: Extent, after: Extent| {
            (before.end()..before.end() + MAX_READ_GAP).contains(&after.offset)
        };
        for pages in stored.chunk_by(|before, after| is_near(before.0, after.0)) {
            let start = pages[0].0.offset;
            let length = (pages[pages.len() - 1].0.end() - start) as usize;
            if buffer.len() < length {
                *buffer = vec![0; length + length / 4];
            }
            document.read_texts(&self.spool, start, &mut buffer[..length])?;
            for (extent, form, record) in pages {
                let bytes = &buffer[(extent.offset - start) as usize..][..extent.length];
                if form.test(bytes, wanted) {
                    let title = document.title(record, &self.site);
                    if record.model.is_wikitext(&title) {
                        each(self.make_page(document, record, title, form.decode(bytes)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Sorted. This goes through every page's record, so keep the result.
    pub fn template_titles(&self) -> Vec<Title> {
        let mut titles = self.stored_titles(namespace::TEMPLATE);
        titles.extend(self.on_demand.template_titles());
        titles.sort_unstable();
        titles.dedup();
        titles
    }

    fn stored_titles(&self, namespace: i32) -> Vec<Title> {
        // Not in parallel, since it is called from the midst of parallel work that waits for it.
        let mut titles = Vec::new();
        for (number, (document, batch)) in self.batches.iter().enumerate() {
            let records = self
                .noting_error(&document.origin.path, self.spool.read(batch.records))
                .unwrap_or_default();
            let wanted = self
                .current(number, &records)
                .filter(|record| document.namespace(record, &self.site) == namespace);
            titles.extend(wanted.map(|record| document.title(&record, &self.site)));
        }
        titles
    }

    /// Of all the pages of the documents. Sorted.
    pub fn titles(&self) -> Vec<Title> {
        let mut titles = self.collect(|document, record| Some(document.title(record, &self.site)));
        titles.sort_unstable();
        titles
    }

    /// Whether it has neither a page nor a live wiki to ask.
    pub fn is_empty(&self) -> bool {
        self.batches.is_empty() && self.on_demand.is_whole().is_none()
    }

    /// The path and the name of each linted page, of any content model, in input order.
    pub fn list(&self) -> Vec<(Arc<str>, String)> {
        self.collect(|document, record| {
            let name = || document.name(record, &document.title(record, &self.site), &self.site);
            document
                .origin
                .linted
                .then(|| (document.origin.path.clone(), name()))
        })
    }

    /// The titles of the linted pages in each file that can be rewritten. Links give a file several.
    pub fn titles_by_file(&self) -> HashMap<PathBuf, Vec<Title>> {
        let pages = self.collect(|document, record| {
            let file = document
                .origin
                .file
                .clone()
                .filter(|_| document.origin.linted)?;
            Some((file, document.title(record, &self.site)))
        });
        let mut titles: HashMap<_, Vec<_>> = HashMap::new();
        for (file, title) in pages {
            titles.entry(file).or_default().push(title);
        }
        titles
    }

    pub fn census(&self) -> &Census {
        &self.census
    }

    /// When a page of an export was last saved, if the export says.
    pub fn saved_at(&self, title: &Title) -> Option<jiff::Timestamp> {
        let digits = self.find(title)?.1.age.timestamp;
        jiff::Timestamp::strptime("%Y%m%d%H%M%S%z", format!("{digits}+0000")).ok()
    }

    pub fn revision_id(&self, title: &Title) -> Option<u64> {
        Some(self.find(title)?.1.age.revision)
    }

    /// Whether no live wiki has pages that are not at hand.
    pub fn has_all_live_pages(&self) -> bool {
        self.on_demand.is_complete()
    }

    /// Fetches from live wikis all the pages that `rehearse` asks for, and returns the errors. It
    /// may run any number of times, and what it sees is not to be used.
    pub fn fetch_needs(&self, progress: &dyn Progress, rehearse: impl FnMut()) -> Vec<Problem> {
        self.on_demand.fetch_needs(progress, rehearse)
    }

    /// Gives a page another text from now on. No file changes.
    pub fn edit(&mut self, title: Title, text: String) {
        self.edited.insert(title, text);
    }

    /// The line and the column in the XML file, from 1 and in characters, of a byte of a page's
    /// text.
    ///
    /// None for a page file, or a page of a live wiki.
    pub fn file_position(&self, title: &Title, offset: usize) -> Option<(u64, u64)> {
        let position = self.position_map(title)?.position(offset)?;
        Some((position.line + 1, position.column + 1))
    }

    /// A replacement for some bytes of a page's text, as its XML file must spell it.
    pub fn file_replacement(
        &self,
        title: &Title,
        bytes: Range<usize>,
        text: &str,
    ) -> Option<String> {
        self.position_map(title)?.replacement(bytes, text)
    }

    fn position_map(&self, title: &Title) -> Option<Arc<PositionMap>> {
        let known = locked(&self.position_maps).get(title).cloned();
        known.unwrap_or_else(|| {
            let map = self.make_position_map(title).map(Arc::new);
            let mut maps = locked(&self.position_maps);
            if maps.len() >= MAX_POSITION_MAPS {
                maps.clear();
            }
            maps.insert(title.clone(), map.clone());
            map
        })
    }

    fn make_position_map(&self, title: &Title) -> Option<PositionMap> {
        let is_in_xml = |document: &Document| document.header().is_some_and(|it| !it.is_live);
        let (document, record) = self
            .find(title)
            .filter(|(document, _)| is_in_xml(document))?;
        Some(PositionMap::new(
            &self.stored_text(document, &record)?.0,
            record.position,
        ))
    }
}

impl PageSource for Wiki {
    fn site(&self) -> &Site {
        &self.site
    }

    fn page(&self, title: &Title) -> Option<Page> {
        let Some((document, record)) = self.find(title) else {
            return self.noting_error(SPOOL_PATH, self.on_demand.page(title))?;
        };
        let (bytes, form) = self.stored_text(document, &record)?;
        Some(self.make_page(document, &record, title.clone(), form.decode(&bytes)))
    }

    fn exists(&self, title: &Title) -> bool {
        self.find(title).is_some() || self.on_demand.exists(title)
    }

    fn titles_in(&self, namespace: i32) -> Option<Vec<Title>> {
        let has_live_wiki = self.on_demand.is_whole().is_some();
        (!has_live_wiki).then(|| {
            let mut titles = self.stored_titles(namespace);
            titles.sort_unstable();
            titles
        })
    }

    fn is_whole(&self) -> Option<bool> {
        self.on_demand.is_whole()
    }

    fn answers(&self) -> Option<&Answers> {
        self.answers.as_deref()
    }
}

/// Those of a live wiki that may be asked, or else all that were saved.
fn answers_of(documents: &[Arc<Document>]) -> Option<Arc<Answers>> {
    let headers = documents.iter().filter_map(|document| document.header());
    let mut all = Vec::from_iter(headers.filter_map(|it| Some((it.is_live, it.answers.clone()?))));
    all.sort_by_key(|(is_live, _)| !is_live);
    let ((is_live, first), others) = all.split_first()?;
    for (_, saved) in others.iter().filter(|_| !is_live) {
        first.extend(saved.all());
    }
    Some(first.clone())
}
