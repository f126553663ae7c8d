//! Works out, once, what a module and those that it loads can have expanded.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::vocabulary::Expands;
use super::{Head, Library};
use crate::lua::{Name, Survey};
use crate::sync::locked;
use crate::wiki::{Title, namespace};

/// A module that picks among more templates than this is simply run.
const MOST_CALLS: usize = 500;

/// The modules that one module may load, as far as they have been looked at.
#[derive(Default)]
struct Family {
    seen: FxHashSet<Title>,
    waiting: Vec<Title>,
    calls: BTreeSet<String>,
    mentions: FxHashSet<Name>,
    loads_by_variable: bool,
    has_mentions: bool,
    has_absent_member: bool,
}

impl Library<'_> {
    /// The module that `#invoke` means by a name.
    pub(super) fn module_named(&self, name: &str) -> Option<Title> {
        let prefix = self.site().namespace_name(namespace::MODULE)?;
        self.site()
            .title(&format!("{prefix}:{name}"), namespace::MODULE)
    }

    pub(super) fn module_expands(&self, name: &str) -> Expands {
        let Some(title) = self.module_named(name) else {
            return Expands::Never;
        };
        if let Some(known) = locked(&self.facts.module_verdicts).get(&title) {
            return *known;
        }
        let verdict = match self.family_of(&title) {
            None => Expands::Maybe,
            Some(family) if !family.calls.is_empty() => {
                Expands::Calls(self.facts.module_calls.push(family.calls) as u32)
            }
            Some(family) if family.has_absent_member => Expands::Untold,
            Some(_) => Expands::Never,
        };
        *locked(&self.facts.module_verdicts)
            .entry(title)
            .or_insert(verdict)
    }

    /// What the calls of [`Expands::Calls`] mean.
    pub(super) fn heads_of_list(&self, number: u32) -> impl Iterator<Item = Head> {
        let names = self.facts.module_calls[number as usize].iter();
        names.map(|name| self.head_named(name, true, None))
    }

    /// None if it may expand anything.
    fn family_of(&self, module: &Title) -> Option<Family> {
        let mut family = Family::default();
        family.add(vec![module.clone()]);
        while let Some(title) = family.waiting.pop() {
            match self.survey(&title) {
                Some(survey) => self.add_survey(&survey, &mut family)?,
                None => family.has_absent_member |= self.exists(&title) != Some(false),
            }
            if family.loads_by_variable {
                for name in std::mem::take(&mut family.mentions) {
                    family.add(self.titles_fitting(&name, namespace::MAIN)?);
                }
            }
        }
        let loads_anything = family.loads_by_variable && !family.has_mentions;
        (!loads_anything).then_some(family)
    }

    fn add_survey(&self, survey: &Survey, family: &mut Family) -> Option<()> {
        if survey.expands_anything {
            return None;
        }
        for name in &survey.loads {
            match name {
                // Scribunto's own libraries have no namespace.
                Name::Whole(name) if !name.contains(':') => {}
                _ => family.add(self.titles_fitting(name, namespace::MAIN)?),
            }
        }
        for name in &survey.calls {
            match name {
                Name::Whole(name) => drop(family.calls.insert(name.clone())),
                Name::Start(_) => {
                    let titles = self.titles_fitting(name, namespace::TEMPLATE)?;
                    family
                        .calls
                        .extend(titles.iter().map(|title| self.site().full_name(title)));
                }
            }
        }
        family.mentions.extend(survey.mentions.iter().cloned());
        family.has_mentions |= survey
            .mentions
            .iter()
            .any(|name| !survey.loads.contains(name));
        family.loads_by_variable |= survey.loads_by_variable;
        (family.calls.len() <= MOST_CALLS).then_some(())
    }

    /// The pages that a name may mean. None if they cannot be listed.
    fn titles_fitting(&self, name: &Name, namespace: i32) -> Option<Vec<Title>> {
        let start = match name {
            Name::Whole(name) => return Some(Vec::from_iter(self.site().title(name, namespace))),
            Name::Start(start) => start,
        };
        // With a sign at its end, any start of a title is a title.
        let mut start = self.site().title(&format!("{start}-"), namespace)?;
        start.text.pop();
        let is_listed = matches!(start.namespace, namespace::TEMPLATE | namespace::MODULE);
        let titles = is_listed.then(|| self.titles_in(start.namespace))??;
        let from_start = &titles[titles.partition_point(|title| *title < start)..];
        let fitting = from_start
            .iter()
            .take_while(|title| title.text.starts_with(&start.text));
        // A bare start leaves the namespace open as well.
        let is_too_vague = start.namespace == namespace::TEMPLATE
            && (start.text.is_empty() || fitting.clone().nth(MOST_CALLS).is_some());
        (!is_too_vague).then(|| fitting.cloned().collect())
    }

    pub(super) fn survey(&self, title: &Title) -> Option<Arc<Survey>> {
        if let Some(known) = locked(&self.facts.surveys).get(title) {
            return known.clone();
        }
        let page = self.follows_templates.then(|| self.page(title)).flatten();
        // A module's documentation is no code.
        let code = page.map(|page| {
            if page.is_wikitext {
                String::new()
            } else {
                page.text
            }
        });
        let survey = code.map(|code| Arc::new(Survey::of(&code, |text| self.names_module(text))));
        locked(&self.facts.surveys).insert(title.clone(), survey.clone());
        survey
    }

    fn names_module(&self, text: &str) -> bool {
        const LONGEST_NAMESPACE: usize = 40;
        let prefix = text
            .split_once(':')
            .map(|(prefix, _)| prefix)
            .filter(|prefix| prefix.len() <= LONGEST_NAMESPACE);
        let title =
            prefix.and_then(|prefix| self.site().title(&format!("{prefix}:-"), namespace::MAIN));
        title.is_some_and(|title| title.namespace == namespace::MODULE)
    }
}

impl Family {
    fn add(&mut self, modules: Vec<Title>) {
        self.waiting.extend(
            modules
                .into_iter()
                .filter(|title| self.seen.insert(title.clone())),
        );
    }
}
