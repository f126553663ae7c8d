//! Requests for compiled modules and loaded data, with what one Lua state keeps of them.
//!
//! A call must cost the same whatever was kept. So loading runs on an allowance of its own, and a
//! call pays only its *weight*: the bytes of what it loads, and the steps that making that took.

use rustc_hash::FxHashMap;

use super::{Reply, Request, pages};
use crate::lua::compile::{compile, with_seams};
use crate::lua::frozen;
use crate::lua::meter::{Allowance, Bound, Error, Meter, Reason, Result, TOO_MANY_STEPS};
use crate::lua::reads::Reads;
use crate::lua::store::Loaded;
use crate::lua::trace::{Mark, Trace};
use crate::lua::value::{LuaString, Value};
use crate::lua::vm::{Code, Program, Runs, Word};
use crate::wiki::namespace;

const MAX_WEIGHT_OF_CALL: usize = 200_000_000;
/// Past this, all data is dropped. The wiki's store gives it again.
const MAX_KEPT_BYTES: usize = 24 << 20;
const BYTES_PER_ENTRY: usize = 200;

type Key = Box<[u8]>;

#[derive(Default)]
pub(in crate::lua) struct Loader {
    /// By the name that was asked for, and whether the code has seams.
    modules: [FxHashMap<Key, Module>; 2],
    data: FxHashMap<Key, Loaded>,
    data_bytes: usize,
    /// Data whose loading asked about the page is kept only for that page.
    page: u64,
    data_of_page: FxHashMap<Key, Loaded>,
    /// The data whose loading ran away, with what that left of its allowance.
    endless: FxHashMap<Key, Allowance>,
    burden: Burden,
    /// The loads that have begun, one inside the other.
    open: Vec<Load>,
}

#[derive(Clone)]
struct Module {
    /// None if there is no such module. The error is the compiler's message.
    code: Option<std::result::Result<Code, Word>>,
    weight: usize,
    reads: Reads,
}

/// What a call, or the making of some data, has loaded.
#[derive(Default)]
struct Burden {
    weight: usize,
    data: FxHashMap<Key, Loaded>,
}

struct Load {
    key: Key,
    known: Option<Loaded>,
    start: Mark,
    outer_allowance: Allowance,
    outer_burden: Burden,
    outer_serial: u32,
}

impl Burden {
    fn add(&mut self, weight: usize, meter: &Meter) -> Result<()> {
        self.weight += weight;
        match self.weight {
            ..=MAX_WEIGHT_OF_CALL => Ok(()),
            _ => meter
                .charge(usize::MAX)
                .and(Err(meter.give_up(TOO_MANY_STEPS))),
        }
    }
}

impl Loader {
    pub fn start_call(&mut self, page: u64) {
        self.burden = Burden::default();
        if std::mem::replace(&mut self.page, page) != page {
            self.data_of_page.clear();
        }
    }

    /// Loads are still open if one of them gave up.
    pub fn end_call(&mut self, meter: &Meter, trace: &Trace) {
        while let Some(load) = self.open.pop() {
            let left = meter.exchange(load.outer_allowance);
            let has_run_away =
                matches!(left.halt, Some(Reason::Limit(bound)) if bound != Bound::Depth);
            if has_run_away && !trace.has_asked_about_page_since(load.start) {
                self.endless.insert(load.key, left);
            }
            meter.inherit_halt(left).unwrap_or_default();
        }
    }

    pub fn bytes(&self) -> usize {
        BYTES_PER_ENTRY * (self.modules[0].len() + self.modules[1].len() + self.endless.len())
    }

    /// Gives the module's main function with these globals, or false if there is no such module, or a
    /// message and true.
    pub(super) fn module(
        &mut self,
        request: &Request,
        program: &mut Program,
        host: &mut Trace,
    ) -> Reply {
        let (name, globals, is_for_data, has_seams): (LuaString, Value, bool, bool) =
            request.read()?;
        let (kept, key) = (&mut self.modules[usize::from(has_seams)], name.as_bytes());
        let module = match kept.get(&*key) {
            Some(module) => module.clone(),
            None => {
                let runs = if is_for_data { Runs::Once } else { Runs::Often };
                let module = load_module(
                    request.known(name.to_str())?,
                    runs,
                    has_seams,
                    request,
                    program,
                    host,
                )?;
                kept.extend((!is_for_data).then(|| (Key::from(&*key), module.clone())));
                module
            }
        };
        host.note_reads(module.reads);
        self.burden.add(key.len() + module.weight, request.meter)?;
        match module.code {
            None => request.reply(false),
            Some(Err(message)) => request.reply((message, true)),
            Some(Ok(code)) => {
                let function = request
                    .lua
                    .0
                    .borrow_mut()
                    .new_function(code, globals.word());
                request.reply(function)
            }
        }
    }

