//! Which functions and magic words a wiki has: its language's, as its release and its siteinfo
//! amend them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::lookup::Lookup;
use crate::expand::Function;
use crate::expand::signature::{Names, Signature};
use crate::expr::MediaWikiVersion;
use crate::wiki::{Site, Spellings};

/// The ids of the words that need no colon from 1.43 on.
const VARIABLES_OF_1_43: [&str; 4] = ["bcp47", "dir", "language", "userlanguage"];

/// The ids of MediaWiki's own functions that are newer than the language data.
const LATER_FUNCTIONS: [&str; 4] = ["contentmodel", "interwikilink", "interlanguagelink", "isbn"];

/// The functions of the table, by their ids.
#[derive(Default)]
pub(super) struct ById {
    functions: FxHashMap<&'static str, Function>,
    variables: FxHashMap<&'static str, Function>,
    hooks: FxHashMap<&'static str, Function>,
    aliases: FxHashMap<&'static str, &'static [&'static str]>,
    words: Vec<(&'static str, Function)>,
    other: Option<Function>,
}

impl ById {
    pub fn new(signatures: &[&'static Signature]) -> Self {
        let mut by_id = Self::default();
        for (number, &signature) in signatures.iter().enumerate() {
            let function = |place| Function::new(signature, number, place);
            let ids = signature.names.ids();
            let entries = (ids.iter().enumerate()).map(|(place, id)| (*id, function(place)));
            match signature.names {
                Names::Functions(_) => by_id.functions.extend(entries),
                Names::Variables(_) => by_id.variables.extend(entries),
                Names::FunctionsAndVariables(_) => {
                    by_id.functions.extend(entries.clone());
                    by_id.variables.extend(entries);
                }
                Names::Hooks(_) => by_id.hooks.extend(entries),
                Names::HookAndAliases(_) => {
                    by_id.hooks.extend(entries);
                    by_id.aliases.extend(ids.first().map(|id| (*id, ids)));
                }
                Names::Words(_) => by_id.words.extend(entries),
                Names::Others => by_id.other = Some(function(0)),
            }
        }
        by_id
    }

    /// An extension's function, by its id in any letter case.
    pub fn hook(&self, id: &str) -> Option<Function> {
        let described = self.hooks.get(&*id.to_ascii_lowercase());
        described.copied().or(self.other)
    }
}

pub(super) fn functions(site: &Site, by_id: &ById) -> Lookup<Function> {
    let hooks = site.facts.function_hooks.as_deref();
    let of_language = site.language.magic_words("function.");
    let later = LATER_FUNCTIONS.map(|id| (id, in_any_case([format!("#{id}")])));
    let built_in: BTreeMap<&str, Spellings> = of_language.chain(later).collect();

    let mut names = Lookup::exactly(&by_id.words);
    let of_extensions = hooks
        .into_iter()
        .flatten()
        .filter(|id| !built_in.contains_key(id.as_str()));
    for id in of_extensions {
        add_extension_function(&mut names, id, site, by_id);
    }
    for (id, spellings) in &built_in {
        let has_hash = spellings.names.iter().any(|name| name.starts_with('#'));
        let is_absent = has_hash && hooks.is_some_and(|hooks| hooks.iter().all(|hook| hook != id));
        let function = by_id.functions.get(id).copied().or(by_id.other);
        let Some(function) = function.filter(|_| !is_absent) else {
            continue;
        };
        names.add(spellings, function);
        if let Some(stated) = site.facts.magic_words.get(*id) {
            names.add(&as_called(stated, has_hash), function);
        }
    }
    names
}

fn add_extension_function(names: &mut Lookup<Function>, id: &str, site: &Site, by_id: &ById) {
    let Some(function) = by_id.hook(id) else {
        return;
    };
    let spellings = site.facts.magic_words.get(id).cloned().unwrap_or_else(|| {
        let aliases = by_id.aliases.get(id).copied().unwrap_or_default();
        in_any_case([id].iter().chain(aliases).map(|name| name.to_string()))
    });
    names.add(&as_called(&spellings, true), function);
    // Siteinfo does not say whether a function takes a "#".
    if !function.is_computed() {
        let mut bare = as_called(&spellings, false);
        bare.names
            .retain(|name| site.namespace_named(name).is_none());
        names.add(&bare, function);
    }
}

/// The names of a magic word as they stand before a function's colon.
fn as_called(word: &Spellings, has_hash: bool) -> Spellings {
    let called = |name: &String| {
        let hash = if has_hash && !name.starts_with('#') {
            "#"
        } else {
            ""
        };
        [hash, name.strip_suffix(':').unwrap_or(name)].concat()
    };
    Spellings {
        any_case: word.any_case,
        names: word.names.iter().map(called).collect(),
    }
}

fn in_any_case(names: impl IntoIterator<Item = String>) -> Spellings {
    Spellings {
        any_case: true,
        names: names.into_iter().collect(),
    }
}

pub(super) fn variables(site: &Site, by_id: &ById) -> Lookup<Function> {
    let is_from_1_43 = site.mediawiki() >= MediaWikiVersion::V1_43;
    let mut built_in: BTreeMap<&str, Spellings> = site.language.magic_words("variable.").collect();
    built_in.insert("contentmodel", in_any_case(["#contentmodel".into()]));
    if !is_from_1_43 {
        built_in.retain(|id, _| !VARIABLES_OF_1_43.contains(id) && !LATER_FUNCTIONS.contains(id));
    }

    let of_extensions = (site.facts.variables.iter())
        .filter(|id| !built_in.contains_key(id.as_str()))
        .map(|id| {
            let in_capitals = Spellings {
                any_case: false,
                names: vec![id.to_uppercase()],
            };
            let stated = site.facts.magic_words.get(id).cloned();
            (stated.unwrap_or(in_capitals), by_id.other)
        });
    let own = built_in.iter().flat_map(|(id, spellings)| {
        let variable = by_id.variables.get(id).copied().or(by_id.other);
        let all = [spellings]
            .into_iter()
            .chain(site.facts.magic_words.get(*id));
        all.map(move |spellings| (spellings.clone(), variable))
    });
    let mut names = Lookup::exactly(&by_id.words);
    for (spellings, variable) in of_extensions.chain(own) {
        variable.inspect(|variable| names.add(&spellings, *variable));
    }
    names
}

/// The flags and prefixes, by id.
pub(super) fn words(site: &Site) -> FxHashMap<&'static str, Spellings> {
    let later = ("lossless", in_any_case(["LOSSLESS".into()]));
    let built_in = site.language.magic_words("word.").chain([later]);
    built_in
        .map(|(id, spellings)| {
            (
                id,
                site.facts.magic_words.get(id).cloned().unwrap_or(spellings),
            )
        })
        .collect()
}
