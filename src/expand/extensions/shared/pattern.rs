//! The patterns of `#arraymap` and `#arrayprint`: the third argument is a token, which is replaced
//! in the source of the fourth.

use crate::expand::expander::{Expander, nth};
use crate::expand::piece::Token;
use crate::expand::{CallSite, Frame, Obstacle, Reason, Text, flatten};
use crate::wikitext::{BLANKS, Node};

/// The extension parses a pattern anew, so these would change its structure.
const MARKUP: [char; 7] = ['{', '}', '|', '=', '[', ']', '<'];

impl<'a> Expander<'a> {
    /// The call's pattern, expanded once for each item.
    pub(in crate::expand::extensions) fn fill_pattern(
        &mut self,
        call_site: CallSite<'a>,
        items: &[Text<'a>],
    ) -> Result<Vec<Text<'a>>, Obstacle<'a>> {
        let (frame, pattern) = (call_site.frame, nth(call_site, 3).unwrap_or_default());
        let token = plain_token(call_site).ok_or(Reason::Unsupported)?;
        let has_calls = pattern.iter().any(|node| !matches!(node, Node::Text(_)));
        let changes_structure = |item: &Text| {
            let item = flatten(item);
            item.contains(['{', '}']) || item.contains("<!--") || has_calls && item.contains(MARKUP)
        };
        // An outer function has written its own item into this pattern, where the token may be.
        let holds_token = |outer: &Token| flatten(outer.value).contains(token);
        if items.iter().any(changes_structure) || frame.tokens.iter().any(holds_token) {
            return Err(Reason::Unsupported.into());
        }
        let fill = |value: &Text<'a>| {
            let tokens = [frame.tokens, &[Token { text: token, value }]].concat();
            let frame = self.arena.alloc(Frame {
                tokens: self.arena.alloc_slice_copy(&tokens),
                ..*frame
            });
            self.value(pattern, frame)
        };
        Ok(items.iter().map(fill).collect())
    }
}

/// None for a token that is computed, empty, or markup.
fn plain_token<'a>(call_site: CallSite<'a>) -> Option<&'a str> {
    let [Node::Text(span)] = nth(call_site, 2)? else {
        return None;
    };
    let token = span.of(call_site.document().text()).trim_matches(BLANKS);
    let is_plain = !token.is_empty()
        && !token.contains(MARKUP)
        && call_site.frame.first_token(*span).is_none();
    is_plain.then_some(token)
}