    /// Says whether the data has yet to be made. Either way [`Self::finish_data`] must follow.
    pub(super) fn start_data(&mut self, request: &Request, host: &mut Trace) -> Reply {
        let key = Key::from(&*request.read::<LuaString>()?.as_bytes());
        if let Some(left) = self.endless.get(&key) {
            request.meter.inherit_halt(*left)?;
        }
        let kept = [&self.burden.data, &self.data, &self.data_of_page]
            .into_iter()
            .find_map(|it| it.get(&key));
        let known = kept.cloned().or_else(|| host.aside().store().get(&key));
        let is_new = known.is_none();
        self.open.push(Load {
            key,
            known,
            start: host.mark(),
            outer_allowance: request.meter.exchange(Allowance::WHOLE),
            outer_burden: std::mem::take(&mut self.burden),
            outer_serial: std::mem::take(&mut request.lua.0.borrow_mut().serial),
        });
        request.reply(is_new)
    }

    /// Takes what `pcall` gave for new data. Gives the number of the frozen data, or a message and true.
    pub(super) fn finish_data(&mut self, request: &Request, host: &mut Trace) -> Reply {
        let load = self.open.last().ok_or(Error::Halt)?;
        let data = match load.known.clone() {
            Some(known) => known,
            None => self.make_data(load, request, host)?,
        };
        let load = self.open.pop().ok_or(Error::Halt)?;
        request.meter.exchange(load.outer_allowance);
        (self.burden, request.lua.0.borrow_mut().serial) = (load.outer_burden, load.outer_serial);
        if !self.burden.data.contains_key(&load.key) {
            self.burden.add(
                load.key.len() + data.bytes.len() + data.steps,
                request.meter,
            )?;
            self.keep(&load.key, &data, host);
            self.burden.data.insert(load.key, data.clone());
        }
        host.note_reads(data.reads.clone());
        if data.is_about_page {
            host.note_data_of_page();
        }
        if data.is_error {
            return request.reply((request.lua.create_string(&data.bytes), true));
        }
        let number = request.lua.0.borrow_mut().add_frozen(data.bytes);
        request.reply(number)
    }

    fn make_data(&self, load: &Load, request: &Request, host: &Trace) -> Result<Loaded> {
        let (bytes, is_error) = match request.read()? {
            (true, Value::Table(table)) => match frozen::freeze(table, &request.lua, request.meter)
            {
                Err(Error::Words(message)) => (message.into_bytes().into(), true),
                frozen => (frozen?.into(), false),
            },
            (_, Value::String(message)) => ((*message.as_bytes()).into(), true),
            _ => return Err(request.meter.give_up(Reason::Unsupported)),
        };
        Ok(Loaded {
            bytes,
            is_error,
            steps: Allowance::WHOLE.steps - request.meter.steps_left() + self.burden.weight,
            is_about_page: host.has_asked_about_page_since(load.start),
            reads: host.reads_since(load.start),
        })
    }

    fn keep(&mut self, key: &Key, data: &Loaded, host: &mut Trace) {
        if data.is_about_page {
            self.data_of_page.insert(key.clone(), data.clone());
        } else if !self.data.contains_key(key) {
            host.aside().store().insert(key, data);
            let bytes = BYTES_PER_ENTRY + key.len() + data.bytes.len();
            if self.data_bytes + bytes > MAX_KEPT_BYTES {
                (self.data, self.data_bytes) = Default::default();
            }
            self.data_bytes += bytes;
            self.data.insert(key.clone(), data.clone());
        }
    }
}

fn load_module(
    name: &str,
    runs: Runs,
    has_seams: bool,
    request: &Request,
    program: &mut Program,
    host: &mut Trace,
) -> Result<Module> {
    let start = host.mark();
    let Some(compiled) = compiled(name, runs, has_seams, request, host)? else {
        return Ok(Module {
            code: None,
            weight: BYTES_PER_ENTRY,
            reads: host.reads_since(start),
        });
    };
    let heap = &mut **request.lua.0.borrow_mut();
    let code = match compiled.is_error {
        true => Err(heap.constant(&compiled.bytes)),
        false => Ok(request.known(program.load(&compiled.bytes, runs, heap))?),
    };
    Ok(Module {
        code: Some(code),
        weight: compiled.bytes.len(),
        reads: compiled.reads,
    })
}

/// A module is compiled once a run, by whatever name it is asked for. One that only makes data is
/// not stored.
fn compiled(
    name: &str,
    runs: Runs,
    has_seams: bool,
    request: &Request,
    host: &mut Trace,
) -> Result<Option<Loaded>> {
    let Some(title) = host.site().title(name, namespace::MAIN) else {
        return Ok(None);
    };
    let (name, start) = (host.site().full_name(&title), host.mark());
    let key = format!("{} {name}", if has_seams { "seamed" } else { "code" });
    if let Some(code) = host.aside().store().get(key.as_bytes()) {
        return Ok(Some(code));
    }
    let Some(page) = request.granted(host.page(&title))?.filter(pages::is_module) else {
        return Ok(None);
    };
    let source = if has_seams {
        with_seams(&page.text)
    } else {
        page.text
    };
    let outer = request.meter.exchange(Allowance::WHOLE);
    let code = compile(&name, &source, request.meter);
    request.meter.inherit_halt(request.meter.exchange(outer))?;
    let code = Loaded {
        reads: host.reads_since(start),
        ..code?
    };
    if runs == Runs::Often {
        host.aside().store().insert(key.as_bytes(), &code);
    }
    Ok(Some(code))
}
