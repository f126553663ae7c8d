//! Files that were not read as pages, though they look like wikitext.

use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;

use super::kind::{NameKind, is_among, split_ending, without_compression_ending};
use crate::input::encoding;

/// These quote wikitext, or have braces and brackets of their own.
const CODE_ENDINGS: &[&str] = &[
    "log", "out", "diff", "patch", "snap", "po", "pot", "c", "h", "cc", "cpp", "hpp", "cs", "go",
    "java", "kt", "scala", "rb", "pl", "pm", "r", "bash", "ps1", "bat", "jsx", "tsx", "mjs", "cjs",
    "vue", "scss", "map", "ipynb", "tex", "org", "adoc", "mdx", "markdown", "hbs", "mustache",
    "j2", "jinja", "twig", "liquid",
];
const MAX_PATTERNS: usize = 3;

#[derive(Clone, Debug)]
pub(crate) struct PassedOver {
    /// As reports show it.
    pub path: String,
    /// A pattern of `include` that takes it in.
    pattern: String,
}

impl PassedOver {
    /// None unless the file's first bytes look like wikitext. `hidden` is the part of its path that
    /// hides it.
    pub(in crate::input) fn if_wikitext(
        path: &str,
        hidden: Option<&str>,
        head: &[u8],
    ) -> Option<Self> {
        let name = Path::new(path).file_name()?.to_str()?;
        let (_, ending) = split_ending(without_compression_ending(name));
        let is_wikitext = match NameKind::of(name) {
            _ if encoding::is_binary(head) => false,
            NameKind::Page => true,
            NameKind::Plain | NameKind::Unknown => {
                !is_among(ending, CODE_ENDINGS) && has_markup(&encoding::decoded_head(head))
            }
            _ => false,
        };
        is_wikitext.then(|| Self {
            path: path.into(),
            pattern: hidden.map_or_else(|| pattern_for(path, name, ending), globset::escape),
        })
    }

    /// How many there are, the first, and how to have them read.
    pub fn advice(files: &[Self]) -> Option<String> {
        let (what, them) = match files {
            [] => return None,
            [only] => (
                format!("1 file that looks like wikitext, {}", only.path),
                "it as a page",
            ),
            [first, ..] => (
                format!(
                    "{} files that look like wikitext, such as {}",
                    files.len(),
                    first.path
                ),
                "them as pages",
            ),
        };
        let mut flags = Vec::new();
        for file in files {
            let flag = format!("--include '{}'", file.pattern.replace('\'', "?"));
            if flags.len() < MAX_PATTERNS && !flags.contains(&flag) {
                flags.push(flag);
            }
        }
        Some(format!(
            "passed over {what}; to read {them}, add {}, or set \"include\" in exprlint.toml",
            flags.join(" ")
        ))
    }
}

/// By the file's ending, or else by its folder.
fn pattern_for(path: &str, name: &str, ending: &str) -> String {
    if !ending.is_empty() {
        let compression = &name[without_compression_ending(name).len()..];
        return format!("*.{ending}{compression}");
    }
    let folder = Path::new(path)
        .parent()
        .filter(|folder| folder.is_relative());
    folder
        .and_then(|folder| folder.file_name()?.to_str())
        .map_or("*".into(), globset::escape)
}

/// Each sign is one that other template languages and shell scripts lack.
fn has_markup(text: &str) -> bool {
    static SIGNS: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let signs = [
            r"\{\{\s*#[a-zA-Z]+\s*:",
            r"\{\{\{([0-9]+\}\}\}|[^{}\n]*\|)",
            r"(^|[^$\{])\{\{(\p{Lu}[^{}\n]*\}\}|\p{L}[^{}|\n]*\n?\s*\|)",
            r"\[\[\p{L}[^\[\]\n]*\]\]",
            r"</(noinclude|includeonly|onlyinclude|ref)>",
            r"(?m)^==[^=\n]+==\s*$",
        ];
        Regex::new(&signs.map(|sign| format!("({sign})")).join("|")).ok()
    });
    SIGNS.as_ref().is_some_and(|signs| signs.is_match(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wikitext_is_told_from_other_text() {
        for text in [
            "{{ #expr: 1}}",
            "a {{{1}}}",
            "{{Half}}",
            "{{infobox town\n | a = 1}}",
            "See [[Été]].",
            "a\r\n== History ==\r\n",
        ] {
            assert!(has_markup(text), "{text}");
        }
        for text in [
            "requests==2.0\nflask==3.1",
            "if [[ -f a ]]; then echo ${{A}}; fi",
            "{{#if a}}{{ b | upper }}{{{body}}}{{/if}}{{.Name}}{{end}}",
            "Title\n=====\n[[1, 2]]",
        ] {
            assert!(!has_markup(text), "{text}");
        }
    }
}
