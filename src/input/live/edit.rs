//! Saves a page. Nothing else in exprlint changes a wiki, and only `mend` comes here.

use md5::{Digest, Md5};
use serde_json::Value;

use super::api::Api;
use super::bots;
use super::failure::{Failure, Kind, patiently};
use super::mirror::Mirror;
use crate::input::{Problem, Progress};
use crate::wiki::{Title, entries, is_set};

/// What MediaWiki replaces as it saves. Only an imported page still holds any that is live.
const REPLACED_ON_SAVING: [&str; 4] = ["~~~", "subst:", "|]]", "[[|"];
/// These are about the account or the wiki, so no other page would fare better.
const ENDS_ALL_EDITS: [&str; 5] = [
    "readonly",
    "blocked",
    "autoblocked",
    "badtoken",
    "writeapidenied",
];

pub(crate) struct Editor<'a> {
    mirror: &'a Mirror,
    api: &'a Api,
    user: &'a str,
    token: String,
    progress: &'a dyn Progress,
}

pub(crate) enum Outcome {
    /// With the address of the diff.
    Saved(String),
    /// With the reason.
    PassedOver(String),
}

/// A page as it is now.
struct Newest {
    revision: Option<u64>,
    text: String,
    may_edit: bool,
    is_protected: bool,
    /// The wiki's clock.
    read_at: String,
}

impl<'a> Editor<'a> {
    pub fn new(mirror: &'a Mirror, progress: &'a dyn Progress) -> Result<Self, Problem> {
        let (api, problem) = (mirror.api(), |message: &str| {
            Problem::new(&mirror.path, message)
        });
        let user = api.user().ok_or_else(|| {
            problem("exprlint is not logged in here, since EXPRLINT_HOST names another host; set it to this wiki's")
        })?;
        let query = [("action", "query"), ("meta", "tokens"), ("type", "csrf")];
        let tokens = api
            .get(&query, progress)
            .map_err(|failure| problem(&failure.message))?;
        let token = tokens["query"]["tokens"]["csrftoken"].as_str();
        let token = token
            .ok_or_else(|| problem("the wiki gives no token to edit with"))?
            .into();
        Ok(Self {
            mirror,
            api,
            user,
            token,
            progress,
        })
    }

    /// Why a page is not to be edited, if there is a reason.
    pub fn objection(&self, title: &Title, new_text: &str) -> Result<Option<String>, Problem> {
        let check = || {
            if let Some(reason) = self.objection_to(title, &self.newest(title)?) {
                return Ok(Some(reason.into()));
            }
            let reason = "saving it would also replace a signature, a subst: or a short link in it";
            Ok(self
                .changes_on_saving(title, new_text)?
                .then(|| reason.into()))
        };
        check().map_err(|failure| self.problem(failure))
    }

    /// How many pages use a template or a module, and whether that is all of them.
    pub fn count_callers(&self, title: &Title) -> Result<(usize, bool), Problem> {
        let callers = self
            .mirror
            .download(self.progress, |download| download.list_callers(title));
        callers
            .map(|(titles, are_all)| (titles.len(), are_all))
            .map_err(|failure| self.problem(failure))
    }

    /// Each try looks at the page first, so one whose answer was lost is not made again.
    pub fn save(&self, title: &Title, text: &str, summary: &str) -> Result<Outcome, Problem> {
        let mut has_sent = false;
        let outcome = patiently(self.progress, || {
            let newest = self
                .newest(title)
                .map_err(|failure| Failure::fatal(failure.message))?;
            if let Some(revision) = newest
                .revision
                .filter(|_| has_sent && newest.text.trim_end() == text.trim_end())
            {
                return Ok(self.saved(revision));
            }
            if let Some(reason) = self.objection_to(title, &newest) {
                return Ok(Outcome::PassedOver(reason.into()));
            }
            has_sent = true;
            self.send(title, text, summary, &newest)
        });
        match outcome {
            Err(failure)
                if failure.is_about_one_page() && !ENDS_ALL_EDITS.contains(&&*failure.code) =>
            {
                Ok(Outcome::PassedOver(failure.message))
            }
            outcome => outcome.map_err(|failure| self.problem(failure)),
        }
    }

