//! What a wiki is made of: its settings, its language, its namespaces, titles and pages.

mod address;
mod answers;
mod facts;
mod language;
mod namespaces;
mod numerals;
mod page;
mod references;
mod site;
mod siteinfo;
mod title;
mod variants;
mod wikimedia;

pub(crate) use address::Address;
pub(crate) use answers::{Answer, Answers, Question};
pub(crate) use facts::{AliasTarget, Interwiki, NamespaceFacts, SiteFacts, TagKind};
pub(crate) use language::{Language, Spellings};
pub(crate) use numerals::Numerals;
pub(crate) use page::{Label, Origin, Page, PageSource};
pub(crate) use references::decode_references;
pub(crate) use site::Site;
pub(crate) use siteinfo::{entries, is_set};
pub(crate) use title::{Title, namespace, tidy as tidy_title};
