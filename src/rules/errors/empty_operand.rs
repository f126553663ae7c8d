use super::{Culprit, Failure};
use crate::rules::fault::insert;
use crate::rules::{Fault, Proposal, readable};

rule! {
    /// A parameter is left out or blank, so an operator has nothing to work on.
    ///
    /// The finding stands in the template, with every page that leaves the parameter out. The fix is a guard that shows
    /// nothing without a value, or else a default. Both are unsafe: the pages may be what needs mending.
    ///
    /// ```wikitext reported
    /// Template:Double = {{#expr: {{{1}}} * 2}}
    /// {{Double}}
    /// {{Double| }}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Double = {{#if: {{{1|}}}|{{#expr: {{{1}}} * 2}}}}
    /// {{Double}}
    /// ```
    "empty-operand", Error, Error
}

pub(super) fn check<'a>(failure: &Failure<'_, 'a>) -> Option<Fault<'a>> {
    let (Culprit::Blank(site) | Culprit::Unfilled(site)) = failure.culprit else { return None };
    let (document, parameter) = (site.document(), site.call);
    let name = parameter.name.span.trimmed(document.text()).of(document.text());
    let is_unfilled = matches!(failure.culprit, Culprit::Unfilled(_));
    let state = if is_unfilled { "is left out" } else { "is blank" };
    let message = format!("the parameter \"{}\" {state}, so the calculation lacks a number", readable(name));
    let fault = failure.fault(&RULE, document, parameter.span, message);
    if site.frame.is_detached {
        return Some(fault.help("a tag such as <ref> does not see parameters; write it as {{#tag:ref|…}}"));
    }
    if site.frame.is_root() {
        return Some(fault.help("give it a default, or put the calculation in <includeonly>"));
    }
    let calculation = failure.evaluation.site;
    let guard = format!("{{{{#if: {{{{{{{name}|}}}}}}|");
    let guard_help = format!("pass \"{}\", or guard the call: {} … }}}}", readable(name), readable(&guard));
    let is_local = std::ptr::eq(calculation.frame, site.frame);
    let guarded = is_local.then(|| Proposal::wrap(document, calculation.call.span, &guard, "}}").saying(&guard_help));
    let default = match &parameter.arguments[..] {
        [] => Some(insert(parameter.name.span.end, "|0")),
        [default] if default.span.is_empty() => Some(insert(default.span.end, "0")),
        _ => None,
    };
    let default = default.map(|edit| Proposal::rewrite(document, parameter.span, vec![edit]));
    Some(fault.help(guard_help).propose(guarded).propose(default))
}
