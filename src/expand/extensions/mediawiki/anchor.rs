//! `anchorencode`, for headings without markup.

use std::sync::LazyLock;

use regex::Regex;

/// MediaWiki cuts an anchor off after this many characters.
const LONGEST: usize = 1024;

static NOT_PLAIN: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let markup = r"[\[<]|''|&[^\s;]+;";
    let unusual_character = r"[[\s\p{Cc}\x{180E}\x{200E}\x{200F}\x{202A}-\x{202E}\x{FFFD}＿]--[ ]]";
    let part_of_address = "[A-Za-z]:|%[[:xdigit:]]{2}";
    Regex::new(&[markup, unusual_character, part_of_address].join("|")).ok()
});

/// In the order of replacing. The words would start a link of their own.
const ESCAPES: [(&str, &str); 11] = [
    ("&", "&amp;"),
    ("\"", "&quot;"),
    ("'", "&#039;"),
    (">", "&gt;"),
    ("]", "&#93;"),
    ("{", "&#123;"),
    ("|", "&#124;"),
    ("}", "&#125;"),
    ("ISBN", "&#73;SBN"),
    ("PMID", "&#80;MID"),
    ("RFC", "&#82;FC"),
];

pub(super) fn plain_anchor(heading: &str) -> Option<String> {
    if heading.len() > LONGEST || NOT_PLAIN.as_ref()?.is_match(heading) {
        return None;
    }
    let words: Vec<&str> = heading
        .split([' ', '_'])
        .filter(|word| !word.is_empty())
        .collect();
    let escape = |anchor: String, &(plain, escaped): &(&str, &str)| anchor.replace(plain, escaped);
    Some(ESCAPES.iter().fold(words.join("_"), escape))
}
