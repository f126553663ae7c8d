use super::shared::{PeopleNumber, mentions};
use crate::evidence::{Caught, Culprit, Fault, Run, rule};
use crate::expand::Catcher;
use crate::expr;

rule! {
    /// `#iferror` hides a slip in an argument, and readers miss a number.
    ///
    /// It is reported where the argument is a number that only has separators or a wrong sign, so
    /// that mending it gives a result. It is not where the template shows the argument in place of
    /// the error.
    ///
    /// ```wikitext reported
    /// Template:Density = {{#iferror: {{#expr: {{{1}}} / {{{2}}} }}|}}
    /// {{Density|1,200|4}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Template:Width = {{#iferror: {{#expr: {{{1}}} > 1}}|width|count}} {{#iferror: {{#expr: {{{2}}} }}|{{{2}}}}}
    /// {{Width|30em|1,200}}
    /// ```
    name: "swallowed-error",
    category: Pitfall,
    severity: Note,
    looks_at: [Caught(check)],
    triggers: [Trigger::CALCULATION],
    traits: [NormalInPreview],
}

fn check<'a>(caught: &Caught<'_, 'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let (failure, site) = (&caught.failure, caught.catch.call_site);
    let (
        Catcher::IfError,
        Culprit::Typed {
            frame,
            piece,
            token,
            is_argument: true,
        },
    ) = (caught.catch.catcher, failure.culprit)
    else {
        return None;
    };
    let fallback = site
        .call
        .arguments
        .first()
        .map(|part| part.span)
        .unwrap_or_default();
    if mentions(site, fallback, |piece| caught.is_operand(piece)) {
        return None;
    }
    let shown = caught.as_if_shown(&RULE)?;
    let typed = piece.of(frame.document.text());
    let decimal_mark = run
        .library()
        .site()
        .numerals()
        .map(|numerals| numerals.decimal_mark);
    let number = PeopleNumber::around(typed, token.start - piece.start, true, decimal_mark);
    let mended = match number.filter(|number| number.is_bare) {
        Some(number) => [
            &typed[..number.range.start],
            number.readings.first()?,
            &typed[number.range.end..],
        ]
        .concat(),
        None => {
            let proposals = shown
                .proposals
                .iter()
                .filter(|it| it.is_safe && it.document.is_same_page(frame.document));
            let mut edits = proposals.map(|proposal| &proposal.edits);
            piece.edited(
                frame.document.text(),
                edits.find(|it| it.iter().all(|(span, _)| piece.contains(*span)))?,
            )
        }
    };
    expr::evaluate(
        &failure.evaluation.text.replace(typed.trim(), &mended),
        run.php(),
    )
    .ok()??;
    let message = format!(
        "{}; #iferror hides that, so the result is missing",
        shown.message
    );
    Some(Fault {
        message,
        result: None,
        ..shown
    })
}
