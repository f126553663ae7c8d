//! One pass over the text, in linear time.
//!
//! Text is never copied or moved: the parser notes only what interrupts it, and makes nodes when
//! braces close. Braces that never close therefore cost nothing.

mod assemble;
mod markup;
#[cfg(test)]
mod tests;
mod translation;

use memchr::memmem;

use self::assemble::{Found, assemble};
use super::{Call, Node, Span, Tags, Tree};

/// Four times the depth at which MediaWiki gives up.
pub(crate) const MAX_NESTING: usize = 400;

/// `<noinclude>` and its kin make two texts of one page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum View {
    Own,
    Transcluded,
}

/// By byte: whether it can matter inside braces.
static IS_MARK: [bool; 256] = {
    let (mut table, mut marks) = ([false; 256], b"{}[]<\n|=".as_slice());
    while let [mark, rest @ ..] = marks {
        (table[*mark as usize], marks) = (true, rest);
    }
    table
};

pub(crate) fn parse(text: &str, view: View, tags: &Tags) -> Tree {
    let mut tree = Tree::default();
    tree.nodes = Parser::new(text, 0, view, tags, &mut tree).run().0;
    tree.call_count += 1;
    tree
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
    /// Whether a `<translate>` is open.
    is_translatable: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, start: usize, view: View, tags: &'a Tags, tree: &'a mut Tree) -> Self {
        let holds = |tag: &str| memmem::find(text.as_bytes(), tag.as_bytes()).is_some();
        let has_onlyinclude = start == 0
            && view == View::Transcluded
            && holds("<onlyinclude>")
            && holds("</onlyinclude>");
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
            is_translatable: false,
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
        let (part, _, depth) = assemble(Span::new(self.start, self.text.len()), found.drain(..));
        (part.nodes.into_vec(), depth)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn run_of(&self, byte: u8, most: usize) -> usize {
        let rest = self.text.as_bytes()[self.position..].iter().take(most);
        rest.take_while(|next| **next == byte).count()
    }

    /// Moves to the next byte that may matter. Outside braces, links and headings have no effect.
    fn next_mark(&mut self) -> Option<u8> {
        let rest = &self.text.as_bytes()[self.position..];
        let distance = if self.open.is_empty() {
            memchr::memchr2(b'{', b'<', rest)
        } else {
            rest.iter().position(|byte| IS_MARK[usize::from(*byte)])
        }?;
        self.position += distance;
        Some(rest[distance])
    }

    fn push_open(&mut self, opener: Opener, start: usize, count: usize) {
        let follows_dash = self.follows_dash(start);
        self.open.push(Open {
            opener,
            start,
            count,
            first_found: self.found.len(),
            wants_equals: false,
            follows_dash,
        });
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
        if self
            .open
            .last()
            .is_some_and(|top| count > 1 || count == 1 && !top.wants_equals)
        {
            self.push_open(Opener::Heading, self.position, count);
            self.position += count;
        }
    }

    fn separator(&mut self, byte: u8) {
        if let Some(top) = self.open.last_mut() {
            let is_pipe = byte == b'|';
            if top.opener == Opener::Braces && (is_pipe || top.wants_equals) {
                self.found.push(if is_pipe {
                    Found::Pipe(self.position)
                } else {
                    Found::Equals(self.position)
                });
            }
            top.wants_equals = is_pipe;
        }
        self.position += 1;
    }

    fn close_braces(&mut self) {
        let closers = self.run_of(b'}', self.open.last().map_or(1, |open| open.count.min(3)));
        let inner_end = self.position;
        self.position += closers;
        let Some(open) = self.open.pop_if(|_| closers > 1) else {
            return;
        };
        let left = open.count - closers;
        let span = Span::new(open.start + left, self.position);
        let inner = Span::new(open.start + open.count, inner_end);
        // An outer call that opened in the same run of braces has this one at the start of its
        // name.
        let (name, arguments, depth) = assemble(inner, self.found.drain(open.first_found..));
        let starts_line = left == 0 && self.text[..open.start].ends_with('\n');
        let call = Box::new(Call {
            span,
            index: self.tree.call_count,
            name,
            arguments,
            starts_line,
        });
        self.tree.call_count += 1;
        if left > 1 {
            self.open.push(Open {
                count: left,
                wants_equals: false,
                ..open
            });
        } else if left == 1 && !self.open.is_empty() && open.follows_dash {
            self.push_open(Opener::Conversion, open.start, 1);
        }
        self.push_node(
            if closers == 3 {
                Node::Parameter(call)
            } else {
                Node::Call(call)
            },
            depth + 1,
        );
    }

    fn push_node(&mut self, node: Node, depth: usize) {
        self.tree.is_too_deep |= depth > MAX_NESTING;
        let node = if depth > MAX_NESTING {
            Node::TooDeep(node.span())
        } else {
            node
        };
        self.found.push(Found::Node { node, depth });
    }
}
