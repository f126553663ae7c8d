//! The forms that PHP's dates are made of, as its manual lists them under "Supported Date and Time
//! Formats".
//!
//! All are here, also those that are not computed: only then is a text that fits none certain to be
//! refused.

use super::pattern::Field::{self, *};
use super::pattern::Part::{self, *};
use super::pattern::Pattern;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Changes nothing.
    Filler,
    /// The start of a day, this many days from now.
    DayFromNow(i64),
    Noon,
    UnixTime,
    FirstOfMonth,
    LastOfMonth,
    Clock,
    /// Four digits: a time of day, or a year if the time is known.
    ClockOrYear,
    Date,
    /// With no day, it means the first.
    WholeMonth,
    DateAndClock,
    IsoWeek,
    YearAlone,
    DayOfWeek,
    /// A count of some unit.
    Shift,
    /// `next`, `last` or an ordinal, and a unit or a weekday.
    NamedShift,
    Ago,
    ZoneOffset,
    ZoneName,
    NotComputed,
}

const MONTHS: &[&str] = &[
    "",
    "jan january",
    "feb february",
    "mar march",
    "apr april",
    "may",
    "jun june",
    "jul july",
    "aug august",
    "sep sept september",
    "oct october",
    "nov november",
    "dec december",
];
const SHORT_MONTHS: &[&str] = &[
    "", "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep sept", "oct", "nov", "dec",
];
const WEEKDAYS: &[&str] = &[
    "sun sunday sundays",
    "mon monday mondays",
    "tue tuesday tuesdays",
    "wed wednesday wednesdays",
    "thu thursday thursdays",
    "fri friday fridays",
    "sat saturday saturdays",
];
/// [`UNIT_SIZES`] has the same order.
const UNITS: &[&str] = &[
    "sec secs second seconds",
    "min mins minute minutes",
    "hour hours",
    "day days",
    "week weeks",
    "fortnight fortnights forthnight forthnights",
    "month months",
    "year years",
    "ms msec msecs millisecond milliseconds microsecond microseconds",
    "usec usecs",
    "weekday weekdays",
];
/// In months, days and seconds. The units that are left out are not computed.
pub(super) const UNIT_SIZES: [[i64; 3]; 8] = [
    [0, 0, 1],
    [0, 0, 60],
    [0, 0, 3600],
    [0, 1, 0],
    [0, 7, 0],
    [0, 14, 0],
    [1, 0, 0],
    [12, 0, 0],
];
const ORDINALS: &[&str] = &[
    "this",
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eight eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
];

const ANY: (i64, i64) = (0, i64::MAX);
const MANY: usize = usize::MAX;

const fn two_digits(field: Field, greatest: i64) -> Part {
    Number(field, (2, 2), (0, greatest))
}

const fn short(field: Field, greatest: i64) -> Part {
    Number(field, (1, 2), (0, greatest))
}

const YEAR: Part = Number(Year, (1, 4), ANY);
const YYYY: Part = Number(Year, (4, 4), ANY);
const MONTH: Part = short(Month, 12);
const MM: Part = two_digits(Month, 12);
const SUFFIX: Part = OneOf(&[
    &[],
    &[Exactly("st")],
    &[Exactly("nd")],
    &[Exactly("rd")],
    &[Exactly("th")],
]);
const DAY: Part = OneOf(&[&[short(Day, 31), SUFFIX]]);
const DD: Part = two_digits(Day, 31);
const HOUR: Part = short(Hour, 24);
const HH: Part = two_digits(Hour, 24);
const HOUR_OF_12: Part = Number(Hour, (1, 2), (1, 12));
const MINUTE: Part = short(Minute, 59);
const II: Part = two_digits(Minute, 59);
const SECOND: Part = short(Second, 60);
const SS: Part = two_digits(Second, 60);
const DIGITS: Part = Run(None, u8::is_ascii_digit, 1, MANY);

