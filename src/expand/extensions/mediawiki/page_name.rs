//! `PAGENAME` and its kin, and `ns`.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::page_word::{NamePart, PageWord};
use crate::expand::expander::{Attempt, Called, Expander, First, functions};
use crate::expand::extensions::shared::has_disputed_capital;
use crate::expand::{Printer, Reason};
use crate::expr::{MediaWikiVersion, leading_integer};
use crate::wiki::{Title, namespace};

functions! {
    PAGE_NAME {
        names: FunctionsAndVariables[
            "basepagename", "basepagenamee", "fullpagename", "fullpagenamee", "namespace",
            "namespacee", "pagename", "pagenamee", "rootpagename", "rootpagenamee",
            "subjectpagename", "subjectpagenamee", "subjectspace", "subjectspacee", "subpagename",
            "subpagenamee", "talkpagename", "talkpagenamee", "talkspace", "talkspacee",
            "namespacenumber",
        ],
        arguments: [Setting],
        further: Unused,
        prints: PageName,
        effects: [],
        run: |expander, call| expander.page_word(call),
    }
    NAMESPACE {
        names: Functions["ns", "nse"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.change_text(call, Printer::Other, |expander, texts| {
            let name = expander.namespace_name(texts[0])?;
            Some(if call.function.id() == "nse" { encode(&name) } else { name })
        }),
    }
}

/// As a title stands in a URL.
pub(super) fn encode(text: &str) -> String {
    const ESCAPED: &AsciiSet = &{
        let (mut set, mut index) = (NON_ALPHANUMERIC.remove(b'_'), 0);
        let kept = b"-.;@$!*(),/~:";
        while index < kept.len() {
            set = set.remove(kept[index]);
            index += 1;
        }
        set
    };
    utf8_percent_encode(&text.replace(' ', "_"), ESCAPED).to_string()
}

/// MediaWiki respells a user name that is an IP address.
fn may_be_address(user: &str) -> bool {
    let user = user
        .split('#')
        .next()
        .unwrap_or(user)
        .trim_matches([' ', '_']);
    user.matches([':', '.']).count() > 1
        && user
            .chars()
            .all(|next| next.is_ascii_hexdigit() || ":./".contains(next))
}

/// None where it takes the exact release between 1.39 and 1.43 to tell.
fn escape_for(name: &str, release: MediaWikiVersion) -> Option<String> {
    let escaped = escape(name, release >= MediaWikiVersion::V1_43);
    let is_between = MediaWikiVersion::V1_39 < release && release < MediaWikiVersion::V1_43;
    (!is_between || escaped == escape(name, true)).then_some(escaped)
}

/// Writes as references the characters that wikitext would act on. With `guards_edges`, also those
/// that could make markup together with a neighbour.
fn escape(name: &str, guards_edges: bool) -> String {
    const SCHEMES: [&str; 12] = [
        "bitcoin", "geo", "magnet", "mailto", "matrix", "news", "sip", "sips", "sms", "tel", "urn",
        "xmpp",
    ];
    let ends_scheme = |at: usize| {
        let word = name[..at]
            .rsplit(|last: char| !last.is_ascii_alphanumeric() && last != '_')
            .next()
            .unwrap_or("");
        name[at..].starts_with("://")
            || SCHEMES
                .iter()
                .any(|scheme| scheme.eq_ignore_ascii_case(word))
    };
    // The first of each pair in a run. One that starts the name counts alone.
    let starts_pair = |at: usize| {
        let before = name.as_bytes()[1..at]
            .iter()
            .rev()
            .take_while(|byte| **byte == b'!');
        before.count() % 2 == 0 && name[at..].starts_with("!!")
    };
    let write = |(at, character): (usize, char)| {
        let is_markup = match character {
            '*' | ' ' => at == 0,
            '+' | '-' if guards_edges => at == 0,
            '_' | '~' if guards_edges => at == 0 || at + 1 == name.len(),
            '!' if guards_edges => at == 0 || starts_pair(at),
            '-' => at == 0 && name.starts_with("----"),
            ':' => at == 0 || ends_scheme(at),
            _ => "\"&'=;".contains(character),
        };
        if is_markup {
            format!("&#{};", character as u32)
        } else {
            String::from(character)
        }
    };
    name.char_indices().map(write).collect()
}

impl<'a> Expander<'a> {
    pub(in crate::expand::extensions) fn shown_title(&self) -> Result<&'a Title, Reason> {
        if self.options.is_anywhere {
            Err(Reason::Parameter)
        } else {
            Ok(self.shown)
        }
    }

    /// A title that is about to be printed. None if no page can have it.
    pub(in crate::expand::extensions) fn given_title(
        &self,
        name: &str,
    ) -> Result<Option<Title>, Reason> {
        let site = self.library.site();
        if name.split_once(':').is_some_and(|(prefix, user)| {
            matches!(site.namespace_named(prefix), Some(2 | 3)) && may_be_address(user)
        }) {
            return Err(Reason::Unsupported);
        }
        if site.interwiki_of(name).is_some() {
            return Err(Reason::Unsupported);
        }
        match site.title(name, namespace::MAIN) {
            Some(title)
                if site.is_capitalised(title.namespace) && has_disputed_capital(&title.text) =>
            {
                Err(Reason::Unsupported)
            }
            // A bare fragment is a title to MediaWiki, with an empty name.
            None if name.trim_start_matches([':', ' ', '_']).starts_with('#') => {
                Err(Reason::Unsupported)
            }
            title => Ok(title),
        }
    }

    fn page_word(&mut self, call: Called<'a>) -> Attempt<'a> {
        let word = PageWord::with_id(call.function.id()).ok_or(Reason::Unsupported)?;
        let release = self.library.site().mediawiki();
        // In 1.39 only a page that can have a talk page has a full name.
        let has_part = |title: &Title| {
            word.part != NamePart::Full
                || title.namespace >= namespace::MAIN
                || release > MediaWikiVersion::V1_39
        };
        let title = match call.first {
            First::Absent => Some(self.shown_title()?.clone()),
            _ => {
                let name = self.known(call.first_text())?;
                self.given_title(name)?.filter(has_part)
            }
        };
        if let Some(title) = title {
            let is_cut = matches!(word.part, NamePart::Base | NamePart::Root | NamePart::Last);
            let has_subpages =
                is_cut && title.text.contains('/') && self.has_subpages(title.namespace)?;
            let part = self
                .name_part(word.part, title, has_subpages)
                .ok_or(Reason::Unsupported)?;
            let part = if word.is_encoded { encode(&part) } else { part };
            let escaped = if word.part.is_of_namespace() {
                part
            } else {
                escape_for(&part, release).ok_or(Reason::Unsupported)?
            };
            self.print(call.site, Printer::Other, &escaped, call.first_text());
        }
        Ok(())
    }

    pub(in crate::expand::extensions) fn name_part(
        &self,
        part: NamePart,
        title: Title,
        has_subpages: bool,
    ) -> Option<String> {
        let site = self.library.site();
        let (talk, subject) = (title.namespace | 1, title.namespace & !1);
        let cut = |at: Option<usize>| at.filter(|at| *at > 0 && has_subpages);
        let name_of = |number| {
            site.namespace_name(number)
                .filter(|_| !site.guesses_name_of(number))
        };
        let full_name = |title: Title| name_of(title.namespace).map(|_| site.full_name(&title));
        Some(match part {
            NamePart::TalkPage
            | NamePart::SubjectPage
            | NamePart::TalkSpace
            | NamePart::SubjectSpace
                if title.namespace < namespace::MAIN =>
            {
                return None;
            }
            NamePart::Name => title.text,
            NamePart::Full => full_name(title)?,
            NamePart::Base => {
                title.text[..cut(title.text.rfind('/')).unwrap_or(title.text.len())].into()
            }
            NamePart::Root => {
                let slashes = title
                    .text
                    .bytes()
                    .take(title.text.len().saturating_sub(1))
                    .take_while(|byte| *byte == b'/')
                    .count();
                let end = title.text[slashes..].find('/').map(|at| slashes + at);
                title.text[..cut(end).unwrap_or(title.text.len())].into()
            }
            NamePart::Last => {
                title.text[cut(title.text.rfind('/')).map_or(0, |at| at + 1)..].into()
            }
            NamePart::TalkPage => full_name(Title {
                namespace: talk,
                ..title
            })?,
            NamePart::SubjectPage => full_name(Title {
                namespace: subject,
                ..title
            })?,
            NamePart::Namespace => name_of(title.namespace)?.into(),
            NamePart::NamespaceNumber => title.namespace.to_string(),
            NamePart::TalkSpace => name_of(talk)?.into(),
            NamePart::SubjectSpace => name_of(subject)?.into(),
        })
    }

    fn namespace_name(&self, text: &str) -> Option<String> {
        let site = self.library.site();
        let number = match leading_integer(text) {
            0 if !matches!(text, "" | "0") => site.namespace_named(text)?,
            number => number.try_into().ok()?,
        };
        site.namespace_name(number)
            .filter(|_| !site.guesses_name_of(number))
            .map(String::from)
    }
}
