//! Works out, once, what a module's function may lead to.

use std::cell::RefCell;
use std::sync::Arc;

use crate::expand::facts::Invoked;
use crate::expand::summary::ModuleSummary;
use crate::expand::{Effects, Function, Head, Library};
use crate::lua::{self, Code, Expanded, Name, Survey};
use crate::sync::locked;
use crate::wiki::{Title, namespace};
use crate::wikitext;

/// A function that picks among more modules or templates than this is simply run.
const MAX_CHOICES: usize = 200;

impl Library<'_> {
    pub(super) fn module_summary(&self, invoked: Invoked) -> Arc<ModuleSummary> {
        if let Some(known) = locked(&self.facts.module_summaries).get(&invoked) {
            return known.clone();
        }
        let summary = self.survey(&invoked).unwrap_or_else(|| ModuleSummary {
            direct_effects: Effects::EXPANDS_ANYTHING,
            ..ModuleSummary::default()
        });
        let mut summaries = locked(&self.facts.module_summaries);
        summaries.entry(invoked).or_insert(summary.into()).clone()
    }

    /// None if nothing can be proved of it.
    fn survey(&self, (module, function): &Invoked) -> Option<ModuleSummary> {
        let modules = RefCell::new(Vec::new());
        let load = |name: &Name| {
            let titles = self.titles_fitting(name, namespace::MAIN)?;
            modules.borrow_mut().extend(titles.iter().cloned());
            let may_exist = titles.iter().filter(|it| self.exists(it) != Some(false));
            may_exist.map(|title| self.code_of(title)).collect()
        };
        let survey = Survey::of(&self.site().full_name(module), function.as_deref(), &load)?;
        let is_open = |name: &Name| matches!(name, Name::Start(_));
        let has_open_name = survey.modules.iter().any(is_open)
            || (survey.expanded.iter())
                .any(|it| matches!(it, Expanded::Template(it) if is_open(it)));
        let mut summary = ModuleSummary {
            modules: modules.take(),
            reads_any_page: survey.reads_pages || has_open_name,
            ..ModuleSummary::default()
        };
        if survey.runs_unknown_code || has_open_name && !self.is_whole_wiki {
            summary.direct_effects |= Effects::RUNS_UNKNOWN_CODE;
        }
        for expanded in survey.expanded {
            match expanded {
                Expanded::Template(name) => {
                    (summary.templates).extend(self.titles_fitting(&name, namespace::TEMPLATE)?);
                }
                Expanded::Function(name, first) => {
                    if let Some(function) = self.vocabulary.function(&name) {
                        summary.add_function(function, first, self);
                    }
                }
                Expanded::Wikitext(text) => self.add_wikitext(&text, &mut summary)?,
            }
        }
        Some(summary)
    }

    /// Inside, None for a module that is not at hand.
    fn code_of(&self, title: &Title) -> Option<Option<Code>> {
        if let Some(known) = locked(&self.facts.module_code).get(title) {
            return known.clone().map(Some);
        }
        let Some(page) = self.follows_templates.then(|| self.page(title)).flatten() else {
            return Some(None);
        };
        let code = Code::of(if lua::is_module(&page) {
            &page.text
        } else {
            ""
        });
        let mut all = locked(&self.facts.module_code);
        all.entry(title.clone()).or_insert(code).clone().map(Some)
    }

    fn add_wikitext(&self, text: &str, summary: &mut ModuleSummary) -> Option<()> {
        summary.direct_effects |= self.effects_of_tags_in(text.as_bytes(), Effects::all());
        for opening in wikitext::openings(text.as_bytes()) {
            match self.title_in_raw_name(&String::from_utf8_lossy(opening.name?)) {
                Ok(title) => summary.templates.push(title),
                Err(Head::Function(function, _)) => summary.add_function(function, None, self),
                Err(Head::Literal) => {}
                Err(_) => return None,
            }
        }
        Some(())
    }

    /// The pages that a name may mean. None if they cannot be listed.
    fn titles_fitting(&self, name: &Name, namespace: i32) -> Option<Vec<Title>> {
        let start = match name {
            Name::Whole(name) => return Some(Vec::from_iter(self.site().title(name, namespace))),
            // What is joined to it may finish a character reference.
            Name::Start(start) if start.contains('&') => return None,
            Name::Start(start) => start,
        };
        // With a sign at its end, any start of a title is a title.
        let mut start = self.site().title(&format!("{start}-"), namespace)?;
        start.text.pop();
        // What is joined to it may leave a space at the end of the title, which is dropped.
        let text = start.text.trim_end();
        let titles = match (namespace, start.namespace) {
            // Only `require` starts among the articles, and none of those is a module.
            (namespace::MAIN, namespace::MAIN) => &[],
            _ => self.titles_in(start.namespace)?,
        };
        let from_start = &titles[titles.partition_point(|title| title.text.as_str() < text)..];
        let fitting = from_start
            .iter()
            .take_while(|title| title.text.starts_with(text));
        let is_too_vague = fitting.clone().nth(MAX_CHOICES).is_some()
            || start.namespace == namespace && self.site().may_start_namespace(text);
        (!is_too_vague).then(|| fitting.cloned().collect())
    }
}

impl ModuleSummary {
    fn add_function(&mut self, function: Function, first: Option<String>, library: &Library) {
        let plain = |role| first.clone().filter(|_| function.role(0) == role);
        self.direct_effects |= library.effects_of_function(function, plain);
        self.functions.push((function, first));
    }
}
