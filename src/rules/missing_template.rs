use crate::evidence::{Culprit, Failure, Fault, Proposal, Run, readable, rule};
use crate::expand::Head;
use crate::spelling::nearest;
use crate::wiki::namespace;

rule! {
    /// An operand comes from a template that does not exist. It needs `--whole-wiki`.
    ///
    /// MediaWiki puts a red link in place of a missing template, and `#expr` cannot read the link.
    /// Without `--whole-wiki`, a template that is not in the input is unknown. The unsafe fix calls
    /// the nearest title.
    ///
    /// ```wikitext reported
    /// Template:World population = 8000000000
    /// {{#expr: {{World populaton}} / 2}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{World populaton}} and {{#expr: 4 / 2}}
    /// ```
    name: "missing-template",
    category: Error,
    severity: Error,
    looks_at: [Failure(check)],
}

fn check<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let Culprit::Missing(call_site, link) = failure.culprit else {
        return None;
    };
    let (document, library) = (call_site.document(), failure.library());
    let name = call_site.call.name.span.trimmed(document.text());
    let Head::Missing(title) = document.head(call_site.call, library) else {
        let message = format!(
            "{} does not exist",
            readable(link.trim_start_matches("[[:").trim_end_matches(']'))
        );
        return Some(
            failure
                .fault(&RULE, document, name, message)
                .help("create the template, or guard the call with #ifexist"),
        );
    };
    let others = run
        .context
        .templates
        .iter()
        .filter(|other| **other != document.page.title);
    let candidates = others
        .map(|other| other.text.as_str())
        .filter(|other| may_be_typo(&title.text, other));
    let near = nearest(&title.text, candidates).filter(|_| title.namespace == namespace::TEMPLATE);
    let fault = failure.fault(
        &RULE,
        document,
        name,
        format!("{} does not exist", library.site().full_name(title)),
    );
    let help = near.map_or("create it, or correct the name".into(), |near| {
        format!("did you mean {{{{{near}}}}}?")
    });
    Some(
        fault
            .help(help)
            .propose(near.map(|near| Proposal::replace(document, name, near))),
    )
}

/// Names that differ in a number, as `Max/2` and `Max/3` do, are different templates.
fn may_be_typo(typed: &str, other: &str) -> bool {
    const MOST_SLIPS: usize = 2;
    let digits = |name: &str| name.bytes().filter(u8::is_ascii_digit).collect::<Vec<_>>();
    typed.len().abs_diff(other.len()) <= 4 * MOST_SLIPS
        && digits(typed) == digits(other)
        && strsim::osa_distance(&typed.to_lowercase(), &other.to_lowercase()) <= MOST_SLIPS
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn only_a_likely_slip_is_corrected() {
        assert_eq!(
            fixed("Template:Population = 5\n{{#expr: {{populaiton}} }}"),
            ("{{#expr: {{Population}} }}".into(), false)
        );
        assert!(
            Case::new("Template:Max/2 = 5\n{{#expr: {{Max/3}} }}").findings()[0]
                .fix
                .is_none()
        );
    }

    #[test]
    fn a_prefix_may_be_the_wiki_s_own_alias() {
        assert!(
            Case::new("Template:Five = 5\n{{#expr: {{T:Five}} }}")
                .rules()
                .is_empty()
        );
    }
}
