//! The one definition of the flags, from which the help, the manual and the completions are made.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};
use jiff::Timestamp;

use super::config::Pattern;
use super::explain::Topic;
use super::shared_values::{FailOn, Modules, RuleSet, language};
use crate::expr::{MediaWikiVersion, PhpVersion};
use crate::input::LiveOptions;
use crate::report::{Format, ImpactFormat};
use crate::wiki::Language;

const USAGE: &str = "exprlint [OPTIONS] [PATH]..., or exprlint <COMMAND>";
const AFTER_HELP: &str = "\
Examples: exprlint https://wiki.example/wiki/Town, or exprlint --whole-wiki dump.xml.bz2
Exit codes: 0 no findings (see --fail-on), 1 findings, 2 a wrong option or unreadable input.";

const LOGIN_HELP: &str = "\
To log in, make a bot password at the wiki's Special:BotPasswords, and set EXPRLINT_USER,
EXPRLINT_PASSWORD and EXPRLINT_HOST (such as wiki.example).";

/// Check the #expr and #ifexpr calculations in MediaWiki wikitext
#[derive(Parser)]
#[command(
    name = "exprlint",
    version,
    args_conflicts_with_subcommands = true,
    disable_help_subcommand = true
)]
#[command(max_term_width = 110, override_usage = USAGE, after_help = AFTER_HELP)]
pub(super) struct Arguments {
    /// Use colours: auto, always or never
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        hide_possible_values = true
    )]
    pub color: ColorChoice,
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub check: Check,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Print the result of an expression
    Eval(Eval),
    /// Expand wikitext, and show each calculation on the way
    Expand(Expand),
    /// Save the pages and settings of a live wiki to files
    Fetch(Fetch),
    /// Save the fixes to a live wiki, after showing each
    #[command(after_help = LOGIN_HELP)]
    Mend(Mend),
    /// Show what an edit does to the calculations of every page
    Impact(Impact),
    /// Describe a rule, or list the rules
    Explain {
        /// The name of a rule, or a cause that a summary gives
        #[arg(value_parser = topics(), hide_possible_values = true)]
        rule: Option<Topic>,
        /// Describe every rule, in Markdown
        #[arg(long, conflicts_with = "rule")]
        all: bool,
    },
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    #[command(hide = true)]
    Manual,
}

#[derive(Args)]
pub(super) struct Check {
    /// Dumps, page files, folders, wiki addresses, or - for standard input
    /// [default: .]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How many threads to use [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub jobs: Option<u16>,

    /// Keep the results of Lua modules here, for the next run
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    pub cache: Option<PathBuf>,
    /// text (default), concise, html, wikitext, json, sarif, github or gitlab
    #[arg(long, hide_possible_values = true)]
    format: Option<Format>,
    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How many affected pages to list; 0 for all
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub max_pages: usize,
    /// No progress, summary or warnings about the input
    #[arg(short, long)]
    pub quiet: bool,

    /// Do not lint files that match; may repeat
    #[arg(long, value_name = "GLOB", value_parser = Pattern::new, help_heading = "Input")]
    pub exclude: Vec<Pattern>,
    /// Check each page alone, without its templates
    #[arg(long, help_heading = "Input")]
    pub no_expand: bool,
    /// Only print each page to lint, with its file
    #[arg(long, help_heading = "Input")]
    pub list_pages: bool,
    #[command(flatten)]
    pub wiki: WikiFlags,

    #[command(flatten)]
    pub rules: RuleFlags,
    /// Leave out the known findings, which this file records
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    pub baseline: Option<PathBuf>,
    /// Record all findings in this file, as known
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    pub write_baseline: Option<PathBuf>,
    /// Fail from this severity on: error, warning (default), note, never
    #[arg(
        long,
        value_name = "LEVEL",
        hide_possible_values = true,
        help_heading = "Rules"
    )]
    pub fail_on: Option<FailOn>,

    /// Show each fix with its result; changes nothing
    #[arg(long, help_heading = "Fixes")]
    pub fix_suggest: bool,
    /// Print the fixes as a unified diff; changes nothing
    #[arg(long, conflicts_with_all = ["format", "list_pages", "write_baseline"], help_heading = "Fixes")]
    pub diff: bool,
    /// Write the mended pages as an export, for Special:Import
    #[arg(long, value_name = "FILE", conflicts_with_all = ["list_pages", "write_baseline"], help_heading = "Fixes")]
    pub fixed_export: Option<PathBuf>,
    /// Rewrite page files with the safe fixes
    #[arg(long, help_heading = "Fixes")]
    pub fix: bool,
    /// Also the fixes that guess or change a number; alone, it means --fix
    #[arg(long, help_heading = "Fixes")]
    pub unsafe_fixes: bool,

    /// Expand everything and run every module; slow, and finds the same
    #[arg(long, help_heading = "Rules")]
    pub no_shortcuts: bool,
}

