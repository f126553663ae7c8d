//! Whether two printed values are the same but for rounding noise.

use regex::Regex;
use std::sync::LazyLock;

static NUMBER: LazyLock<Regex> = LazyLock::new(|| Regex::new(r"\d+(\.\d+)?(e[+-]\d+)?").unwrap());

/// The numbers in them may differ by the share `tolerance`, or by that much from 0.
pub fn are_alike(a: &str, b: &str, tolerance: f64) -> bool {
    let numbers = |text| {
        NUMBER
            .find_iter(text)
            .map(|it| it.as_str().parse::<f64>().unwrap())
    };
    let are_near = |(a, b): (f64, f64)| {
        a == b || (a - b).abs() <= tolerance * if a.min(b) == 0.0 { 1.0 } else { a.max(b) }
    };
    NUMBER.split(a).eq(NUMBER.split(b)) && numbers(a).zip(numbers(b)).all(are_near)
}
