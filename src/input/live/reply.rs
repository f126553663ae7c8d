//! Makes sense of what comes back from an address that should be the API's.

use serde_json::Value;

use super::failure::{Failure, Kind};
use super::http::Answer;

/// One of these is in every answer of the API.
const KEYS: [&str; 8] = [
    "batchcomplete",
    "continue",
    "edit",
    "error",
    "expandtemplates",
    "login",
    "parse",
    "query",
];
/// What the pages of Cloudflare, Anubis and their kin say, in lower case.
const SIGNS_OF_BOT_CHECK: [&str; 10] = [
    "just a moment",
    "cf-chl",
    "cf_chl",
    "anubis",
    "not a bot",
    "not a robot",
    "are human",
    "a human",
    "checking your browser",
    "captcha",
];

pub(super) fn understood(answer: &Answer) -> Result<Value, Failure> {
    let (status, body, json) = (answer.status, &answer.body, json_in(&answer.body));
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
        _ if status != 404 && is_bot_check(body) => (
            Kind::Refused,
            "a bot check answers in place of the wiki, with a web page that only a browser can pass; \
             ask the wiki's operators to let api.php through, or lint a dump".into(),
        ),
        _ if status.is_success() && is_html(body) => (
            Kind::NotApi,
            "the answer is not the API's JSON but an HTML page, as from a bot check or a login".into(),
        ),
        _ if status.is_success() => (Kind::NotApi, "the answer is not the API's JSON".into()),
        _ if status.is_server_error() => (Kind::Broken, format!("the server fails (HTTP {status})")),
        _ if matches!(status.as_u16(), 401 | 403 | 407 | 451) => {
            (Kind::Refused, format!("the server refuses the request (HTTP {status})"))
        }
        _ => (Kind::NotApi, format!("the server answers HTTP {status}")),
    };
    Err(Failure::new(kind, message))
}

/// PHP's notices, or a stray byte order mark in a wiki's settings, may stand round it.
fn json_in(body: &[u8]) -> serde_json::Result<Value> {
    const MAX_STARTS: usize = 20;
    let after_notices = || {
        let mut starts = memchr::memmem::find_iter(body, b"{\"").take(MAX_STARTS);
        starts.find_map(|start| {
            match serde_json::Deserializer::from_slice(&body[start..])
                .into_iter::<Value>()
                .next()?
            {
                Ok(json) => KEYS
                    .iter()
                    .any(|key| json.get(key).is_some())
                    .then_some(Ok(json)),
                Err(error) => error.is_eof().then_some(Err(error)),
            }
        })
    };
    serde_json::from_slice(body).or_else(|error| after_notices().unwrap_or(Err(error)))
}

fn is_html(body: &[u8]) -> bool {
    let start = body[..body.len().min(1000)].to_ascii_lowercase();
    ["<!doctype html", "<html"]
        .iter()
        .any(|it| memchr::memmem::find(&start, it.as_bytes()).is_some())
}

fn is_bot_check(body: &[u8]) -> bool {
    let page = String::from_utf8_lossy(body).to_lowercase();
    page.contains('<') && SIGNS_OF_BOT_CHECK.iter().any(|sign| page.contains(sign))
}

fn api_error(code: &str, error: &Value, answer: &Answer) -> Failure {
    let busy = Kind::Busy(answer.retry_after);
    let info = error["info"].as_str().unwrap_or_default();
    let info = &info[..info.floor_char_boundary(500)];
    let refusal = format!("the wiki refuses the request ({code}): {info}");
    let (kind, message) = match code {
        "maxlag" => (busy, "the wiki's database lags (maxlag)".into()),
        "ratelimited" => (
            busy,
            "the wiki limits the rate of requests (ratelimited)".into(),
        ),
        "readapidenied" => (
            Kind::Private,
            "this wiki is private (readapidenied); set EXPRLINT_USER and EXPRLINT_PASSWORD to a \
             bot password from its Special:BotPasswords, and EXPRLINT_HOST to its host"
                .into(),
        ),
        "assertuserfailed" => (
            Kind::Final,
            "the wiki has ended the session (assertuserfailed)".into(),
        ),
        "accessdenied" => (Kind::BadPage, refusal),
        _ if code
            .to_lowercase()
            .replace('-', "")
            .contains("contentmodel") =>
        {
            (
                Kind::BadPage,
                format!("the wiki does not know a page's content model ({code})"),
            )
        }
        _ if code.starts_with("internal_api_error") => {
            (Kind::Crashed, format!("the wiki fails ({code}): {info}"))
        }
        _ => (Kind::Declined, refusal),
    };
    Failure {
        code: code.into(),
        ..Failure::new(kind, message)
    }
}
