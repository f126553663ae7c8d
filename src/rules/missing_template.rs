use rustc_hash::FxHashSet;

use super::shared::has_parameter;
use crate::evidence::{
    Culprit, Failure, Fault, Proposal, Run, SharedCause, insert, readable, rule,
};
use crate::expand::{CallSite, Document, Head, Library, Trouble};
use crate::wiki::{Title, namespace};
use crate::wikitext::{Node, Span};

rule! {
    /// An operand comes from a template or a module that does not exist. It needs `--whole-wiki`.
    ///
    /// MediaWiki puts a red link in place of a missing template, and `#expr` cannot read the link.
    /// Without `--whole-wiki`, a template that is not in the input is unknown.
    ///
    /// One missing template is one finding, with all of its pages. A likely slip is one for each
    /// place, with an unsafe fix: a name close to another template's, `{{1}}` for a parameter, or
    /// `{{if:…}}` without its `#`. A template that the page or the expression calls already is not
    /// taken to be meant.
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
    triggers: [Trigger::CALCULATION],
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
        .or_else(|| title_meant(call_site, name, failure, run));
    Some(match slip {
        Some(proposal) => fault.help(proposal.help(None)).propose([proposal]),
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
    Some(proposal.opening_with("a parameter has three braces: "))
}

/// `{{if:…}}` for `{{#if:…}}`
fn function_meant<'a>(
    document: &'a Document,
    name: Span,
    library: &Library,
) -> Option<Proposal<'a>> {
    let (word, _) = name.of(document.text()).split_once(':')?;
    let function = library.vocabulary.function(&format!("#{word}"))?;
    function.is_in_table().then(|| {
        Proposal::rewrite(
            document,
            name.part(0..word.len()),
            vec![insert(name.start, "#")],
        )
    })
}

fn title_meant<'a>(
    call_site: CallSite<'a>,
    name: Span,
    failure: &Failure<'_, 'a>,
    run: &Run<'a>,
) -> Option<Proposal<'a>> {
    let (document, library) = (call_site.document(), run.library());
    let title = match document.head(call_site.call, library) {
        Head::Missing(title) if title.namespace == namespace::TEMPLATE => title,
        _ => return None,
    };
    let near = run.context.templates?.meant_by(&title.text)?;
    let near_title = Title {
        namespace: namespace::TEMPLATE,
        text: near.into(),
    };
    // Beside `{{Max level}}`, `{{Min level}}` is no slip for it, but a template yet to be written.
    let on_the_way = call_site
        .chain()
        .chain(failure.evaluation.call_site.chain());
    let mut pages = on_the_way.map(CallSite::document);
    let is_in_use = near_title == document.page.title
        || matches!(library.template(near_title), Head::Template(number)
            if pages.any(|page| calls(page, number, library)));
    (!is_in_use).then(|| Proposal::replace(document, name, near))
}

/// Whether a page calls the template with this number in the library, also through a redirect.
fn calls(page: &Document, template: usize, library: &Library) -> bool {
    struct Called(FxHashSet<usize>);
    let called = page.memo.get_or_init(|| {
        let mut numbers = FxHashSet::default();
        Node::walk(&page.tree.nodes, &mut |node| {
            if let Node::Call(call) = node
                && let Head::Template(number) = page.head(call, library)
            {
                numbers.insert(*number);
            }
        });
        Called(numbers)
    });
    called.0.contains(&template)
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
    fn a_template_that_is_called_already_is_not_meant() {
        for text in [
            "{{#expr: {{Max level}} - {{Min level}} }}",
            "{{#expr: {{Min level}} }} to {{max level}}",
            "Template:Cap = #REDIRECT [[Template:Max level]]\n{{#expr: {{Cap}} - {{Min level}} }}",
            "Template:Left = {{#expr: {{Max level}} - {{{1}}} }}\n{{Left|{{Min level}}}}",
        ] {
            let findings = Case::new(text).page("Template:Max level", "60").findings();
            assert!(findings.len() == 1 && findings[0].fix.is_none(), "{text}");
            assert_eq!(findings[0].help(), Some("create it, or correct the name"));
        }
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
