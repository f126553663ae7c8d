//! XML as exports use it: tags, the text between them, and positions in the file.

mod position;
pub(super) mod tags;
pub(super) mod text;
mod text_map;

pub(super) use position::Position;
pub(super) use text_map::PositionMap;
