//! Compares what two expansions show.

use std::sync::LazyLock;

use regex::Regex;

/// Whether two texts differ at most in how their numbers are written, and in those numbers' last
/// digits.
pub(crate) fn read_alike(left: &str, right: &str) -> bool {
    static NUMBER: LazyLock<Option<Regex>> =
        LazyLock::new(|| Regex::new(r"[0-9]+(?:\.[0-9]+)?(?:E[+-][0-9]+)?").ok());
    let Some(number) = NUMBER.as_ref() else {
        return true;
    };
    let values = |text| {
        number
            .find_iter(text)
            .map(|found| found.as_str().parse().unwrap_or(0.0))
            .collect::<Vec<f64>>()
    };
    let are_near =
        |(left, right): (f64, f64)| left == right || (left - right).abs() <= 1e-12 * left;
    number.split(left).eq(number.split(right))
        && values(left).into_iter().zip(values(right)).all(are_near)
}
