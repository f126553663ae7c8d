//! Tokens whose values are not known: `$1` in an interface message, and those in the pattern of an
//! extension's function.

use std::sync::LazyLock;

use regex::Regex;

use super::{Called, Expander, First};
use crate::expand::piece::Token;
use crate::expand::{CallSite, Coding, Document, Frame, Obstacle, Printer, Role};
use crate::expr::numeric_value;
use crate::wiki::namespace;
use crate::wikitext::{Node, Span};

const MAX_TOKENS: usize = 24;
const LONGEST_TOKEN: usize = 40;

static MESSAGE_PARAMETER: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"\$[0-9]+").ok());

impl Document {
    /// Each `$1` in a stretch of an interface message.
    pub fn message_parameters(&self, span: Span) -> impl Iterator<Item = Span> {
        let is_message = self.page.title.namespace == namespace::MEDIAWIKI;
        let pattern = is_message.then(|| MESSAGE_PARAMETER.as_ref()).flatten();
        let found = pattern
            .into_iter()
            .flat_map(move |pattern| pattern.find_iter(span.of(self.text())));
        found.map(move |found| span.part(found.range()))
    }
}

impl<'a> Expander<'a> {
    /// The call's frame, in which each of some spellings stands for a text.
    pub fn with_decoded_tokens(
        &mut self,
        call_site: CallSite<'a>,
        coding: Coding,
        meanings: impl IntoIterator<Item = (&'a str, String)>,
    ) -> &'a Frame<'a> {
        let mut tokens = call_site.frame.tokens.to_vec();
        for (text, meaning) in meanings {
            if tokens.iter().all(|token| token.text != text) {
                let printer = Printer::Decoded(coding);
                let value = self.capture(|it| it.print(call_site, printer, &meaning, &[]));
                tokens.push(Token { text, value });
            }
        }
        self.arena.alloc(Frame {
            tokens: self.arena.alloc_slice_copy(&tokens),
            ..*call_site.frame
        })
    }

    /// The frame with these tokens too, each an unknown.
    pub fn with_unknown_tokens(
        &mut self,
        frame: &'a Frame<'a>,
        texts: impl Iterator<Item = &'a str>,
        obstacle: Obstacle<'a>,
    ) -> &'a Frame<'a> {
        let mut texts = texts.peekable();
        if texts.peek().is_none() {
            return frame;
        }
        let value = self.capture(|expander| expander.unknown(obstacle));
        let mut tokens = frame.tokens.to_vec();
        for text in texts {
            if tokens.len() < MAX_TOKENS && tokens.iter().all(|token| token.text != text) {
                tokens.push(Token { text, value });
            }
        }
        self.arena.alloc(Frame {
            tokens: self.arena.alloc_slice_copy(&tokens),
            ..*frame
        })
    }
}

/// What a function may replace in its arguments before it expands them. Only those of the shown
/// page are expanded when that is not known.
pub(super) fn likely_tokens<'a>(called: Called<'a>) -> Vec<&'a str> {
    let has_tokens = [Role::Token, Role::Unknown].map(|role| called.function.argument_with(role));
    if has_tokens == [None, None] || !called.site.frame.is_root() {
        return Vec::new();
    }
    let (call, page) = (called.site.call, called.site.document().text());
    let name = call.name.span.of(page).trim_start();
    let name = name.split(':').next().unwrap_or(name).to_lowercase();
    let mut tokens = Vec::new();
    // The token where none is given.
    if name.starts_with("#arraymap") {
        tokens.push("x");
    }
    let plain = |nodes: &[Node]| match nodes {
        [Node::Text(span)] => Some(*span),
        _ => None,
    };
    let arguments = call.arguments.iter().filter_map(|part| plain(part.value()));
    let first = match called.first {
        First::Written(first) if first.nodes(call).is_empty() => Some(first.text),
        _ => None,
    };
    let arguments = first.into_iter().chain(arguments);
    // One argument may list several tokens, and a separator is none.
    let listed = arguments
        .flat_map(|span| span.of(page).split([',', ';']))
        .map(str::trim);
    let is_token =
        |text: &&str| (1..=LONGEST_TOKEN).contains(&text.len()) && numeric_value(text).is_none();
    tokens.extend(listed.filter(is_token));
    tokens
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    #[test]
    fn a_token_is_a_hole() {
        for text in [
            "{{#foo:1,2|,|@@|{{#expr: @@ * 2}}}}",
            "{{#foo:x|{{#expr: x * 2 + {{Data/x}} }}}}",
            "{{#lstmap:{{#foo:}}|,|@|<esc>{{#expr: @ * 2}}</esc>}}",
            "{{#listmap:list=1/2|fieldsep=/|token=$a,$b|pattern=<esc>{{#expr: $a * $b}}</esc>}}",
            "{{#dpl:category=A|format=,{{#expr: %COUNT% * 2}},,}}",
            "{{#foo:<esc>{{#expr: @ * 2}}</esc>}}",
        ] {
            assert!(Case::new(text).rules().is_empty(), "{text}");
        }
    }

    #[test]
    fn other_faults_beside_it_are_reported() {
        for text in [
            "{{#foo:1,2|,|@@|{{#expr: @@ * 1,000}}}}",
            "{{#lstmap:1,2|,|@|<esc>{{#expr: @ * 1,000}}</esc>}}",
            "{{#set:Share={{#expr: 1,000 * 2}} }}",
            "<gallery caption='{{#expr: 1,000 * 2}}'>\nA.jpg\n</gallery>",
            "<maplink text=\"{{#expr: 1,000 * 2}}\" />",
        ] {
            assert_eq!(Case::new(text).rules(), ["formatted-number"], "{text}");
        }
    }

    #[test]
    fn a_message_has_holes_and_no_other_page_does() {
        let message = |text| Case::new("").page("MediaWiki:Size", text);
        assert!(
            message("{{#ifexpr: $1 > $2|a|{{#expr: 1 / {{formatnum:$1|R}} }}}}")
                .rules()
                .is_empty()
        );
        assert_eq!(
            message("{{#expr: $1 % 2}}").fixed().0,
            "{{#expr: $1 mod 2}}"
        );
        assert_eq!(
            message("{{#expr: 1 < $1 < 5}}").rules(),
            ["chained-comparison"]
        );
        assert_eq!(Case::new("{{#expr: $1 > 2}}").rules(), ["formatted-number"]);
    }
}
