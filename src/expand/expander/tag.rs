//! Extension tags.

use super::{Demand, Expander, TagSite};
use crate::expand::{CallSite, Effects, Frame, Marker, Obstacle, Piece, Source, Text};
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
        let frame = self.frame_in(site);
        self.show_in_tag(site, |expander, demand| {
            expander.nodes(&site.tag.body, frame, demand)
        })
    }

    /// Gives a tag's marker, with what `expand` gives as its body.
    pub fn show_in_tag(&mut self, site: TagSite<'a>, expand: impl FnOnce(&mut Self, Demand)) {
        if site.demand != Demand::Value {
            return expand(self, site.demand);
        }
        let body = self.capture(|expander| expand(expander, expander.demand_behind_marker()));
        self.marker_of(site, (!site.tag.body.is_empty()).then_some(body));
    }

    /// The body is None for a tag that expands nothing.
    pub fn marker_of(
        &mut self,
        TagSite { frame, tag, .. }: TagSite<'a>,
        mut body: Option<Text<'a>>,
    ) {
        // In a marker, only that kind of body has no pieces.
        if body.is_some_and(<[_]>::is_empty) {
            let text = Span::empty(tag.span.start).of(frame.document.text());
            body = Some(self.arena.alloc([Piece {
                text,
                source: Source::Typed(frame),
            }]));
        }
        self.marker(Marker {
            frame,
            span: tag.span,
            name: tag.name.of(frame.document.text()),
            body: body.unwrap_or_default(),
            made: &[],
        });
    }

    /// A tag may give any text, read any argument and set any variable, for all that is known.
    pub fn unknown_tag(&mut self, site: TagSite<'a>, obstacle: impl Into<Obstacle<'a>>) {
        let obstacle = site.meets(obstacle);
        self.store.forget_all(obstacle);
        self.leave_arguments_unread(site.frame, obstacle);
        self.unknown(obstacle);
    }

    /// A tag as the call site of what it prints or runs.
    pub fn call_site_of(&self, TagSite { frame, tag, .. }: TagSite<'a>) -> CallSite<'a> {
        let call = self.arena.alloc(frame.document.tree.call_for(tag));
        CallSite { frame, call }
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

    pub fn marker(&mut self, marker: Marker<'a>) {
        let text = self.marker_text(marker.name);
        self.pieces.push(Piece {
            text,
            source: Source::Tag(self.arena.alloc(marker)),
        });
    }

    /// Functions see a tag as a marker that no other equals.
    pub fn marker_text(&mut self, name: &str) -> &'a str {
        self.markers += 1;
        let number = self.markers - 1;
        self.format(format_args!(
            "\x7F'\"`UNIQ--{name}-{number:08X}-QINU`\"'\x7F"
        ))
    }
}
