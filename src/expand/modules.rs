//! Works out, once, whether a module or any that it loads can expand wikitext.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Library;
use super::vocabulary::Expands;
use crate::lua::Survey;
use crate::sync::locked;
use crate::wiki::{Title, namespace};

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
        if let Some(known) = locked(&self.modules.verdicts).get(&title) {
            return *known;
        }
        let (mut seen, mut waiting) = (FxHashSet::default(), vec![title.clone()]);
        let mut verdict = Expands::Never;
        while let Some(next) = waiting.pop().filter(|_| verdict != Expands::Maybe) {
            match self.survey(&next) {
                Some(survey) if survey.may_expand => verdict = Expands::Maybe,
                Some(survey) => {
                    let loaded = survey.loads.iter().filter(|name| name.contains(':'));
                    let loaded = loaded.filter_map(|name| self.site().title(name, namespace::MAIN));
                    waiting.extend(loaded.filter(|title| seen.insert(title.clone())));
                }
                None if self.exists(&next) == Some(false) => {}
                None => verdict = Expands::Untold,
            }
        }
        locked(&self.modules.verdicts).insert(title, verdict);
        verdict
    }

    fn survey(&self, title: &Title) -> Option<Arc<Survey>> {
        if let Some(known) = locked(&self.modules.surveys).get(title) {
            return known.clone();
        }
        let page = self.follows_templates.then(|| self.page(title)).flatten();
        let survey = page.map(|page| Arc::new(Survey::of(&page.text)));
        locked(&self.modules.surveys).insert(title.clone(), survey.clone());
        survey
    }
}
