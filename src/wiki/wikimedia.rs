//! What is known of Wikimedia's wikis, read from `data/wikimedia.tsv`.

use jiff::tz::TimeZone;

use super::{AliasTarget, NamespaceFacts, SiteFacts};

const DATA: &str = include_str!("data/wikimedia.tsv");

impl SiteFacts {
    /// None if Wikimedia has no wiki with this `<dbname>`.
    pub fn of_wikimedia(dbname: &str) -> Option<Self> {
        let mut lines = DATA.lines().filter(|line| !line.starts_with('#'));
        let (all, mut family) = (lines.next()?, "");
        for line in lines {
            if line.starts_with('[') {
                family = line;
            } else if line.split('\t').next() == Some(dbname) {
                return Some(read(line)?.or(read(family)?).or(read(all)?));
            }
        }
        None
    }
}

fn read(line: &str) -> Option<SiteFacts> {
    let mut facts = SiteFacts::default();
    for field in line.split('\t').skip(1) {
        match field.split_once('=')? {
            ("zone", name) => facts.time_zone = TimeZone::get(name).ok(),
            ("digits", kind) => facts.translates_numerals = Some(kind == "own"),
            (key @ ("subpages" | "flat"), ranges) => {
                for range in ranges.split(' ') {
                    let (first, last) = range.split_once('-').unwrap_or((range, range));
                    let numbers = first.parse().ok()?..=last.parse().ok()?;
                    let of = |number| NamespaceFacts::with_subpages(number, key == "subpages");
                    facts.namespaces.extend(numbers.map(of));
                }
            }
            (number, names) => {
                let target = AliasTarget::Number(number.parse().ok()?);
                let aliases = names.split('|').map(|name| (name.into(), target.clone()));
                facts.aliases.extend(aliases);
            }
        }
    }
    Some(facts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_can_be_read() {
        for line in DATA.lines().filter(|line| !line.starts_with('#')) {
            let has_zone = read(line).map(|facts| facts.time_zone.is_some());
            assert_eq!(has_zone, Some(line.contains("\tzone=")), "{line}");
        }
        assert!(SiteFacts::of_wikimedia("[wikibooks]").is_none());
    }
}
