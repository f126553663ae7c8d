//! `--cache`: a folder with a file for each wiki, which holds what its modules gave.
//!
//! A file is only ever replaced whole, so two runs may share the folder: the later one's file stays.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use xxhash_rust::xxh3::{Xxh3Default, xxh3_64, xxh3_128};

use crate::expand::Library;
use crate::input::Progress;
use crate::lua::{MAX_SAVED_BYTES, Saved};
use crate::temporary::Temporary;

/// The files that were written longest ago make room.
const MAX_FOLDER_BYTES: u64 = 512 << 20;
const MAGIC: &[u8] = b"exprlint cache\n";
const PREFIX: &str = "exprlint-";
const ENDING: &str = ".cache";

/// Any two builds may differ in what a module gives, whatever their version says.
static PROGRAM: LazyLock<io::Result<u128>> = LazyLock::new(|| {
    let mut hash = Xxh3Default::new();
    io::copy(&mut File::open(std::env::current_exe()?)?, &mut hash)?;
    Ok(hash.digest128())
});

pub(super) struct CacheFile<'a> {
    path: PathBuf,
    progress: &'a dyn Progress,
}

impl<'a> CacheFile<'a> {
    /// Has the library's modules use what the folder holds for this wiki and its settings.
    pub fn open(folder: &Path, library: &Library, progress: &'a dyn Progress) -> Self {
        let site = library.site();
        let settings = format!(
            "{} {} {:?}",
            site.language.code, site.knows_language, site.facts
        );
        let name = format!("{PREFIX}{:016x}{ENDING}", xxh3_64(settings.as_bytes()));
        let file = Self {
            path: folder.join(name),
            progress,
        };
        let saved = file.read(library).unwrap_or_else(|error| {
            if error.kind() != io::ErrorKind::NotFound {
                file.warn("is passed over", &error);
            }
            Saved::default()
        });
        library.use_saved_calls(saved);
        file
    }

    fn read(&self, library: &Library) -> io::Result<Saved> {
        let mut bytes = Vec::new();
        File::open(&self.path)?
            .take(2 * MAX_SAVED_BYTES as u64)
            .read_to_end(&mut bytes)?;
        let damaged = || io::Error::other("it is damaged, or no cache of exprlint");
        let parts = bytes.strip_prefix(MAGIC).and_then(|rest| {
            let (program, rest) = rest.split_first_chunk()?;
            Some((program, rest.split_first_chunk()?))
        });
        let (program, (checksum, calls)) = parts.ok_or_else(damaged)?;
        if *checksum != xxh3_128(calls).to_le_bytes() {
            return Err(damaged());
        }
        if *program != program_hash()? {
            return Err(io::Error::other("another build of exprlint wrote it"));
        }
        Saved::from_bytes(calls, |read| library.still_has(read)).ok_or_else(damaged)
    }

    pub fn save(self, library: &Library) {
        let Some(calls) = library.saved_calls().and_then(Saved::to_bytes) else {
            return;
        };
        if let Err(error) = self.write(&calls) {
            self.warn("cannot be written", &error);
        }
    }

    fn write(&self, calls: &[u8]) -> io::Result<()> {
        let folder = self.path.parent().unwrap_or(&self.path);
        fs::create_dir_all(folder)?;
        let (temporary, mut file) = Temporary::beside(&self.path)?;
        let parts = [
            MAGIC,
            &program_hash()?,
            &xxh3_128(calls).to_le_bytes(),
            calls,
        ];
        parts.iter().try_for_each(|part| file.write_all(part))?;
        drop(file);
        temporary.rename_to(&self.path)?;
        make_room(folder, MAX_FOLDER_BYTES)
    }

    /// It is no warning of the report's, which must be the same with any cache.
    fn warn(&self, what: &str, error: &io::Error) {
        self.progress.warn(&format!(
            "the cache {} {what}: {error}",
            self.path.display()
        ));
    }
}

fn program_hash() -> io::Result<[u8; 16]> {
    let hash = PROGRAM
        .as_ref()
        .map_err(|error| io::Error::other(format!("cannot read the program itself: {error}")))?;
    Ok(hash.to_le_bytes())
}

fn make_room(folder: &Path, most_bytes: u64) -> io::Result<()> {
    let own = fs::read_dir(folder)?
        .flatten()
        .filter(|entry| is_own(&entry.path()));
    let described = own.filter_map(|entry| {
        let facts = entry.metadata().ok().filter(fs::Metadata::is_file)?;
        Some((facts.modified().ok()?, facts.len(), entry.path()))
    });
    let mut files = Vec::from_iter(described);
    files.sort();
    let mut bytes = 0;
    for (_, length, path) in files.into_iter().rev() {
        bytes += length;
        if bytes > most_bytes {
            // Another run may have removed it.
            fs::remove_file(path).unwrap_or_default();
        }
    }
    Ok(())
}

fn is_own(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let key = name
        .strip_prefix(PREFIX)
        .and_then(|rest| rest.strip_suffix(ENDING));
    let mut start = [0; MAGIC.len()];
    key.is_some_and(|key| key.len() == 16 && u64::from_str_radix(key, 16).is_ok())
        && path.is_file()
        && File::open(path)
            .and_then(|mut file| file.read_exact(&mut start))
            .is_ok()
        && start == MAGIC
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, SystemTime};

    use super::*;

    #[test]
    fn only_its_own_oldest_files_make_room() {
        let folder = tempfile::tempdir().unwrap();
        let own = |number: u8| format!("{PREFIX}{number:016x}{ENDING}");
        let files = [
            (own(1), &b"Somebody's notes"[..]),
            ("copy.cache".into(), MAGIC),
            (own(2), MAGIC),
            (own(3), MAGIC),
        ];
        for (age, (name, content)) in (0..).zip(&files) {
            let mut file = File::create(folder.path().join(name)).unwrap();
            file.write_all(content).unwrap();
            file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(age))
                .unwrap();
        }
        make_room(folder.path(), MAGIC.len() as u64).unwrap();
        assert_eq!(
            files.map(|(name, _)| folder.path().join(name).exists()),
            [true, true, false, true]
        );
    }
}
