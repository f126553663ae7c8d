//! Requests about the wiki's namespaces and settings.

use super::{Reply, Request};
use crate::lua::question::Question;
use crate::lua::trace::Trace;
use crate::wiki::{Site, namespace};

const STEPS_PER_NAMESPACE: usize = 100;

fn name_of(site: &Site, number: i32) -> Option<&str> {
    site.namespace_name(number)
        .filter(|_| !site.guesses_name_of(number))
}

/// The namespaces that every wiki has are seldom made content.
fn is_content(site: &Site, number: i32) -> Option<bool> {
    let stated = site
        .namespaces
        .get(number)
        .and_then(|known| known.is_content);
    let is_built_in = number < 100 || number % 2 == 1 || number == namespace::MODULE;
    stated.or(is_built_in.then_some(number == namespace::MAIN))
}

/// A field that is not known is left out.
pub(super) fn namespaces(request: &mut Request, site: &Site) -> Reply {
    let all = request.lua.create_table();
    for (number, known) in site.namespaces.in_order() {
        request.meter.charge(STEPS_PER_NAMESPACE)?;
        let fields = request.lua.create_table();
        let own_name = known
            .name
            .as_deref()
            .filter(|_| number >= 100 || number == namespace::MAIN);
        let canonical_name = known.canonical_name.as_deref().or(own_name);
        let aliases = known
            .aliases
            .iter()
            .filter(|alias| Some(alias.as_str()) != canonical_name);
        request.lua.set(fields, "id", number)?;
        request.lua.set(fields, "name", name_of(site, number))?;
        request.lua.set(fields, "canonicalName", canonical_name)?;
        request.lua.set(
            fields,
            "aliases",
            request
                .lua
                .create_list(aliases.map(|alias| alias.replace(' ', "_")).collect())?,
        )?;
        request
            .lua
            .set(fields, "hasSubpages", site.has_subpages(number))?;
        request.lua.set(
            fields,
            "hasGenderDistinction",
            matches!(number, namespace::USER | namespace::USER_TALK),
        )?;
        request
            .lua
            .set(fields, "isCapitalized", site.is_capitalised(number))?;
        request
            .lua
            .set(fields, "isContent", is_content(site, number))?;
        request.lua.push(all, fields)?;
    }
    request.reply(all)
}

pub(super) fn namespace_fact(request: &mut Request, site: &Site) -> Reply {
    let (number, fact): (i32, String) = request.read()?;
    match fact.as_str() {
        "name" => request.reply(request.known(name_of(site, number))?),
        "hasSubpages" => request.reply(site.has_subpages(number)),
        _ => request.reply(request.known(is_content(site, number))?),
    }
}

/// The answer can differ from one run of a page to the next.
pub(super) fn assumed_subpages(request: &mut Request, host: &mut Trace) -> Reply {
    let number = request.read()?;
    request.pass_on(host.ask(Question::HasSubpages(number)))
}

pub(super) fn namespace_named(request: &mut Request, site: &Site) -> Reply {
    let name: String = request.read()?;
    let main = name
        .trim_matches([' ', '_'])
        .is_empty()
        .then_some(namespace::MAIN);
    request.reply(site.namespace_named(&name).or(main))
}

pub(super) fn has_namespace(request: &mut Request, site: &Site) -> Reply {
    let number: f64 = request.read()?;
    let is_known = site.namespace_name(number as i32).is_some();
    // Only an export or siteinfo lists the wiki's own.
    let is_listed = site
        .namespaces
        .get(namespace::TEMPLATE)
        .is_some_and(|known| known.is_declared);
    request.reply(request.known((is_known || is_listed).then_some(is_known))?)
}

pub(super) fn setting(request: &mut Request, site: &Site) -> Reply {
    let name: String = request.read()?;
    let value = match name.as_str() {
        "siteName" => site.facts.sitename.as_deref(),
        "server" => site.facts.server.as_deref(),
        "scriptPath" => site.facts.script_path.as_deref(),
        _ => None,
    };
    request.reply(request.known(value)?)
}
