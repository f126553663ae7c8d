//! `exprlint.toml`.

use crate::support::{ERROR, Folder, NOTE, WARNING};

const ON_A: &str = "A:1 math-error";
const ON_B: &str = "B:1 negative-zero";
const ON_C: &str = "C:1 scientific-output";
const ON_D: &str = "Help:D/e:1 math-error";

fn wiki(configuration: &str) -> Folder {
    Folder::with(&[
        ("exprlint.toml", configuration),
        ("A.wiki", ERROR),
        ("B.wiki", WARNING),
        ("C.wiki", NOTE),
        ("Help/D/e.wiki", ERROR),
    ])
}

#[test]
fn keys_that_choose_rules_and_pages() {
    for (configuration, findings) in [
        ("", &[ON_A, ON_B, ON_D][..]),
        (
            "select = ['negative-zero', 'scientific-output']",
            &[ON_B, ON_C],
        ),
        (
            "extend-select = ['scientific-output']",
            &[ON_A, ON_B, ON_C, ON_D],
        ),
        ("ignore = ['math-error']", &[ON_B]),
        ("audit = true", &[ON_A, ON_B, ON_C, ON_D]),
        ("exclude = ['D']", &[ON_A, ON_B]),
        ("exclude = ['/D', '/[AB].wiki']", &[ON_D]),
        ("exclude = ['Help/*.wiki']", &[ON_A, ON_B, ON_D]),
        ("exclude = ['Help/**/*.wiki']", &[ON_A, ON_B]),
        ("exclude-titles = ['Help:*', '{A,Z}']", &[ON_B]),
        (
            "[[per-title]]\ntitles = ['Help:*']\nignore = ['math-error']",
            &[ON_A, ON_B],
        ),
        (
            "select = []\n[[per-title]]\ntitles = ['C']\nextend-select = ['scientific-output']",
            &[ON_C],
        ),
    ] {
        assert_eq!(
            wiki(configuration).findings(&[]),
            findings,
            "{configuration}"
        );
    }
}

#[test]
fn severities_decide_the_exit_code() {
    let folder = wiki(
        "fail-on = 'error'\n[severity]\nmath-error = 'warning'\n\
         [[per-title]]\ntitles = ['Help:*']\nseverity = { math-error = 'note' }",
    );
    let report = folder.json(&[]).exits(0).value();
    assert_eq!(
        [0, 2].map(|index| &report["findings"][index]["severity"]),
        ["warning", "note"]
    );
    folder.run(&["--fail-on", "warning"]).exits(1);
}

#[test]
fn keys_that_describe_the_wiki() {
    for (configuration, text, rule) in [
        ("templates = ['../shared']", "{{Half|a}}", "syntax-error"),
        (
            "whole-wiki = true",
            "{{#expr: {{Missing}} + 1}}",
            "missing-template",
        ),
        (
            "language = 'de'",
            "{{#expr: {{formatnum:1.5}} }}",
            "formatted-number",
        ),
    ] {
        let folder = Folder::with(&[
            ("wiki/A.wiki", text),
            ("shared/Template/Half.wiki", "{{#expr: {{{1}}} / 2}}"),
        ]);
        folder.run(&["wiki"]).exits(0);
        folder.write("wiki/exprlint.toml", configuration);
        assert_eq!(folder.findings(&["wiki"]), [format!("A:1 {rule}")]);
    }
}

#[test]
fn inert_tags_hide_calls() {
    let folder = Folder::with(&[("A.wiki", format!("<Demo>{ERROR}</demo>"))]);
    folder.run(&[]).exits(1);
    folder.write("exprlint.toml", "inert-tags = ['demo']");
    folder.run(&[]).exits(0);
}

#[test]
fn flags_win_for_rules() {
    for (configuration, flag, findings) in [
        (
            "select = ['math-error']",
            "--select=negative-zero",
            &[ON_B][..],
        ),
        (
            "ignore = ['negative-zero']",
            "--select=negative-zero",
            &[ON_B],
        ),
        (
            "extend-select = ['scientific-output']",
            "--select=negative-zero",
            &[ON_B],
        ),
        (
            "select = ['math-error', 'negative-zero']",
            "--ignore=math-error",
            &[ON_B],
        ),
        (
            "[[per-title]]\ntitles = ['*']\nextend-select = ['math-error']",
            "--ignore=math-error",
            &[ON_B],
        ),
        ("exclude = ['Help']", "--exclude=A.*", &[ON_B]),
    ] {
        assert_eq!(
            wiki(configuration).findings(&[flag]),
            findings,
            "{configuration}"
        );
    }
}

