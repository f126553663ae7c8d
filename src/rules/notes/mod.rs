//! Notes, which `--audit` asks for.

pub(super) mod nested_expr;
pub(super) mod scientific_output;
pub(crate) mod unused_suppression;
