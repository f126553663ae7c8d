//! Sorts an array, where the order does not depend on the server's locale.

use crate::expand::store::Item;
use crate::expand::{Obstacle, Reason, flatten};
use crate::expr::numeric_value;

pub(super) fn sorted<'a>(
    mut items: Vec<Item<'a>>,
    order: &str,
) -> Result<Vec<Item<'a>>, Obstacle<'a>> {
    let mut words = order.split_whitespace();
    let mode = words.next().unwrap_or_default();
    let is_by_value = words.any(|word| word == "nolocale");
    let is_descending = matches!(mode, "desc" | "descending");
    let texts: Vec<String> = items
        .iter()
        .map(|(_, item)| flatten(item).into_owned())
        .collect();
    let all = |is_plain: fn(&str) -> bool| texts.iter().all(|text| is_plain(text));
    let by_value = |left: &Item<'a>, right: &Item<'a>| {
        let [left, right] = [left, right].map(|(_, item)| {
            numeric_value(&flatten(item)).map_or(0.0, |value| value.as_float() + 0.0)
        });
        left.total_cmp(&right)
    };
    match mode {
        "reverse" => items.reverse(),
        // It keeps each item's index.
        "nat" | "natural" if all(is_natural_number) => {
            items.sort_by(by_value);
            return Ok(items);
        }
        "asc" | "asce" | "ascending" | "desc" | "descending" => {
            let directed = |order: std::cmp::Ordering| {
                if is_descending {
                    order.reverse()
                } else {
                    order
                }
            };
            if is_by_value && all(|text| numeric_value(text).is_some()) {
                items.sort_by(|left, right| directed(by_value(left, right)));
            } else if all(is_word) || !is_by_value && all(is_digits) {
                items.sort_by(|left, right| directed(flatten(left.1).cmp(&flatten(right.1))));
            } else {
                return Err(Reason::Unsupported.into());
            }
        }
        "nat" | "natural" | "rand" | "random" if items.len() > 1 => {
            return Err(Reason::Unsupported.into());
        }
        _ => return Ok(items),
    }
    Ok(items
        .into_iter()
        .map(|(_, item)| item)
        .enumerate()
        .collect())
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_natural_number(text: &str) -> bool {
    (1..16).contains(&text.len()) && is_digits(text) && (text == "0" || !text.starts_with('0'))
}

fn is_word(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_lowercase())
}
