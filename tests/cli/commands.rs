//! `eval`, `expand`, `explain`, `completions` and `--list-pages`.

use serde_json::json;

use crate::support::{Folder, Run, export, in_checkout, program};

fn eval(arguments: &[&str]) -> Run {
    in_checkout(&[&["eval"], arguments].concat())
}

#[test]
fn eval_takes_an_expression_that_starts_with_a_minus() {
    for (expression, result) in [
        ("-1+3", "2\n"),
        ("-0.2 round 0", "-0\n"),
        ("--1", "1\n"),
        ("-pi < 0", "1\n"),
    ] {
        assert_eq!(eval(&[expression]).exits(0).stdout, result);
        assert_eq!(eval(&[expression, "--php", "8.4"]).exits(0).stdout, result);
    }
}

#[test]
fn eval_prints_one_line_for_each_line() {
    let run = Folder::empty()
        .pipe(b"\xEF\xBB\xBF1+1\r\n\n1/0\n\xFF\n2^0.5", &["eval"])
        .exits(1);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert!(
        matches!(
            lines[..],
            ["2", "", "Division by zero.", _, "1.4142135623731"]
        ),
        "{run:?}"
    );
}

#[cfg(unix)]
#[test]
fn eval_names_input_that_cannot_be_read() {
    let folder = Folder::empty();
    let output = folder
        .program(&["eval"])
        .stdin(std::fs::File::open(folder.path("")).unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(
        output
            .stderr
            .starts_with(b"error: cannot read standard input"),
        "{output:?}"
    );
}

#[test]
fn eval_rounds_as_the_php_that_is_named() {
    let rounded = |php| eval(&["--php", php, "0.49999999999999994 round 0"]).stdout;
    assert_eq!([rounded("8.3"), rounded("8.4")], ["1\n", "0\n"]);
}

#[test]
fn eval_in_json() {
    let sum =
        json!({"result": "0.3", "type": "float", "value": "0.30000000000000004", "error": null});
    assert_eq!(eval(&["--json", "0.1 + 0.2"]).exits(0).value(), sum);
    let message = "Expression error: Unrecognized word \"x\".";
    let error = json!({"message": message, "column": 6, "end_column": 7});
    let failure = json!({"result": message, "type": "error", "value": null, "error": error});
    assert_eq!(eval(&["--json", " 1 − x"]).exits(1).value(), failure);
}

#[test]
fn eval_in_json_lists_the_results_of_mathjs() {
    let run = eval(&["--json", "--dialect", "mathjs", "a = 2 m; a ^ 2\n[a, 1]"]);
    let answer = json!({
        "result": "[2 m, 1]",
        "type": "matrix",
        "value": "[2 m, 1]",
        "error": null,
        "results": ["4 m^2", "[2 m, 1]"],
    });
    assert_eq!(run.exits(0).value(), answer);
}

#[test]
fn eval_points_at_the_token_and_gives_the_linters_hint() {
    let run = eval(&["1 + 1,234,567"]).exits(1);
    assert_eq!(
        run.stdout,
        "Expression error: Unrecognized punctuation character \",\".\n"
    );
    run.complains("  1 + 1,234,567\n       ^\nnote: ")
        .complains("\nhelp: write 1234567\n");
    eval(&["1 || 0"]).complains("help: write 1 or 0");
    eval(&["{{#expr: 1}}"]).complains("exprlint expand");
    eval(&["--dialect", "plain", "1 + * 2"]).complains("  1 + * 2\n      ^\n");
    assert_eq!(eval(&["--json", "1/0"]).stderr, "");
    assert_eq!(Folder::empty().pipe("1/0\n", &["eval"]).stderr, "");
}

#[test]
fn eval_in_other_dialects() {
    for (dialect, expression, result) in [
        ("mathjs", "2^3^2", "512\n"),
        ("mathjs", "sum([1, 2, 3])", "6\n"),
        ("plain", "display(2 * 3); // six", "6\n"),
        ("mendix", "7 div 2", "3.5\n"),
        ("plain", "-2^2", "-4\n"),
    ] {
        assert_eq!(
            eval(&["--dialect", dialect, expression]).exits(0).stdout,
            result
        );
        let rewritten = eval(&["--dialect", dialect, "--to-expr", expression])
            .exits(0)
            .stdout;
        assert_eq!(eval(&[rewritten.trim_end()]).stdout, result, "{rewritten}");
        assert!(
            eval(&["--dialect", dialect, "1 +"])
                .exits(1)
                .stdout
                .starts_with("error: ")
        );
    }
    assert_eq!(eval(&["--to-expr", "2 × 3"]).exits(0).stdout, "2 * 3\n");
}

#[test]
fn expand_shows_each_calculation() {
    let folder = Folder::with(&[("Template/Half.wiki", "{{#expr: {{{1}}} / 2}}")]);
    let run = folder
        .run(&[
            "expand",
            "--templates",
            ".",
            "--title",
            "town",
            "{{PAGENAME}}: {{Half|5}}",
        ])
        .exits(0);
    assert_eq!(
        run.stdout,
        "Town: 2.5\n\nCalculations:\n  Template:Half:1:1  #expr: 5 / 2  →  2.5\n"
    );
    assert_eq!(
        folder
            .pipe("{{Half|5}}\n", &["expand", "-q", "--templates", "."])
            .stdout,
        "2.5\n"
    );
    folder
        .run(&["expand", "{{Half|5}}"])
        .exits(0)
        .prints("⟨unknown: missing-template⟩")
        .complains("--templates");
    folder
        .run(&["expand", "--title", "[", "a"])
        .exits(2)
        .complains("no page can have the title");
}

#[test]
fn expand_finds_the_templates_of_its_repository() {
    for marker in [".git/HEAD", "exprlint.toml"] {
        let folder = Folder::with(&[
            (marker, ""),
            ("Template/Half.wiki", "{{#expr: {{{1}}} / 2}}"),
            ("Help/A.wiki", ""),
        ]);
        for place in ["", "Help"] {
            let command = program(&folder.path(place), &["expand", "-q", "{{Half|5}}"]);
            assert_eq!(Run::of(command, b"").stdout, "2.5\n", "{marker}");
        }
    }
}

#[test]
fn expand_says_that_a_files_name_is_no_wikitext() {
    let folder = Folder::with(&[("My town", "text")]);
    folder
        .run(&["expand", "My town"])
        .exits(0)
        .complains("exprlint expand < 'My town'");
    folder
        .run(&["expand", "Absent.wiki"])
        .complains("was taken as wikitext");
    assert_eq!(folder.run(&["expand", "My village"]).stderr, "");
}

#[test]
fn the_clock_comes_from_the_flag_and_then_the_environment() {
    let year = |flags: &[&str]| {
        let folder = Folder::empty();
        let mut command = folder.program(&["expand", "{{CURRENTYEAR}}"]);
        command.args(flags).env("SOURCE_DATE_EPOCH", "1000000000");
        Run::of(command, b"").stdout
    };
    assert_eq!(
        [year(&[]), year(&["--now", "1999-06-01T00:00:00Z"])],
        ["2001\n", "1999\n"]
    );
}

#[test]
fn explain_lists_and_describes_rules() {
    in_checkout(&["explain"])
        .exits(0)
        .prints("\nnegative-zero ")
        .prints("\nunused-suppression ");
    in_checkout(&["explain", "negative-zero"])
        .exits(0)
        .prints("negative-zero (warning)\n")
        .prints("Not reported:");
    in_checkout(&["explain", "negative-zreo"])
        .exits(2)
        .complains("did you mean \"negative-zero\"?");
}

#[test]
fn explain_fits_the_width_and_shows_no_markdown() {
    let folder = Folder::empty();
    let list = in_checkout(&["explain"]).stdout;
    let rules = list
        .lines()
        .map(|line| vec!["explain", line.split(' ').next().unwrap()]);
    for arguments in rules.chain([vec!["explain"]]) {
        let mut command = folder.program(&arguments);
        command.env("COLUMNS", "60");
        let text = Run::of(command, b"").exits(0).stdout;
        for line in text.lines() {
            let is_example = arguments.len() == 2 && line.starts_with("    ");
            assert!(is_example || line.chars().count() <= 60, "{line}");
            assert!(!line.contains('`') && !line.starts_with("# "), "{line}");
        }
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        in_checkout(&["completions", shell])
            .exits(0)
            .prints("write-baseline");
    }
    in_checkout(&["completions", "bash"]).prints("negative-zero");
}

#[test]
fn help_fits_two_screens() {
    let help = in_checkout(&["--help"])
        .exits(0)
        .prints("\nFixes:\n")
        .stdout;
    assert!(help.lines().count() <= 64, "{help}");
}

#[test]
fn list_pages_gives_each_file_and_title() {
    let folder = Folder::with(&[
        ("Template/a_b!c.wiki", ""),
        ("Left out.wiki", ""),
        ("Module/A.lua", ""),
        ("wiki.xml", &export(&[("One", "1"), ("Two", "2")])),
    ]);
    let list = folder
        .run(&["--list-pages", "--exclude", "Left*"])
        .exits(0)
        .stdout;
    assert_eq!(
        list.replace('\\', "/"),
        "Module/A.lua\tModule:A\nTemplate/a_b!c.wiki\tTemplate:A b/c\nwiki.xml\tOne\nwiki.xml\tTwo\n"
    );
}
