//! The PortableInfobox extension, whose tag lays out the arguments of the template that holds it.

mod rows;
mod values;
mod xml;

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use self::rows::{Refused, Rows};
use self::values::Values;
use self::xml::Element;
use crate::expand::expander::{Expander, Extension, TagSite, tags};
use crate::expand::{Piece, Reason, Source, TagUse};
use crate::memo::Memo;
use crate::sync::locked;
use crate::wikitext::{Span, Tag, TagParts};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[],
    tags: TAGS,
};

tags! {
    INFOBOX {
        names: Common["infobox"],
        wikitext: contents,
        decodes_references: true,
        uses: arguments_used,
        sees_arguments: true,
        runs_when_built: true,
        effects: [READS_ALL_ARGUMENTS],
        run: |expander, site| expander.infobox(site),
    }
}

const ATTRIBUTES: [&str; 9] = [
    "theme",
    "theme-source",
    "layout",
    "type",
    "name",
    "accent-color-source",
    "accent-color-default",
    "accent-color-text-source",
    "accent-color-text-default",
];

/// A box that is no XML runs nothing.
fn contents(page: &str, parts: TagParts) -> Vec<Span> {
    let mut contents = Vec::new();
    if let Some(infobox) = Element::of_body(page, parts.body) {
        infobox.walk(&mut |element| contents.extend(element.content.filter(|it| !it.is_empty())));
    }
    contents
}

/// The XML of a tag, which is read once for all pages.
fn elements_of(memo: &Memo, page: &str, tag: &Tag) -> Option<Arc<Element>> {
    #[derive(Default)]
    struct Boxes(Mutex<FxHashMap<usize, Option<Arc<Element>>>>);
    let boxes = memo.get_or_init(Boxes::default);
    let read = || Element::of_body(page, tag.parts.body).map(Arc::new);
    locked(&boxes.0)
        .entry(tag.span.start)
        .or_insert_with(read)
        .clone()
}

/// An element shows its `source`, or else has a format that runs only if that is filled.
fn arguments_used(memo: &Memo, page: &str, tag: &Tag) -> Vec<TagUse> {
    let mut uses = Vec::new();
    if let Some(infobox) = elements_of(memo, page, tag) {
        infobox.walk(&mut |element| {
            let format = element
                .child("format")
                .map(|format| format.content.unwrap_or_default());
            let name = element.attribute("source").map(String::from);
            uses.extend(name.map(|name| TagUse {
                name,
                opens: format,
            }));
        });
    }
    uses
}

impl<'a> Expander<'a> {
    fn infobox(&mut self, site: TagSite<'a>) {
        let TagSite { frame, tag, .. } = site;
        for argument in frame.arguments_in_order().unwrap_or_default() {
            self.value_of(argument);
        }
        if self.may_have_lost_section(site) {
            let obstacle = site.meets(Reason::Extension);
            self.record.undecided.push(obstacle);
            return self.unknown_tag(site, obstacle);
        }
        let mut names = tag.parts.attribute_names(site.page());
        let is_allowed = names.all(|name| ATTRIBUTES.contains(&&*name.to_ascii_lowercase()));
        let infobox = elements_of(&frame.document.memo, site.page(), tag).filter(|_| is_allowed);
        let shown = infobox
            .ok_or(Refused)
            .and_then(|it| Rows::new(Values::new(self, site)).of_box(&it));
        // The extension's message about a malformed box is in the wiki's words.
        let body = shown
            .unwrap_or_else(|Refused| self.capture(|it| it.unknown(site.meets(Reason::Extension))));
        self.marker_of(site, Some(body));
    }

    /// In the body of `#tag`, a `<section>` is another extension's tag, if the wiki has that.
    fn may_have_lost_section(&self, site: TagSite<'a>) -> bool {
        let is_section =
            |piece: Piece| matches!(piece.source, Source::Tag(it) if it.name == "section");
        self.library.site().facts.tags.is_none()
            && site.frame.origins_of(site.tag.span).any(is_section)
    }
}
