//! Writes a date that PHP refuses in a form that it reads.

use std::sync::LazyLock;

use regex::Regex;

use crate::rules::shared::digit_value;
use crate::wiki::Language;

static TOKEN: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"[0-9]+|[\p{L}\p{M}]+").ok());

/// What the text may be meant as. Only a trial can tell whether PHP reads it.
pub(super) fn readings(typed: &str, language: &Language) -> Vec<String> {
    let in_ascii = |next: char| {
        digit_value(next)
            .and_then(|value| char::from_digit(value, 10))
            .unwrap_or(next)
    };
    let text: String = typed.chars().map(in_ascii).collect();
    let tokens: Vec<&str> = TOKEN
        .iter()
        .flat_map(|token| token.find_iter(&text))
        .map(|found| found.as_str())
        .collect();
    let (numbers, words): (Vec<&str>, Vec<&str>) = tokens
        .into_iter()
        .partition(|token| token.starts_with(|first: char| first.is_ascii_digit()));
    // Short words join the parts, as in "4 de marzo", unless they name an era.
    let is_filler = |word: &&str| {
        word.chars().count() <= 2
            && !["bc", "ad", "ce", "am", "pm", "c", "ca"].contains(&&*word.to_lowercase())
    };
    let words: Vec<&str> = words.into_iter().filter(|word| !is_filler(word)).collect();
    let year = |number: &str| {
        (3..=4)
            .contains(&number.len())
            .then(|| format!("{number:0>4}"))
    };
    let is_day = |number: &str| number.len() <= 2;
    let respelt = match (&words[..], &numbers[..]) {
        ([word], []) => month_meant(word, language).map(String::from),
        ([word], [only]) => month_meant(word, language)
            .zip(year(only))
            .map(|(month, year)| format!("{month} {year}")),
        ([word], [day, long] | [long, day]) if is_day(day) && !is_day(long) => {
            month_meant(word, language)
                .zip(year(long))
                .map(|(month, year)| format!("{day} {month} {year}"))
        }
        ([], [only]) if only.len() == text.trim().len() => year(only),
        // A day over 12 cannot be the month.
        ([], [day, month, long]) if is_day(day) && day.parse().is_ok_and(|day: u8| day > 12) => {
            year(long).map(|year| format!("{year}-{month:0>2}-{day}"))
        }
        ([], [long, month, day]) => year(long).map(|year| format!("{year}-{month:0>2}-{day:0>2}")),
        _ => None,
    };
    let mut readings: Vec<String> = respelt
        .into_iter()
        .chain([text])
        .filter(|reading| reading != typed)
        .collect();
    readings.dedup();
    readings
}

/// The English name of the one month that a word can be.
fn month_meant(word: &str, language: &Language) -> Option<&'static str> {
    let english = Language::english().fact("months");
    let word = word.to_lowercase();
    let names = [language, Language::english()]
        .into_iter()
        .flat_map(|language| {
            ["months", "months-genitive", "months-short"]
                .into_iter()
                .flat_map(|kind| language.fact(kind).iter().enumerate())
        });
    let allowed = word.chars().count() / 4;
    let distances: Vec<(usize, usize)> = names
        .map(|(month, name)| {
            (
                strsim::osa_distance(&word, name.to_lowercase().trim_end_matches('.')),
                month,
            )
        })
        .filter(|(distance, _)| *distance <= allowed)
        .collect();
    let (least, month) = *distances.iter().min()?;
    let is_sole = distances
        .iter()
        .all(|(distance, other)| *distance > least || *other == month);
    english.get(month).copied().filter(|_| is_sole)
}
