//! Tests of [`read`] as a whole, on files that they write.

mod modules;
mod wikis;

use std::fs;
use std::sync::{LazyLock, Mutex};

use super::*;
use crate::wiki::{Language, Page, PageSource, namespace};

pub(super) struct Silent;

impl Progress for Silent {
    fn start(&self, _: Option<u64>) {}

    fn advance(&self, _: u64, _: u64) {}
}

pub(super) fn page(title: &str, text: &str) -> String {
    dated_page(title, 2020, text)
}

fn dated_page(title: &str, year: u32, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!(
        "<page>\n<title>{title}</title>\n<revision><timestamp>{year}-01-01T00:00:00Z</timestamp>\n\
         <text xml:space=\"preserve\">{text}</text>\n</revision>\n</page>\n"
    )
}

pub(super) fn export(dbname: &str, pages: &str) -> String {
    format!("<mediawiki>\n<siteinfo><dbname>{dbname}</dbname></siteinfo>\n{pages}</mediawiki>\n")
}

static UNSAID: LazyLock<SiteSettings> = LazyLock::new(SiteSettings::default);
static LIVE: LazyLock<LiveWikis> = LazyLock::new(LiveWikis::default);

fn request(paths: &[PathBuf]) -> Request<'_> {
    Request {
        wants_neighbours: false,
        paths,
        templates: &[],
        root: None,
        past: None,
        site: &UNSAID,
        live: &LIVE,
        excludes_path: &|_| false,
        includes_path: None,
        keep: None,
        progress: &Silent,
    }
}

struct Folder(tempfile::TempDir);

impl Folder {
    fn with<C: AsRef<[u8]>>(files: &[(&str, C)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, content) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), content).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        // Windows has no colons in names.
        let colon = if cfg!(windows) { "%3A" } else { ":" };
        self.0.path().join(name.replace(':', colon))
    }

    fn read(&self, name: &str) -> Corpus {
        read(&request(&[self.path(name)]))
    }
}

/// By title.
fn visited(wiki: &Wiki) -> Vec<Page> {
    let all = Mutex::new(Vec::new());
    wiki.visit(
        None,
        |_| true,
        Vec::new,
        Vec::push,
        |pages| all.lock().unwrap().extend(pages),
        &Silent,
    );
    assert_eq!(wiki.take_read_errors(), []);
    let mut pages = all.into_inner().unwrap();
    pages.sort_by(|one, other| one.title.cmp(&other.title));
    pages
}

fn visited_names(wiki: &Wiki) -> Vec<String> {
    visited(wiki).into_iter().map(|page| page.name).collect()
}

fn text_of(wiki: &Wiki, name: &str) -> Option<String> {
    wiki.page(&wiki.site().title(name, namespace::MAIN)?)
        .map(|page| page.text)
}
