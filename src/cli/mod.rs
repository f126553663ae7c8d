//! The command line: flags, the configuration file, baselines, progress and exit codes.

mod arguments;
mod baseline;
mod check;
mod command_folders;
mod compression;
mod config;
mod dashed_paths;
mod diff;
mod eval;
mod expand;
mod expand_pages;
mod explain;
mod fetch;
mod fixed_export;
mod impact;
mod login;
mod manual;
mod mend;
mod output;
mod overwrite;
mod preview;
mod problems;
mod progress;
mod report;
mod setup;
mod shared_values;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Clean = 0,
    Findings = 1,
    Trouble = 2,
}

/// Runs the `exprlint` program. The first argument is the program's name.
pub fn run_command_line(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments = dashed_paths::marked(command_folders::marked(with_help_as_flag(arguments)));
    let exit = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => run(&arguments).unwrap_or_else(|error| {
            output::complain("error", output::without_error_number(&format!("{error:#}")));
            Exit::Trouble
        }),
        Err(usage) => {
            // With nowhere to print, the exit code still tells.
            usage.print().unwrap_or_default();
            if usage.use_stderr() {
                Exit::Trouble
            } else {
                Exit::Clean
            }
        }
    };
    ExitCode::from(exit as u8)
}

/// `exprlint help mend` is `exprlint mend --help`, unless there is a path of that name to lint.
fn with_help_as_flag(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = Vec::from_iter(arguments);
    if arguments.get(1).is_some_and(|first| first == "help") && !Path::new("help").exists() {
        arguments.remove(1);
        arguments.push("--help".into());
    }
    arguments
}

fn run(arguments: &Arguments) -> anyhow::Result<Exit> {
    anstream::ColorChoice::write_global(match arguments.color {
        clap::ColorChoice::Auto => anstream::ColorChoice::Auto,
        clap::ColorChoice::Always => anstream::ColorChoice::Always,
        clap::ColorChoice::Never => anstream::ColorChoice::Never,
    });
    let print = |write: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        output::to_stdout(write).map(|()| Exit::Clean)
    };
    match &arguments.command {
        None => check::run(&arguments.check),
        Some(Command::Eval(eval)) => eval::run(eval),
        Some(Command::Expand(expand)) if !expand.pages.is_empty() => expand_pages::run(expand),
        Some(Command::Expand(expand)) => expand::run(expand),
        Some(Command::Fetch(fetch)) => fetch::run(fetch),
        Some(Command::Mend(mend)) => mend::run(mend),
        Some(Command::Impact(impact)) => impact::run(impact),
        Some(Command::Explain { rule, all }) => print(&|out| explain::write(*rule, *all, out)),
        Some(Command::Manual) => print(&manual::write),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "exprlint", &mut script);
            print(&|out| out.write_all(&script))
        }
    }
}
