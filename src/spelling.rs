//! Guesses what a misspelt name was meant as.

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
    const MOST_SLIPS: usize = 2;
    let digits = |name: &str| name.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
    typed.len().abs_diff(meant.len()) <= 4 * MOST_SLIPS
        && digits(typed) == digits(meant)
        && strsim::osa_distance(&typed.to_lowercase(), &meant.to_lowercase()) <= MOST_SLIPS
}
