//! The string functions: `#len`, `#replace` and their kin.

use crate::expand::Printer;
use crate::expand::expander::functions;
use crate::expand::extensions::shared::{php_range, red, without_markers};
use crate::expr::{leading_integer, numeric_value};

functions! {
    STRING {
        names: Functions["count", "explode", "len", "pos", "replace", "rpos", "sub", "urldecode"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.change_text(call, Printer::Other, |_, texts| {
            string_function(call.function.id(), texts, call.site.call.arguments.len())
        }),
    }
}

/// The string functions refuse text of this many characters.
const STRING_LIMIT: usize = 1000;

/// `given` is how many arguments follow the first.
fn string_function(id: &str, arguments: [&str; 4], given: usize) -> Option<String> {
    let [text, second, third, fourth] = arguments.map(without_markers);
    let text = text.as_str();
    let length = |text: &str| text.chars().count();
    let too_long = || Some(red("Error: String exceeds 1,000 character limit."));
    let needle = if second.is_empty() { " " } else { &second };
    let after = |count: usize| {
        text.char_indices()
            .nth(count)
            .map_or("", |(at, _)| &text[at..])
    };
    Some(match id {
        "len" => length(text).to_string(),
        _ if length(text) >= STRING_LIMIT || length(needle) >= STRING_LIMIT => return too_long(),
        "urldecode" => percent_encoding::percent_decode_str(&text.replace('+', " "))
            .decode_utf8()
            .ok()?
            .into(),
        "pos" => {
            let offset = leading_integer(&third);
            // PHP throws for an offset before the start.
            length(text).checked_add_signed(offset.min(0) as isize)?;
            let rest = after(php_range(length(text), offset, 0).start);
            rest.find(needle)
                .map(|at| (length(text) - length(&rest[at..])).to_string())
                .unwrap_or_default()
        }
        "rpos" => text
            .rfind(needle)
            .map_or("-1".into(), |at| length(&text[..at]).to_string()),
        "sub" => {
            let range = php_range(
                length(text),
                leading_integer(&second),
                leading_integer(&third),
            );
            after(range.start).chars().take(range.len()).collect()
        }
        "count" => text.matches(needle).count().to_string(),
        "replace" => {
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
                index => (index.to_string() == position).then_some(index as usize),
            };
            index
                .and_then(|index| parts.get(index))
                .copied()
                .unwrap_or_default()
                .into()
        }
    })
}
