//! Reads a number that was written for people: with separators, in any script's digits, with a unit
//! or a currency.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use crate::expr::{TokenKind, Tokens};

const SPACE: &str =
    r"[\p{Zs}\u{200B}\u{2060}]|&(?:nbsp|thinsp|numsp|#160|#8201|#8239|#x[aA]0|#x2009|#x202[fF]);";
const DECIMAL_MARKS: [&str; 5] = [".", ",", "٫", "，", "．"];

/// Words after a number that change its value, so dropping them is no fix.
const MAGNITUDES: [&str; 24] = [
    "k",
    "thousand",
    "million",
    "millions",
    "millionen",
    "millones",
    "mio",
    "mil",
    "mln",
    "mn",
    "billion",
    "billions",
    "bn",
    "mld",
    "trillion",
    "lakh",
    "crore",
    "bc",
    "bce",
    "тыс",
    "млн",
    "млрд",
    "万",
    "億",
];
/// Words after a number that are another language's notation.
const NOTATION: [&str; 9] = ["π", "tau", "phi", "deg", "rad", "i", "xor", "true", "false"];

pub(crate) struct PeopleNumber {
    /// With what stands before and after the digits.
    pub range: Range<usize>,
    /// What `#expr` cannot read, such as "the thousands separators".
    pub obstacle: String,
    /// The likeliest first. Empty where a word changes the value, or the groups make no sense.
    pub readings: Vec<String>,
    pub is_certain: bool,
    /// Only digits and separators: `formatnum` could read it.
    pub is_bare: bool,
}

struct Patterns {
    digit: Regex,
    number: Regex,
    separator: Regex,
    currency: Regex,
    unit: Regex,
    remark: Regex,
}

static PATTERNS: LazyLock<Option<Patterns>> = LazyLock::new(|| {
    let separator = format!(r"(?:[.,'’‘ʼ`´_٫٬،，．]|&#39;|&apos;|{SPACE})");
    let pattern = |pattern: &str| Regex::new(pattern).ok();
    Some(Patterns {
        digit: pattern(r"\d")?,
        number: pattern(&format!(r"\d+(?:{separator}\d+)*"))?,
        separator: pattern(&separator)?,
        currency: pattern(&format!(
            r"(?:\b[A-Z]{{0,3}}\p{{Sc}}|\p{{Sc}}|\b(?:USD|EUR|GBP|Rs\.?|ca?\.|about|approx\.?|circa)|[~≈])(?:{SPACE})*$"
        ))?,
        unit: pattern(&format!(
            r"^(?:{SPACE})*((?:[\p{{L}}\p{{Sc}}°‰℃℉]|&deg;)[\p{{L}}\p{{M}}\p{{Sc}}°²³]*(?:/\p{{L}}+[²³]?)?\.?)"
        ))?,
        remark: pattern(&format!(
            r"^(?:{SPACE})*(%|[\p{{L}}\p{{Sc}}°‰℃℉][^\d]*(?:[23](?:</sup>)?)?|\([^()]*\p{{L}}[^()]*\)|\([12]\d{{3}}\))\s*$"
        ))?,
    })
});

/// The value of a decimal digit of any script. Unicode keeps each set of ten together, in order.
pub(crate) fn digit_value(character: char) -> Option<u32> {
    if character.is_ascii() {
        return character.to_digit(10);
    }
    let digit = &PATTERNS.as_ref()?.digit;
    let is_digit = |code: &u32| {
        char::from_u32(*code).is_some_and(|other| digit.is_match(other.encode_utf8(&mut [0; 4])))
    };
    let before = (0..=u32::from(character))
        .rev()
        .take_while(is_digit)
        .count();
    Some(before.checked_sub(1)? as u32 % 10)
}

