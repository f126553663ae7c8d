//! The facts about each language, read from the generated files in `data/`.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{LazyLock, OnceLock};

use super::numerals::Numerals;
use super::title;
use crate::expr::MediaWikiVersion;

type Facts = BTreeMap<&'static str, Vec<&'static str>>;

#[derive(Default)]
pub(crate) struct Language {
    pub code: &'static str,
    /// The language of 1.43 whose facts hold where this one's lines are silent.
    base: Option<&'static str>,
    lines: &'static str,
    facts: OnceLock<Facts>,
    /// With Western digits, and with the language's own.
    numerals: OnceLock<Box<[Numerals; 2]>>,
}

/// Each is kept once.
impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// The ways to write one magic word.
#[derive(Clone, Debug)]
pub(crate) struct Spellings {
    pub any_case: bool,
    pub names: Vec<String>,
}

static LANGUAGES: LazyLock<Vec<Language>> =
    LazyLock::new(|| Language::read_all(include_str!("data/languages.tsv")));
static LANGUAGES_OF_1_39: LazyLock<Vec<Language>> =
    LazyLock::new(|| Language::read_all(include_str!("data/languages-1.39.tsv")));

/// Codes that exports and older settings use, each with MediaWiki's own.
const OTHER_CODES: [(&str, &str); 32] = [
    ("als", "gsw"),
    ("bat-smg", "sgs"),
    ("be-x-old", "be-tarask"),
    ("cbk", "cbk-zam"),
    ("crh-latn-ro", "crh-ro"),
    ("de-x-formal", "de-formal"),
    ("en-simple", "en"),
    ("es-x-formal", "es-formal"),
    ("fiu-vro", "vro"),
    ("hu-x-formal", "hu-formal"),
    ("jv-x-bms", "map-bms"),
    ("kk-arab-cn", "kk-cn"),
    ("kk-latn-tr", "kk-tr"),
    ("nap-x-tara", "roa-tara"),
    ("nl-x-informal", "nl-informal"),
    ("no", "nb"),
    ("nrf", "nrm"),
    ("ro-cyrl-md", "mo"),
    ("roa-rup", "rup"),
    ("simple", "en"),
    ("sr-cyrl", "sr-ec"),
    ("sr-latn", "sr-el"),
    ("zh-classical", "lzh"),
    ("zh-hans-cn", "zh-cn"),
    ("zh-hans-my", "zh-my"),
    ("zh-hans-sg", "zh-sg"),
    ("zh-hant-hk", "zh-hk"),
    ("zh-hant-mo", "zh-mo"),
    ("zh-hant-tw", "zh-tw"),
    ("zh-min-nan", "nan"),
    ("zh-yue", "yue"),
    ("en-x-rtl", "en"),
];

impl Language {
    fn read_all(data: &'static str) -> Vec<Self> {
        let starts: Vec<usize> = memchr::memmem::find_iter(data.as_bytes(), "\n[")
            .chain([data.len()])
            .collect();
        starts
            .windows(2)
            .filter_map(|section| Self::read(&data[section[0] + 2..section[1]]))
            .collect()
    }

    fn read(section: &'static str) -> Option<Self> {
        let (header, lines) = section.split_once('\n').unwrap_or((section, ""));
        let (code, base) = header.split_once(']')?;
        Some(Self {
            code,
            base: base.strip_prefix('\t'),
            lines,
            ..Self::default()
        })
    }

    fn among(languages: &'static [Self], code: &str) -> Option<&'static Self> {
        languages.iter().find(|language| language.code == code)
    }

    /// By MediaWiki's code, or by the standard code that exports give for it.
    pub fn find(code: &str) -> Option<&'static Self> {
        let code = code.to_ascii_lowercase().replace('_', "-");
        let own = OTHER_CODES.iter().find(|(other, _)| *other == code);
        let code = own.map_or(code.as_str(), |(_, own)| own);
        Self::among(&LANGUAGES, code).or_else(|| Self::among(&LANGUAGES_OF_1_39, code))
    }

    /// The language as a release has it. None if it came later.
    pub fn in_release(&'static self, release: MediaWikiVersion) -> Option<&'static Self> {
        if release == MediaWikiVersion::V1_39 {
            Self::among(&LANGUAGES_OF_1_39, self.code)
        } else {
            Self::find(self.code)
        }
    }

    pub fn codes() -> impl Iterator<Item = &'static str> {
        LANGUAGES.iter().map(|language| language.code)
    }

