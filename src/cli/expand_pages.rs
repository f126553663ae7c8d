//! `exprlint expand --pages`.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::sync::Arc;

use anyhow::anyhow;
use rayon::prelude::*;
use serde::Serialize;

use super::arguments::Expand;
use super::config::Config;
use super::progress::Bar;
use super::{Exit, output, problems, setup};
use crate::expand::{
    self, Arena, Document, Expansion, Library, Options, Piece, Source, Text, unstripped,
};
use crate::input::Wiki;
use crate::lint::{self, Settings};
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
    #[serde(skip)]
    limit: Option<String>,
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
            corpus
                .wikis
                .iter()
                .try_for_each(|wiki| for_each_line(wiki, &settings, |line| write_line(line, out)))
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
) -> io::Result<()> {
    let library = lint::library(wiki, settings);
    let options = Options {
        shortcuts: false,
        ..Options::new(wiki.site().php(), settings.now)
    };
    for batch in wiki.list().chunks(BATCH) {
        let pages = batch
            .par_iter()
            .with_max_len(1)
            .filter_map(|(_, name)| wiki.page(&wiki.site().title(name, namespace::MAIN)?));
        let lines: Vec<Line> = pages
            .filter(|page| page.is_wikitext)
            .map(|page| line_for(page, &library, options))
            .collect();
        lines.iter().try_for_each(&mut take)?;
    }
    Ok(())
}

fn write_line(line: &Line, out: &mut dyn Write) -> io::Result<()> {
    if let Some(limit) = &line.limit {
        output::complain(
            "warning",
            &format!("{} is partly undecided: {limit}", line.title),
        );
    }
    write_json(line, false, out)
}

fn line_for(page: Page, library: &Library, options: Options) -> Line {
    let title = library.site().full_name(&page.title);
    let (document, arena) = (
        Document::new(Arc::new(page), View::Own, library.tags),
        Arena::new(),
    );
    let expansion = expand::expand(&document, library, options, &arena);
    let mut undecided = BTreeSet::new();
    add_reasons(expansion.output, &expansion, &mut undecided);
    Line {
        title,
        output: unstripped(expansion.output),
        undecided,
        limit: expansion.limit.map(String::from),
    }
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
