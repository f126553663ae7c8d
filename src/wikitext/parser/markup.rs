//! What starts with `<`: comments, the include tags, and the tags of extensions.

use memchr::memmem;

use super::{Found, Parser, View};
use crate::wikitext::{Node, Span, Tag, TagParts, TagSyntax};

impl<'a> Parser<'a> {
    pub(super) fn skip_to(&mut self, end: usize) {
        self.found.push(Found::Gap(Span::new(self.position, end)));
        self.position = end;
    }

    fn end_of(&self, needle: &str, from: usize) -> Option<usize> {
        memmem::find(&self.text.as_bytes()[from..], needle.as_bytes())
            .map(|at| from + at + needle.len())
    }

    pub(super) fn skip_to_onlyinclude(&mut self) {
        self.tree.has_include_tags = true;
        self.skip_to(
            self.end_of("<onlyinclude>", self.position)
                .unwrap_or(self.text.len()),
        );
    }

    pub(super) fn angle(&mut self) {
        if let Some(mark) = self.translation_mark() {
            self.position = mark.start;
            self.skip_to(mark.end);
        } else if self.rest().starts_with("<!--") {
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
        if line_start > self.start
            && self.text[..line_start].ends_with('\n')
            && self.text[end..].starts_with('\n')
        {
            while self
                .found
                .pop_if(|found| matches!(found, Found::Gap(gap) if gap.start >= line_start))
                .is_some()
            {}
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
        let (name, after) =
            after.split_at(slash + after.bytes().skip(slash).take_while(is_name).count());
        if !(after.starts_with(|next: char| next.is_ascii_whitespace() || next == '>')
            || after.starts_with("/>"))
        {
            return None;
        }
        let is = |known: &str| name[slash..].eq_ignore_ascii_case(known);
        let is_include_tag = is("noinclude") || is("includeonly") || is("onlyinclude");
        self.tree.has_include_tags |= is_include_tag;
        let (is_dropped, hides_body) = match self.view {
            View::Own => (
                is("noinclude") || is("onlyinclude"),
                is("includeonly") && slash == 0,
            ),
            View::Transcluded => (is("includeonly"), is("noinclude") && slash == 0),
        };
        let syntax = match is_dropped || hides_body {
            true => None,
            false => Some(self.tags.get(name)?),
        };
        let body_start = if self.no_tag_ends {
            None
        } else {
            self.end_of(">", start)
        };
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
        let Some(syntax) = syntax else {
            self.skip_to(close.end);
            return Some(());
        };
        let name = Span::new(start + 1, start + 1 + name.len());
        let parts = TagParts {
            attributes: Span::new(name.end, body_start - 1),
            body: Span::new(body_start, close.start),
        };
        self.extension_tag(syntax, Span::new(start, close.end), name, parts);
        Some(())
    }

    fn extension_tag(&mut self, syntax: TagSyntax, span: Span, name: Span, parts: TagParts) {
        if syntax.is_guessed && span.of(self.text).contains('|') {
            self.tree.guessed_tags.push(span.start);
        }
        let (mut body, mut depth) = (Vec::new(), 0);
        let mut unread = parts.body;
        for Span { start, end } in (syntax.wikitext)(self.text, parts) {
            if unread.start <= start {
                self.note_comments(Span::new(unread.start, start));
                unread.start = end;
            }
            let (nodes, inner_depth) =
                Parser::new(&self.text[..end], start, self.view, self.tags, self.tree).run();
            body.extend(nodes);
            depth = inner_depth.max(depth);
        }
        if unread != parts.body {
            self.note_comments(unread);
        }
        let tag = Tag {
            span,
            name,
            parts,
            number: syntax.number,
            decodes_references: syntax.decodes_references,
            body,
        };
        self.push_node(Node::Tag(Box::new(tag)), depth + 1);
        self.position = span.end;
    }

    /// A comment between a tag's stretches of wikitext can suppress a finding in them.
    fn note_comments(&mut self, mut gap: Span) {
        while let Some(start) = gap.of(self.text).find("<!--")
            && let Some(length) = gap.of(self.text)[start..].find("-->")
        {
            let comment = gap.part(start..start + length + "-->".len());
            self.tree.comments.push(comment);
            gap.start = comment.end;
        }
    }

    pub(super) fn closing_tag(&mut self, name: &'a str, from: usize) -> Option<Span> {
        if self
            .never_closed
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
        {
            return None;
        }
        let close = memchr::memchr_iter(b'<', &self.text.as_bytes()[from..]).find_map(|at| {
            let (closed, after) = self.text[from + at..]
                .strip_prefix("</")?
                .split_at_checked(name.len())?;
            let after = closed
                .eq_ignore_ascii_case(name)
                .then_some(after)?
                .trim_ascii_start()
                .strip_prefix('>')?;
            Some(Span::new(from + at, self.text.len() - after.len()))
        });
        if close.is_none() {
            self.never_closed.push(name);
        }
        close
    }
}
