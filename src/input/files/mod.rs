//! Files as opposed to their content: which there are, what their names suggest, and the titles
//! that paths stand for.

mod above;
mod folder_names;
mod ignore_rules;
mod input_file;
mod kind;
mod links;
mod passed_over;
mod place;
mod replace;
mod spelling;
mod versions;
mod walk;

pub(super) use folder_names::{is_english_template_folder, is_tools_folder};
pub(super) use input_file::{InputFile, Role};
pub(crate) use kind::is_address;
pub(super) use kind::{NameKind, hidden_part, without_compression_ending};
pub(super) use links::without_symbolic_links;
pub(crate) use passed_over::PassedOver;
pub(super) use place::{PathFilter, Place};
pub(super) use replace::replace_content;
pub(super) use walk::{Listing, list};
