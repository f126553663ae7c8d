//! Lets a folder have the name of a command that the first release did not have.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;

use super::arguments::Arguments;
use crate::input::is_address;

/// Writes `./` before a first argument that names such a folder, where the rest makes sense only
/// for linting it.
pub(super) fn marked(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let arguments: Vec<_> = arguments.into_iter().collect();
    let Some(first) = arguments.get(1).filter(|first| Path::new(first).exists()) else {
        return arguments;
    };
    let is_meant_as_path: fn(&[PathBuf]) -> bool = match first.to_str() {
        Some("fetch" | "mend") => |paths| !paths.iter().any(|path| is_address(path)),
        Some("impact") => |paths| paths.len() == 1,
        _ => return arguments,
    };
    let mut as_path = arguments.clone();
    as_path[1] = Path::new(".").join(first).into();
    match Arguments::try_parse_from(&as_path) {
        Ok(parsed) if is_meant_as_path(&parsed.check.paths) => as_path,
        _ => arguments,
    }
}
