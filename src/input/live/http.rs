//! One HTTP request at a time, with its redirects and limits.

use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use jiff::Timestamp;
use ureq::http::{Response, StatusCode};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body};
use url::Url;

use super::failure::{Failure, Kind};
use super::options::LiveOptions;
use super::proxy::proxy_for;

/// MediaWiki's answers hold 8 MiB, which JSON's escapes can multiply.
const MAX_ANSWER_BYTES: u64 = 64 << 20;
const MAX_REDIRECTS: usize = 10;
/// An answer that trickles in may take this many times as long as a silence.
const TIMEOUTS_PER_ANSWER: u32 = 10;

pub(super) struct Http {
    agent: Agent,
    /// Until then, a failure to connect is more likely a wrong address than a passing fault.
    has_had_answer: AtomicBool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Redirects {
    Anywhere,
    SameHost,
}

pub(super) struct Answer {
    /// After any redirects.
    pub url: Url,
    pub status: StatusCode,
    pub retry_after: Option<Duration>,
    pub body: Vec<u8>,
}

impl Http {
    pub fn new(options: &LiveOptions) -> Self {
        let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
        let timeout = Some(options.timeout);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(user_agent(options.contact.as_deref()))
            .http_status_as_error(false)
            .max_redirects(0)
            .timeout_resolve(timeout)
            .timeout_connect(timeout)
            .timeout_per_read(timeout)
            .timeout_per_write(timeout)
            .timeout_global(Some(options.timeout * TIMEOUTS_PER_ANSWER));
        Self {
            agent: config.build().new_agent(),
            has_had_answer: false.into(),
        }
    }

    pub fn get(&self, start: &Url, redirects: Redirects) -> Result<Answer, Failure> {
        let mut url = start.clone();
        for _ in 0..=MAX_REDIRECTS {
            let request = self.agent.get(url.as_str()).config();
            let response = self.arrived(request.proxy(proxy_for(&url)?).build().call())?;
            match redirect_target(&url, &response) {
                None => return self.read(url, response),
                Some(next) if redirects == Redirects::Anywhere || is_same_host(&url, &next) => {
                    url = next
                }
                Some(next) => return Err(not_followed(&next)),
            }
        }
        Err(Failure::new(Kind::Refused, "the redirects never end"))
    }

    /// A form follows no redirect, since it may hold the password.
    pub fn post(&self, url: &Url, form: &[(&str, &str)]) -> Result<Answer, Failure> {
        let request = self.agent.post(url.as_str()).config();
        let request = request.proxy(proxy_for(url)?).build();
        let response = self.arrived(request.send_form(form.iter().copied()))?;
        match redirect_target(url, &response) {
            None => self.read(url.clone(), response),
            Some(next) => Err(not_followed(&next)),
        }
    }

    fn arrived<T>(&self, sent: Result<T, ureq::Error>) -> Result<T, Failure> {
        let had_answer = self.has_had_answer.fetch_or(sent.is_ok(), Relaxed);
        sent.map_err(|error| {
            let (kind, message) = match error {
                ureq::Error::Timeout(_) => (Kind::Silent, "the server does not answer".into()),
                ureq::Error::Io(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                    (Kind::Broken, "the server hung up without an answer".into())
                }
                other => (Kind::Broken, format!("cannot connect: {}", words_of(other))),
            };
            Failure::new(if had_answer { kind } else { Kind::Final }, message)
        })
    }

