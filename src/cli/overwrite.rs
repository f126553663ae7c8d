//! Keeps a run from writing over what it reads.

use std::path::{Path, PathBuf};

use anyhow::bail;

use super::arguments::WikiFlags;
use crate::input;
use crate::lint::{Settings, absolute};

pub(super) fn refuse<'w, 'i>(
    outputs: impl Iterator<Item = &'w PathBuf>,
    inputs: impl Iterator<Item = &'i PathBuf>,
    flags: &WikiFlags,
    settings: &Settings,
) -> anyhow::Result<()> {
    let settings_files = flags.siteinfo.iter().chain(&flags.config);
    let mut inputs: Vec<_> = inputs.flat_map(|input| spellings(input)).collect();
    inputs.extend(settings_files.flat_map(|file| spellings(file)));
    for written in outputs.filter(|written| written.is_file()) {
        let is_read_in_walks =
            input::is_named_as_input(written) || settings.included_paths.matches(written);
        let is_input = |target: &PathBuf| {
            let holds = |input| input == target || is_read_in_walks && target.starts_with(input);
            inputs.iter().any(holds)
        };
        if spellings(written).iter().any(is_input) {
            bail!(
                "{} is an input, and will not be overwritten",
                written.display()
            );
        }
    }
    Ok(())
}

/// As it is written, and with its symbolic links followed.
fn spellings(path: &Path) -> [PathBuf; 2] {
    let followed = path.canonicalize().unwrap_or_else(|_| absolute(path));
    [absolute(path), followed]
}
