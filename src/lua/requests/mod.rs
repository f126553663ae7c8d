//! Answers what the libraries ask of the wiki.

mod clock;
mod frames;
mod language;
mod loading;
mod pages;
mod site;

pub(crate) use pages::{is_module, is_on_shared_wiki};

use mlua::{FromLuaMulti, IntoLuaMulti, Lua, MultiValue, Table};

use super::host::{Answer, Key, Refusal, Remark};
use super::meter::{Meter, Reason};
use super::question::{Question, Response};
use super::trace::Trace;

const STEPS_PER_REQUEST: usize = 50;

/// One request, with all that it takes to answer.
struct Request<'r> {
    arguments: MultiValue,
    lua: &'r Lua,
    meter: &'r Meter,
}

type Reply = mlua::Result<MultiValue>;

pub(super) fn answer(
    name: &[u8],
    arguments: MultiValue,
    lua: &Lua,
    host: &mut Trace,
    meter: &Meter,
) -> Reply {
    let bytes: usize = arguments
        .iter()
        .filter_map(|value| Some(value.as_string()?.as_bytes().len()))
        .sum();
    meter.charge(STEPS_PER_REQUEST + bytes)?;
    let request = &mut Request {
        arguments,
        lua,
        meter,
    };
    match name {
        b"argument" => frames::argument(request, host),
        b"arguments" => frames::arguments(request, host),
        b"frameTitle" => frames::title(request, host),
        b"newFrame" => frames::new_frame(request, host),
        b"preprocess" => frames::preprocess(request, host),
        b"template" => frames::template(request, host),
        b"frameCall" => frames::call_in_frame(request, host),
        b"call" => frames::call(request, host),
        b"variables" => frames::variables(request, host),
        b"unread" => frames::remark(request, host, Remark::Unread),
        b"printed" => frames::remark(request, host, Remark::Printed),
        b"expr" => frames::expr(request, host),
        b"nowiki" => frames::nowiki(request, host),
        b"module" => loading::module(request, host),
        b"freeze" => loading::freeze(request),
        b"storedData" => loading::stored_data(request, host),
        b"storeData" => loading::store_data(request, host),
        b"stepsLeft" => request.reply(meter.steps_left()),
        b"json" => pages::json(request, host),
        b"dataOfPage" => pages::data_of_page(request, host),
        b"shownTitle" => request.pass_on(host.ask(Question::ShownTitle)),
        b"title" => pages::title(request, host, false),
        b"titleIn" => pages::title(request, host, true),
        b"exists" => pages::exists(request, host),
        b"hasMessage" => pages::has_message(request, host),
        b"content" => pages::content(request, host),
        b"contentModel" => pages::content_model(request, host),
        b"redirect" => pages::redirect(request, host),
        b"namespaces" => site::namespaces(request, host.site()),
        b"namespaceFact" => site::namespace_fact(request, host.site()),
        b"assumedSubpages" => site::assumed_subpages(request, host),
        b"namespaceNamed" => site::namespace_named(request, host.site()),
        b"hasNamespace" => site::has_namespace(request, host.site()),
        b"setting" => site::setting(request, host.site()),
        b"language" => language::code(request, host.site()),
        b"languageFact" => language::fact(request, host.site()),
        b"case" => language::case(request, host.site()),
        b"formatNumber" => language::format_number(request, host.site()),
        b"readNumber" => language::read_number(request, host.site()),
        b"plural" => language::plural(request, host.site()),
        b"formatDate" => language::format_date(request, host),
        b"now" => request.pass_on(host.ask(Question::Now)),
        b"date" => clock::date(request),
        b"monthStart" => clock::month_start(request),
        _ => Err(meter.give_up(Reason::Unsupported)),
    }
}

impl Request<'_> {
    /// The libraries have checked the types, so only text that is not UTF-8 fails here.
    fn read<T: FromLuaMulti>(&mut self) -> mlua::Result<T> {
        let arguments = std::mem::take(&mut self.arguments);
        self.known(T::from_lua_multi(arguments, self.lua).ok())
    }

    fn reply(&self, value: impl IntoLuaMulti) -> Reply {
        value.into_lua_multi(self.lua)
    }

    /// For text that the wiki hands over.
    fn charge_for_text(&self, text: &str) -> mlua::Result<()> {
        self.meter.charge(text.len() / 4)
    }

    fn pass_on(&self, answer: Answer<Response>) -> Reply {
        match self.granted(answer)? {
            Response::Nothing => self.reply(None::<i32>),
            Response::Flag(flag) => self.reply(flag),
            Response::Text(text) => {
                self.charge_for_text(&text)?;
                self.reply(text)
            }
            Response::Time(time) => self.reply(time.as_second()),
            Response::Title(title) => self.reply((title.namespace, title.text)),
            Response::Frame(number) => self.reply(number),
            Response::Arguments(arguments) => self.reply(self.table_of(arguments)?),
        }
    }

    /// The table is filled in PHP's order, which decides that of `pairs`.
    fn table_of(&self, arguments: Vec<(String, String)>) -> mlua::Result<Table> {
        let table = self.lua.create_table()?;
        for (name, value) in arguments {
            self.meter.charge(10)?;
            self.charge_for_text(&name)?;
            self.charge_for_text(&value)?;
            match Key::of(&name) {
                Key::Position(position) => table.raw_set(position, value)?,
                Key::Name(name) => table.raw_set(name, value)?,
            }
        }
        Ok(table)
    }

    fn known<T>(&self, value: Option<T>) -> mlua::Result<T> {
        value.ok_or_else(|| self.meter.give_up(Reason::Unsupported))
    }

    fn granted<T>(&self, answer: Answer<T>) -> mlua::Result<T> {
        answer.map_err(|refusal| match refusal {
            Refusal::Unknown => self.meter.give_up(Reason::Host),
            Refusal::Error(message) => mlua::Error::runtime(message),
        })
    }
}
