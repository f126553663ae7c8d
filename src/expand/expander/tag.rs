//! Extension tags.

use super::{Demand, Expander, TagSite};
use crate::expand::{Effects, Frame, Marker, Piece, Source};
use crate::wikitext::Span;

impl<'a> Expander<'a> {
    #[inline(never)]
    pub(super) fn tag(&mut self, site: TagSite<'a>) {
        let definition = self.table.tags[site.tag.number];
        if definition.signature.effects.intersects(Effects::USES_STORE) {
            self.use_store();
        }
        (definition.run)(self, site);
    }

    /// What most tags do: their wikitext is expanded and shown.
    pub fn show_tag(&mut self, site: TagSite<'a>) {
        let TagSite { frame, tag, demand } = site;
        let inner = self.frame_in(site);
        if demand != Demand::Value {
            return self.nodes(&tag.body, inner, demand);
        }
        let start = self.pieces.len();
        self.nodes(&tag.body, inner, self.demand_behind_marker());
        // A body with no pieces stands for one that was not expanded.
        if !tag.body.is_empty() && self.pieces.len() == start {
            self.typed(frame, Span::empty(tag.span.start));
        }
        let body = self.take(start);
        self.marker(Marker {
            frame,
            span: tag.span,
            name: tag.name.of(frame.document.text()),
            body,
            made: &[],
        });
    }

    /// The frame in which a tag's wikitext is expanded.
    pub fn frame_in(&self, TagSite { frame, tag, .. }: TagSite<'a>) -> &'a Frame<'a> {
        if tag.body.is_empty() || self.library.vocabulary.tag(tag).sees_arguments {
            return frame;
        }
        self.arena.alloc(Frame {
            arguments: &[],
            unknown_arguments: None,
            arguments_that_matter: 0,
            argument_effects: Effects::empty(),
            is_detached: true,
            ..*frame
        })
    }

    /// Functions see a tag as a marker that no other equals.
    pub fn marker(&mut self, marker: Marker<'a>) {
        let name = marker.name;
        let text = self.format(format_args!(
            "\x7F'\"`UNIQ--{name}-{:08X}-QINU`\"'\x7F",
            self.markers
        ));
        self.markers += 1;
        self.pieces.push(Piece {
            text,
            source: Source::Tag(self.arena.alloc(marker)),
        });
    }
}
