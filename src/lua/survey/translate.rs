//! Turns the instructions of one function into the uses of its slots.
//!
//! A local variable is one slot, whatever is assigned to it when. A register that only holds part
//! of an expression stands for the slot that was last put in it, on any way to that place.

use rustc_hash::FxHashMap;

use super::graph::{Function, Graph};
use super::value::{Call, FunctionId, List, Slot, TableId, Use, Value};
use crate::lua::bytecode::{Constant, Instruction, Opcode};

/// What a register holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Slot(Slot),
    /// One of two, with the number of that pair. Most registers are never read again where two
    /// ways meet, so they get no slot until then.
    Either(usize),
    /// The method with this name of what the next register holds.
    Method(Slot),
}

struct Translator<'g> {
    graph: &'g mut Graph,
    function: Function,
    registers: Vec<Content>,
    pairs: Vec<[Content; 2]>,
    /// Where each local variable that is in scope ends. They hold the first registers.
    local_ends: Vec<usize>,
    declared_locals: usize,
    /// By the target of a jump: the first register that held no variable, and all from there on.
    jumps: FxHashMap<usize, Vec<(usize, Vec<Content>)>>,
    /// By the jump that starts a `for … in` loop: the instruction that goes round it, and its
    /// variables.
    loops: FxHashMap<usize, (Instruction, List)>,
    /// Results of unknown number, and the register where they start.
    open_results: (usize, List),
    /// `local function` can capture its variable before that is in scope.
    latest_closure: Option<Slot>,
}

/// None for code that Lua's compiler does not make, or too much of it.
pub(super) fn translate(function: FunctionId, graph: &mut Graph) -> Option<()> {
    let function = graph.function(function);
    let prototype = function.prototype.clone();
    let mut translator = Translator {
        registers: vec![Content::Slot(Slot::NIL); prototype.register_count],
        graph,
        function,
        pairs: Vec::new(),
        local_ends: Vec::new(),
        declared_locals: 0,
        jumps: FxHashMap::default(),
        loops: FxHashMap::default(),
        open_results: Default::default(),
        latest_closure: None,
    };
    translator.receive_parameters()?;
    translator.find_loops()?;
    let mut place = 0;
    while let Some(instruction) = prototype.code.get(place) {
        translator.arrive_at(place)?;
        translator.instruction(*instruction, place)?;
        place += length_of(*instruction, &translator.function)?;
    }
    Some(())
}

/// With the words after it that are no instructions.
fn length_of(instruction: Instruction, function: &Function) -> Option<usize> {
    Some(match instruction.opcode()? {
        Opcode::SetList if instruction.c() == 0 => 2,
        Opcode::Closure => 1 + (function.prototype.children.get(instruction.bx())?).upvalue_count,
        _ => 1,
    })
}

