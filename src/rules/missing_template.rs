use super::shared::has_parameter;
use crate::evidence::{
    Culprit, Failure, Fault, Proposal, Run, SharedCause, insert, readable, rule,
};
use crate::expand::{CallSite, Document, Function, Head, Library, Trouble};
use crate::spelling::{may_be_typo, nearest};
use crate::wiki::namespace;
use crate::wikitext::Span;

rule! {
    /// An operand comes from a template or a module that does not exist. It needs `--whole-wiki`.
    ///
    /// MediaWiki puts a red link in place of a missing template, and `#expr` cannot read the link.
    /// Without `--whole-wiki`, a template that is not in the input is unknown.
    ///
    /// One missing template is one finding, with all of its pages. A likely slip is one for each
    /// place, with an unsafe fix: a name close to another template's, `{{1}}` for a parameter, or
    /// `{{if:…}}` without its `#`.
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
    looks_at: [Failure(check), Failure(check_module)],
}

fn check<'a>(failure: &Failure<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let Culprit::Missing(call_site, link) = failure.culprit else {
        return None;
    };
    let document = call_site.document();
    let name = call_site.call.name.span.trimmed(document.text());
    let missing = link.trim_start_matches(['[', ':']).trim_end_matches(']');
    let fault = failure.fault(
        &RULE,
        document,
        name,
        format!("{} does not exist", readable(missing)),
    );
    let slip = parameter_meant(call_site, name)
        .or_else(|| function_meant(document, name, failure.library()))
        .or_else(|| title_meant(call_site, name, run));
    Some(match slip {
        Some(proposal) => fault.help(&proposal.message).propose([proposal]),
        None => fault
            .sharing(SharedCause::OnWiki(missing.into()))
            .help("create it, or correct the name"),
    })
}

fn check_module<'a>(failure: &Failure<'_, 'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let complaint = failure.complaint()?;
    let Trouble::MissingModule(module) = complaint.trouble else {
        return None;
    };
    let document = complaint.call_site.document();
    let name = complaint.call_site.call.name.span.trimmed(document.text());
    let fault = failure.fault(
        &RULE,
        document,
        name,
        format!("{} does not exist", readable(module)),
    );
    Some(
        fault
            .sharing(SharedCause::OnWiki(module.into()))
            .help("create it, or correct the name"),
    )
}

/// `{{1}}` for `{{{1}}}`
fn parameter_meant(call_site: CallSite, name: Span) -> Option<Proposal> {
    let document = call_site.document();
    let name = name.of(document.text());
    let is_position = document.is_template() && name.parse::<u8>().is_ok();
    let is_parameter =
        is_position || call_site.frame.argument(name).is_some() || has_parameter(document, name);
    let proposal = is_parameter.then(|| Proposal::wrap(document, call_site.call.span, "{", "}"))?;
    let message = format!("a parameter has three braces: {}", proposal.message);
    Some(proposal.saying(message))
}

/// `{{if:…}}` for `{{#if:…}}`
fn function_meant<'a>(
    document: &'a Document,
    name: Span,
    library: &Library,
) -> Option<Proposal<'a>> {
    let (word, _) = name.of(document.text()).split_once(':')?;
    let function = library.vocabulary.function(&format!("#{word}"))?;
    let message = format!("write #{word}");
    (function != Function::Foreign)
        .then(|| Proposal::new(document, message, vec![insert(name.start, "#")]))
}

fn title_meant<'a>(call_site: CallSite<'a>, name: Span, run: &Run) -> Option<Proposal<'a>> {
    let document = call_site.document();
    let Head::Missing(title) = document.head(call_site.call, run.library()) else {
        return None;
    };
    let others = run
        .context
        .templates
        .iter()
        .filter(|other| **other != document.page.title);
    let candidates = others
        .map(|other| other.text.as_str())
        .filter(|other| may_be_typo(&title.text, other));
    let near =
        nearest(&title.text, candidates).filter(|_| title.namespace == namespace::TEMPLATE)?;
    Some(Proposal::replace(document, name, near))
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

    #[test]
    fn a_missing_template_is_one_finding_and_a_slip_one_for_each_place() {
        let uses = "{{#expr: 1 / {{Total}} }} {{#expr: 2 / {{total}} }}";
        assert_eq!(Case::new(uses).rules(), ["missing-template"]);
        assert_eq!(
            Case::new(&format!("Template:Totals = 5\n{uses}")).rules(),
            ["missing-template"; 2]
        );
    }

    #[test]
    fn the_findings_at_one_computed_name_have_an_order() {
        let calls = "{{T|Echo}} {{T|Bravo}} {{T|Delta}} {{T|Alfa}} {{T|Charlie}}";
        let text = format!("Template:T = {{{{#expr: {{{{ {{{{{{1}}}}}} }}}} }}}}\n{calls}");
        let findings = Case::new(&text).findings();
        let messages = Vec::from_iter(findings.iter().map(|finding| finding.message()));
        assert!(messages.len() == 5 && messages.is_sorted(), "{messages:?}");
    }

    #[test]
    fn braces_and_hashes_are_put_back() {
        assert_eq!(
            fixed("Template:T = {{#expr: {{1}} * 2}}\n{{T|4}}").0,
            "{{#expr: {{{1}}} * 2}}"
        );
        assert_eq!(
            fixed("Template:T = {{#expr: {{size}} * 2}}\n{{T|size=4}}").0,
            "{{#expr: {{{size}}} * 2}}"
        );
        assert_eq!(
            fixed("{{#expr: {{if: a|1|2}} * 2}}").0,
            "{{#expr: {{#if: a|1|2}} * 2}}"
        );
    }
}
