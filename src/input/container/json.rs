//! Recognises JSON, in which wikis are also dumped, so that it is not taken for a page.

use serde::de::IgnoredAny;

use crate::input::encoding;
use crate::input::files::NameKind;

/// "JSON" or "NDJSON", if a file is either by its name or by its first bytes.
pub(super) fn kind_of(name: NameKind, head: &[u8]) -> Option<&'static str> {
    match name {
        NameKind::JsonLines => return Some("NDJSON"),
        NameKind::Page | NameKind::Module | NameKind::DumpCompanion | NameKind::Other => {
            return None;
        }
        _ => {}
    }
    match count_values(&encoding::decoded_head(head)) {
        0 if name != NameKind::Json => None,
        0 | 1 => Some("JSON"),
        _ => Some("NDJSON"),
    }
}

/// The last may be cut off. 0 for anything but JSON.
fn count_values(text: &str) -> usize {
    // "[[1990]]" is wikitext too, but none starts with the key of an object.
    let inside = text.trim_start_matches(|next: char| next == '[' || next.is_whitespace());
    if !inside
        .strip_prefix('{')
        .is_some_and(|object| object.trim_start().starts_with('"'))
    {
        return 0;
    }
    let mut count = 0;
    for value in serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>() {
        match value {
            Ok(_) => count += 1,
            Err(error) if error.is_eof() => return count + 1,
            Err(_) => return 0,
        }
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn json_is_told_from_wikitext() {
        for (text, kind) in [
            ("\u{FEFF}[\n {\"title\": \"{{A}}\"}]", Some("JSON")),
            ("{\"query\": {\"pages\": [\"cut o", Some("JSON")),
            ("{\"a\": 1}\n{\"a\": 2}\n{\"a", Some("NDJSON")),
            ("[[1990]]", None),
            ("{{\"}}", None),
            ("{\"a\": 1} is {{A}}", None),
        ] {
            assert_eq!(kind_of(NameKind::Plain, text.as_bytes()), kind, "{text}");
        }
    }
}
