//! The functions from text to text.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::anchor::plain_anchor;
use super::markers::{outside_markers, without_markers};
use super::php::{has_disputed_capital, php_range};
use super::{page_name, red};
use crate::expand::expander::Expander;
use crate::expand::vocabulary::TextFunction::{self, *};
use crate::expand::{CallSite, Obstacle, Printer, Reader, Reason, Text};
use crate::expr::{leading_integer, numeric_value};
use crate::wiki::Language;

/// The string functions refuse text of this many characters.
const STRING_LIMIT: usize = 1000;
const LONGEST_PADDING: i64 = 500;

const QUERY: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

impl<'a> Expander<'a> {
    pub(super) fn text_function(
        &mut self,
        function: TextFunction,
        call_site: CallSite<'a>,
        first: Text<'a>,
    ) -> Result<(), Obstacle<'a>> {
        let rest = [1, 2, 3].map(|number| self.nth_value(call_site, number));
        let text = self.known(first)?;
        let [second, third, fourth] = [
            self.known(rest[0])?,
            self.known(rest[1])?,
            self.known(rest[2])?,
        ];
        let given = call_site.call.arguments.len();
        let language = self.library.site().known_language();
        let result = match function {
            Lower | Upper | LowerFirst | UpperFirst => change_case(function, text, language),
            PadLeft | PadRight => Some(pad(
                function,
                text,
                second,
                if given < 2 { "0" } else { third },
            )),
            UrlEncode => Some(self.url_encode(&without_markers(text), second)),
            AnchorEncode => plain_anchor(&without_markers(text)),
            Namespace => self.namespace_name(text),
            EncodedNamespace => self
                .namespace_name(text)
                .map(|name| page_name::encode(&name)),
            TitleParts => self.title_parts(text, leading_integer(second), leading_integer(third)),
            RelativeToAbsolute => self.relative_to_absolute(text, second)?,
            _ => string_function(
                function,
                &without_markers(text),
                [second, third, fourth],
                given,
            ),
        };
        let result = result.ok_or(Reason::Unsupported)?;
        if matches!(function, PadLeft | PadRight) && result != text {
            self.note_read(
                call_site,
                first,
                Reader::Padding(self.arena.alloc_str(&result)),
            );
        }
        match function {
            // Any of the arguments may be why nothing is left.
            _ if result.is_empty() && !text.is_empty() => {
                let from = self
                    .arena
                    .alloc_slice_copy(&[first, rest[0], rest[1]].concat());
                self.print(call_site, Printer::Other, "", from)
            }
            // Padding nothing is the usual way to cut text short.
            PadLeft | PadRight if text.is_empty() && given > 1 => {
                self.rewrite(call_site, Printer::Other, rest[1], third, &result)
            }
            Lower | Upper | LowerFirst | UpperFirst | PadLeft | PadRight => {
                self.rewrite(call_site, Printer::Respelling, first, text, &result);
            }
            _ => self.rewrite(call_site, Printer::Other, first, text, &result),
        }
        Ok(())
    }

    fn url_encode(&self, text: &str, style: &str) -> String {
        match style {
            _ if self.library.vocabulary.is("url_wiki", style) => page_name::encode(text),
            _ if self.library.vocabulary.is("url_path", style) => utf8_percent_encode(text, QUERY)
                .to_string()
                .replace("%7E", "~"),
            _ => utf8_percent_encode(text, QUERY)
                .to_string()
                .replace("%20", "+"),
        }
    }
}

fn change_case(function: TextFunction, text: &str, language: Option<&Language>) -> Option<String> {
    let may_have_dotless_i = language.is_none_or(Language::has_dotless_i);
    let is_disputed = match function {
        UpperFirst => has_disputed_capital(text) || language.is_none() && text.starts_with('i'),
        LowerFirst => may_have_dotless_i && text.starts_with(['I', 'İ']),
        _ => may_have_dotless_i && text.contains(['i', 'I', 'ı', 'İ']),
    };
    if is_disputed {
        return None;
    }
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    match function {
        // Letter by letter: PHP does not give a word's last sigma its own form.
        Lower => outside_markers(text, |part| {
            Some(part.chars().flat_map(char::to_lowercase).collect())
        }),
        Upper => outside_markers(text, |part| Some(part.to_uppercase())),
        LowerFirst => Some(first.to_lowercase() + rest),
        _ => Some(language.unwrap_or(Language::english()).capitalise(text)),
    }
}

fn pad(function: TextFunction, text: &str, length: &str, padding: &str) -> String {
    let missing = (leading_integer(length).clamp(0, LONGEST_PADDING) as usize)
        .saturating_sub(text.chars().count());
    let padding: String = without_markers(padding)
        .chars()
        .cycle()
        .take(missing)
        .collect();
    if function == PadLeft {
        padding + text
    } else {
        format!("{text}{padding}")
    }
}

fn string_function(
    function: TextFunction,
    text: &str,
    arguments: [&str; 3],
    given: usize,
) -> Option<String> {
    let [second, third, fourth] = arguments.map(without_markers);
    let length = |text: &str| text.chars().count();
    let too_long = || Some(red("Error: String exceeds 1,000 character limit."));
    let needle = if second.is_empty() { " " } else { &second };
    let after = |count: usize| {
        text.char_indices()
            .nth(count)
            .map_or("", |(at, _)| &text[at..])
    };
    Some(match function {
        Length => length(text).to_string(),
        _ if length(text) >= STRING_LIMIT || length(needle) >= STRING_LIMIT => return too_long(),
        UrlDecode => percent_encoding::percent_decode_str(&text.replace('+', " "))
            .decode_utf8()
            .ok()?
            .into(),
        Position => {
            let offset = leading_integer(&third);
            // PHP throws for an offset before the start.
            length(text).checked_add_signed(offset.min(0) as isize)?;
            let rest = after(php_range(length(text), offset, 0).start);
            rest.find(needle)
                .map(|at| (length(text) - length(&rest[at..])).to_string())
                .unwrap_or_default()
        }
        LastPosition => text
            .rfind(needle)
            .map_or("-1".into(), |at| length(&text[..at]).to_string()),
        Substring => {
            let range = php_range(
                length(text),
                leading_integer(&second),
                leading_integer(&third),
            );
            after(range.start).chars().take(range.len()).collect()
        }
        Count => text.matches(needle).count().to_string(),
        Replace => {
            let most = if given < 3 {
                None
            } else {
                usize::try_from(leading_integer(&fourth)).ok()
            };
            let replaced = text.replacen(
                needle,
                Some(&third).filter(|with| length(with) < STRING_LIMIT)?,
                most.unwrap_or(STRING_LIMIT),
            );
            if length(&replaced) >= STRING_LIMIT {
                return too_long();
            } else {
                replaced
            }
        }
        _ => {
            let most = match leading_integer(&fourth) {
                -1 | 0 => usize::MAX,
                most => most.try_into().unwrap_or(1),
            };
            let parts: Vec<&str> = text.splitn(most, needle).collect();
            let position = if given < 2 { "0" } else { &third };
            let index = match leading_integer(position) {
                _ if position.is_empty() => return None,
                _ if numeric_value(position).is_none_or(|number| number.has_fraction()) => {
                    return None;
                }
                index @ ..0 => parts.len().checked_add_signed(index as isize),
                index => Some(index as usize).filter(|_| index.to_string() == position),
            };
            index
                .and_then(|index| parts.get(index))
                .copied()
                .unwrap_or_default()
                .into()
        }
    })
}
