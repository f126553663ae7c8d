//! Tags that at most expand some of their text, and show it.

use super::shared::{no_arguments, nothing, whole_body};
use crate::expand::Reason;
use crate::expand::expander::{Demand, Expander, Extension, TagSite, tags};
use crate::expand::store::Store;
use crate::wikitext::{Span, TagParts};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[],
    tags: TAGS,
};

tags! {
    INERT {
        names: Common[
            "nowiki", "pre", "syntaxhighlight", "source", "math", "chem", "ce", "score",
            "timeline", "graph", "hiero", "templatestyles", "templatedata", "categorytree",
            "charinsert", "section",
        ],
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    RARE_INERT {
        names: Rare["html", "rss", "youtube"],
        wikitext: nothing,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    LIVE {
        names: Common["indicator", "langconvert"],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    TABBER {
        names: Rare["tabber"],
        wikitext: contents_of_tabs,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    IMAGE_MAP {
        names: Common["imagemap"],
        wikitext: options_of_image,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.image_map(site),
    }
    FOOTNOTE {
        names: Common["ref"],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.footnote(site),
    }
    DETACHED {
        names: Common["references", "inputbox"],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    GALLERY {
        names: Common["gallery"],
        wikitext: captions,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
    MAP {
        names: Common["mapframe", "maplink"],
        wikitext: |page, parts| Vec::from_iter(parts.attribute("text", page)),
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: false,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.show_tag(site),
    }
}

impl<'a> Expander<'a> {
    /// The file's name and the links stand round the options, as they were typed.
    fn image_map(&mut self, site: TagSite<'a>) {
        let (frame, nodes, body) = (self.frame_in(site), &site.tag.body, site.tag.parts.body);
        let Some((first, last)) = nodes.first().zip(nodes.last()) else {
            return self.show_tag(site);
        };
        self.show_in_tag(site, |expander, demand| {
            let keep = |expander: &mut Self, start, end| {
                if demand == Demand::Value {
                    expander.typed(frame, Span::new(start, end));
                }
            };
            keep(expander, body.start, first.span().start);
            expander.nodes(nodes, frame, demand);
            keep(expander, last.span().end, body.end);
        })
    }

    /// Footnotes are expanded later, when variables may hold anything.
    fn footnote(&mut self, site: TagSite<'a>) {
        let store = std::mem::replace(&mut self.store, Store::unknown(Reason::Extension.into()));
        self.show_tag(site);
        self.store = store;
    }
}

/// The stretches between the places of a separator.
fn split<'t>(page: &'t str, span: Span, separator: &'t str) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    span.of(page).split(separator).map(move |text| {
        let part = Span::new(start, start + text.len());
        start = part.end + separator.len();
        part
    })
}

/// What follows the first separator, if `is_head` accepts what stands before it.
fn after(page: &str, span: Span, separator: char, is_head: fn(&str) -> bool) -> Option<Span> {
    let (head, rest) = span.of(page).split_once(separator)?;
    is_head(head).then(|| Span::new(span.end - rest.len(), span.end))
}

fn is_filled(text: &str) -> bool {
    !text.trim().is_empty()
}

/// A file's name is not expanded, and a line without a possible one is dropped.
fn may_name_file(text: &str) -> bool {
    is_filled(text) && !text.contains(['{', '}', '[', ']', '<', '>'])
}

/// A tab is `label = content`, and is dropped without a label.
fn contents_of_tabs(page: &str, parts: TagParts) -> Vec<Span> {
    let tabs = split(page, parts.body, "|-|");
    tabs.filter_map(|tab| after(page, tab, '=', is_filled))
        .collect()
}

fn captions(page: &str, parts: TagParts) -> Vec<Span> {
    let lines = split(page, parts.body, "\n");
    let of_files = lines.filter_map(|line| after(page, line, '|', may_name_file));
    let of_gallery = parts.attribute("caption", page);
    of_gallery.into_iter().chain(of_files).collect()
}

/// The first line that is no comment has the image. The others have links, which are not expanded.
fn options_of_image(page: &str, parts: TagParts) -> Vec<Span> {
    let counts = |line: &Span| is_filled(line.of(page)) && !line.of(page).trim().starts_with('#');
    let image = split(page, parts.body, "\n").find(counts);
    Vec::from_iter(image.and_then(|line| after(page, line, '|', may_name_file)))
}
