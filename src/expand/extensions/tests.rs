use crate::expand::vocabulary;
use crate::testing::Case;
use crate::wiki::Site;

#[test]
fn the_table_describes_every_word_of_mediawiki() {
    let site = Site::default();
    let vocabulary = vocabulary(&site);
    for kind in ["function.", "variable."] {
        for (id, spellings) in site.language.magic_words(kind) {
            let function = match kind {
                "function." => vocabulary.function(&spellings.names[0]),
                _ => vocabulary.variable(&spellings.names[0]),
            };
            assert_eq!(function.map(|function| function.id()), Some(id));
        }
    }
}

fn rules(text: &str) -> Vec<&'static str> {
    let [usual, in_full] = [true, false].map(|shortcuts| {
        Case::new(text)
            .with(|settings| settings.shortcuts = shortcuts)
            .rules()
    });
    assert_eq!(usual, in_full, "{text}");
    usual
}

#[test]
fn what_may_set_a_variable_makes_it_unknown() {
    let set = "Template:Set = {{#vardefine:n|4}}\nTemplate:Maybe = {{#if:{{#property:P}}|{{{1|}}}{{#vardefine:{{{2|m}}}|4}}}}";
    let divided = |middle: &str| {
        rules(&format!(
            "{set}\n{{{{#vardefine:n|0}}}}{middle}{{{{#expr: 8 / {{{{#var:n}}}} }}}}"
        ))
    };
    for middle in [
        "{{Set}}",
        "{{#if:{{#property:P}}|{{Set}}}}",
        "{{Maybe|2=n}}",
        "{{Maybe|{{Set}}}}",
        "{{#ask:[[A]]|template=Set}}",
        "{{#vardefine:{{#property:P}}|4}}",
        "{{#loop:i|1|{{#property:P}}|{{Set}}}}",
        "{{#loop:i|1|101|}}",
    ] {
        assert!(divided(middle).is_empty(), "{middle}");
    }
    for middle in [
        "{{#property:P}}",
        "{{#if:{{#property:P}}|{{#vardefine:m|4}}}}",
        "{{#if:|{{Set}}}}",
        "{{#loop:i|1|100|}}",
    ] {
        assert_eq!(divided(middle), ["math-error"], "{middle}");
    }
}

#[test]
fn a_stored_error_counts_where_it_is_read() {
    let show = "Template:Show = {{#var:a}}\n{{#vardefine:a|{{#expr: 1/0}}}}";
    assert!(rules(show).is_empty());
    assert_eq!(rules(&format!("{show}{{{{Show}}}}")), ["math-error"]);
}

#[test]
fn a_witness_does_not_take_a_variable_for_unset() {
    let case = Case::new("Template:T = {{#expr: ({{{1|1}}} + 0) * {{#var:a}} }}")
        .with(|settings| settings.rules.is_audit = true);
    assert!(case.rules().is_empty());
}

#[test]
fn blame_and_fixes_go_through_them() {
    for template in [
        "{{#vardefine:n|{{{1}}}}}{{#expr: {{#var:n}} * 2}}",
        "{{#arraymap:{{{1}}}|;|@@|{{#expr: @@ * 2}}}}",
        "{{#arraymaptemplate:{{{1}}}|Double|;}}",
        "{{#arraydefine:a|{{{1}}}|;}}{{#expr: {{#arrayindex:a|0}} * 2}}",
        "{{#forargs:|k|v|{{#expr: {{#var:v}} * 2}}}}",
    ] {
        let case = Case::new(&format!(
            "Template:Double = {{{{#expr: {{{{{{1}}}}}} * 2}}}}\nTemplate:T = {template}\n{{{{T|12 km}}}}"
        ));
        assert_eq!(case.fixed().0, "{{T|12}}", "{template}");
    }
    assert_eq!(
        Case::new("{{#vardefine:n|3 km}} {{#expr: {{#var:n}} }}")
            .fixed()
            .0,
        "{{#vardefine:n|3}} {{#expr: {{#var:n}} }}"
    );
}