const DASH: Part = Exactly("-");
const SLASH: Part = Exactly("/");
const COLON: Part = Exactly(":");
const POINT: Part = Exactly(".");
const MAYBE_DASH: Part = OneOf(&[&[], &[DASH]]);
const MAYBE_POINT: Part = OneOf(&[&[], &[POINT]]);
const MAYBE_T: Part = OneOf(&[&[], &[Word("t")]]);
const COLON_OR_POINT: Part = Run(None, |byte| b":.".contains(byte), 1, 1);
const SPACE: Part = Run(None, |byte| b" \t".contains(byte), 1, MANY);
const MAYBE_SPACE: Part = OneOf(&[&[], &[SPACE]]);
const GAP: Part = Run(None, |byte| b" \t.-".contains(byte), 0, MANY);
const AFTER_DAY: Part = Run(None, |byte| b",.stndrh\t ".contains(byte), 1, MANY);
const SIGN: Part = Run(Some(Sign), |byte| b"+-".contains(byte), 1, 1);
/// Some forms need to see that the text ends, so the reader puts this after it.
pub(super) const END: &str = "\0";

/// Has no value here: the reader finds it by its letters.
const ROMAN_MONTH: Part = OneOf(&[
    &[Run(None, |byte| *byte == b'I', 1, 3)],
    &[Exactly("I"), Run(None, |byte| b"VX".contains(byte), 1, 1)],
    &[Exactly("V"), Run(None, |byte| *byte == b'I', 0, 3)],
    &[Exactly("X"), Run(None, |byte| *byte == b'I', 0, 2)],
]);
const MONTH_NAME: Part = OneOf(&[&[Name(Month, MONTHS)], &[ROMAN_MONTH]]);
const SHORT_MONTH_NAME: Part = Name(Month, SHORT_MONTHS);
const MONTH_AND_DAY: Part = OneOf(&[&[
    MONTH_NAME,
    GAP,
    DAY,
    OneOf(&[&[AFTER_DAY], &[Exactly(END)]]),
]]);

const MERIDIAN: Part = OneOf(&[&[
    Name(Meridian, &["a", "p"]),
    MAYBE_POINT,
    Word("m"),
    MAYBE_POINT,
    Run(None, |byte| b"\0\t ".contains(byte), 1, 1),
]]);
const CLOCK_OF_12: Part = OneOf(&[&[
    HOUR_OF_12,
    COLON_OR_POINT,
    OneOf(&[&[II], &[MINUTE, COLON_OR_POINT, SS]]),
    MAYBE_SPACE,
    MERIDIAN,
]]);
const HOUR_AND_MINUTE: Part = OneOf(&[&[MAYBE_T, HOUR, COLON_OR_POINT, MINUTE]]);
const CLOCK: Part = OneOf(&[&[HOUR_AND_MINUTE, OneOf(&[&[], &[COLON_OR_POINT, SECOND]])]]);

const ZONE_OFFSET: Part = OneOf(&[&[
    OneOf(&[&[], &[Exactly("GMT")]]),
    SIGN,
    OneOf(&[
        &[HOUR],
        &[HOUR, MINUTE],
        &[HOUR, COLON, MINUTE],
        &[HH, II, SS],
        &[HH, COLON, II, COLON, SS],
    ]),
]]);
const ZONE_NAME: Part = OneOf(&[
    &[
        OneOf(&[&[], &[Exactly("(")]]),
        Run(None, u8::is_ascii_alphabetic, 1, 6),
        OneOf(&[&[], &[Exactly(")")]]),
    ],
    &[
        Run(None, u8::is_ascii_uppercase, 1, 1),
        Run(None, u8::is_ascii_lowercase, 1, MANY),
        Run(None, |byte| b"_/-".contains(byte), 1, 1),
        Run(None, u8::is_ascii_alphabetic, 1, MANY),
        NEXT_PLACE,
    ],
]);
const PLACE: Part = OneOf(&[&[
    Run(None, |byte| b"_/-".contains(byte), 1, 1),
    Run(None, u8::is_ascii_alphabetic, 1, MANY),
]]);
/// No zone has more parts than this, so a longer name is refused all the same.
const NEXT_PLACE: Part = OneOf(&[
    &[],
    &[PLACE],
    &[PLACE, PLACE],
    &[PLACE, PLACE, PLACE],
    &[PLACE, PLACE, PLACE, PLACE],
]);

const UNIT: Part = OneOf(&[&[Name(Unit, UNITS)], &[Name(Weekday, WEEKDAYS)]]);
/// `Sign` is set for a step back.
const STEP: Part = OneOf(&[
    &[Name(Count, ORDINALS)],
    &[Name(Count, &["", "next"])],
    &[Name(Sign, &["last", "previous"])],
]);

