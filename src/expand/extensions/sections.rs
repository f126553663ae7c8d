//! Labeled Section Transclusion: `#lst`, `#lstx` and `#lsth`.

use std::sync::LazyLock;

use regex::Regex;

use crate::expand::expander::{Attempt, Called, Demand, Expander, Extension, functions, nth};
use crate::expand::{
    CallSite, Document, Frame, Head, Piece, Reason, Source, Trouble, flatten, piece,
};
use crate::wiki::namespace;
use crate::wikitext::{Node, Span};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    LABELLED {
        names: HookAndAliases["lst", "section"],
        arguments: [Page, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.section(Selection::Labelled, call),
    }
    ALL_BUT_LABELLED {
        names: HookAndAliases["lstx", "section-x"],
        arguments: [Page, Setting, Lazy, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.section(Selection::AllButLabelled, call),
    }
    UNDER_HEADING {
        names: HookAndAliases["lsth", "section-h"],
        arguments: [Page, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.section(Selection::UnderHeading, call),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    Labelled,
    AllButLabelled,
    UnderHeading,
}

/// The tag's names in German, Portuguese and Hebrew, which the parser does not know.
const LOCAL_TAGS: [&str; 3] = ["<abschnitt", "<trecho", "<קטע"];

/// What a `<section>` tag begins and ends.
#[derive(Default)]
struct Label<'a> {
    begins: Vec<&'a str>,
    ends: Vec<&'a str>,
}

impl<'a> Expander<'a> {
    fn section(&mut self, selection: Selection, call: Called<'a>) -> Attempt<'a> {
        let (call_site, name, demand) = (call.site, call.first_text(), call.demand);
        let Some(title) = self
            .known(name)
            .map(|name| self.library.site().title(name, namespace::MAIN))?
        else {
            return Ok(());
        };
        let page = match self.library.template(title) {
            Head::Template(number) => self.edited_or(self.library.document(number)),
            Head::Missing(title) => {
                let text = self.format(format_args!(
                    "[[{}]]",
                    self.library.site().full_name(&title)
                ));
                self.pieces.push(Piece {
                    text,
                    source: Source::Missing(call_site),
                });
                return Ok(());
            }
            Head::Unknown(reason) => return Err(reason.into()),
            _ => return Err(Reason::Unsupported.into()),
        };
        if call_site.is_inside(page) {
            self.print_failure(call_site, Trouble::Other, &[]);
            return Ok(());
        }
        let frame = self.frame_with(call_site, page, &[]);
        match selection {
            Selection::UnderHeading => self.under_heading(call_site, frame),
            _ if nth(call_site, 1).is_none() => {
                self.nodes(&page.tree.nodes, frame, demand);
                Ok(())
            }
            _ => self.labelled(
                call_site,
                frame,
                selection == Selection::AllButLabelled,
                demand,
            ),
        }
    }

    fn labelled(
        &mut self,
        call_site: CallSite<'a>,
        frame: &'a Frame<'a>,
        is_inverse: bool,
        demand: Demand,
    ) -> Attempt<'a> {
        let first = self.nth_text(call_site, 1)?;
        let replacement = if is_inverse {
            self.nth_value(call_site, 2)
        } else {
            &[]
        };
        let last_at = 2 + usize::from(is_inverse);
        let last = if nth(call_site, last_at).is_some() {
            self.nth_text(call_site, last_at)?
        } else {
            first
        };
        let nodes = &frame.document.tree.nodes;
        let labels = labels(frame.document).ok_or(Reason::Unsupported)?;
        self.record.work += nodes.len() / 4;

        let starts_at_top = first.is_empty() && !is_inverse;
        let mut is_inside = starts_at_top;
        for (node, label) in nodes.iter().zip(labels) {
            let Some(label) = label else {
                if is_inside != is_inverse {
                    self.nodes(std::slice::from_ref(node), frame, demand);
                }
                continue;
            };
            if !is_inside && label.begins.contains(&first) {
                is_inside = true;
                self.repeat(replacement);
            }
            if is_inside && label.ends.contains(&last) {
                is_inside = false;
                if starts_at_top {
                    break;
                }
            }
        }
        Ok(())
    }

    fn under_heading(&mut self, call_site: CallSite<'a>, frame: &'a Frame<'a>) -> Attempt<'a> {
        let (heading, until) = (self.nth_text(call_site, 1)?, self.nth_text(call_site, 2)?);
        let page = frame.document;
        let Some(range) = text_under(page.text(), heading, until) else {
            return Ok(());
        };
        // The extension cuts the source and parses the cut, and takes a second use for a loop.
        let cuts_node = |node: &Node| {
            !matches!(node, Node::Text(_))
                && node.span().overlaps(range)
                && !range.contains(node.span())
        };
        let cuts_comment = |comment: &Span| comment.overlaps(range) && !range.contains(*comment);
        let is_repeated = self
            .store
            .headings_used
            .contains(&(std::ptr::from_ref(page), range));
        self.store.headings_used.push((page, range));
        if is_repeated
            || page.tree.has_include_tags
            || page.tree.nodes.iter().any(cuts_node)
            || page.tree.comments.iter().any(cuts_comment)
        {
            return Err(Reason::Unsupported.into());
        }
        let start = self.pieces.len();
        for node in page
            .tree
            .nodes
            .iter()
            .filter(|node| node.span().overlaps(range))
        {
            match node {
                Node::Text(span) => self.typed(
                    frame,
                    Span::new(span.start.max(range.start), span.end.min(range.end)),
                ),
                _ => self.nodes(std::slice::from_ref(node), frame, Demand::Value),
            }
        }
        piece::trim(&mut self.pieces[start..]);
        // It expands the result once more.
        if flatten(&self.pieces[start..]).contains("{{") {
            Err(Reason::Unsupported.into())
        } else {
            Ok(())
        }
    }
}

/// For each top-level node, its label if it is one. None if the page has labels in other forms.
fn labels(page: &Document) -> Option<Vec<Option<Label<'_>>>> {
    static ATTRIBUTE: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(r#"\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^=]*?)\s*$|(\S*))"#).ok()
    });
    let text = page.text();
    let lowered = text.to_ascii_lowercase();
    if LOCAL_TAGS.iter().any(|tag| lowered.contains(tag)) {
        return None;
    }
    let label = |node: &Node| {
        let Node::Tag(tag) = node else {
            return Some(None);
        };
        if !tag.name.of(text).eq_ignore_ascii_case("section") {
            return Some(None);
        }
        let attributes = Span::new(tag.name.end, tag.span.end)
            .of(text)
            .strip_suffix("/>")?;
        let mut label = Label::default();
        for found in ATTRIBUTE.as_ref()?.captures_iter(attributes) {
            let value = found.iter().skip(2).flatten().next()?.as_str();
            let names = match found[1].to_ascii_lowercase().as_str() {
                "begin" => &mut label.begins,
                "end" => &mut label.ends,
                _ => return None,
            };
            // Without quotes, the first word of a name is a name too.
            let first_word = value.split_once(' ').filter(|_| found.get(4).is_some());
            names.extend([value].into_iter().chain(first_word.map(|(word, _)| word)));
        }
        Some(Some(label))
    };
    page.tree.nodes.iter().map(label).collect()
}

/// From a heading to the one named `until`, or else to the next that is no deeper. With no heading
/// named, the lead.
fn text_under(text: &str, heading: &str, until: &str) -> Option<Span> {
    let mut offset = 0;
    let headings: Vec<(Span, usize, &str)> = text
        .split('\n')
        .filter_map(|line| {
            let span = Span::new(offset, offset + line.len());
            offset = span.end + 1;
            let line = line.trim_end();
            let level = line.len() - line.trim_start_matches('=').len();
            let name = line[level..].strip_suffix(&line[..level])?;
            (1..=6).contains(&level).then(|| (span, level, name.trim()))
        })
        .collect();
    let (start, level) = match heading {
        "" => (0, 6),
        _ => headings
            .iter()
            .find(|(.., name)| name.eq_ignore_ascii_case(heading))
            .map(|(span, level, _)| (span.end, *level))?,
    };
    let mut later = headings.iter().filter(|(span, ..)| span.start >= start);
    let named = later
        .clone()
        .find(|(.., name)| !until.is_empty() && name.eq_ignore_ascii_case(until));
    let end = named.or_else(|| later.find(|(_, other, _)| *other <= level));
    Some(match end {
        // A heading on the very first line leaves all but the last byte.
        Some((span, ..)) if span.start == 0 => {
            Span::new(0, text.floor_char_boundary(text.len() - 1))
        }
        Some((span, ..)) => Span::new(start, span.start),
        None => Span::new(start, text.len()),
    })
}
