//! The one description of a wiki, which all of expansion reads.

use jiff::tz::TimeZone;

use super::namespaces::Namespaces;
use super::title::{self, namespace};
use super::{Interwiki, Language, Numerals, SiteFacts, Title};
use crate::expr::{MediaWikiVersion, PhpVersion};

#[derive(Clone, Debug)]
pub(crate) struct Site {
    /// English stands in for a language that is not known.
    pub language: &'static Language,
    pub knows_language: bool,
    /// What the sources say. The methods add MediaWiki's defaults.
    pub facts: SiteFacts,
    pub namespaces: Namespaces,
}

impl Default for Site {
    fn default() -> Self {
        Self::new(Some(Language::english()), SiteFacts::default())
    }
}

impl Site {
    /// `language` is None for one that exprlint does not know.
    pub fn new(language: Option<&'static Language>, facts: SiteFacts) -> Self {
        let release = facts.mediawiki.unwrap_or_default();
        let known = language.and_then(|language| language.in_release(release));
        let language = known.or(language).unwrap_or_else(Language::english);
        Self {
            language,
            knows_language: known.is_some(),
            namespaces: Namespaces::new(language, &facts),
            facts,
        }
    }

    pub fn mediawiki(&self) -> MediaWikiVersion {
        self.facts.mediawiki.unwrap_or_default()
    }

    pub fn php(&self) -> PhpVersion {
        self.facts.php.unwrap_or_default()
    }

    pub fn time_zone(&self) -> TimeZone {
        self.facts.time_zone.clone().unwrap_or(TimeZone::UTC)
    }

    pub fn translates_numerals(&self) -> bool {
        self.facts.translates_numerals.unwrap_or(true)
    }

