//! Hostile and huge pages: each gets an answer, and the pages beside it are still linted.
//!
//! Nothing here is timed. Work that grew with the square of these sizes would not end.

use assert_cmd::Command;
use serde_json::Value;

struct Run {
    report: Value,
    messages: String,
}

/// Lints these pages with `--audit`, beside a page `Canary` that has one fault.
fn audit(pages: &[(String, String)]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("Template")).unwrap();
    for (name, text) in pages
        .iter()
        .chain([&("Canary".into(), "{{#expr: 1/0}}".into())])
    {
        std::fs::write(folder.path().join(format!("{name}.wiki")), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_exprlint"));
    let output = command
        .args(["--audit", "--format", "json"])
        .arg(folder.path())
        .assert()
        .code(1)
        .get_output()
        .clone();
    let run = Run {
        report: serde_json::from_slice(&output.stdout).unwrap(),
        messages: String::from_utf8(output.stderr).unwrap(),
    };
    assert_eq!(run.on("Canary").len(), 1);
    run
}

fn audit_one(name: &str, text: String) -> Run {
    audit(&[(name.into(), text)])
}

impl Run {
    fn on(&self, page: &str) -> Vec<&Value> {
        self.report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|finding| finding["page"] == page)
            .collect()
    }

    #[track_caller]
    fn assert_is_past_limit(&self, page: &str) {
        assert!(
            self.messages
                .contains(&format!("{page} is partly undecided")),
            "{}",
            self.messages
        );
        assert_ne!(
            self.report["summary"]["evaluations"]["undecided"]["limit"],
            0
        );
    }
}

#[test]
fn unclosed_calls() {
    assert_eq!(
        audit_one("Test", "{{#expr: 1 ".repeat(50_000))
            .on("Test")
            .len(),
        50_000
    );
    assert!(
        audit_one("Test", "{{a|[[".repeat(200_000))
            .on("Test")
            .is_empty()
    );
}

#[test]
fn nested_calls() {
    let run = audit_one(
        "Test",
        "{{#expr: ".repeat(100_000) + "1" + &"}}".repeat(100_000),
    );
    run.assert_is_past_limit("Test");
    assert!(
        run.on("Test")
            .iter()
            .all(|finding| finding["severity"] == "note")
    );
}

#[test]
fn unclosed_tags() {
    for tag in ["<ref>", "<nowiki ", "<poem><ref>", "<!-- --> "] {
        assert_eq!(
            audit_one("Test", tag.repeat(60_000) + "{{#expr: 1/0}}")
                .on("Test")
                .len(),
            1,
            "{tag}"
        );
    }
}

#[test]
fn faults_on_one_line() {
    let run = audit_one("Test", "{{#expr: 1/0}}é".repeat(50_000));
    let findings = run.on("Test");
    assert_eq!(
        (findings.len(), &findings[49_999]["column"]),
        (50_000, &Value::from(49_999 * 15 + 11))
    );
}

#[test]
fn templates_that_double() {
    let level = |number: usize| {
        (
            format!("Template/L{number}"),
            format!("{{{{L{0}|{{{{{{1}}}}}}}}}}{{{{L{0}|1}}}}", number + 1),
        )
    };
    let mut pages: Vec<_> = (0..38).map(level).collect();
    pages.extend([
        ("Template/L38".into(), "{{#expr: {{{1}}} }}".into()),
        ("Test".into(), "{{L0|1}}".into()),
    ]);
    audit(&pages).assert_is_past_limit("Test");
}

#[test]
fn arguments_that_double() {
    let level = |number: usize| {
        (
            format!("Template/L{number}"),
            format!("{{{{L{}|{{{{{{1}}}}}}{{{{{{1}}}}}}}}}}", number + 1),
        )
    };
    let mut pages: Vec<_> = (0..38).map(level).collect();
    pages.extend([
        ("Template/L38".into(), "{{#expr: {{{1}}} }}".into()),
        ("Test".into(), "{{L0|1}}".into()),
    ]);
    audit(&pages).assert_is_past_limit("Test");
}

#[test]
fn branches_in_one_expression() {
    let branches: String = (0..200)
        .map(|number| format!("{{{{#if: {{{{{{p{number}|}}}}}}|+ 1|- 2}}}}"))
        .collect();
    let errors = |run: Run| {
        run.on("Template:T")
            .iter()
            .filter(|finding| finding["severity"] == "error")
            .count()
    };
    assert_eq!(
        errors(audit_one(
            "Template/T",
            format!("{{{{#expr: 0 {branches}}}}}")
        )),
        0
    );
    assert_eq!(
        errors(audit_one(
            "Template/T",
            format!("{{{{#expr: (0 {branches}}}}}")
        )),
        1
    );
}
