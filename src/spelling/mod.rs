//! Guesses what a misspelt name was meant as.

mod dictionary;

pub(crate) use dictionary::Dictionary;

/// How many letters a typo may add, drop, change, or swap with their neighbour.
const MAX_SLIPS: u8 = 2;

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

/// Whether one name is the other with a slip of the fingers. Names that differ in a number, as
/// `Max/2` and `Max/3` do, are different names.
pub(crate) fn may_be_typo(typed: &str, meant: &str) -> bool {
    let max_slips = usize::from(MAX_SLIPS);
    typed.len().abs_diff(meant.len()) <= 4 * max_slips
        && digits(typed).eq(digits(meant))
        && strsim::osa_distance(&typed.to_lowercase(), &meant.to_lowercase()) <= max_slips
}

fn digits(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(char::is_ascii_digit)
}
