//! One wiki's settings: its language and its namespaces.

use rustc_hash::FxHashMap;

use super::title::{self, namespace};
use super::{Language, Title};

/// What an export's `<siteinfo>` says.
#[derive(Clone, Debug)]
pub(crate) struct SiteInfo {
    pub dbname: Option<String>,
    pub sitename: Option<String>,
    /// Numbers and names. Where a number comes twice, the first name is the wiki's own and the
    /// others are aliases.
    pub namespaces: Vec<(i32, String)>,
    /// Whether titles start with a capital, as they do everywhere but in dictionaries.
    pub first_letter_case: bool,
}

impl Default for SiteInfo {
    fn default() -> Self {
        Self {
            dbname: None,
            sitename: None,
            namespaces: Vec::new(),
            first_letter_case: true,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub language: &'static Language,
    pub info: SiteInfo,
    names: FxHashMap<i32, String>,
    /// By name or alias, in lower case.
    numbers: FxHashMap<String, i32>,
}

impl Site {
    pub fn new(language: &'static Language, info: SiteInfo) -> Self {
        let declared = info
            .namespaces
            .iter()
            .find(|(number, _)| *number == namespace::PROJECT);
        let project = declared
            .map(|(_, name)| name)
            .or(info.sitename.as_ref())
            .map_or("Project", String::as_str);
        let built_in = [language, Language::english()]
            .into_iter()
            .flat_map(Language::namespaces)
            .chain([
                (namespace::PROJECT, "Project"),
                (namespace::PROJECT_TALK, "Project talk"),
            ])
            .map(|(number, name)| (number, name.replace("$1", project)));
        let mut names = FxHashMap::default();
        let mut numbers = FxHashMap::default();
        for (number, name) in info.namespaces.iter().cloned().chain(built_in) {
            let name = title::tidy(&name);
            if number != namespace::MAIN && !name.is_empty() {
                numbers.entry(name.to_lowercase()).or_insert(number);
                names.entry(number).or_insert(name);
            }
        }
        Self {
            language,
            info,
            names,
            numbers,
        }
    }

    /// The namespace with this name or alias, in any letter case.
    pub fn namespace_named(&self, name: &str) -> Option<i32> {
        self.numbers.get(&title::tidy(name).to_lowercase()).copied()
    }

    /// Empty for the main namespace; None for a number that the wiki is not known to use.
    pub fn namespace_name(&self, number: i32) -> Option<&str> {
        if number == namespace::MAIN {
            Some("")
        } else {
            self.names.get(&number).map(String::as_str)
        }
    }

    /// Whether the name is only a stand-in. The project's talk pages take its name inflected in
    /// some languages.
    pub fn guesses_name_of(&self, number: i32) -> bool {
        let is_declared = |number| {
            self.info
                .namespaces
                .iter()
                .any(|(declared, _)| *declared == number)
        };
        let knows_project = || is_declared(namespace::PROJECT) || self.info.sitename.is_some();
        match number {
            namespace::PROJECT => !knows_project(),
            namespace::PROJECT_TALK => {
                !(is_declared(number) || knows_project() && self.language.code == "en")
            }
            _ => false,
        }
    }

    /// Reads a title as MediaWiki does. None if no page can have it.
    pub fn title(&self, text: &str, default_namespace: i32) -> Option<Title> {
        let tidied = title::tidy(text);
        let (mut namespace, mut rest) = match tidied.strip_prefix(':') {
            Some(rest) => (namespace::MAIN, rest.trim_start_matches(' ')),
            None => (default_namespace, tidied.as_str()),
        };
        if let Some((prefix, name)) = rest.split_once(':')
            && let Some(&number) = self
                .numbers
                .get(&prefix.trim_end_matches(' ').to_lowercase())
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
        // User names and interface messages start with a capital even where other titles need not.
        let capitalised = self.info.first_letter_case || matches!(namespace, -1 | 2 | 3 | 8 | 9);
        (title::is_valid(name) && !rest.contains(char::REPLACEMENT_CHARACTER)).then(|| Title {
            namespace,
            text: if capitalised {
                self.language.capitalise(name)
            } else {
                name.to_owned()
            },
        })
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
        let site = Site::new(Language::find(code).unwrap(), SiteInfo::default());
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
            Language::english(),
            SiteInfo {
                first_letter_case: false,
                ..SiteInfo::default()
            },
        );
        assert_eq!(
            site.title("en-noun", namespace::TEMPLATE).unwrap().text,
            "en-noun"
        );
    }
}
