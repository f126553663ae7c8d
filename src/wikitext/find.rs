//! Quick looks at text that has not been parsed, and may still be escaped for XML.

/// Whether a parser function may start anywhere here, under its name in any language, or `expr`
/// without its `#`.
pub(crate) fn may_hold_calls(text: &[u8]) -> bool {
    memchr::memchr2_iter(b'#', b'{', text).any(|at| {
        let rest = &text[at + 1..];
        starts_with_expr(rest.trim_ascii_start())
            || text[at] == b'#' && starts_with_function_name(rest)
    })
}

fn starts_with_expr(text: &[u8]) -> bool {
    let starts_with = |name: &[u8]| {
        text.get(..name.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(name))
    };
    starts_with(b"expr") || starts_with(b"ifexpr")
}

fn starts_with_function_name(text: &[u8]) -> bool {
    const LONGEST_NAME: usize = 80;
    let is_in_name = |byte: &&u8| !byte.is_ascii_whitespace() && !b":;|{}[]#".contains(byte);
    let length = text
        .iter()
        .take(LONGEST_NAME)
        .take_while(is_in_name)
        .count();
    length > 0 && text[length..].trim_ascii_start().starts_with(b":")
}

/// What follows each run of braces that may open a call, up to its first `|` or `}`.
///
/// None stands for a name that only expansion can tell. A function's name ends at its colon.
pub(crate) fn names_called(text: &[u8]) -> impl Iterator<Item = Option<&[u8]>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        loop {
            rest = &rest[memchr::memchr(b'{', rest)?..];
            let braces = rest.iter().take_while(|byte| **byte == b'{').count();
            rest = rest[braces..].trim_ascii_start();
            let is_function = rest.first() == Some(&b'#');
            if braces > 3 {
                return Some(None);
            }
            if braces == 1 && !is_function {
                continue;
            }
            let ends =
                |byte: &u8| matches!(byte, b'|' | b'}' | b'{') || is_function && *byte == b':';
            let name;
            (name, rest) = rest.split_at(rest.iter().position(ends).unwrap_or(rest.len()));
            // Three braces open a parameter if three close it; else they are a brace and a call.
            if braces == 3 && !is_function && rest.starts_with(b"}}}") {
                continue;
            }
            return Some((rest.first() != Some(&b'{')).then_some(name));
        }
    })
}

/// The link of a redirect page. `words` are the spellings of `#REDIRECT`.
pub(crate) fn redirect_target<'a>(text: &'a str, words: &[impl AsRef<str>]) -> Option<&'a str> {
    let (before, link) = text
        .get(..text.floor_char_boundary(600))?
        .split_once("[[")?;
    let word = before
        .trim()
        .trim_end_matches(':')
        .trim_end()
        .to_lowercase();
    let (link, _) = link.split_once("]]").filter(|_| {
        words
            .iter()
            .any(|known| known.as_ref().to_lowercase() == word)
    })?;
    link.split('|').next()
}

/// Whether an argument, a case or the whole text is a very long run of digits, or has an `e`
/// between digits.
pub(crate) fn has_odd_number(text: &[u8]) -> bool {
    // What may follow a template's number, also where it is escaped for XML.
    let before_tag = text
        .iter()
        .take(LONGEST_ODD_NUMBER)
        .position(|byte| b"<&".contains(byte));
    let mut ends = memchr::memchr3_iter(b'|', b'}', b'=', text)
        .chain(before_tag)
        .chain([text.len()]);
    ends.any(|end| ends_with_odd_number(text[..end].trim_ascii_end()))
}

const LONGEST_ODD_NUMBER: usize = 64;

fn ends_with_odd_number(text: &[u8]) -> bool {
    const FEWEST_DIGITS: usize = 16;
    if !text.last().is_some_and(u8::is_ascii_digit) {
        return false;
    }
    let is_in_number = |byte: &&u8| matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-');
    let length = text
        .iter()
        .rev()
        .take(LONGEST_ODD_NUMBER)
        .take_while(is_in_number)
        .count();
    let (before, number) = text.split_at(text.len() - length);
    let is_odd =
        length >= FEWEST_DIGITS || number.iter().any(|byte| byte.eq_ignore_ascii_case(&b'e'));
    is_odd
        && before
            .trim_ascii_end()
            .last()
            .is_none_or(|last| b"|=:>;".contains(last))
        && str::from_utf8(number).is_ok_and(|number| number.parse::<f64>().is_ok())
}

/// Whether the test of some `#if` has text of its own beside its parameters and calls.
pub(crate) fn has_worded_test(text: &[u8]) -> bool {
    const LONGEST_TEST: usize = 500;
    let tests = memchr::memchr_iter(b'#', text).filter_map(|at| {
        let (name, test) = text[at..].split_at_checked("#if:".len())?;
        name.eq_ignore_ascii_case(b"#if:").then_some(test)
    });
    tests.into_iter().any(|test| {
        let mut depth = 0usize;
        for byte in test.iter().take(LONGEST_TEST) {
            match (byte, depth) {
                (b'{', _) => depth += 1,
                (b'|' | b'}', 0) => break,
                (b'}', _) => depth -= 1,
                (_, 0) if !byte.is_ascii_whitespace() => return true,
                _ => {}
            }
        }
        false
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_found_without_parsing() {
        let text = b"{| {{a b|{{{1}}}}} {{ #expr: {{{2}}} }} {{c{{{3}}}}} {#expr:";
        let names: Vec<_> = names_called(text)
            .map(|name| name.map(|name| str::from_utf8(name).unwrap()))
            .collect();
        assert_eq!(names, [Some("a b"), Some("#expr"), None, Some("#expr")]);
    }

    #[test]
    fn calls_in_any_language() {
        assert!(
            ["{{#Expr 1}}", "{{#вычислить: 1}}"]
                .iter()
                .all(|text| may_hold_calls(text.as_bytes()))
        );
        assert!(!may_hold_calls(b"# item: color:#fff; &#160;: [[A#b]]"));
    }

    #[test]
    fn redirects() {
        assert_eq!(
            redirect_target(" #redirect:\n[[A|b]] c", &["#REDIRECT"]),
            Some("A")
        );
        assert_eq!(redirect_target("See #REDIRECT [[A]]", &["#REDIRECT"]), None);
    }

    #[test]
    fn odd_numbers_are_whole_arguments() {
        for text in [
            "{{A|b= 00e100 }}",
            "|12345678901234568.0=a",
            "12345678901234567<noinclude>",
            "1E+3",
        ] {
            assert!(has_odd_number(text.as_bytes()), "{text}");
        }
        for text in [
            "{{A|#00e100|name2}}",
            "|url=http://a/12345678901234567|",
            "|2020-01-02-03-04-05|",
            "|e1|123|",
        ] {
            assert!(!has_odd_number(text.as_bytes()), "{text}");
        }
    }
}
