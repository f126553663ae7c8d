//! Lets a file's name start with `-`.
//!
//! pre-commit puts the names of files right after the user's `args`, so no `--` can stand between.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::CommandFactory;

use super::arguments::Arguments;

/// Writes `./` before each argument that starts with `-`, names a file and is no flag.
pub(super) fn marked(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments: Vec<_> = arguments.into_iter().collect();
    let mut definition = Arguments::command();
    if arguments
        .get(1)
        .is_some_and(|first| definition.find_subcommand(first).is_some())
    {
        return arguments;
    }
    for argument in arguments.iter_mut().skip(1) {
        let is_dashed = argument.as_encoded_bytes().starts_with(b"-");
        if is_dashed && Path::new(argument).exists() && !is_flag(argument, &mut definition) {
            *argument = Path::new(".").join(&*argument).into();
        }
    }
    arguments
}

fn is_flag(argument: &OsStr, definition: &mut clap::Command) -> bool {
    // This adds --help and --version.
    definition.build();
    let spellings = definition.get_arguments().flat_map(|flag| {
        let short = flag.get_short().map(|short| format!("-{short}"));
        short
            .into_iter()
            .chain(flag.get_long().map(|long| format!("--{long}")))
    });
    spellings
        .chain(["-".into(), "--".into()])
        .any(|spelling| *argument == *spelling)
}
