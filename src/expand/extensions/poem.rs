//! The Poem extension, which marks up each line before it expands its body.

use std::sync::LazyLock;

use regex::Regex;

use super::shared::{no_arguments, whole_body};
use crate::expand::expander::{Expander, Extension, TagSite, tags};
use crate::expand::{Coding, Frame, Reason};
use crate::wikitext::Node;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[],
    tags: TAGS,
};

tags! {
    POEM {
        names: Common["poem"],
        wikitext: whole_body,
        decodes_references: false,
        uses: no_arguments,
        sees_arguments: true,
        runs_when_built: false,
        effects: [],
        run: |expander, site| expander.poem(site),
    }
}

/// Deeper indents are rare in a call, and each would be a token.
const MAX_INDENT: usize = 16;

/// Rules and lines that start with colons get markup of their own.
static SPECIAL_LINE: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"\n:|\n-{4,}\n").ok());

impl<'a> Expander<'a> {
    /// Only in a call do the marks make a difference to what is calculated.
    fn poem(&mut self, site: TagSite<'a>) {
        self.show_in_tag(site, |expander, demand| {
            let mut marked_up = None;
            for node in &site.tag.body {
                let is_call = matches!(node, Node::Call(_) | Node::Parameter(_));
                let frame = match is_call && node.span().of(site.page()).contains('\n') {
                    true => *marked_up.get_or_insert_with(|| expander.with_marked_lines(site)),
                    false => site.frame,
                };
                expander.nodes(std::slice::from_ref(node), frame, demand);
            }
        })
    }

    /// Each line break follows a marker, and each space that starts a line is an entity.
    fn with_marked_lines(&mut self, site: TagSite<'a>) -> &'a Frame<'a> {
        let (body, marker) = (
            site.tag.parts.body.of(site.page()),
            self.marker_text("item"),
        );
        let meanings = body.match_indices('\n').map(|(at, _)| {
            let spaces = body[at + 1..].bytes().take_while(|byte| *byte == b' ');
            let indent = spaces.take(MAX_INDENT).count();
            (
                &body[at..=at + indent],
                format!("{marker}\n{}", "&#160;".repeat(indent)),
            )
        });
        let frame = self.with_decoded_tokens(self.call_site_of(site), Coding::Poem, meanings);
        let special = SPECIAL_LINE.iter().flat_map(|line| line.find_iter(body));
        let obstacle = site.meets(Reason::Unsupported);
        self.with_unknown_tokens(frame, special.map(|found| found.as_str()), obstacle)
    }
}
