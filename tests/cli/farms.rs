//! Blame, fixes, witnesses, suppression and `impact`, through the extensions of wiki farms.

use serde_json::Value;

use crate::support::{Folder, export, in_checkout};

fn wiki(template: &str, page: &str) -> Folder {
    Folder::with(&[("Template/T.wiki", template), ("A.wiki", page)])
}

fn infobox(format: &str) -> String {
    format!("<infobox><data source=\"a\"><format>{format}</format></data></infobox>")
}

/// The template and the page after all fixes.
fn fixed(template: &str, page: &str) -> [String; 2] {
    let folder = wiki(template, page);
    folder.run(&["--fix", "--unsafe-fixes"]).exits(0);
    ["Template/T.wiki", "A.wiki"].map(|file| folder.read(file))
}

fn summary(folder: &Folder) -> Value {
    folder.json(&[]).value()["summary"].take()
}

#[test]
fn blame_goes_to_where_the_value_was_typed() {
    for template in [
        &*infobox("{{#ifexpr: {{{a}}} &lt; 5|few|many}}"),
        "{{#tag:infobox|<data source=\"a\"><format>{{#expr: {{{a}}} * 2}}</format></data>}}",
        "{{#expr: {{#or:{{{b|}}}|{{{a|}}}|0}} * 2}}",
        "{{#lstmap:1;{{{a}}}|;|@|<esc>{{#expr: @ * 2}}</esc>}}",
        r"{{#listmap:list={{{a}}}|insep=;|token=@|pattern=\{\{#expr: @ * 2\}\} }}",
        "{{#or:|{{No<name|{{#expr: {{{a}}} * 2}}}}}}",
        "{{#dpl:category=A}}{{#ueif:x|{{#expr: {{{a}}} * 2}}}}",
    ] {
        assert_eq!(fixed(template, "{{T|a=12 km}}"), [template, "{{T|a=12}}"]);
    }
}

#[test]
fn fixes_are_spelt_as_their_place_needs() {
    let call = "{{T|a=3}}";
    let escaped =
        |test: &str| format!(r"{{{{#lstmap:1,2|,|@|\{{\{{#ifexpr: {test}\!a\!b\}}\}} }}}}");
    for (before, after) in [
        (
            infobox("{{#expr: {{{a}}} ≤ 5}}"),
            infobox("{{#expr: {{{a}}} &lt;= 5}}"),
        ),
        (
            infobox("{{#expr: {{{a}}} * 1&nbsp;000}}"),
            infobox("{{#expr: {{{a}}} * 1000}}"),
        ),
        (
            infobox("{{#expr: 1 &lt; {{{a}}} &lt; 5}}"),
            infobox("{{#expr: 1 &lt; {{{a}}} and {{{a}}} &lt; 5}}"),
        ),
        (escaped("@ ≤ 2"), escaped(r"@ \l\e 2")),
        (
            "{{#lstmap:3,4|,|@|<esc>{{#expr: @ % 2}}</esc>}}".into(),
            "{{#lstmap:3,4|,|@|<esc>{{#expr: @ mod 2}}</esc>}}".into(),
        ),
        (
            "{{#dpl:format=,²{#expr: %COUNT% × 2}²,,}}".into(),
            "{{#dpl:format=,²{#expr: %COUNT% * 2}²,,}}".into(),
        ),
    ] {
        assert_eq!(fixed(&before, call), [&after, call]);
    }
}

#[test]
fn witnesses_see_inside() {
    for (template, witness) in [
        (
            &*infobox("{{#expr: ({{{b}}} - 32) / 1.8 round 0}}"),
            "{{T|a=1|b=31.9}}",
        ),
        (
            "{{#lstmap:{{{1}}}|;|@|<esc>{{#expr: (@ - 32) / 1.8 round 0}}</esc>}}",
            "{{T|31.9}}",
        ),
    ] {
        assert_eq!(
            wiki(template, "").json(&[]).value()["findings"][0]["witness"],
            witness
        );
    }
}

