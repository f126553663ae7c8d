//! Compares exprlint with a real MediaWiki: `cargo test --test differential -- --ignored`.
//!
//! See `CONTRIBUTING.md` for what it installs, and for the variables that steer it.

mod compare;
mod generate;
mod live;
mod lua;
mod mediawiki;
mod product;
mod story;
mod wiki;

use std::iter::repeat_with;
use std::path::Path;

use compare::Comparison;
use generate::nests::{Nests, Style};
use generate::{dates, expressions, functions, markup, numbers};
use wiki::{Page, STOCK, Settings, Wiki};

/// Between them: other separators, digits, group sizes, plural rules and letter cases.
const LANGUAGES: &str = "en de fr pl ru ar fa bn tr ksh";

fn languages() -> Vec<&'static str> {
    let chosen = std::env::var("DIFFERENTIAL_LANGUAGES").map_or(LANGUAGES, |codes| codes.leak());
    chosen.split_whitespace().collect()
}

#[test]
#[ignore = "needs MediaWiki"]
fn expressions() {
    let (mut random, mut comparison) = (generate::random(), Comparison::default());
    comparison.of_calls(
        &Wiki::bare("en"),
        "Test",
        repeat_with(|| expressions::call(&mut random)).take(10_000),
    );
    comparison.assert_agreement(100);
}

#[test]
#[ignore = "needs MediaWiki"]
fn functions() {
    let (mut random, mut comparison) = (generate::random(), Comparison::default());
    for title in ["Test/a", "Help talk:Tom & Jerry's/b c/d"] {
        comparison.of_calls(
            &Wiki::bare("en"),
            title,
            repeat_with(|| functions::call(&mut random)).take(5000),
        );
    }
    comparison.assert_agreement(90);
}

#[test]
#[ignore = "needs MediaWiki"]
fn dates() {
    let (mut random, mut comparison) = (generate::random(), Comparison::default());
    comparison.of_calls(
        &Wiki::bare("en"),
        "Test",
        repeat_with(|| dates::call(&mut random)).take(10_000),
    );
    comparison.assert_agreement(90);
}

#[test]
#[ignore = "needs MediaWiki"]
fn local_times() {
    let (mut random, mut comparison) = (generate::random(), Comparison::default());
    for timezone in ["Europe/Berlin", "America/St_Johns", "Pacific/Auckland"] {
        let mut calls: Vec<String> =
            repeat_with(|| dates::call(&mut random).replace("#time:", "#timel:"))
                .take(700)
                .collect();
        calls.extend(dates::local());
        let wiki = Wiki::bare("en").with(Settings { timezone, ..STOCK });
        comparison.of_calls(&wiki, "Test", calls.into_iter());
    }
    comparison.assert_agreement(90);
}

#[test]
#[ignore = "needs MediaWiki"]
fn page_names() {
    let mut comparison = Comparison::default();
    for subpages in [true, false] {
        let wiki = Wiki::bare("en").with(Settings { subpages, ..STOCK });
        comparison.of_calls(&wiki, "Test/a", functions::page_names());
    }
    comparison.assert_agreement(100);
}

#[test]
#[ignore = "needs MediaWiki"]
fn numbers_and_words_in_other_languages() {
    let (mut random, mut comparison) = (generate::random(), Comparison::default());
    for language in languages() {
        let mut calls: Vec<String> = repeat_with(|| numbers::call(&mut random))
            .take(400)
            .collect();
        calls.extend(repeat_with(|| dates::formatted(&mut random)).take(20));
        calls.extend(functions::language_dependent());
        for translate_numerals in [true, false] {
            let wiki = Wiki::bare(language).with(Settings {
                translate_numerals,
                ..STOCK
            });
            comparison.of_calls(&wiki, "Template:Test", calls.iter().cloned());
        }
    }
    comparison.assert_agreement(90);
}

#[test]
#[ignore = "needs MediaWiki"]
fn nests_of_templates() {
    let (mut nests, mut comparison) = (
        Nests::new(generate::random(), Style::Anything),
        Comparison::default(),
    );
    for _ in 0..4 {
        let wiki = Wiki::new("en", nests.templates());
        comparison.of_pages(&wiki, &nests.articles(100));
    }
    comparison.assert_agreement(85);
}

#[test]
#[ignore = "needs MediaWiki"]
fn unbalanced_markup() {
    let (mut random, mut comparison) = (generate::random(), Comparison::default());
    let templates = (0..3000)
        .map(|number| Page::new(format!("Template:M{number}."), markup::text(&mut random)));
    let wiki = Wiki::new("en", templates.chain([markup::echo()]).collect());
    comparison.of_calls(
        &wiki,
        "Test",
        (0..3000).map(|number| ["{{M", &number.to_string(), ".|a=1}}"].concat()),
    );
    let pages: Vec<Page> = repeat_with(|| Page::new("Test", markup::text(&mut random)))
        .take(150)
        .collect();
    comparison.of_pages(&Wiki::new("en", vec![markup::echo()]), &pages);
    comparison.assert_agreement(90);
}

#[test]
#[ignore = "needs MediaWiki"]
fn pages_that_show_an_error() {
    let (mut nests, mut comparison) = (
        Nests::new(generate::random(), Style::WholeMessages),
        Comparison::default(),
    );
    let mut broken = 0;
    for _ in 0..4 {
        let wiki = Wiki::new("en", [nests.templates(), nests.articles(300)].concat());
        broken += comparison.of_broken_pages(&wiki);
    }
    comparison.assert_agreement(98);
    assert!(
        (100..1100).contains(&broken),
        "{broken} of 1200 pages are broken, which tests only one side"
    );
}

#[test]
#[ignore = "needs MediaWiki"]
fn samples() {
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    let mut comparison = Comparison::default();
    for wiki in [
        Wiki::from_export(&samples.join("wiki.xml")),
        Wiki::from_folder(&samples.join("pages")),
    ] {
        comparison.of_pages(&wiki, &wiki.articles());
        assert!(comparison.of_broken_pages(&wiki) > 0);
    }
    comparison.assert_agreement(80);
}

/// Prints what MediaWiki makes of the variable `WIKITEXT`, and compares exprlint with that.
#[test]
#[ignore = "needs MediaWiki"]
fn ask_mediawiki() {
    let text = std::env::var("WIKITEXT").unwrap_or("{{#expr: 2^3^2}}".into());
    let (wiki, cases) = (Wiki::bare("en"), [Page::new("Test", text)]);
    let answer = mediawiki::expand(&wiki, &cases).remove(0);
    println!(
        "MediaWiki gives: {}",
        answer.as_deref().unwrap_or("an exception")
    );
    let mut comparison = Comparison::default();
    comparison.of_pages(&wiki, &cases);
    comparison.assert_agreement(0);
}
