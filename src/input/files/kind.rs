//! What a file's name says about it. The content has the last word on exports and containers.

use std::path::Path;

const PAGE_ENDINGS: &[&str] = &["wiki", "wikitext", "mediawiki", "mw", "wikitxt", "wt"];
const COMPRESSION_ENDINGS: &[&str] = &["bz2", "gz", "xz", "zst", "zstd"];
const DUMP_ENDINGS: &[&str] = &["xml", "7z", "zip", "tar", "tgz", "tbz2", "txz"];
/// Not worth opening. Some are zip files, but none holds pages.
const OTHER_ENDINGS: &[&str] = &[
    "lua", "css", "less", "js", "ts", "md", "rst", "toml", "yml", "yaml", "ini", "cfg", "lock",
    "sarif", "sql", "csv", "tsv", "py", "php", "rs", "sh", "html", "htm", "png", "jpg", "jpeg",
    "gif", "svg", "svgz", "webp", "ico", "tif", "tiff", "pdf", "ogg", "mp3", "mp4", "webm", "docx",
    "xlsx", "pptx", "odt", "ods", "epub", "jar", "whl", "rlib", "orig", "rej", "bak", "swp",
];
const REPOSITORY_FILES: &[&str] = &[
    "README",
    "LICENSE",
    "LICENCE",
    "COPYING",
    "NOTICE",
    "AUTHORS",
    "CHANGELOG",
    "CODEOWNERS",
    "Makefile",
    "Dockerfile",
];
const JSON_LINES_ENDINGS: &[&str] = &["jsonl", "ndjson"];
/// Parts of the names that Wikimedia and WikiTeam give to the files beside a dump.
const DUMP_COMPANIONS: &[&str] = &[
    "multistream-index",
    "md5sums",
    "sha1sums",
    "sha256sums",
    "-all-titles",
    "-redirects.jsonl",
    "siteinfo.json",
    ".answers.json",
    ".unfinished.jsonl",
    "siteinfo-namespaces.json",
];
const DUMP_LOGS: &[&str] = &["errors.log", "all_dumped.mark", "uploaded_to_IA.mark"];
const DUMP_LISTS: &[&str] = &["-titles.txt", "-images.txt"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum NameKind {
    Page,
    /// With no ending, or `.txt`: a page if it lies among templates.
    Plain,
    /// Matched by a pattern of `include`: a page if it is text.
    Included,
    /// Lua or JSON in a folder of modules, or with their prefix. Only a whole path can say so.
    Module,
    Dump,
    /// An index, a log or a list, as lie beside a dump.
    DumpCompanion,
    Json,
    JsonLines,
    Other,
    Unknown,
}

impl NameKind {
    pub fn of(name: &str) -> Self {
        let inner = without_compression_ending(name);
        let (stem, ending) = split_ending(inner);
        let lower_case = name.to_ascii_lowercase();
        match ending {
            _ if is_among(ending, PAGE_ENDINGS) || is_bare_ending(name) => Self::Page,
            _ if lies_beside_dump(name) => Self::DumpCompanion,
            _ if ending.eq_ignore_ascii_case("json") => Self::Json,
            _ if is_among(ending, JSON_LINES_ENDINGS) => Self::JsonLines,
            _ if is_among(ending, OTHER_ENDINGS)
                || REPOSITORY_FILES.contains(&stem)
                || name.ends_with('~') =>
            {
                Self::Other
            }
            _ if is_among(ending, DUMP_ENDINGS) || lower_case.contains(".xml-p") => Self::Dump,
            _ if ending.eq_ignore_ascii_case("txt") => Self::Plain,
            _ if inner.len() < name.len() => Self::Dump,
            "" => Self::Plain,
            _ => Self::Unknown,
        }
    }

    /// Whether a walk opens such a file to see what it holds.
    pub fn is_worth_opening(self) -> bool {
        !matches!(
            self,
            Self::Other | Self::DumpCompanion | Self::Json | Self::JsonLines
        )
    }
}

fn lies_beside_dump(name: &str) -> bool {
    let inner = without_compression_ending(name);
    let ends_in_date = |stem: &str| stem.bytes().rev().take_while(u8::is_ascii_digit).count() == 8;
    // Job-titles.txt may well be a page, unlike wiki-20260101-titles.txt or a compressed file.
    let is_list = DUMP_LISTS
        .iter()
        .filter_map(|list| inner.strip_suffix(list))
        .any(|stem| inner.len() < name.len() || ends_in_date(stem));
    let lower_case = name.to_ascii_lowercase();
    is_list
        || DUMP_LOGS.contains(&name)
        || DUMP_COMPANIONS.iter().any(|mark| lower_case.contains(mark))
}

/// A file called `.wikitext` is the page that its folder names.
pub(super) fn is_bare_ending(name: &str) -> bool {
    without_compression_ending(name)
        .strip_prefix('.')
        .is_some_and(|ending| is_among(ending, PAGE_ENDINGS))
}

/// The first part of a file's path that hides it.
pub(in crate::input) fn hidden_part<S: AsRef<str>>(parts: &[S]) -> Option<&str> {
    let (name, folders) = parts.split_last()?;
    let name = Some(name).filter(|name| !is_bare_ending(name.as_ref()));
    folders
        .iter()
        .chain(name)
        .map(S::as_ref)
        .find(|part| part.starts_with('.'))
}

pub(super) fn is_among(ending: &str, endings: &[&str]) -> bool {
    endings
        .iter()
        .any(|known| known.eq_ignore_ascii_case(ending))
}

/// The dots of "St. Louis" and "Version 1.2" start no ending.
pub(super) fn split_ending(name: &str) -> (&str, &str) {
    let is_ending = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && text.bytes().any(|byte| byte.is_ascii_alphabetic())
    };
    name.rsplit_once('.')
        .filter(|(stem, ending)| !stem.is_empty() && is_ending(ending))
        .unwrap_or((name, ""))
}

