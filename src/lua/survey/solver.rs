//! Follows each value to each of its uses, until nothing new comes of that. Any step gives None
//! once there can be no proof.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Graph;
use super::result::{Code, Expanded, Loader, Name, Survey};
use super::sandbox;
use super::translate::translate;
use super::value::{
    BuiltIn, Call, CallId, FrameMethod, FunctionId, List, Slot, TableId, TextId, Use, Value,
};
use crate::lua::bytecode::Prototype;

/// All but `__index` and `__newindex`. A table that has one of these escapes.
const METAMETHODS: &str = "__add __call __concat __div __eq __ipairs __le __len __lt __mod __mul \
                           __pairs __pow __sub __tostring __unm";
/// No name is longer.
const MAX_JOINED_LENGTH: usize = 300;

struct Solver<'a> {
    graph: Graph,
    load: Loader<'a>,
    survey: Survey,
    translated: FxHashSet<FunctionId>,
    /// What each name has loaded.
    loaded: FxHashMap<Name, Slot>,
    main_functions: FxHashMap<*const Prototype, FunctionId>,
}

pub(super) fn solve(module: &str, function: Option<&str>, load: Loader) -> Option<Survey> {
    let mut solver = Solver {
        graph: Graph::new(),
        load,
        survey: Survey::default(),
        translated: FxHashSet::default(),
        loaded: FxHashMap::default(),
        main_functions: FxHashMap::default(),
    };
    sandbox::install(&mut solver.graph);
    let exports = solver.load(Name::Whole(module.into()))?;
    let graph = &mut solver.graph;
    let name = function.map_or(Slot::SOME_TEXT, |name| graph.text_constant(name.as_bytes()));
    let invoked = graph.read(exports, name);
    let frame = graph.constant(Value::Table(TableId::FRAME));
    graph.add_call(invoked, List::of(&[frame]), List::default());

    while let Some((value, usage)) = solver.graph.next_meeting() {
        solver.apply(value, usage)?;
        if solver.graph.is_too_large() {
            return None;
        }
    }
    Some(solver.survey)
}

