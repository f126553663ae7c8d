//! Where the report goes, and what may reach a terminal.

use std::process::Stdio;

use crate::support::{ERROR, Folder, Run};

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    for (arguments, code) in [
        (&[][..], 1),
        (&["--format=json"], 1),
        (&["--list-pages"], 0),
        (&["eval", "1"], 0),
        (&["explain"], 0),
        (&["--help"], 0),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder
            .program(arguments)
            .stdin(Stdio::null())
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), &*output.stderr),
            (Some(code), &b""[..]),
            "{arguments:?}"
        );
    }
}

#[test]
fn output_replaces_a_file_and_leaves_nothing_beside_it() {
    let folder = Folder::with(&[("A.wiki", ERROR), ("report.log", &"old ".repeat(1000))]);
    assert_eq!(folder.run(&["-o", "report.log"]).exits(1).stdout, "");
    assert_eq!(folder.read("report.log"), folder.run(&[]).stdout);
    assert_eq!(folder.names(), ["A.wiki", "report.log"]);
}

#[test]
fn output_may_be_a_device() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    let device = if cfg!(windows) { "NUL" } else { "/dev/null" };
    assert_eq!(folder.run(&["-o", device]).exits(1).stdout, "");
    assert_eq!(folder.names(), ["A.wiki"]);
}

#[test]
fn output_that_cannot_be_written_is_an_error() {
    let folder = Folder::with(&[("A.wiki", ERROR), ("known.json", "as it was")]);
    folder
        .run(&["--output", "no/report"])
        .exits(2)
        .complains("cannot write no/report");
    folder
        .run(&["--output", "./A.wiki", "A.wiki"])
        .exits(2)
        .complains("is an input");
    folder
        .run(&["--output", "A.wiki"])
        .exits(2)
        .complains("is an input");
    folder
        .run(&["--output", "known.json", "--baseline", "known.json"])
        .exits(2)
        .complains("is an input");
    assert_eq!(
        [folder.read("A.wiki"), folder.read("known.json")],
        [ERROR, "as it was"]
    );
}

#[test]
fn colour_follows_the_flag_and_then_the_environment() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    let is_coloured = |arguments: &[&str], variables: &[&str]| {
        let mut command = folder.program(arguments);
        command.envs(variables.iter().map(|name| (name, "1")));
        Run::of(command, b"").exits(1).stdout.contains('\x1B')
    };
    assert!(!is_coloured(&[], &[]));
    // CLICOLOR_FORCE stands in for a terminal.
    assert!(is_coloured(&[], &["CLICOLOR_FORCE"]));
    assert!(!is_coloured(&[], &["CLICOLOR_FORCE", "NO_COLOR"]));
    assert!(!is_coloured(&["--color=never"], &["CLICOLOR_FORCE"]));
    assert!(is_coloured(&["--color=always"], &["NO_COLOR"]));
    assert!(!is_coloured(&["--color=always", "--format=json"], &[]));
}

#[cfg(unix)]
#[test]
fn control_characters_never_come_out_raw() {
    const CONTROLS: &str = "\x1B]0;title\x07\x08\x7F\u{9B}\u{202E}";
    let text = format!(
        "{CONTROLS} {{{{#expr: 1 {CONTROLS}}}}} {{{{#expr: 1,000,000 <!--{CONTROLS}-->}}}}"
    );
    let (name, missing) = (format!("A{CONTROLS}\r.wiki"), format!("B{CONTROLS}"));
    let folder = Folder::with(&[(&name, &text)]);
    let formats = ["text", "concise", "json", "sarif", "github", "gitlab"];
    let mut runs: Vec<_> = formats
        .map(|format| vec!["--fix-suggest", "--format", format, ".", &missing])
        .into();
    runs.extend([
        vec!["--list-pages"],
        vec!["--diff"],
        vec!["--write-baseline", "-"],
        vec!["expand", &text],
    ]);
    runs.extend([vec!["eval", CONTROLS], vec!["eval", "--json", CONTROLS]]);
    let colours = regex::Regex::new("\x1B\\[[0-9;]*m").unwrap();
    for mut arguments in runs {
        // Without colours, escape sequences would be stripped on the way out in any case.
        arguments.push("--color=always");
        let run = folder.run(&arguments);
        assert_ne!(run.stdout, "", "{arguments:?}");
        let all = run.stdout + &run.stderr;
        let plain = colours.replace_all(&all, "");
        let is_raw = |character: char| {
            character.is_control() && !"\n\t".contains(character) || character == '\u{202E}'
        };
        assert!(!plain.contains(is_raw), "{arguments:?}: {plain:?}");
    }
}
