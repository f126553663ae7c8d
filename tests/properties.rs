//! Seeded random wikis, through the real binary.

use std::path::Path;

use assert_cmd::Command;
use fastrand::Rng;
use serde_json::Value;

const TEMPLATES: usize = 25;
const ARTICLES: usize = 60;

const NUMBERS: [&str; 12] = [
    "0",
    "1",
    "2",
    "7",
    "32",
    "0.2",
    "4.35",
    "31.9",
    "1000000",
    "0.000011",
    "-3",
    "9007199254740993",
];
const SLIPS: [&str; 11] = [
    "1,234,567",
    "12 480",
    "3,5",
    "12 km",
    "–4",
    "৪২",
    "",
    "n/a",
    "1+2",
    "1.234.567",
    "0xFF",
];
const OPERATORS: [&str; 12] = [
    "+", "-", "-", "*", "*", "/", "round", "mod", "div", "^", "<", "=",
];
const FOREIGN: [&str; 5] = ["×", "%", "==", "≤", "**"];

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn argument(random: &mut Rng) -> String {
    let choices: &[&str] = if random.u8(..5) == 0 {
        &SLIPS
    } else {
        &NUMBERS
    };
    pick(random, choices).into()
}

/// Templates call only those below `level`.
fn expression(random: &mut Rng, depth: usize, level: usize) -> String {
    let inner = |random: &mut Rng| expression(random, depth - 1, level);
    match if depth == 0 {
        random.u8(..3)
    } else {
        random.u8(..12)
    } {
        0 | 1 if level < TEMPLATES => pick(random, &["{{{1}}}", "{{{2|5}}}", "{{{1|}}}"]).into(),
        0..3 if random.u8(..3) == 0 => argument(random),
        0..3 => pick(random, &NUMBERS).into(),
        3 => format!("({})", inner(random)),
        4 => format!(
            "{}({})",
            pick(random, &["trunc", "floor", "ceil", "-"]),
            inner(random)
        ),
        5 => call(random, depth - 1, level),
        6 if random.u8(..4) > 0 => format!(
            "{} {} {}",
            inner(random),
            pick(random, &FOREIGN),
            inner(random)
        ),
        6 => format!("({}", inner(random)),
        _ => format!(
            "{} {} {}",
            inner(random),
            pick(random, &OPERATORS),
            inner(random)
        ),
    }
}

fn call(random: &mut Rng, depth: usize, level: usize) -> String {
    let calculation = format!("{{{{#expr: {} }}}}", expression(random, depth, level));
    match random.u8(..12) {
        0..4 if level > 0 => format!(
            "{{{{T{}|{}|{}}}}}",
            random.usize(..level),
            argument(random),
            argument(random)
        ),
        4 => format!("{{{{#iferror: {calculation}|0}}}}"),
        5 => format!(
            "{{{{#ifexpr: {}|{calculation}|1}}}}",
            expression(random, depth, level)
        ),
        6 => format!("{{{{#ifeq: {}|{calculation}|1|2}}}}", argument(random)),
        7 => format!("{{{{Plain|{calculation}}}}}"),
        8 => format!("{{{{formatnum:{calculation}}}}}"),
        9 => format!(
            "{{{{#expr: {} / -40 {} }}}}",
            expression(random, 0, level),
            pick(random, &["round 0", "* 0", "fmod 1"])
        ),
        _ => calculation,
    }
}

fn wiki(seed: u64) -> tempfile::TempDir {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), Rng::with_seed(seed));
    let write = |name: String, text: String| {
        std::fs::write(folder.path().join(name + ".wiki"), text).unwrap()
    };
    std::fs::create_dir(folder.path().join("Template")).unwrap();
    write(
        "Template/Plain".into(),
        "{{#switch: {{{1}}}|1=1|00e1=0|{{{1}}}}}".into(),
    );
    for level in 0..TEMPLATES {
        write(format!("Template/T{level}"), call(&mut random, 2, level));
    }
    for number in 0..ARTICLES {
        write(format!("A{number}"), call(&mut random, 2, TEMPLATES));
    }
    folder
}

