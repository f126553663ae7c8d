//! The table of all functions, magic words and tags. Each extension is one file or folder, which
//! describes its own and computes them, and one line of the registry.

#[cfg(test)]
mod account_tests;
mod arrays;
mod data;
mod databases;
/// The example of `CONTRIBUTING.md`, which is only compiled.
#[cfg(test)]
#[expect(dead_code)]
mod example;
mod loops;
mod mediawiki;
mod number_format;
mod page_forms;
mod page_list;
mod parser_functions;
mod parser_power;
mod poem;
mod portable_infobox;
mod scribunto;
mod sections;
mod shared;
mod tags;
#[cfg(test)]
mod tests;
mod unlisted;
mod variables;

use std::sync::LazyLock;

use super::expander::{Extension, Table};

static REGISTRY: &[&Extension] = &[
    &mediawiki::EXTENSION,
    &parser_functions::EXTENSION,
    &scribunto::EXTENSION,
    &variables::EXTENSION,
    &loops::EXTENSION,
    &arrays::EXTENSION,
    &page_forms::EXTENSION,
    &sections::EXTENSION,
    &number_format::EXTENSION,
    &parser_power::EXTENSION,
    &portable_infobox::EXTENSION,
    &page_list::EXTENSION,
    &databases::EXTENSION,
    &data::EXTENSION,
    &poem::EXTENSION,
    &tags::EXTENSION,
    &unlisted::EXTENSION,
];

pub(super) fn table() -> &'static Table {
    static TABLE: LazyLock<Table> = LazyLock::new(|| Table::of(REGISTRY));
    &TABLE
}

/// The functions that some rule is about.
pub(crate) mod functions {
    pub(crate) use super::databases::{ASK, CARGO_QUERY};
    pub(crate) use super::mediawiki::{FORMAT_NUM, PAD_LEFT, PAD_RIGHT};
    pub(crate) use super::parser_functions::{EXPR, IF, IF_EXPR, SWITCH};
}
