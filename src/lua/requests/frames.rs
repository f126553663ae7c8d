//! Requests that expand wikitext.

use mlua::{Table, Value};

use super::{Reply, Request};
use crate::lua::host::{Host, Key};
use crate::wiki::{Title, namespace};

const OWN_FRAME: usize = 0;

pub(super) fn argument(request: &mut Request, host: &mut dyn Host) -> Reply {
    let (frame, name): (usize, String) = request.read()?;
    request.reply(request.granted(host.argument(frame, &name))?)
}

/// The table is filled in PHP's order, which decides that of `pairs`.
pub(super) fn arguments(request: &mut Request, host: &mut dyn Host) -> Reply {
    let frame = request.read()?;
    let table = request.lua.create_table()?;
    for (name, value) in request.granted(host.arguments(frame))? {
        request.meter.charge(10)?;
        match Key::of(name) {
            Key::Position(position) => table.raw_set(position, value)?,
            Key::Name(_) => table.raw_set(name, value)?,
        }
    }
    request.reply(table)
}

pub(super) fn title(request: &mut Request, host: &mut dyn Host) -> Reply {
    let frame = request.read()?;
    request.reply(request.granted(host.frame_title(frame))?)
}

pub(super) fn new_frame(request: &mut Request, host: &mut dyn Host) -> Reply {
    let (parent, name, arguments): (usize, Option<String>, Table) = request.read()?;
    let title = name.map(|name| title_of(request, host, &name, namespace::MAIN));
    let arguments = listed(request, &arguments)?;
    request.reply(request.granted(host.new_frame(parent, title.transpose()?, &arguments))?)
}

pub(super) fn preprocess(request: &mut Request, host: &mut dyn Host) -> Reply {
    let (frame, text): (usize, String) = request.read()?;
    request.reply(request.granted(host.preprocess(frame, &text))?)
}

pub(super) fn template(request: &mut Request, host: &mut dyn Host) -> Reply {
    let (name, arguments): (String, Table) = request.read()?;
    let title = title_of(request, host, &name, namespace::TEMPLATE)?;
    let arguments = listed(request, &arguments)?;
    request.reply(request.granted(host.expand_template(title, &arguments))?)
}

pub(super) fn call_in_frame(request: &mut Request, host: &mut dyn Host) -> Reply {
    let (frame, name, arguments): (usize, String, Table) = request.read()?;
    call_function(request, host, frame, &name, &arguments)
}

pub(super) fn call(request: &mut Request, host: &mut dyn Host) -> Reply {
    let (name, arguments): (String, Table) = request.read()?;
    call_function(request, host, OWN_FRAME, &name, &arguments)
}

fn call_function(
    request: &Request,
    host: &mut dyn Host,
    frame: usize,
    name: &str,
    arguments: &Table,
) -> Reply {
    let mut arguments = listed(request, arguments)?;
    // Unnamed arguments keep the order in which Lua lists them.
    arguments.sort_by_key(|(key, _)| matches!(key, Key::Name(_)).then(|| key.clone()));
    let name = match name.split_once(':') {
        Some((name, first)) => {
            arguments.insert(0, (Key::Position(0), first.trim().into()));
            name
        }
        None => name,
    };
    if !matches!(arguments.first(), Some((Key::Position(_), _))) {
        return Err(mlua::Error::runtime("a function needs an unnamed argument"));
    }
    request.reply(request.granted(host.call_function(frame, name, &arguments))?)
}

/// `mw.ext.ParserFunctions.expr` raises what `#expr` would print.
pub(super) fn expr(request: &mut Request, host: &mut dyn Host) -> Reply {
    let arguments = [(Key::Position(1), request.read()?)];
    let result = request.granted(host.call_function(OWN_FRAME, "#expr", &arguments))?;
    match result
        .strip_prefix("<strong class=\"error\">")
        .and_then(|rest| rest.strip_suffix("</strong>"))
    {
        Some(message) => Err(mlua::Error::runtime(htmlize::unescape(message))),
        None => request.reply(result),
    }
}

pub(super) fn nowiki(request: &mut Request, host: &mut dyn Host) -> Reply {
    let marker: String = request.read()?;
    request.reply(request.granted(host.nowiki(&marker))?)
}

fn title_of(
    request: &Request,
    host: &dyn Host,
    name: &str,
    default_namespace: i32,
) -> mlua::Result<Title> {
    // MediaWiki takes a fragment by itself for a title with no name.
    request.known((!name.trim_start_matches([':', ' ', '_']).starts_with('#')).then_some(()))?;
    let title = host.site().title(name, default_namespace);
    title.ok_or_else(|| mlua::Error::runtime("no page can have this title"))
}

fn listed(request: &Request, arguments: &Table) -> mlua::Result<Vec<(Key, String)>> {
    let argument = |pair: mlua::Result<(Value, String)>| {
        let (key, value) = request.known(pair.ok())?;
        request.meter.charge(10 + value.len() / 4)?;
        let key = match key {
            Value::Integer(position) => Some(Key::Position(position)),
            Value::String(name) => name.to_str().ok().map(|name| Key::of(&name)),
            _ => None,
        };
        Ok((request.known(key)?, value))
    };
    arguments.pairs().map(argument).collect()
}
