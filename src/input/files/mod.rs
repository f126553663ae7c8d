//! Files as opposed to their content: which there are, what their names suggest, and the titles
//! that paths stand for.

mod kind;
mod place;
mod walk;

pub(super) use kind::{NameKind, without_compression_ending};
pub(super) use place::{Place, is_english_template_folder};
pub(super) use walk::{InputFile, Role, list};
