//! The files of a repository as they were at one commit.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use sha1::{Digest, Sha1};

use super::git::{self, Objects};
use crate::sync::locked;
use crate::temporary::{Temporary, uninterrupted};

const LARGE_FILE_POINTER: &[u8] = b"version https://git-lfs";

pub(crate) struct Revision {
    /// The real path of the work tree.
    top: PathBuf,
    commit: String,
    /// By real path.
    entries: BTreeMap<PathBuf, Entry>,
    objects: Mutex<Objects>,
    copies: Temporary,
}

enum Entry {
    /// With the id of its content.
    File(String),
    Link,
    /// A submodule, or a file that a sparse checkout leaves out.
    Elsewhere,
}

/// What a file was.
pub(in crate::input) enum Former {
    Same,
    Absent,
    /// A temporary file with the same name.
    Copy(PathBuf),
}

impl Revision {
    /// In the repository of the first of `paths` that lies in one. The error is a message.
    pub fn open(name: &str, paths: &[&Path]) -> Result<Self, String> {
        let attempt = || {
            // Git gets its own spelling back, since it may refuse a real path of Windows.
            let folder = work_tree(paths)?;
            let top = folder.canonicalize()?;
            let commit = commit_named(name, &folder)?;
            Ok(Self {
                entries: entries(&commit, &folder, &top)?,
                objects: Mutex::new(Objects::open(&folder)?),
                copies: Temporary::folder()?,
                top,
                commit,
            })
        };
        attempt().map_err(|error: io::Error| format!("--since {name}: {error}"))
    }

    /// The files below a real folder that are gone, from that folder.
    pub(in crate::input) fn deleted_below(&self, folder: &Path) -> Vec<&Path> {
        let later = self.entries.range(folder.to_owned()..);
        let below = later.map_while(|(path, _)| Some((path, path.strip_prefix(folder).ok()?)));
        let deleted = below.filter(|(path, _)| self.has_deleted(path));
        deleted.map(|(_, below)| below).collect()
    }

    pub(in crate::input) fn has_deleted(&self, real_path: &Path) -> bool {
        let was_file = matches!(
            self.entries.get(real_path),
            Some(Entry::File(_) | Entry::Link)
        );
        was_file && !real_path.is_file()
    }

    pub(in crate::input) fn former(&self, real_path: &Path) -> io::Result<Former> {
        // A file may have been reached through a link to its folder.
        let followed = match self.entries.contains_key(real_path) {
            true => None,
            false => real_path.canonicalize().ok(),
        };
        let path = followed.as_deref().unwrap_or(real_path);
        let Ok(below) = path.strip_prefix(&self.top) else {
            return Ok(Former::Same);
        };
        let is_elsewhere = |path| matches!(self.entries.get(path), Some(Entry::Elsewhere));
        let object = match self.entries.get(path) {
            _ if path.ancestors().any(is_elsewhere) => return Ok(Former::Same),
            Some(Entry::File(id)) if id_of(path).is_ok_and(|own| own == *id) => {
                return Ok(Former::Same);
            }
            Some(Entry::File(id)) => id.clone(),
            Some(_) => {
                let parts = Vec::from_iter(below.iter().map(|part| part.to_string_lossy()));
                format!("{}:{}", self.commit, parts.join("/").replace('\n', " "))
            }
            None => return Ok(Former::Absent),
        };
        self.copy(&object, real_path)
    }

    fn copy(&self, object: &str, real_path: &Path) -> io::Result<Former> {
        let (copy, mut file) = uninterrupted(|| {
            let folder = tempfile::tempdir_in(self.copies.path())?.keep();
            let copy = folder.join(real_path.file_name().unwrap_or_default());
            File::create(&copy).map(|file| (copy, file))
        })?;
        let is_file = locked(&self.objects).copy(object, &mut file)?;
        let mut start = Vec::new();
        let length = LARGE_FILE_POINTER.len() as u64;
        File::open(&copy)?.take(length).read_to_end(&mut start)?;
        Ok(match is_file && start != LARGE_FILE_POINTER {
            true => Former::Copy(copy),
            false => Former::Same,
        })
    }
}

fn run(folder: &Path, arguments: &[&str]) -> io::Result<Result<Vec<u8>, String>> {
    git::run(folder, arguments).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => io::Error::other("this needs git, which is not on the PATH"),
        _ => error,
    })
}

fn work_tree(paths: &[&Path]) -> io::Result<PathBuf> {
    let mut complaint = String::new();
    for path in paths {
        let folder = path.ancestors().find(|folder| folder.is_dir());
        match run(
            folder.unwrap_or(Path::new(".")),
            &["rev-parse", "--show-toplevel"],
        )? {
            Ok(top) => return Ok(git::path_of(top.strip_suffix(b"\n").unwrap_or(&top))),
            Err(words) => complaint = words,
        }
    }
    let message =
        format!("the paths are in no git repository that can be read; git says: {complaint}");
    Err(io::Error::other(message))
}

fn commit_named(name: &str, top: &Path) -> io::Result<String> {
    let commit = format!("{name}^{{commit}}");
    let answer = run(top, &["rev-parse", "--verify", "--end-of-options", &commit])?;
    let id = answer.map(|id| String::from_utf8_lossy(&id).trim().to_owned());
    if let Some(id) = id
        .ok()
        .filter(|id| id.bytes().all(|byte| byte.is_ascii_hexdigit()))
    {
        return Ok(id);
    }
    let shallow = run(top, &["rev-parse", "--is-shallow-repository"])?;
    Err(io::Error::other(match shallow.as_deref() {
        Ok(b"true\n") => {
            "this is a shallow clone, which lacks that revision; run \"git fetch --unshallow\", or \
             give actions/checkout \"fetch-depth: 0\""
        }
        _ => "unknown revision; give a commit, a branch or a tag that this clone has",
    }))
}

/// `top` is the real path of `folder`.
fn entries(commit: &str, folder: &Path, top: &Path) -> io::Result<BTreeMap<PathBuf, Entry>> {
    let list = |arguments: &[&str]| run(folder, arguments)?.map_err(io::Error::other);
    let mut entries = BTreeMap::new();
    for line in list(&["ls-tree", "-r", "-z", commit])?.split(|byte| *byte == 0) {
        let Some(tab) = memchr::memchr(b'\t', line) else {
            continue;
        };
        let fields = String::from_utf8_lossy(&line[..tab]);
        let entry = match Vec::from_iter(fields.split(' '))[..] {
            ["120000", ..] => Entry::Link,
            [_, "blob", id] => Entry::File(id.into()),
            _ => Entry::Elsewhere,
        };
        entries.insert(top.join(git::path_of(&line[tab + 1..])), entry);
    }
    let index = list(&["ls-files", "-t", "-z"])?;
    let skipped = index
        .split(|byte| *byte == 0)
        .filter_map(|line| line.strip_prefix(b"S "));
    let skipped = skipped.map(|path| top.join(git::path_of(path)));
    entries.extend(
        skipped
            .filter(|path| !path.exists())
            .map(|path| (path, Entry::Elsewhere)),
    );
    Ok(entries)
}

/// The id that git would give a file's bytes. It only spares copies: where git has changed the line
/// ends or uses another hash, the texts are compared later.
fn id_of(path: &Path) -> io::Result<String> {
    let mut hash = Sha1::new_with_prefix(format!("blob {}\0", fs::metadata(path)?.len()));
    let (mut file, mut buffer) = (File::open(path)?, [0; 1 << 14]);
    while let count @ 1.. = file.read(&mut buffer)? {
        hash.update(&buffer[..count]);
    }
    Ok(hash
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect())
}
