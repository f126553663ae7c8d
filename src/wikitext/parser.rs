//! One pass over the text, in linear time.
//!
//! Text is never copied or moved: the parser notes only what interrupts it, and makes nodes when braces close.
//! Braces that never close therefore cost nothing.

use memchr::memmem;

use super::{Call, Node, Part, Span, Tag, TagBody, Tags, Tree};

/// Four times the depth at which MediaWiki gives up.
pub(crate) const MAX_NESTING: usize = 400;

/// `<noinclude>` and its kin make two texts of one page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum View {
    Own,
    Transcluded,
}

pub(crate) fn parse(text: &str, view: View, tags: &Tags) -> Tree {
    let mut tree = Tree::default();
    tree.nodes = Parser::new(text, 0, view, tags, &mut tree).run().0;
    tree
}

/// Something that interrupts plain text.
enum Found {
    Node { node: Node, depth: usize },
    Gap(Span),
    Pipe(usize),
    Equals(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    Braces,
    Link,
    /// `-{`, the language converter's markup.
    Conversion,
    Heading,
}

struct Open {
    opener: Opener,
    start: usize,
    /// How many of its braces or brackets are still open.
    count: usize,
    /// Where its contents start in `found`.
    first_found: usize,
    wants_equals: bool,
    follows_dash: bool,
}

struct Parser<'a> {
    text: &'a str,
    start: usize,
    position: usize,
    view: View,
    tags: &'a Tags,
    tree: &'a mut Tree,
    open: Vec<Open>,
    found: Vec<Found>,
    has_onlyinclude: bool,
    /// Where the last `}-` ended. Its dash cannot start a `-{` as well.
    conversion_end: usize,
    /// Searches that failed once would fail again.
    no_tag_ends: bool,
    never_closed: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, start: usize, view: View, tags: &'a Tags, tree: &'a mut Tree) -> Self {
        let holds = |tag: &str| memmem::find(text.as_bytes(), tag.as_bytes()).is_some();
        let has_onlyinclude =
            start == 0 && view == View::Transcluded && holds("<onlyinclude>") && holds("</onlyinclude>");
        let (open, found, never_closed) = Default::default();
        Self {
            text,
            start,
            position: start,
            view,
            tags,
            tree,
            open,
            found,
            has_onlyinclude,
            conversion_end: 0,
            no_tag_ends: false,
            never_closed,
        }
    }

    /// The nodes, and how deeply they nest.
    fn run(mut self) -> (Vec<Node>, usize) {
        if self.has_onlyinclude {
            self.skip_to_onlyinclude();
        }
        while let Some(byte) = self.next_mark() {
            let top = self.open.last().map(|open| open.opener);
            match (byte, top) {
                (b'{', _) => self.open_braces(),
                (b'<', _) => self.angle(),
                (b'[', _) => self.open_link(),
                (b'}', Some(Opener::Braces)) => self.close_braces(),
                (b']', Some(Opener::Link)) => self.close_link(),
                (b'}', Some(Opener::Conversion)) if self.rest().starts_with("}-") => {
                    self.open.pop();
                    self.position += 2;
                    self.conversion_end = self.position;
                }
                (b'\n', Some(Opener::Heading)) => drop(self.open.pop()),
                (b'\n', _) => {
                    self.position += 1;
                    self.start_line();
                }
                (b'|' | b'=', Some(Opener::Braces | Opener::Conversion)) => self.separator(byte),
                _ => self.position += 1,
            }
        }
        let mut found = std::mem::take(&mut self.found);
        found.retain(|found| matches!(found, Found::Node { .. } | Found::Gap(_)));
        let (part, _, depth) = assemble(Span::new(self.start, self.text.len()), found.into_iter());
        (part.nodes, depth)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn run_of(&self, byte: u8, most: usize) -> usize {
        self.rest().bytes().take(most).take_while(|next| *next == byte).count()
    }

    /// Moves to the next byte that may matter. Outside braces, links and headings have no effect.
    fn next_mark(&mut self) -> Option<u8> {
        let rest = self.rest().as_bytes();
        let distance = if self.open.is_empty() {
            memchr::memchr2(b'{', b'<', rest)
        } else {
            rest.iter().position(|byte| matches!(byte, b'{' | b'}' | b'[' | b']' | b'<' | b'\n' | b'|' | b'='))
        }?;
        self.position += distance;
        Some(rest[distance])
    }

    fn push_open(&mut self, opener: Opener, start: usize, count: usize) {
        let follows_dash = self.follows_dash(start);
        self.open.push(Open { opener, start, count, first_found: self.found.len(), wants_equals: false, follows_dash });
    }

    fn follows_dash(&self, at: usize) -> bool {
        self.text[..at].ends_with('-') && at != self.conversion_end
    }

    fn open_braces(&mut self) {
        let count = self.run_of(b'{', usize::MAX);
        if count > 1 {
            self.push_open(Opener::Braces, self.position, count);
        } else if !self.open.is_empty() && self.follows_dash(self.position) {
            self.push_open(Opener::Conversion, self.position, 1);
        }
        self.position += count;
    }

    fn open_link(&mut self) {
        let count = self.run_of(b'[', usize::MAX);
        if count > 1 {
            self.push_open(Opener::Link, self.position, count);
        }
        self.position += count;
    }

    fn close_link(&mut self) {
        let closers = self.run_of(b']', 2);
        self.position += closers;
        if closers == 2 {
            self.open.pop_if(|link| {
                link.count -= 2;
                link.count < 2
            });
        }
    }

    /// A heading hides pipes and closing braces until its line ends.
    fn start_line(&mut self) {
        let count = self.run_of(b'=', 6);
        if self.open.last().is_some_and(|top| count > 1 || count == 1 && !top.wants_equals) {
            self.push_open(Opener::Heading, self.position, count);
            self.position += count;
        }
    }

    fn separator(&mut self, byte: u8) {
        if let Some(top) = self.open.last_mut() {
            let is_pipe = byte == b'|';
            if top.opener == Opener::Braces && (is_pipe || top.wants_equals) {
                self.found.push(if is_pipe { Found::Pipe(self.position) } else { Found::Equals(self.position) });
            }
            top.wants_equals = is_pipe;
        }
        self.position += 1;
    }

    fn close_braces(&mut self) {
        let closers = self.run_of(b'}', self.open.last().map_or(1, |open| open.count.min(3)));
        let inner_end = self.position;
        self.position += closers;
        let Some(open) = self.open.pop_if(|_| closers > 1) else { return };
        let left = open.count - closers;
        let span = Span::new(open.start + left, self.position);
        let inner = Span::new(open.start + open.count, inner_end);
        // An outer call that opened in the same run of braces has this one at the start of its name.
        let (name, arguments, depth) = assemble(inner, self.found.drain(open.first_found..));
        let starts_line = left == 0 && self.text[..open.start].ends_with('\n');
        let call = Box::new(Call { span, index: self.tree.call_count, name, arguments, starts_line });
        self.tree.call_count += 1;
        if left > 1 {
            self.open.push(Open { count: left, wants_equals: false, ..open });
        } else if left == 1 && !self.open.is_empty() && open.follows_dash {
            self.push_open(Opener::Conversion, open.start, 1);
        }
        self.push_node(if closers == 3 { Node::Parameter(call) } else { Node::Call(call) }, depth + 1);
    }

    fn push_node(&mut self, node: Node, depth: usize) {
        self.tree.is_too_deep |= depth > MAX_NESTING;
        let node = if depth > MAX_NESTING { Node::TooDeep(node.span()) } else { node };
        self.found.push(Found::Node { node, depth });
    }

    fn skip_to(&mut self, end: usize) {
        self.found.push(Found::Gap(Span::new(self.position, end)));
        self.position = end;
    }

    fn end_of(&self, needle: &str, from: usize) -> Option<usize> {
        memmem::find(&self.text.as_bytes()[from..], needle.as_bytes()).map(|at| from + at + needle.len())
    }

    fn skip_to_onlyinclude(&mut self) {
        self.tree.has_include_tags = true;
        self.skip_to(self.end_of("<onlyinclude>", self.position).unwrap_or(self.text.len()));
    }

    fn angle(&mut self) {
        if self.rest().starts_with("<!--") {
            self.comment();
        } else if self.has_onlyinclude && self.rest().starts_with("</onlyinclude>") {
            self.skip_to_onlyinclude();
        } else if self.tag().is_none() {
            self.position += 1;
        }
    }

    /// Comments that have a line to themselves take that line with them.
    fn comment(&mut self) {
        const INDENT: [char; 2] = [' ', '\t'];
        let line_start = self.text[..self.position].trim_end_matches(INDENT).len();
        let mut end = self.position;
        while self.text[end..].starts_with("<!--") {
            self.position = end;
            let close = self.end_of("-->", end + 4).unwrap_or(self.text.len());
            self.tree.comments.push(Span::new(end, close));
            self.skip_to(close);
            end = self.text.len() - self.rest().trim_start_matches(INDENT).len();
        }
        if line_start > self.start && self.text[..line_start].ends_with('\n') && self.text[end..].starts_with('\n') {
            while self.found.pop_if(|found| matches!(found, Found::Gap(gap) if gap.start >= line_start)).is_some() {}
            self.position = line_start;
            self.skip_to(end + 1);
            self.start_line();
        }
    }

    /// None if the `<` is plain text.
    fn tag(&mut self) -> Option<()> {
        let start = self.position;
        let after = &self.rest()[1..];
        let slash = usize::from(after.starts_with('/'));
        let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_:".contains(byte);
        let (name, after) = after.split_at(slash + after.bytes().skip(slash).take_while(is_name).count());
        if !(after.starts_with(|next: char| next.is_ascii_whitespace() || next == '>') || after.starts_with("/>")) {
            return None;
        }
        let is = |known: &str| name[slash..].eq_ignore_ascii_case(known);
        let is_include_tag = is("noinclude") || is("includeonly") || is("onlyinclude");
        self.tree.has_include_tags |= is_include_tag;
        let (is_dropped, hides_body) = match self.view {
            View::Own => (is("noinclude") || is("onlyinclude"), is("includeonly") && slash == 0),
            View::Transcluded => (is("includeonly"), is("noinclude") && slash == 0),
        };
        let kind = if is_dropped || hides_body { TagBody::Inert } else { self.tags.body_of(name)? };
        let body_start = if self.no_tag_ends { None } else { self.end_of(">", start) };
        self.no_tag_ends = body_start.is_none();
        let body_start = body_start?;
        let close = if is_dropped || self.text[..body_start].ends_with("/>") {
            Span::empty(body_start)
        } else if let Some(close) = self.closing_tag(name, body_start) {
            close
        } else if hides_body && name.bytes().all(|byte| byte.is_ascii_lowercase()) {
            Span::empty(self.text.len())
        } else {
            self.position = body_start;
            return Some(());
        };
        if is_dropped || hides_body {
            self.skip_to(close.end);
            return Some(());
        }
        let (body, depth) = match kind {
            TagBody::Inert => (Vec::new(), 0),
            _ => Parser::new(&self.text[..close.start], body_start, self.view, self.tags, self.tree).run(),
        };
        let tag =
            Tag { span: Span::new(start, close.end), name: Span::new(start + 1, start + 1 + name.len()), kind, body };
        self.push_node(Node::Tag(Box::new(tag)), depth + 1);
        self.position = close.end;
        Some(())
    }

    fn closing_tag(&mut self, name: &'a str, from: usize) -> Option<Span> {
        if self.never_closed.iter().any(|known| known.eq_ignore_ascii_case(name)) {
            return None;
        }
        let close = memchr::memchr_iter(b'<', &self.text.as_bytes()[from..]).find_map(|at| {
            let (closed, after) = self.text[from + at..].strip_prefix("</")?.split_at_checked(name.len())?;
            let after = closed.eq_ignore_ascii_case(name).then_some(after)?.trim_ascii_start().strip_prefix('>')?;
            Some(Span::new(from + at, self.text.len() - after.len()))
        });
        if close.is_none() {
            self.never_closed.push(name);
        }
        close
    }
}

