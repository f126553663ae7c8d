//! The ParserFunctions extension.

mod branch;
mod calculate;
mod date;
mod paths;
mod strings;

pub(crate) use branch::{IF, SWITCH};
pub(crate) use calculate::{EXPR, IF_EXPR};

use crate::expand::expander::Extension;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[
        branch::FUNCTIONS,
        calculate::FUNCTIONS,
        date::FUNCTIONS,
        paths::FUNCTIONS,
        strings::FUNCTIONS,
    ],
    tags: &[],
};
