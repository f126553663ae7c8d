//! One live wiki, and what has been read of it.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use indicatif::HumanCount;
use serde_json::Value;
use url::Url;

use super::api::Api;
use super::connect::Connection;
use super::download::Download;
use super::earlier::EarlierFetch;
use super::failure::Failure;
use super::kept::Kept;
use super::options::LiveOptions;
use super::{address, ask};
use crate::input::export::{ExportWriter, ExportedPage};
use crate::input::store::{BatchWriter, Document, Header, Naming, Spool};
use crate::input::{Problem, Progress};
use crate::sync::locked;
use crate::wiki::{Answers, Language, Origin, Page, Question, Site, SiteFacts, Title, namespace};

pub(crate) struct Mirror {
    api: Api,
    /// The path of its pages in reports: the API's address, whichever address was given.
    pub(super) path: Arc<str>,
    /// Inputs with the same name make one wiki.
    pub(super) name: String,
    siteinfo: Value,
    pub(super) site: Site,
    options: LiveOptions,
    earlier: Option<Arc<EarlierFetch>>,
    answers: Arc<Answers>,
    state: Mutex<State>,
}

struct State {
    kept: Kept,
    /// Whether every page of the wiki has been read.
    is_complete: bool,
    /// After a failure nothing more is asked.
    failure: Option<Failure>,
    warnings: Vec<String>,
    /// How many requests asking has taken.
    requests_to_ask: usize,
}

impl Mirror {
    pub(super) fn new(
        connection: Connection,
        name: String,
        options: &LiveOptions,
        earlier: Option<Arc<EarlierFetch>>,
    ) -> Self {
        let language = connection
            .facts
            .language_code
            .as_deref()
            .and_then(Language::find);
        Self {
            path: connection.api.url.as_str().into(),
            api: connection.api,
            name,
            siteinfo: connection.siteinfo,
            site: Site::new(language, connection.facts),
            options: options.clone(),
            earlier,
            answers: Arc::default(),
            state: Mutex::new(State {
                kept: Kept::new(),
                is_complete: false,
                failure: None,
                warnings: Vec::new(),
                requests_to_ask: 0,
            }),
        }
    }

    pub(super) fn has_address(&self, url: &Url) -> bool {
        address::belongs_to(url, &self.api.url, &self.site.facts)
    }

    pub(super) fn main_page(&self) -> Option<Title> {
        let name = self.siteinfo["query"]["general"]["mainpage"].as_str()?;
        self.site.title(name, namespace::MAIN)
    }

    /// Reads every page, unless that has been done.
    pub(super) fn complete(&self, progress: &dyn Progress) -> Result<(), Failure> {
        if !self.is_complete() {
            self.download(progress, |download| download.whole_wiki())?;
            locked(&self.state).is_complete = true;
        }
        Ok(())
    }

    /// Reads pages that expansion needs.
    pub(super) fn fetch(
        &self,
        titles: &BTreeSet<Title>,
        progress: &dyn Progress,
    ) -> Result<(), Problem> {
        let outcome = self.download(progress, |download| download.titles(titles));
        outcome.map_err(|failure| Problem::new(&self.path, failure.message))
    }

    pub(super) fn asks(&self) -> bool {
        self.options.asks
    }

    pub(super) fn ask(
        &self,
        questions: &BTreeSet<Question>,
        progress: &dyn Progress,
    ) -> Result<(), Problem> {
        let batches = ask::batches(questions);
        let state = &mut *locked(&self.state);
        state.requests_to_ask += batches.len();
        if state.requests_to_ask > LiveOptions::MANY_REQUESTS && !self.options.allows_large {
            let [needed, most] =
                [state.requests_to_ask, LiveOptions::MANY_REQUESTS].map(|it| HumanCount(it as u64));
            let message = format!(
                "asking would take {needed} requests or more; past {most} it needs --large"
            );
            return Err(Problem::new(&self.path, message));
        }
        progress.start_asking(questions.len() as u64);
        for batch in batches {
            let title = batch[0]
                .page
                .as_ref()
                .and_then(|name| self.site.title(name, namespace::MAIN));
            let revision = title.and_then(|title| state.kept.pages.get(&title)?.revision_id);
            ask::ask(&self.api, &batch, revision, &self.answers, progress)
                .map_err(|failure| Problem::new(&self.path, failure.message))?;
            progress.advance(batch.len() as u64, batch.len() as u64);
        }
        Ok(())
    }

    pub(super) fn api(&self) -> &Api {
        &self.api
    }

