//! Works out, once, the summary of each call of a page.

use std::sync::OnceLock;

use super::leads::Lead;
use crate::expand::summary::{CallSummary, LaidOut, Layout, NameSet, hash_of, only};
use crate::expand::{Document, Effects, Head, Library};
use crate::wikitext::{BLANKS, Call, Node, Tag};

impl Document {
    /// What expanding the page may do.
    pub fn effects(&self, library: &Library) -> Effects {
        self.effects_of(&self.tree.nodes, library)
    }

    /// What expanding some of its nodes may do, parameters aside.
    pub fn effects_of(&self, nodes: &[Node], library: &Library) -> Effects {
        self.summary_of_nodes(nodes, library).effects
    }

    /// What one call may do, with all that it holds.
    pub fn effects_of_call(&self, call: &Call, library: &Library) -> Effects {
        self.summary_of(call, library).effects
    }

    /// What one call may do, whatever its arguments do.
    pub fn own_effects_of(&self, call: &Call, library: &Library) -> Effects {
        self.summary_of(call, library).own_effects
    }

    /// The templates that it names, and that may calculate.
    pub fn calculating_callees<'l>(
        &self,
        library: &'l Library,
    ) -> impl Iterator<Item = &'l Document> {
        let calculates = |head| library.effects_behind(&Lead::of_head(head)).may_calculate();
        self.heads(library)
            .iter()
            .filter_map(move |head| match head {
                Head::Template(number) if calculates(head) => Some(library.document(*number)),
                _ => None,
            })
    }

    #[inline]
    pub(in crate::expand) fn summary_of(&self, call: &Call, library: &Library) -> CallSummary {
        self.summaries.get_or_init(|| {
            let mut summaries = vec![CallSummary::default(); self.tree.call_count];
            self.summarise(&self.tree.nodes, library, &mut summaries);
            summaries
        })[call.index]
    }

    #[inline]
    pub(in crate::expand) fn summary_of_node(&self, node: &Node, library: &Library) -> CallSummary {
        match node {
            Node::Call(call) | Node::Parameter(call) => self.summary_of(call, library),
            Node::Tag(tag) => of_tag(tag, library) | self.summary_of_nodes(&tag.body, library),
            Node::Text(_) | Node::TooDeep(_) => CallSummary::default(),
        }
    }

    pub(in crate::expand) fn summary_of_nodes(
        &self,
        nodes: &[Node],
        library: &Library,
    ) -> CallSummary {
        let summaries = nodes.iter().map(|node| self.summary_of_node(node, library));
        summaries.fold(CallSummary::default(), |all, one| all | one)
    }

    /// Fills in the summaries of the calls among some nodes, and gives that of all the nodes.
    fn summarise(
        &self,
        nodes: &[Node],
        library: &Library,
        summaries: &mut [CallSummary],
    ) -> CallSummary {
        let mut all = CallSummary::default();
        for node in nodes {
            let (call, own) = match node {
                Node::Call(call) => (call, self.of_call_alone(call, library)),
                Node::Parameter(call) => (call, self.of_parameter_alone(call)),
                Node::Tag(tag) => {
                    all =
                        all | of_tag(tag, library) | self.summarise(&tag.body, library, summaries);
                    continue;
                }
                Node::Text(_) | Node::TooDeep(_) => continue,
            };
            let whole = call.parts().fold(own, |whole, part| {
                whole | self.summarise(&part.nodes, library, summaries)
            });
            summaries[call.index] = CallSummary {
                own_effects: own.own_effects,
                ..whole
            };
            all = all | whole;
        }
        all
    }

    fn of_call_alone(&self, call: &Call, library: &Library) -> CallSummary {
        let lead = self.lead(call, library);
        // A name that is computed may be that of `#invoke`.
        let reads_all = lead.effects.may_have(Effects::READS_ALL_ARGUMENTS);
        of_effects(library.effects_behind(&lead), reads_all)
    }

    fn of_parameter_alone(&self, parameter: &Call) -> CallSummary {
        let name = Node::plain_text(&parameter.name.nodes, self.text());
        CallSummary {
            parameters: name.map_or(NameSet::MAX, |name| {
                only(hash_of(name.trim_matches(BLANKS)))
            }),
            ..CallSummary::default()
        }
    }

    /// A layout is kept, since citations hand a hundred arguments on, a hundred times a page.
    pub(in crate::expand) fn layout_of(&self, call: &Call, library: &Library) -> Option<&Layout> {
        let layouts = self.layouts.get_or_init(|| {
            std::iter::repeat_with(OnceLock::new)
                .take(self.tree.call_count)
                .collect()
        });
        layouts[call.index]
            .get_or_init(|| self.lay_out(call, library))
            .as_ref()
    }

    fn lay_out(&self, call: &Call, library: &Library) -> Option<Layout> {
        let (mut layout, mut positions) = (Layout::new(), 1u32..);
        for (place, part) in (0..).zip(&call.arguments) {
            let name: Box<str> = match part.key() {
                Some(key) => Node::plain_text(key, self.text())?
                    .trim_matches(BLANKS)
                    .into(),
                None => positions.next()?.to_string().into(),
            };
            layout.push(LaidOut {
                hash: hash_of(&name),
                name,
                place,
                summary: self.summary_of_nodes(part.value(), library),
            });
        }
        layout.sort_unstable_by_key(|argument| (argument.hash, argument.place));
        Some(layout)
    }
}

fn of_tag(tag: &Tag, library: &Library) -> CallSummary {
    let effects = library.vocabulary.tag(tag).effects;
    of_effects(effects, effects.may_have(Effects::READS_ALL_ARGUMENTS))
}

fn of_effects(effects: Effects, reads_all_arguments: bool) -> CallSummary {
    CallSummary {
        own_effects: effects,
        effects,
        parameters: if reads_all_arguments { NameSet::MAX } else { 0 },
    }
}
