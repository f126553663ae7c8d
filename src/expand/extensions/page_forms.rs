//! `#arraymap` and `#arraymaptemplate` of the Page Forms extension.

use crate::expand::expander::{Attempt, Demand, Expander, Extension, functions, nth};
use crate::expand::extensions::shared::Needle;
use crate::expand::{CallSite, Head, Obstacle, Piece, Reason, Text, flatten};
use crate::wikitext::BLANKS;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    MAP {
        names: Hooks["arraymap"],
        arguments: [Shown, Setting, Token, Pattern, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| expander.map(call.site, call.first_text()),
    }
    MAP_TEMPLATE {
        names: Hooks["arraymaptemplate"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [EXPANDS_ANYTHING],
        run: |expander, call| expander.map_template(call.site, call.first_text()),
    }
}

impl<'a> Expander<'a> {
    fn map(&mut self, call_site: CallSite<'a>, list: Text<'a>) -> Attempt<'a> {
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

    fn map_template(&mut self, call_site: CallSite<'a>, list: Text<'a>) -> Attempt<'a> {
        let name = self.nth_text(call_site, 1)?;
        let escapes = [("\\n", "\n")];
        let delimiter = self.setting(call_site, 2, ",", &escapes)?;
        let separator = self.setting(call_site, 3, ", ", &escapes)?;
        let items = self.filled_items(list, delimiter)?;
        let head = self.head_named(name, true)?;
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
