//! The value of a tree under each dialect's number model.

pub(super) mod mathjs;
pub(super) mod mendix;
pub(super) mod plain;

use super::failure::{Failure, Refusal, Result, Span};
use super::syntax::tree::{Kind, Node, Op};

/// A number model that is all there is to its dialect: no names, no statements and no laziness.
trait Arithmetic: Sized {
    fn literal(text: &str) -> std::result::Result<Self, Refusal>;
    fn negate(self) -> std::result::Result<Self, Refusal>;
    fn apply(self, op: Op, right: Self) -> std::result::Result<Self, Refusal>;

    fn text(_characters: &str) -> std::result::Result<Self, Refusal> {
        Err(Refusal::Invalid("expected a number"))
    }

    fn call(name: &str, _arguments: Vec<Self>, span: &Span) -> Result<Self> {
        Err(unknown_function(name, span))
    }
}

fn unknown_function(name: &str, span: &Span) -> Failure {
    Failure::invalid(span, format!("unknown function \"{name}\""))
}

fn calculate<N: Arithmetic>(node: &Node) -> Result<N> {
    let here = |refusal: Refusal| refusal.at(&node.span);
    match &node.kind {
        Kind::Number(text) => N::literal(text).map_err(here),
        Kind::Text(characters) => N::text(characters).map_err(here),
        Kind::Prefix(operator, operand) if operator.op == Op::Negate => {
            calculate::<N>(operand)?.negate().map_err(here)
        }
        Kind::Group(operand) | Kind::Prefix(_, operand) => calculate(operand),
        Kind::Run(first, links) => links.iter().try_fold(calculate(first)?, |left: N, link| {
            left.apply(link.operator.op, calculate(&link.operand)?)
                .map_err(|refusal| refusal.at(&link.operator.span))
        }),
        Kind::Call(call) => N::call(
            &call.name,
            call.arguments
                .iter()
                .map(calculate)
                .collect::<Result<_>>()?,
            &call.name_span,
        ),
        Kind::Name(name) => Err(Failure::invalid(
            &node.span,
            format!("unknown name \"{name}\""),
        )),
        _ => Err(Failure::invalid(&node.span, "expected a number")),
    }
}
