//! PHP's two `round` algorithms.

use std::str::FromStr;

/// The PHP release that a wiki runs on. It decides how `round` works.
///
/// Parse one from `"8.1"` to `"8.5"`. The default is 8.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PhpVersion {
    minor: u8,
}

/// The text names no PHP release that exprlint knows.
#[derive(Clone, Debug, thiserror::Error)]
#[error("expected 8.1, 8.2, 8.3, 8.4 or 8.5")]
#[non_exhaustive]
pub struct UnknownPhpVersion;

impl PhpVersion {
    pub(crate) const OLD_ROUND: Self = Self { minor: 3 };
    pub(crate) const NEW_ROUND: Self = Self { minor: 4 };

    /// The known release that rounds as one such as `7.4.33` or `8.2.7-1` does.
    pub(crate) fn nearest(release: &str) -> Option<Self> {
        let mut numbers = release.split(|next: char| !next.is_ascii_digit());
        let mut number = || numbers.next()?.parse::<u8>().ok();
        let (_, minor) = (number()?, number()?).clamp((8, 1), (8, 5));
        Some(Self { minor })
    }

    pub(crate) fn has_new_round(self) -> bool {
        self.minor >= Self::NEW_ROUND.minor
    }

    pub(crate) fn with_other_round(self) -> Self {
        if self.has_new_round() {
            Self::OLD_ROUND
        } else {
            Self::NEW_ROUND
        }
    }

    pub(crate) fn round(self, value: f64, places: i64) -> f64 {
        let places = places.clamp((i32::MIN + 1).into(), i32::MAX.into());
        match value {
            _ if value == 0.0 || !value.is_finite() => value,
            _ => round_clear_case(value, places).unwrap_or_else(|| self.round_any(value, places)),
        }
    }

    fn round_any(self, value: f64, places: i64) -> f64 {
        if self.has_new_round() {
            round_once(value, places)
        } else {
            round_twice(value, places)
        }
    }
}

impl Default for PhpVersion {
    fn default() -> Self {
        Self::OLD_ROUND
    }
}

impl FromStr for PhpVersion {
    type Err = UnknownPhpVersion;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.as_bytes() {
            [b'8', b'.', minor @ b'1'..=b'5'] => Ok(Self {
                minor: minor - b'0',
            }),
            _ => Err(UnknownPhpVersion),
        }
    }
}

/// Far from a tie, and with digits to spare, both algorithms give the nearest number.
fn round_clear_case(value: f64, places: i64) -> Option<f64> {
    let scale = (0..=9).contains(&places).then(|| power_of_ten(places))?;
    let scaled = value.abs() * scale;
    let nearest = (scaled + 0.5) as i64 as f64;
    let is_clear = scaled < 1e9 && (scaled - nearest).abs() < 0.499;
    is_clear.then(|| (nearest / scale).copysign(value))
}

/// Up to 8.3: first to 15 significant digits, then to `places`.
fn round_twice(value: f64, places: i64) -> f64 {
    let precise_places = 14 - value.abs().log10().floor() as i64;
    let scaled = if places < precise_places && precise_places < places + 15 {
        let precise_places = precise_places.max(-60);
        half_away_from_zero(shift(value, precise_places))
            / power_of_ten((places - precise_places).max(-60))
    } else {
        shift(value, places)
    };
    if scaled.abs() >= 1e15 {
        value
    } else {
        shift_back(half_away_from_zero(scaled), places).unwrap_or(value)
    }
}

/// From 8.4: compares the value itself with the halfway point.
fn round_once(value: f64, places: i64) -> f64 {
    let step = 1f64.copysign(value);
    let mut whole = shift(value, places).trunc();
    if shift(whole + step, -places) == value {
        whole += step;
    }
    if whole.abs() >= 1e16 {
        return value;
    }
    if value.abs() >= shift(whole + step / 2.0, -places).abs() {
        whole += step;
    }
    shift_back(whole, places).unwrap_or(value)
}

fn half_away_from_zero(value: f64) -> f64 {
    if value >= 0.0 {
        (value + 0.5).floor()
    } else {
        (value - 0.5).ceil()
    }
}

pub(super) fn power_of_ten(exponent: i64) -> f64 {
    const EXACT: [f64; 19] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
        1e17, 1e18,
    ];
    match exponent.unsigned_abs() {
        small @ ..=18 => EXACT[small as usize],
        large => 10f64.powf(large as f64),
    }
}

fn shift(value: f64, places: i64) -> f64 {
    if places >= 0 {
        value * power_of_ten(places)
    } else {
        value / power_of_ten(places)
    }
}

/// Past 10^22 a power of ten is not exact, so PHP goes by way of text.
fn shift_back(whole: f64, places: i64) -> Option<f64> {
    match whole {
        _ if places.abs() < 23 => Some(shift(whole, -places)),
        0.0 => Some(0.0),
        _ => format!("{whole}e{}", -places)
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clear_cases_round_as_any_other() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut clear = 0;
        for _ in 0..100_000 {
            let digits = random.i64(-99_999_999..99_999_999) >> random.u32(..27);
            let value = digits as f64 / [1.0, 3.0, 10.0, 1e3, 1e6, 7e9][random.usize(..6)];
            let places = random.i64(0..10);
            let Some(rounded) = round_clear_case(value, places).filter(|_| value != 0.0) else {
                continue;
            };
            clear += 1;
            for php in [PhpVersion::OLD_ROUND, PhpVersion::NEW_ROUND] {
                let expected = php.round_any(value, places);
                assert_eq!(rounded.to_bits(), expected.to_bits(), "{value} {places}");
            }
        }
        assert!(clear > 50_000);
    }

    #[test]
    fn results_recorded_from_php() {
        for row in include_str!("../../tests/data/round.tsv").lines() {
            let fields: Vec<f64> = row
                .split('\t')
                .map(|field| field.parse().unwrap())
                .collect();
            for (php, expected) in [
                (PhpVersion::OLD_ROUND, fields[2]),
                (PhpVersion::NEW_ROUND, fields[3]),
            ] {
                assert_eq!(
                    php.round(fields[0], fields[1] as i64).to_bits(),
                    expected.to_bits(),
                    "{php:?} {row}"
                );
            }
        }
    }
}
