//! The edits that let a template do without a parameter.

use crate::evidence::{MayRemove, Proposal, Run, insert};
use crate::expand::functions::IF;
use crate::expand::{CallSite, Document, Library, Source};
use crate::rules::shared::{
    calculation_around, default_of, guard, name_of, uses_of, with_default_for_blank,
};
use crate::wikitext::Call;

/// The best first.
pub(super) fn proposals<'a>(parameter: CallSite<'a>, run: &Run<'a>) -> Vec<Proposal<'a>> {
    let (document, library) = (parameter.document(), run.library());
    let uses = failing_uses(parameter, run);
    // A guard would hide the calculation from those who rely on the default.
    if default_of(parameter.call, document).is_some() {
        return vec![default_for_blanks(document, &uses)];
    }
    [
        missing_pipe(parameter, library),
        guards(document, &uses, library),
        hand_on_blank(parameter, library),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Each place where this parameter leaves a calculation without a number, in order and apart.
fn failing_uses<'a>(parameter: CallSite<'a>, run: &Run<'a>) -> Vec<&'a Call> {
    const MAX_EVALUATIONS: usize = 200;
    let document = parameter.document();
    let name = name_of(parameter.call, document);
    let failed = run
        .expansion
        .evaluations
        .iter()
        .filter(|evaluation| evaluation.matters && evaluation.error().is_some());
    let pieces = failed
        .take(MAX_EVALUATIONS)
        .flat_map(|evaluation| evaluation.input);
    let empty = pieces.filter_map(|piece| match piece.source {
        Source::Blank(other) | Source::Unfilled(other) => Some(other),
        _ => None,
    });
    let mut uses: Vec<&Call> = empty
        .filter(|other| {
            std::ptr::eq(other.frame, parameter.frame) && name_of(other.call, document) == name
        })
        .map(|other| other.call)
        .chain([parameter.call])
        .collect();
    keep_outermost(&mut uses);
    uses
}

fn keep_outermost(calls: &mut Vec<&Call>) {
    calls.sort_by_key(|call| call.span.start);
    calls.dedup_by(|inner, outer| outer.span.contains(inner.span));
}

fn default_for_blanks<'a>(document: &'a Document, uses: &[&Call]) -> Proposal<'a> {
    let edits: Vec<_> = uses
        .iter()
        .filter_map(|call| Some((call.span, with_default_for_blank(call, document)?)))
        .collect();
    let first = edits.first().map_or_default(|(span, _)| *span);
    Proposal::rewrite(document, first, edits).opening_with("give a blank the default too: ")
}

/// `{{#if: {{{1}}}|…}}` is true without the parameter, since its braces are text.
fn missing_pipe<'a>(parameter: CallSite<'a>, library: &Library) -> Option<Proposal<'a>> {
    let document = parameter.document();
    let name = name_of(parameter.call, document);
    let is_guard = |branch: &&Call| {
        document.call_of(branch, &IF, library).is_some()
            && !branch.name.span.contains(parameter.call.span)
    };
    let tested = document
        .calls_around(parameter.call.span)
        .filter(is_guard)
        .flat_map(|branch| uses_of(name, &branch.name.nodes, document))
        .find(|tested| tested.arguments.is_empty())?;
    let proposal = Proposal::rewrite(
        document,
        tested.span,
        vec![insert(tested.name.span.end, "|")],
    );
    Some(
        proposal
            .opening_with("the test for this parameter lacks its pipe: ")
            .removing(MayRemove::TextBesideError),
    )
}

fn guards<'a>(document: &'a Document, uses: &[&Call], library: &Library) -> Option<Proposal<'a>> {
    let name = name_of(uses.first()?, document);
    let mut calculations: Vec<&Call> = uses
        .iter()
        .filter_map(|call| calculation_around(document, call.span, library))
        .collect();
    keep_outermost(&mut calculations);
    let opening = format!("{{{{#if: {{{{{{{name}|}}}}}}|");
    guard(document, &calculations, &opening, library)
}

/// Another template may do well with a blank, though not with the braces of a parameter.
fn hand_on_blank<'a>(parameter: CallSite<'a>, library: &Library) -> Option<Proposal<'a>> {
    let (document, call) = (parameter.document(), parameter.call);
    let is_handed_on = calculation_around(document, call.span, library).is_none();
    (is_handed_on && call.arguments.is_empty())
        .then(|| Proposal::rewrite(document, call.span, vec![insert(call.name.span.end, "|")]))
}

/// Gives each use of a parameter another name.
pub(super) fn renaming<'a>(template: &'a Document, name: &str, better: &str) -> Proposal<'a> {
    let uses = uses_of(name, &template.tree.nodes, template).into_iter();
    let edits =
        Vec::from_iter(uses.map(|it| (it.name.span.trimmed(template.text()), better.to_owned())));
    let first = edits.first().map_or_default(|(span, _)| *span);
    Proposal::rewrite(template, first, edits).removing(MayRemove::FaultyText)
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn a_blank_gets_the_default() {
        assert_eq!(
            fixed("Template:T = {{#expr: {{{1}}} + {{{2|0}}}/60 + {{{3|0}}}/3600}}\n{{T|48||}}").0,
            "{{#expr: {{{1}}} + {{#if: {{{2|}}}|{{{2}}}|0}}/60 + {{{3|0}}}/3600}}"
        );
    }

    #[test]
    fn a_guard_gets_its_pipe() {
        assert_eq!(
            fixed("Template:T = {{#if: {{{1}}}|{{#expr: {{{1}}} * 2}} km|n/a}}\n{{T}}").0,
            "{{#if: {{{1|}}}|{{#expr: {{{1}}} * 2}} km|n/a}}"
        );
    }

    #[test]
    fn one_fix_guards_every_calculation() {
        assert_eq!(
            fixed("Template:T = {{#expr: {{{1}}}*2}} {{#ifexpr: {{{1}}}>2|a|b}}\n{{T}}").0,
            "{{#if: {{{1|}}}|{{#expr: {{{1}}}*2}}}} {{#if: {{{1|}}}|{{#ifexpr: {{{1}}}>2|a|b}}|b}}"
        );
    }

    #[test]
    fn a_guard_does_not_take_away_another_template_s_fallback() {
        let case = Case::new(
            "Template:T = {{#expr: {{{1}}} * 2}}\nTemplate:U = {{#iferror: {{T|{{{1|}}}}}|n/a}}\n{{T|}}",
        );
        let finding = &case.findings()[0];
        assert!(finding.fix.is_none());
        assert_eq!(finding.help(), Some("pass a number for \"1\""));
    }

    #[test]
    fn no_number_is_made_up() {
        let case =
            Case::new("Template:T = {{U|{{{pop}}}}}\nTemplate:U = {{#expr: 2 * {{{1}}} }}\n{{T}}");
        assert!(case.findings()[0].fix.is_none());
    }
}
