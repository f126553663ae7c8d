//! One path has several spellings. On Windows, a real path starts with `\\?\` and equals no other.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::sync::LazyLock;

/// The user's home folder, to compare with other real paths.
pub(super) fn real_home() -> Option<&'static Path> {
    static HOME: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| std::env::home_dir()?.canonicalize().ok());
    HOME.as_deref()
}

/// A real folder as it is spelled from the current one, from which patterns and reports count.
pub(super) fn as_seen_from_here(real_folder: &Path) -> PathBuf {
    let current = std::env::current_dir().unwrap_or_default();
    let is_it = |folder: &&Path| folder.canonicalize().is_ok_and(|real| real == real_folder);
    match current.ancestors().find(is_it) {
        Some(folder) if folder == current => ".".into(),
        Some(folder) => folder.into(),
        None => plain(real_folder),
    }
}

/// Without Windows' `\\?\`, which people do not expect.
fn plain(path: &Path) -> PathBuf {
    let text = path.to_str().filter(|_| cfg!(windows));
    text.and_then(without_verbatim_prefix)
        .map_or_else(|| path.into(), PathBuf::from)
}

/// With forward slashes, so that a report is the same on every system.
pub(super) fn shown(path: &Path) -> String {
    plain(or_current(path.strip_prefix(".").unwrap_or(path)))
        .to_string_lossy()
        .replace(MAIN_SEPARATOR, "/")
}

pub(super) fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() {
        Path::new(".")
    } else {
        path
    }
}

fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.get(1..3) == Some(r":\")).then(|| rest.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_drives_and_shares_have_a_plain_spelling() {
        for (path, plain) in [
            (r"\\?\C:\wiki", Some(r"C:\wiki")),
            (r"\\?\UNC\host\wiki", Some(r"\\host\wiki")),
            (r"\\?\Volume{1}\wiki", None),
            (r"C:\wiki", None),
        ] {
            assert_eq!(without_verbatim_prefix(path).as_deref(), plain);
        }
    }

    #[test]
    fn a_shown_path_has_forward_slashes() {
        let path = Path::new(".").join("Template").join("A.wiki");
        assert_eq!(shown(&path), "Template/A.wiki");
        assert_eq!(shown(Path::new(".")), ".");
    }

    #[test]
    fn folders_around_the_current_one_are_spelled_as_it_is() {
        let seen = |path: &str| as_seen_from_here(&Path::new(path).canonicalize().unwrap());
        assert_eq!(seen("."), Path::new("."));
        assert_eq!(
            Some(&*seen("..")),
            std::env::current_dir().unwrap().parent()
        );
    }
}
