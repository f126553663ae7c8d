//! Sound expressions, cut up and spliced. Whatever comes of that must be answered or refused.

use super::cases::rows;
use super::themes::{self, THEMES};
use super::values::TABLE;
use crate::dialect::{Dialect, diagnose, evaluate, to_expr};
use fastrand::Rng;
use regex::Regex;
use std::time::{Duration, Instant};

/// Values at the edges of their types.
const EDGES: &str = "0¦-0¦-1¦0.5¦1e308¦5e-324¦1e19¦-1e19¦9007199254740993¦Infinity¦NaN¦[]¦[[]]¦zeros(0, 2)\
    ¦zeros(2, 0)¦ones(2, 2, 2)¦[true]¦[null]¦\"\"¦\"é😀\"¦{}¦null¦undefined¦sin¦(f(x) = x)¦index()¦m¦(0 m)\
    ¦degF¦(NaN i)¦(1e308 + 1e308i)¦bignumber(0)¦bignumber(-1)¦bignumber(NaN)¦bignumber(-Infinity)\
    ¦bignumber(\"9e8999999999999999\")¦bignumber(\"-1e-8999999999999999\")¦bignumber(1e30)\
    ¦fraction(0)¦fraction(-1)¦fraction(1e300)¦\u{E000}";
const SIGNS: &str = "( ) [ ] { } , ; : ? ?. ?? . = ' \" \\ % ! ^ .* to in end <sup> _ \n";

struct Fuzzer {
    random: Rng,
    token: Regex,
    seeds: Vec<&'static str>,
}

impl Fuzzer {
    fn new(seed: u64) -> Self {
        Self {
            random: Rng::with_seed(seed),
            token: Regex::new(r#""[^"]*"|\w+\(|\d+(\.\d+)?|\w+|\S\s*"#).unwrap(),
            seeds: rows(TABLE).map(|(text, _)| text).collect(),
        }
    }

    fn sound(&mut self) -> String {
        match self.random.bool() {
            true => self.seeds[self.random.usize(..self.seeds.len())].to_owned(),
            false => themes::expression(&THEMES, &mut self.random, 2),
        }
    }

    fn token_in(&mut self, text: &str) -> std::ops::Range<usize> {
        let tokens: Vec<_> = self.token.find_iter(text).collect();
        self.random
            .choice(tokens)
            .map_or(0..0, |token| token.range())
    }

    fn pick(&mut self, texts: &str, separator: char) -> String {
        let texts: Vec<_> = texts.split(separator).collect();
        self.random.choice(texts).unwrap().to_owned()
    }

    /// Mostly a value gives way to a value and a function to a function, so that it still parses.
    fn text(&mut self) -> String {
        let mut text = self.sound();
        for _ in 0..self.random.usize(1..5) {
            let (place, other) = (self.token_in(&text), self.sound());
            let old = &text[place.clone()];
            let new = match self.random.usize(..12) {
                0 => self.pick(SIGNS, ' '),
                1 => other[self.token_in(&other)].to_owned(),
                _ if old.len() > 1 && old.ends_with('(') => {
                    other.find('(').map_or(old, |end| &other[..=end]).to_owned()
                }
                _ if !old.starts_with(|first: char| first.is_ascii_digit() || first == '"') => {
                    continue;
                }
                2..5 => format!("({other})"),
                _ => self.pick(EDGES, '¦'),
            };
            text.replace_range(place, &new);
        }
        text
    }
}

/// Whether the text has a value.
fn try_out(text: &str) -> bool {
    let attempt = std::panic::catch_unwind(|| {
        let outcome = evaluate(Dialect::MathJs, text);
        let failure = match &outcome {
            Ok(outcome) if outcome.amount.is_ok() => to_expr(Dialect::MathJs, text).err(),
            other => other.clone().err(),
        };
        let spans = [failure.map(|it| it.span), diagnose(text).map(|it| it.span)];
        assert!(
            spans
                .into_iter()
                .flatten()
                .all(|span| text.get(span).is_some())
        );
        outcome.is_ok()
    });
    attempt.unwrap_or_else(|_| panic!("on {text:?}"))
}

#[test]
fn spliced_expressions_are_answered_or_refused() {
    let mut fuzzer = Fuzzer::new(1);
    let answered = (0..3000).filter(|_| try_out(&fuzzer.text())).count();
    assert!(answered > 600, "only {answered}");
}

#[test]
#[ignore = "runs for ten minutes"]
fn fuzz_the_evaluator() {
    let seed = fastrand::u64(..);
    let (mut fuzzer, start) = (Fuzzer::new(seed), Instant::now());
    let (mut tried, mut answered, mut slowest) = (0, 0, (Duration::ZERO, String::new()));
    while start.elapsed() < Duration::from_secs(600) {
        let (text, before) = (fuzzer.text(), Instant::now());
        answered += usize::from(try_out(&text));
        tried += 1;
        slowest = slowest.max((before.elapsed(), text));
    }
    println!("seed {seed}: {tried} texts, {answered} with a value; the slowest: {slowest:?}");
}