pub(in crate::input) fn without_compression_ending(name: &str) -> &str {
    let (stem, ending) = split_ending(name);
    if is_among(ending, COMPRESSION_ENDINGS) {
        stem
    } else {
        name
    }
}

/// The part of a page file's name that belongs to its title, and the ending that does not.
pub(super) fn split_page_ending(name: &str) -> (&str, &str) {
    let name = without_compression_ending(name);
    let (stem, ending) = split_ending(name);
    if is_among(ending, PAGE_ENDINGS) || ending.eq_ignore_ascii_case("txt") {
        (stem, ending)
    } else {
        (name, "")
    }
}

/// Whether a file of this name is a page if it lies among modules.
pub(super) fn has_module_ending(name: &str) -> bool {
    is_among(
        split_ending(without_compression_ending(name)).1,
        &["lua", "json"],
    )
}

/// The part of a module file's name that belongs to its title. A page of JSON keeps its ending.
pub(super) fn module_name(name: &str) -> &str {
    let name = without_compression_ending(name);
    let (stem, ending) = split_ending(name);
    if ending.eq_ignore_ascii_case("lua") {
        stem
    } else {
        name
    }
}

/// Whether it names a live wiki, and no file.
pub(crate) fn is_address(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let starts_with = |start: &&str| {
        let own = bytes.get(..start.len());
        own.is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
    };
    ["http://", "https://"].iter().any(starts_with)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_beside_a_dump_are_told_from_pages() {
        for name in [
            "wiki-titles.txt.zst",
            "example.org-20260101-titles.txt",
            "example.org-20260101-images.txt",
            "example.org-20260101-redirects.jsonl.zst",
            "enwiki-latest-all-titles-in-ns0.gz",
        ] {
            assert_eq!(NameKind::of(name), NameKind::DumpCompanion, "{name}");
        }
        assert_eq!(NameKind::of("Job-titles.txt"), NameKind::Plain);
        assert_eq!(NameKind::of("List-all-titles.wiki"), NameKind::Page);
    }

    #[test]
    fn a_bare_ending_hides_no_file() {
        assert_eq!(hidden_part(&["A", ".wikitext"]), None);
        assert_eq!(hidden_part(&["A", ".B.wikitext"]), Some(".B.wikitext"));
        assert_eq!(hidden_part(&[".wiki", "B.wiki"]), Some(".wiki"));
    }
}
