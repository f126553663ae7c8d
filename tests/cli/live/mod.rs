//! Live wikis, played by a server on loopback.

mod ask;
mod failures;
mod fetch;
mod impact;
mod login;
mod manners;
mod mend;
mod oddities;
mod reading;
mod server;
mod update;
pub mod wiki;

use self::wiki::Wiki;
use crate::support::{ERROR, Folder, Run};

fn run(arguments: &[&str]) -> Run {
    run_with(&[], arguments)
}

/// With these variables of the environment, and a report in JSON.
fn run_with(variables: &[(&str, &str)], arguments: &[&str]) -> Run {
    let folder = Folder::empty();
    let mut program = folder.program(&[arguments, &["--format", "json"]].concat());
    program.envs(variables.iter().copied());
    Run::of(program, b"")
}

/// Two pages with an error, one of them through a template.
fn shire() -> Wiki {
    Wiki::with(&[
        ("Bree", "{{Share|0}}"),
        ("Help:Café & C++", ERROR),
        (
            "Template:Share",
            "<includeonly>{{#expr: 1/{{{1}}} }}</includeonly>",
        ),
    ])
}

const IN_HELP: &str = "Help:Café & C++:1 math-error";
const IN_TEMPLATE: &str = "Template:Share:1 math-error";