impl Check {
    pub fn paths(&self) -> Vec<PathBuf> {
        match self.paths.is_empty() {
            true => vec![".".into()],
            false => self.paths.clone(),
        }
    }

    pub fn format(&self) -> Format {
        self.format.unwrap_or(Format::Text)
    }

    /// The format that the name of the report's file suggests, where none was asked for.
    pub fn format_of_file_name(&self) -> Option<&'static str> {
        let writes_text = self.format.is_none() && !self.diff && !self.list_pages;
        let ending = self.output.as_ref().filter(|_| writes_text)?.extension()?;
        match ending.to_ascii_lowercase().to_str()? {
            "html" | "htm" => Some("html"),
            "json" => Some("json"),
            "sarif" => Some("sarif"),
            "wiki" | "wikitext" => Some("wikitext"),
            _ => None,
        }
    }

    /// `-` for standard output.
    pub fn output_path(&self) -> &Path {
        self.output.as_deref().unwrap_or(Path::new("-"))
    }
}

/// Which faults to look for.
#[derive(Args)]
#[command(next_help_heading = "Rules")]
pub(super) struct RuleFlags {
    /// Also report notes: unusual arguments, and style
    #[arg(long)]
    pub audit: bool,
    /// "all" also checks what Lua modules calculate [default: needed]
    #[arg(long, value_name = "WHICH", hide_possible_values = true)]
    pub modules: Option<Modules>,
    /// Run only these rules or categories, separated by commas
    #[arg(
        long,
        value_name = "RULES",
        value_delimiter = ',',
        value_parser = rule_sets(),
        hide_possible_values = true
    )]
    pub select: Vec<RuleSet>,
    /// Do not run these rules or categories
    #[arg(
        long,
        value_name = "RULES",
        value_delimiter = ',',
        value_parser = rule_sets(),
        hide_possible_values = true
    )]
    pub ignore: Vec<RuleSet>,
    /// Have a live wiki expand what exprlint cannot, such as Wikidata
    #[arg(long)]
    pub ask: bool,
    /// Also show the known findings that a baseline leaves out
    #[arg(long)]
    pub no_baseline: bool,
}

/// What the input cannot say about its wiki.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct WikiFlags {
    /// Also read files that match as pages; may repeat
    #[arg(long, value_name = "GLOB", value_parser = Pattern::new)]
    pub include: Vec<Pattern>,
    /// Use the templates of these files or this wiki too; may repeat
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub templates: Vec<PathBuf>,
    /// The input has all templates, so one that is not there is missing
    #[arg(long)]
    pub whole_wiki: bool,
    /// The wiki's settings, as its API gives them for meta=siteinfo
    #[arg(long, value_name = "FILE")]
    pub siteinfo: Option<PathBuf>,
    /// The wiki's language, where the input does not say
    #[arg(long, value_name = "CODE", value_parser = language)]
    pub language: Option<&'static Language>,
    /// The wiki's MediaWiki, 1.39 or later [default: 1.43]
    #[arg(long, value_name = "VERSION")]
    pub mediawiki: Option<MediaWikiVersion>,
    /// The wiki's PHP, from 8.1 to 8.5 [default: 8.3]
    #[arg(long, value_name = "VERSION")]
    pub php: Option<PhpVersion>,
    /// The wiki's clock, such as 2026-01-31T12:00:00Z
    #[arg(long, value_name = "TIME", value_parser = time)]
    pub now: Option<Timestamp>,
    /// Read this file in place of the nearest exprlint.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    #[command(flatten)]
    pub live: Live,
}

/// How much of a live wiki to read.
#[derive(Args)]
pub(super) struct Live {
    /// How many pages to read that use a live template
    #[arg(long, value_name = "N", default_value_t = LiveOptions::DEFAULT_MAX_CALLERS)]
    pub max_callers: usize,
    /// Allow reading over 100,000 live pages, or 1,000 requests for --ask
    #[arg(long)]
    pub large: bool,
}

