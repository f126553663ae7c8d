//! No failing calculation gets lost, in whatever functions and tags it stands.

use fastrand::Rng;

use super::table;
use crate::expand::signature::{Names, Signature, TagNames};
use crate::expand::{Function, Role, vocabulary};
use crate::lint::Report;
use crate::testing::Case;
use crate::wiki::Site;
use crate::wikitext::{Span, TagParts};

const FAILING: &str = "{{#expr: 1/0}}";

/// A text that holds the failing calculation.
struct Nest {
    text: String,
    /// The table says of some call or tag round it that it need not be expanded.
    may_not_run: bool,
}

/// Each function of the table by its English name, and one that it lacks.
fn functions() -> Vec<(String, Function)> {
    let site = Site::default();
    let vocabulary = vocabulary(&site);
    let of_mediawiki = site
        .language
        .magic_words("function.")
        .map(|(_, it)| it.names[0].clone());
    let of_extensions = table().functions.iter().flat_map(|it| match it.signature {
        Signature {
            names: Names::Hooks(ids) | Names::HookAndAliases(ids),
            ..
        } => Vec::from_iter(ids.iter().map(|id| format!("#{id}"))),
        Signature {
            names: Names::Words(words),
            ..
        } => words.iter().map(|it| it.to_string()).collect(),
        _ => Vec::new(),
    });
    let names = of_mediawiki
        .chain(of_extensions)
        .chain(["#unheard_of".to_owned()]);
    names
        .map(|name| (name.clone(), vocabulary.function(&name).unwrap()))
        .collect()
}

fn tags() -> Vec<&'static str> {
    let names = table()
        .tags
        .iter()
        .flat_map(|tag| match tag.signature.names {
            TagNames::Common(names) | TagNames::Rare(names) => names,
            TagNames::Configured(_) | TagNames::Others => &[],
        });
    names.copied().chain(["unheard-of"]).collect()
}

fn in_function(inner: Nest, (name, function): &(String, Function), random: &mut Rng) -> Nest {
    let count = random.usize(1..=4);
    let place = random.usize(..count);
    let fillers = ["1", "a,b", "{{#property:P}}", "{{Absent}}"];
    let mut arguments = Vec::from_iter((0..count).map(|_| *random.choice(&fillers).unwrap()));
    arguments[place] = &inner.text;
    let role = function.role(place);
    let is_lazy = role.is_branch()
        || matches!(
            role,
            Role::Unused | Role::Lazy | Role::Repeated | Role::Pattern | Role::Token | Role::Passed
        )
        || place > 0 && role == Role::Setting;
    Nest {
        text: format!("{{{{{name}:{}}}}}", arguments.join("|")),
        may_not_run: inner.may_not_run || is_lazy,
    }
}

fn in_tag(inner: Nest, name: &str) -> Nest {
    let body = match name {
        "infobox" => format!("<data><default>{}</default></data>", inner.text),
        "gallery" | "imagemap" => format!("File:A.png|{}", inner.text),
        "tabber" => format!("Tab={}", inner.text),
        "dpl" => format!("resultsheader={}", inner.text),
        _ => inner.text.clone(),
    };
    let tag = vocabulary(&Site::default()).tag_named(name);
    let parts = TagParts {
        attributes: Span::default(),
        body: Span::new(0, body.len()),
    };
    let is_inert =
        tag.is_some_and(|tag| tag.effects.is_empty() && (tag.wikitext)(&body, parts).is_empty());
    // A tag ends at the first closing tag of its name, and an escaped call waits for a function.
    let is_hidden = name.starts_with("esc") || inner.text.contains(&format!("</{name}>"));
    Nest {
        text: format!("<{name}>{body}</{name}>"),
        may_not_run: inner.may_not_run || is_inert || is_hidden,
    }
}

fn lint(text: &str, is_in_template: bool) -> Report {
    let case = match is_in_template {
        true => Case::new("{{T}}").page("Template:T", text),
        false => Case::new(text),
    };
    case.with(|settings| settings.is_whole_wiki = false)
        .report()
}

fn has_failed(report: &Report) -> bool {
    report.findings.iter().any(|it| it.rule() == "math-error")
        || report.coverage.swallowed_errors > 0
}

#[test]
fn a_failing_calculation_is_reported_or_counted() {
    let (functions, tags, mut random) = (functions(), tags(), Rng::with_seed(25));
    let (mut lost, mut must_run) = (Vec::new(), 0);
    for round in 0..1200 {
        let mut nest = Nest {
            text: FAILING.into(),
            may_not_run: false,
        };
        for level in 0..random.usize(1..=3) {
            // Each function and tag is the innermost one at least twice.
            let count = functions.len() + tags.len();
            let number = if level == 0 {
                round % count
            } else {
                random.usize(..count)
            };
            nest = match functions.get(number) {
                Some(function) => in_function(nest, function, &mut random),
                None => in_tag(nest, tags[number - functions.len()]),
            };
        }
        let is_in_template = random.bool();
        let report = lint(&nest.text, is_in_template);
        let is_accounted_for = !report.findings.is_empty()
            || report.coverage.swallowed_errors > 0
            || report.coverage.undecided_by(|_| true) > 0
            || !report.coverage.unchecked().is_empty();
        // What runs beside known values must not be passed over beside unknown ones.
        let with_known = nest
            .text
            .replace("{{#property:P}}", "1")
            .replace("{{Absent}}", "1");
        let never_runs = || nest.may_not_run && !has_failed(&lint(&with_known, is_in_template));
        must_run += usize::from(!nest.may_not_run);
        if !is_accounted_for && !never_runs() {
            lost.push(nest.text);
        }
    }
    lost.sort_by_key(String::len);
    assert!(
        lost.is_empty(),
        "{} lost: {:#?}",
        lost.len(),
        &lost[..lost.len().min(30)]
    );
    assert!(must_run > 300, "{must_run}");
}
