//! Gives a file that an edit has touched an entry for each of its versions.

use std::io;
use std::path::Path;

use super::place::count_from_the_wiki;
use super::{InputFile, Role};
use crate::input::past::{Era, Former, Past};

pub(super) fn of(file: InputFile, real_path: &Path, past: &Past) -> io::Result<Vec<InputFile>> {
    let former = match past.revision() {
        Some(revision) if file.path.is_some() => revision.former(real_path)?,
        _ if matches!(file.role, Role::Linted | Role::Excluded) => Former::Absent,
        _ => Former::Same,
    };
    let in_era = |era| InputFile {
        era,
        ..file.clone()
    };
    let is_deleted = past.revision().is_some_and(|it| it.has_deleted(real_path));
    Ok(match former {
        Former::Same if is_deleted => Vec::new(),
        Former::Same => vec![file],
        Former::Absent => vec![in_era(Era::Unlisted)],
        Former::Copy(copy) => {
            let before = InputFile {
                size: Some(copy.metadata()?.len()),
                path: Some(copy),
                ..in_era(Era::Before)
            };
            let after = (!is_deleted).then(|| in_era(Era::After));
            after.into_iter().chain([before]).collect()
        }
    })
}

/// An edit may move the wiki's top, so each version has its own.
pub(super) fn count_each_from_its_wiki(files: &mut [InputFile]) {
    let (former, present): (Vec<_>, Vec<_>) =
        files.iter_mut().partition(|file| file.era == Era::Before);
    if !former.is_empty() {
        let kept = present.iter().filter(|file| file.era == Era::Both);
        let mut kept: Vec<_> = kept.map(|file| file.place.clone()).collect();
        let former = former.into_iter().map(|file| &mut file.place);
        count_from_the_wiki(former.chain(&mut kept));
    }
    count_from_the_wiki(present.into_iter().map(|file| &mut file.place));
}
