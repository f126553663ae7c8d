//! What a file's name says about it. The content has the last word on exports and containers.

const PAGE_ENDINGS: &[&str] = &["wiki", "wikitext", "mediawiki", "mw", "wikitxt", "wt"];
const COMPRESSION_ENDINGS: &[&str] = &["bz2", "gz", "xz", "zst", "zstd"];
const DUMP_ENDINGS: &[&str] = &["xml", "7z", "zip", "tar", "tgz", "tbz2", "txz"];
/// Not worth opening. Some are zip files, but none holds pages.
const OTHER_ENDINGS: &[&str] = &[
    "lua", "css", "less", "js", "ts", "json", "md", "rst", "toml", "yml", "yaml", "ini", "cfg",
    "lock", "sarif", "sql", "csv", "tsv", "py", "php", "rs", "sh", "html", "htm", "png", "jpg",
    "jpeg", "gif", "svg", "svgz", "webp", "ico", "tif", "tiff", "pdf", "ogg", "mp3", "mp4", "webm",
    "docx", "xlsx", "pptx", "odt", "ods", "epub", "jar", "whl", "rlib", "orig", "rej", "bak",
    "swp",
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
const DUMP_COMPANIONS: &[&str] = &["multistream-index", "md5sums", "sha1sums", "sha256sums"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum NameKind {
    Page,
    /// With no ending, or `.txt`: a page if it lies among templates.
    Plain,
    Dump,
    /// An index or a list of checksums, as lie beside a dump.
    DumpCompanion,
    Other,
    Unknown,
}

impl NameKind {
    pub fn of(name: &str) -> Self {
        let inner = without_compression_ending(name);
        let (stem, ending) = split_ending(inner);
        let lower_case = name.to_ascii_lowercase();
        match ending {
            _ if is_among(ending, PAGE_ENDINGS) => Self::Page,
            _ if DUMP_COMPANIONS.iter().any(|mark| lower_case.contains(mark)) => {
                Self::DumpCompanion
            }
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
}

fn is_among(ending: &str, endings: &[&str]) -> bool {
    endings
        .iter()
        .any(|known| known.eq_ignore_ascii_case(ending))
}

/// The dots of "St. Louis" and "Version 1.2" start no ending.
fn split_ending(name: &str) -> (&str, &str) {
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