impl Translator<'_> {
    fn receive_parameters(&mut self) -> Option<()> {
        let parameters = self.function.parameters.clone();
        self.set_all(0, &parameters)?;
        if self.function.prototype.has_arg_table {
            let table = self.new_table();
            self.graph.write(table, Slot::SCALAR, parameters.rest?);
            self.graph.write(table, Slot::SOME_TEXT, Slot::SCALAR);
            self.set(parameters.fixed.len(), table)?;
        }
        Some(())
    }

    fn find_loops(&mut self) -> Option<()> {
        let (code, mut place) = (&self.function.prototype.code, 0);
        while let Some(&instruction) = code.get(place) {
            if instruction.opcode()? == Opcode::TForLoop {
                let body = code.get(place + 1)?.target(place + 1)?;
                let variables = self.graph.list(instruction.c());
                (self.loops).insert(body.checked_sub(1)?, (instruction, variables));
            }
            place += length_of(instruction, &self.function)?;
        }
        Some(())
    }

    fn arrive_at(&mut self, place: usize) -> Option<()> {
        while self.local_ends.pop_if(|end| *end <= place).is_some() {}
        for (first, contents) in self.jumps.remove(&place).unwrap_or_default() {
            for (register, content) in (first..).zip(contents) {
                self.merge(register, content)?;
            }
        }
        let prototype = self.function.prototype.clone();
        let undeclared = prototype.names.locals.get(self.declared_locals..)?;
        for (_, scope) in undeclared.iter().take_while(|(_, it)| it.start <= place) {
            self.declared_locals += 1;
            if scope.end > place {
                self.declare(scope.end)?;
            }
        }
        (!self.graph.is_too_large()).then_some(())
    }

    fn merge(&mut self, register: usize, content: Content) -> Option<()> {
        let present = *self.registers.get(register)?;
        if register < self.local_ends.len() {
            let value = self.slot_for(content);
            self.set(register, value)?;
        } else if present != content {
            self.registers[register] = Content::Either(self.pairs.len());
            self.pairs.push([present, content]);
        }
        Some(())
    }

    fn declare(&mut self, end: usize) -> Option<()> {
        let register = self.local_ends.len();
        let value = self.get(register)?;
        if self.latest_closure.take() != Some(value) {
            let variable = self.graph.slot();
            self.graph.copy(value, variable);
            self.registers[register] = Content::Slot(variable);
        }
        self.local_ends.push(end);
        Some(())
    }

    fn instruction(&mut self, instruction: Instruction, place: usize) -> Option<()> {
        use Opcode::*;
        let (a, b, c) = (instruction.a(), instruction.b(), instruction.c());
        let result = match instruction.opcode()? {
            Move | TestSet => self.get(b)?,
            LoadK => self.constant(instruction.bx())?,
            Not | Len => Slot::SCALAR,
            GetUpval => *self.function.upvalues.get(b)?,
            GetGlobal => {
                let (globals, name) = (self.globals(), self.constant(instruction.bx())?);
                self.graph.read(globals, name)
            }
            GetTable => {
                let (table, key) = (self.get(b)?, self.operand(c)?);
                self.graph.read(table, key)
            }
            NewTable => self.new_table(),
            Add | Sub | Mul | Div | Mod | Pow => self.arithmetic(&[b, c])?,
            Unm => self.arithmetic(&[b])?,
            Concat => self.join(b, c)?,
            Closure => self.closure(instruction, place)?,
            _ => return self.statement(instruction, place),
        };
        self.set(a, result)
    }

    /// An instruction that does other than put one value in a register.
    fn statement(&mut self, instruction: Instruction, place: usize) -> Option<()> {
        use Opcode::*;
        let (a, b, c) = (instruction.a(), instruction.b(), instruction.c());
        match instruction.opcode()? {
            LoadBool => {
                self.set(a, Slot::SCALAR)?;
                if c != 0 {
                    self.jump(place + 2);
                }
            }
            LoadNil => (a..=b).try_for_each(|register| self.set(register, Slot::NIL))?,
            SetGlobal => {
                let (globals, name) = (self.globals(), self.constant(instruction.bx())?);
                let value = self.get(a)?;
                self.graph.write(globals, name, value);
            }
            SetUpval => {
                let value = self.get(a)?;
                self.graph.copy(value, *self.function.upvalues.get(b)?);
            }
            SetTable => {
                let (table, key, value) = (self.get(a)?, self.operand(b)?, self.operand(c)?);
                self.graph.write(table, key, value);
            }
            SetList => {
                let (table, items) = (self.get(a)?, self.values(a + 1, (b > 0).then_some(b))?);
                for item in items.fixed.into_iter().chain(items.rest) {
                    self.graph.write(table, Slot::SCALAR, item);
                }
            }
            Method => {
                let (receiver, name) = (self.get(b)?, self.operand(c)?);
                self.set(a + 1, receiver)?;
                *self.registers.get_mut(a)? = Content::Method(name);
            }
            Jmp => {
                self.start_any_loop(place)?;
                // No part of an expression is kept from one round of a loop to the next.
                let target = instruction.target(place)?;
                if target > place {
                    self.jump(target);
                }
            }
            ForPrep => self.set(a + 3, Slot::SCALAR)?,
            Call => self.call(instruction, c.checked_sub(1), place)?,
            TailCall => self.call(instruction, None, place)?,
            Return => {
                let values = self.values(a, b.checked_sub(1))?;
                self.graph.pass(&values, &self.function.results);
            }
            Vararg => {
                let further = self.function.parameters.rest?;
                match b.checked_sub(1) {
                    Some(count) => self.set_all(a, &List::of(&vec![further; count]))?,
                    None => self.open_results = (a, List::all(further)),
                }
            }
            // A metamethod compares only two tables that both have it, and so have both escaped.
            Eq | Lt | Le | Test | ForLoop | TForLoop | Close => {}
            _ => return None,
        }
        Some(())
    }

    fn jump(&mut self, target: usize) {
        let first = self.local_ends.len();
        let contents = self.registers[first..].to_vec();
        (self.jumps.entry(target).or_default()).push((first, contents));
    }

    fn start_any_loop(&mut self, place: usize) -> Option<()> {
        let Some((instruction, variables)) = self.loops.remove(&place) else {
            return Some(());
        };
        let a = instruction.a();
        let (step, state) = (self.get(a)?, self.values(a + 1, Some(2))?);
        self.set(a + 2, variables.value(0))?;
        self.set_all(a + 3, &variables)?;
        self.graph.add_call(step, state, variables);
        Some(())
    }

    fn call(&mut self, instruction: Instruction, count: Option<usize>, place: usize) -> Option<()> {
        let a = instruction.a();
        let results = match count {
            Some(count) => self.graph.list(count),
            None => self.graph.open_list(),
        };
        let next_loop = self.loops.get(&(place + 1));
        let loop_variables = next_loop
            .filter(|(round, _)| round.a() == a && count == Some(3))
            .map(|(_, variables)| variables.clone());
        let arguments = self.values(a + 1, instruction.b().checked_sub(1))?;
        let receiver = arguments.value(0);
        let call = self.graph.new_call(Call {
            arguments,
            results: results.clone(),
            loop_variables,
        });
        if let Content::Method(method) = *self.registers.get(a)? {
            self.graph.add_use(receiver, Use::Receiver { method, call });
        } else {
            let callee = self.get(a)?;
            self.graph.add_use(callee, Use::Call(call));
        }
        if count.is_some() {
            return self.set_all(a, &results);
        }
        self.open_results = (a, results);
        Some(())
    }

    fn closure(&mut self, instruction: Instruction, place: usize) -> Option<Slot> {
        let parent = self.function.prototype.clone();
        let prototype = parent.children.get(instruction.bx())?;
        let own = self.graph.slot();
        let captures = parent.code.get(place + 1..)?.iter();
        let upvalues = captures.take(prototype.upvalue_count).map(|capture| {
            match (capture.opcode()?, capture.b()) {
                (Opcode::GetUpval, number) => self.function.upvalues.get(number).copied(),
                (_, register) if register < self.local_ends.len() => self.get(register),
                _ => Some(own),
            }
        });
        let upvalues = upvalues.collect::<Option<_>>()?;
        let function = self.graph.new_function(prototype.clone(), upvalues);
        self.graph.add(own, Value::Function(function));
        self.latest_closure = Some(own);
        Some(own)
    }

    fn arithmetic(&mut self, operands: &[usize]) -> Option<Slot> {
        let into = self.graph.slot();
        self.graph.add(into, Value::Scalar);
        for operand in operands {
            let operand = self.operand(*operand)?;
            self.graph.add_use(operand, Use::Operand { into });
        }
        Some(into)
    }

    fn join(&mut self, first: usize, last: usize) -> Option<Slot> {
        let mut left = self.get(first)?;
        for register in first + 1..=last {
            let (right, into) = (self.get(register)?, self.graph.slot());
            self.graph.add_use(left, Use::JoinedWith { right, into });
            self.graph.add_use(left, Use::Operand { into });
            self.graph.add_use(right, Use::Operand { into });
            left = into;
        }
        Some(left)
    }

    fn new_table(&mut self) -> Slot {
        let table = self.graph.new_table();
        self.graph.constant(Value::Table(table))
    }

    fn globals(&mut self) -> Slot {
        self.graph.constant(Value::Table(TableId::GLOBALS))
    }

    fn constant(&mut self, number: usize) -> Option<Slot> {
        Some(match self.function.prototype.constants.get(number)? {
            Constant::Nil => Slot::NIL,
            Constant::Boolean(_) | Constant::Number(_) => Slot::SCALAR,
            Constant::Text(text) => self.graph.text_constant(text),
        })
    }

    /// A register or a constant.
    fn operand(&mut self, number: usize) -> Option<Slot> {
        const FIRST_CONSTANT: usize = 256;
        match number.checked_sub(FIRST_CONSTANT) {
            Some(constant) => self.constant(constant),
            None => self.get(number),
        }
    }

    /// Registers from one on. Without a count, they end with the open results.
    fn values(&mut self, first: usize, count: Option<usize>) -> Option<List> {
        let (end, open) = match count {
            Some(count) => (first + count, List::default()),
            None => std::mem::take(&mut self.open_results),
        };
        let fixed = (first..end).map(|register| self.get(register));
        let fixed = fixed.chain(open.fixed.into_iter().map(Some));
        Some(List {
            fixed: fixed.collect::<Option<_>>()?,
            rest: open.rest,
        })
    }

    fn get(&mut self, register: usize) -> Option<Slot> {
        let content = *self.registers.get(register)?;
        Some(self.slot_for(content))
    }

    fn slot_for(&mut self, content: Content) -> Slot {
        if let Content::Slot(slot) = content {
            return slot;
        }
        let (all, mut waiting) = (self.graph.slot(), vec![content]);
        while let Some(content) = waiting.pop() {
            match content {
                Content::Slot(slot) => self.graph.copy(slot, all),
                // The pair is this slot from now on, so that none is walked twice.
                Content::Either(pair) => waiting.extend(std::mem::replace(
                    &mut self.pairs[pair],
                    [Content::Slot(all); 2],
                )),
                Content::Method(_) => {}
            }
        }
        all
    }

    fn set(&mut self, register: usize, value: Slot) -> Option<()> {
        if register < self.local_ends.len() {
            let variable = self.get(register)?;
            self.graph.copy(value, variable);
        } else {
            *self.registers.get_mut(register)? = Content::Slot(value);
        }
        Some(())
    }

    fn set_all(&mut self, first: usize, values: &List) -> Option<()> {
        let mut values = (first..).zip(&values.fixed);
        values.try_for_each(|(register, value)| self.set(register, *value))
    }
}
