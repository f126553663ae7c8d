//! Splits text into items that keep their origins, and joins them again.

use std::ops::Range;

use regex::{Regex, RegexBuilder};

use crate::expand::expander::Expander;
use crate::expand::{Obstacle, Piece, Reason, Text, piece};

/// What Arrays looks for: text, or a `/pattern/`.
pub(in crate::expand) enum Needle<'a> {
    Text(&'a str),
    Pattern(Regex),
}

impl<'a> Needle<'a> {
    /// An error for a pattern that PHP may read otherwise than the `regex` crate.
    pub fn read(text: &'a str, haystack_is_ascii: bool) -> Result<Self, Obstacle<'a>> {
        let mut characters = text.chars();
        let parts = characters
            .next()
            .filter(|first| "/|%".contains(*first))
            .and_then(|edge| {
                let (source, flags) = characters.as_str().rsplit_once(edge)?;
                flags
                    .chars()
                    .all(|flag| "imsSuUx".contains(flag))
                    .then_some((edge, source, flags))
            });
        let Some((edge, source, flags)) = parts else {
            return Ok(Self::Text(text));
        };
        let is_portable = (flags.contains('u') || haystack_is_ascii && source.is_ascii())
            && !source.replace(&format!("\\{edge}"), "").contains(edge)
            && !["&&", "--", "~~", "\\<", "\\>"]
                .iter()
                .any(|odd| source.contains(odd));
        let pattern = RegexBuilder::new(source)
            .case_insensitive(flags.contains('i'))
            .multi_line(flags.contains('m'))
            .dot_matches_new_line(flags.contains('s'))
            .swap_greed(flags.contains('U'))
            .ignore_whitespace(flags.contains('x'))
            .size_limit(1 << 20)
            .build();
        pattern
            .ok()
            .filter(|_| is_portable)
            .map(Self::Pattern)
            .ok_or(Reason::Unsupported.into())
    }

    /// Text must be the whole item; a pattern, any part of it.
    pub fn matches(&self, item: &str) -> bool {
        match self {
            Self::Text(text) => *text == item,
            Self::Pattern(pattern) => pattern.is_match(item),
        }
    }

    /// Where it stands in a text. Empty text stands between all characters.
    pub fn places(&self, text: &str) -> Vec<Range<usize>> {
        match self {
            Self::Text(needle) => text
                .match_indices(needle)
                .map(|(at, _)| at..at + needle.len())
                .collect(),
            Self::Pattern(pattern) => pattern.find_iter(text).map(|found| found.range()).collect(),
        }
    }
}

impl<'a> Expander<'a> {
    /// The trimmed items between the places of a delimiter.
    pub(in crate::expand::extensions) fn split(
        &mut self,
        list: Text<'a>,
        delimiter: &Needle,
    ) -> Result<Vec<Text<'a>>, Obstacle<'a>> {
        let text = self.known(list)?;
        let places = delimiter.places(text);
        self.record.work += places.len() * (1 + list.len() / 8);
        if self.is_exhausted() {
            return Err(Reason::Limit.into());
        }
        let mut start = 0;
        let ends = places
            .into_iter()
            .chain(std::iter::once(text.len()..text.len()));
        let items = ends.map(|place| {
            let range = std::mem::replace(&mut start, place.end)..place.start;
            let item: Vec<Piece> = piece::slice(list, range).collect();
            let item = self.arena.alloc_slice_copy(&item);
            piece::trim(item);
            &*item
        });
        Ok(items.collect())
    }

    /// `last` stands before the last item.
    pub(in crate::expand::extensions) fn join(
        &mut self,
        items: &[Text<'a>],
        separator: Text<'a>,
        last: Text<'a>,
    ) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.repeat(if index + 1 == items.len() {
                    last
                } else {
                    separator
                });
            }
            self.record.work += 1;
            self.repeat(item);
        }
    }
}
