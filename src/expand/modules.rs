//! Works out, once, what a module's function and the code that it uses can have expanded.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::vocabulary::Expands;
use super::{Head, Library};
use crate::lua::{Effects, Mention, Name, Survey, Target, Usage};
use crate::sync::locked;
use crate::wiki::{Title, namespace};

/// A module that picks among more templates than this is simply run.
const MOST_CALLS: usize = 500;

/// The code that one function may run, as far as it has been looked at.
#[derive(Default)]
struct Family {
    members: FxHashSet<(Title, Usage)>,
    waiting: Vec<(Title, Usage)>,
    loads: FxHashSet<(Target, Usage)>,
    calls: BTreeSet<String>,
    mentions: FxHashSet<Mention>,
    joins_wikitext: bool,
    has_absent_member: bool,
}

impl Library<'_> {
    /// The module that `#invoke` means by a name.
    pub(super) fn module_named(&self, name: &str) -> Option<Title> {
        let prefix = self.site().namespace_name(namespace::MODULE)?;
        self.site()
            .title(&format!("{prefix}:{name}"), namespace::MODULE)
    }

    pub(super) fn module_expands(&self, name: &str, usage: Usage) -> Expands {
        let Some(title) = self.module_named(name) else {
            return Expands::Never;
        };
        let entry = (title, usage);
        if let Some(known) = locked(&self.facts.module_verdicts).get(&entry) {
            return *known;
        }
        let verdict = match self.family_of(entry.clone()) {
            None => Expands::Maybe,
            Some(family) if !family.calls.is_empty() => {
                Expands::Calls(self.facts.module_calls.push(family.calls) as u32)
            }
            Some(family) if family.has_absent_member => Expands::Untold,
            Some(_) => Expands::Never,
        };
        *locked(&self.facts.module_verdicts)
            .entry(entry)
            .or_insert(verdict)
    }

    /// What the calls of [`Expands::Calls`] mean.
    pub(super) fn heads_of_list(&self, number: u32) -> impl Iterator<Item = Head> {
        let names = self.facts.module_calls[number as usize].iter();
        names.map(|name| self.head_named(name, true, None))
    }

    /// None if it may expand anything.
    fn family_of(&self, (module, usage): (Title, Usage)) -> Option<Family> {
        let mut family = Family::default();
        family.add(vec![module], &usage);
        while !family.waiting.is_empty() {
            while let Some((title, usage)) = family.waiting.pop() {
                self.add_member(&title, &usage, &mut family)?;
            }
            self.add_unnamed_loads(&mut family)?;
        }
        if family.joins_wikitext {
            for survey in family
                .modules()
                .iter()
                .filter_map(|title| self.survey(title))
            {
                self.add_effects(&survey.as_wikitext, &mut family)?;
            }
        }
        Some(family)
    }

    fn add_member(&self, title: &Title, usage: &Usage, family: &mut Family) -> Option<()> {
        let Some(survey) = self.survey(title) else {
            family.has_absent_member |= self.exists(title) != Some(false);
            return Some(());
        };
        family.mentions.extend(survey.mentions.iter().cloned());
        survey
            .effects_of(usage)
            .try_for_each(|effects| self.add_effects(effects, family))
    }

    fn add_effects(&self, effects: &Effects, family: &mut Family) -> Option<()> {
        if effects.expands_anything {
            return None;
        }
        family.joins_wikitext |= effects.joins_wikitext;
        for (target, usage) in &effects.loads {
            self.add_load(target, usage, family)?;
        }
        for name in &effects.calls {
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
        (family.calls.len() <= MOST_CALLS).then_some(())
    }

    fn add_load(&self, target: &Target, usage: &Usage, family: &mut Family) -> Option<()> {
        let is_new = family.loads.insert((target.clone(), usage.clone()));
        match target {
            // Scribunto's own libraries have no namespace.
            Target::Named(Name::Whole(name)) if !name.contains(':') => {}
            Target::Named(name) if is_new => {
                family.add(self.titles_fitting(name, namespace::MAIN)?, usage)
            }
            _ => {}
        }
        Some(())
    }

    fn add_unnamed_loads(&self, family: &mut Family) -> Option<()> {
        let is_unnamed = |(target, _): &&(Target, Usage)| !matches!(target, Target::Named(_));
        for (target, usage) in Vec::from_iter(family.loads.iter().filter(is_unnamed).cloned()) {
            for name in self.names_for(&target, family)? {
                self.add_load(&Target::Named(name), &usage, family)?;
            }
        }
        Some(())
    }

    /// A name in a variable is taken for any that the family mentions. None if no mention is there
    /// for that.
    fn names_for(&self, target: &Target, family: &Family) -> Option<Vec<Name>> {
        let own_names = || {
            let modules = family.modules().into_iter();
            modules.map(|title| Name::Whole(self.site().full_name(&title)))
        };
        let mentions = family.mentions.iter().map(|mention| mention.name.clone());
        match target {
            Target::Named(name) => Some(vec![name.clone()]),
            Target::Loaded => Some(own_names().collect()),
            _ if family.mentions.iter().all(|mention| mention.is_in_load) => None,
            Target::InVariable => Some(mentions.collect()),
            // A module can also ask for its own name.
            Target::AfterVariable(text) => {
                let starts = mentions.chain(own_names());
                Some(starts.map(|name| name.followed_by(text)).collect())
            }
        }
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
    fn modules(&self) -> FxHashSet<Title> {
        self.members
            .iter()
            .map(|(title, _)| title.clone())
            .collect()
    }

    fn add(&mut self, modules: Vec<Title>, usage: &Usage) {
        let members = modules.into_iter().map(|title| (title, usage.clone()));
        self.waiting
            .extend(members.filter(|member| self.members.insert(member.clone())));
    }
}
