//! Reads from a template which arguments lead to each of its calculations.

use std::collections::BTreeMap;

use crate::expand::{Document, FirstArgument, Function, Head, Library};
use crate::expr::{Binary, Calculation, NodeKind, TokenKind, Tokens, Unary};
use crate::rules::Context;
use crate::rules::support::Skeleton;
use crate::wikitext::{Call, Node, Part, Span};

const MOST_SCENARIOS: usize = 40;
const MOST_PARAMETERS: usize = 30;
/// Each of the first few parameters is varied in turn.
const MOST_VARIED: usize = 4;

/// One way into a template.
pub(super) struct Scenario {
    /// The calculation, or the call that leads to one.
    pub call_span: Span,
    numbers: Vec<String>,
    /// The arguments that the branches around the call ask for.
    gates: BTreeMap<String, String>,
    pub constants: Vec<String>,
    pub may_give_negative_zero: bool,
    /// A calculation's result is read again here.
    pub may_reuse: bool,
}

impl Scenario {
    /// Each value for the other parameters, with each parameter to vary.
    pub fn variations<'a>(
        &self,
        bases: &'a [&'a str],
    ) -> impl Iterator<Item = (&'a str, usize)> + use<'a> {
        let count = self.numbers.len();
        bases
            .iter()
            .take(count)
            .flat_map(move |base| (0..count.min(MOST_VARIED)).map(move |varied| (*base, varied)))
    }

    pub fn call(&self, template: &str, base: &str, varied: usize, value: &str) -> String {
        let mut arguments: BTreeMap<&str, &str> = self
            .numbers
            .iter()
            .map(|name| (name.as_str(), base))
            .collect();
        arguments.extend(
            self.gates
                .iter()
                .map(|(name, value)| (name.as_str(), value.as_str())),
        );
        arguments.insert(&self.numbers[varied], value);
        let mut call = format!("{{{{{template}");
        for position in 1.. {
            let Some(value) = arguments.remove(position.to_string().as_str()) else {
                break;
            };
            call.extend(["|", value]);
        }
        call.extend(
            arguments
                .into_iter()
                .flat_map(|(name, value)| ["|", name, "=", value]),
        );
        call + "}}"
    }
}

pub(super) fn all(template: &Document, context: &Context) -> Vec<Scenario> {
    let mut reader = Reader {
        template,
        library: context.library,
        context,
        gates: Vec::new(),
        scenarios: Vec::new(),
    };
    reader.nodes(&template.tree.nodes);
    reader.scenarios
}

struct Reader<'a> {
    template: &'a Document,
    library: &'a Library<'a>,
    context: &'a Context<'a>,
    gates: Vec<(String, String)>,
    scenarios: Vec<Scenario>,
}

