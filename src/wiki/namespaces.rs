//! One wiki's namespaces, by number and by name.

use rustc_hash::FxHashMap;

use super::title::{self, namespace};
use super::{AliasTarget, Language, NamespaceFacts, SiteFacts};

#[derive(Clone, Debug, Default)]
pub(crate) struct Namespace {
    /// None for a number that the wiki is not known to use.
    pub name: Option<String>,
    /// Whether a source gave the name, and not the language.
    pub is_declared: bool,
    pub canonical_name: Option<String>,
    /// Its other names, the canonical one among them.
    pub aliases: Vec<String>,
    pub has_subpages: Option<bool>,
    pub is_capitalised: Option<bool>,
    pub is_content: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Namespaces {
    by_number: FxHashMap<i32, Namespace>,
    /// By name or alias, in lower case.
    numbers: FxHashMap<String, i32>,
}

impl Namespaces {
    /// Where two namespaces claim a name, the one that is added first keeps it.
    pub(super) fn new(language: &'static Language, facts: &SiteFacts) -> Self {
        let mut all = Self::default();
        all.entry(namespace::MAIN).name = Some(String::new());
        facts
            .namespaces
            .iter()
            .for_each(|stated| all.declare(stated));

        let declared = all
            .get(namespace::PROJECT)
            .and_then(|project| project.name.clone());
        let project = declared
            .or(facts.sitename.clone())
            .unwrap_or("Project".into());
        let in_full = |name: &str| name.replace("$1", &project);
        for (number, name) in language
            .namespaces()
            .chain(Language::english().namespaces())
        {
            all.add_name(number, &in_full(name));
        }
        all.add_canonical_names();

        for (alias, target) in &facts.aliases {
            if let Some(number) = all.number_of(target) {
                all.add_alias(number, &in_full(alias));
            }
        }
        all
    }

    fn entry(&mut self, number: i32) -> &mut Namespace {
        self.by_number.entry(number).or_default()
    }

    fn declare(&mut self, stated: &NamespaceFacts) {
        if let Some(name) = &stated.name {
            self.add_name(stated.number, name);
        }
        let known = self.entry(stated.number);
        known.is_declared = known.name.is_some();
        known.canonical_name = known
            .canonical_name
            .take()
            .or(stated.canonical_name.clone());
        known.has_subpages = known.has_subpages.or(stated.has_subpages);
        known.is_capitalised = known.is_capitalised.or(stated.is_capitalised);
        known.is_content = known.is_content.or(stated.is_content);
    }

    fn add_canonical_names(&mut self) {
        let mut numbers: Vec<i32> = self.by_number.keys().copied().collect();
        numbers.sort_unstable();
        for number in numbers {
            let english = Language::english().namespace_name(number);
            let built_in = english.map(|name| name.replace("$1", "Project"));
            if let Some(name) = self.entry(number).canonical_name.clone().or(built_in) {
                self.add_alias(number, &name);
                self.entry(number).canonical_name = Some(name);
            }
        }
    }

    /// A namespace's first name is its own, and the others are aliases.
    fn add_name(&mut self, number: i32, name: &str) {
        let name = title::tidy(name);
        if number != namespace::MAIN && !name.is_empty() {
            self.entry(number).name.get_or_insert_with(|| name.clone());
            self.add_alias(number, &name);
        }
    }

    fn add_alias(&mut self, number: i32, alias: &str) {
        let alias = title::tidy(alias);
        let key = alias.to_lowercase();
        // An alias is of no use without the name that it stands for.
        let Some(known) = self
            .by_number
            .get_mut(&number)
            .filter(|known| known.name.is_some())
        else {
            return;
        };
        if alias.is_empty() || self.numbers.contains_key(&key) {
            return;
        }
        self.numbers.insert(key, number);
        if known.name.as_ref() != Some(&alias) {
            known.aliases.push(alias);
        }
    }

    pub fn get(&self, number: i32) -> Option<&Namespace> {
        self.by_number.get(&number)
    }

    pub fn in_order(&self) -> Vec<(i32, &Namespace)> {
        let named = self
            .by_number
            .iter()
            .filter(|(_, known)| known.name.is_some());
        let mut all: Vec<_> = named.map(|(number, known)| (*number, known)).collect();
        all.sort_unstable_by_key(|(number, _)| *number);
        all
    }

    /// `name` must be tidy, but may be in any letter case.
    pub(super) fn named(&self, name: &str) -> Option<i32> {
        self.numbers.get(&name.to_lowercase()).copied()
    }

    /// `start` may be in any letter case.
    pub(super) fn any_starts_with(&self, start: &str) -> bool {
        let start = start.to_lowercase();
        self.numbers.keys().any(|name| name.starts_with(&start))
    }

    pub fn number_of(&self, target: &AliasTarget) -> Option<i32> {
        match target {
            AliasTarget::Number(number) => Some(*number),
            AliasTarget::Name(name) => {
                let is_main = name.is_empty() || name.eq_ignore_ascii_case("Main");
                self.named(&title::tidy(name))
                    .or(is_main.then_some(namespace::MAIN))
            }
        }
    }
}
