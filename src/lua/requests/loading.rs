//! Requests for compiled modules and loaded data.
//!
//! What was loaded is handed over as three values: the result or the message of an error, whether
//! it is an error, and its weight, which is its bytes and the steps that loading took.

use super::{Reply, Request, pages};
use crate::lua::compile::{compile, with_seams};
use crate::lua::frozen;
use crate::lua::store::Loaded;
use crate::lua::trace::Trace;
use crate::lua::value::{FromWords, IntoWord, LuaString, Table};
use crate::lua::word::Word;
use crate::wiki::namespace;

/// The result is false if there is no such module. Code that only makes data is not stored.
pub(super) fn module(request: &mut Request, host: &mut Trace) -> Reply {
    let (name, is_for_data, has_seams): (String, bool, bool) = request.read()?;
    let Some(title) = host.site().title(&name, namespace::MAIN) else {
        return request.reply((false, false, 0));
    };
    let name = host.site().full_name(&title);
    let key = format!("{} {name}", if has_seams { "seamed" } else { "code" });
    if let Some(code) = host.aside().store().get(key.as_bytes()) {
        return reply_with_code(request, &code);
    }
    let page = request.granted(host.look_up(&title, |host, title| host.page(title)))?;
    let length = page.as_ref().map_or(0, |page| page.text.len());
    let Some(page) = page.filter(pages::is_module) else {
        return request.reply((false, false, length));
    };
    let source = if has_seams {
        with_seams(&page.text)
    } else {
        page.text
    };
    let code = compile(&name, &source, request.meter)?;
    if !is_for_data {
        host.aside().store().insert(key.as_bytes(), &code);
    }
    reply_with_code(request, &code)
}

fn reply_with_code(request: &Request, code: &Loaded) -> Reply {
    if code.is_error {
        return reply_with_bytes(request, code);
    }
    let function = request.lua.0.borrow_mut().load(&code.bytes, Word::NIL);
    reply(request, request.known(function)?, code)
}

fn reply_with_bytes(request: &Request, loaded: &Loaded) -> Reply {
    reply(request, request.lua.create_string(&loaded.bytes), loaded)
}

fn reply(request: &Request, result: impl IntoWord, loaded: &Loaded) -> Reply {
    request.reply((result, loaded.is_error, loaded.bytes.len() + loaded.steps))
}

pub(super) fn freeze(request: &mut Request) -> Reply {
    let data: Table = request.read()?;
    let bytes = frozen::freeze(data, &request.lua, request.meter)?;
    request.reply(request.lua.create_string(bytes))
}

/// Nothing if no call has stored data under the key.
pub(super) fn stored_data(request: &mut Request, host: &mut Trace) -> Reply {
    let key: LuaString = request.read()?;
    match host.aside().store().get(&key.as_bytes()) {
        Some(data) => reply_with_bytes(request, &data),
        None => request.reply(()),
    }
}

/// The bytes come in a table, since those of a plain argument are charged for.
pub(super) fn store_data(request: &mut Request, host: &mut Trace) -> Reply {
    let (key, loaded): (LuaString, Table) = request.read()?;
    let fields = ["result", "isError", "weight"].map(|name| request.lua.get(loaded, name).word());
    let (bytes, is_error, weight): (LuaString, bool, usize) =
        request.known(FromWords::from_words(&fields, &request.lua))?;
    let bytes = bytes.as_bytes();
    let data = Loaded {
        bytes: (*bytes).into(),
        is_error,
        steps: weight.saturating_sub(bytes.len()),
    };
    host.aside().store().insert(&key.as_bytes(), &data);
    request.reply(())
}
