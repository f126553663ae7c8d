//! Runs the commands of `docs/tutorial.md`, on the sample wiki.

use std::path::Path;
use std::process::Command;

use crate::live::wiki::{PASSWORD, USER, Wiki};
use crate::support::{CHECKOUT, Folder, Run};

const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

/// The files of the sample, by their paths within it.
fn sample() -> Vec<(String, String)> {
    let root = Path::new(CHECKOUT).join("samples/pages");
    let paths = walkdir::WalkDir::new(&root)
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let read = |path: &Path| {
        let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
        (name.to_owned(), std::fs::read_to_string(path).unwrap())
    };
    paths
        .filter(|path| path.is_file())
        .map(|path| read(&path))
        .collect()
}

/// Runs a block in a shell. A command may have findings, but no trouble.
fn run_block(script: &str, folder: &Folder) -> Run {
    let prelude = r#"
        exprlint() { "$PROGRAM" "$@" || [ $? = 1 ]; }
        git() { command git -c user.name=Test -c user.email=test@example.org "$@"; }
    "#;
    let mut shell = Command::new("sh");
    shell
        .args(["-e", "-c", &format!("{prelude}{script}")])
        .current_dir(folder.path(""));
    shell
        .env_clear()
        .env("PATH", std::env::var_os("PATH").unwrap());
    shell.env("PROGRAM", env!("CARGO_BIN_EXE_exprlint"));
    Run::of(shell, b"").exits(0)
}

/// Each `text` block must be part of what the `sh` block before it prints. Returns how many there are.
fn follow(part: &str, folder: &Folder) -> usize {
    let (mut printed, mut checked) = (String::new(), 0);
    for block in part.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("sh", script) => printed = run_block(script, folder).stdout,
            ("text", shown) => {
                assert!(printed.contains(shown), "no\n{shown}in\n{printed}");
                checked += 1;
            }
            _ => {}
        }
    }
    checked
}

fn parts() -> (&'static str, &'static str) {
    TUTORIAL.split_once("\n## Part 2").unwrap()
}

#[test]
fn an_editor_gets_from_an_address_to_a_mended_page() {
    let mut wiki = Wiki::with(&[]);
    let title = |file: &str| file.rsplit_once('.').unwrap().0.replacen('/', ":", 1);
    wiki.pages.extend(
        sample()
            .into_iter()
            .map(|(file, text)| (title(&file), text)),
    );
    let (server, wiki) = wiki.serve_shared(|_, _| None);
    let host = format!("127.0.0.1:{}", server.port);
    let part = (parts().0)
        .replace(
            "mend https://wiki.example",
            "mend --yes --delay=0 https://wiki.example",
        )
        .replace("https://wiki.example", &server.url(""))
        .replace("wiki.example", &host)
        .replace("YourName@exprlint", USER)
        .replace("the-password", PASSWORD);

    let folder = Folder::empty();
    assert_eq!(follow(&part, &folder), 2);
    assert!(wiki.lock().unwrap().pages["Alderwick"].contains("1234567"));
    assert!(folder.read("report.html").contains("write 1234567"));
    assert!(folder.read("fixed.xml").contains("1234567"));
}

#[test]
fn a_maintainer_gets_a_baseline_and_an_impact() {
    let folder = Folder::empty();
    sample()
        .iter()
        .for_each(|(file, text)| folder.write(file, text));
    run_block("git init; git add .; git commit -m Pages", &folder);
    assert_eq!(follow(parts().1, &folder), 2);
}
