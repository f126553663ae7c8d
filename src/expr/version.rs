//! MediaWiki's releases, and what sets them apart.

use std::fmt;
use std::str::FromStr;

/// A release from 1.39 on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MediaWikiVersion {
    minor: u16,
}

impl MediaWikiVersion {
    pub const V1_39: Self = Self { minor: 39 };
    pub const V1_43: Self = Self { minor: 43 };
    pub const V1_45: Self = Self { minor: 45 };

    /// From a text such as `MediaWiki 1.45.0-wmf.3`. An older release counts as 1.39.
    pub fn of_generator(generator: &str) -> Option<Self> {
        let (release, _) = Self::at_start(generator.strip_prefix("MediaWiki ")?)?;
        Some(release.max(Self::V1_39))
    }

    /// Also returns the rest of the text.
    fn at_start(text: &str) -> Option<(Self, &str)> {
        let text = text.strip_prefix("1.")?;
        let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
        let minor = digits.parse().ok()?;
        Some((Self { minor }, rest))
    }
}

impl Default for MediaWikiVersion {
    fn default() -> Self {
        Self::V1_43
    }
}

impl FromStr for MediaWikiVersion {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::at_start(text)
            .filter(|(_, patch)| patch.is_empty() || patch.starts_with('.'))
            .map(|(release, _)| release)
            .filter(|release| *release >= Self::V1_39)
            .ok_or("expected 1.39 or later, such as 1.43")
    }
}

impl fmt::Display for MediaWikiVersion {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "1.{}", self.minor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_generator_may_be_older_than_the_oldest() {
        let of = |text| MediaWikiVersion::of_generator(text).map(|release| release.to_string());
        assert_eq!(of("MediaWiki 1.45.0-wmf.3").as_deref(), Some("1.45"));
        assert_eq!(of("MediaWiki 1.24wmf19").as_deref(), Some("1.39"));
        assert_eq!(of("MediaWiki 1.5.8").as_deref(), Some("1.39"));
        assert_eq!(of("mwdumper 1.40"), None);
        assert_eq!("1.43.2".parse(), Ok(MediaWikiVersion::V1_43));
        for wrong in ["1.35", "1.4", "1.43x", "43", "1."] {
            assert!(wrong.parse::<MediaWikiVersion>().is_err(), "{wrong}");
        }
    }
}
