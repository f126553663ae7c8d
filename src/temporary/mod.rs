//! Temporary files and folders that are removed also when a signal ends the run.

mod signals;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once};

use crate::sync::locked;

/// The path of each [`Temporary`]. No signal ends the run while another thread holds this lock.
static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file or a folder that is removed when this is dropped.
pub(crate) struct Temporary(PathBuf);

impl Temporary {
    /// An empty file, to take the place of `target` once it is whole.
    pub fn beside(target: &Path) -> io::Result<(Self, File)> {
        let mut paths = lock_paths();
        // The name is hidden, so that a walk at the same time does not take it for a page.
        let (file, path) = tempfile::Builder::new()
            .prefix(".exprlint")
            .make_in(target.parent().unwrap_or(target), |path| {
                File::create_new(path)
            })?
            .keep()?;
        paths.push(path.clone());
        Ok((Self(path), file))
    }

    /// A folder in the system's place for temporary files. Add to it only [`uninterrupted`].
    pub fn folder() -> io::Result<Self> {
        let mut paths = lock_paths();
        let path = tempfile::tempdir()?.keep();
        paths.push(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn rename_to(self, target: &Path) -> io::Result<()> {
        uninterrupted(|| fs::rename(&self.0, target))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut paths = lock_paths();
        remove(&self.0);
        paths.retain(|path| *path != self.0);
    }
}

/// Has a signal wait for the end of some short work, which must not make or drop a [`Temporary`].
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let _paths = lock_paths();
    work()
}

/// Signals are caught from the first call on, so a run that writes no file is left as it is.
fn lock_paths() -> MutexGuard<'static, Vec<PathBuf>> {
    static CATCHING: Once = Once::new();
    CATCHING.call_once(|| {
        // A run that cannot catch signals can still write its files.
        let _ = signals::before_exit(|| {
            let paths = locked(&PATHS);
            paths.iter().for_each(|path| remove(path));
            paths
        });
    });
    locked(&PATHS)
}

/// A path that is gone already, as after a rename, is no error.
fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}
