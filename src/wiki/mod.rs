//! What a wiki is made of: its language, its namespaces, titles and pages.

mod language;
mod numerals;
mod page;
mod references;
mod site;
mod title;

pub(crate) use language::{Language, Spellings};
pub(crate) use page::{Origin, Page, PageSource};
pub(crate) use references::decode_references;
pub(crate) use site::{Site, SiteInfo};
pub(crate) use title::{Title, namespace};
