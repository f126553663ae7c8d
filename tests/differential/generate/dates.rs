//! Calls of `#time`: dates as people write them, and what they write in place of dates.

use fastrand::Rng;

use super::{digits, fill, pick};

const DATES: &str = "$y-$m-$d¦$y-$m-$d¦$y-$m-$d¦$y-$m¦$y¦$y/$m/$d¦$m/$d/$y¦$m/$d¦$d.$m.$y¦$d-$m-$y\
    ¦$d/$m/$y¦$y.$m.$d¦$d $M $y¦$d $M $y¦$d$o $M $y¦$d. $M $y¦$d-$M-$y¦$M $d, $y¦$M $d$o $y\
    ¦$M. $d, $y¦$M $y¦$M, $y¦$y $M¦$y $M $d¦$y-$M-$d¦$M-$d-$y¦$d $M¦$M $d¦$M¦$y$m$d¦$y$m$d$n\
    ¦$y-$m-$dT$t¦$y-$m-$dT$t$z¦$y$m$dT$t¦$t, $d $M $y (UTC)¦$W, $d $M $y¦$y-W$d¦$y-W$d-$m¦$y-$n\
    ¦$y.$n¦$y-$m-¦$y--¦-$m-$d¦$y-$y¦@$n¦@-$n¦@$n.$n¦now¦today¦$n¦$n.$n¦$n,$n¦$n $j¦$j¦$j $y\
    ¦$d $M $y $j¦$y:$m:$d $t¦+$y-$m-$d¦$t¦$r¦$W";
const SCRAPS: &str = "$y¦$y¦$m¦$d¦$d¦$d$o¦$n¦$M¦$M¦$W¦$t¦$r¦$z¦$j¦@$n¦ago¦today";
const AFTER: &str = "$t¦$t $z¦$t$z¦$r¦$r¦$r $r¦$r ago¦$z¦$j¦$W¦$y";
const CLOCKS: &str = "$h:$i¦$h:$i¦$h:$i:$i¦$h:$i:$i¦$h.$i¦$h:$i:$i.$n¦$h:$i pm¦$ham¦$h:$i:$i A.M.\
    ¦$h$i¦noon¦midnight";
const OFFSETS: &str = "+$d $u¦-$d $u¦+ $d $u¦- $n $u¦$d $u¦+$d$u¦+-$d $u¦next $u¦last $u¦this $u\
    ¦third $u¦tomorrow¦yesterday¦first day of¦last day of next month¦+$d.5 $u¦+ $u¦next $W¦last $W\
    ¦first $W of";
const UNITS: &str = "sec¦seconds¦min¦minutes¦hour¦Hours¦day¦days¦days¦week¦weeks¦fortnight¦month\
    ¦months¦year¦years¦ms";
const MONTHS: &str = "January¦Feb¦february¦March¦APR¦May¦June¦Jul¦August¦Sept¦September¦oct\
    ¦November¦Dec¦IV¦XII¦mars¦Mai";
const WEEKDAYS: &str = "Monday¦tue¦Wednesday¦Thurs¦Fri¦saturday¦Sunday¦Tues¦mondays¦weekday";
const ZONES: &str =
    "Z¦UTC¦(UTC)¦GMT¦utc¦+02:00¦-0530¦+1¦-11¦GMT+2¦UTC+3¦CET¦EST¦Europe/Paris¦+25¦+1:5¦+123¦a¦T";
const JUNK: &str = "km¦m¦unknown¦c.¦ca¦circa¦BC¦AD¦present¦?¦n/a¦TBA¦-¦–¦(aged 3)¦[[1]]¦%¦г.¦年¦to\
    ¦of¦at¦and¦Japan¦j¦.¦,¦'¦_¦\u{A0}¦&nbsp;¦<nowiki/>¦early¦summer¦s¦th¦Saint-Denis";
const CODES: &str = "Y¦y¦L¦o¦n¦m¦M¦F¦xg¦j¦d¦z¦W¦N¦w¦D¦l¦a¦A¦g¦h¦G¦H¦i¦s¦U¦e¦I¦O¦P¦T¦Z¦t¦c¦r¦xn¦xN\
    ¦xr¦xx¦xkY¦xoY¦xq¦x ¦ ¦-¦\\Y¦\"of\"¦\"¦é¦S¦5";

pub fn call(random: &mut Rng) -> String {
    if random.usize(..10) == 0 {
        return formatted(random);
    }
    let mut pattern = match random.usize(..4) {
        0 => (0..random.usize(1..6))
            .map(|_| [pick(random, SCRAPS), pick(random, "¦ ¦ ¦ ¦-¦.¦/¦:¦, ")].concat())
            .collect(),
        _ => pick(random, DATES).to_owned(),
    };
    while random.usize(..3) == 0 {
        pattern = [&pattern, pick(random, " ¦ ¦ ¦ ¦, ¦"), pick(random, AFTER)].concat();
    }
    ["{{#time:Y-m-d H:i:s|", &written(random, &pattern), "}}"].concat()
}

/// A valid date in a random format.
pub fn formatted(random: &mut Rng) -> String {
    let format: String = (0..random.usize(1..7))
        .map(|_| pick(random, CODES))
        .collect();
    let (name, language) = (
        pick(random, "#time¦#time¦#timel"),
        pick(random, "¦¦¦¦|en¦|de¦|ru¦|bn"),
    );
    let seconds = if random.bool() {
        random.i64(-2_000_000_000..2_000_000_000)
    } else {
        random.i64(-62 << 30..1 << 37)
    };
    format!(
        "{{{{{name}:{format}|@{}{language}}}}}",
        seconds.max(-62_167_219_200)
    )
}

fn written(random: &mut Rng, pattern: &str) -> String {
    let up_to =
        |random: &mut Rng, most: u32| format!("{:01$}", random.u32(..=most), random.usize(1..3));
    fill(pattern, |kind| match kind {
        'y' if random.usize(..5) == 0 => digits(random, 5),
        'y' => random.u32(1850..2070).to_string(),
        'm' => up_to(random, 13),
        'd' => up_to(random, 33),
        'h' => up_to(random, 25),
        'i' => up_to(random, 61),
        'n' => digits(random, 7),
        _ => {
            let choices = match kind {
                'M' => MONTHS,
                'W' => WEEKDAYS,
                'o' => "st¦nd¦rd¦th¦TH",
                't' => CLOCKS,
                'r' => OFFSETS,
                'u' => UNITS,
                'z' => ZONES,
                _ => JUNK,
            };
            let pattern = pick(random, choices);
            written(random, pattern)
        }
    })
}

/// The local words, and each format code of the zone, also where the clocks change.
pub fn local() -> impl Iterator<Item = String> {
    let words = "YEAR MONTH DAY DAYNAME DOW WEEK HOUR TIME TIMESTAMP".split(' ');
    let times = [
        "",
        "2025-10-26 00:30",
        "2025-10-26 01:30",
        "2025-11-02 04:00",
        "2025-04-05 14:30",
        "1850-01-01",
    ];
    let calls = times.map(|time| format!("{{{{#time:e I O P T Z c r U|{time}||1}}}}"));
    words
        .map(|word| format!("{{{{LOCAL{word}}}}}"))
        .chain(calls)
}
