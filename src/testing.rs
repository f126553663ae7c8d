//! Small wikis for the rules' tests. A line `Template:Name = text` is a template, and
//! `Module:Name = code` a module, with `↵` for its line breaks; the other lines are the page
//! `Test`.

use std::path::PathBuf;

use crate::finding::Finding;
use crate::lint::{self, Report, Settings};
use crate::wiki::Language;

pub(crate) struct Case {
    pages: Vec<(String, String)>,
    settings: Settings,
}

impl Case {
    pub fn new(text: &str) -> Self {
        let template = |line: &str| {
            let is_page = line.starts_with("Template:") || line.starts_with("Module:");
            let (name, text) = line.split_once(" = ").filter(|_| is_page)?;
            Some((name.to_owned(), text.replace('↵', "\n")))
        };
        let mut pages: Vec<_> = text.lines().filter_map(template).collect();
        pages.push((
            "Test".into(),
            text.lines()
                .filter(|line| template(line).is_none())
                .collect::<Vec<_>>()
                .join("\n"),
        ));
        let now = "2026-01-02T03:04:05Z".parse().unwrap();
        Self {
            pages,
            settings: Settings {
                jobs: 1,
                is_whole_wiki: true,
                now,
                ..Settings::default()
            },
        }
    }

    pub fn language(mut self, code: &str) -> Self {
        self.settings.site.language = Language::find(code);
        self
    }

    pub fn page(mut self, title: &str, text: &str) -> Self {
        self.pages.push((title.into(), text.into()));
        self
    }

    pub fn with(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.report().findings
    }

    pub fn report(&self) -> Report {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in &self.pages {
            std::fs::write(
                folder.path().join(
                    name.replace('/', "%2F").replace(':', "%3A")
                        + if name.starts_with("Module:") {
                            ".lua"
                        } else {
                            ".wiki"
                        },
                ),
                text,
            )
            .unwrap();
        }
        let report = lint::run(
            &[PathBuf::from(folder.path())],
            &self.settings,
            &lint::NoProgress,
        );
        assert_eq!(report.errors, []);
        report
    }

    pub fn rules(&self) -> Vec<&'static str> {
        self.findings()
            .iter()
            .map(|finding| finding.rule.name)
            .collect()
    }

    /// The page that the first finding's fix edits, afterwards, and whether that fix is safe.
    pub fn fixed(&self) -> (String, bool) {
        let findings = self.findings();
        let fix = findings[0]
            .fix
            .as_ref()
            .unwrap_or_else(|| panic!("no fix for {:?}: {}", self.pages, findings[0].message));
        let mut text = fix.file.as_ref().unwrap().text.clone();
        for edit in fix.edits.iter().rev() {
            text.replace_range(edit.location.bytes.clone(), &edit.replacement);
        }
        (text, fix.is_safe)
    }
}

#[track_caller]
pub(crate) fn fires(rule: &str, text: &str) {
    assert_eq!(Case::new(text).rules(), [rule], "{text}");
}

pub(crate) fn fixed(text: &str) -> (String, bool) {
    Case::new(text).fixed()
}