impl Solver<'_> {
    fn apply(&mut self, value: Value, usage: Use) -> Option<()> {
        let value = match (value, usage) {
            (_, Use::CopyTo(_)) => value,
            (Value::BuiltIn(BuiltIn::Forbidden), _) => return None,
            (Value::BuiltIn(BuiltIn::PageReader), _) => {
                self.survey.reads_pages = true;
                Value::Untracked
            }
            (Value::BuiltIn(BuiltIn::Foreign), _) => {
                self.survey.runs_unknown_code = true;
                Value::Untracked
            }
            _ => value,
        };
        match usage {
            Use::CopyTo(slot) => self.graph.add(slot, value),
            Use::Escape => self.escape(value)?,
            Use::Read { key, into } => self.read(value, key, into),
            Use::Write { key, value: new } => self.write(value, key, new),
            Use::KeyToRead { table, into } => {
                let any_field = self.graph.table(table).under_any_key;
                let field = self.field(table, value).unwrap_or(any_field);
                self.graph.copy(field, into);
            }
            Use::KeyToWrite { table, value: new } => {
                let unknown_field = self.graph.table(table).under_unknown_key;
                let field = self.field(table, value).unwrap_or(unknown_field);
                self.graph.copy(new, field);
            }
            Use::Fallback { table, key, into } => self.fall_back(value, table, key, into),
            Use::Interceptor {
                table,
                key,
                value: new,
            } => self.intercept(value, table, key, new),
            Use::AskedForMetatable { into } => self.give_out_metatable(value, into),
            Use::GetsMetatable(metatable) => self.give_metatable(value, metatable),
            Use::MetatableOf(table) => self.be_metatable(value, table),
            Use::MetamethodOf(table) => self.graph.add(Slot::ESCAPED, Value::Table(table)),
            Use::Call(call) => self.call(value, call)?,
            Use::Receiver { method, call } => self.call_method(value, method, call),
            Use::FrameOf(method, call) if value == Value::Table(TableId::FRAME) => {
                self.call_frame_method(method, call)?
            }
            Use::FrameOf(..) => {}
            Use::Operand { into } if !is_primitive(value) => {
                self.graph.add(Slot::ESCAPED, value);
                self.graph.add(into, Value::Untracked);
            }
            Use::Operand { .. } => {}
            Use::JoinedWith { right, into } => self.join_with(value, right, into),
            Use::JoinedTo { left, into } => self.join_to(left, value, into),
            Use::Option { field, into } if matches!(value, Value::Table(_)) => {
                self.read(value, field, into)
            }
            Use::Option { into, .. } => self.graph.add(into, value),
            Use::ModuleName { into } => {
                let exports = self.load(self.name(value)?)?;
                self.graph.copy(exports, into);
            }
            Use::NameFor(method) => self.note_expanded(method, self.name(value)?)?,
        }
        Some(())
    }

    /// Untracked code may do anything with a value.
    fn escape(&mut self, value: Value) -> Option<()> {
        match value {
            Value::Table(TableId::FRAME) => return None,
            Value::BuiltIn(built_in) if built_in.leads_to_wiki() => return None,
            Value::Table(id) => {
                let table = self.graph.table(id);
                let changed = [table.under_unknown_key, table.as_untracked];
                let read = [table.under_any_key, table.metatable];
                changed
                    .into_iter()
                    .for_each(|slot| self.graph.add(slot, Value::Untracked));
                read.into_iter().for_each(|slot| self.graph.escape(slot));
            }
            Value::Function(function) => {
                let (any, escaping) = (List::all(Slot::UNTRACKED), List::all(Slot::ESCAPED));
                self.enter(function, &any, &escaping)?;
            }
            _ => {}
        }
        Some(())
    }

    fn read(&mut self, indexed: Value, key: Slot, into: Slot) {
        match indexed {
            Value::Table(table) => {
                self.graph.add_use(key, Use::KeyToRead { table, into });
                let fallback = self.graph.table(table).fallback;
                (self.graph).add_use(fallback, Use::Fallback { table, key, into });
            }
            Value::Scalar | Value::Function(_) | Value::BuiltIn(_) => {}
            // A string has methods.
            _ => self.graph.add(into, Value::Untracked),
        }
    }

    fn write(&mut self, indexed: Value, key: Slot, value: Slot) {
        match indexed {
            Value::Table(table) => {
                self.graph.add_use(key, Use::KeyToWrite { table, value });
                let interceptor = self.graph.table(table).interceptor;
                self.graph
                    .add_use(interceptor, Use::Interceptor { table, key, value });
            }
            Value::Untracked => self.graph.escape(value),
            _ => {}
        }
    }

    /// None for a key that may be any.
    fn field(&mut self, table: TableId, key: Value) -> Option<Slot> {
        match key {
            Value::Text(name) => Some(self.graph.field(table, Some(name))),
            Value::Scalar => Some(self.graph.field(table, None)),
            _ => None,
        }
    }

    /// `__index` is called if it is a function, and indexed otherwise.
    fn fall_back(&mut self, fallback: Value, table: TableId, key: Slot, into: Slot) {
        if let Value::Untracked | Value::Function(_) | Value::BuiltIn(_) = fallback {
            let [callee, table] = [fallback, Value::Table(table)].map(|it| self.graph.constant(it));
            (self.graph).add_call(callee, List::of(&[table, key]), List::of(&[into]));
        } else {
            self.read(fallback, key, into);
        }
    }

    /// `__newindex` is called if it is a function, and assigned to otherwise.
    fn intercept(&mut self, interceptor: Value, table: TableId, key: Slot, value: Slot) {
        if let Value::Untracked | Value::Function(_) | Value::BuiltIn(_) = interceptor {
            let [callee, table] =
                [interceptor, Value::Table(table)].map(|it| self.graph.constant(it));
            self.graph
                .add_call(callee, List::of(&[table, key, value]), List::default());
        } else {
            self.write(interceptor, key, value);
        }
    }

    /// Only that of the globals is followed, since the sandbox has given other tables its own.
    fn give_out_metatable(&mut self, value: Value, into: Slot) {
        if value == Value::Table(TableId::GLOBALS) {
            let metatable = self.graph.table(TableId::GLOBALS).metatable;
            self.graph.copy(metatable, into);
        } else {
            self.graph.add(Slot::ESCAPED, value);
            self.graph.add(into, Value::Untracked);
        }
    }

    fn give_metatable(&mut self, value: Value, metatable: Slot) {
        match value {
            Value::Table(table) => self.graph.add_use(metatable, Use::MetatableOf(table)),
            Value::Untracked => self.graph.escape(metatable),
            _ => {}
        }
    }

    fn be_metatable(&mut self, value: Value, of: TableId) {
        let table = self.graph.table(of);
        let metatables = table.metatable;
        let followed = [
            ("__index", table.fallback),
            ("__newindex", table.interceptor),
        ];
        self.graph.add(metatables, value);
        match value {
            Value::Table(metatable) => {
                for (name, slot) in followed {
                    let metamethod = self.graph.named_field(metatable, name);
                    self.graph.copy(metamethod, slot);
                }
                for name in METAMETHODS.split(' ') {
                    let metamethod = self.graph.named_field(metatable, name);
                    self.graph.add_use(metamethod, Use::MetamethodOf(of));
                }
            }
            Value::Untracked => self.graph.add(Slot::ESCAPED, Value::Table(of)),
            _ => {}
        }
    }

    fn call(&mut self, callee: Value, id: CallId) -> Option<()> {
        let call = self.graph.call(id);
        match callee {
            Value::Function(function) => self.enter(function, &call.arguments, &call.results)?,
            Value::BuiltIn(built_in) => self.call_built_in(built_in, id),
            Value::Untracked => self.call_untracked(&call),
            // Only a table that has escaped can have `__call`.
            Value::Table(table) => {
                let as_untracked = self.graph.table(table).as_untracked;
                self.graph.add_use(as_untracked, Use::Call(id));
            }
            _ => {}
        }
        Some(())
    }

    fn enter(&mut self, id: FunctionId, arguments: &List, results: &List) -> Option<()> {
        if self.translated.insert(id) {
            translate(id, &mut self.graph)?;
        }
        let function = self.graph.function(id);
        self.graph.pass(arguments, &function.parameters);
        self.graph.pass(&function.results, results);
        Some(())
    }

    fn call_untracked(&mut self, call: &Call) {
        self.graph.pass(&call.arguments, &List::all(Slot::ESCAPED));
        self.graph.pass(&List::all(Slot::UNTRACKED), &call.results);
    }

    /// Each receiver gets a call of its own, or a frame would seem to go to the others' methods.
    fn call_method(&mut self, receiver: Value, method: Slot, id: CallId) {
        let (mut call, receiver) = (self.graph.call(id), self.graph.constant(receiver));
        call.arguments.fixed.splice(..1, [receiver]);
        let (callee, call) = (self.graph.read(receiver, method), self.graph.new_call(call));
        self.graph.add_use(callee, Use::Call(call));
    }

    fn call_built_in(&mut self, built_in: BuiltIn, id: CallId) {
        let call = self.graph.call(id);
        let (graph, arguments) = (&mut self.graph, &call.arguments);
        let first = arguments.value(0);
        let results = match (built_in, &call.loop_variables) {
            (BuiltIn::Load, _) => {
                let into = graph.slot();
                graph.add_use(first, Use::ModuleName { into });
                List::of(&[into])
            }
            (BuiltIn::CurrentFrame, _) => List::of(&[graph.constant(Value::Table(TableId::FRAME))]),
            (BuiltIn::ContentLanguage, _) => {
                let language = sandbox::new_language(graph);
                List::of(&[graph.constant(language)])
            }
            (BuiltIn::ParserFunction(name), _) => {
                (self.survey.expanded).insert(Expanded::Function(name.into(), None));
                List::of(&[Slot::SOME_TEXT])
            }
            (BuiltIn::FrameMethod(method), _) => {
                return graph.add_use(first, Use::FrameOf(method, id));
            }
            (BuiltIn::Inspect, _) => List::of(&[Slot::UNTRACKED]),
            (BuiltIn::Assert, _) => {
                graph.escape(arguments.value(1));
                arguments.clone()
            }
            (BuiltIn::ProtectedCall, _) => {
                let mut results = graph.open_list();
                graph.add_call(first, arguments.without_first(), results.clone());
                // What is raised has escaped.
                graph.add(results.value(0), Value::Untracked);
                results.fixed.insert(0, Slot::SCALAR);
                results
            }
            (BuiltIn::Pairs, Some(variables)) => {
                let item = graph.read(first, Slot::UNTRACKED);
                let round = List {
                    rest: Some(Slot::UNTRACKED),
                    ..List::of(&[Slot::UNTRACKED, item])
                };
                return graph.pass(&round, variables);
            }
            (BuiltIn::Next, _) => List::of(&[Slot::UNTRACKED, graph.read(first, Slot::UNTRACKED)]),
            (BuiltIn::RawSet, _) => {
                graph.write(first, arguments.value(1), arguments.value(2));
                List::of(&[first])
            }
            (BuiltIn::GetMetatable, _) => {
                let into = graph.slot();
                graph.add_use(first, Use::AskedForMetatable { into });
                List::of(&[into])
            }
            (BuiltIn::SetMetatable, _) => {
                graph.add_use(first, Use::GetsMetatable(arguments.value(1)));
                List::of(&[first])
            }
            _ => return self.call_untracked(&call),
        };
        graph.pass(&results, &call.results);
    }

    fn call_frame_method(&mut self, method: FrameMethod, id: CallId) -> Option<()> {
        let (call, graph) = (self.graph.call(id), &mut self.graph);
        let mut name_in = |field: &str| {
            let (field, into) = (graph.text_constant(field.as_bytes()), graph.slot());
            graph.add_use(call.arguments.value(1), Use::Option { field, into });
            graph.add_use(into, Use::NameFor(method));
            List::of(&[Slot::SOME_TEXT])
        };
        let results = match method {
            FrameMethod::Template => name_in("title"),
            FrameMethod::Function | FrameMethod::Tag => name_in("name"),
            FrameMethod::Preprocess => name_in("text"),
            FrameMethod::Title => List::of(&[Slot::SOME_TEXT]),
            FrameMethod::OtherFrame => List::of(&[graph.constant(Value::Table(TableId::FRAME))]),
            FrameMethod::Arguments => {
                let arguments = graph.named_field(TableId::FRAME, "args");
                graph.escape(arguments);
                List::all(Slot::UNTRACKED)
            }
            FrameMethod::Forbidden => return None,
        };
        graph.pass(&results, &call.results);
        Some(())
    }

    fn join_with(&mut self, left: Value, right: Slot, into: Slot) {
        match left {
            Value::Text(left) => self.graph.add_use(right, Use::JoinedTo { left, into }),
            Value::TextStartingWith(_) => self.graph.add(into, left),
            _ => self.graph.add(into, Value::SomeText),
        }
    }

    fn join_to(&mut self, left: TextId, right: Value, into: Slot) {
        let graph = &mut self.graph;
        let mut joined = |right| {
            let parts = [graph.text(left), graph.text(right)];
            let text =
                (parts[0].len() + parts[1].len() <= MAX_JOINED_LENGTH).then(|| parts.concat());
            text.map(|text| graph.text_id(&text))
        };
        let value = match right {
            Value::Text(right) => joined(right).map(Value::Text),
            Value::TextStartingWith(right) => joined(right).map(Value::TextStartingWith),
            _ => None,
        };
        graph.add(into, value.unwrap_or(Value::TextStartingWith(left)));
    }

    /// None for a value that may be any name.
    fn name(&self, value: Value) -> Option<Name> {
        let text = |id| Some(str::from_utf8(self.graph.text(id)).ok()?.to_owned());
        match value {
            Value::Text(id) => text(id).map(Name::Whole),
            Value::TextStartingWith(id) => text(id).map(Name::Start),
            _ => None,
        }
    }

    /// Gives the slot of what the module returns.
    fn load(&mut self, name: Name) -> Option<Slot> {
        if let Some(exports) = self.loaded.get(&name) {
            return Some(*exports);
        }
        let exports = self.graph.slot();
        self.loaded.insert(name.clone(), exports);
        if let Name::Whole(whole) = &name
            && !whole.contains(':')
        {
            match sandbox::built_in_module(whole, &mut self.graph) {
                Some(library) => self.graph.add(exports, library),
                None => self.survey.runs_unknown_code = true,
            }
            return Some(exports);
        }
        if let Name::Start(start) = &name
            && !start.contains(':')
        {
            if sandbox::may_start_built_in_module(start) {
                return None;
            }
            self.survey.runs_unknown_code = true;
        }
        // A module that returns nothing gives `true`.
        self.graph.add(exports, Value::Scalar);
        for code in (self.load)(&name)? {
            match code {
                Some(Code(Some(prototype))) => self.run_module(prototype, exports)?,
                Some(Code(None)) => {}
                None => self.survey.runs_unknown_code = true,
            }
        }
        self.survey.modules.insert(name);
        Some(exports)
    }

    fn run_module(&mut self, prototype: Arc<Prototype>, exports: Slot) -> Option<()> {
        let main = *(self.main_functions.entry(Arc::as_ptr(&prototype)))
            .or_insert_with(|| self.graph.new_function(prototype, Vec::new()));
        self.enter(main, &List::of(&[Slot::SOME_TEXT]), &List::of(&[exports]))
    }

    fn note_expanded(&mut self, method: FrameMethod, name: Name) -> Option<()> {
        let whole = |text: &str| matches!(name, Name::Whole(_)).then(|| text.to_owned());
        let (Name::Whole(text) | Name::Start(text)) = &name;
        let expanded = match (method, text.split_once(':')) {
            (FrameMethod::Template, _) => Expanded::Template(name.clone()),
            (FrameMethod::Tag, _) => Expanded::Function("#tag".into(), whole(text)),
            (FrameMethod::Function, Some((function, first))) => {
                Expanded::Function(function.into(), whole(first))
            }
            (FrameMethod::Function, None) => Expanded::Function(whole(text)?, None),
            _ => Expanded::Wikitext(whole(text)?),
        };
        self.survey.expanded.insert(expanded);
        Some(())
    }
}

fn is_primitive(value: Value) -> bool {
    matches!(
        value,
        Value::Scalar | Value::SomeText | Value::Text(_) | Value::TextStartingWith(_)
    )
}
