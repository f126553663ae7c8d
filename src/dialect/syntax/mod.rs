//! Text to tree. Every language shares the lexer, the parser and the tree, and differs in its
//! [`Grammar`].

pub(super) mod grammar;
mod lexer;
pub(super) mod literal;
mod operand;
mod parser;
mod statements;
mod structures;
pub(super) mod tree;
pub(super) mod typography;

pub(super) use grammar::Grammar;
pub(super) use parser::parse;