    /// Of the text that has been read.
    pub(super) fn revision_of(&self, title: &Title) -> Option<u64> {
        locked(&self.state).kept.pages.get(title)?.revision_id
    }

    /// Runs queries, unless an earlier one has failed.
    pub(super) fn download<T>(
        &self,
        progress: &dyn Progress,
        work: impl FnOnce(&mut Download) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let state = &mut *locked(&self.state);
        if let Some(failure) = &state.failure {
            return Err(failure.clone());
        }
        let outcome = work(&mut Download {
            api: &self.api,
            site: &self.site,
            stated_pages: self.siteinfo["query"]["statistics"]["pages"]
                .as_u64()
                .unwrap_or(0),
            options: &self.options,
            earlier: self.earlier.as_deref(),
            crashes: 0,
            kept: &mut state.kept,
            warnings: &mut state.warnings,
            progress,
        });
        outcome.inspect_err(|failure| state.failure = Some(failure.clone()))
    }

    pub(super) fn has_failed(&self) -> bool {
        locked(&self.state).failure.is_some()
    }

    pub(super) fn is_complete(&self) -> bool {
        locked(&self.state).is_complete
    }

    pub(super) fn warnings(&self) -> Vec<Problem> {
        let problem = |message| Problem::new(&self.path, message);
        locked(&self.state).warnings.iter().map(problem).collect()
    }

    /// None if the wiki has not been asked.
    pub(super) fn exists(&self, title: &Title) -> Option<bool> {
        let state = locked(&self.state);
        (state.is_complete || state.kept.knows(title)).then(|| state.kept.pages.contains_key(title))
    }

    /// Of the pages that have been read.
    pub(super) fn titles(&self) -> BTreeSet<Title> {
        locked(&self.state).kept.pages.keys().cloned().collect()
    }

    /// A page to expand with.
    pub(super) fn page(&self, title: &Title) -> io::Result<Option<Page>> {
        let kept = &locked(&self.state).kept;
        let Some(page) = kept.pages.get(title) else {
            return Ok(None);
        };
        Ok(kept.text(page)?.map(|text| Page {
            title: title.clone(),
            name: page.name.clone(),
            text,
            is_wikitext: page.kind_of_model().is_wikitext(title),
            redirect: None,
            origin: self.origin(false),
        }))
    }

    fn origin(&self, linted: bool) -> Origin {
        Origin {
            path: self.path.clone(),
            file: None,
            in_export: true,
            linted,
            former_titles: Vec::new(),
        }
    }

    /// What an export of these pages would be read as. Without any, it still describes the wiki.
    pub(super) fn document(
        &self,
        titles: &BTreeSet<Title>,
        linted: bool,
        spool: &Spool,
    ) -> io::Result<Document> {
        let kept = &locked(&self.state).kept;
        let mut batches = BatchWriter::new(spool);
        for (title, page) in titles
            .iter()
            .filter_map(|title| kept.pages.get_key_value(title))
        {
            batches.push(&kept.record(title, page, spool)?)?;
        }
        batches.flush()?;
        let facts = &self.site.facts;
        let header = Header {
            language: facts.language_code.clone(),
            facts: Some(Box::new(SiteFacts {
                dbname: Some(self.name.clone()),
                namespaces: facts.namespaces.clone(),
                ..SiteFacts::default()
            })),
            siteinfo_beside: Some(Arc::new(facts.clone())),
            answers: self.options.asks.then(|| self.answers.clone()),
            is_live: true,
            learned_namespaces: Vec::new(),
        };
        Ok(Document {
            origin: self.origin(linted),
            naming: Naming::Export(Box::new(header)),
            file: None,
            batches: batches.take(),
        })
    }

    /// The API's answer to `meta=siteinfo`.
    pub fn siteinfo(&self) -> &Value {
        &self.siteinfo
    }

    pub fn answers(&self) -> &Answers {
        &self.answers
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// How many pages have been read.
    pub fn page_count(&self) -> u64 {
        locked(&self.state).kept.pages.len() as u64
    }

    /// Writes every page that has been read.
    pub fn write_export(&self, out: &mut dyn Write) -> io::Result<()> {
        let kept = &locked(&self.state).kept;
        let mut export = ExportWriter::start(out, &self.site)?;
        for (title, page) in &kept.pages {
            let text = kept.text(page)?;
            export.page(&ExportedPage {
                name: &page.name,
                namespace: title.namespace,
                id: page.id,
                revision_id: page.revision_id,
                timestamp: page.timestamp,
                model: page.model.as_deref(),
                text: text.as_deref(),
                ..ExportedPage::default()
            })?;
        }
        export.finish().map(drop)
    }
}
