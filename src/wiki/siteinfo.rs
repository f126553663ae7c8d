//! Reads the API's answer to `meta=siteinfo`, in either format version.

use jiff::tz::{Offset, TimeZone};
use serde_json::Value;

use super::{AliasTarget, Interwiki, NamespaceFacts, SiteFacts, Spellings};
use crate::expr::{MediaWikiVersion, PhpVersion};

const PARTS: [&str; 8] = [
    "general",
    "namespaces",
    "namespacealiases",
    "interwikimap",
    "extensiontags",
    "functionhooks",
    "variables",
    "magicwords",
];

impl SiteFacts {
    /// From the whole answer, or its `query`. None if that holds other things only.
    pub fn from_siteinfo(answer: &Value) -> Option<Self> {
        let query = answer.get("query").unwrap_or(answer);
        let parts = query.as_object()?;
        if !parts.is_empty() && !PARTS.iter().any(|part| parts.contains_key(*part)) {
            return None;
        }
        let general = &query["general"];
        let bare = |tag: String| tag.trim_matches(['<', '>']).to_owned();
        Some(Self {
            dbname: text(&general["wikiid"]),
            sitename: text(&general["sitename"]),
            server: text(&general["server"]),
            article_path: text(&general["articlepath"]),
            script_path: text(&general["scriptpath"]),
            script: text(&general["script"]),
            main_page_url: text(&general["base"]),
            language_code: text(&general["lang"]),
            mediawiki: general["generator"]
                .as_str()
                .and_then(MediaWikiVersion::of_generator),
            php: general["phpversion"].as_str().and_then(PhpVersion::nearest),
            time_zone: time_zone(general),
            // MediaWiki does not say this, so exprlint adds it to what it reads from a live wiki.
            translates_numerals: general["translatenumerals"].as_bool(),
            is_capitalised: is_capitalised(general),
            namespaces: entries(&query["namespaces"])
                .filter_map(namespace)
                .collect(),
            aliases: entries(&query["namespacealiases"])
                .filter_map(alias)
                .collect(),
            lists_all_aliases: query["namespacealiases"].is_array(),
            interwikis: entries(&query["interwikimap"])
                .filter_map(interwiki)
                .collect(),
            tags: texts(&query["extensiontags"]).map(|tags| tags.into_iter().map(bare).collect()),
            function_hooks: texts(&query["functionhooks"]),
            variables: texts(&query["variables"]).unwrap_or_default(),
            magic_words: entries(&query["magicwords"])
                .filter_map(magic_word)
                .collect(),
            ..Self::default()
        })
    }
}

fn time_zone(general: &Value) -> Option<TimeZone> {
    let by_offset = || {
        let seconds = number(&general["timeoffset"])?.checked_mul(60)?;
        Offset::from_seconds(seconds).ok().map(TimeZone::fixed)
    };
    let by_name = general["timezone"].as_str().map(TimeZone::get);
    by_name.and_then(Result::ok).or_else(by_offset)
}

fn is_capitalised(entry: &Value) -> Option<bool> {
    entry["case"].as_str().map(|case| case != "case-sensitive")
}

fn namespace(entry: &Value) -> Option<NamespaceFacts> {
    // The first format version leaves out what is false.
    let is_first_format = entry.get("*").is_some();
    let stated = |key| (is_first_format || entry.get(key).is_some()).then(|| is_set(&entry[key]));
    Some(NamespaceFacts {
        number: number(&entry["id"])?,
        name: content(entry, "name"),
        canonical_name: text(&entry["canonical"]),
        has_subpages: stated("subpages"),
        is_capitalised: is_capitalised(entry),
        is_content: stated("content"),
    })
}

fn alias(entry: &Value) -> Option<(String, AliasTarget)> {
    Some((
        content(entry, "alias")?,
        AliasTarget::Number(number(&entry["id"])?),
    ))
}

fn interwiki(entry: &Value) -> Option<(String, Interwiki)> {
    let interwiki = Interwiki {
        url: text(&entry["url"]).unwrap_or_default(),
        gives_pages: is_set(&entry["trans"]) || is_set(&entry["localinterwiki"]),
    };
    Some((entry["prefix"].as_str()?.to_lowercase(), interwiki))
}

fn magic_word(entry: &Value) -> Option<(String, Spellings)> {
    let spellings = Spellings {
        any_case: !is_set(&entry["case-sensitive"]),
        names: texts(&entry["aliases"])?,
    };
    Some((text(&entry["name"])?, spellings))
}

/// The values of a list or of an object.
pub(crate) fn entries(part: &Value) -> impl Iterator<Item = &Value> {
    let of_object = part.as_object().into_iter().flat_map(|all| all.values());
    part.as_array().into_iter().flatten().chain(of_object)
}

/// The first format version writes `""` for true.
pub(crate) fn is_set(flag: &Value) -> bool {
    flag.as_bool().unwrap_or(flag.is_string())
}

/// The first format version keeps an entry's main text under `*`.
fn content(entry: &Value, key: &str) -> Option<String> {
    text(&entry[key]).or_else(|| text(&entry["*"]))
}

fn number(value: &Value) -> Option<i32> {
    value.as_i64()?.try_into().ok()
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned)
}

fn texts(list: &Value) -> Option<Vec<String>> {
    Some(list.as_array()?.iter().filter_map(text).collect())
}
