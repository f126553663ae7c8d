//! Tells which paths are links to one file. Each is a page of its own, but the file is fixed once.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};

use super::{InputFile, Role};

/// What the file system knows a file by, under all of its names.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Inode {
    device: u64,
    number: u64,
    pub hard_links: u64,
}

impl Inode {
    #[cfg(unix)]
    pub fn of(path: &Path) -> io::Result<Self> {
        use std::os::unix::fs::MetadataExt;
        let metadata = path.metadata()?;
        Ok(Self {
            device: metadata.dev(),
            number: metadata.ino(),
            hard_links: metadata.nlink(),
        })
    }

    #[cfg(windows)]
    pub fn of(path: &Path) -> io::Result<Self> {
        let information = winapi_util::file::information(std::fs::File::open(path)?)?;
        Ok(Self {
            device: information.volume_serial_number(),
            number: information.file_index(),
            hard_links: information.number_of_links(),
        })
    }
}

/// Sets [`InputFile::same_as`] for each linted file that an earlier path leads to as well.
pub(super) fn note_links(files: &mut [InputFile]) {
    let mut first_paths: HashMap<Inode, &Path> = HashMap::new();
    let is_linted_file = |file: &&mut InputFile| file.role == Role::Linted && file.size.is_some();
    for InputFile { path, same_as, .. } in files.iter_mut().filter(is_linted_file) {
        let Some((path, Ok(inode))) = path.as_deref().map(|path| (path, Inode::of(path))) else {
            continue;
        };
        let first = *first_paths.entry(inode).or_insert(path);
        // Some network and virtual file systems give many files one number.
        let is_link = || {
            Inode::of(path).is_ok_and(|inode| inode.hard_links > 1)
                || path.canonicalize().ok() == first.canonicalize().ok()
        };
        *same_as = (first != path && is_link()).then(|| first.into());
    }
}

/// The path by which a patch can reach a file, since `git apply` and `patch` follow no links.
pub(in crate::input) fn without_symbolic_links(path: &Path) -> PathBuf {
    let below_current_folder = || {
        let (real, current) = (
            path.canonicalize().ok()?,
            Path::new(".").canonicalize().ok()?,
        );
        Some(real.strip_prefix(current).ok()?.into())
    };
    let has_link = path.ancestors().any(Path::is_symlink);
    (has_link.then(below_current_folder).flatten()).unwrap_or_else(|| path.into())
}
