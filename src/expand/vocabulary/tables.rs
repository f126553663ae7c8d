//! Which functions and magic words a wiki has: its language's, as its release and its siteinfo
//! amend them.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::names::Names;
use super::{Function, Variable};
use crate::expand::Reason;
use crate::expr::MediaWikiVersion;
use crate::wiki::{Site, Spellings};

/// Words without a `#` that common extensions and newer releases add. They are not missing
/// templates.
const EXTENSION_WORDS: [&str; 14] = [
    "NOEXTERNALLANGLINKS",
    "WBREPONAME",
    "PENDINGCHANGELEVEL",
    "PAGESUSINGPENDINGCHANGES",
    "REVISIONLEVEL",
    "TRANSLATIONLANGUAGE",
    "TRANSLATABLEPAGE",
    "USERLANGUAGE",
    "NUMBEROFWIKIS",
    "NUMBEROFVIEWS",
    "SHORTDESC",
    "PAGEBANNER",
    "PAGESINNAMESPACE",
    "PAGESINNS",
];

/// The ids of the words that need no colon from 1.43 on.
const VARIABLES_OF_1_43: [&str; 4] = ["bcp47", "dir", "language", "userlanguage"];

/// The ids of MediaWiki's own functions that are newer than the language data.
const LATER_FUNCTIONS: [&str; 4] = ["contentmodel", "interwikilink", "interlanguagelink", "isbn"];

/// Ids of functions, each with an English name that differs from it.
const OTHER_NAMES: [(&str, &str); 3] = [
    ("lst", "section"),
    ("lstx", "section-x"),
    ("lsth", "section-h"),
];

pub(super) fn functions(site: &Site) -> Names<Function> {
    let hooks = site.facts.function_hooks.as_deref();
    let of_language = site.language.magic_words("function.");
    let later = LATER_FUNCTIONS.map(|id| (id, in_any_case([format!("#{id}")])));
    let built_in: BTreeMap<&str, Spellings> = of_language.chain(later).collect();

    let mut names = Names::exactly(&EXTENSION_WORDS, Function::Unknown(Reason::Extension));
    let of_extensions = hooks
        .into_iter()
        .flatten()
        .filter(|id| !built_in.contains_key(id.as_str()));
    for id in of_extensions {
        add_extension_function(&mut names, id, site);
    }
    for (id, spellings) in &built_in {
        let has_hash = spellings.names.iter().any(|name| name.starts_with('#'));
        if has_hash && hooks.is_some_and(|hooks| hooks.iter().all(|hook| hook != id)) {
            continue;
        }
        names.add(spellings, Function::with_id(id));
        if let Some(stated) = site.facts.magic_words.get(*id) {
            names.add(&as_called(stated, has_hash), Function::with_id(id));
        }
    }
    names
}

fn add_extension_function(names: &mut Names<Function>, id: &str, site: &Site) {
    let spellings = site.facts.magic_words.get(id).cloned().unwrap_or_else(|| {
        let other = OTHER_NAMES.iter().filter(|(known, _)| *known == id);
        in_any_case(
            [id].into_iter()
                .chain(other.map(|(_, name)| *name))
                .map(String::from),
        )
    });
    let function = Function::of_extension(&format!("#{id}"));
    names.add(&as_called(&spellings, true), function);
    // Siteinfo does not say whether a function takes a "#".
    if !matches!(function, Function::Extension(_)) {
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

pub(super) fn variables(site: &Site) -> Names<Variable> {
    let of_extension = Variable::Unknown(Reason::Extension);
    let is_from_1_43 = site.mediawiki() >= MediaWikiVersion::V1_43;
    let mut built_in: BTreeMap<&str, Spellings> = site.language.magic_words("variable.").collect();
    built_in.insert("contentmodel", in_any_case(["#contentmodel".into()]));
    if !is_from_1_43 {
        built_in.retain(|id, _| !VARIABLES_OF_1_43.contains(id) && !LATER_FUNCTIONS.contains(id));
    }

    let mut names = Names::exactly(&EXTENSION_WORDS, of_extension);
    for id in site
        .facts
        .variables
        .iter()
        .filter(|id| !built_in.contains_key(id.as_str()))
    {
        let by_id = Spellings {
            any_case: false,
            names: vec![id.to_uppercase()],
        };
        names.add(
            site.facts.magic_words.get(id).unwrap_or(&by_id),
            of_extension,
        );
    }
    for (id, spellings) in &built_in {
        for spellings in [spellings]
            .into_iter()
            .chain(site.facts.magic_words.get(*id))
        {
            names.add(spellings, Variable::with_id(id, site));
        }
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
