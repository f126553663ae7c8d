//! Leads from a page's text back to the XML that holds it.

use std::ops::Range;

use super::position::Position;
use super::tags::{CDATA_END, CDATA_START};
use super::text::{for_each_piece, sanitise};

/// Finds where in an element's content each offset of its text came from.
pub(in crate::input) struct PositionMap {
    text: String,
    /// By offset. Between two marks, the text is the same as the content.
    marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
struct Mark {
    offset: usize,
    position: Position,
    in_cdata: bool,
}

impl PositionMap {
    const MAX_STRETCH: usize = 256;

    pub fn new(content: &[u8], start: Position) -> Self {
        let content = sanitise(content);
        let mut last = Mark {
            offset: 0,
            position: start,
            in_cdata: false,
        };
        let (mut text, mut marks, mut reached) = (String::new(), vec![last], 0);
        let mut follows_reference = false;
        for_each_piece(&content, |source, mut piece| {
            let mut at = source.offset;
            // A reference is longer than its text, so its end needs a mark even if nothing follows.
            while std::mem::take(&mut follows_reference) || !piece.is_empty() {
                let (stretch, rest) = piece.split_at(piece.floor_char_boundary(Self::MAX_STRETCH));
                last = Mark {
                    offset: text.len(),
                    position: last
                        .position
                        .then(Position::across(&content.as_bytes()[reached..at])),
                    in_cdata: source.in_cdata,
                };
                marks.push(last);
                text.push_str(stretch);
                (reached, at, piece) = (at, at + stretch.len(), rest);
            }
            follows_reference =
                at > source.offset && !source.in_cdata && content[source.offset..].starts_with('&');
        });
        Self { text, marks }
    }

    fn mark(&self, offset: usize) -> Mark {
        self.marks[self.marks.partition_point(|mark| mark.offset <= offset) - 1]
    }

    pub fn position(&self, offset: usize) -> Option<Position> {
        let mark = self.mark(offset);
        let between = self.text.as_bytes().get(mark.offset..offset)?;
        Some(mark.position.then(Position::across(between)))
    }

    /// The XML to write between the positions of `range`, so that the text there is `replacement`.
    pub fn replacement(&self, range: Range<usize>, replacement: &str) -> Option<String> {
        let (before, after) = (self.text.get(..range.start)?, self.text.get(range.end..)?);
        let [starts_inside, ends_inside] =
            [range.start, range.end].map(|at| self.mark(at).in_cdata);
        let near: String = [
            &before[before.floor_char_boundary(before.len().saturating_sub(2))..],
            replacement,
            &after[..after.floor_char_boundary(2)],
        ]
        .concat();
        if starts_inside && ends_inside && !near.contains(CDATA_END) {
            return Some(replacement.into());
        }
        let escaped = replacement
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        let leave = if starts_inside { CDATA_END } else { "" };
        let enter = if ends_inside { CDATA_START } else { "" };
        Some([leave, &escaped, enter].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::xml::text::decode;

    #[test]
    fn offsets_lead_back_to_the_file() {
        let content = format!("&lt;é\r\n{}&amp;<![CDATA[x]]>", "é".repeat(300));
        let map = PositionMap::new(
            content.as_bytes(),
            Position {
                line: 5,
                column: 10,
            },
        );
        let find = |wanted| map.position(decode(content.as_bytes()).find(wanted).unwrap());
        assert_eq!(
            find('é'),
            Some(Position {
                line: 5,
                column: 14
            })
        );
        assert_eq!(
            find('x'),
            Some(Position {
                line: 6,
                column: 314
            })
        );
        assert_eq!(map.position(10_000), None);
    }

    #[test]
    fn any_replacement_reads_back_as_it_was_meant() {
        let content = "a&lt;<![CDATA[b]]c>&]]]]><![CDATA[>]]>d<![CDATA[e]]>&amp;";
        let map = PositionMap::new(content.as_bytes(), Position::default());
        let in_file = |offset| map.position(offset).unwrap().column as usize;
        for end in 0..=map.text.len() {
            for start in 0..=end {
                for replacement in ["", "<=", ">", "]]", "&lt;]]>"] {
                    let (mut xml, mut text) = (content.to_owned(), map.text.clone());
                    let written = map.replacement(start..end, replacement).unwrap();
                    xml.replace_range(in_file(start)..in_file(end), &written);
                    text.replace_range(start..end, replacement);
                    assert_eq!(decode(xml.as_bytes()), text, "{xml}");
                }
            }
        }
        assert_eq!(map.replacement(2..3, "<=").as_deref(), Some("<="));
    }
}
