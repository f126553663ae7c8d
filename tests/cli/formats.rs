//! The fields of each report, and their escaping.

use serde_json::{Value, json};

use crate::support::{ERROR, Folder, NOTE, WARNING, export};

/// The fault is at 2:12 of its page, and at 7:15 of the file, where `<` takes four characters.
fn wiki() -> Folder {
    let pages = [
        ("Town", "Text\n< 😀 {{Half|1,234,567}}"),
        ("Template:Half", "{{#expr: {{{1}}} / 2}}"),
    ];
    Folder::with(&[("my wiki.xml", export(&pages))])
}

const MESSAGE: &str = "#expr cannot read the thousands separators in \"1,234,567\"";
const RESULT: &str = "Expression error: Unrecognized punctuation character \",\".";

fn report(folder: &Folder, format: &str) -> Value {
    folder
        .run(&["--audit", "--format", format])
        .exits(1)
        .value()
}

fn fingerprint(folder: &Folder) -> Value {
    folder.json(&[]).value()["findings"][0]["fingerprint"].take()
}

#[test]
fn text() {
    let expected = format!(
        "\
error[formatted-number]: {MESSAGE}
 --> my wiki.xml: Town:2:12
  |
2 | < 😀 {{{{Half|1,234,567}}}}
  |             ^^^^^^^^^ readers see: {RESULT}
  |
  = through Template:Half:1:1
  = help: write 1234567

Read 2 pages in 1 file, with 1 call of #expr and #ifexpr.
Worked out 1 calculation that the pages make, and left none undecided.
1 finding: 1 error.
--fix-suggest shows 1 fix (1 safe).
"
    );
    let run = wiki().run(&[]).exits(1);
    assert_eq!((run.stdout, run.stderr), (expected, String::new()));
    wiki()
        .run(&["--fix-suggest"])
        .prints("= safe fix:\n    - {{Half|1,234,567}}\n             ^^^^^^^^^\n")
        .prints("+ {{Half|1234567}}\n             ^^^^^^^\n      gives 617283.5\n");
}

#[test]
fn concise() {
    let line = format!("my wiki.xml: Town:2:12: error[formatted-number]: {MESSAGE}\n");
    assert_eq!(wiki().run(&["--format", "concise"]).exits(1).stdout, line);
}

#[test]
fn json_has_every_promised_field() {
    let (folder, path) = (wiki(), "my wiki.xml");
    let finding = json!({
        "rule": "formatted-number", "category": "error", "severity": "error",
        "certainty": "observed", "message": MESSAGE, "help": "write 1234567",
        "path": path, "page": "Town", "line": 2, "column": 12, "end_line": 2, "end_column": 21,
        "expression": "1,234,567 / 2", "result": RESULT, "witness": null,
        "trace": [{
            "path": path, "page": "Template:Half",
            "line": 1, "column": 1, "end_line": 1, "end_column": 23,
        }],
        "affected_pages": ["Town"], "affected_count": 1,
        "fix": {
            "safety": "safe", "message": "write 1234567",
            "before": "{{Half|1,234,567}}", "after": "{{Half|1234567}}",
            "result_before": RESULT, "result": "617283.5",
            "edits": [{
                "path": path, "page": "Town",
                "line": 2, "column": 12, "end_line": 2, "end_column": 21,
                "replacement": "1234567",
            }],
        },
        "fingerprint": fingerprint(&folder),
    });
    let undecided = json!({
        "lua": 0,
        "extension": 0,
        "live-value": 0,
        "missing-template": 0,
        "limit": 0,
        "unsupported": 0,
        "setting": 0,
    });
    let summary = json!({
        "files": 1, "pages": 2, "calls": 1, "evaluations": {"decided": 1, "undecided": undecided},
        "undecided_causes": [], "unchecked": [], "swallowed_errors": 0,
        "by_severity": {"error": 1},
        "by_category": {"error": 1}, "by_rule": {"formatted-number": 1},
        "skipped": {"count": 0, "paths": []},
        "input_errors": [], "input_warnings": [], "baseline": null, "fixed": null,
    });
    assert_eq!(
        folder.json(&[]).value(),
        json!({"schema_version": 1, "findings": [finding], "summary": summary})
    );
}

