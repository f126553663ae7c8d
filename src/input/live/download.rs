//! The queries that bring pages: all of them, those with some titles, or a page's callers.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use super::address::Target;
use super::api::{Api, Query};
use super::failure::Failure;
use super::kept::{Kept, title_of};
use super::options::LiveOptions;
use crate::input::Progress;
use crate::wiki::{Site, Title, entries, is_set, namespace};

/// MediaWiki sends the texts of this many pages at once.
const BATCH: usize = 50;
const BATCH_TEXT: &str = "50";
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
    pub kept: &'a mut Kept,
    pub warnings: &'a mut Vec<String>,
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
        // With these first, the pages of a reading that breaks off can still be expanded.
        numbers.sort_by_key(|&number| (!is_called(number), number));
        for number in numbers {
            let number = number.to_string();
            self.pages(&[
                ("generator", "allpages"),
                ("gapnamespace", &number),
                ("gaplimit", BATCH_TEXT),
            ])?;
        }
        Ok(())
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
        Ok(self.pages(&query)?.pop_first())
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
        self.pages(&[
            ("generator", "templates"),
            ("titles", &name),
            ("gtllimit", BATCH_TEXT),
        ])
        .map(drop)
    }

    /// Lists the pages that transclude or invoke this one, also through others.
    pub fn callers_of(&mut self, title: &Title) -> Result<BTreeSet<Title>, Failure> {
        let (name, most) = (self.site.full_name(title), self.options.max_callers);
        let mut callers = Vec::new();
        if most == 0 {
            return Ok(BTreeSet::new());
        }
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
        if callers.len() > most {
            self.warnings.push(format!(
                "only {most} of the pages that use \"{name}\" were read; --max-callers reads more"
            ));
        }
        Ok(callers.into_iter().take(most).collect())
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
        let mut start = 0;
        while start < names.len() {
            let batch = start..start + batch_size(&names[start..]);
            let found = self.pages(&[("titles", &names[batch.clone()].join("|"))])?;
            let absent = wanted[batch.clone()]
                .iter()
                .filter(|title| !found.contains(title));
            self.kept.absent.extend(absent.cloned());
            start = batch.end;
        }
        Ok(())
    }

    /// Keeps the pages that a query selects, and returns the titles of those that exist.
    fn pages(&mut self, selection: &Query) -> Result<BTreeSet<Title>, Failure> {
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
                    if ["missing", "invalid", "special"]
                        .iter()
                        .any(|flag| is_set(&page[flag]))
                    {
                        self.kept.absent.insert(title);
                    } else if page["revisions"][0].is_object() {
                        awaited.remove(&title);
                        self.kept.add(title.clone(), page)?;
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
