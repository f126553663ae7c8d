//! `{{nobots}}` and `{{bots}}`, with which a page asks bots to leave it alone.

use std::sync::LazyLock;

use regex::Regex;

/// `user` is the account, with or without the name of its bot password.
pub(super) fn keeps_out(text: &str, user: &str) -> bool {
    static CALL: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r"(?i)\{\{\s*(?:[^{}|:#]+:\s*)?(no)?bots\s*(\|[^{}]*)?\}\}").ok()
    });
    let plain = |name: &str| name.trim().replace('_', " ").to_lowercase();
    let account = plain(user.split('@').next().unwrap_or_default());
    let names_us = |list: &str| {
        list.split(',')
            .map(plain)
            .any(|it| ["all", "exprlint", &account].contains(&&*it))
    };
    let forbids = |argument: &str| match argument
        .split_once('=')
        .map(|(key, list)| (plain(key), list))
    {
        Some((key, list)) if key == "allow" => !names_us(list),
        Some((key, list)) => key == "deny" && names_us(list),
        None => false,
    };
    let mut calls = CALL.iter().flat_map(|call| call.captures_iter(text));
    calls.any(|call| {
        call.get(1).is_some()
            || call
                .get(2)
                .is_some_and(|it| it.as_str().split('|').any(forbids))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_may_name_the_tool_or_the_account() {
        for text in [
            "{{nobots}}",
            "{{ Template:Nobots }}",
            "{{bots|deny=A, exprlint}}",
            "{{Bots|deny=all}}",
            "{{bots|deny=Fix_bot}}",
            "{{bots|allow=none}}",
            "{{bots|allow=A}}",
        ] {
            assert!(keeps_out(text, "Fix bot@lint"), "{text}");
        }
        for text in [
            "{{bots}}",
            "{{robots}}",
            "{{bots|deny=none}}",
            "{{bots|deny=A}}",
            "{{bots|allow=Fix bot}}",
            "{{bots|optout=all}}",
        ] {
            assert!(!keeps_out(text, "Fix bot@lint"), "{text}");
        }
    }
}
