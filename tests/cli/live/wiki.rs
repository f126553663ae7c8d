//! Enough of MediaWiki's API to stand in for it. `tests/differential/live.rs` asks a real one.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::server::{Reply, Request, Server};

pub const USER: &str = "Admin@lint";
pub const PASSWORD: &str = "open-sesame";
pub const API: &str = "/w/api.php";

const NAMESPACES: [(i32, &str); 5] = [
    (-1, "Special"),
    (0, ""),
    (10, "Template"),
    (12, "Help"),
    (828, "Module"),
];

#[derive(Clone)]
pub struct Wiki {
    pub pages: BTreeMap<String, String>,
    pub language: &'static str,
    pub stated_pages: usize,
    pub is_private: bool,
    /// How many texts fit in one answer.
    pub texts_per_answer: usize,
}

impl Wiki {
    pub fn with(pages: &[(&str, &str)]) -> Self {
        Self {
            pages: pages
                .iter()
                .map(|&(title, text)| (title.into(), text.into()))
                .collect(),
            language: "en",
            stated_pages: pages.len(),
            is_private: false,
            texts_per_answer: 50,
        }
    }

    /// Adds `Town 000` and so on.
    pub fn and_towns(mut self, count: usize, text: &str) -> Self {
        self.pages
            .extend((0..count).map(|number| (format!("Town {number:03}"), text.into())));
        self
    }

    pub fn serve(self) -> Server {
        self.serve_except(|_| None)
    }

    /// Where `meddle` gives a reply, that is sent in place of the wiki's.
    pub fn serve_except(
        self,
        mut meddle: impl FnMut(&Request) -> Option<Reply> + Send + 'static,
    ) -> Server {
        Server::start(move |request| meddle(request).unwrap_or_else(|| self.answer(request)))
    }

    /// As [`Self::serve_except`], for a wiki whose pages the test or `meddle` may change.
    pub fn serve_shared(
        self,
        mut meddle: impl FnMut(&Request, &mut Self) -> Option<Reply> + Send + 'static,
    ) -> (Server, Arc<Mutex<Self>>) {
        let wiki = Arc::new(Mutex::new(self));
        let shared = wiki.clone();
        let server = Server::start(move |request| {
            let wiki = &mut *shared.lock().unwrap();
            meddle(request, wiki).unwrap_or_else(|| wiki.answer_or_edit(request))
        });
        (server, wiki)
    }

    pub fn answer_or_edit(&mut self, request: &Request) -> Reply {
        if request.get("action") != "edit" {
            return self.answer(request);
        }
        let text = request.get("text");
        let old = self
            .pages
            .insert(request.get("title").into(), text.into())
            .unwrap();
        Reply::json(
            &json!({"edit": {"result": "Success", "oldrevid": revision_id(&old), "newrevid": revision_id(text)}}),
        )
    }

    pub fn answer(&self, request: &Request) -> Reply {
        let head = format!("<link rel=\"EditURI\" href=\"{API}?action=rsd\">");
        match &*request.path {
            API => self.api(request).gzipped(),
            "/" => Reply::redirect(301, "/wiki/Main_Page"),
            path if path.starts_with("/wiki/") => Reply::new(200, head),
            _ => Reply::new(404, "Not found"),
        }
    }

    fn api(&self, request: &Request) -> Reply {
        let has_cookie = |cookie| {
            request
                .headers
                .get("cookie")
                .is_some_and(|all| all.contains(cookie))
        };
        let answer = match (request.get("action"), request.get("meta")) {
            (_, "tokens") if request.get("type") == "csrf" => {
                json!({"query": {"tokens": {"csrftoken": "c+\\"}}})
            }
            (_, "tokens") => {
                let tokens = json!({"query": {"tokens": {"logintoken": "t+\\"}}});
                return Reply::json(&tokens).with("Set-Cookie", "session=new; path=/");
            }
            ("login", _) => {
                let given = ["lgname", "lgpassword", "lgtoken"].map(|key| request.get(key));
                if given == [USER, PASSWORD, "t+\\"] && has_cookie("session=new") {
                    let success = json!({"login": {"result": "Success"}});
                    return Reply::json(&success).with("Set-Cookie", "session=known; path=/");
                }
                json!({"login": {"result": "Failed", "reason": format!("{} is wrong.", given[1])}})
            }
            _ if self.is_private && !has_cookie("session=known") => {
                return Reply::error("readapidenied");
            }
            ("expandtemplates", _) => json!({"expandtemplates": {"wikitext": "2026"}}),
            _ => self.result(request),
        };
        Reply::json(&answer)
    }

    /// Of a query.
    pub fn result(&self, request: &Request) -> Value {
        match request.get("meta") {
            "siteinfo" => self.siteinfo(),
            _ if request.get("list") == "embeddedin" => self.callers(request),
            _ => self.texts(request),
        }
    }

