//! Answers what the libraries ask of the wiki.

mod clock;
mod frames;
mod language;
mod loading;
mod pages;
mod site;

pub(super) use loading::Loader;
pub(crate) use pages::{is_module, is_on_shared_wiki};

use super::host::{Answer, Key, Refusal, Remark};
use super::meter::{Meter, Reason};
use super::question::{Question, Response};
use super::trace::Trace;
use crate::lua::meter::{Error, Result};
use crate::lua::value::{FromWords, IntoWords, Lua, Table};
use crate::lua::vm::{Heap, Program, Word, Words};

const STEPS_PER_REQUEST: usize = 50;

/// One request, with all that it takes to answer.
struct Request<'r> {
    arguments: &'r [Word],
    lua: Lua<'r>,
    meter: &'r Meter,
}

type Reply = Result<Words>;

/// The first word names the request.
pub(super) fn answer(
    words: &[Word],
    (heap, program, meter): (&mut Heap, &mut Program, &Meter),
    loader: &mut Loader,
    host: &mut Trace,
) -> Reply {
    let (name, arguments) = words.split_first().ok_or(Error::Halt)?;
    let strings = arguments.iter().filter(|it| it.is_string());
    meter.charge(STEPS_PER_REQUEST + strings.map(|it| heap.bytes_of(*it).len()).sum::<usize>())?;
    let name = heap.bytes_of(*name).clone();
    let request = &mut Request {
        arguments,
        lua: Lua(heap.into()),
        meter,
    };
    match &*name {
        b"argument" => frames::argument(request, host),
        b"arguments" => frames::arguments(request, host),
        b"argumentNames" => frames::argument_names(request, host),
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
        b"module" => loader.module(request, program, host),
        b"startData" => loader.start_data(request, host),
        b"finishData" => loader.finish_data(request, host),
        b"json" => pages::json(request, host),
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
    fn read<T: FromWords>(&self) -> Result<T> {
        self.known(T::from_words(self.arguments, &self.lua))
    }

    fn reply(&self, value: impl IntoWords) -> Reply {
        Ok(value.into_words(&self.lua))
    }

    /// For text that the wiki hands over.
    fn charge_for_text(&self, text: &str) -> Result<()> {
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
            Response::Names(names) => {
                let set = self.lua.create_table();
                self.meter
                    .charge(names.iter().map(|name| 10 + name.len() / 4).sum())?;
                names
                    .into_iter()
                    .try_for_each(|name| self.lua.set(set, name, true))?;
                self.reply(set)
            }
            Response::Arguments(arguments) => self.reply(self.table_of(arguments)?),
        }
    }

    /// The table is filled in PHP's order, which decides that of `pairs`.
    fn table_of(&self, arguments: Vec<(String, String)>) -> Result<Table> {
        let table = self.lua.create_table();
        for (name, value) in arguments {
            self.meter.charge(10)?;
            self.charge_for_text(&name)?;
            self.charge_for_text(&value)?;
            match Key::of(&name) {
                Key::Position(position) => self.lua.set(table, position, value)?,
                Key::Name(name) => self.lua.set(table, name, value)?,
            }
        }
        Ok(table)
    }

    fn known<T>(&self, value: Option<T>) -> Result<T> {
        value.ok_or_else(|| self.meter.give_up(Reason::Unsupported))
    }

    fn granted<T>(&self, answer: Answer<T>) -> Result<T> {
        answer.map_err(|refusal| match refusal {
            Refusal::Unknown => self.meter.give_up(Reason::Host),
            Refusal::Error(message) => Error::runtime(message),
        })
    }
}
