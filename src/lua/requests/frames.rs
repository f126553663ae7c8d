//! Requests that expand wikitext.

use super::{Reply, Request};
use crate::lua::host::{EMPTY_FRAME, Key, Refusal, Remark};
use crate::lua::meter::Reason;
use crate::lua::meter::{Error, Result};
use crate::lua::question::{Question, Response};
use crate::lua::trace::Trace;
use crate::lua::value::{FromWord, LuaString, Table, Value};
use crate::wiki::{Title, namespace};

const OWN_FRAME: usize = 0;

pub(super) fn argument(request: &mut Request, host: &mut Trace) -> Reply {
    let (frame, name): (usize, String) = request.read()?;
    ask_for_arguments(request, host, frame, Question::Argument(frame, name))
}

pub(super) fn arguments(request: &mut Request, host: &mut Trace) -> Reply {
    let frame = request.read()?;
    ask_for_arguments(request, host, frame, Question::Arguments(frame))
}

pub(super) fn argument_names(request: &mut Request, host: &mut Trace) -> Reply {
    let frame = request.read()?;
    ask_for_arguments(request, host, frame, Question::ArgumentNames(frame))
}

fn ask_for_arguments(
    request: &Request,
    host: &mut Trace,
    frame: usize,
    question: Question,
) -> Reply {
    request.pass_on(match frame {
        EMPTY_FRAME => question.put_to(host.aside()),
        _ => host.ask(question),
    })
}

pub(super) fn title(request: &mut Request, host: &mut Trace) -> Reply {
    let frame = request.read()?;
    request.pass_on(host.ask(Question::FrameTitle(frame)))
}

pub(super) fn new_frame(request: &mut Request, host: &mut Trace) -> Reply {
    let (parent, name, arguments): (usize, Option<String>, Table) = request.read()?;
    let title = name.map(|name| title_of(request, host, &name, namespace::MAIN));
    let arguments = listed(request, &arguments)?;
    request.pass_on(host.ask(Question::NewFrame(parent, title.transpose()?, arguments)))
}

pub(super) fn preprocess(request: &mut Request, host: &mut Trace) -> Reply {
    let (frame, text): (usize, String) = request.read()?;
    request.pass_on(host.ask(Question::Preprocess(frame, text)))
}

pub(super) fn template(request: &mut Request, host: &mut Trace) -> Reply {
    let (name, arguments): (String, Table) = request.read()?;
    let title = title_of(request, host, &name, namespace::TEMPLATE)?;
    let arguments = listed(request, &arguments)?;
    request.pass_on(host.ask(Question::Template(title, arguments)))
}

pub(super) fn call_in_frame(request: &mut Request, host: &mut Trace) -> Reply {
    let (frame, name, arguments): (usize, String, Table) = request.read()?;
    call_function(request, host, frame, &name, &arguments)
}

pub(super) fn call(request: &mut Request, host: &mut Trace) -> Reply {
    let (name, arguments): (String, Table) = request.read()?;
    call_function(request, host, OWN_FRAME, &name, &arguments)
}

fn call_function(
    request: &Request,
    host: &mut Trace,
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
        return Err(Error::runtime("a function needs an unnamed argument"));
    }
    request.pass_on(host.ask(Question::Function(frame, name.into(), arguments)))
}

/// `mw.ext.ParserFunctions.expr` raises what `#expr` would print.
pub(super) fn expr(request: &mut Request, host: &mut Trace) -> Reply {
    let arguments = vec![(Key::Position(1), request.read()?)];
    let answer = host.ask(Question::Function(OWN_FRAME, "#expr".into(), arguments));
    if let Ok(Response::Text(result)) = &answer
        && let Some(rest) = result.strip_prefix("<strong class=\"error\">")
        && let Some(message) = rest.strip_suffix("</strong>")
    {
        return Err(Error::runtime(htmlize::unescape(message)));
    }
    request.pass_on(answer)
}

pub(super) fn variables(request: &mut Request, host: &mut Trace) -> Reply {
    let (function, name, value) = request.read()?;
    let arguments = vec![(Key::Position(1), name), (Key::Position(2), value)];
    match host.ask(Question::Function(OWN_FRAME, function, arguments)) {
        // The wiki lacks the function, and so the library too.
        Err(Refusal::Error(_)) => Err(request.meter.give_up(Reason::Extension)),
        answer => request.pass_on(answer),
    }
}

pub(super) fn remark(request: &mut Request, host: &mut Trace, kind: Remark) -> Reply {
    let text: LuaString = request.read()?;
    request.pass_on(host.ask(Question::Remark(kind, text.to_string_lossy())))
}

pub(super) fn nowiki(request: &mut Request, host: &mut Trace) -> Reply {
    let marker: String = request.read()?;
    request.pass_on(host.ask(Question::Nowiki(marker)))
}

fn title_of(request: &Request, host: &Trace, name: &str, default_namespace: i32) -> Result<Title> {
    // MediaWiki takes a fragment by itself for a title with no name.
    request.known((!name.trim_start_matches([':', ' ', '_']).starts_with('#')).then_some(()))?;
    let title = host.site().title(name, default_namespace);
    title.ok_or_else(|| Error::runtime("no page can have this title"))
}

fn listed(request: &Request, arguments: &Table) -> Result<Vec<(Key, String)>> {
    let argument = |(key, value)| {
        let value = request.known(String::from_word(value, &request.lua))?;
        request.meter.charge(10 + value.len() / 4)?;
        let key = match request.lua.value(key) {
            Value::Number(position) => num_traits::cast(position)
                .filter(|_| position.fract() == 0.0)
                .map(Key::Position),
            Value::String(name) => {
                request.meter.charge(name.as_bytes().len() / 4)?;
                name.to_str().map(Key::of)
            }
            _ => None,
        };
        Ok((request.known(key)?, value))
    };
    request
        .lua
        .entries(*arguments)
        .into_iter()
        .map(argument)
        .collect()
}
