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
