//! What text that is not expanded may do to the page's variables and arrays.

use super::Expander;
use crate::expand::summary::{NameSet, only};
use crate::expand::{Effects, Frame, Function, Obstacle, Role};
use crate::wikitext::{Call, Node};

/// Whether a function that has not run to its end may have set a variable that is not known.
pub(super) fn may_set_any_name(function: Function) -> bool {
    function.argument_with(Role::Page).is_some()
        || function.effects().may_have(Effects::RUNS_UNKNOWN_CODE)
}

impl<'a> Expander<'a> {
    /// Makes unknown all that these nodes could set.
    pub fn forget_what_sets(
        &mut self,
        nodes: &'a [Node],
        frame: &'a Frame<'a>,
        obstacle: Obstacle<'a>,
    ) {
        if !self.follows_store() {
            return;
        }
        let (document, library) = (frame.document, self.library);
        let summary = document.summary_of_nodes(nodes, library);
        let mut may_set_any = self.may_set_when_read(summary.parameters, frame);
        if summary.effects.may_set_store() {
            Node::walk(nodes, &mut |node| match node {
                Node::Call(call) => match self.variable_defined_by(call, frame) {
                    Some(name) => self.store.variables.set(name, Err(obstacle)),
                    None => may_set_any |= document.own_effects_of(call, library).may_set_store(),
                },
                Node::Tag(tag) => {
                    may_set_any |= library.vocabulary.tag(tag).effects.may_set_store()
                }
                Node::Text(_) | Node::Parameter(_) | Node::TooDeep(_) => {}
            });
        }
        if may_set_any {
            self.store.forget_all(obstacle);
        }
    }

    /// None unless the call sets one variable, and names it in plain text.
    fn variable_defined_by(&self, call: &Call, frame: &Frame) -> Option<&'a str> {
        let (function, first) = frame.document.function(call, self.library)?;
        let number = function.argument_with(Role::DefinedVariable)?;
        let name = first.plain_argument(call, number, frame.document.text())?;
        let has_token = frame.tokens.iter().any(|token| name.contains(token.text));
        (!has_token).then(|| &*self.arena.alloc_str(&name))
    }

    /// An argument runs when it is first read, and may then read those of its own frame.
    fn may_set_when_read(&self, mut parameters: NameSet, mut frame: &'a Frame<'a>) -> bool {
        while parameters != 0 && frame.argument_effects.may_set_store() {
            let read = std::mem::take(&mut parameters);
            for argument in frame.arguments {
                if only(argument.hash) & read != 0 && argument.value.get().is_none() {
                    frame = argument.frame;
                    let summary =
                        (frame.document).summary_of_nodes(argument.part.value(), self.library);
                    if summary.effects.may_set_store() {
                        return true;
                    }
                    parameters |= summary.parameters;
                }
            }
        }
        false
    }
}