fn exprlint(folder: &Path, arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_exprlint"));
    let output = command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn report(folder: &Path, flags: &[&str]) -> Value {
    serde_json::from_str(&exprlint(
        folder,
        &[&["--format", "json", "--max-pages", "0"], flags].concat(),
    ))
    .unwrap()
}

/// Each article, then each template with some arguments that no article passes.
fn probes() -> Vec<String> {
    let articles = (0..ARTICLES).map(|number| format!("{{{{:A{number}}}}}"));
    let calls = (0..TEMPLATES).flat_map(|level| {
        ["3", "-12.5|2", "100000|0.5", "4|", "|6", "2=9", "0|0"]
            .map(|values| format!("{{{{T{level}|{values}}}}}"))
    });
    articles.chain(calls).collect()
}

fn shown(folder: &Path) -> Vec<String> {
    let text = probes().join("¶");
    exprlint(folder, &["expand", "--quiet", "--templates", ".", &text])
        .split('¶')
        .map(String::from)
        .collect()
}

/// The rules that find a wrong number in a call, which a fix is meant to change.
fn warnings_about(folder: &Path, call: &str) -> Vec<String> {
    let page = tempfile::tempdir().unwrap();
    std::fs::write(page.path().join("Probe.wiki"), call).unwrap();
    let report = report(
        page.path(),
        &["--audit", "--templates", folder.to_str().unwrap()],
    );
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .filter(|finding| finding["category"] != "error")
        .map(|finding| finding["rule"].to_string())
        .collect()
}

fn files(folder: &Path) -> Vec<String> {
    let entries = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .map(Result::unwrap);
    entries
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| std::fs::read_to_string(entry.path()).unwrap())
        .collect()
}

/// An error is not right, nor is `-0`, nor what a template makes of an error that it swallows.
fn is_right(folder: &Path, call: &str) -> bool {
    let steps = exprlint(folder, &["expand", "--templates", ".", call]);
    !["error", "by zero", "Invalid", "→  -0\n"]
        .iter()
        .any(|sign| steps.contains(sign))
}

#[test]
fn a_safe_fix_changes_no_result_that_was_right() {
    let (mut fixes, mut unchanged) = (0, 0);
    for seed in 0..12 {
        let (original, fixed) = (wiki(seed), wiki(seed));
        fixes += report(fixed.path(), &["--fix"])["summary"]["fixed"]
            .as_u64()
            .unwrap();
        for (call, (before, after)) in probes()
            .iter()
            .zip(shown(original.path()).iter().zip(shown(fixed.path())))
        {
            unchanged += usize::from(*before == after);
            assert!(
                *before == after || !is_right(original.path(), call),
                "seed {seed}: {call} was {before}, is {after}"
            );
        }
    }
    assert!(
        fixes > 100 && unchanged > 1000,
        "{fixes} fixes, {unchanged} results unchanged"
    );
}

#[test]
fn a_second_fix_changes_nothing() {
    for (seed, flag) in (0..12).flat_map(|seed| [(seed, "--fix"), (seed, "--unsafe-fixes")]) {
        let folder = wiki(seed);
        let before = files(folder.path());
        report(folder.path(), &[flag]);
        let once = files(folder.path());
        assert_ne!(before, once, "seed {seed}");
        assert_eq!(
            report(folder.path(), &[flag])["summary"]["fixed"],
            0,
            "seed {seed}"
        );
        assert_eq!(files(folder.path()), once, "seed {seed}");
    }
}

#[test]
fn threads_change_no_report_and_shortcuts_no_finding() {
    for (seed, flag) in
        (0..8).flat_map(|seed| ["--whole-wiki", "--audit", "--no-expand"].map(|flag| (seed, flag)))
    {
        let folder = wiki(seed);
        let usual = report(folder.path(), &[flag, "--jobs", "1"]);
        assert!(usual["findings"].as_array().unwrap().len() > 5);
        assert_eq!(
            report(folder.path(), &[flag, "--jobs", "7"]),
            usual,
            "seed {seed} {flag}"
        );
        assert_eq!(
            report(folder.path(), &[flag, "--no-shortcuts"])["findings"],
            usual["findings"],
            "seed {seed} {flag}"
        );
    }
}

#[test]
fn no_fix_changes_what_an_error_free_call_shows() {
    let modes: [&[&str]; 2] = [&["--unsafe-fixes"], &["--unsafe-fixes", "--audit"]];
    let (mut fixes, mut unchanged) = (0, 0);
    let seeds = std::env::var("PROPERTY_SEEDS").map_or(4, |count| count.parse().unwrap());
    for (seed, flags) in (0..seeds).flat_map(|seed| modes.map(|flags| (seed, flags))) {
        let (original, fixed) = (wiki(seed), wiki(seed));
        let flags = [flags, &["--ignore", WRONG_AS_WRITTEN]].concat();
        fixes += report(fixed.path(), &flags)["summary"]["fixed"]
            .as_u64()
            .unwrap();
        let outputs = shown(original.path()).into_iter().zip(shown(fixed.path()));
        for (call, (before, after)) in probes().iter().zip(outputs) {
            if before.contains("class=\"error\"") {
                continue;
            }
            unchanged += usize::from(before == after);
            assert!(
                before == after || !warnings_about(original.path(), call).is_empty(),
                "seed {seed} {flags:?}: {call} was {before}, is {after}"
            );
        }
    }
    assert!(
        fixes > 100 && unchanged > 200,
        "{fixes} fixes, {unchanged} results unchanged"
    );
}

/// These are about every number that their calculation gives.
const WRONG_AS_WRITTEN: &str =
    "chained-comparison,surprising-precedence,truncating-mod,nested-expr,ignored-digits";
