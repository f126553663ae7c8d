//! `exprlint expand --pages`.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use anyhow::anyhow;
use rayon::prelude::*;
use serde::Serialize;

use super::arguments::Expand;
use super::config::Config;
use super::progress::Bar;
use super::{Exit, output, problems, setup};
use crate::expand::{
    self, Arena, Document, Expansion, Library, Limit, Mode, Options, Piece, Source, Text,
    unstripped,
};
use crate::input::Wiki;
use crate::lint::{self, LimitWarnings, Settings, Wave};
use crate::report::write_json;
use crate::wiki::{Page, PageSource, namespace};
use crate::wikitext::View;

/// Pages are expanded in parallel, and printed in order, this many at a time.
const BATCH: usize = 512;

#[derive(Serialize)]
struct Line {
    title: String,
    output: String,
    undecided: BTreeSet<&'static str>,
}

pub(super) fn run(flags: &Expand) -> anyhow::Result<Exit> {
    let config = Config::find(flags.wiki.config.as_deref(), &flags.pages)?;
    let settings = setup::for_wiki(&flags.wiki, &flags.pages, &config)?;
    let work = || {
        let mut corpus = lint::read(&flags.pages, &settings, &Bar::new(flags.quiet));
        for wiki in &corpus.wikis {
            let rehearse = || drop(for_each_line(wiki, &settings, |_| Ok(())));
            corpus
                .errors
                .extend(wiki.fetch_needs(&Bar::new(flags.quiet), rehearse));
        }
        problems::name_problems(&corpus.errors, &corpus.warnings, flags.quiet);
        output::to_stdout(&|out| {
            corpus.wikis.iter().try_for_each(|wiki| {
                let warnings = for_each_line(wiki, &settings, |line| write_json(line, false, out))?;
                for warning in warnings.into_problems() {
                    output::complain("warning", &warning.message);
                }
                Ok(())
            })
        })?;
        Ok(if corpus.errors.is_empty() {
            Exit::Clean
        } else {
            Exit::Trouble
        })
    };
    lint::on_pool(0, work).map_err(|problem| anyhow!(problem.message))?
}

fn for_each_line(
    wiki: &Wiki,
    settings: &Settings,
    mut take: impl FnMut(&Line) -> io::Result<()>,
) -> io::Result<LimitWarnings> {
    let library = lint::library(wiki, settings);
    let options = Options::new(wiki.site().php(), settings.now).in_mode(Mode::Full);
    let expand_all = |names: &[&&str], wave: Wave| {
        let expanded = |name: &&&str| {
            let page = wiki.page(&wiki.site().title(name, namespace::MAIN)?);
            let page = Arc::new(page.filter(|page| page.is_wikitext && !wave.is_abandoned())?);
            Some((line_for(page.clone(), &library, options), page))
        };
        names.par_iter().with_max_len(1).map(expanded).collect()
    };
    let mut warnings = LimitWarnings::default();
    for batch in wiki.list().chunks(BATCH) {
        let names = Vec::from_iter(batch.iter().map(|(_, name)| name.as_str()));
        let lines = lint::map_in_waves(&[&library], &names, expand_all);
        for ((line, limits), page) in lines.into_iter().flatten() {
            warnings.note(&page, &limits);
            take(&line)?;
        }
    }
    Ok(warnings)
}

/// Also gives the limits that the page passed.
fn line_for(page: Arc<Page>, library: &Library, options: Options) -> (Line, Vec<Limit>) {
    let title = library.site().full_name(&page.title);
    let (document, arena) = (Document::new(page, View::Own, library.tags()), Arena::new());
    let expansion = expand::expand(&document, library, options, &arena);
    let mut undecided = BTreeSet::new();
    add_reasons(expansion.output, &expansion, &mut undecided);
    let line = Line {
        title,
        output: unstripped(expansion.output),
        undecided,
    };
    (line, expansion.limits)
}

fn add_reasons(text: Text, expansion: &Expansion, reasons: &mut BTreeSet<&'static str>) {
    for piece in text {
        match piece.source {
            Source::Unknown(unknown) => drop(reasons.insert(unknown.obstacle.reason.name())),
            Source::Tag(marker) => add_reasons(
                if marker.made.is_empty() {
                    marker.body
                } else {
                    marker.made
                },
                expansion,
                reasons,
            ),
            // An error may be certain beside an unknown, but its words are not.
            Source::Computed(index) => {
                let unknowns = expansion.evaluations[index]
                    .input
                    .iter()
                    .filter_map(Piece::unknown);
                reasons.extend(unknowns.map(|unknown| unknown.obstacle.reason.name()));
            }
            _ => {}
        }
    }
}