#[test]
fn flags_win_for_the_wiki_and_the_baseline() {
    let folder = wiki("php = 8.4\nlanguage = 'de'\nbaseline = 'missing.json'");
    let text = "{{#expr: 0.49999999999999994 round 0}} {{formatnum:1.5}}";
    assert_eq!(folder.run(&["expand", "-q", text]).stdout, "0 1,5\n");
    assert_eq!(
        folder
            .run(&["expand", "-q", "--php=8.3", "--language=en", text])
            .stdout,
        "1 1.5\n"
    );
    folder.run(&["--write-baseline", "known.json"]).exits(0);
    folder.run(&["--baseline", "known.json"]).exits(0);
}

#[test]
fn the_nearest_file_counts_unless_one_is_given() {
    let folder = wiki("ignore = ['math-error']");
    folder.run(&["Help/D/e.wiki"]).exits(0);
    folder.write("Help/exprlint.toml", "");
    folder.run(&["Help/D/e.wiki"]).exits(1);
    folder
        .run(&["Help/D/e.wiki", "--config", "exprlint.toml"])
        .exits(0);
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (configuration, complaint) in [
        (
            "\nexlude = []",
            "2: unknown key \"exlude\"; did you mean \"exclude\"?",
        ),
        (
            "fail_on = 'error'",
            "1: unknown key \"fail_on\"; did you mean \"fail-on\"?",
        ),
        (
            "zzz = 1",
            "1: unknown key \"zzz\"; expected one of select, ",
        ),
        (
            "fail-on = 'warn'",
            "1: unknown value \"warn\"; did you mean \"warning\"?",
        ),
        (
            "fail-on = 3",
            "1: found the integer `3`, expected text in quotes",
        ),
        (
            "ignore = [\n'math-error',\n'mat-error',\n]",
            "3: there is no rule \"mat-error\"; did you mean \"math-error\"?",
        ),
        (
            "[severity]\nmath-eror = 'note'",
            "2: there is no rule \"math-eror\"; did you mean \"math-error\"?",
        ),
        (
            "[severity]\nmath-error = 'eror'",
            "2: unknown value \"eror\"; did you mean \"error\"?",
        ),
        (
            "[severity]\nmath-error = 'off'",
            "2: to turn a rule off, list it under \"ignore\"",
        ),
        ("php = 7.4", "1: unknown PHP version 7.4; expected 8.1"),
        (
            "language = 'eng'",
            "1: \"eng\" is not one of MediaWiki's language codes; did you mean \"en\"?",
        ),
        (
            "exclude = 'a'",
            "1: found the string \"a\", expected a list in [ ]",
        ),
        ("exclude = [\n'[a']", "2: \"[a\" is not a pattern"),
        ("exclude = ['!a']", "1: a pattern cannot be negated"),
        (
            "inert-tags = ['<demo>']",
            "1: \"<demo>\" is not the bare name of a tag",
        ),
        (
            "audit = 'yes'",
            "1: found the string \"yes\", expected true or false",
        ),
        (
            "\n[[per-title]]\nignore = []",
            "2: this section needs the key \"titles\"",
        ),
        (
            "[[per-title]]\ntitle = []",
            "2: unknown key \"title\"; did you mean \"titles\"?",
        ),
        (
            "[per-title]\ntitles = []",
            "1: expected a list in [ ], or sections headed [[per-title]]",
        ),
        ("\n\naudit = ", "3: "),
    ] {
        wiki(configuration)
            .run(&[])
            .exits(2)
            .complains(&format!("error: exprlint.toml:{complaint}"));
    }
}

#[test]
fn select_and_ignore_take_categories() {
    let page = "{{#expr: 1/0}}\n{{#expr: 7 div 2}}\n{{#expr: -0.2 round 0}}\n{{#expr: 10^20}}";
    let folder = Folder::with(&[("A.wiki", page)]);
    let lines = |flags: &[&str]| -> String {
        folder
            .findings(flags)
            .iter()
            .map(|finding| &finding[2..3])
            .collect()
    };
    assert_eq!(lines(&["--select", "error,negative-zero"]), "13");
    assert_eq!(lines(&["--select", "pitfall"]), "2");
    assert_eq!(lines(&["--select", "pitfall", "--audit"]), "24");
    assert_eq!(lines(&["--ignore", "pitfall", "--audit"]), "13");
    assert_eq!(
        lines(&["--select", "error,fractional-div", "--ignore", "pitfall"]),
        "12"
    );
    folder
        .run(&["--select", "pitfalls"])
        .exits(2)
        .complains("did you mean \"pitfall\"?");
    folder.write(
        "exprlint.toml",
        "ignore = ['pitfall', 'error']\nextend-select = ['math-error']",
    );
    assert_eq!(lines(&[]), "13");
}
