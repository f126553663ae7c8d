use crate::evidence::{Fault, MayRemove, Proposal, Run, Skeleton, WrittenCall, readable, rule};
use crate::expand::functions::{EXPR, IF_EXPR};
use crate::expr::{TokenKind, Tokens};
use crate::wikitext::{Part, Span};

rule! {
    /// `#expr` has a second argument, or `#ifexpr` a fourth, which is never read.
    ///
    /// A pipe ends the expression, so `a || b` tests `a` alone and shifts the branches. The unsafe
    /// fix writes `or`, joins an expression that a pipe has cut, or calls `#ifexpr` where `#expr`
    /// was given branches.
    ///
    /// ```wikitext reported
    /// {{#ifexpr: 3 > 10 || 3 < 5|out|in}}
    /// {{#expr: 10 / 3|round 2}}
    /// {{#expr: 3 > 10|big|small}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 2 + 3|}} {{#ifexpr: 1 > 2|a|b| }} {{#ifexpr: 1 > 2||b}}
    /// ```
    name: "ignored-argument",
    category: Pitfall,
    severity: Warning,
    looks_at: [Call(check)],
    triggers: [Trigger::CALCULATION],
}

const COMPARISONS: [char; 3] = ['<', '>', '='];

fn check<'a>(written: &WrittenCall<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let WrittenCall {
        document,
        call,
        function,
        ..
    } = *written;
    let (name, read) = match function {
        _ if function.is(&EXPR) => ("#expr", 0),
        _ if function.is(&IF_EXPR) => ("#ifexpr", 2),
        _ => return None,
    };
    let text = document.text();
    let is_filled = |part: &&Part| {
        part.nodes
            .iter()
            .any(|node| !node.span().trimmed(text).is_empty())
    };
    let ignored = call
        .arguments
        .iter()
        .skip(read)
        .find(is_filled)?
        .span
        .trimmed(text);
    let fault = |span, message| Fault::new(&RULE, document, span, message).in_call(call);
    let pipes = double_pipes(written, run);
    if let Some(first) = pipes.first() {
        let fault = fault(
            *first,
            format!("\"||\" ends the expression, so {name} never reads the rest of it"),
        );
        return Some(
            fault
                .help("replace \"||\" with the word \"or\"")
                .propose([with_or(written, &pipes)]),
        );
    }
    let fault = fault(
        ignored,
        format!("{name} never reads \"{}\"", readable(ignored.of(text))),
    );
    let advice = "take it out; a pipe that is meant as text is spelt {{!}}";
    Some(
        fault
            .advise(advice)
            .propose(joined(written))
            .propose(as_branch(written, run)),
    )
}

/// Each `||` that stands between two parts of the expression.
fn double_pipes(written: &WrittenCall, run: &Run) -> Vec<Span> {
    let (pairs, _) = written.call.arguments.as_chunks::<2>();
    // `test||value|more` is an empty "then" and a stray argument, as likely as not.
    let may_be_branch = written.function.is(&IF_EXPR)
        && written.call.arguments.len() == 3
        && written.skeleton().text.contains(COMPARISONS);
    let goes_on = |[gap, next]: &&[Part; 2]| {
        let next = Skeleton::of_part(written.document, next);
        let is_expression = !may_be_branch && next.reads_as(run.php()).is_some();
        gap.span.is_empty() && (is_expression || next.text.contains(COMPARISONS))
    };
    // The last argument of `#ifexpr` is a branch.
    let most = (written.call.arguments.len() - usize::from(written.function.is(&IF_EXPR))) / 2;
    let gaps = pairs
        .iter()
        .take(most)
        .take_while(goes_on)
        .map(|[gap, _]| gap.span);
    gaps.map(|gap| Span::new(gap.start - 1, gap.end + 1))
        .collect()
}

fn with_or<'a>(written: &WrittenCall<'a>, pipes: &[Span]) -> Proposal<'a> {
    let text = written.document.text();
    let word = |pipes: &Span| {
        let is_spaced = text[..pipes.start].ends_with(char::is_whitespace)
            && text[pipes.end..].starts_with(char::is_whitespace);
        (*pipes, if is_spaced { "or" } else { " or " }.to_owned())
    };
    Proposal::rewrite(written.document, pipes[0], pipes.iter().map(word).collect())
        .removing(MayRemove::FaultyText)
}

/// `10/3|round 2`
fn joined<'a>(written: &WrittenCall<'a>) -> Option<Proposal<'a>> {
    let next = written.call.arguments.first()?;
    let token = Tokens::new(next.span.of(written.document.text()), false).next()?;
    let pipe = Span::new(next.span.start - 1, next.span.start);
    matches!(token.kind, TokenKind::Infix(..) | TokenKind::Sign(..)).then(|| {
        Proposal::rewrite(
            written.document,
            written.call.span,
            vec![(pipe, " ".into())],
        )
    })
}

/// `{{#expr: a > b|yes|no}}`
fn as_branch<'a>(written: &WrittenCall<'a>, run: &Run) -> Option<Proposal<'a>> {
    let has_branches = written.function.is(&EXPR) && written.call.arguments.len() <= 2;
    let is_test = written.skeleton().reads_as(run.php())?.is_test();
    (has_branches && is_test)
        .then(|| Proposal::replace(written.document, written.name(), "#ifexpr:"))
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn each_slip_has_its_fix() {
        for (text, mended) in [
            (
                "{{#ifexpr: 1>2||2>3 || 1|a}}",
                "{{#ifexpr: 1>2 or 2>3 or 1|a}}",
            ),
            ("{{#expr: 0 || 1}}", "{{#expr: 0 or 1}}"),
            ("{{#expr: 10/3|round 2}}", "{{#expr: 10/3 round 2}}"),
            (
                "Template:T = {{#expr: {{{1}}} > 10|big|small}}",
                "{{#ifexpr: {{{1}}} > 10|big|small}}",
            ),
        ] {
            assert_eq!(fixed(text), (mended.into(), false));
        }
        for text in [
            "{{#ifexpr: 1|a|b|c}}",
            "Template:T = {{#ifexpr: {{{1}}} > 5||{{{1}}}|px}}",
        ] {
            assert!(Case::new(text).findings()[0].fix.is_none(), "{text}");
        }
    }
}
