//! What the end of a report says.

use serde_json::json;

use crate::support::{ERROR, Folder, NOTE, WARNING, export};

#[test]
fn undecided_evaluations_are_laid_to_a_template_module_or_function() {
    let page = "{{#expr: {{#invoke:math|sum}} }} {{Half|{{ #invoke: Math |max}}}}
        {{Half|{{formatnum:{{#invoke:Math|min}}|R}}}} {{Pick|area}} {{Half|{{data/area}}}}
        {{Guarded|{{#ASK:x}}}} {{Half|{{NUMBEROFARTICLES:R}}}} {{Half|{{safesubst:not_here}}}}";
    let folder = Folder::with(&[
        ("A.wiki", page),
        ("Template/Half.wiki", "{{#expr: {{{1}}} / 2}}"),
        (
            "Template/Pick.wiki",
            "<includeonly>{{Half|{{Data/{{{1}}}}}}}</includeonly>",
        ),
        ("Template/Guarded.wiki", "{{#if: {{{1}}}|{{#expr: 1}}}}"),
    ]);
    let causes = json!([
        {"reason": "lua", "name": "Module:Math", "count": 3, "hint": "--whole-wiki"},
        {"reason": "missing-template", "name": "Template:Data/area", "count": 2, "hint": "--whole-wiki"},
        {"reason": "extension", "name": "#ask", "count": 1, "hint": "--ask"},
        {"reason": "live-value", "name": "NUMBEROFARTICLES", "count": 1, "hint": "--ask"},
        {"reason": "missing-template", "name": "Template:Not here", "count": 1, "hint": "--whole-wiki"},
    ]);
    let summary = folder.json(&["--templates", "Template", "A.wiki"]).value()["summary"].take();
    assert_eq!(summary["undecided_causes"], causes);
    folder
        .run(&[])
        .prints("\n  3 because of Module:Math, which is not in the input; add the page, or --whole-wiki if the wiki lacks it\n");
}

#[test]
fn findings_are_counted_by_severity() {
    let folder = Folder::with(&[("A.wiki", [NOTE, ERROR, WARNING, NOTE].join("\n"))]);
    folder.write(
        "exprlint.toml",
        "audit = true\nseverity = { math-error = 'note' }",
    );
    folder
        .run(&[])
        .prints("4 findings: 1 warning, 3 notes.\nBy rule: scientific-output (2), ");
    assert_eq!(
        folder.json(&[]).value()["summary"]["by_severity"],
        json!({"warning": 1, "note": 3})
    );
}

#[test]
fn templates_without_callers_are_said_to_be_checked() {
    let folder = Folder::with(&[
        ("Template/Half.wiki", "{{#expr: {{{1}}} / 2}}"),
        ("Template/Plain.wiki", "text"),
    ]);
    let alone = folder.run(&[]).prints("Checked 1 template without callers");
    assert!(!alone.stdout.contains("Worked out 0"), "{alone:?}");
    folder.write("A.wiki", "{{Half|2}}");
    let called = folder.run(&[]).prints("Worked out 1 calculation");
    assert!(!called.stdout.contains("without callers"), "{called:?}");
}

#[test]
fn fix_says_why_a_fix_was_not_written() {
    let folder = Folder::with(&[
        ("wiki.xml", &*export(&[("B", "{{#expr: 1,234,567}}")])),
        ("A.wiki", "{{#ifexpr: 1 < 5 < 3|a|b}}"),
    ]);
    folder
        .run(&["--fix"])
        .prints("Applied 0 fixes. Not written: 1 fix, since --fix rewrites only")
        .prints("--unsafe-fixes applies 1 more.");
}

#[test]
fn github_ends_with_a_count() {
    let last_line = |errors: usize| {
        let folder = Folder::with(&[("A.wiki", ERROR.repeat(errors))]);
        let log = folder.run(&["--format", "github"]).stdout;
        log.lines().last().unwrap().to_owned()
    };
    assert_eq!(last_line(0), "0 findings.");
    assert_eq!(last_line(10), "10 findings: 10 errors.");
    assert!(last_line(11).starts_with("11 findings: 11 errors. GitHub shows only 10"));
}

#[test]
fn more_templates_than_are_kept_parsed_change_nothing() {
    let padding = "{{Plain}}".repeat(2000);
    let mut pages = vec![("Template:Plain".to_owned(), "plain".to_owned())];
    for number in 0..100 {
        pages.push((
            format!("Template:Box {number}"),
            format!("{padding}{{{{#expr: 1 / {{{{{{1}}}}}}}}}}"),
        ));
        pages.push((
            format!("Page {number}"),
            format!("{{{{Box {number}|2}}}}{{{{Box 0|{}}}}}", number % 10),
        ));
    }
    let pages: Vec<(&str, &str)> = pages
        .iter()
        .map(|(title, text)| (&**title, &**text))
        .collect();
    let report = Folder::with(&[("wiki.xml", crate::support::export(&pages))])
        .json(&["--max-pages", "0"])
        .value();
    let findings = report["findings"].as_array().unwrap().iter();
    let broken: usize = findings
        .map(|finding| finding["affected_pages"].as_array().unwrap().len())
        .sum();
    assert_eq!(broken, 10);
}

#[test]
fn a_formatted_result_is_counted_and_judged_as_without_the_shortcuts() {
    let folder = Folder::with(&[
        ("A.wiki", "{{formatnum:{{#expr: 10000 / 2}}}}"),
        ("B.wiki", "{{formatnum:{{#expr: 7 div 2}}}}"),
        ("C.wiki", "{{formatnum:{{#expr: 0 * -1}}}}"),
        ("D.wiki", "{{#expr: {{formatnum:{{#expr: 10000 / 2}}}} }}"),
    ]);
    let run = folder.json(&[]);
    assert_eq!(
        run.findings(),
        [
            "B:1 fractional-div",
            "C:1 negative-zero",
            "D:1 formatted-number"
        ]
    );
    assert_eq!(run.value(), folder.json(&["--no-shortcuts"]).value());
}
