//! Finds the wiki behind an address, logs in, and asks how the wiki is set up.

use serde_json::Value;
use url::Url;

use super::address;
use super::api::{Api, Query};
use super::failure::{Failure, Kind, patiently, wait_after};
use super::http::{Answer, Http, Redirects};
use super::options::LiveOptions;
use crate::input::Progress;
use crate::wiki::{Language, SiteFacts};

const SITEINFO: &Query = &[
    ("action", "query"),
    ("meta", "siteinfo"),
    (
        "siprop",
        "general|namespaces|namespacealiases|magicwords|interwikimap|extensiontags|functionhooks|\
         variables|statistics",
    ),
];

/// Ends a trail of redirects from one `api.php` to the next.
const MAX_CANDIDATES: usize = 16;

pub(super) struct Connection {
    pub api: Api,
    /// The API's answer.
    pub siteinfo: Value,
    pub facts: SiteFacts,
    /// Where the address leads a browser, if that had to be found out.
    pub landing: Option<Url>,
}

pub(super) fn connect(
    given: &Url,
    options: &LiveOptions,
    progress: &dyn Progress,
) -> Result<Connection, Failure> {
    let mut search = Search {
        api: Api::new(Http::new(options), given.clone()),
        tried: Vec::new(),
        refusal: None,
        has_met_html: false,
        landing: None,
        progress,
    };
    let found = search.run(given)?;
    let Search {
        mut api, landing, ..
    } = search;
    let login = options
        .login
        .as_ref()
        .filter(|it| it.is_for(given) || it.is_for(&api.url));
    if let Some(login) = login {
        api.log_in(login, given, progress)?;
    }
    let mut siteinfo = match found {
        Found::Public(siteinfo) => siteinfo,
        Found::Private(failure) if login.is_none() => return Err(failure),
        Found::Private(_) => api.get(SITEINFO, progress)?,
    };
    if !is_siteinfo(&siteinfo) {
        return Err(Failure::fatal("the wiki does not say how it is set up"));
    }
    if let Some(translates) = translates_numerals(&api, &siteinfo, progress) {
        siteinfo["query"]["general"]["translatenumerals"] = translates.into();
    }
    Ok(Connection {
        api,
        facts: SiteFacts::from_siteinfo(&siteinfo).unwrap_or_default(),
        siteinfo,
        landing,
    })
}

fn is_siteinfo(answer: &Value) -> bool {
    answer["query"]["general"].is_object()
}

/// Siteinfo does not say, so the wiki prints a number. None if the language has no digits of its
/// own, or the wiki will not.
fn translates_numerals(api: &Api, siteinfo: &Value, progress: &dyn Progress) -> Option<bool> {
    let language = Language::find(siteinfo["query"]["general"]["lang"].as_str()?)?;
    if !language.numerals(true).prints_own_digits() {
        return None;
    }
    let query = [
        ("action", "expandtemplates"),
        ("prop", "wikitext"),
        ("text", "{{CURRENTYEAR}}"),
    ];
    let answer = api.get(&query, progress).ok()?;
    let year = answer["expandtemplates"]["wikitext"].as_str()?;
    (!year.is_empty() && year.chars().all(char::is_numeric)).then(|| !year.is_ascii())
}

enum Found {
    /// With its siteinfo.
    Public(Value),
    Private(Failure),
}

struct Search<'a> {
    api: Api,
    tried: Vec<Url>,
    /// Says more than that nothing was found.
    refusal: Option<Failure>,
    /// Where the API should be, there was a web page.
    has_met_html: bool,
    landing: Option<Url>,
    progress: &'a dyn Progress,
}

impl Search<'_> {
    /// Tries what the address shows, then what its page names, then the usual places.
    fn run(&mut self, given: &Url) -> Result<Found, Failure> {
        if let Some(found) = self.first_of(address::evident_api(given))? {
            return Ok(found);
        }
        if !address::is_api(given) {
            let page = match self.api.http.get(given, Redirects::Anywhere) {
                // Some wikis ration their pages, and not their API.
                Err(failure) if matches!(failure.kind, Kind::Busy(_)) => {
                    wait_after(&failure, 1, self.progress)?;
                    if let Some(found) = self.first_at_hand(address::usual_apis(given))? {
                        return Ok(found);
                    }
                    self.page(given)?
                }
                Err(failure) if failure.kind == Kind::Final => return Err(failure),
                page => page.or_else(|_| self.page(given))?,
            };
            let linked = address::linked_apis(&page.url, &String::from_utf8_lossy(&page.body));
            let candidates = (linked.into_iter())
                .chain(address::evident_api(&page.url))
                .chain(address::usual_apis(given))
                .chain(address::usual_apis(&page.url));
            self.landing = Some(page.url);
            if let Some(found) = self.first_of(candidates)? {
                return Ok(found);
            }
        }
        let cause = match self.has_met_html {
            true => ", only HTML pages, as a bot check or a login gives",
            false => "",
        };
        Err(self.refusal.take().unwrap_or_else(|| {
            Failure::fatal(format!(
                "found no MediaWiki API at this address{cause}; a wiki's Special:Version gives the \
                 address of its api.php"
            ))
        }))
    }

    fn page(&self, address: &Url) -> Result<Answer, Failure> {
        patiently(self.progress, || {
            self.api.http.get(address, Redirects::Anywhere)
        })
    }

    /// As [`Self::first_of`], but it passes over those at which the server is busy too.
    fn first_at_hand(&mut self, candidates: Vec<Url>) -> Result<Option<Found>, Failure> {
        for candidate in candidates {
            match self.api.http.get(&candidate, Redirects::Anywhere) {
                Err(failure) if matches!(failure.kind, Kind::Busy(_)) => {
                    wait_after(&failure, 1, self.progress)?
                }
                _ => {
                    if let Some(found) = self.first_of([candidate])? {
                        return Ok(Some(found));
                    }
                }
            }
        }
        Ok(None)
    }

    fn first_of(
        &mut self,
        candidates: impl IntoIterator<Item = Url>,
    ) -> Result<Option<Found>, Failure> {
        for candidate in candidates {
            if self.tried.contains(&candidate) {
                continue;
            }
            self.tried.push(candidate.clone());
            match self.api.probe(candidate, SITEINFO, self.progress) {
                Ok(answer) if is_siteinfo(&answer) => return Ok(Some(Found::Public(answer))),
                Ok(_) => {}
                Err(failure) => match failure.kind {
                    Kind::Private => return Ok(Some(Found::Private(failure))),
                    Kind::Refused => drop(self.refusal.get_or_insert(failure)),
                    Kind::NotApi => self.has_met_html |= failure.message.contains("HTML"),
                    _ => return Err(failure),
                },
            }
            // A redirect may have dropped the query.
            let reached = Some(self.api.url.clone()).filter(address::is_api);
            if self.tried.len() < MAX_CANDIDATES
                && let Some(found) = self.first_of(reached)?
            {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
