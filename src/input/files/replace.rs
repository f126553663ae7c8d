//! Gives a file new content, whole or not at all, and keeps the links to it.

use std::fs::{File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::Path;

use super::links::Inode;
use crate::temporary::{Temporary, uninterrupted};

pub(in crate::input) fn replace_content(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Replacing a symbolic link would leave the file behind it as it was.
    let target = path.canonicalize()?;
    if Inode::of(&target)?.hard_links > 1 {
        let file = OpenOptions::new().write(true).open(&target)?;
        uninterrupted(|| overwrite(file, bytes))
    } else {
        swap_in(&target, bytes)
    }
}

/// A rename is atomic, but would part a file from its other hard links.
fn swap_in(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let metadata = target.metadata()?;
    let (temporary, mut file) = Temporary::beside(target)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only a privileged user can give a file away; for the others it becomes theirs, as with
        // any editor.
        let _ = fchown(&file, Some(metadata.uid()), Some(metadata.gid()));
    }
    file.set_permissions(metadata.permissions())?;
    file.write_all(bytes)?;
    file.sync_all()?;
    // Some shares on Windows refuse to rename a file that is open.
    drop(file);
    temporary.rename_to(target)
}

/// The file grows first, so that a full disk is met before any old byte has changed.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(io::SeekFrom::End(0))?;
    let (start, growth) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    if let Err(error) = file.write_all(growth) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
