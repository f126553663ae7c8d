//! Lints a piece of wikitext that no input holds.

use super::page::Worker;
use super::{Settings, put_in_order, wiki};
use crate::finding::Finding;
use crate::wiki::{Page, PageSource, Site, Title, namespace};

/// A wiki of one page.
struct Snippet(Site, Page);

impl PageSource for Snippet {
    fn site(&self) -> &Site {
        &self.0
    }

    fn page(&self, title: &Title) -> Option<Page> {
        self.exists(title).then(|| self.1.clone())
    }

    fn exists(&self, title: &Title) -> bool {
        *title == self.1.title
    }
}

pub(crate) fn snippet(text: String, settings: &Settings) -> Vec<Finding> {
    let (site, _) = settings.site.site();
    let title = Title {
        namespace: namespace::MAIN,
        text: "Test".into(),
    };
    let page = Page::made_up(title, text, &site);
    let source = Snippet(site, page.clone());
    let library = wiki::library(&source, settings);
    let context = wiki::context(&library, None, settings);
    let mut worker = Worker::default();
    worker.lint(page, &context, settings);
    let mut findings = wiki::findings(worker.tally, &context, settings.max_pages);
    put_in_order(&mut findings);
    findings
}
