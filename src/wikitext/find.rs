//! Quick looks at text that has not been parsed, and may still be escaped for XML.

/// A place where a call may start, or text that was meant as one.
pub(crate) struct Opening<'a> {
    /// Up to the first `|` or `}`, and after a `#` up to and with the colon. None for a name that
    /// only expansion can tell.
    pub name: Option<&'a [u8]>,
    /// All the text from the name on.
    pub rest: &'a [u8],
}

/// Each call of a text is among these, and so is `{#name` with a brace too few or too many.
pub(crate) fn openings(text: &[u8]) -> impl Iterator<Item = Opening<'_>> {
    let mut unread = text;
    std::iter::from_fn(move || {
        loop {
            unread = &unread[memchr::memchr(b'{', unread)?..];
            let braces = unread.iter().take_while(|byte| **byte == b'{').count();
            let rest = unread[braces..].trim_ascii_start();
            unread = rest;
            let is_function = rest.first() == Some(&b'#');
            // An odd space may stand before the "#".
            let may_be_function = is_function || !rest.first()?.is_ascii_graphic();
            if braces > 3 {
                return Some(Opening { name: None, rest });
            }
            if braces == 1 && !may_be_function {
                continue;
            }
            let ends =
                |byte: &u8| matches!(byte, b'|' | b'}' | b'{') || is_function && *byte == b':';
            let length = rest.iter().position(ends).unwrap_or(rest.len());
            unread = &rest[length..];
            // Three braces open a parameter if three close it; else they are a brace and a call.
            if braces == 3 && !may_be_function && unread.starts_with(b"}}}") {
                continue;
            }
            let name = match unread.first() {
                Some(b'{') => None,
                Some(b':') => Some(&rest[..=length]),
                _ => Some(&rest[..length]),
            };
            return Some(Opening { name, rest });
        }
    })
}

/// The link of a redirect page. `words` are the spellings of `#REDIRECT`.
pub(crate) fn redirect_target<'a>(text: &'a str, words: &[impl AsRef<str>]) -> Option<&'a str> {
    const LONGEST_WORD: usize = 150;
    let (before, link) = text
        .get(..text.floor_char_boundary(600))?
        .split_once("[[")?;
    let word = before.trim().trim_end_matches(':').trim_end();
    let word = (word.len() <= LONGEST_WORD).then(|| word.to_lowercase())?;
    let (link, _) = link.split_once("]]").filter(|_| {
        words
            .iter()
            .any(|known| known.as_ref().to_lowercase() == word)
    })?;
    link.split('|').next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_found_without_parsing() {
        let text = b"{| {{a b|{{{1}}}}} {{ #expr: {{{2}}} }} {{c{{{3}}}}} {#expr:";
        let names: Vec<_> = openings(text)
            .map(|opening| opening.name.map(|name| str::from_utf8(name).unwrap()))
            .collect();
        assert_eq!(names, [Some("a b"), Some("#expr:"), None, Some("#expr:")]);
    }

    #[test]
    fn redirects() {
        assert_eq!(
            redirect_target(" #redirect:\n[[A|b]] c", &["#REDIRECT"]),
            Some("A")
        );
        assert_eq!(redirect_target("See #REDIRECT [[A]]", &["#REDIRECT"]), None);
    }
}
