//! The one definition of the flags, from which the help, the manual and the completions are made.

use std::path::PathBuf;

use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};
use jiff::Timestamp;
use serde::Deserialize;

use crate::expr::PhpVersion;
use crate::finding::{Rule, Severity};
use crate::report::Format;
use crate::rules;
use crate::wiki::Language;

const AFTER_HELP: &str = "Exit codes: 0 nothing at or above --fail-on, 1 findings, 2 bad usage or unreadable input.";

/// Lint the #expr and #ifexpr calculations in MediaWiki wikitext
#[derive(Parser)]
#[command(name = "exprlint", version, args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(max_term_width = 110, after_help = AFTER_HELP)]
pub(super) struct Arguments {
    /// Use colours: auto, always or never
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", hide_possible_values = true)]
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
    /// Describe a rule, or list the rules
    Explain {
        /// The name of a rule
        #[arg(value_parser = RuleName, hide_possible_values = true)]
        rule: Option<&'static Rule>,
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
    /// Dumps, exports, page files and folders; - is standard input [default: .]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// How many threads to use [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    pub jobs: Option<u16>,

    /// Leave out files that match this pattern; may repeat
    #[arg(long, value_name = "GLOB", help_heading = "Input")]
    pub exclude: Vec<String>,
    /// Check each page by itself, without following templates
    #[arg(long, help_heading = "Input")]
    pub no_expand: bool,
    /// Print each page that would be linted, with its file, and stop
    #[arg(long, help_heading = "Input")]
    pub list_pages: bool,
    #[command(flatten)]
    pub wiki: Wiki,

    /// Also report notes: unusual arguments, and matters of style
    #[arg(long, help_heading = "Rules")]
    pub audit: bool,
    /// Run only these rules, separated by commas
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = RuleName, hide_possible_values = true, help_heading = "Rules")]
    pub select: Vec<&'static Rule>,
    /// Do not run these rules
    #[arg(long, value_name = "RULES", value_delimiter = ',', value_parser = RuleName, hide_possible_values = true, help_heading = "Rules")]
    pub ignore: Vec<&'static Rule>,
    /// Leave out the findings that this file records
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    pub baseline: Option<PathBuf>,
    /// Record all findings in this file
    #[arg(long, value_name = "FILE", help_heading = "Rules")]
    pub write_baseline: Option<PathBuf>,
    /// Fail from this severity up: error, warning, note or never [default: warning]
    #[arg(long, value_name = "LEVEL", hide_possible_values = true, help_heading = "Rules")]
    pub fail_on: Option<FailOn>,

    /// Show each fix as a before and after, with its result; changes nothing
    #[arg(long, help_heading = "Fixes")]
    pub fix_suggest: bool,
    /// Rewrite page files with the safe fixes
    #[arg(long, help_heading = "Fixes")]
    pub fix: bool,
    /// Rewrite page files with all fixes, also those that guess or change a number
    #[arg(long, help_heading = "Fixes")]
    pub unsafe_fixes: bool,

    /// text, concise, json, sarif, github or gitlab
    #[arg(long, default_value = "text", hide_possible_values = true, help_heading = "Report")]
    pub format: Format,
    /// Write the report to this file
    #[arg(short, long, value_name = "FILE", help_heading = "Report")]
    pub output: Option<PathBuf>,
    /// How many affected pages a finding lists; 0 lists all
    #[arg(long, value_name = "N", default_value_t = 10, help_heading = "Report")]
    pub max_pages: usize,
    /// Print only findings and errors: no progress, summary or warnings
    #[arg(short, long, help_heading = "Report")]
    pub quiet: bool,

    /// Expand everything, also what cannot reach a calculation; changes no finding
    #[arg(long, hide = true)]
    pub no_shortcuts: bool,
}

/// What the input cannot say about its wiki.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct Wiki {
    /// Pages to expand with but not to lint; may repeat
    #[arg(long, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub templates: Vec<PathBuf>,
    /// The input holds every page, so a template that is not there does not exist
    #[arg(long)]
    pub whole_wiki: bool,
    /// The wiki's language, where the input does not say
    #[arg(long, value_name = "CODE", value_parser = language)]
    pub language: Option<&'static Language>,
    /// The wiki's PHP, from 8.1 to 8.5 [default: 8.3]
    #[arg(long, value_name = "VERSION")]
    pub php: Option<PhpVersion>,
    /// The wiki's clock, as 2026-01-31T12:00:00Z [default: the present]
    #[arg(long, value_name = "TIME", value_parser = time)]
    pub now: Option<Timestamp>,
    /// Read this file in place of the nearest exprlint.toml
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Eval {
    /// Without one, each line of standard input is one
    #[arg(allow_hyphen_values = true)]
    pub expression: Option<String>,
    /// The language of the expression
    #[arg(long, default_value = "mediawiki")]
    pub dialect: DialectName,
    /// The wiki's PHP, from 8.1 to 8.5 [default: 8.3]
    #[arg(long, value_name = "VERSION")]
    pub php: Option<PhpVersion>,
    /// Add the type, the value in full and the position of an error
    #[arg(long)]
    pub json: bool,
    /// Print the #expr that means the same
    #[arg(long)]
    pub to_expr: bool,
}

#[derive(Args)]
pub(super) struct Expand {
    /// Without it, standard input
    #[arg(allow_hyphen_values = true)]
    pub wikitext: Option<String>,
    /// The title of the page that holds the wikitext
    #[arg(long, default_value = "Test")]
    pub title: String,
    /// Print only the expanded text
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    pub wiki: Wiki,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum DialectName {
    Mediawiki,
    Mathjs,
    Mendix,
    Plain,
}

#[derive(Clone, Copy, Debug, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum FailOn {
    Error,
    Warning,
    Note,
    Never,
}

impl FailOn {
    pub fn fails_on(self, severity: Severity) -> bool {
        match self {
            Self::Error => severity >= Severity::Error,
            Self::Warning => severity >= Severity::Warning,
            Self::Note => true,
            Self::Never => false,
        }
    }
}

pub(super) fn language(code: &str) -> Result<&'static Language, String> {
    Language::find(code).ok_or_else(|| {
        let near = rules::nearest(code, Language::codes()).map(|near| format!("; did you mean \"{near}\"?"));
        format!(
            "\"{code}\" is not one of MediaWiki's language codes{}",
            near.unwrap_or_else(|| ", such as en or pt-br".into())
        )
    })
}

fn time(text: &str) -> Result<Timestamp, &'static str> {
    text.parse().map_err(|_| "expected RFC 3339, such as 2026-01-31T12:00:00Z")
}

/// Has its own message for a wrong name, and still offers the right ones to completions.
#[derive(Clone)]
struct RuleName;

impl TypedValueParser for RuleName {
    type Value = &'static Rule;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<Self::Value, clap::Error> {
        StringValueParser::new().try_map(|name| rules::named(name.trim())).parse_ref(command, flag, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(rules::ALL.iter().map(|rule| PossibleValue::new(rule.name))))
    }
}
