//! XML as exports use it: tags, the text between them, and positions in the file.

mod position;
pub(super) mod tags;
pub(super) mod text;

pub(super) use position::Position;
