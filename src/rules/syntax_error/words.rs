//! An `#ifexpr` that was meant as `#ifeq`.

use std::sync::LazyLock;

use regex::Regex;

use crate::evidence::{Failure, Proposal, Skeleton};
use crate::expr::{HOLE, TokenKind, Tokens};
use crate::rules::shared::{as_ifeq, has_parameter};
use crate::wikitext::Span;

/// Two words or holes, perhaps in quotes, and the operator between them.
static COMPARISON: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let side = format!(r#"["']?({HOLE}|\p{{L}}[\p{{L}}\p{{M}}\d ]*?)["']?"#);
    Regex::new(&format!(r"^\s*{side}\s*(==?|!=|<>)\s*{side}\s*$")).ok()
});

/// The word that is compared, or else the whole comparison, and the call as `#ifeq`.
pub(super) fn compared<'a>(failure: &Failure<'_, 'a>) -> Option<(Span, Proposal<'a>)> {
    let evaluation = Some(failure.evaluation).filter(|evaluation| evaluation.is_condition)?;
    let (document, call) = (evaluation.call_site.document(), evaluation.call_site.call);
    let (text, comparison) = (document.text(), COMPARISON.as_ref()?);
    let (_, [left, _, right]) = comparison.captures(evaluation.text)?.extract();
    if ![left, right]
        .into_iter()
        .all(|side| side.starts_with(HOLE) || is_word(side))
    {
        return None;
    }
    let (_, first) = document.function(call, failure.library())?;
    let skeleton = Skeleton::with_holes(document, call, first);
    let written = comparison.captures(&skeleton.text)?;
    let source = |group| Some(skeleton.source(written.get(group)?.range()));
    let sides = [source(1)?, source(3)?];
    let word = sides
        .into_iter()
        .find(|side| !side.of(text).starts_with('{'));
    // Such a word may as well be a parameter that lacks its braces, or a truth value.
    let is_doubtful = |word: &str| {
        has_parameter(document, word)
            || matches!(word, "true" | "false") && evaluation.text.contains(HOLE)
    };
    if word.is_some_and(|word| is_doubtful(word.of(text))) {
        return None;
    }

    let span = word.unwrap_or(Span::new(sides[0].start, sides[1].end));
    Some((
        span,
        as_ifeq(document, call, sides, written[2].starts_with('=')),
    ))
}

fn is_word(text: &str) -> bool {
    let first = Tokens::new(text, false).next().map(|token| token.kind);
    matches!(
        first,
        Some(TokenKind::UnknownWord | TokenKind::UnknownCharacter)
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    #[test]
    fn it_becomes_ifeq() {
        for (test, mended) in [
            ("{{{1}}} = cat", "{{#ifeq: {{{1}}}|cat|yes|no}}"),
            (
                "\"{{{1}}}\" == \"tom cat\"",
                "{{#ifeq: {{{1}}}|tom cat|yes|no}}",
            ),
            ("{{{1}}} != {{{2}}}", "{{#ifeq: {{{1}}}|{{{2}}}|no|yes}}"),
        ] {
            let case = Case::new(&format!(
                "Template:T = {{{{#ifexpr: {test}|yes|no}}}}\n{{{{T|cat|dog}}}}"
            ));
            assert_eq!(case.rules(), ["syntax-error"], "{test}");
            assert_eq!(case.fixed(), (mended.into(), false));
        }
    }

    #[test]
    fn a_word_for_a_number_is_the_caller_s_slip() {
        let case = Case::new("Template:T = {{#ifexpr: {{{1}}} = 5|yes|no}}\n{{T|five}}");
        assert_eq!(case.findings()[0].page(), "Test");
    }
}
