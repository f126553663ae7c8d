use super::{Culprit, Failure};
use crate::expand::Head;
use crate::rules::{Fault, Proposal, nearest, readable};
use crate::wiki::namespace;

rule! {
    /// An operand comes from a template that does not exist. It needs `--whole-wiki`.
    ///
    /// MediaWiki puts a red link in place of a missing template, and `#expr` cannot read the link. Without
    /// `--whole-wiki`, a template that is not in the input is unknown. The unsafe fix calls the nearest title.
    ///
    /// ```wikitext reported
    /// Template:World population = 8000000000
    /// {{#expr: {{World populaton}} / 2}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{World populaton}} and {{#expr: 4 / 2}}
    /// ```
    "missing-template", Error, Error
}

pub(super) fn check<'a>(failure: &Failure<'_, 'a>) -> Option<Fault<'a>> {
    let Culprit::Missing(site, link) = failure.culprit else { return None };
    let (document, library) = (site.document(), failure.library());
    let name = site.call.name.span.trimmed(document.text());
    let Head::Missing(title) = document.head(site.call, library) else {
        let message = format!("{} does not exist", readable(link.trim_start_matches("[[:").trim_end_matches(']')));
        return Some(
            failure.fault(&RULE, document, name, message).help("create the template, or guard the call with #ifexist"),
        );
    };
    let near = nearest(&title.text, failure.context.templates.iter().map(|title| title.text.as_str()));
    let near = near.filter(|_| title.namespace == namespace::TEMPLATE);
    let fault = failure.fault(&RULE, document, name, format!("{} does not exist", library.site().full_name(title)));
    let help = near.map_or("create it, or correct the name".into(), |near| format!("did you mean {{{{{near}}}}}?"));
    Some(fault.help(help).propose(near.map(|near| Proposal::replace(document, name, near))))
}