impl PeopleNumber {
    /// The number that holds the byte at `offset`. In an argument, which is not an expression, more
    /// counts as a unit. `local_mark` is the language's decimal mark, if that is known.
    pub fn around(
        text: &str,
        offset: usize,
        is_argument: bool,
        local_mark: Option<&str>,
    ) -> Option<Self> {
        let patterns = PATTERNS.as_ref()?;
        let near = patterns
            .number
            .find_iter(text)
            .skip_while(|digits| digits.end() + 40 < offset);
        near.take_while(|digits| digits.start() <= offset + 20)
            .find_map(|digits| {
                let (before, after) = (&text[..digits.start()], &text[digits.end()..]);
                let before_start = before.floor_char_boundary(before.len().saturating_sub(20));
                let currency = patterns
                    .currency
                    .find(&before[before_start..])
                    .map(|found| found.as_str());
                let is_whole_argument = is_argument
                    && before.trim_matches([' ', '-', '−', '+', '\n']).len()
                        <= currency.map_or(0, str::len);
                let unit = unit_after(after, is_whole_argument, patterns);
                let range = digits.start() - currency.map_or(0, str::len)
                    ..digits.end() + unit.map_or(0, |(end, _)| end);
                let is_in_word = currency.is_none()
                    && before.ends_with(char::is_alphabetic)
                    && !before.ends_with(['e', 'E']);
                if !range.contains(&offset)
                    || is_in_word
                        && !matches!(
                            Tokens::new(last_word(before), false).next()?.kind,
                            TokenKind::Infix(..) | TokenKind::Function(_)
                        )
                {
                    return None;
                }
                let is_alone = is_whole_argument && text[range.end..].trim().is_empty();
                let irregular = || Self {
                    range: 0..0,
                    obstacle: "the separators".into(),
                    readings: Vec::new(),
                    is_certain: false,
                    is_bare: false,
                };
                let mut number = Self::read(digits.as_str(), local_mark, patterns)
                    .or_else(|| is_alone.then(irregular))?;
                if let Some(extra) = unit.map(|(_, unit)| unit).or(currency) {
                    let word = extra
                        .split(|next: char| !next.is_alphabetic())
                        .next()
                        .unwrap_or_default();
                    if MAGNITUDES.contains(&word.to_lowercase().as_str()) {
                        number.readings.clear();
                    }
                    if !digits.range().contains(&offset) {
                        number.obstacle = format!("the \"{}\"", extra.trim());
                    }
                    (number.is_certain, number.is_bare) = (false, false);
                } else if number
                    .readings
                    .first()
                    .is_some_and(|bare| bare == digits.as_str())
                {
                    return None;
                }
                // Persian also writes its decimal mark as a slash.
                let is_persian = digits
                    .as_str()
                    .contains(|digit| ('۰'..='۹').contains(&digit));
                number.is_certain &=
                    !(is_persian && (after.starts_with('/') || before.ends_with('/')));
                Some(Self { range, ..number })
            })
    }

    /// Each number of a text, in order.
    pub fn all_in(text: &str, is_argument: bool, local_mark: Option<&str>) -> Vec<Self> {
        let runs = PATTERNS
            .iter()
            .flat_map(|patterns| patterns.number.find_iter(text));
        let mut previous_end = 0;
        let number_at = |digits: regex::Match| {
            // Only the text from the previous number on is searched again.
            let from = std::mem::replace(&mut previous_end, digits.end());
            let number = Self::around(
                &text[from..],
                digits.start() - from,
                is_argument && from == 0,
                local_mark,
            )?;
            let range = from + number.range.start..from + number.range.end;
            Some(Self { range, ..number })
        };
        runs.filter_map(number_at).collect()
    }

