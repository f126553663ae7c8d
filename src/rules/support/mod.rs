//! What several rules need.

mod people_number;
mod printing;
mod skeleton;
#[cfg(test)]
pub(crate) mod testing;

pub(super) use people_number::{PeopleNumber, digit_value};
pub(super) use printing::is_also_printed;
pub(super) use skeleton::Skeleton;

use crate::expr::HOLE;

const LONGEST_QUOTE: usize = 200;

/// Expanded text for a message: on one line, not too long, and with `…` for what is unknown.
pub(crate) fn readable(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(5 * LONGEST_QUOTE)];
    let without_markers =
        start
            .split('\x7F')
            .enumerate()
            .map(|(index, part)| match part.split('-').nth(2) {
                Some(tag) if index % 2 == 1 && part.contains("UNIQ") => format!("<{tag}>"),
                _ => part.replace(HOLE, "…"),
            });
    let line = without_markers
        .collect::<String>()
        .split_ascii_whitespace()
        .collect::<Vec<_>>()
        .join(" ");
    match line.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// The name that was most likely meant, if any is close.
pub(crate) fn nearest<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_lowercase();
    let allowed = name.chars().count().div_ceil(3);
    let distance = |other: &str| match other.to_lowercase() {
        other if name.len() > 3 && other.contains(&name) => Some(allowed),
        other if other.len().abs_diff(name.len()) > 2 * allowed => None,
        other => Some(strsim::osa_distance(&name, &other)).filter(|distance| *distance <= allowed),
    };
    names
        .filter_map(|other| Some((distance(other)?, other)))
        .min()
        .map(|(_, other)| other)
}
