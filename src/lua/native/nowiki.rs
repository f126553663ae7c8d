//! `mw.text.nowiki`: writes as references the characters that could start or end wiki markup.

use std::sync::LazyLock;

use regex::bytes::Regex;

/// Stands in for a byte that is escaped already, so that no later rule sees it.
const ESCAPED: u8 = b'&';

/// Each rule's group is the byte to escape. The text has a line break put before it.
const RULES: [&str; 10] = [
    r#"(["&'<=>\[\]{|};])"#,
    r"(\r)\n|[\r\n]([!#*: \t\r\n])",
    r"[\r\n](-)---",
    r"(!)!",
    r"_(_)",
    r"(:)//",
    r"~~(~)",
    r"\A\n([-+_~])",
    r"([_~\t\r\n])\z",
    r"(?:ISBN|RFC|PMID)([ \t\r\n\f])|(?i:bitcoin|geo|magnet|mailto|matrix|news|sips?|sms|tel|urn|xmpp)(:)",
];

static COMPILED_RULES: LazyLock<Vec<Regex>> = LazyLock::new(|| {
    RULES
        .iter()
        .filter_map(|rule| Regex::new(&format!("(?-u){rule}")).ok())
        .collect()
});

pub(super) fn escape(text: &[u8]) -> Vec<u8> {
    let mut masked = [b"\n", text].concat();
    for rule in COMPILED_RULES.iter() {
        let groups = rule
            .captures_iter(&masked)
            .filter_map(|found| found.get(1).or(found.get(2)));
        for at in groups.map(|group| group.start()).collect::<Vec<_>>() {
            masked[at] = ESCAPED;
        }
    }
    let mut escaped = Vec::with_capacity(text.len());
    for (&byte, &mask) in text.iter().zip(&masked[1..]) {
        if mask == ESCAPED {
            escaped.extend(format!("&#{byte};").bytes());
        } else {
            escaped.push(byte);
        }
    }
    escaped
}