    pub fn english() -> &'static Self {
        static MISSING: LazyLock<Language> = LazyLock::new(Language::default);
        Self::among(&LANGUAGES, "en").unwrap_or_else(|| &MISSING)
    }

    /// The languages that call a namespace by this name, each with the namespace's number.
    ///
    /// Languages that merely inherit the name from another are left out, and English comes first.
    pub fn naming_namespace(name: &str) -> Vec<(&'static Self, i32)> {
        static NAMES: LazyLock<Vec<(String, &'static Language, i32)>> = LazyLock::new(|| {
            let own_names = |language: &'static Language| {
                let lines = language
                    .lines
                    .lines()
                    .map_while(|line| line.strip_prefix("namespace."));
                lines.filter_map(move |line| {
                    let mut fields = line.split('\t');
                    let number = fields.next()?.parse().ok()?;
                    Some((fields.next()?.to_lowercase(), language, number))
                })
            };
            let mut names: Vec<_> = LANGUAGES.iter().flat_map(own_names).collect();
            names.sort_by_key(|(_, language, _)| (language.code != "en", language.code.len()));
            names
        });
        let name = title::tidy(name).to_lowercase();
        NAMES
            .iter()
            .filter(|entry| entry.0 == name)
            .map(|entry| (entry.1, entry.2))
            .collect()
    }

    fn facts(&self) -> &Facts {
        self.facts.get_or_init(|| {
            let mut facts = self
                .base
                .and_then(|base| Self::among(&LANGUAGES, base))
                .map(|base| base.facts().clone())
                .unwrap_or_default();
            for line in self.lines.lines() {
                let mut fields = line.split('\t');
                facts.insert(fields.next().unwrap_or_default(), fields.collect());
            }
            facts
        })
    }

    pub(crate) fn fact(&self, key: &str) -> &[&'static str] {
        self.facts().get(key).map_or(&[], Vec::as_slice)
    }

    /// How it writes and reads numbers, on a wiki that does or does not use its digits.
    pub fn numerals(&self, is_translated: bool) -> &Numerals {
        let work_out = |is_translated| Numerals::new(|key| self.fact(key), is_translated);
        &self
            .numerals
            .get_or_init(|| Box::new([false, true].map(work_out)))[usize::from(is_translated)]
    }

    fn facts_under(
        &'static self,
        prefix: &str,
    ) -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        self.facts()
            .iter()
            .filter_map(move |(key, values)| Some((key.strip_prefix(prefix)?, values.as_slice())))
    }

    /// Every name and alias; each namespace's own name comes before its aliases.
    pub(super) fn namespaces(&'static self) -> impl Iterator<Item = (i32, &'static str)> {
        self.facts_under("namespace.")
            .filter_map(|(number, names)| Some((number.parse().ok()?, names)))
            .flat_map(|(number, names)| names.iter().map(move |name| (number, *name)))
    }

    pub fn namespace_name(&self, number: i32) -> Option<&'static str> {
        self.fact(&format!("namespace.{number}"))
            .first()
            .map(|name| if *name == "$1" { "Project" } else { name })
    }

    /// The magic words of one kind (`function.`, `variable.` or `word.`), by MediaWiki's name for
    /// each.
    pub fn magic_words(
        &'static self,
        kind: &str,
    ) -> impl Iterator<Item = (&'static str, Spellings)> {
        self.facts_under(kind).filter_map(|(id, values)| {
            let (case, names) = values.split_first()?;
            Some((
                id,
                Spellings {
                    any_case: *case == "any",
                    names: names.iter().map(|&name| name.into()).collect(),
                },
            ))
        })
    }

    /// Whether `i` and `ı` are different letters, as in Turkish.
    pub fn has_dotless_i(&self) -> bool {
        self.fact("capital-i") != ["I"]
    }

    /// Makes the first letter a capital, where it has a capital of one letter.
    pub fn capitalise(&self, text: &str) -> String {
        let mut characters = text.chars();
        let Some(first) = characters
            .next()
            .filter(|first| !first.is_ascii_uppercase())
        else {
            return text.to_owned();
        };
        let mut capitals = first.to_uppercase();
        let capital = match first {
            'i' if self.has_dotless_i() => 'İ',
            // Georgian has capitals in Unicode, but starts no word with one.
            '\u{10D0}'..='\u{10FF}' => first,
            _ if capitals.len() == 1 => capitals.next().unwrap_or(first),
            _ => first,
        };
        let mut capitalised = String::with_capacity(text.len() + 1);
        capitalised.push(capital);
        capitalised + characters.as_str()
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.code)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_every_fact() {
        assert!(LANGUAGES.len() > 400);
        for language in LANGUAGES.iter().chain(&*LANGUAGES_OF_1_39) {
            assert_eq!(
                language.facts().len(),
                Language::english().facts().len(),
                "{}",
                language.code
            );
        }
    }

    #[test]
    fn a_namespace_name_tells_the_language() {
        assert_eq!(Language::naming_namespace("modèle")[0].0.code, "fr");
        assert_eq!(Language::naming_namespace("Template")[0].0.code, "en");
        assert!(Language::naming_namespace("src").is_empty());
    }

    #[test]
    fn each_standard_code_leads_to_a_language_that_has_it() {
        for language in LANGUAGES.iter().chain(&*LANGUAGES_OF_1_39) {
            let standard = language.fact("standard-code")[0];
            assert!(Language::find(standard).is_some(), "{standard}");
        }
        for (code, own) in [("es-x-formal", "es-formal"), ("zh-Hant-MO", "zh-mo")] {
            assert_eq!(Language::find(code).unwrap().code, own);
        }
    }
}
