//! The marks of the Translate extension, which are gone before MediaWiki parses a page.

use std::sync::LazyLock;

use regex::Regex;

use super::Parser;
use crate::wikitext::Span;

const OPENING_TAGS: [&str; 2] = ["<translate>", "<translate nowrap>"];
const CLOSING_TAG: &str = "</translate>";

/// The tags of a variable, in both notations, and the number of a unit.
static INNER_MARK: LazyLock<Option<Regex>> = LazyLock::new(|| {
    Regex::new(r"^(?:<tvar(?:\s+name\s*=|\|)[^<>]+>|</tvar\s*>|</>|<!--T:[^_/\n<>]+-->[\n ]?)").ok()
});

impl Parser<'_> {
    /// The mark at the present `<`, with the white space that goes with it.
    pub(super) fn translation_mark(&mut self) -> Option<Span> {
        let (start, rest) = (self.position, self.rest());
        if !self.is_translatable {
            let is_tag = |tag: &&&str| self.tags.has_translation_marks && rest.starts_with(**tag);
            let end = start + OPENING_TAGS.iter().find(is_tag)?.len();
            self.closing_tag("translate", end)?;
            self.is_translatable = true;
            let line_break = usize::from(self.text[end..].starts_with('\n'));
            return Some(Span::new(start, end + line_break));
        }
        if rest.starts_with(CLOSING_TAG) {
            self.is_translatable = false;
            let line_break = usize::from(self.text[..start].ends_with('\n'));
            return Some(Span::new(start - line_break, start + CLOSING_TAG.len()));
        }
        let mark = INNER_MARK.as_ref()?.find(rest)?;
        Some(Span::new(start, start + mark.end()))
    }
}
