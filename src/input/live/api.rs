//! MediaWiki's Action API: its errors, its continuation, and its login.

use std::collections::HashSet;
use std::ops::ControlFlow;

use serde_json::Value;
use url::Url;

use super::failure::{Failure, Kind, patiently};
use super::http::{self, Answer, Http, Redirects};
use super::options::BotPassword;
use crate::input::Progress;

/// The parameters of a request.
pub(super) type Query<'a> = [(&'a str, &'a str)];

const FORMAT: &Query = &[("format", "json"), ("formatversion", "2")];
/// The lag of the wiki's replicas, in seconds, at which it should turn exprlint away.
const MAX_LAG: &str = "5";
/// Some lists pass through stretches that hold nothing, but not through this many.
const MAX_IDLE_ANSWERS: u32 = 50;

pub(super) struct Api {
    pub http: Http,
    /// Of `api.php`.
    pub url: Url,
    /// Anywhere until the API has been found.
    redirects: Redirects,
    is_logged_in: bool,
}

impl Api {
    pub fn new(http: Http, url: Url) -> Self {
        Self {
            http,
            url,
            redirects: Redirects::Anywhere,
            is_logged_in: false,
        }
    }

    /// Asks at an address that may be the API's. If it is, that is where the redirects lead.
    pub fn probe(
        &mut self,
        candidate: Url,
        query: &Query,
        progress: &dyn Progress,
    ) -> Result<Value, Failure> {
        self.url = candidate;
        let request = self.request(query);
        let answer = patiently(progress, || {
            let answer = self.http.get(&request, self.redirects)?;
            self.url = answer.url.clone();
            self.url.set_query(None);
            understood(&answer)
        });
        if answer
            .as_ref()
            .err()
            .is_none_or(|failure| failure.kind == Kind::Private)
        {
            self.redirects = Redirects::SameHost;
        }
        answer
    }

    pub fn get(&self, query: &Query, progress: &dyn Progress) -> Result<Value, Failure> {
        let request = self.request(query);
        let answer = patiently(progress, || {
            understood(&self.http.get(&request, self.redirects)?)
        });
        answer.map_err(|failure| match failure.kind {
            Kind::Private if self.is_logged_in => Failure::fatal(
                "the wiki does not let this user read; check the grants of the bot password",
            ),
            _ => failure,
        })
    }

    fn request(&self, query: &Query) -> Url {
        // Without this, a lost session would look like a wiki with fewer pages.
        let assertion = self.is_logged_in.then_some(("assert", "user"));
        let mut url = self.url.clone();
        url.query_pairs_mut()
            .extend_pairs(query.iter().chain(FORMAT))
            .append_pair("maxlag", MAX_LAG)
            .extend_pairs(assertion);
        url
    }

    /// Hands each part of a query's result to `take`, which says whether it held anything new.
    pub fn query(
        &self,
        query: &Query,
        most_answers: u64,
        progress: &dyn Progress,
        mut take: impl FnMut(&Value) -> Result<ControlFlow<(), bool>, Failure>,
    ) -> Result<(), Failure> {
        // The empty one asks old releases for today's kind of continuation.
        let mut place = vec![("continue".to_owned(), String::new())];
        let (mut places, mut idle_answers) = (HashSet::new(), 0);
        for _ in 0..most_answers {
            let continuation = place.iter().map(|(key, value)| (&**key, &**value));
            let request = [("action", "query")]
                .into_iter()
                .chain(query.iter().copied());
            let answer = self.get(&request.chain(continuation).collect::<Vec<_>>(), progress)?;
            if !["query", "batchcomplete", "continue"]
                .iter()
                .any(|key| answer.get(key).is_some())
            {
                return Err(Failure::fatal("the answer holds no result"));
            }
            idle_answers = match take(&answer["query"])? {
                ControlFlow::Break(()) => return Ok(()),
                ControlFlow::Continue(true) => 0,
                ControlFlow::Continue(false) => idle_answers + 1,
            };
            let Some(next) = answer.get("continue") else {
                return Ok(());
            };
            place = continuation_of(next);
            if idle_answers > MAX_IDLE_ANSWERS || !places.insert(place.clone()) {
                break;
            }
        }
        Err(Failure::fatal(
            "the wiki's list of pages never ends: it keeps asking to continue",
        ))
    }