    fn siteinfo(&self) -> Value {
        json!({"query": {
            "general": {
                "sitename": "Shire", "wikiid": "my_wiki", "lang": self.language, "mainpage": "Main Page",
                "articlepath": "/wiki/$1", "scriptpath": "/w", "generator": "MediaWiki 1.43.1",
            },
            "namespaces": NAMESPACES.map(|(id, name)| json!({"id": id, "name": name})),
            "namespacealiases": [{"id": 10, "alias": "T"}],
            "statistics": {"pages": self.stated_pages},
        }})
    }

    /// Only calls by name count, so expansion has to ask for the rest.
    fn calls(&self, caller: &str, called: &str) -> bool {
        let call = match called.split_once(':') {
            Some(("Template", name)) => ["{{", name].concat(),
            Some(("Module", name)) => ["{{#invoke:", name].concat(),
            _ => return false,
        };
        self.pages
            .get(caller)
            .is_some_and(|text| text.contains(&call))
    }

    fn names(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<&str> {
        self.pages
            .keys()
            .map(String::as_str)
            .filter(|name| is_wanted(name))
            .collect()
    }

    fn callers(&self, request: &Request) -> Value {
        let callers = self.names(|name| self.calls(name, request.get("eititle")));
        let (batch, next) = part(
            &callers,
            request.get("eicontinue"),
            request.get("eilimit").parse().unwrap(),
        );
        let batch = Vec::from_iter(batch.iter().map(|name| named(name)));
        continued(
            json!({"embeddedin": batch}),
            next.map(|next| json!({"eicontinue": next})),
        )
    }

    fn texts(&self, request: &Request) -> Value {
        let followed = |name| {
            let target = self
                .pages
                .get(name)
                .and_then(|text| text.strip_prefix("#REDIRECT [["));
            let target = target.filter(|_| request.get("redirects") == "1");
            target.map_or(name, |target| target.trim_end_matches(']'))
        };
        let names = match request.get("generator") {
            "allpages" => {
                self.names(|name| namespace_of(name).to_string() == request.get("gapnamespace"))
            }
            "templates" => self.names(|name| self.calls(request.get("titles"), name)),
            _ => request
                .get("titles")
                .split('|')
                .take(50)
                .map(followed)
                .collect(),
        };
        if !request.get("prop").contains("revisions") {
            let (batch, next) = part(&names, request.get("gcontinue"), 500);
            let pages = Vec::from_iter(batch.iter().map(|name| self.page(name, false)));
            return continued(
                json!({"pages": pages}),
                next.map(|next| json!({"gcontinue": next})),
            );
        }
        let (batch, next_batch) = part(&names, request.get("gcontinue"), 50);
        if batch.iter().any(|name| name.contains("Secret")) {
            return json!({"error": {"code": "accessdenied", "info": "Not for you."}});
        }
        let (with_text, next_text) = part(batch, request.get("rvcontinue"), self.texts_per_answer);
        let pages = Vec::from_iter(
            batch
                .iter()
                .map(|name| self.page(name, with_text.contains(name))),
        );
        let next = match next_text {
            Some(next) => Some(json!({"rvcontinue": next, "gcontinue": request.get("gcontinue")})),
            None => next_batch.map(|next| json!({"gcontinue": next})),
        };
        continued(json!({"pages": pages}), next)
    }

    fn page(&self, name: &str, with_text: bool) -> Value {
        let mut page = named(name);
        let model = if name.starts_with("Module:") {
            "Scribunto"
        } else {
            "wikitext"
        };
        match self.pages.get(name) {
            None => page["missing"] = true.into(),
            Some(text) if with_text => {
                let main = json!({"contentmodel": model, "content": text});
                page["revisions"] = json!([{"revid": revision_id(text), "timestamp": "2026-01-02T03:04:05Z", "slots": {"main": main}}]);
            }
            Some(text) => {
                page["lastrevid"] = revision_id(text).into();
                page["length"] = text.len().into();
                page["contentmodel"] = model.into();
            }
        }
        page
    }
}

pub fn revision_id(text: &str) -> u32 {
    crc32fast::hash(text.as_bytes())
}

fn namespace_of(name: &str) -> i32 {
    let is_in = |(_, prefix): &(i32, &str)| name.starts_with(&format!("{prefix}:"));
    NAMESPACES
        .into_iter()
        .find(is_in)
        .map_or(0, |(number, _)| number)
}

fn named(name: &str) -> Value {
    json!({"ns": namespace_of(name), "title": name})
}

/// Some items from `start` on, and where the next begin.
fn part<'a, T>(items: &'a [T], start: &str, count: usize) -> (&'a [T], Option<usize>) {
    let start = start.parse().unwrap_or(0);
    let end = items.len().min(start + count);
    (&items[start..end], (end < items.len()).then_some(end))
}

fn continued(result: Value, next: Option<Value>) -> Value {
    match next {
        Some(next) => json!({"query": result, "continue": next}),
        None => json!({"query": result, "batchcomplete": true}),
    }
}