#[test]
fn max_pages_shortens_the_list_and_not_the_count() {
    let folder = Folder::with(&[
        ("Template/T.wiki", ERROR),
        ("A.wiki", "{{T}}"),
        ("B.wiki", "{{T}}"),
    ]);
    let finding = &folder.json(&["--max-pages", "1"]).value()["findings"][0];
    assert_eq!(finding["affected_pages"], json!(["A"]));
    let all = folder.json(&["--max-pages", "0"]).value()["findings"][0]["affected_pages"].take();
    assert_eq!(finding["affected_count"], all.as_array().unwrap().len());
    folder.run(&["--max-pages", "1"]).prints("pages: A and ");
}

#[test]
fn sarif_points_into_the_file() {
    let folder = wiki();
    let log = folder.run(&["--format", "sarif"]).exits(1).value();
    let (run, result) = (&log["runs"][0], &log["runs"][0]["results"][0]);
    assert_eq!(
        [&log["version"], &run["columnKind"], &result["level"]],
        ["2.1.0", "unicodeCodePoints", "error"]
    );
    let artifact = json!({"uri": "my%20wiki.xml", "uriBaseId": "%SRCROOT%"});
    let region = json!({"startLine": 7, "startColumn": 15, "endLine": 7, "endColumn": 24});
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({"artifactLocation": artifact, "region": region})
    );
    assert_eq!(
        result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"],
        13
    );
    let replacement = json!({"deletedRegion": region, "insertedContent": {"text": "1234567"}});
    let change = json!({"artifactLocation": artifact, "replacements": [replacement]});
    assert_eq!(result["fixes"][0]["artifactChanges"], json!([change]));
    assert_eq!(
        result["partialFingerprints"]["exprlint/v1"],
        fingerprint(&folder)
    );

    let rules = run["tool"]["driver"]["rules"].as_array().unwrap();
    assert_eq!(
        [
            &result["ruleId"],
            &rules[result["ruleIndex"].as_u64().unwrap() as usize]["id"]
        ],
        ["formatted-number"; 2]
    );
    for rule in rules {
        // GitHub's limit.
        assert!(
            (1..=1024).contains(&rule["fullDescription"]["text"].as_str().unwrap().len()),
            "{rule}"
        );
        assert!(
            rule["help"]["markdown"]
                .as_str()
                .unwrap()
                .contains("Reported:"),
            "{rule}"
        );
    }
}