impl Reader<'_> {
    fn nodes(&mut self, nodes: &[Node]) {
        for node in nodes {
            match node {
                _ if self.scenarios.len() >= MOST_SCENARIOS => return,
                _ if !self
                    .template
                    .nodes_calculate(std::slice::from_ref(node), self.library) => {}
                Node::Call(call) => self.call(call),
                Node::Parameter(parameter) => {
                    parameter.parts().for_each(|part| self.nodes(&part.nodes))
                }
                Node::Tag(tag) => self.nodes(&tag.body),
                Node::Text(_) | Node::TooDeep(_) => {}
            }
        }
    }

    fn call(&mut self, call: &Call) {
        let feeds = |parts: &[Part]| {
            parts
                .iter()
                .any(|part| self.template.nodes_calculate(&part.nodes, self.library))
        };
        let reads_result = feeds(std::slice::from_ref(&call.name));
        let function = self.template.function(call, self.library);
        match function {
            Some((Function::Expr, first)) => self.add(
                call,
                &[&call.name],
                self.may_give_negative_zero(call, first),
                reads_result,
            ),
            Some((Function::IfExpr, _)) => self.add(call, &[&call.name], false, reads_result),
            Some((Function::FormatNum | Function::IfEq | Function::Switch, _)) if reads_result => {
                self.add(call, &[&call.name], false, true)
            }
            None if matches!(self.template.head(call, self.library), Head::Template(_)) => {
                let passes_result = feeds(&call.arguments);
                self.add(
                    call,
                    &call.arguments.iter().collect::<Vec<_>>(),
                    passes_result,
                    passes_result,
                );
            }
            _ => {}
        }
        self.nodes(&call.name.nodes);
        let tested = self.parameters_in(&[&call.name]);
        for (index, arm) in call.arguments.iter().enumerate() {
            let literal = |nodes| {
                Node::plain_text(nodes, self.template.text()).map(|text| text.trim().to_owned())
            };
            let (value, count) = match function.map(|(function, _)| function) {
                Some(Function::If | Function::IfError) if index == 0 => (Some("1".to_owned()), 1),
                Some(Function::IfExpr) => (Some("1".to_owned()), MOST_PARAMETERS),
                Some(Function::IfEq) if index == 1 => (literal(&call.arguments[0].nodes), 1),
                Some(Function::Switch) => (
                    arm.key()
                        .and_then(literal)
                        .filter(|label| !label.starts_with('#')),
                    1,
                ),
                _ => (None, 0),
            };
            let outer_gates = self.gates.len();
            self.gates.extend(
                tested
                    .iter()
                    .take(count)
                    .filter_map(|name| Some((name.clone(), value.clone()?))),
            );
            self.nodes(&arm.nodes);
            self.gates.truncate(outer_gates);
        }
    }

    fn add(&mut self, call: &Call, parts: &[&Part], may_give_negative_zero: bool, may_reuse: bool) {
        let numbers = self.parameters_in(parts);
        let mut constants = Vec::new();
        for part in parts {
            Node::walk(&part.nodes, &mut |node| {
                let Node::Text(span) = node else { return };
                let text = span.of(self.template.text());
                let typed = Tokens::new(text, false)
                    .filter(|token| matches!(token.kind, TokenKind::Number(1e-3..1e9)));
                constants.extend(
                    typed
                        .map(|token| text[token.span].to_owned())
                        .take(MOST_PARAMETERS.saturating_sub(constants.len())),
                );
            });
        }
        // A number passes an `#if` anyway, and may take any base.
        let gates = self
            .gates
            .iter()
            .filter(|(name, value)| value != "1" || !numbers.contains(name))
            .cloned()
            .collect();
        if !numbers.is_empty() {
            self.scenarios.push(Scenario {
                call_span: call.span,
                numbers,
                gates,
                constants,
                may_give_negative_zero,
                may_reuse,
            });
        }
    }

    fn parameters_in(&self, parts: &[&Part]) -> Vec<String> {
        let mut names: Vec<String> = Vec::new();
        for part in parts {
            Node::walk(&part.nodes, &mut |node| {
                let Node::Parameter(parameter) = node else {
                    return;
                };
                let name = Node::plain_text(&parameter.name.nodes, self.template.text())
                    .unwrap_or_default();
                let name = name.trim();
                let is_usable =
                    !matches!(name, "" | "subst") && !name.contains(['=', '[', ']', '{', '}', '<']);
                if is_usable
                    && names.len() < MOST_PARAMETERS
                    && !names.iter().any(|known| known == name)
                {
                    names.push(name.to_owned());
                }
            });
        }
        names
    }

    /// Without a way below zero, or with a last step that drops the sign, ordinary arguments cannot
    /// give `-0`.
    fn may_give_negative_zero(&self, call: &Call, first: FirstArgument) -> bool {
        let written = Calculation::with_holes(
            &Skeleton::with_holes(self.template, call, first).text,
            self.context.options.php,
        );
        let goes_below_zero = written.nodes.iter().any(|node| match node.kind {
            NodeKind::Unary(operator, _) => {
                matches!(
                    operator,
                    Unary::Minus | Unary::Ln | Unary::Sin | Unary::Cos | Unary::Tan
                )
            }
            NodeKind::Binary(operator, ..) => operator == Binary::Minus,
            _ => false,
        });
        let drops_sign = written
            .nodes
            .last()
            .is_some_and(|result| match result.kind {
                NodeKind::Unary(operator, _) => {
                    matches!(operator, Unary::Abs | Unary::Trunc | Unary::Not)
                }
                NodeKind::Binary(Binary::Plus, left, right) => [left, right]
                    .iter()
                    .any(|side| written.nodes[*side].kind == NodeKind::Literal),
                NodeKind::Binary(operator, ..) => {
                    operator == Binary::Mod || operator.precedence() < Binary::Round.precedence()
                }
                _ => false,
            });
        let has_calls = first
            .nodes(call)
            .iter()
            .any(|node| matches!(node, Node::Call(_)));
        written.error.is_some()
            || written.is_guessed
            || (goes_below_zero || has_calls) && !drops_sign
    }
}