    /// `given` is the address as the user gave it.
    pub fn log_in(
        &mut self,
        login: &BotPassword,
        given: &Url,
        progress: &dyn Progress,
    ) -> Result<(), Failure> {
        check_way_of_password(given, &self.url)?;
        let query = [("action", "query"), ("meta", "tokens"), ("type", "login")];
        let tokens = self.get(&query, progress)?;
        let token = tokens["query"]["tokens"]["logintoken"].as_str();
        let token =
            token.ok_or_else(|| Failure::fatal("the wiki gives no token to log in with"))?;
        let form = [
            ("action", "login"),
            ("lgname", &login.user),
            ("lgpassword", &login.password),
            ("lgtoken", token),
        ];
        let form = [&form, FORMAT].concat();
        let attempt = || understood(&self.http.post(&self.url, &form)?).and_then(login_result);
        let hide_password = |failure: Failure| Failure {
            message: failure.message.replace(&login.password, "…"),
            ..failure
        };
        patiently(progress, || attempt().map_err(hide_password)).map_err(|failure| {
            Failure::fatal(format!(
                "cannot log in as {}: {}",
                login.user, failure.message
            ))
        })?;
        self.is_logged_in = true;
        Ok(())
    }
}

fn check_way_of_password(given: &Url, api: &Url) -> Result<(), Failure> {
    let cause = if !http::is_same_host(given, api) {
        format!("the address leads to another host; if you trust it, give {api}")
    } else if api.scheme() != "https" && !http::is_loopback(api) {
        "plain HTTP would show it to others; give an https:// address".into()
    } else {
        return Ok(());
    };
    Err(Failure::fatal(format!(
        "the password was not sent, since {cause}, or unset EXPRLINT_USER and EXPRLINT_PASSWORD"
    )))
}

fn login_result(answer: Value) -> Result<(), Failure> {
    let login = &answer["login"];
    let reason = [&login["reason"], &login["reason"]["text"], &login["result"]];
    if login["result"] == "Success" {
        return Ok(());
    }
    let reason = reason.into_iter().find_map(Value::as_str);
    Err(Failure::fatal(format!(
        "{}; Special:BotPasswords gives a name of the form User@bot, and its password",
        reason.unwrap_or("no reason is given").trim_end_matches('.')
    )))
}

/// Only keys that continue something, so that a server cannot make the request another one.
fn continuation_of(next: &Value) -> Vec<(String, String)> {
    let pairs = next.as_object().into_iter().flatten();
    let text = |value: &Value| {
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned)
    };
    pairs
        .filter(|(key, _)| {
            ["continue", "from", "offset"]
                .iter()
                .any(|end| key.ends_with(end))
        })
        .map(|(key, value)| (key.clone(), text(value)))
        .collect()
}

fn understood(answer: &Answer) -> Result<Value, Failure> {
    // A stray byte order mark in a wiki's settings comes before every answer.
    let body = answer
        .body
        .strip_prefix(b"\xEF\xBB\xBF")
        .unwrap_or(&answer.body);
    let (status, json) = (answer.status, serde_json::from_slice::<Value>(body));
    if let Ok(json) = &json
        && let Some(code) = json["error"]["code"].as_str()
    {
        return Err(api_error(code, &json["error"], answer));
    }
    let (kind, message) = match json {
        Ok(json) if status.is_success() && json.is_object() => return Ok(json),
        Err(error) if status.is_success() && error.is_eof() && !body.is_empty() => {
            (Kind::Broken, "the answer is cut off".into())
        }
        _ if status.is_success() => (Kind::NotApi, "the answer is not the API's JSON".into()),
        _ if status.is_server_error() => {
            (Kind::Broken, format!("the server fails (HTTP {status})"))
        }
        _ if matches!(status.as_u16(), 401 | 403 | 407 | 451) => (
            Kind::Refused,
            format!("the server refuses the request (HTTP {status})"),
        ),
        _ => (Kind::NotApi, format!("the server answers HTTP {status}")),
    };
    Err(Failure::new(kind, message))
}

fn api_error(code: &str, error: &Value, answer: &Answer) -> Failure {
    let busy = Kind::Busy(answer.retry_after);
    let info = error["info"].as_str().unwrap_or_default();
    let info = &info[..info.floor_char_boundary(500)];
    match code {
        "maxlag" => Failure::new(busy, "the wiki's database lags (maxlag)"),
        "ratelimited" => Failure::new(busy, "the wiki limits the rate of requests (ratelimited)"),
        "readapidenied" => Failure::new(
            Kind::Private,
            "this wiki is private (readapidenied); set EXPRLINT_USER and EXPRLINT_PASSWORD to a \
             bot password from its Special:BotPasswords",
        ),
        "assertuserfailed" => Failure::fatal("the wiki has ended the session (assertuserfailed)"),
        _ if code.starts_with("internal_api_error") => {
            Failure::new(Kind::Broken, format!("the wiki fails ({code}): {info}"))
        }
        _ => Failure::fatal(format!("the wiki refuses the request ({code}): {info}")),
    }
}
