//! What a report says of all that it did not decide, or did not look into.

use serde_json::{Value, json};

use crate::support::{ERROR, Folder, export};

fn summary(folder: &Folder, flags: &[&str]) -> Value {
    folder.json(flags).value()["summary"].take()
}

#[test]
fn a_tag_is_live_inert_or_opaque() {
    let page = "<card>{{#vardefine:n|4}}{{#expr: 1/0}}</card>{{#expr: 8 / {{#var:n}} }}";
    let folder = Folder::with(&[("A.wiki", page)]);
    let with = |key: &str| {
        folder.write("exprlint.toml", format!("{key} = ['card']"));
        folder.findings(&[])
    };
    assert_eq!(with("live-tags"), ["A:1 math-error"]);
    assert_eq!(with("inert-tags"), ["A:1 empty-operand"]);
    assert_eq!(with("opaque-tags"), [""; 0]);
    let unchecked = json!([{"cause": "tag", "name": "card", "count": 1, "example": "A"}]);
    assert_eq!(summary(&folder, &[])["unchecked"], unchecked);
    for format in ["text", "html", "wikitext", "github"] {
        folder
            .run(&["--format", format])
            .prints("Not checked: 1 call inside");
    }
    folder
        .run(&["--format", "concise"])
        .complains("Not checked: 1 call inside");

    folder.write(
        "exprlint.toml",
        "live-tags = ['card']\ninert-tags = ['Card']",
    );
    folder.run(&[]).exits(2).complains("in more than one of");
}

#[test]
fn a_tag_that_only_siteinfo_lists_is_opaque() {
    let siteinfo = json!({"query": {"extensiontags": ["<card>"]}}).to_string();
    let dump = export(&[("A", "<card>{{#expr: 1/0}}</card>")]);
    let folder = Folder::with(&[("w.xml", dump), ("siteinfo.json", siteinfo)]);
    assert_eq!(summary(&folder, &["w.xml"])["unchecked"][0]["name"], "card");
}

#[test]
fn swallowed_errors_are_counted_and_stored_ones_reported() {
    let folder = Folder::with(&[("A.wiki", format!("{{{{#iferror:{ERROR}|none}}}}"))]);
    assert_eq!(summary(&folder, &[])["swallowed_errors"], 1);
    for function in ["#cargo_store:_table=T|", "#set:", "#subobject:|"] {
        folder.write("A.wiki", format!("{{{{{function}a={ERROR}}}}}"));
        folder.run(&[]).exits(1).prints("stored in the wiki's data");
    }
}

#[test]
fn a_fault_that_each_value_of_a_setting_shows_is_reported() {
    let module = "return { f = function() return mw.title.new('A/1').subpageText end }";
    let folder = Folder::with(&[
        ("Module/M.lua", module),
        ("A.wiki", "{{#if:{{#invoke:M|f}}|{{Half|1,5}}}}"),
        ("B.wiki", "{{Half|{{#invoke:M|f}}}}"),
        ("Template/Half.wiki", "{{#expr: {{{1}}} / 2}}"),
    ]);
    assert_eq!(folder.findings(&[]), ["A:1 formatted-number"]);
    let cause = json!([{"reason": "setting", "name": "subpages", "count": 1, "hint": "subpages"}]);
    assert_eq!(summary(&folder, &[])["undecided_causes"], cause);
}

#[test]
fn a_dump_with_missing_pages_names_the_flag() {
    let pages = [
        ("A", "{{Half|{{Size}}}}"),
        ("Template:Half", "{{#expr: {{{1}}} / 2}}"),
    ];
    let folder = Folder::with(&[("w.xml", export(&pages))]);
    folder
        .run(&[])
        .exits(0)
        .prints("run again with --whole-wiki");
    assert_eq!(folder.findings(&["--whole-wiki"]), ["A:1 missing-template"]);
}

#[test]
fn a_clean_report_says_that_rules_were_left_out() {
    let folder = Folder::with(&[("A.wiki", ERROR)]);
    folder
        .run(&["--ignore", "math-error"])
        .exits(0)
        .prints("Only some rules ran");
}

#[test]
fn modules_and_pages_without_text_are_unchecked() {
    let stub = "<page><title>B</title><revision><text bytes=\"9\" id=\"1\" /></revision></page>";
    let dump = export(&[("Module:M", "return { f = function(n) return n * 2 end }")]);
    let dump = dump.replace("</mediawiki>", &format!("{stub}</mediawiki>"));
    let unchecked = summary(&Folder::with(&[("w.xml", dump)]), &[])["unchecked"].take();
    let causes = unchecked
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["cause"].as_str().unwrap());
    assert_eq!(Vec::from_iter(causes), ["modules", "no-text"]);
}

#[test]
fn each_reason_and_cause_is_explained() {
    let folder = Folder::with(&[("A.wiki", "")]);
    let reasons = summary(&folder, &[])["evaluations"]["undecided"].take();
    let reasons = reasons.as_object().unwrap().keys().map(String::as_str);
    for name in reasons.chain(["tag", "row-template", "modules", "no-text"]) {
        let page = folder
            .run(&["explain", name])
            .exits(0)
            .prints("(why something is")
            .stdout;
        assert!(page.lines().count() > 3, "{page}");
    }
}

#[test]
fn tags_expand_what_the_real_ones_do() {
    let is_reported = |text: &str| {
        let folder = Folder::with(&[("A.wiki", text.replace('E', ERROR))]);
        !folder.findings(&[]).is_empty()
    };
    for text in [
        "<poem>{{#expr: 1 +\n2}}</poem>",
        "<gallery>\nA.png|E\n</gallery>",
        "<imagemap>\nFile:A.png|thumb|E\ndefault [[B]]\n</imagemap>",
        "<inputbox>\ntype=search\ndefault=E\n</inputbox>",
        "<tabber>a=b|-|c=E</tabber>",
        "{{#tag:math|E}}",
    ] {
        assert!(is_reported(text), "{text}");
    }
    for text in [
        "<poem>{{#expr: 1 + 2}}\n</poem>",
        "<gallery>\nE.png|a\n</gallery>",
        "<imagemap>\nFile:A.png\ndefault [[B|E]]\n</imagemap>",
        "<tabber>E=b|-|E</tabber>",
        "{{#expr: <translate><!--T:1--> 5</translate> * 2}}",
    ] {
        assert!(!is_reported(text), "{text}");
    }
}

#[test]
fn an_image_map_is_printed_whole() {
    let text = "<imagemap>\nFile:A.png|{{#expr: 1 + 1}}px\ndefault [[B]]\n</imagemap>";
    let expanded = text.replace("{{#expr: 1 + 1}}", "2");
    Folder::empty()
        .run(&["expand", "-q", text])
        .prints(&expanded);
}
