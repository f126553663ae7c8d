//! Reads from a module's source, without running it, what each of its functions can load and have
//! expanded.

mod effects;
mod names;
mod outline;
#[cfg(test)]
mod tests;
mod tokens;
mod usage;

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::wikitext;
use effects::Import;
pub(crate) use effects::{Effects, Target};
pub(crate) use names::Name;
use outline::Outline;
use tokens::Token::{self, Sign, Text, Word};
pub(crate) use usage::Usage;

/// The part that holds the code outside the definitions. Theirs follow in order.
const TOP_LEVEL: usize = 0;

#[derive(Debug)]
pub(crate) struct Survey {
    parts: Vec<Part>,
    /// The fields of the module's table that are parts.
    exports: Vec<(String, usize)>,
    /// Its strings that name modules, for whatever purpose.
    pub mentions: Vec<Mention>,
    /// What its strings would do in wikitext that this module or another joins.
    pub as_wikitext: Effects,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Mention {
    pub name: Name,
    /// It stands in the call that loads it, so it is not there for a variable.
    pub is_in_load: bool,
}

#[derive(Debug, Default)]
struct Part {
    effects: Effects,
    /// The other parts that it names, and so may run.
    names: FxHashSet<usize>,
}

impl Survey {
    pub fn of(source: &str, names_module: impl Fn(&str) -> bool) -> Self {
        let tokens = tokens::tokens(source);
        let outline = Outline::of(&tokens);
        let exported = (1..)
            .zip(&outline.definitions)
            .filter(|(_, definition)| Some(definition.variable) == outline.exports);
        let mut as_wikitext = Effects::default();
        tokens
            .iter()
            .for_each(|token| as_wikitext.note_wikitext(*token));
        let mut survey = Self {
            parts: parts_of(&tokens, &outline),
            as_wikitext,
            exports: exported
                .filter_map(|(part, definition)| Some((definition.field?.into(), part)))
                .collect(),
            mentions: mentions_in(&tokens, names_module),
        };
        survey.note_odd_numbers(&tokens);
        survey
    }

    /// Those of all its code.
    pub fn all_effects(&self) -> impl Iterator<Item = &Effects> {
        self.parts.iter().map(|part| &part.effects)
    }

    /// Those of the code that can run when the module is loaded and its table is used so.
    pub fn effects_of(&self, usage: &Usage) -> impl Iterator<Item = &Effects> {
        let used = self.exports.iter().filter(|(field, _)| usage.covers(field));
        let mut waiting = Vec::from_iter(used.map(|(_, part)| *part).chain([TOP_LEVEL]));
        let mut seen = FxHashSet::from_iter(waiting.iter().copied());
        std::iter::from_fn(move || {
            let part = &self.parts[waiting.pop()?];
            waiting.extend(part.names.iter().filter(|named| seen.insert(**named)));
            Some(&part.effects)
        })
    }

    /// A number that compares oddly counts as a calculation, if anything can be handed it.
    fn note_odd_numbers(&mut self, tokens: &[Token]) {
        let is_odd = |token: &Token| matches!(token, Text(text) if wikitext::has_odd_number(text.as_bytes()));
        let has_odd_number = LazyCell::new(|| tokens.iter().any(is_odd));
        let calls_in_strings = !self.as_wikitext.calls.is_empty();
        for Part { effects, .. } in &mut self.parts {
            let calls = !effects.calls.is_empty() || effects.joins_wikitext && calls_in_strings;
            effects.expands_anything |= calls && *has_odd_number;
        }
    }
}

/// What the variables that all of a module sees stand for.
#[derive(Default)]
struct Scope<'s> {
    /// The parts that a variable holds, each with its field.
    functions: FxHashMap<&'s str, Vec<(Option<&'s str>, usize)>>,
    imports: Vec<Import<'s>>,
}

fn parts_of(tokens: &[Token], outline: &Outline) -> Vec<Part> {
    let mut scope = Scope::default();
    for (part, definition) in (1..).zip(&outline.definitions) {
        let functions = scope.functions.entry(definition.variable).or_default();
        functions.push((definition.field, part));
    }
    let top_level_code = || outline.top_level.iter().map(|range| &tokens[range.clone()]);
    let mut top_level = Part::default();
    for code in top_level_code() {
        scope.imports.extend(top_level.effects.read(code));
    }
    top_level_code().for_each(|code| top_level.note_variables(code, &scope, &[]));

    let functions = outline.definitions.iter().map(|definition| {
        let (code, mut part) = (&tokens[definition.body.clone()], Part::default());
        let own_imports = part.effects.read(code);
        part.note_variables(code, &scope, &own_imports);
        part
    });
    std::iter::once(top_level).chain(functions).collect()
}

impl Part {
    /// A variable that hides another of its name is taken for both.
    fn note_variables(&mut self, code: &[Token], scope: &Scope, own_imports: &[Import]) {
        let mut seen = FxHashSet::default();
        for (variable, usage) in usage::variables_in(code) {
            if !seen.insert((variable, usage.clone())) {
                continue;
            }
            let functions = scope.functions.get(variable).into_iter().flatten();
            let named =
                functions.filter(|(field, _)| field.is_none_or(|field| usage.covers(field)));
            self.names.extend(named.map(|(_, part)| part));

            let imports = scope.imports.iter().chain(own_imports);
            let held = imports.filter(|(holder, _)| *holder == variable);
            let loads = held.map(|(_, target)| (target.clone(), usage.clone()));
            self.effects.loads.extend(loads);
        }
    }
}

fn mentions_in(tokens: &[Token], names_module: impl Fn(&str) -> bool) -> Vec<Mention> {
    let mention_at = |place| match tokens.split_at(place) {
        (before, [Text(text), after @ ..]) if names_module(text) => Some(Mention {
            name: names::mention(text, after),
            is_in_load: matches!(
                before,
                [.., Word("require" | "loadData")]
                    | [.., Word("require" | "loadData"), Sign(b'(' | b',')]
            ),
        }),
        _ => None,
    };
    (0..tokens.len()).filter_map(mention_at).collect()
}
