//! Reads from a module's source, without running it, whether it can expand wikitext.

use std::sync::LazyLock;

use regex::Regex;

/// Comments and strings are matched first, so that the words in them do not count.
static USE: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let string = r#""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#;
    let comment = r"--\[\[(?s:.*?)\]\]|--[^\n]*";
    let expands = r"\b(?P<expands>preprocess|newParserValue|expandTemplate|newTemplateParserValue|callParserFunction|ParserFunctions)\b";
    let loads = format!(
        r"\b(?P<loader>require|loadData)\b(?:\s*[(,]\s*(?P<bracketed>{string})\s*\)|\s*(?P<bare>{string}|\[\[.*?\]\]))?"
    );
    Regex::new(&format!("{comment}|{string}|{expands}|{loads}").replace(r"\b", r"(?-u:\b)")).ok()
});

#[derive(Default)]
pub(crate) struct Survey {
    /// It asks a frame to expand something, or loads code that only running it would name.
    pub may_expand: bool,
    /// The modules that it loads by name.
    pub loads: Vec<String>,
}

impl Survey {
    pub fn of(source: &str) -> Self {
        let mut survey = Self::default();
        for found in USE.iter().flat_map(|pattern| pattern.captures_iter(source)) {
            match (
                found.name("loader"),
                found.name("bracketed").or(found.name("bare")),
            ) {
                (Some(_), Some(name)) => survey
                    .loads
                    .push(name.as_str().trim_matches(['"', '\'', '[', ']']).into()),
                // Data is loaded in a frame of its own, and hardly ever uses it.
                (Some(loader), None) => survey.may_expand |= loader.as_str() == "require",
                (None, _) => survey.may_expand |= found.name("expands").is_some(),
            }
        }
        survey
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_code_counts() {
        let survey = Survey::of(
            "-- frame:preprocess\nlocal a = require( 'Module:A' ), require \"B\", 'expandTemplate'",
        );
        assert_eq!(
            (survey.may_expand, &survey.loads[..]),
            (false, &["Module:A".to_owned(), "B".to_owned()][..])
        );
        for source in [
            "f:preprocess(x)",
            "require('Module:' .. x)",
            "local load = require",
        ] {
            assert!(Survey::of(source).may_expand, "{source}");
        }
    }
}
