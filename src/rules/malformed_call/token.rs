//! A token of `#arraymap` that stands in the name of a calculation too.

use super::RULE;
use crate::evidence::{Fault, Proposal, readable};
use crate::expand::{Document, Library};
use crate::wikitext::{Call, Node, Span};

const HARMLESS_TOKEN: &str = "@@";

pub(super) fn spoils_name<'a>(
    document: &'a Document,
    call: &Call,
    library: &Library,
) -> Option<Fault<'a>> {
    let text = document.text();
    let [_, token, pattern, ..] = &call.arguments[..] else {
        return None;
    };
    let span = token.span.trimmed(text);
    let token = Some(span.of(text)).filter(|token| !token.is_empty())?;
    let (mut spoiled, mut edits) = (None, vec![(span, HARMLESS_TOKEN.to_owned())]);
    Node::walk(&pattern.nodes, &mut |node| match node {
        Node::Call(inner) => {
            let calculation = document
                .function(inner, library)
                .filter(|(function, _)| function.calculates());
            let name = calculation.map(|(_, first)| {
                Span::new(inner.name.span.start, first.text.start - 1).trimmed(text)
            });
            spoiled = spoiled.or(name.filter(|name| name.of(text).contains(token)));
        }
        Node::Text(span) => edits.extend(
            standing_alone(token, *span, text).map(|span| (span, HARMLESS_TOKEN.to_owned())),
        ),
        _ => {}
    });
    let message = format!(
        "the token \"{}\" is replaced in the name {} too, so that is no call",
        readable(token),
        spoiled?.of(text)
    );
    let help = format!("use a token that stands nowhere else, such as {HARMLESS_TOKEN}");
    let is_free = !pattern.span.of(text).contains('@');
    let proposal = is_free.then(|| Proposal::new(document, &help, edits));
    Some(
        Fault::new(&RULE, document, span, message)
            .in_call(call)
            .help(help)
            .propose(proposal),
    )
}

/// Where the token is no part of a longer word.
fn standing_alone(token: &str, span: Span, text: &str) -> impl Iterator<Item = Span> {
    let places = span
        .of(text)
        .match_indices(token)
        .map(move |(at, _)| span.part(at..at + token.len()));
    places.filter(|place| {
        !text[..place.start].ends_with(char::is_alphabetic)
            && !text[place.end..].starts_with(char::is_alphabetic)
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::fixed;

    #[test]
    fn another_token_takes_its_place() {
        assert_eq!(
            fixed("{{#arraymap:1,2|,|x|{{#expr: x * 2}} boxes}}").0,
            "{{#arraymap:1,2|,|@@|{{#expr: @@ * 2}} boxes}}"
        );
    }
}