    fn read(&self, url: Url, response: Response<Body>) -> Result<Answer, Failure> {
        let status = response.status();
        let retry_after = header(&response, "retry-after").and_then(wait_asked);
        if matches!(status.as_u16(), 429 | 502..=504) {
            let message = format!("the server is busy (HTTP {status})");
            return Err(Failure::new(Kind::Busy(retry_after), message));
        }
        let mut body = Vec::new();
        // The limit is on what gzip unpacks to.
        let mut reader = response
            .into_body()
            .into_reader()
            .take(MAX_ANSWER_BYTES + 1);
        if let Err(error) = reader.read_to_end(&mut body) {
            return Err(match error.into() {
                ureq::Error::Timeout(_) => Failure::new(Kind::Silent, "the answer stalls"),
                other => Failure::new(
                    Kind::Broken,
                    format!("the answer is cut off or damaged ({})", words_of(other)),
                ),
            });
        }
        if body.len() as u64 > MAX_ANSWER_BYTES {
            let limit = MAX_ANSWER_BYTES >> 20;
            return Err(Failure::fatal(format!(
                "the answer is larger than {limit} MiB"
            )));
        }
        Ok(Answer {
            url,
            status,
            retry_after,
            body,
        })
    }
}

/// The port counts too, except in the usual step from HTTP to HTTPS.
pub(super) fn is_same_host(from: &Url, to: &Url) -> bool {
    let is_upgrade = to.scheme() == "https" && from.port().is_none() && to.port().is_none();
    from.origin() == to.origin() || is_upgrade && from.host() == to.host()
}

/// Where a link leads, without the user or password that it may hold. None off the web.
pub(super) fn follow(from: &Url, link: &str) -> Option<Url> {
    let mut url = from.join(link).ok()?;
    url.set_username("").and(url.set_password(None)).ok()?;
    url.set_fragment(None);
    matches!(url.scheme(), "http" | "https").then_some(url)
}

fn redirect_target(from: &Url, response: &Response<Body>) -> Option<Url> {
    let location = header(response, "location").filter(|_| response.status().is_redirection());
    follow(from, location?)
}

fn not_followed(target: &Url) -> Failure {
    let (origin, path) = (target.origin().ascii_serialization(), target.path());
    Failure::fatal(format!(
        "the wiki redirects to {origin}{path}, where exprlint does not follow; if the wiki has \
         moved, give its new address"
    ))
}

fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    std::str::from_utf8(response.headers().get(name)?.as_bytes()).ok()
}

/// `Retry-After` holds seconds or a date.
fn wait_asked(value: &str) -> Option<Duration> {
    if let Ok(seconds) = value.trim().parse() {
        return Some(Duration::from_secs(seconds));
    }
    let until = jiff::fmt::rfc2822::parse(value).ok()?.timestamp();
    let wait = until.duration_since(Timestamp::now()).try_into();
    Some(wait.unwrap_or_default())
}

fn user_agent(contact: Option<&str>) -> String {
    let name = concat!("exprlint/", env!("CARGO_PKG_VERSION"));
    let about = contact.unwrap_or("a linter for #expr");
    let about = percent_encoding::utf8_percent_encode(about, percent_encoding::CONTROLS);
    format!("{name} ({about}) ureq/3")
}

fn words_of(error: ureq::Error) -> String {
    let words = match error {
        ureq::Error::Io(error) => error.to_string(),
        other => other.to_string(),
    };
    words.split(" (os error ").next().unwrap_or_default().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_https_may_change_on_the_same_host() {
        for (from, to, is_same) in [
            ("http://a.example/a", "http://A.example:80/b", true),
            ("http://a.example", "https://a.example", true),
            ("https://a.example", "http://a.example", false),
            ("https://a.example", "https://www.a.example", false),
            ("https://a.example", "https://a.example:8443", false),
            ("http://a.example:8080", "https://a.example", false),
        ] {
            let [from, to] = [from, to].map(|url| Url::parse(url).unwrap());
            assert_eq!(is_same_host(&from, &to), is_same, "{from} to {to}");
        }
    }

    #[test]
    fn a_wait_is_seconds_or_a_date() {
        assert_eq!(wait_asked(" 7"), Some(Duration::from_secs(7)));
        assert_eq!(
            wait_asked("Sun, 06 Nov 1994 08:49:37 GMT"),
            Some(Duration::ZERO)
        );
        assert!(wait_asked("Fri, 01 Jan 2500 00:00:00 GMT") > Some(Duration::from_secs(1 << 30)));
        assert_eq!(wait_asked("-1"), None);
    }
}
