//! Runs modules in a wiki that holds nothing else, where the steps of each call can be seen.

mod against_lua;
mod charges;
mod extremes;
mod loading;
mod patterns;

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use jiff::Timestamp;

use super::{Answer, Ending, Host, Invocation, Key, Reason, Refusal, Store, invoke};
use crate::wiki::{Language, Origin, Page, Site, SiteFacts, Title, namespace};

struct Modules {
    site: Site,
    serial: u64,
    sources: Vec<(String, String)>,
    store: Store,
    /// The names of the modules that were read, in order.
    reads: Mutex<Vec<String>>,
}

impl Modules {
    fn new(sources: &[(&str, &str)]) -> Self {
        // Counts down, since the wikis of other tests count up.
        static SERIAL: AtomicU64 = AtomicU64::new(u64::MAX);
        Self {
            site: Site::new(Language::find("en"), SiteFacts::default()),
            serial: SERIAL.fetch_sub(1, Ordering::Relaxed),
            sources: (sources.iter())
                .map(|&(name, source)| (name.into(), source.into()))
                .collect(),
            store: Store::default(),
            reads: Mutex::default(),
        }
    }

    /// With the module `M`, whose function `f` has this body.
    fn with_function(body: &str, others: &[(&str, &str)]) -> Self {
        let module = format!("return {{ f = function (frame) {body} end }}");
        Self::new(&[&[("M", module.as_str())], others].concat())
    }

    /// Calls a function of `M`. Gives its text, or how it failed, and its steps.
    fn call(&self, function: &str, most_steps: usize) -> (String, usize) {
        let call = Invocation {
            watch: crate::lua::Watch::Nothing,
            module: "Module:M",
            function,
            wiki: self.serial,
            page: 0,
            nesting: 0,
            most_steps,
            ration: Default::default(),
        };
        let (ending, steps) = invoke(&call, &mut &*self, None, &Default::default());
        let text = match ending {
            Ending::Returned(text) => text,
            Ending::Failed(message) => format!("error: {message}"),
            Ending::GaveUp(Reason::Limit(_)) => "limit".into(),
            Ending::GaveUp(_) => "unknown".into(),
        };
        (text, steps)
    }
}

/// What a function with this body returns, or how it fails.
pub(super) fn result_of(body: &str) -> String {
    Modules::with_function(body, &[]).call("f", usize::MAX).0
}

impl Host for &Modules {
    fn site(&self) -> &Site {
        &self.site
    }

    fn store(&self) -> &Store {
        &self.store
    }

    fn now(&mut self) -> Timestamp {
        Timestamp::UNIX_EPOCH
    }

    fn remark(&mut self, _: crate::lua::Remark, _: &str) {}

    fn has_subpages(&mut self, _: i32) -> Answer<bool> {
        Ok(false)
    }

    fn shown_title(&mut self) -> Answer<Title> {
        Ok(self.site.title("Test", namespace::MAIN).unwrap())
    }

    fn page(&mut self, title: &Title) -> Answer<Option<Page>> {
        let found = self.sources.iter().find(|(name, _)| *name == title.text);
        Ok(found.map(|(name, source)| {
            self.reads.lock().unwrap().push(name.clone());
            Page {
                title: title.clone(),
                name: name.clone(),
                text: source.clone(),
                is_wikitext: false,
                redirect: None,
                origin: Origin {
                    path: name.as_str().into(),
                    file: None,
                    in_export: false,
                    linted: false,
                    former_titles: Vec::new(),
                },
            }
        }))
    }

    fn exists(&mut self, title: &Title) -> Answer<bool> {
        Ok(self.sources.iter().any(|(name, _)| *name == title.text))
    }

    fn redirect_target(&mut self, _: &Title) -> Answer<Option<Title>> {
        Ok(None)
    }

    fn format_date(&mut self, _: &str, _: &str, _: &Language, _: bool) -> Answer<Option<String>> {
        Ok(None)
    }

    fn nowiki(&mut self, _: &str) -> Answer<String> {
        Err(Refusal::Unknown)
    }

    fn frame_title(&mut self, _: usize) -> Answer<String> {
        Ok("Test".into())
    }

    fn argument(&mut self, _: usize, _: &str) -> Answer<Option<&str>> {
        Ok(None)
    }

    fn arguments(&mut self, _: usize) -> Answer<Vec<(&str, &str)>> {
        Ok(Vec::new())
    }

    fn argument_names(&mut self, _: usize) -> Answer<Vec<String>> {
        Ok(Vec::new())
    }

    fn new_frame(&mut self, parent: usize, _: Option<Title>, _: &[(Key, String)]) -> Answer<usize> {
        Ok(parent)
    }

    fn preprocess(&mut self, _: usize, _: &str) -> Answer<&str> {
        Ok("")
    }

    fn expand_template(&mut self, _: Title, _: &[(Key, String)]) -> Answer<&str> {
        Ok("")
    }

    fn call_function(&mut self, _: usize, _: &str, _: &[(Key, String)]) -> Answer<&str> {
        Ok("")
    }
}
