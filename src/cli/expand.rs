//! `exprlint expand`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, anyhow};

use super::arguments::Expand;
use super::config::Config;
use super::progress::Bar;
use super::{Exit, output, problems, setup};
use crate::evidence::readable;
use crate::expand::{
    self, Arena, Document, Evaluation, Expansion, Mode, Options, Outcome, Piece, Reach, Reason,
    Source, unstripped,
};
use crate::expr::MediaWikiVersion;
use crate::input::{self, PassedOver};
use crate::lint::{self, Settings};
use crate::report::printable;
use crate::wiki::{Page, PageSource, namespace};
use crate::wikitext::View;

pub(super) fn run(flags: &Expand) -> anyhow::Result<Exit> {
    let config = Config::find(flags.wiki.config.as_deref(), &[PathBuf::from(".")])?;
    let settings = setup::for_wiki(&flags.wiki, &[], &config)?;
    let text = flags
        .wikitext
        .clone()
        .map_or_else(read_standard_input, Ok)?;
    if let Some(wikitext) = &flags.wikitext {
        note_file_name(wikitext);
    }
    let work = || {
        let mut corpus = lint::read(&[], &settings, &Bar::new(flags.quiet));
        if let Some(wiki) = corpus.wikis.first() {
            let rehearse = || drop(with_expansion(&text, wiki, &settings, flags, |_| Ok(())));
            corpus
                .errors
                .extend(wiki.fetch_needs(&Bar::new(flags.quiet), rehearse));
        }
        problems::name_problems(&corpus.errors, &corpus.warnings, flags.quiet);
        if let Some(advice) = PassedOver::advice(&corpus.passed_over).filter(|_| !flags.quiet) {
            output::complain("warning", &advice);
        }
        let (no_pages, warnings) = settings.site.site();
        if corpus.wikis.is_empty() {
            problems::name_problems(&[], &warnings, flags.quiet);
        }
        let source = corpus
            .wikis
            .first()
            .map_or(&no_pages as &dyn PageSource, |wiki| wiki);
        with_expansion(&text, source, &settings, flags, |expansion| {
            for limit in &expansion.limits {
                output::complain("warning", &format!("the text is partly undecided: {limit}"));
            }
            output::to_stdout(&|out| {
                write(expansion, source.site().mediawiki(), flags.quiet, out)
            })?;
            let lacks_template = |piece: &Piece| match piece.source {
                Source::Unknown(unknown) => unknown.obstacle.reason == Reason::MissingTemplate,
                _ => false,
            };
            if corpus.wikis.is_empty()
                && corpus.errors.is_empty()
                && !flags.quiet
                && expansion.output.iter().any(lacks_template)
            {
                output::complain(
                    "note",
                    "no templates were given; name their folder or dump with --templates",
                );
            }
            Ok(())
        })?;
        Ok(if corpus.errors.is_empty() {
            Exit::Clean
        } else {
            Exit::Trouble
        })
    };
    lint::on_pool(0, work).map_err(|problem| anyhow!(problem.message))?
}

fn with_expansion(
    text: &str,
    source: &dyn PageSource,
    settings: &Settings,
    flags: &Expand,
    show: impl FnOnce(&Expansion) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let title = source
        .site()
        .title(&flags.title, namespace::MAIN)
        .with_context(|| format!("no page can have the title \"{}\"", flags.title))?;
    let page = Page::made_up(title, text.into(), source.site());
    let library = lint::library(source, settings);
    let (document, arena) = (
        Document::new(Arc::new(page), View::Own, library.tags()),
        Arena::new(),
    );
    let options = Options::new(source.site().php(), settings.now).in_mode(Mode::Full);
    show(&expand::expand(&document, &library, options, &arena))
}

/// The other commands take paths, so one is easily given here too.
fn note_file_name(wikitext: &str) {
    let path = Path::new(wikitext);
    let has_markup = wikitext.contains(['{', '[', '<', '\n']);
    if path.is_file() || !has_markup && input::is_named_as_input(path) {
        let note = format!(
            "\"{wikitext}\" was taken as wikitext; to expand the file, give it as standard \
             input: exprlint expand < '{}'",
            wikitext.replace('\'', "'\\''")
        );
        output::complain("note", &note);
    }
}

fn read_standard_input() -> anyhow::Result<String> {
    let mut bytes = Vec::new();
    io::stdin()
        .read_to_end(&mut bytes)
        .context("cannot read standard input")?;
    Ok(encoding_rs::UTF_8
        .decode(&bytes)
        .0
        .replace("\r\n", "\n")
        .trim_end()
        .into())
}

fn write(
    expansion: &Expansion,
    release: MediaWikiVersion,
    is_quiet: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let text: String = (expansion.output.iter())
        .map(|piece| match piece.source {
            Source::Unknown(unknown) => format!("⟨unknown: {}⟩", unknown.obstacle.reason.name()),
            _ => unstripped(&[*piece]).replace(crate::expr::HOLE, "⟨unknown⟩"),
        })
        .collect();
    text.split('\n')
        .try_for_each(|line| writeln!(out, "{}", printable(line)))?;
    if !is_quiet && !expansion.evaluations.is_empty() {
        writeln!(out, "\nCalculations:")?;
        expansion.evaluations.iter().try_for_each(|evaluation| {
            writeln!(out, "  {}", printable(&step(evaluation, release)))
        })?;
    }
    Ok(())
}

fn step(evaluation: &Evaluation, release: MediaWikiVersion) -> String {
    let document = evaluation.call_site.document();
    let (line, column) = document.position(evaluation.call_site.call.span.start);
    let result = match &evaluation.outcome {
        Outcome::Value(value) if evaluation.is_condition => {
            value.is_some_and(|value| value.is_true()).to_string()
        }
        Outcome::Value(value) => value.map_or("nothing".into(), |value| value.to_string()),
        Outcome::Error(error) if evaluation.reach == Reach::Dropped && !evaluation.matters => {
            format!("{} (not shown)", error.kind.message(release))
        }
        Outcome::Error(error) => error.kind.message(release),
        Outcome::Unknown(reason) => format!("unknown: {}", reason.name()),
    };
    let function = if evaluation.is_condition {
        "#ifexpr"
    } else {
        "#expr"
    };
    format!(
        "{}:{line}:{column}  {function}: {}  →  {result}",
        document.page.name,
        readable(evaluation.text)
    )
}
