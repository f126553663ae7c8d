//! The queries that bring pages: all of them, those with some titles, or a page's callers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use serde_json::Value;

use super::address::Target;
use super::api::{Api, Query};
use super::earlier::EarlierFetch;
use super::failure::{Failure, Kind};
use super::kept::{Kept, title_of};
use super::options::LiveOptions;
use crate::input::Progress;
use crate::wiki::{Site, Title, entries, is_set, namespace};

/// MediaWiki sends the texts of this many pages at once.
const BATCH: usize = 50;
const BATCH_TEXT: &str = "50";
/// It lists this many without their texts.
const LIST_TEXT: &str = "500";
/// A wiki that crashes on more pages than this is broken as a whole.
const MAX_CRASHES: usize = 50;
/// Servers refuse an address of 8 KiB, and each byte of a title can take three.
const MAX_BATCH_BYTES: usize = 6000;
/// Enough for a large wiki whose statistics say that it is empty.
const SPARE_ANSWERS: u64 = 2500;
const TEXTS: &Query = &[
    ("prop", "revisions"),
    ("rvprop", "content|contentmodel|ids|timestamp"),
    ("rvslots", "main"),
];

pub(super) struct Download<'a> {
    pub api: &'a Api,
    pub site: &'a Site,
    /// How many pages the wiki says it has.
    pub stated_pages: u64,
    pub options: &'a LiveOptions,
    pub earlier: Option<&'a EarlierFetch>,
    pub kept: &'a mut Kept,
    pub warnings: &'a mut Vec<String>,
    pub crashes: usize,
    pub progress: &'a dyn Progress,
}

