//! What MediaWiki was seen to print, kept here so that checking it needs no PHP.

use std::sync::Arc;

use super::{Arena, Document, Mode, Options, Reach, expand, library, unstripped};
use crate::expr::{HOLE, PhpVersion};
use crate::wiki::{Language, Page, Site, SiteFacts, namespace};
use crate::wikitext::View;

/// The text, with `?` for what is unknown, and whether it shows the error of a calculation.
fn expanded(language: &str, text: &str) -> (String, bool) {
    let wiki = Site::new(Language::find(language), SiteFacts::default());
    let library = library(&wiki);
    let title = wiki.title("Test", namespace::MAIN).unwrap();
    let page = Page::made_up(title, text.into(), &wiki);
    let (document, arena) = (
        Document::new(Arc::new(page), View::Own, library.tags()),
        Arena::new(),
    );
    let options = Options::new(
        PhpVersion::default(),
        "2026-01-31T15:04:05Z".parse().unwrap(),
    );
    let expansion = expand(&document, &library, options.in_mode(Mode::Full), &arena);
    let shows_error = expansion
        .evaluations
        .iter()
        .any(|call| call.error().is_some() && call.reach == Reach::Shown);
    (unstripped(expansion.output).replace(HOLE, "?"), shows_error)
}

#[track_caller]
fn check(language: &str, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(expanded(language, text).0, *expected, "{language}: {text}");
    }
}

#[test]
fn references_are_read_strictly() {
    check(
        "en",
        &[
            ("{{#ifeq:&#x31;|01|same|other}}", "same"),
            ("{{#ifeq:–|&#150;|same|other}}", "other"),
            ("{{#ifeq:&#1;|&#0;|same|other}}", "same"),
            ("{{#titleparts:é&amp'}}", "É&amp'"),
            ("{{PAGENAME:a&#150;}}", ""),
            ("{{PAGENAME:a#&#150;}}", ""),
            ("{{PAGENAME:a&nothing;}}", ""),
        ],
    );
}

#[test]
fn page_names() {
    check(
        "en",
        &[
            ("{{FULLPAGENAME:Media:12}}", "Media:12"),
            ("{{PAGENAME:Talk:Help:a}}", ""),
            ("{{ROOTPAGENAME:User:/a/b}}", "/a"),
            ("{{PAGENAME:a tel:1 hotel:2}}", "A tel&#58;1 hotel:2"),
        ],
    );
}

#[test]
fn names_that_cannot_be_told_are_unknown() {
    for text in [
        "{{#titleparts:ß}}",
        "{{ucfirst:ა}}",
        "{{ns:4}}",
        "{{PAGENAME:User:::1}}",
        "{{TALKSPACE:Project:A}}",
        "{{NAMESPACENUMBER:#a}}",
    ] {
        check("en", &[(text, "?")]);
    }
}

#[test]
fn markup_and_strings() {
    check(
        "en",
        &[
            (
                "{{#tag:b|x|id=1|class=\"'|id='2'}}",
                "<b id=\"2\" class=\"&quot;'\">x</b>",
            ),
            (
                "{{#iferror:<p class=\"error\" class=\"a\">|bad|good}}",
                "bad",
            ),
            ("{{#explode:a b||0|-2}}", "a b"),
            ("{{#explode:a b||1|-1}}", "b"),
        ],
    );
}

#[test]
fn a_tag_stays_or_goes_with_its_marker() {
    check(
        "en",
        &[(
            "{{formatnum:1234<nowiki>5678</nowiki>}}",
            "1,234<nowiki>5678</nowiki>",
        )],
    );
    assert!(expanded("en", "{{formatnum:1234<ref>{{#expr:1/0}}</ref>}}").1);
    assert_eq!(
        expanded("en", "{{#len:ab<ref>{{#expr:1/0}}</ref>}}"),
        ("2".into(), false)
    );
}

#[test]
fn braces_that_stay_text_keep_their_spaces() {
    check(
        "en",
        &[("{{{ a }}}", "{{{ a }}}"), ("{{ {{#if:1|<}} }}", "{{ < }}")],
    );
}

#[test]
fn a_footnote_can_expand_to_nothing() {
    check("en", &[("<ref>{{#if:|a}}</ref>", "<ref></ref>")]);
}

#[test]
fn an_error_that_time_refuses_is_not_shown() {
    assert!(!expanded("en", "{{#time:j|{{#expr:x}}}}").1);
}

#[test]
fn numbers_in_other_languages() {
    check("en", &[("{{formatnum:Not a Number|R}}", "NAN")]);
    check(
        "ksh",
        &[(
            "{{plural:1|a|b|c}}{{plural:2|a|b|c}}{{plural:0|a|b|c}}",
            "abc",
        )],
    );
    check("my", &[("{{formatnum:1234567}}", "၁၂၃၄၅၆၇")]);
    check("mni", &[("{{CURRENTDOW}} {{CURRENTWEEK}}", "৬ ৫")]);
    check("tl", &[("{{plural:.236|a|b}}", "?")]);
    check("cs", &[("{{plural:3.9E-8|a|b|c|d}}", "?")]);
}

#[test]
fn codes_of_time() {
    check(
        "en",
        &[
            ("{{#time:xrY xrn j|1994-09-05}}", "MCMXCIV IX 5"),
            ("{{#time:xkY xoY xq|1930-02-01}}", "2472 19 q"),
            ("{{#time:U|9999-12-31 23:59:59}}", "253402300799"),
            ("{{#time:xiY}}", "?"),
            ("{{#time:o|0087-07-10}}", "?"),
        ],
    );
}
