//! Finds the longest start of a text that fits a pattern. A regex would find the first, and PHP
//! wants the longest.

/// What a part of a date stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Field {
    Year,
    Month,
    Day,
    Week,
    Weekday,
    Hour,
    Minute,
    Second,
    Meridian,
    Sign,
    Count,
    Unit,
}

pub(super) type Pattern = &'static [Part];

#[derive(Clone, Copy)]
pub(super) enum Part {
    /// With the fewest and most digits, and the least and greatest value.
    Number(Field, (usize, usize), (i64, i64)),
    /// One of these in any letter case. Its value is the number of its group, whose spellings have
    /// spaces between.
    Name(Field, &'static [&'static str]),
    /// A run of bytes that pass a test, with its least and greatest length. Its value is how many
    /// are minus signs.
    Run(Option<Field>, fn(&u8) -> bool, usize, usize),
    /// In any letter case.
    Word(&'static str),
    Exactly(&'static str),
    /// An empty pattern among them makes the part optional.
    OneOf(&'static [Pattern]),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Match {
    pub length: usize,
    /// By field: its value, and how many bytes it was written in.
    fields: [Option<(i64, u8)>; Field::Unit as usize + 1],
}

impl Match {
    pub fn get(&self, field: Field) -> Option<i64> {
        self.fields[field as usize].map(|(value, _)| value)
    }

    pub fn width(&self, field: Field) -> u8 {
        self.fields[field as usize].map_or(0, |(_, width)| width)
    }

    fn and(mut self, length: usize, field: Option<Field>, value: i64) -> Self {
        if let Some(field) = field {
            self.fields[field as usize] = Some((value, length as u8));
        }
        self.length += length;
        self
    }
}

pub(super) fn longest(pattern: Pattern, text: &[u8]) -> Option<Match> {
    let mut longest: Option<Match> = None;
    each_match(pattern, text, &Match::default(), &mut |found| {
        if longest.is_none_or(|longest| found.length > longest.length) {
            longest = Some(*found);
        }
    });
    longest
}

fn each_match(pattern: Pattern, text: &[u8], so_far: &Match, found: &mut dyn FnMut(&Match)) {
    let Some((part, later)) = pattern.split_first() else {
        return found(so_far);
    };
    let rest = &text[so_far.length..];
    let starts_with = |word: &str| {
        rest.get(..word.len())
            .is_some_and(|at| at.eq_ignore_ascii_case(word.as_bytes()))
    };
    let mut go_on =
        |length, field, value| each_match(later, text, &so_far.and(length, field, value), found);
    match *part {
        Part::Number(field, (fewest, most), (least, greatest)) => {
            let mut value = 0;
            for (length, digit) in
                (1..=most).zip(rest.iter().take_while(|byte| byte.is_ascii_digit()))
            {
                value = value * 10 + i64::from(digit - b'0');
                if length >= fewest && (least..=greatest).contains(&value) {
                    go_on(length, Some(field), value);
                }
            }
        }
        Part::Name(field, groups) if rest.first().is_some_and(u8::is_ascii_alphabetic) => {
            for (number, group) in (0..)
                .zip(groups)
                .filter(|(_, group)| may_start(group, rest[0]))
            {
                for name in group.split(' ').filter(|name| starts_with(name)) {
                    go_on(name.len(), Some(field), number);
                }
            }
        }
        Part::Run(field, fits, least, most) => {
            for length in least..=rest.iter().take(most).take_while(|byte| fits(byte)).count() {
                go_on(
                    length,
                    field,
                    rest[..length].iter().filter(|byte| **byte == b'-').count() as i64,
                );
            }
        }
        Part::Word(word) if starts_with(word) => go_on(word.len(), None, 0),
        Part::Exactly(word) if rest.starts_with(word.as_bytes()) => go_on(word.len(), None, 0),
        Part::OneOf(patterns) => {
            for pattern in patterns {
                each_match(pattern, text, so_far, &mut |so_far| {
                    each_match(later, text, so_far, found)
                });
            }
        }
        Part::Name(..) | Part::Word(_) | Part::Exactly(_) => {}
    }
}

/// The spellings of a group share their first letter.
fn may_start(group: &str, first: u8) -> bool {
    group.as_bytes().first() == Some(&first.to_ascii_lowercase())
}
