//! Reads live wikis through MediaWiki's Action API.
//!
//! An address gives a document, as an export does: the pages to lint, and the wiki's settings. The
//! pages that those need come later, [on demand](on_demand). Requests go in series, and only
//! those of [`edit`] change the wiki.

mod address;
mod api;
mod ask;
mod bots;
mod connect;
mod download;
mod earlier;
mod edit;
mod failure;
mod http;
mod kept;
mod mirror;
mod on_demand;
mod options;
mod proxy;
mod reply;
mod select;

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use url::Url;

pub(crate) use self::earlier::EarlierFetch;
pub(crate) use self::edit::{Editor, Outcome as EditOutcome};
use self::failure::Failure;
pub(crate) use self::mirror::Mirror;
pub(super) use self::on_demand::OnDemand;
pub(crate) use self::options::{BotPassword, LiveOptions};
use self::select::{Opened, Selected};
use super::files::is_address;
use super::store::{Document, Spool};
use super::{Problem, Progress, Request};
use crate::sync::locked;
use crate::wiki::Title;

/// The live wikis of a run. Clones share them, so that reading the input again asks them
/// nothing twice.
#[derive(Clone, Default)]
pub(crate) struct LiveWikis {
    options: LiveOptions,
    /// If given, an address means these pages and their callers.
    pub focus: Option<Vec<Title>>,
    /// Set for a fetch into a file.
    pub earlier: Option<Arc<EarlierFetch>>,
    known: Arc<Mutex<Known>>,
}

#[derive(Default)]
struct Known {
    mirrors: Vec<Arc<Mirror>>,
    /// By the address as it was given.
    opened: HashMap<String, Result<Opened, Problem>>,
    /// By the address, and the focus.
    selected: HashMap<(String, Option<Vec<Title>>), Selected>,
}

/// What the addresses of a request gave.
#[derive(Default)]
pub(super) struct LiveHarvest {
    pub own: Vec<Arc<Document>>,
    /// These hold only settings.
    pub serving: Vec<Arc<Document>>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
    mirrors: Vec<Arc<Mirror>>,
    /// Whether an address gave nothing, or its pages could not be stored.
    lacks_a_wiki: bool,
}

impl LiveHarvest {
    /// For the wiki that is made of these documents.
    pub fn on_demand(&self, documents: &[Arc<Document>]) -> OnDemand {
        let gave = |mirror: &&Arc<Mirror>| documents.iter().any(|it| it.origin.path == mirror.path);
        OnDemand::new(
            self.mirrors.iter().filter(gave).cloned().collect(),
            self.lacks_a_wiki,
        )
    }

    fn add(&mut self, mirror: Arc<Mirror>, titles: &BTreeSet<Title>, linted: bool, spool: &Spool) {
        let documents = if linted {
            &mut self.own
        } else {
            &mut self.serving
        };
        match mirror.document(titles, linted, spool) {
            Ok(document) => documents.push(Arc::new(document)),
            Err(error) => self.fail(Problem::from_io(&mirror.path, &error)),
        }
        if self.mirrors.iter().all(|known| known.path != mirror.path) {
            self.mirrors.push(mirror);
        }
    }

    fn fail(&mut self, error: Problem) {
        self.errors.push(error);
        self.lacks_a_wiki = true;
    }
}

impl LiveWikis {
    pub fn new(options: LiveOptions) -> Self {
        Self {
            options,
            ..Self::default()
        }
    }

    /// In the order in which they were first read.
    pub fn mirrors(&self) -> Vec<Arc<Mirror>> {
        locked(&self.known).mirrors.clone()
    }

    /// Reads the addresses among a request's paths and templates.
    pub(super) fn read(&self, request: &Request, spool: &Spool) -> LiveHarvest {
        let (known, progress) = (&mut *locked(&self.known), request.progress);
        let mut harvest = LiveHarvest::default();
        // The addresses of one wiki make one document, in which each page comes once.
        let mut linted: Vec<(Arc<Mirror>, BTreeSet<Title>)> = Vec::new();
        for address in addresses(request.paths) {
            let opened = match known.open(&address, self, progress) {
                Ok(opened) => opened,
                Err(error) => {
                    harvest.fail(error);
                    continue;
                }
            };
            let selected = known.selected.entry((address.clone(), self.focus.clone()));
            let selected =
                selected.or_insert_with(|| opened.select(self.focus.as_deref(), progress));
            let error = selected
                .error
                .iter()
                .map(|message| Problem::new(&address, message));
            harvest.errors.extend(error);
            let titles = selected.titles.iter().cloned();
            match linted
                .iter_mut()
                .find(|(mirror, _)| mirror.path == opened.mirror.path)
            {
                Some((_, all)) => all.extend(titles),
                None => linted.push((opened.mirror, titles.collect())),
            }
        }
        for (mirror, titles) in linted {
            harvest.warnings.extend(mirror.warnings());
            harvest.add(mirror, &titles, true, spool);
        }
        for address in addresses(request.templates) {
            match known.open(&address, self, progress) {
                Ok(opened) => harvest.add(opened.mirror, &BTreeSet::new(), false, spool),
                Err(error) => harvest.fail(error),
            }
        }
        harvest
    }
}

impl fmt::Debug for LiveWikis {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.options.fmt(formatter)
    }
}

impl Known {
    fn open(
        &mut self,
        address: &str,
        wikis: &LiveWikis,
        progress: &dyn Progress,
    ) -> Result<Opened, Problem> {
        if let Some(opened) = self.opened.get(address) {
            return opened.clone();
        }
        let opened = address::parse(address).and_then(|url| {
            let found = self.mirror_at(&url, wikis, progress);
            let (mirror, landing) =
                found.map_err(|failure| Problem::new(address, failure.message))?;
            Ok(Opened {
                mirror,
                url,
                landing,
            })
        });
        self.opened.insert(address.into(), opened.clone());
        opened
    }

    /// Also returns where the address leads a browser, if that was found out.
    fn mirror_at(
        &mut self,
        url: &Url,
        wikis: &LiveWikis,
        progress: &dyn Progress,
    ) -> Result<(Arc<Mirror>, Option<Url>), Failure> {
        if let Some(mirror) = self.mirrors.iter().find(|mirror| mirror.has_address(url)) {
            return Ok((mirror.clone(), None));
        }
        let mut connection = connect::connect(url, &wikis.options, progress)?;
        let (landing, path) = (connection.landing.take(), connection.api.url.to_string());
        if let Some(mirror) = self.mirrors.iter().find(|mirror| *mirror.path == path) {
            return Ok((mirror.clone(), landing));
        }
        if let Some(earlier) = &wikis.earlier {
            if let Some((old, new)) = earlier.wiki.as_ref().zip(connection.facts.dbname.as_ref())
                && old != new
            {
                let message = format!("this is the wiki \"{new}\", and the export is of \"{old}\"");
                return Err(Failure::fatal(message));
            }
            earlier.resume(&path)?;
        }
        // Many wikis keep the name that the installer suggests for their database.
        let is_free = |name: &String| self.mirrors.iter().all(|mirror| mirror.name != *name);
        let name = connection
            .facts
            .dbname
            .clone()
            .filter(is_free)
            .unwrap_or(path);
        let mirror = Arc::new(Mirror::new(
            connection,
            name,
            &wikis.options,
            wikis.earlier.clone(),
        ));
        self.mirrors.push(mirror.clone());
        Ok((mirror, landing))
    }
}

fn addresses(paths: &[PathBuf]) -> impl Iterator<Item = String> {
    let addresses = paths.iter().filter(|path| is_address(path));
    addresses.map(|path| path.to_string_lossy().into_owned())
}
