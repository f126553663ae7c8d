//! Quick looks at text that has not been parsed, and may still be escaped for XML.

use std::ops::Range;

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

pub(crate) fn has_odd_number(text: &[u8]) -> bool {
    odd_numbers(text, 0..text.len()).next().is_some()
}

/// The end of each argument, case or whole text that is a very long run of digits, or has an `e`
/// between digits. One may come more than once, or lie just past the stretch.
pub(crate) fn odd_numbers(text: &[u8], stretch: Range<usize>) -> impl Iterator<Item = usize> {
    let blocks = stretch.step_by(BLOCK);
    // A number that touches a block ends in it, or with the run that goes on from it.
    let places = blocks
        .filter(|start| may_be_in_odd_number(&text[*start..]))
        .flat_map(|start| {
            let end = text.len().min(start + BLOCK);
            let goes_on = text[end..]
                .iter()
                .take(LONGEST_ODD_NUMBER)
                .take_while(is_in_number);
            start + 1..=end + goes_on.count()
        });
    places.filter(|&end| {
        let ends_digits =
            text[end - 1].is_ascii_digit() && !text.get(end).is_some_and(u8::is_ascii_digit);
        ends_digits && ends_value(text, end) && ends_with_odd_number(&text[..end])
    })
}

const BLOCK: usize = 16;

/// A quick test of one block. It has no early exit, so it compiles to vector instructions.
fn may_be_in_odd_number(rest: &[u8]) -> bool {
    let (Some(block), Some(next)) = (
        rest.first_chunk::<BLOCK>(),
        rest.get(1..).and_then(<[u8]>::first_chunk::<BLOCK>),
    ) else {
        return true;
    };
    let (mut digits, mut has_exponent) = (0u8, false);
    for (byte, next) in block.iter().zip(next) {
        let is_digit = (byte.wrapping_sub(b'0') < 10) | (*byte == b'.');
        digits += u8::from(is_digit);
        has_exponent |= is_digit & (next | 0x20 == b'e');
    }
    // Of a sign and 15 digits, one block has at least 8.
    has_exponent || digits >= 8
}

fn ends_value(text: &[u8], end: usize) -> bool {
    match text[end..].trim_ascii_start().first() {
        None | Some(b'|' | b'}' | b'=') => true,
        // What may follow a template's number, also where it is escaped for XML.
        Some(b'<' | b'&') => end < LONGEST_ODD_NUMBER,
        Some(_) => false,
    }
}

const LONGEST_ODD_NUMBER: usize = 64;

fn is_in_number(byte: &&u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'.' | b'e' | b'E' | b'+' | b'-')
}

fn ends_with_odd_number(text: &[u8]) -> bool {
    const FEWEST_DIGITS: usize = 16;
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
