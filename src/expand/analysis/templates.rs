//! Works out, once, the effects of transcluding a page: its own, and those of all that it calls.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::leads::Lead;
use crate::expand::summary::ModuleSummary;
use crate::expand::{Effects, Library};
use crate::wikitext::Node;

/// The templates that one template leads to, by their numbers, in the order in which they were met.
type Found = IndexMap<usize, Template, FxBuildHasher>;

#[derive(Default)]
struct Template {
    effects: Effects,
    /// By their places among those that were found.
    callers: Vec<usize>,
}

impl Library<'_> {
    pub(super) fn effects_behind(&self, lead: &Lead) -> Effects {
        let of_template = lead.template.map(|number| self.effects_of_template(number));
        let of_module = lead.module.as_ref().map(|it| self.effects_of_module(it));
        lead.effects | of_template.unwrap_or_default() | of_module.unwrap_or_default()
    }

    fn effects_of_module(&self, module: &ModuleSummary) -> Effects {
        if let Some(known) = module.all_effects.get() {
            return *known;
        }
        let leads = self.leads_of_module(module);
        let effects = leads.map(|lead| self.effects_behind(&lead)).collect();
        *module.all_effects.get_or_init(|| effects)
    }

    fn leads_of_module(&self, module: &ModuleSummary) -> impl Iterator<Item = Lead> {
        let templates = module.templates.iter();
        let templates = templates.map(|title| Lead::of_head(&self.template(title.clone())));
        templates.chain([module.direct_effects.into()])
    }

    fn effects_of_template(&self, number: usize) -> Effects {
        if let Some(known) = self.known_effects(number) {
            return known;
        }
        let mut found = Found::from_iter([(number, Template::default())]);
        let mut place = 0;
        while place < found.len() {
            self.read_template(place, &mut found);
            place += 1;
        }
        hand_to_callers(&mut found);
        for (number, template) in &found {
            self.note_effects(*number, template.effects);
        }
        found[0].effects
    }

    fn read_template(&self, place: usize, found: &mut Found) {
        let Some(document) = found.get_index(place).map(|(it, _)| self.document(*it)) else {
            return;
        };
        Node::walk(&document.tree.nodes, &mut |node| match node {
            Node::Call(call) => self.follow(document.lead(call, self), place, found),
            Node::Tag(tag) => found[place].effects |= self.vocabulary.tag(tag).effects,
            Node::Text(_) | Node::Parameter(_) | Node::TooDeep(_) => {}
        });
    }

    fn follow(&self, lead: Lead, caller: usize, found: &mut Found) {
        found[caller].effects |= lead.effects;
        match lead.template.map(|it| (it, self.known_effects(it))) {
            Some((_, Some(known))) => found[caller].effects |= known,
            Some((number, None)) => found.entry(number).or_default().callers.push(caller),
            None => {}
        }
        for lead in lead.module.iter().flat_map(|it| self.leads_of_module(it)) {
            self.follow(lead, caller, found);
        }
    }
}

/// Templates may call each other in a circle, so this goes on until nothing changes.
fn hand_to_callers(found: &mut Found) {
    let mut changed = Vec::from_iter(0..found.len());
    while let Some(callee) = changed.pop() {
        let effects = found[callee].effects;
        for index in 0..found[callee].callers.len() {
            let caller = found[callee].callers[index];
            if !found[caller].effects.contains(effects) {
                found[caller].effects |= effects;
                changed.push(caller);
            }
        }
    }
}
