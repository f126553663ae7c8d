//! `#arraymap` and `#arraymaptemplate`, and the patterns that `#arrayprint` has too.

use super::Outcome;
use super::list::Needle;
use crate::expand::expander::{Demand, Expander};
use crate::expand::functions::nth;
use crate::expand::piece::Token;
use crate::expand::{CallSite, Frame, Head, Obstacle, Piece, Printer, Reason, Text, flatten};
use crate::wikitext::{BLANKS, Node};

/// The extension parses a pattern anew, so these would change its structure.
const MARKUP: [char; 7] = ['{', '}', '|', '=', '[', ']', '<'];

impl<'a> Expander<'a> {
    pub(super) fn map(&mut self, call_site: CallSite<'a>, list: Text<'a>) -> Outcome<'a> {
        let escapes = [("\\n", "\n"), ("\\s", " ")];
        let delimiter = self.setting(call_site, 1, ",", &escapes)?;
        let separator = self.setting(call_site, 4, ", ", &escapes)?;
        let conjunction = match self.setting(call_site, 5, separator, &escapes)? {
            same if same == separator => separator,
            other => self.format(format_args!(" {} ", other.trim_matches(BLANKS))),
        };
        let items = self.filled_items(list, delimiter)?;
        let mut results = match nth(call_site, 3) {
            Some(_) => self.fill_pattern(call_site, &items)?,
            None if nth(call_site, 2).is_none() => items,
            None => return Err(Reason::Unsupported.into()),
        };
        // An empty result is skipped, so an unknown one leaves the separators in doubt.
        let may_be_empty = |result: &Text| {
            result
                .iter()
                .all(|piece| piece.is_blank() || piece.unknown().is_some())
        };
        let doubtful = results.iter().filter(|result| may_be_empty(result));
        let doubt = doubtful
            .flat_map(|result| result.iter())
            .find_map(Piece::unknown);
        results.retain(|result| !result.iter().all(Piece::is_blank));
        let [separator, conjunction] = [separator, conjunction].map(|text| match doubt {
            Some(unknown) => self.capture(|expander| expander.unknown(unknown.obstacle)),
            None => self.printed(call_site, text),
        });
        self.join(&results, separator, conjunction);
        Ok(())
    }

    pub(super) fn map_template(&mut self, call_site: CallSite<'a>, list: Text<'a>) -> Outcome<'a> {
        let name = self.nth_text(call_site, 1)?;
        let escapes = [("\\n", "\n")];
        let delimiter = self.setting(call_site, 2, ",", &escapes)?;
        let separator = self.setting(call_site, 3, ", ", &escapes)?;
        let items = self.filled_items(list, delimiter)?;
        let head = self.library.head_named(
            name,
            true,
            (!self.options.is_anywhere).then_some(self.shown),
        );
        let is_plain = |item: &Text| !flatten(item).contains(['{', '}', '|', '[', ']', '<']);
        if !items.iter().all(is_plain) || matches!(head, Head::Function(..) | Head::Literal) {
            return Err(Reason::Unsupported.into());
        }
        let call = |item: &Text<'a>| {
            self.capture(|expander| {
                expander.call_with(call_site, &head, &[("1", true, item)], Demand::Value)
            })
        };
        let results: Vec<Text> = items.iter().map(call).collect();
        let separator = self.printed(call_site, separator);
        self.join(&results, separator, separator);
        Ok(())
    }

    /// The call's pattern, expanded once for each item.
    pub(super) fn fill_pattern(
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

    pub(super) fn printed(&mut self, call_site: CallSite<'a>, text: &str) -> Text<'a> {
        self.capture(|expander| expander.print(call_site, Printer::Other, text, &[]))
    }

    fn setting(
        &mut self,
        call_site: CallSite<'a>,
        number: usize,
        default: &'a str,
        escapes: &[(&str, &str)],
    ) -> Result<&'a str, Obstacle<'a>> {
        if nth(call_site, number).is_none() {
            return Ok(default);
        }
        let text = self.nth_text(call_site, number)?;
        // What a tag such as `<nowiki>` holds is not at hand here.
        if text.contains('\x7F') {
            return Err(Reason::Unsupported.into());
        }
        let text = escapes
            .iter()
            .fold(text.to_owned(), |text, (escape, meaning)| {
                text.replace(escape, meaning)
            });
        Ok(self.arena.alloc_str(&text))
    }

    fn filled_items(
        &mut self,
        list: Text<'a>,
        delimiter: &str,
    ) -> Result<Vec<Text<'a>>, Obstacle<'a>> {
        let mut items = self.split(list, &Needle::Text(delimiter))?;
        items.retain(|item| !item.iter().all(Piece::is_blank));
        Ok(items)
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