#[test]
fn suppression_comments_work_inside() {
    for template in [
        "<infobox>\nCOMMENT\n<data><default>{{#expr: 1/0}}</default></data></infobox>",
        "{{#lstmap:1,0|,|@|\n\n<esc>COMMENT\n{{#expr: 1/@}}</esc>}}",
    ] {
        let findings = |comment| wiki(&template.replace("COMMENT", comment), "{{T}}").findings(&[]);
        assert_eq!(findings("").len(), 1);
        assert_eq!(findings("<!-- exprlint-ignore: math-error -->"), [""; 0]);
    }
}

#[test]
fn impact_sees_inside() {
    for template in [
        &*infobox("{{#expr: {{{a}}} * 2}}"),
        "{{#lstmap:{{{a}}}|,|@|<esc>{{#expr: @ * 2}}</esc>}}",
    ] {
        let folder = Folder::with(&[
            (
                "wiki.xml",
                export(&[("Template:T", template), ("A", "{{T|a=4}}"), ("B", "{{T}}")]),
            ),
            ("edit/Template/T.wiki", template.replace("* 2", "* 3")),
        ]);
        folder
            .run(&["impact", "wiki.xml", "edit"])
            .prints("1 changed");
    }
}

#[test]
fn where_the_forks_of_parser_power_differ_only_a_known_farm_decides() {
    let dump = export(&[(
        "A",
        "{{#expr: {{#token:5|@|{{#expr: @ * 2}}}} + {{#lstcnt:}} }}",
    )]);
    let on_wiki_gg = dump.replace("<dbname>", "<base>https://a.wiki.gg/wiki/A</base><dbname>");
    let undecided = |dump| {
        summary(&Folder::with(&[("w.xml", dump)]))["evaluations"]["undecided"]["extension"].take()
    };
    assert_ne!(undecided(dump), 0);
    assert_eq!(undecided(on_wiki_gg), 0);
}

#[test]
fn a_memoised_call_sees_a_variable_change() {
    let module = "return { f = function() return mw.ext.VariablesLua.var('n') end }";
    let divide = |n| format!("{{{{#vardefine:n|{n}}}}}{{{{#expr: 1 / {{{{#invoke:M|f}}}} }}}}\n");
    let folder = Folder::with(&[
        ("Module/M.lua", module.into()),
        ("A.wiki", [1, 1, 0].map(divide).concat()),
    ]);
    assert_eq!(folder.findings(&[]), ["A:3 math-error"]);
}

#[test]
fn a_query_passes_its_fields_and_nothing_else() {
    let query = |options| {
        format!("{{{{#cargo_query:tables=A|fields=a|format=template|template=T{options}}}}}")
    };
    let template = "{{#expr: {{{a}}} * 2}}";
    assert_eq!(
        wiki(template, &query("")).findings(&[]),
        ["A:1 empty-operand"]
    );
    let named = wiki(template, &query("|named args=yes"));
    assert_eq!(named.findings(&[]), [""; 0]);
    assert_eq!(summary(&named)["unchecked"][0]["cause"], "row-template");
}

#[test]
fn a_query_as_an_operand_needs_its_flags() {
    let operand = |query: &str| format!("{{{{#expr: {{{{{query}}}}} * 2}}}}");
    let cargo = "#cargo_query:tables=A|fields=a|limit=1";
    let mended = operand(&format!("{cargo}|no html|more results text="));
    assert_eq!(fixed("", &operand(cargo))[1], mended);

    let folder = wiki("", &operand("#show:B|?Price"));
    assert_eq!(folder.findings(&[]), [""; 0]);
    folder.run(&["--audit", "--fix", "--unsafe-fixes"]).exits(0);
    assert_eq!(folder.read("A.wiki"), operand("#show:B|?Price#-"));
}

#[test]
fn the_sample_game_wiki() {
    let run = in_checkout(&["--format", "json", "samples/game-wiki.xml"]);
    let expected = [
        "Ember Blade:3 formatted-number",
        "Frost Troll:3 syntax-error",
        "Template:Item:17 foreign-syntax",
        "Template:Stock value:1 missing-raw-flag",
    ];
    assert_eq!(run.findings(), expected);
}