impl Download<'_> {
    pub fn whole_wiki(&mut self) -> Result<(), Failure> {
        self.check_size(self.stated_pages)?;
        self.progress.start_download(Some(self.stated_pages));
        let stated = self.site.facts.namespaces.iter().map(|it| it.number);
        let mut numbers: Vec<_> = stated.filter(|number| *number >= namespace::MAIN).collect();
        if numbers.is_empty() {
            return Err(Failure::fatal("the wiki does not list its namespaces"));
        }
        if let Some(filled) = self
            .earlier
            .map(|it| &it.namespaces)
            .filter(|it| !it.is_empty())
        {
            let others = Vec::from_iter(
                numbers
                    .iter()
                    .filter(|it| !filled.contains(it))
                    .map(i32::to_string),
            );
            if self.are_empty(&others) {
                numbers.retain(|number| filled.contains(number));
            }
        }
        // With these first, the pages of a reading that breaks off can still be expanded.
        numbers.sort_by_key(|&number| (!is_called(number), number));
        for number in numbers {
            let number = number.to_string();
            self.pages(
                &[("generator", "allpages"), ("gapnamespace", &number)],
                Some("gaplimit"),
            )?;
        }
        Ok(())
    }

    /// One request for many namespaces, where a list of pages takes one for each. False if in doubt.
    fn are_empty(&self, namespaces: &[String]) -> bool {
        let query = [
            ("action", "query"),
            ("list", "allrevisions"),
            ("arvnamespace", &namespaces.join("|")),
            ("arvprop", "ids"),
            ("arvlimit", "1"),
        ];
        let is_empty = |answer: Value| {
            answer["query"]["allrevisions"]
                .as_array()
                .is_some_and(Vec::is_empty)
                && answer.get("continue").is_none()
        };
        (2..=BATCH).contains(&namespaces.len())
            && self.api.get(&query, self.progress).is_ok_and(is_empty)
    }

    /// The page that an address means. None if it does not exist.
    pub fn page(
        &mut self,
        target: &Target,
        follows_redirect: bool,
    ) -> Result<Option<Title>, Failure> {
        let (key, value) = match target {
            Target::WholeWiki => return Ok(None),
            Target::Title(name) => ("titles", name.clone()),
            Target::PageId(id) => ("pageids", id.to_string()),
            Target::RevisionId(id) => match self.name_of_revision(*id)? {
                Some(name) => ("titles", name),
                None => return Ok(None),
            },
        };
        let mut query = vec![(key, value.as_str()), ("converttitles", "1")];
        query.extend(follows_redirect.then_some(("redirects", "1")));
        Ok(self.pages(&query, None)?.pop_first())
    }

    fn name_of_revision(&self, id: u64) -> Result<Option<String>, Failure> {
        let id = id.to_string();
        let answer = self
            .api
            .get(&[("action", "query"), ("revids", &id)], self.progress)?;
        let name = entries(&answer["query"]["pages"]).find_map(|page| page["title"].as_str());
        Ok(name.map(str::to_owned))
    }

    /// All that the page transcluded when the wiki last showed it, at any depth.
    pub fn templates_of(&mut self, title: &Title) -> Result<(), Failure> {
        let name = self.site.full_name(title);
        self.pages(
            &[("generator", "templates"), ("titles", &name)],
            Some("gtllimit"),
        )
        .map(drop)
    }

    /// Lists the pages that transclude or invoke this one, also through others.
    pub fn callers_of(&mut self, title: &Title) -> Result<BTreeSet<Title>, Failure> {
        if self.options.max_callers == 0 {
            return Ok(BTreeSet::new());
        }
        let (callers, are_all) = self.list_callers(title)?;
        if !are_all {
            self.warnings.push(format!(
                "only {} of the pages that use \"{}\" were read; --max-callers reads more",
                callers.len(),
                self.site.full_name(title)
            ));
        }
        Ok(callers)
    }

    /// The first of them, and whether those are all.
    pub fn list_callers(&self, title: &Title) -> Result<(BTreeSet<Title>, bool), Failure> {
        let (name, most) = (self.site.full_name(title), self.options.max_callers);
        let mut callers = Vec::new();
        // One more tells that there are more, and another may be the page itself.
        let limit = most.saturating_add(2).min(500).to_string();
        let query = [
            ("list", "embeddedin"),
            ("eititle", &name),
            ("eilimit", &limit),
        ];
        let mut seen = BTreeSet::from([title.clone()]);
        self.api
            .query(&query, self.most_answers(), self.progress, |result| {
                let before = callers.len();
                let listed = entries(&result["embeddedin"]).filter_map(title_of);
                callers.extend(listed.filter(|caller| seen.insert(caller.clone())));
                Ok(match callers.len() {
                    count if count > most => ControlFlow::Break(()),
                    count => ControlFlow::Continue(count > before),
                })
            })?;
        let are_all = callers.len() <= most;
        Ok((callers.into_iter().take(most).collect(), are_all))
    }

    /// Brings those that have not been asked for yet, in batches.
    pub fn titles(&mut self, titles: &BTreeSet<Title>) -> Result<(), Failure> {
        let is_possible = |title: &Title| {
            title.namespace >= namespace::MAIN
                && self.site.namespace_name(title.namespace).is_some()
        };
        let unknown = titles
            .iter()
            .filter(|title| !self.kept.knows(title))
            .cloned();
        let (wanted, impossible): (Vec<_>, Vec<_>) = unknown.partition(is_possible);
        self.kept.absent.extend(impossible);
        self.check_size((self.kept.pages.len() + self.kept.absent.len() + wanted.len()) as u64)?;
        self.progress.start_download(Some(wanted.len() as u64));
        let names: Vec<_> = wanted
            .iter()
            .map(|title| self.site.full_name(title))
            .collect();
        let mut found = BTreeSet::new();
        for batch in batches(&names) {
            found.extend(self.pages(&[("titles", &batch.join("|"))], None)?);
        }
        self.kept
            .absent
            .extend(wanted.into_iter().filter(|title| !found.contains(title)));
        Ok(())
    }

    /// Keeps the pages that a query selects, and returns the titles of those that exist. `limit` is the
    /// parameter that says how many a generator gives at once.
    fn pages(
        &mut self,
        selection: &Query,
        limit: Option<&str>,
    ) -> Result<BTreeSet<Title>, Failure> {
        let with = |count, more: &Query<'static>| {
            [selection, limit.map(|key| (key, count)).as_slice(), more].concat()
        };
        let attempt = match self.earlier.filter(|earlier| !earlier.is_empty()) {
            Some(_) => self.list_then_read(&with(LIST_TEXT, &[("prop", "info")])),
            None => self.texts(&with(BATCH_TEXT, &[])),
        };
        match attempt {
            // One page fails its whole batch, and nothing says which.
            Err(failure) if matches!(failure.kind, Kind::BadPage | Kind::Crashed) => {
                self.list_then_read(&with(LIST_TEXT, &[]))
            }
            outcome => outcome,
        }
    }

    /// Asks for the texts of only those pages that are not at hand.
    fn list_then_read(&mut self, query: &Query) -> Result<BTreeSet<Title>, Failure> {
        let (api, progress) = (self.api, self.progress);
        let (mut found, mut wanted) = (BTreeSet::new(), Vec::new());
        api.query(query, self.most_answers(), progress, |result| {
            let before = found.len();
            for page in entries(&result["pages"]) {
                let Some(title) = title_of(page) else {
                    continue;
                };
                if is_absent(page) {
                    self.kept.absent.insert(title);
                } else if found.insert(title.clone()) && !self.kept.pages.contains_key(&title) {
                    match self
                        .earlier
                        .and_then(|earlier| earlier.unchanged(&title, page))
                    {
                        Some(page) => {
                            self.kept.add(title, &page)?;
                            progress.advance(1, 1);
                        }
                        None => wanted.push(self.site.full_name(&title)),
                    }
                }
            }
            self.check_size(found.len() as u64)?;
            Ok(ControlFlow::Continue(found.len() > before))
        })?;
        batches(&wanted).try_for_each(|batch| self.readable_texts(batch))?;
        found.retain(|title| self.kept.pages.contains_key(title));
        Ok(found)
    }

    /// Halves a batch until it has found the pages that fail. Those exist, and their text is unknown.
    fn readable_texts(&mut self, names: &[String]) -> Result<(), Failure> {
        let failure = match self.texts(&[("titles", &names.join("|"))]) {
            Err(failure) if matches!(failure.kind, Kind::BadPage | Kind::Crashed) => failure,
            outcome => return outcome.map(drop),
        };
        let [name] = names else {
            let mut halves = names.chunks(names.len().div_ceil(2));
            return halves.try_for_each(|half| self.readable_texts(half));
        };
        self.crashes += usize::from(failure.kind == Kind::Crashed);
        let title = self
            .site
            .title(name, namespace::MAIN)
            .filter(|_| self.crashes <= MAX_CRASHES);
        self.kept.add(
            title.ok_or(failure.clone())?,
            &serde_json::json!({"title": name}),
        )?;
        self.warnings.push(format!(
            "\"{name}\" could not be read, and counts as unknown: {}",
            failure.message
        ));
        Ok(())
    }

    fn texts(&mut self, selection: &Query) -> Result<BTreeSet<Title>, Failure> {
        let (api, progress) = (self.api, self.progress);
        let mut found = BTreeSet::new();
        // An answer lists its whole batch, but holds only the texts that fit.
        let mut awaited = BTreeMap::new();
        api.query(
            &[selection, TEXTS].concat(),
            self.most_answers(),
            progress,
            |result| {
                let (before, absent_before) = (found.len(), self.kept.absent.len());
                for page in entries(&result["pages"]) {
                    let Some(title) = title_of(page).filter(|title| !found.contains(title)) else {
                        continue;
                    };
                    if is_absent(page) {
                        self.kept.absent.insert(title);
                    } else if page["revisions"][0].is_object() {
                        awaited.remove(&title);
                        self.kept.add(title.clone(), page)?;
                        self.earlier
                            .map_or(Ok(()), |it| it.note(api.url.as_str(), page))?;
                        found.insert(title);
                    } else {
                        awaited.insert(title, page.clone());
                    }
                }
                let added = (found.len() - before) as u64;
                progress.advance(added, added);
                self.check_size(self.kept.pages.len() as u64)?;
                Ok(ControlFlow::Continue(
                    added > 0 || self.kept.absent.len() > absent_before,
                ))
            },
        )?;
        for (title, page) in awaited {
            let name = self.site.full_name(&title);
            self.warnings
                .push(format!("the wiki sent no text for \"{name}\""));
            self.kept.add(title.clone(), &page)?;
            found.insert(title);
        }
        Ok(found)
    }

    /// Each answer of a list that ends brings at least a page.
    fn most_answers(&self) -> u64 {
        self.stated_pages.saturating_add(SPARE_ANSWERS)
    }

    fn check_size(&self, pages: u64) -> Result<(), Failure> {
        if pages <= LiveOptions::LARGE || self.options.allows_large {
            return Ok(());
        }
        Err(Failure::fatal(format!(
            "this would read {} pages or more, and a dump is the better way for over {}: it is \
             faster, and spares the wiki's servers; --large reads them all the same",
            indicatif::HumanCount(pages),
            indicatif::HumanCount(LiveOptions::LARGE)
        )))
    }
}

/// Whether the namespace is one of pages that exist to be called by others.
pub(super) fn is_called(number: i32) -> bool {
    matches!(number, namespace::TEMPLATE | namespace::MODULE)
}

fn is_absent(page: &Value) -> bool {
    ["missing", "invalid", "special"]
        .iter()
        .any(|flag| is_set(&page[flag]))
}

fn batches(mut names: &[String]) -> impl Iterator<Item = &[String]> {
    std::iter::from_fn(move || names.split_off(..batch_size(names)))
}

/// How many of these names fit in one request.
fn batch_size(names: &[String]) -> usize {
    let mut bytes = 0;
    let fitting = names.iter().take(BATCH).take_while(|name| {
        bytes += url::form_urlencoded::byte_serialize(name.as_bytes())
            .map(str::len)
            .sum::<usize>()
            + "%7C".len();
        bytes <= MAX_BATCH_BYTES
    });
    fitting.count().max(1)
}
