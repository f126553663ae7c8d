//! Runs that a signal ends while they write.

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};

use crate::support::Folder;

const FAULTY: &str = "{{#expr: 1,234,567 / 2}}";
const MENDED: &str = "{{#expr: 1234567 / 2}}";
const PAGES: usize = 300;
const SIGNALS: [(&str, i32); 3] = [("HUP", 1), ("INT", 2), ("TERM", 15)];
/// A run can finish before the signal arrives, and is then made again.
const MAX_ATTEMPTS: usize = 50;

fn faulty_pages() -> Folder {
    Folder::with(&Vec::from_iter(
        page_names().iter().map(|name| (&**name, FAULTY)),
    ))
}

fn page_names() -> Vec<String> {
    (0..PAGES)
        .map(|number| format!("{number:03}.wiki"))
        .collect()
}

/// `dispositions` is a flag of `env`, so that the run does not inherit those of the tests.
fn start(folder: &Folder, dispositions: &str, arguments: &[&str]) -> Child {
    Command::new("env")
        .args([dispositions, env!("CARGO_BIN_EXE_exprlint"), "--quiet"])
        .args(arguments)
        .current_dir(folder.path(""))
        .stdout(Stdio::null())
        .spawn()
        .unwrap()
}

/// Sends the signal once a temporary file is there. None if the run ended before that.
fn signal_while_writing(mut run: Child, folder: &Folder, signal: &str) -> Option<ExitStatus> {
    while !folder.names().iter().any(|name| name.starts_with('.')) {
        if run.try_wait().unwrap().is_some() {
            return None;
        }
    }
    let kill = format!("kill -{signal} {}", run.id());
    assert!(
        Command::new("sh")
            .args(["-c", &kill])
            .status()
            .unwrap()
            .success()
    );
    run.wait().ok()
}

/// The folder that a run leaves when it dies of the signal.
fn after_signal((name, number): (&str, i32), arguments: &[&str]) -> Folder {
    let attempt = |_| {
        let folder = faulty_pages();
        let run = start(&folder, "--default-signal", arguments);
        let status = signal_while_writing(run, &folder, name)?;
        (status.signal() == Some(number)).then_some(folder)
    };
    (0..MAX_ATTEMPTS).find_map(attempt).unwrap()
}

#[test]
fn fixing_leaves_whole_pages_and_nothing_else() {
    for signal in SIGNALS {
        let folder = after_signal(signal, &["--fix"]);
        assert_eq!(folder.names(), page_names(), "{signal:?}");
        for name in page_names() {
            assert!([FAULTY, MENDED].contains(&&*folder.read(&name)), "{name}");
        }
    }
}

#[test]
fn an_output_file_leaves_no_temporary_one() {
    for (signal, arguments) in SIGNALS.into_iter().zip([
        &["--format=html", "-o", "out"][..],
        &["--format=json", "-o", "out"],
        &["--fixed-export", "out.xz"],
    ]) {
        let mut names = after_signal(signal, arguments).names();
        names.retain(|name| !name.starts_with("out"));
        assert_eq!(names, page_names(), "{arguments:?}");
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let attempt = |_| {
        let folder = faulty_pages();
        let run = start(&folder, "--ignore-signal=HUP", &["--fix"]);
        signal_while_writing(run, &folder, "HUP")
    };
    assert!((0..MAX_ATTEMPTS).find_map(attempt).unwrap().success());
}