#[test]
fn sarif_escapes_placeholders_links_and_xml() {
    let result = |name, text: &str| {
        report(&Folder::with(&[(name, text)]), "sarif")["runs"][0]["results"][0].take()
    };
    let message = |name, text| {
        result(name, text)["message"]["text"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    assert!(message("A.wiki", "{{#expr: {0} }}").contains("character \"{{\""));
    assert!(message("A.wiki", "{{#expr: [[1]] }}").contains("character \"[\""));
    let linked = message("a.xml", &export(&[("A\\[b](1)", ERROR)]));
    assert!(linked.starts_with(r"A\\\[b\](1): "), "{linked}");
    let in_xml = result("a.xml", &export(&[("A", "{{#expr: 1 ≤ 2}}")]));
    let inserted =
        &in_xml["fixes"][0]["artifactChanges"][0]["replacements"][0]["insertedContent"]["text"];
    assert!(inserted.as_str().unwrap().contains("&lt;="), "{inserted}");
}

#[test]
fn a_sarif_fix_in_cdata_is_not_escaped() {
    let xml = export(&[("A", "TEXT")]).replace("TEXT", "<![CDATA[{{#expr: 1 ≤ 2}}]]>");
    let log = report(&Folder::with(&[("a.xml", xml)]), "sarif");
    let fix = &log["runs"][0]["results"][0]["fixes"][0];
    let inserted = &fix["artifactChanges"][0]["replacements"][0]["insertedContent"]["text"];
    assert!(inserted.as_str().unwrap().contains("<="), "{inserted}");
}

#[test]
fn sarif_tells_of_input_that_was_not_read() {
    let log = Folder::empty()
        .run(&["--format", "sarif", "missing.xml"])
        .exits(2)
        .value();
    let invocation = &log["runs"][0]["invocations"][0];
    assert_eq!(invocation["executionSuccessful"], false);
    assert_eq!(
        invocation["toolExecutionNotifications"][0]["level"],
        "error"
    );
}

#[test]
fn sarif_keeps_the_most_severe_results_that_github_takes() {
    let folder = Folder::with(&[
        ("A.wiki", format!("{NOTE}\n").repeat(25_000)),
        ("B.wiki", ERROR.into()),
    ]);
    let run = folder
        .run(&["--audit", "--format", "sarif"])
        .exits(1)
        .complains("25000 most severe of 25001");
    assert_eq!(run.stdout.matches("\"ruleId\":").count(), 25_000);
    run.prints("\"ruleId\":\"math-error\"");
}

#[test]
fn github_points_into_the_file() {
    let command = format!(
        "::error file=my wiki.xml,line=7,endLine=7,col=15,endColumn=23,\
         title=exprlint (formatted-number)\
         ::Town: {MESSAGE}%0Areaders see: {RESULT}%0Ahelp: write 1234567\n\
         1 finding: 1 error.\n"
    );
    assert_eq!(wiki().run(&["--format", "github"]).exits(1).stdout, command);
}

#[cfg(unix)]
#[test]
fn paths_are_relative_and_escaped() {
    let folder = Folder::with(&[("Help:A,é%2Fb.mw", "{{#expr: 7 % 2}}")]);
    let run = |format| {
        folder.run(&[
            "--format",
            format,
            folder.path("").canonicalize().unwrap().to_str().unwrap(),
        ])
    };
    run("github")
        .prints("::error file=Help%3AA%2Cé%252Fb.mw,line=1,")
        .prints("\"%25\"");
    run("sarif").prints("\"uri\":\"Help%3AA%2C%C3%A9%252Fb.mw\"");
    run("gitlab").prints("\"path\": \"Help:A,é%2Fb.mw\"");
}

#[test]
fn github_gives_no_columns_across_lines() {
    let folder = Folder::with(&[("A.wiki", WARNING.replace("round", "\nround"))]);
    folder
        .run(&["--format", "github"])
        .prints("::warning file=A.wiki,line=1,endLine=2,title=");
}

#[test]
fn gitlab_points_into_the_file() {
    let folder = wiki();
    let issue = json!({
        "description": format!("Town: {MESSAGE}; readers see: {RESULT}; help: write 1234567"),
        "check_name": "formatted-number",
        "fingerprint": fingerprint(&folder),
        "severity": "major",
        "location": {"path": "my wiki.xml", "lines": {"begin": 7, "end": 7}},
    });
    assert_eq!(
        folder.run(&["--format", "gitlab"]).exits(1).value(),
        json!([issue])
    );
}

#[test]
fn each_service_gets_its_own_words_for_severity() {
    let folder = Folder::with(&[("A.wiki", [ERROR, WARNING, NOTE, ERROR].join("\n"))]);
    let (sarif, gitlab) = (report(&folder, "sarif"), report(&folder, "gitlab"));
    assert_eq!(
        [0, 1, 2].map(|index| &sarif["runs"][0]["results"][index]["level"]),
        ["error", "warning", "note"]
    );
    assert_eq!(
        [0, 1, 2].map(|index| &gitlab[index]["severity"]),
        ["major", "minor", "info"]
    );
    // GitLab shows only one of the issues that share a fingerprint.
    assert_ne!(gitlab[0]["fingerprint"], gitlab[3]["fingerprint"]);
    folder
        .run(&["--audit", "--format", "github"])
        .prints("\n::warning ")
        .prints("\n::notice ");
}
