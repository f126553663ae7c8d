//! Holds exprlint's answers against MediaWiki's.

use std::fmt::Write;

use crate::wiki::{Page, Wiki};
use crate::{generate, mediawiki, product};

const MAX_SHOWN: usize = 20;

#[derive(Default)]
#[must_use]
pub struct Comparison {
    cases: usize,
    decided: usize,
    differences: Vec<String>,
}

impl Comparison {
    /// For calls that cannot affect their neighbours, and so can share a page.
    pub fn of_calls(&mut self, wiki: &Wiki, title: &str, calls: impl Iterator<Item = String>) {
        let cases: Vec<Page> = calls.map(|call| Page::new(title, call)).collect();
        self.of_outputs(wiki, &cases, product::expand_together(wiki, &cases));
    }

    pub fn of_pages(&mut self, wiki: &Wiki, cases: &[Page]) {
        self.of_outputs(
            wiki,
            cases,
            cases
                .iter()
                .map(|case| product::expand(wiki, case))
                .collect(),
        );
    }

    fn of_outputs(&mut self, wiki: &Wiki, cases: &[Page], outputs: Vec<String>) {
        self.cases += cases.len();
        for ((case, ours), theirs) in cases
            .iter()
            .zip(outputs)
            .zip(mediawiki::expand(wiki, cases))
        {
            if product::is_decided(&ours) {
                self.decided += 1;
                if theirs.as_deref().map(product::as_printed).as_ref() != Some(&ours) {
                    self.differ(wiki, case, &format!("{ours:?}"), theirs.as_deref());
                }
            }
        }
    }

    /// Returns how many articles show an error. One may be missed only if its expansion holds an
    /// unknown.
    pub fn of_broken_pages(&mut self, wiki: &Wiki) -> usize {
        let (articles, listed) = (wiki.articles(), product::broken_pages(wiki));
        let mut broken = 0;
        for (article, theirs) in articles.iter().zip(mediawiki::expand(wiki, &articles)) {
            let is_broken = theirs
                .as_deref()
                .is_some_and(mediawiki::shows_calculation_error);
            let is_listed = listed.contains(&article.title);
            let is_excused =
                is_broken && !is_listed && !product::is_decided(&product::expand(wiki, article));
            broken += usize::from(is_broken);
            self.cases += 1;
            self.decided += usize::from(!is_excused);
            if is_broken != is_listed && !is_excused {
                self.differ(
                    wiki,
                    article,
                    if is_listed { "listed" } else { "not listed" },
                    theirs.as_deref(),
                );
            }
        }
        broken
    }

    fn differ(&mut self, wiki: &Wiki, case: &Page, ours: &str, theirs: Option<&str>) {
        let theirs = theirs.map_or("an exception".into(), |output| format!("{output:?}"));
        let mut difference = format!("[{}] {}: {:?}\n", wiki.language, case.title, case.text);
        writeln!(difference, "  exprlint:  {ours}\n  MediaWiki: {theirs}").unwrap();
        for page in pages_named_by(case, wiki) {
            writeln!(difference, "  {}: {:?}", page.title, page.text).unwrap();
        }
        self.differences.push(difference);
    }

    /// Fails on any difference, and if so much was unknown that agreement says little.
    #[track_caller]
    pub fn assert_agreement(mut self, least_percent_decided: usize) {
        let Self { cases, decided, .. } = self;
        let (seed, differing) = (generate::seed(), self.differences.len());
        let summary = format!("seed {seed}: {cases} cases, {decided} decided, {differing} differ");
        println!(
            "{}: {summary}",
            std::thread::current().name().unwrap_or_default()
        );
        self.differences.sort_by_key(String::len);
        self.differences.truncate(MAX_SHOWN);
        assert!(
            differing == 0,
            "{summary}; the shortest:\n{}",
            self.differences.concat()
        );
        assert!(
            cases > 0 && decided * 100 >= cases * least_percent_decided,
            "too few decided: {summary}"
        );
    }
}

/// The templates that a case seems to use, for reading a difference without the wiki at hand.
fn pages_named_by<'a>(case: &'a Page, wiki: &'a Wiki) -> Vec<&'a Page> {
    let mut named = vec![case];
    let is_named_by = |page: &Page, caller: &Page| {
        let name = page.title.strip_prefix("Template:");
        name.is_some_and(|name| caller.text.to_lowercase().contains(&name.to_lowercase()))
    };
    while let Some(page) = wiki.pages.iter().find(|page| {
        named.iter().all(|known| known.title != page.title)
            && named.iter().any(|caller| is_named_by(page, caller))
    }) {
        named.push(page);
    }
    named.split_off(1)
}
