//! The wiki that both sides are given.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;
use tempfile::TempDir;

/// The last of a month, since dates that leave out the day spill over from there.
pub const NOW: &str = "2026-01-31T15:04:05Z";

#[derive(Clone, Debug, Serialize)]
pub struct Page {
    pub title: String,
    pub text: String,
}

impl Page {
    pub fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            text: text.into(),
        }
    }
}

/// With the names of their keys in `exprlint.toml`.
#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
pub struct Settings {
    pub timezone: &'static str,
    pub translate_numerals: bool,
    pub subpages: bool,
}

pub const STOCK: Settings = Settings {
    timezone: "UTC",
    translate_numerals: true,
    subpages: false,
};

pub struct Wiki {
    pub settings: Settings,
    pub language: &'static str,
    pub pages: Vec<Page>,
    /// Where exprlint reads the pages.
    pub path: PathBuf,
    _folder: Option<TempDir>,
}

impl Wiki {
    pub fn new(language: &'static str, pages: Vec<Page>) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("wiki.xml");
        fs::write(&path, export(language, &pages)).unwrap();
        Self {
            settings: STOCK,
            language,
            pages,
            path,
            _folder: Some(folder),
        }
    }

    /// A wiki with no page that matters.
    pub fn bare(language: &'static str) -> Self {
        Self::new(language, vec![Page::new("Start", "Welcome")])
    }

    pub fn with(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// An English export with one revision a page.
    pub fn from_export(path: &Path) -> Self {
        let page = regex::Regex::new("(?s)<title>(.*?)</title>.*?<text[^>]*>(.*?)</text>").unwrap();
        let xml = fs::read_to_string(path).unwrap();
        let read = |found: regex::Captures| {
            Page::new(htmlize::unescape(&found[1]), htmlize::unescape(&found[2]))
        };
        Self {
            settings: STOCK,
            language: "en",
            pages: page.captures_iter(&xml).map(read).collect(),
            path: path.into(),
            _folder: None,
        }
    }

    /// English page files, in a folder for each namespace.
    pub fn from_folder(path: &Path) -> Self {
        let files = walkdir::WalkDir::new(path)
            .into_iter()
            .map(|entry| entry.unwrap().into_path());
        let read = |file: PathBuf| {
            let title = file
                .strip_prefix(path)
                .unwrap()
                .with_extension("")
                .to_str()
                .unwrap()
                .replacen('/', ":", 1);
            Page::new(title, fs::read_to_string(file).unwrap().trim_end())
        };
        let pages = files.filter(|file| file.is_file()).map(read).collect();
        Self {
            settings: STOCK,
            language: "en",
            pages,
            path: path.into(),
            _folder: None,
        }
    }

    pub fn articles(&self) -> Vec<Page> {
        self.pages
            .iter()
            .filter(|page| !page.title.starts_with("Template:"))
            .cloned()
            .collect()
    }
}

fn export(language: &str, pages: &[Page]) -> String {
    let element = |page: &Page| {
        let [title, text] = [&page.title, &page.text].map(htmlize::escape_text);
        format!("<page><title>{title}</title><revision><text>{text}</text></revision></page>\n")
    };
    let pages: String = pages.iter().map(element).collect();
    format!(
        "<mediawiki xml:lang=\"{language}\"><siteinfo><sitename>Wiki</sitename></siteinfo>\n\
         {pages}</mediawiki>\n"
    )
}