#[derive(Args)]
pub(super) struct Fetch {
    /// The address of a wiki, or of its pages
    #[arg(value_name = "URL", required = true, value_hint = ValueHint::Url)]
    pub addresses: Vec<PathBuf>,
    /// The export; it is compressed if this ends in .gz, .bz2, .xz or .zst
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Fetch only what has changed since the export was saved, or what a fetch that was cut short lacks
    #[arg(long)]
    pub update: bool,
    /// Also save what the wiki gives for calls that exprlint cannot compute, such as of Wikidata
    #[arg(long)]
    pub ask: bool,
    #[command(flatten)]
    pub live: Live,
    /// No progress, summary or warnings
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Args)]
pub(super) struct Mend {
    /// The address of a wiki, or of its pages
    #[arg(value_name = "URL", required = true, value_hint = ValueHint::Url)]
    pub addresses: Vec<PathBuf>,
    /// Also save the fixes that guess or change a number
    #[arg(long)]
    pub unsafe_fixes: bool,
    /// Save without asking
    #[arg(short, long)]
    pub yes: bool,
    /// Words to add to each edit summary
    #[arg(long, value_name = "TEXT")]
    pub summary: Option<String>,
    /// The pause between edits, with --yes
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = delay)]
    pub delay: Duration,
    #[command(flatten)]
    pub wiki: WikiFlags,
    #[command(flatten)]
    pub rules: RuleFlags,
}

#[derive(Args)]
pub(super) struct Impact {
    /// Page files or their folders, and any dump or address [default: .]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Compare with the page files at this git revision [default: with the dumps and live wikis
    /// alone]
    #[arg(long, value_name = "REV")]
    pub since: Option<String>,
    /// The report's format
    #[arg(long, default_value = "text")]
    pub format: ImpactFormat,
    /// Write the report to this file
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Pages to list for each calculation; 0 for all
    #[arg(long, value_name = "N", default_value_t = 5)]
    pub max_pages: usize,
    /// How many threads to use [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub jobs: Option<u16>,
    /// No progress or warnings about the input
    #[arg(short, long)]
    pub quiet: bool,
    /// Expand everything and run every module; slow, and lists the same pages
    #[arg(long)]
    pub no_shortcuts: bool,
    /// Do not compare files that match; may repeat
    #[arg(long, value_name = "GLOB", value_parser = Pattern::new, help_heading = "Input")]
    pub exclude: Vec<Pattern>,
    #[command(flatten)]
    pub wiki: WikiFlags,
}

#[derive(Args)]
pub(super) struct Eval {
    /// The expression [default: each line of standard input]
    #[arg(allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The language of the expression
    #[arg(long, default_value = "mediawiki")]
    pub dialect: DialectName,
    /// The wiki's MediaWiki, 1.39 or later [default: 1.43]
    #[arg(long, value_name = "VERSION")]
    pub mediawiki: Option<MediaWikiVersion>,
    /// The wiki's PHP, from 8.1 to 8.5 [default: 8.3]
    #[arg(long, value_name = "VERSION")]
    pub php: Option<PhpVersion>,
    /// Print JSON, with the type, full value and error position
    #[arg(long)]
    pub json: bool,
    /// Print the #expr that means the same
    #[arg(long)]
    pub to_expr: bool,
}

#[derive(Args)]
pub(super) struct Expand {
    /// The text to expand [default: standard input]
    #[arg(allow_hyphen_values = true)]
    pub wikitext: Option<String>,
    /// Expand each page of a dump, a file or a folder, and print a line of JSON for it. May repeat
    #[arg(long, value_name = "PATH", conflicts_with_all = ["wikitext", "title"])]
    pub pages: Vec<PathBuf>,
    /// The title of the page that holds the wikitext
    #[arg(long, default_value = "Test")]
    pub title: String,
    /// Print only the expanded text
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub wiki: WikiFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum DialectName {
    Mediawiki,
    Mathjs,
    Mendix,
    Plain,
}

fn delay(seconds: &str) -> Result<Duration, &'static str> {
    match seconds.trim().parse() {
        Ok(seconds @ 0.0..=86_400.0) => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("expected a number of seconds, up to a day"),
    }
}

fn time(text: &str) -> Result<Timestamp, &'static str> {
    text.parse()
        .map_err(|_| "expected RFC 3339, such as 2026-01-31T12:00:00Z")
}

/// Has its own message for a wrong name, and still offers the right ones to completions.
#[derive(Clone)]
struct Names<T> {
    parse: fn(&str) -> Result<T, String>,
    all: fn() -> Vec<&'static str>,
}

fn topics() -> Names<Topic> {
    Names {
        parse: Topic::named,
        all: Topic::names,
    }
}

fn rule_sets() -> Names<RuleSet> {
    Names {
        parse: RuleSet::named,
        all: RuleSet::names,
    }
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Names<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Self::Value, clap::Error> {
        let parse = self.parse;
        StringValueParser::new()
            .try_map(move |name| parse(name.trim()))
            .parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new((self.all)().into_iter().map(PossibleValue::new)))
    }
}
