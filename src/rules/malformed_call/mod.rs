mod braces;
mod name;
mod token;

use crate::evidence::{Culprit, Failure, Fault, Run, readable, rule};
use crate::expand::{Document, Head, Role};
use crate::finding::Certainty;
use crate::wikitext::{Node, View};

rule! {
    /// Text was meant as a call of `#expr` or `#ifexpr`, but MediaWiki prints it as it is.
    ///
    /// It has three braces, is a brace short, lacks its `#` or its colon, or has a space where none
    /// may stand; or a token of `#arraymap` is replaced in its name. A brace beside a call that
    /// pairs with nothing on the page is reported too. The fix writes the call.
    ///
    /// ```wikitext reported
    /// {{{#expr: 2*3}}}
    /// {{#expr: 2*3}
    /// {#expr: 2*3}}
    /// {{#expr 2*3}}
    /// {{#ifexpr : 2 > 1|yes}}
    /// {{expr: 2*3}}
    /// {{#expr: 2*3}}}
    /// {{#arraymap:1,2|,|x|{{#expr: x * 2}}}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Write <nowiki>{{#expr 2*3}}</nowiki> or {<nowiki/>{#expr: 2*3}} or {{subst:#expr: 2*3}}, as {{#expr}} says.
    /// The set { 1, {{#expr: 1 + 1}}}
    /// ```
    name: "malformed-call",
    category: Error,
    severity: Error,
    looks_at: [Text(check), DeeperCause(check_operand)],
    triggers: [Trigger::CALCULATION, Trigger::Name(name::is_nearly_calculation)],
}

fn check<'a>(document: &'a Document, run: &Run<'a>) -> Vec<Fault<'a>> {
    let (library, mut faults) = (run.library(), Vec::new());
    let has_opening = braces::has_opening(document.text());
    Node::walk(&document.tree.nodes, &mut |node| match node {
        Node::Parameter(parameter) => {
            faults.extend(name::three_braces(document, parameter, library))
        }
        Node::Call(call) => match document.head(call, library) {
            Head::Function(function, _) if function.role(3) == Role::Pattern => {
                faults.extend(token::spoils_name(document, call, library))
            }
            Head::Function(function, _) if function.is_computed() => {}
            Head::Literal
            | Head::Computed
            | Head::Function(..)
            | Head::Missing(_)
            | Head::Unknown(_) => faults.extend(name::misspelt(document, call, library)),
            _ => {}
        },
        Node::Text(span) if has_opening && span.of(document.text()).contains('{') => {
            braces::too_few(document, *span, library, &mut faults)
        }
        _ => {}
    });
    faults.extend(braces::too_many(document, library));

    let is_shown = document.view == View::Own && !document.is_template();
    for fault in &mut faults {
        fault.result = Some(readable(fault.span.of(document.text())));
        if is_shown
            && document
                .calls_around(fault.span)
                .all(|call| call.span == fault.span)
        {
            fault.certainty = Certainty::Observed;
        }
    }
    faults
}

/// A call without its `#` is a missing template, whose link then spoils a calculation.
fn check_operand<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let Culprit::Missing(call_site, _) = failure.culprit else {
        return None;
    };
    let written = name::misspelt(call_site.document(), call_site.call, failure.library())?;
    Some(Fault {
        help: written.help,
        proposals: written.proposals,
        ..failure.fault(&RULE, written.document, written.span, written.message)
    })
}