/// Makes the parts of a call from what was found inside it: its name, its arguments, and their depth.
fn assemble(inner: Span, found: impl Iterator<Item = Found>) -> (Part, Vec<Part>, usize) {
    let new_part = |start| Part { span: Span::new(start, inner.end), nodes: Vec::new(), equals: None };
    let (mut name, mut arguments) = (new_part(inner.start), Vec::new());
    let mut text_start = inner.start;
    let mut deepest = 0;
    for found in found.chain([Found::Gap(Span::empty(inner.end))]) {
        let span = match &found {
            Found::Node { node, .. } => node.span(),
            Found::Gap(span) => *span,
            Found::Pipe(at) | Found::Equals(at) => Span::new(*at, at + 1),
        };
        let part = arguments.last_mut().unwrap_or(&mut name);
        if text_start < span.start {
            push_sparingly(&mut part.nodes, Node::Text(Span::new(text_start, span.start)));
        }
        text_start = span.end;
        match found {
            Found::Node { node, depth } => {
                // What was cut off no longer counts, or all that holds it would be cut off as well.
                deepest = deepest.max(if matches!(node, Node::TooDeep(_)) { 0 } else { depth });
                push_sparingly(&mut part.nodes, node);
            }
            Found::Gap(_) => {}
            Found::Equals(_) => {
                part.equals = Some(part.nodes.len());
                part.nodes.push(Node::Text(span));
            }
            Found::Pipe(at) => {
                part.span.end = at;
                push_sparingly(&mut arguments, new_part(span.end));
            }
        }
    }
    (name, arguments, deepest)
}

