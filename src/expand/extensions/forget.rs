//! What text that is not expanded may do to the page's variables and arrays.

use crate::expand::expander::Expander;
use crate::expand::traits::Goal;
use crate::expand::vocabulary::{Extension, VariableFunction};
use crate::expand::{Frame, Function, Head, Obstacle};
use crate::wikitext::{BLANKS, Node};

impl<'a> Expander<'a> {
    /// Makes unknown all that these nodes could set.
    pub(in crate::expand) fn forget_what_sets(
        &mut self,
        nodes: &'a [Node],
        frame: &'a Frame<'a>,
        obstacle: Obstacle<'a>,
    ) {
        if self.goal != Goal::Store {
            return;
        }
        let (document, library) = (frame.document, self.library);
        let mut may_set_any = false;
        Node::walk(nodes, &mut |node| match node {
            Node::Call(call) => match document.head(call, library) {
                Head::Function(Function::Extension(Extension::Variable(function)), first) => {
                    let name = first.text.of(document.text()).trim_matches(BLANKS);
                    let is_plain =
                        first.nodes(call).is_empty() && frame.first_token(first.text).is_none();
                    match function {
                        VariableFunction::Read
                        | VariableFunction::Exists
                        | VariableFunction::Final => {}
                        _ if is_plain => self.store.variables.set(name, Err(obstacle)),
                        _ => may_set_any = true,
                    }
                }
                _ => may_set_any |= document.call_reaches(call, Goal::Setting, library),
            },
            // An argument runs when it is first read.
            Node::Parameter(parameter) => {
                let name = Node::plain_text(&parameter.name.nodes, document.text());
                let mut unread = frame
                    .arguments()
                    .iter()
                    .filter(|argument| argument.value.get().is_none());
                may_set_any |= unread.any(|argument| {
                    name.as_ref()
                        .is_none_or(|name| name.trim() == argument.name)
                        && argument.frame.document.nodes_reach(
                            argument.part.value(),
                            Goal::Setting,
                            library,
                        )
                });
            }
            _ => {}
        });
        if may_set_any {
            self.store.forget_all(obstacle);
        }
    }
}