/// Of two forms that fit equally much, the earlier wins.
pub(super) const FORMS: &[(Form, Pattern)] = &[
    (Form::Filler, &[Word("now")]),
    (Form::DayFromNow(-1), &[Word("yesterday")]),
    (
        Form::DayFromNow(0),
        &[OneOf(&[&[Word("today")], &[Word("midnight")]])],
    ),
    (Form::DayFromNow(1), &[Word("tomorrow")]),
    (Form::Noon, &[Word("noon")]),
    (
        Form::UnixTime,
        &[
            Exactly("@"),
            Run(Some(Sign), |byte| *byte == b'-', 0, 1),
            Number(Count, (1, 15), ANY),
        ],
    ),
    (
        Form::NotComputed,
        &[
            Exactly("@"),
            MAYBE_DASH,
            DIGITS,
            OneOf(&[&[], &[POINT, Run(None, u8::is_ascii_digit, 0, 6)]]),
        ],
    ),
    (Form::FirstOfMonth, &[Word("first day of")]),
    (Form::LastOfMonth, &[Word("last day of")]),
    (
        Form::NotComputed,
        &[
            OneOf(&[&[Word("back of ")], &[Word("front of ")]]),
            HOUR,
            OneOf(&[&[], &[MAYBE_SPACE, MERIDIAN]]),
        ],
    ),
    (
        Form::NotComputed,
        &[STEP, SPACE, Name(Weekday, WEEKDAYS), SPACE, Word("of")],
    ),
    (Form::Clock, &[HOUR_OF_12, MAYBE_SPACE, MERIDIAN]),
    (Form::Clock, &[CLOCK_OF_12]),
    (
        Form::Clock,
        &[
            HOUR_OF_12,
            COLON,
            II,
            COLON,
            SS,
            COLON_OR_POINT,
            DIGITS,
            MERIDIAN,
        ],
    ),
    (Form::Clock, &[Word("t"), HOUR]),
    (Form::Clock, &[CLOCK]),
    (
        Form::Clock,
        &[HOUR_AND_MINUTE, COLON_OR_POINT, SECOND, POINT, DIGITS],
    ),
    (Form::ClockOrYear, &[MAYBE_T, HH, II]),
    (Form::Clock, &[MAYBE_T, HH, II, SS]),
    (
        Form::Date,
        &[MONTH, SLASH, DAY, OneOf(&[&[], &[SLASH, YEAR]])],
    ),
    (Form::Date, &[SIGN, YYYY, DASH, MM, DASH, DD]),
    (
        Form::Date,
        &[
            YYYY,
            SLASH,
            OneOf(&[&[MONTH, SLASH, DAY], &[MM, SLASH, DD, SLASH]]),
        ],
    ),
    (
        Form::NotComputed,
        &[
            SIGN,
            Run(None, u8::is_ascii_digit, 5, 19),
            DASH,
            MM,
            DASH,
            DD,
        ],
    ),
    (Form::WholeMonth, &[YYYY, DASH, MONTH]),
    (Form::Date, &[YEAR, DASH, MONTH, DASH, DAY]),
    (Form::Date, &[DAY, GAP, MONTH_NAME, GAP, YEAR]),
    (
        Form::Date,
        &[
            DAY,
            Run(None, |byte| b".\t-".contains(byte), 1, 1),
            MONTH,
            OneOf(&[&[POINT], &[DASH]]),
            YYYY,
        ],
    ),
    (
        Form::Date,
        &[
            DAY,
            Run(None, |byte| b".\t".contains(byte), 1, 1),
            MONTH,
            POINT,
            two_digits(Year, 99),
        ],
    ),
    (Form::WholeMonth, &[MONTH_NAME, GAP, YYYY]),
    (Form::WholeMonth, &[YYYY, GAP, MONTH_NAME]),
    (Form::Date, &[MONTH_NAME, GAP, DAY, AFTER_DAY, YEAR]),
    (Form::Date, &[MONTH_AND_DAY]),
    (Form::Date, &[DAY, GAP, MONTH_NAME]),
    (Form::Date, &[YYYY, MM, DD]),
    (
        Form::DateAndClock,
        &[
            YYYY,
            MM,
            DD,
            OneOf(&[
                &[Exactly("T"), HOUR, COLON, II, COLON, SS],
                &[Word("t"), HH, II, SS],
            ]),
        ],
    ),
    (Form::NotComputed, &[YYYY, MM, DD, Word("t"), HOUR, II, SS]),
    (
        Form::DateAndClock,
        &[
            YYYY,
            DASH,
            MONTH,
            DASH,
            DAY,
            Exactly("T"),
            HOUR,
            COLON,
            MINUTE,
            COLON,
            SECOND,
        ],
    ),
    (
        Form::DateAndClock,
        &[
            YYYY,
            DASH,
            MM,
            DASH,
            DD,
            Exactly("T"),
            HH,
            COLON,
            II,
            COLON,
            SS,
            POINT,
            DIGITS,
        ],
    ),
    (
        Form::NotComputed,
        &[
            YYYY,
            DASH,
            MM,
            DASH,
            DD,
            Exactly("T"),
            HH,
            COLON,
            II,
            COLON,
            SS,
            POINT,
            DIGITS,
            ZONE_OFFSET,
        ],
    ),
    (
        Form::DateAndClock,
        &[
            YYYY,
            COLON,
            MM,
            COLON,
            DD,
            Exactly(" "),
            HH,
            COLON,
            II,
            COLON,
            SS,
        ],
    ),
    (
        Form::Date,
        &[
            YYYY,
            Run(None, |byte| b".-".contains(byte), 0, 1),
            Number(Day, (3, 3), (1, 366)),
        ],
    ),
    (
        Form::IsoWeek,
        &[
            YYYY,
            MAYBE_DASH,
            Exactly("W"),
            Number(Week, (2, 2), (1, 53)),
            OneOf(&[&[], &[MAYBE_DASH, Number(Weekday, (1, 1), (0, 7))]]),
        ],
    ),
    (Form::Date, &[SHORT_MONTH_NAME, DASH, DD, DASH, YEAR]),
    (Form::Date, &[YEAR, DASH, SHORT_MONTH_NAME, DASH, DD]),
    (
        Form::NotComputed,
        &[
            DAY,
            SLASH,
            SHORT_MONTH_NAME,
            SLASH,
            YYYY,
            COLON,
            HH,
            COLON,
            II,
            COLON,
            SS,
            SPACE,
            ZONE_OFFSET,
        ],
    ),
    (Form::YearAlone, &[YYYY]),
    (Form::Ago, &[Word("ago")]),
    (Form::DayOfWeek, &[Name(Weekday, WEEKDAYS)]),
    (Form::NotComputed, &[Name(Unit, &["weekday weekdays"])]),
    // Releases of PHP disagree about these two.
    (Form::NotComputed, &[STEP, SPACE, Word("week")]),
    (
        Form::NotComputed,
        &[
            OneOf(&[&[], &[STEP, SPACE]]),
            Name(Weekday, &["tues thur thurs", "wednes"]),
        ],
    ),
    (Form::NamedShift, &[STEP, SPACE, UNIT]),
    (Form::Date, &[Name(Month, MONTHS)]),
    (Form::ZoneOffset, &[ZONE_OFFSET]),
    (Form::ZoneName, &[ZONE_NAME]),
    (
        Form::DateAndClock,
        &[
            MONTH_AND_DAY,
            OneOf(&[
                &[CLOCK_OF_12],
                &[HOUR_AND_MINUTE, OneOf(&[&[], &[COLON, SECOND]])],
            ]),
        ],
    ),
    (
        Form::NotComputed,
        &[
            MONTH_AND_DAY,
            HOUR_AND_MINUTE,
            COLON_OR_POINT,
            OneOf(&[
                &[SECOND],
                &[SS, MAYBE_SPACE, OneOf(&[&[ZONE_OFFSET], &[ZONE_NAME]])],
            ]),
        ],
    ),
    (
        Form::Shift,
        &[
            Run(Some(Sign), |byte| b"+-".contains(byte), 0, MANY),
            MAYBE_SPACE,
            Number(Count, (1, 13), ANY),
            MAYBE_SPACE,
            UNIT,
        ],
    ),
    (
        Form::Filler,
        &[Run(None, |byte| b" \t.,\n\0".contains(byte), 1, 1)],
    ),
];