    pub fn known_language(&self) -> Option<&'static Language> {
        self.knows_language.then_some(self.language)
    }

    pub fn is_english(&self) -> bool {
        self.knows_language && self.language.code == "en"
    }

    /// How the wiki writes and reads numbers. None if its language is not known.
    pub fn numerals(&self) -> Option<&'static Numerals> {
        Some(self.known_language()?.numerals(self.translates_numerals()))
    }

    /// Whether the wiki's address is known to be under a domain, as those of a farm are.
    pub fn is_on_host(&self, domain: &str) -> bool {
        let address = self
            .facts
            .server
            .as_ref()
            .or(self.facts.main_page_url.as_ref());
        let host = address.and_then(|address| address.split_once("//")?.1.split(['/', ':']).next());
        host.and_then(|host| host.strip_suffix(domain))
            .is_some_and(|rest| rest.ends_with('.'))
    }

    /// Whether text that goes on from here could name a namespace.
    pub fn may_start_namespace(&self, start: &str) -> bool {
        self.namespaces.any_starts_with(start)
    }

    /// The namespace with this name or alias, in any letter case.
    pub fn namespace_named(&self, name: &str) -> Option<i32> {
        self.namespaces.named(&title::tidy(name))
    }

    /// Whether the prefix of a title is an alias that the wiki has added to its language's.
    pub fn starts_with_own_alias(&self, text: &str) -> bool {
        text.split_once(':').is_some_and(|(prefix, _)| {
            let mut aliases = self.facts.aliases.iter();
            self.namespace_named(prefix).is_some()
                && aliases.any(|(alias, _)| alias.to_lowercase() == prefix.to_lowercase())
        })
    }

    /// Empty for the main namespace; None for a number that the wiki is not known to use.
    pub fn namespace_name(&self, number: i32) -> Option<&str> {
        self.namespaces.get(number)?.name.as_deref()
    }

    /// Whether the name is only a stand-in. The project's talk pages take its name inflected in
    /// some languages.
    pub fn guesses_name_of(&self, number: i32) -> bool {
        let is_declared = |number| self.namespaces.get(number).is_some_and(|it| it.is_declared);
        let knows_project = || is_declared(namespace::PROJECT) || self.facts.sitename.is_some();
        match number {
            _ if number == namespace::MAIN || is_declared(number) => false,
            _ if !self.knows_language => true,
            namespace::PROJECT => !knows_project(),
            namespace::PROJECT_TALK => !(knows_project() && self.is_english()),
            _ => false,
        }
    }

    /// Whether `/` starts a subpage in a namespace. Wikis often turn that on where MediaWiki's
    /// default has it off, so there it is None unless a source says.
    pub fn has_subpages(&self, number: i32) -> Option<bool> {
        use namespace::*;
        let stated = self.namespaces.get(number).and_then(|it| it.has_subpages);
        stated.or(match number {
            ..=SPECIAL => Some(false),
            FILE | CATEGORY => None,
            TALK..=CATEGORY_TALK | MODULE | MODULE_TALK => Some(true),
            _ => None,
        })
    }

    /// Whether the titles of a namespace start with a capital.
    pub fn is_capitalised(&self, number: i32) -> bool {
        use namespace::*;
        let is_always = matches!(
            number,
            SPECIAL | USER | USER_TALK | MEDIAWIKI | MEDIAWIKI_TALK
        );
        let stated = || self.namespaces.get(number)?.is_capitalised;
        is_always || stated().or(self.facts.is_capitalised).unwrap_or(true)
    }

    /// What the prefix of a title leads to, if it is an interwiki prefix.
    pub fn interwiki_of(&self, text: &str) -> Option<&Interwiki> {
        if self.facts.interwikis.is_empty() {
            return None;
        }
        let tidied = title::tidy(text);
        let (prefix, _) = tidied
            .strip_prefix(':')
            .unwrap_or(&tidied)
            .split_once(':')?;
        let prefix = prefix.trim_matches(' ');
        let interwiki = self
            .facts
            .interwikis
            .get(&prefix.to_lowercase().replace(' ', "_"));
        interwiki.filter(|_| self.namespaces.named(prefix).is_none())
    }

    /// Reads a title as MediaWiki does. None if no page can have it.
    pub fn title(&self, text: &str, default_namespace: i32) -> Option<Title> {
        if title::is_plain(text) {
            return Some(self.title_in(default_namespace, text));
        }
        let tidied = title::tidy(text);
        let (mut namespace, mut rest) = match tidied.strip_prefix(':') {
            Some(rest) => (namespace::MAIN, rest.trim_start_matches(' ')),
            None => (default_namespace, tidied.as_str()),
        };
        if let Some((prefix, name)) = rest.split_once(':')
            && let Some(number) = self.namespaces.named(prefix.trim_end_matches(' '))
        {
            (namespace, rest) = (number, name.trim_start_matches(' '));
            // "Talk:Help:A" would be the talk page of an article that cannot exist.
            if number == namespace::TALK
                && rest
                    .split_once(':')
                    .is_some_and(|(inner, _)| self.namespace_named(inner).is_some())
            {
                return None;
            }
        }
        let name = rest
            .split_once('#')
            .map_or(rest, |(name, _fragment)| name.trim_end_matches(' '));
        let is_valid = title::is_valid(name) && !rest.contains(char::REPLACEMENT_CHARACTER);
        is_valid.then(|| self.title_in(namespace, name))
    }

    fn title_in(&self, namespace: i32, name: &str) -> Title {
        let text = if self.is_capitalised(namespace) {
            self.language.capitalise(name)
        } else {
            name.to_owned()
        };
        Title { namespace, text }
    }

    /// The title with its namespace's local name.
    pub fn full_name(&self, title: &Title) -> String {
        match self.namespace_name(title.namespace) {
            Some("") => title.text.clone(),
            Some(prefix) => format!("{prefix}:{}", title.text),
            None => format!("Ns{}:{}", title.namespace, title.text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name(code: &str, text: &str) -> Option<String> {
        let site = Site::new(Language::find(code), SiteFacts::default());
        site.title(text, namespace::TEMPLATE)
            .map(|title| site.full_name(&title))
    }

    #[test]
    fn spellings_of_one_title() {
        for text in [
            "a b",
            " A__b ",
            "template : a_b",
            "a&#32;b#part",
            "a\u{A0}b\u{200E}",
        ] {
            assert_eq!(name("en", text).as_deref(), Some("Template:A b"), "{text}");
        }
        assert_eq!(name("en", ":a").as_deref(), Some("A"));
        assert_eq!(name("en", "image:a").as_deref(), Some("File:A"));
        assert_eq!(
            name("fr", "Mode\u{300}le:été").as_deref(),
            Some("Modèle:Été")
        );
        assert_eq!(name("tr", "Template:il").as_deref(), Some("Şablon:İl"));
    }

    #[test]
    fn impossible_titles() {
        for text in [
            "",
            "a[1]",
            "a\nb",
            "../a",
            "a%20b",
            "Template:",
            "~~~",
            &"a".repeat(256),
        ] {
            assert_eq!(name("en", text), None, "{text}");
        }
    }

    #[test]
    fn dictionaries_keep_small_letters() {
        let site = Site::new(
            Some(Language::english()),
            SiteFacts {
                is_capitalised: Some(false),
                ..SiteFacts::default()
            },
        );
        assert_eq!(
            site.title("en-noun", namespace::TEMPLATE).unwrap().text,
            "en-noun"
        );
    }
}
