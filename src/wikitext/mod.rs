//! Parses braces, tags and comments into a tree with spans, as MediaWiki's preprocessor does. It
//! never fails.

mod blanks;
mod find;
mod lines;
mod parser;
mod span;
mod tags;
mod tree;

pub(crate) use blanks::{BLANKS, is_blank, is_invisible, trim_end, trim_start};
pub(crate) use find::{Opening, openings, redirect_target};
pub(crate) use lines::LineIndex;
pub(crate) use parser::{MAX_NESTING, View, parse};
pub(crate) use span::Span;
pub(crate) use tags::{FindWikitext, TagParts, TagSyntax, Tags};
pub(crate) use tree::{Call, Node, Part, Tag, Tree};
