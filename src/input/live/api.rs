//! MediaWiki's Action API: its errors, its continuation, and its login.

use std::collections::HashSet;
use std::ops::ControlFlow;

use serde_json::Value;
use url::Url;

use super::failure::{Failure, Kind, patiently};
use super::http::{self, Http, Redirects};
use super::options::BotPassword;
use super::proxy::is_loopback;
use super::reply::understood;
use crate::input::Progress;

/// The parameters of a request.
pub(super) type Query<'a> = [(&'a str, &'a str)];

const FORMAT: &Query = &[("format", "json"), ("formatversion", "2")];
/// The lag of the wiki's replicas, in seconds, at which it should turn exprlint away.
const MAX_LAG: &str = "5";
/// Servers refuse an address of 8 KiB.
const MAX_ADDRESS_BYTES: usize = 7500;
/// Some lists pass through stretches that hold nothing, but not through this many.
const MAX_IDLE_ANSWERS: u32 = 50;

pub(super) struct Api {
    pub http: Http,
    /// Of `api.php`.
    pub url: Url,
    /// Anywhere until the API has been found.
    redirects: Redirects,
    /// Who has logged in.
    user: Option<String>,
}

impl Api {
    pub fn new(http: Http, url: Url) -> Self {
        Self {
            http,
            url,
            redirects: Redirects::Anywhere,
            user: None,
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

    pub fn user(&self) -> Option<&str> {
        self.user.as_deref()
    }

    /// For a request that changes nothing. It goes as a form only if it is too long for an address.
    pub fn get(&self, query: &Query, progress: &dyn Progress) -> Result<Value, Failure> {
        let request = self.request(query);
        let answer = patiently(progress, || match request.as_str().len() {
            ..=MAX_ADDRESS_BYTES => understood(&self.http.get(&request, self.redirects)?),
            _ => self.post(query, None),
        });
        answer.map_err(|failure| match failure.kind {
            Kind::Private if self.user.is_some() => Failure::fatal(
                "the wiki does not let this user read; check the grants of the bot password",
            ),
            _ => failure,
        })
    }

    /// Tries once. The token goes last, so that a form which is cut off is refused.
    pub fn post(&self, query: &Query, token: Option<&str>) -> Result<Value, Failure> {
        let form = self
            .with_guards(query)
            .chain(token.map(|token| ("token", token)));
        understood(&self.http.post(&self.url, &Vec::from_iter(form))?)
    }

    fn request(&self, query: &Query) -> Url {
        let mut url = self.url.clone();
        url.query_pairs_mut().extend_pairs(self.with_guards(query));
        url
    }

    fn with_guards<'q>(&self, query: &'q Query) -> impl Iterator<Item = (&'q str, &'q str)> {
        // Without this, a lost session would look like a wiki with fewer pages.
        let assertion = self.user.is_some().then_some(("assert", "user"));
        let pairs = query.iter().chain(FORMAT).copied();
        pairs.chain([("maxlag", MAX_LAG)]).chain(assertion)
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
        check_way_of_password(login, given, &self.url)?;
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
        self.user = Some(login.user.clone());
        Ok(())
    }
}

fn check_way_of_password(login: &BotPassword, given: &Url, api: &Url) -> Result<(), Failure> {
    let is_trusted = match login.host {
        Some(_) => login.is_for(api),
        None => http::is_same_host(given, api),
    };
    let cause = if !is_trusted {
        format!("the address leads to another host; if you trust it, give {api}")
    } else if api.scheme() != "https" && !is_loopback(api) {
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