/// Most lists hold one item, and every template stays in memory.
fn push_sparingly<T>(items: &mut Vec<T>, item: T) {
    if items.is_empty() {
        items.reserve_exact(1);
    }
    items.push(item);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Calls are written in `⟨⟩`, parameters in `⟦⟧`, tags in `‹›`, and the pipes and `=` that count as `¦` and `≔`.
    fn shape(nodes: &[Node], text: &str) -> String {
        let parts = |call: &Call| {
            let part = |part: &Part| {
                part.key().map(|key| shape(key, text) + "≔").unwrap_or_default() + &shape(part.value(), text)
            };
            call.parts().map(part).collect::<Vec<_>>().join("¦")
        };
        let node = |node: &Node| match node {
            Node::Text(span) => span.of(text).to_owned(),
            Node::Call(call) => format!("⟨{}⟩", parts(call)),
            Node::Parameter(call) => format!("⟦{}⟧", parts(call)),
            Node::Tag(tag) => format!("‹{}›", shape(&tag.body, text)),
            Node::TooDeep(_) => "…".to_owned(),
        };
        nodes.iter().map(node).collect()
    }

    fn check(view: View, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            assert_eq!(shape(&parse(text, view, &Tags::default()).nodes, text), *expected, "{text}");
        }
    }

    #[test]
    fn braces() {
        check(
            View::Own,
            &[
                ("a{{b=|c=d=e|f}}g", "a⟨b=¦c≔d=e¦f⟩g"),
                ("{{{{{a|b}}}c}}", "⟨⟦a¦b⟧c⟩"),
                ("{{{{a}}}}", "{⟦a⟧}"),
                ("{{{a}}", "{⟨a⟩"),
                ("{{a|{{b|c}}", "{{a|⟨b¦c⟩"),
                ("{{a|[[b|c=d]]|-{e|f}-}}", "⟨a¦[[b|c=d]]¦-{e|f}-⟩"),
                ("{{a|}-{b|c}-|-{}-{|d}}", "⟨a¦}-{b|c}-¦-{}-{¦d⟩"),
                ("{{a|[[b}}", "{{a|[[b}}"),
                ("{{a|\n==b|c}}\n}}", "⟨a¦\n==b|c}}\n⟩"),
                ("{{a|b\n=c}}", "⟨a¦b\n≔c⟩"),
            ],
        );
    }

    #[test]
    fn comments_and_tags() {
        check(
            View::Own,
            &[
                ("{{a<!-- | -->b}} <!-- {{c}}", "⟨ab⟩ "),
                ("a\n <!--1--> <!--2--> \nb", "a\nb"),
                ("a <!--1--> <!--2-->\nb", "a  \nb"),
                ("<NoWiki>{{a}}</nowiki ><ref x>{{b}}</ref><ref/><pre>{{c}}", "‹›‹⟨b⟩›‹›<pre>⟨c⟩"),
                ("a<includeonly>b</includeonly><noinclude>c</noinclude>", "ac"),
            ],
        );
        check(
            View::Transcluded,
            &[
                ("a<includeonly>b</includeonly><noinclude>c", "ab"),
                ("a<onlyinclude>b</onlyinclude>c<onlyinclude>d</onlyinclude>e", "bd"),
            ],
        );
    }

    #[test]
    fn deep_nesting_is_cut_off() {
        assert!(parse(&("{{a|".repeat(100_000) + &"}}".repeat(100_000)), View::Own, &Tags::default()).is_too_deep);
    }

    #[test]
    fn any_text_gives_spans_in_order_inside_it() {
        let parts = [
            "{{",
            "}}",
            "{",
            "}",
            "[[",
            "]]",
            "|",
            "=",
            "\n",
            "-",
            " ",
            "é",
            "<!--",
            "-->",
            "<ref>",
            "</ref>",
            "<pre ",
            ">",
            "<noinclude>",
            "</noinclude>",
            "<onlyinclude>",
            "</onlyinclude>",
            "<includeonly>",
            "</",
            "<",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..30)).map(|_| parts[random.usize(..parts.len())]).collect();
            for view in [View::Own, View::Transcluded] {
                let mut start = 0;
                Node::walk(&parse(&text, view, &Tags::default()).nodes, &mut |node| {
                    assert!(text.get(node.span().range()).is_some() && start <= node.span().start, "{text:?}");
                    start = node.span().start;
                });
            }
        }
    }
}