    fn read(digits: &str, local_mark: Option<&str>, patterns: &Patterns) -> Option<Self> {
        let in_ascii = |group: &str| {
            group
                .chars()
                .filter_map(|digit| char::from_digit(digit_value(digit)?, 10))
                .collect()
        };
        let groups: Vec<String> = patterns.separator.split(digits).map(in_ascii).collect();
        let separators: Vec<&str> = patterns
            .separator
            .find_iter(digits)
            .map(|found| found.as_str())
            .collect();
        let has_own_digits = digits
            .chars()
            .any(|digit| !digit.is_ascii() && digit_value(digit).is_some());
        let whole = is_grouped(&groups, &separators).then(|| groups.concat());
        let mark = separators
            .iter()
            .rposition(|separator| DECIMAL_MARKS.contains(separator))
            .filter(|&mark| {
                let fraction = &groups[mark + 1..groups.len() - 1];
                !separators[..mark].contains(&separators[mark])
                    && is_grouped(&groups[..=mark], &separators[..mark])
                    && fraction.iter().all(|group| group.len() == 3)
            });
        let with_fraction = mark.map(|mark| {
            format!(
                "{}.{}",
                groups[..=mark].concat(),
                groups[mark + 1..].concat()
            )
        });
        let is_local_mark = mark
            .is_some_and(|mark| Some(separators[mark]) == local_mark || separators[mark] == "٫");
        let (readings, obstacle, is_certain) = match (whole, with_fraction) {
            (Some(whole), Some(fraction)) if is_local_mark => {
                (vec![fraction, whole], "the decimal mark", false)
            }
            (Some(whole), Some(fraction)) => {
                (vec![whole, fraction], "the thousands separator", false)
            }
            (Some(whole), None) => (vec![whole], "the thousands separators", true),
            // Where the comma is not the decimal mark, `3,5` could be a list or a slip.
            (None, Some(fraction)) if separators.len() == 1 => (
                vec![fraction],
                "the decimal mark",
                is_local_mark || separators[0] == ".",
            ),
            (None, Some(fraction)) => (vec![fraction], "the separators", true),
            (None, None) => return None,
        };
        let obstacle = if has_own_digits {
            "the digits"
        } else {
            obstacle
        }
        .to_owned();
        Some(Self {
            range: 0..0,
            obstacle,
            readings,
            is_certain,
            is_bare: true,
        })
    }
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(char::is_alphabetic).len()..]
}

/// Thousands, or the lakhs of South Asia, with one separator throughout.
fn is_grouped(groups: &[String], separators: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else {
        return true;
    };
    let is_mark = |separator: &str| {
        separator
            .chars()
            .all(|next| !next.is_whitespace() && next != '&')
    };
    let are_alike = separators.windows(2).all(|pair| {
        pair[0] == pair[1]
            || !is_mark(&pair[0][..pair[0].ceil_char_boundary(1)])
                && !is_mark(&pair[1][..pair[1].ceil_char_boundary(1)])
    });
    let is_regular = [3, 2]
        .into_iter()
        .any(|size| first.len() <= 3 && middle.iter().all(|group| group.len() == size));
    is_regular && are_alike && last.len() == 3 && !first.starts_with('0') && separators[0] != "٫"
}

/// Where the unit after a number ends, and the unit.
fn unit_after<'a>(
    after: &'a str,
    is_whole_argument: bool,
    patterns: &Patterns,
) -> Option<(usize, &'a str)> {
    let remark = patterns
        .remark
        .captures(after)
        .filter(|_| is_whole_argument);
    let unit = remark.or_else(|| patterns.unit.captures(after))?.get(1)?;
    let text = unit.as_str().trim_end();
    let first_token = Tokens::new(text, false).next()?.kind;
    let is_notation = NOTATION.contains(&text)
        || !matches!(
            first_token,
            TokenKind::UnknownWord | TokenKind::UnknownCharacter | TokenKind::Open
        )
        || text.starts_with(['x', 'X'])
            && text.len() > 1
            && text[1..].bytes().all(|byte| byte.is_ascii_hexdigit());
    let next = Tokens::new(&after[unit.end()..], false)
        .next()
        .map(|token| token.kind);
    let ends_operand = matches!(
        next,
        None | Some(TokenKind::Infix(..) | TokenKind::Sign(..) | TokenKind::Close)
    );
    (ends_operand && !is_notation).then_some((unit.start() + text.len(), text))
}