    fn objection_to(&self, title: &Title, newest: &Newest) -> Option<&'static str> {
        Some(match newest {
            Newest { revision: None, .. } => "it has been deleted or moved since it was read",
            _ if newest.revision != self.mirror.revision_of(title) => {
                "it has been edited since it was read; run mend again"
            }
            _ if bots::keeps_out(&newest.text, self.user) => {
                "it asks bots to leave it alone, with {{nobots}} or {{bots}}"
            }
            Newest { may_edit: true, .. } => return None,
            Newest {
                is_protected: true, ..
            } => "it is protected",
            _ => {
                "this account may not edit it; a bot password needs the grant \"Edit existing pages\""
            }
        })
    }

    fn newest(&self, title: &Title) -> Result<Newest, Failure> {
        let name = self.mirror.site.full_name(title);
        let query = [
            ("action", "query"),
            ("titles", &name),
            ("prop", "revisions|info"),
            ("rvprop", "content|ids|timestamp"),
            ("rvslots", "main"),
            ("inprop", "protection"),
            ("intestactions", "edit"),
            ("curtimestamp", "1"),
        ];
        let answer = self.api.get(&query, self.progress)?;
        let page = entries(&answer["query"]["pages"])
            .next()
            .unwrap_or(&Value::Null);
        let revision = &page["revisions"][0];
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        Ok(Newest {
            revision: revision["revid"].as_u64(),
            text: text(&revision.pointer("/slots/main").unwrap_or(revision)["content"]),
            may_edit: page["actions"]["edit"] != false,
            is_protected: entries(&page["protection"]).any(|it| it["type"] == "edit"),
            read_at: text(&answer["curtimestamp"]),
        })
    }

    fn changes_on_saving(&self, title: &Title, text: &str) -> Result<bool, Failure> {
        let lower_case = text.to_lowercase();
        if !REPLACED_ON_SAVING
            .iter()
            .any(|mark| lower_case.contains(mark))
        {
            return Ok(false);
        }
        let name = self.mirror.site.full_name(title);
        let query = [
            ("action", "parse"),
            ("onlypst", "1"),
            ("title", &name),
            ("text", text),
        ];
        let answer = self.api.get(&query, self.progress)?;
        Ok(answer["parse"]["text"]
            .as_str()
            .is_some_and(|it| it.trim_end() != text.trim_end()))
    }

    fn send(
        &self,
        title: &Title,
        text: &str,
        summary: &str,
        newest: &Newest,
    ) -> Result<Outcome, Failure> {
        let base = newest.revision.unwrap_or_default().to_string();
        let checksum =
            String::from_iter(Md5::digest(text).iter().map(|byte| format!("{byte:02x}")));
        let mut form = vec![
            ("text", text),
            ("md5", &checksum),
            ("summary", summary),
            ("baserevid", &base),
        ];
        form.extend((!newest.read_at.is_empty()).then_some(("starttimestamp", &*newest.read_at)));
        let edit = self.post(title, &form)?;
        let Some(revision) = edit["newrevid"].as_u64() else {
            return Ok(Outcome::PassedOver(refusal(&edit)));
        };
        if edit["oldrevid"]
            .as_u64()
            .is_none_or(|old| Some(old) == newest.revision)
        {
            return Ok(self.saved(revision));
        }
        // No parameter keeps MediaWiki from merging with an edit of the same instant.
        let undo = [
            ("undo", &*revision.to_string()),
            (
                "summary",
                "exprlint: undo, since the page was edited meanwhile",
            ),
        ];
        let is_undone = self
            .post(title, &undo)
            .is_ok_and(|edit| edit["result"] == "Success");
        let end = match is_undone {
            true => "exprlint has undone its own".into(),
            false => format!("look at {}", self.diff(revision)),
        };
        Ok(Outcome::PassedOver(format!(
            "it was edited in the same instant, and the wiki merged the two edits; {end}"
        )))
    }

    fn post(&self, title: &Title, fields: &[(&str, &str)]) -> Result<Value, Failure> {
        let name = self.mirror.site.full_name(title);
        let guards = [
            ("action", "edit"),
            ("title", &*name),
            ("nocreate", "1"),
            ("bot", "1"),
            ("watchlist", "nochange"),
        ];
        let mut answer = self
            .api
            .post(&[&guards, fields].concat(), Some(&self.token))?;
        match answer["edit"].take() {
            Value::Null => Err(Failure::new(
                Kind::Broken,
                "the answer says nothing of the edit",
            )),
            edit => Ok(edit),
        }
    }

    fn saved(&self, revision: u64) -> Outcome {
        Outcome::Saved(self.diff(revision))
    }

    fn diff(&self, revision: u64) -> String {
        let link = self.api.url.join(&format!("index.php?diff={revision}"));
        link.map(String::from).unwrap_or_default()
    }

    fn problem(&self, failure: Failure) -> Problem {
        Problem::new(&self.mirror.path, failure.message)
    }
}

/// Extensions refuse an edit with a result, and not with an error.
fn refusal(edit: &Value) -> String {
    let words = [&edit["info"], &edit["spamblacklist"], &edit["code"]]
        .into_iter()
        .find_map(Value::as_str);
    match words {
        _ if is_set(&edit["nochange"]) => "the wiki finds no change in it".into(),
        _ if edit["captcha"].is_object() => "the wiki asks for a CAPTCHA".into(),
        words => format!(
            "the wiki refuses the edit: {}",
            words.unwrap_or("no reason is given")
        ),
    }
}
