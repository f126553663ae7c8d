//! Seeded random wikitext.

pub mod dates;
pub mod expressions;
pub mod functions;
pub mod lua;
pub mod markup;
pub mod nests;
pub mod numbers;

use fastrand::Rng;

pub fn seed() -> u64 {
    std::env::var("DIFFERENTIAL_SEED").map_or(1, |seed| {
        seed.parse().expect("DIFFERENTIAL_SEED must be a number")
    })
}

pub fn random() -> Rng {
    Rng::with_seed(seed())
}

/// One of several choices with `¦` between them.
fn pick<'a>(random: &mut Rng, choices: &'a str) -> &'a str {
    random
        .choice(choices.split('¦').collect::<Vec<_>>())
        .unwrap()
}

/// Replaces each `$` and the letter after it.
fn fill(pattern: &str, mut value: impl FnMut(char) -> String) -> String {
    let (mut filled, mut characters) = (String::new(), pattern.chars());
    while let Some(character) = characters.next() {
        match character {
            '$' => filled += &value(characters.next().unwrap()),
            _ => filled.push(character),
        }
    }
    filled
}

fn digits(random: &mut Rng, most: usize) -> String {
    (0..random.usize(1..=most))
        .map(|_| random.digit(10))
        .collect()
}
