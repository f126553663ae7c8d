//! ParserPower's backslash escapes, and the tag `<esc>` that writes them.

use std::ops::Range;

use crate::expand::expander::{Expander, TagSite};
use crate::expand::{Coding, Piece, Printer, Reason};

/// What only unescaping knows, beside the spellings of [`Coding::Escapes`].
const FURTHER_ESCAPES: [(&str, &str); 3] = [(" ", r"\_"), (" ", r"\s"), ("", r"\0")];

fn escapes() -> impl Iterator<Item = (&'static str, &'static str)> {
    Coding::Escapes
        .spellings()
        .iter()
        .copied()
        .chain(FURTHER_ESCAPES)
}

/// Each escape in a text, with its meaning.
pub(super) fn meanings(text: &str) -> Vec<(Range<usize>, &'static str)> {
    let mut found: Vec<(Range<usize>, _)> = Vec::new();
    for (at, _) in text.match_indices('\\') {
        if found.last().is_none_or(|(last, _)| last.end <= at) {
            let escape = escapes().find(|(_, escape)| text[at..].starts_with(escape));
            found.extend(escape.map(|(meaning, escape)| (at..at + escape.len(), meaning)));
        }
    }
    found
}

/// Each character that `<esc>` changes, with what it writes. A brace that is escaped already only
/// has its backslash doubled.
fn spellings(text: &str) -> Vec<(Range<usize>, &'static str)> {
    let (mut found, mut follows_backslash) = (Vec::new(), false);
    for (at, byte) in text.bytes().enumerate() {
        let escape = escapes().find(|(meaning, _)| meaning.as_bytes() == [byte]);
        let is_escaped_brace = follows_backslash && matches!(byte, b'{' | b'}');
        found.extend(
            escape
                .filter(|_| !is_escaped_brace)
                .map(|(_, escape)| (at..at + 1, escape)),
        );
        follows_backslash = byte == b'\\' && !follows_backslash;
    }
    found
}

impl<'a> Expander<'a> {
    pub(super) fn escape_body(&mut self, site: TagSite<'a>) {
        let body = self.capture(|expander| expander.typed(site.frame, site.tag.parts.body));
        // A function that replaces tokens in its pattern does so after this tag has run.
        let is_escaped_token = |piece: &Piece| {
            let is_own = piece
                .written()
                .is_some_and(|(_, span)| site.tag.span.contains(span));
            !is_own && !spellings(piece.text).is_empty()
        };
        if !site.frame.tokens.is_empty() && body.iter().any(is_escaped_token) {
            let obstacle = site.meets(Reason::Unsupported);
            self.leave_unexpanded(site.frame, [&site.tag.body[..]].into_iter(), obstacle);
            return self.unknown(obstacle);
        }
        let (places, escapes): (Vec<_>, Vec<_>) = spellings(self.flat(body)).into_iter().unzip();
        let call_site = self.call_site_of(site);
        let escaped = self.splice(body, &places, |expander, number, original| {
            expander.print(call_site, Printer::Escaped, escapes[number], original)
        });
        self.repeat(escaped);
    }
}
