//! The functions and magic words of MediaWiki itself.

mod anchor;
mod date_word;
mod format_number;
mod page_name;
mod page_word;
mod plural;
mod site;
mod tag;
mod text;

pub(crate) use format_number::FORMAT_NUM;
pub(super) use page_word::NamePart;
pub(crate) use text::{PAD_LEFT, PAD_RIGHT};

use crate::expand::expander::Extension;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[
        date_word::FUNCTIONS,
        format_number::FUNCTIONS,
        page_name::FUNCTIONS,
        plural::FUNCTIONS,
        site::FUNCTIONS,
        tag::FUNCTIONS,
        text::FUNCTIONS,
    ],
    tags: &[],
};
