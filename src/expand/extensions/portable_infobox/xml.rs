//! Reads an infobox's body as the extension does: as XML, with raw wikitext in some elements.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::wiki::decode_references;
use crate::wikitext::Span;

/// Their contents are wikitext, up to the first closing tag of the same name.
const RAW_ELEMENTS: [&str; 5] = ["default", "label", "format", "navigation", "header"];
/// The extension's XML parser refuses more.
const MAX_DEPTH: usize = 256;

pub(super) struct Element {
    pub name: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
    /// Where its wikitext lies in the page. None if it has text that XML has changed.
    pub content: Option<Span>,
}

impl Element {
    /// None for a body that is no XML.
    pub fn of_body(page: &str, body: Span) -> Option<Self> {
        let (xml, contents) = as_xml(page, body);
        if is_too_deep(&xml) {
            return None;
        }
        let document = roxmltree::Document::parse(&xml).ok()?;
        Some(Self::of_node(document.root_element(), &contents))
    }

    fn of_node(node: roxmltree::Node, contents: &FxHashMap<usize, Span>) -> Self {
        let name = node.tag_name().name();
        let children = node.children().filter(roxmltree::Node::is_element);
        let children = Vec::from_iter(children.map(|child| Self::of_node(child, contents)));
        let closing_tag = node.range().end.saturating_sub(name.len() + "</>".len());
        let has_text = node.children().any(|child| child.is_text());
        let content = contents.get(&closing_tag).filter(|_| children.is_empty());
        Self {
            name: name.into(),
            attributes: node
                .attributes()
                .map(|it| (it.name().into(), it.value().into()))
                .collect(),
            children,
            content: content.copied().or((!has_text).then(Span::default)),
        }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let named = self.attributes.iter().find(|(own, _)| own == name);
        named.map(|(_, value)| value.as_str())
    }

    /// The first with a name.
    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// Visits all that it holds, in order.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        for child in &self.children {
            visit(child);
            child.walk(visit);
        }
    }
}

/// The raw contents of one kind of element. Any `<name…>` opens one, also an empty `<name/>`.
fn raw_contents(text: &str, name: &str) -> Vec<Range<usize>> {
    let (opening, closing) = (format!("<{name}"), format!("</{name}>"));
    let next = |from: usize| {
        let tag = from + text[from..].find(&opening)?;
        let start = tag + text[tag..].find('>')? + 1;
        Some(start..start + text[start..].find(&closing)?)
    };
    std::iter::successors(next(0), |last| next(last.end + closing.len())).collect()
}

/// Also gives each raw content, by where its closing tag stands in the XML.
fn as_xml(page: &str, body: Span) -> (String, FxHashMap<usize, Span>) {
    let text = body.of(page);
    let contents = RAW_ELEMENTS
        .iter()
        .flat_map(|name| raw_contents(text, name));
    let edges = contents.flat_map(|it| [(it.start, None), (it.end, Some(body.part(it)))]);
    let mut edges = Vec::from_iter(edges);
    edges.sort();
    let (mut xml, mut by_closing_tag, mut end) =
        (String::from("<infobox>"), FxHashMap::default(), 0);
    for (at, ended) in edges
        .into_iter()
        .chain([(text.len(), Some(Span::default()))])
    {
        xml += &decoded(&text[end..at]);
        xml += match ended {
            _ if at == text.len() => "</infobox>",
            Some(_) => "]]>",
            None => "<![CDATA[",
        };
        by_closing_tag.extend(ended.map(|content| (xml.len(), content)));
        end = at;
    }
    (xml, by_closing_tag)
}

/// An upper bound, which raw contents do not count for.
fn is_too_deep(xml: &str) -> bool {
    let outside = xml
        .split("<![CDATA[")
        .map(|part| part.split_once("]]>").map_or(part, |it| it.1));
    let tags = outside.flat_map(|part| part.split('<').skip(1));
    let mut depth = 0usize;
    for tag in tags.map(|tag| tag.split('>').next().unwrap_or_default()) {
        match tag.bytes().next() {
            Some(b'/') => depth = depth.saturating_sub(1),
            Some(b'!' | b'?') => {}
            _ => depth += usize::from(!tag.ends_with('/')),
        }
        if depth > MAX_DEPTH {
            return true;
        }
    }
    false
}

/// Each reference and each `&`, with what the extension makes of it. It decodes the references,
/// and then escapes each `&`.
pub(super) fn meanings(text: &str) -> Vec<(Range<usize>, String)> {
    const LONGEST_REFERENCE: usize = 12;
    let meaning = |(at, _)| {
        let length = text[at..]
            .bytes()
            .take(LONGEST_REFERENCE)
            .position(|byte| byte == b';');
        let reference = &text[at..=at + length.unwrap_or(0)];
        match decode_references(reference) {
            meaning
                if meaning.contains(['&', '\u{FFFD}']) && meaning != "&"
                    || reference == "&apos;" =>
            {
                (at..at + 1, "&amp;".into())
            }
            meaning => (at..at + reference.len(), meaning.replace('&', "&amp;")),
        }
    };
    text.match_indices('&').map(meaning).collect()
}

fn decoded(text: &str) -> String {
    let edits = meanings(text)
        .into_iter()
        .map(|(at, meaning)| (Span::new(at.start, at.end), meaning));
    Span::new(0, text.len()).edited(text, &Vec::from_iter(edits))
}
