//! Runs functions to their end: calls, returns, and the unusual cases of other instructions.

use super::Vm;
use super::heap::{BYTES_PER_UPVALUE, Closure, Event, Upvalue};
use super::instruction::{Code, FIRST_CONSTANT, ITEMS_PER_BATCH, Instruction};
use super::operators::Operand;
use crate::lua::bytecode::Opcode;
use crate::lua::meter::{Error, Result};
use crate::lua::word::Word;

/// The running function, as an instruction needs it.
#[derive(Clone, Copy)]
struct Running {
    closure: usize,
    base: usize,
}

impl Vm<'_> {
    /// Runs the latest function, until only so many frames are left.
    pub(super) fn execute(&mut self, depth: usize) -> Result<()> {
        while let Some(frame) = self.frames.get(depth..).and_then(<[_]>::last) {
            let stop = self.run_usual(depth, frame.base, frame.next_instruction);
            self.spend(stop.steps)?;
            let level = self.frames.len() - 1;
            let frame = &mut self.frames[level];
            frame.next_instruction = stop.next + usize::from(!stop.is_pause);
            if !stop.is_pause {
                let running = Running {
                    closure: self.stack[frame.function].place(),
                    base: frame.base,
                };
                if let Some(target) =
                    self.step(self.program.instructions[stop.next], running, stop.next + 1)?
                {
                    self.frames[level].next_instruction = target;
                }
            }
        }
        Ok(())
    }

    /// Returns the instruction that the same function goes on with, if that may not be `next`.
    #[inline(always)]
    fn step(
        &mut self,
        instruction: Instruction,
        running: Running,
        next: usize,
    ) -> Result<Option<usize>> {
        let a = running.base + usize::from(instruction.a);
        let (b, c) = (usize::from(instruction.b), usize::from(instruction.c));
        // A count of 0 stands for all values that the instruction before has left.
        let end_of_list =
            |vm: &Self, start: usize| b.checked_sub(1).map_or(vm.top, |count| start + count);
        match instruction.opcode {
            Opcode::Call => _ = self.enter(a, end_of_list(self, a + 1), c.checked_sub(1))?,
            Opcode::TailCall => self.enter_in_place(a, end_of_list(self, a + 1))?,
            Opcode::Return => {
                self.close_upvalues(running.base);
                self.leave(a..end_of_list(self, a))?;
            }
            Opcode::Closure => {
                let after_upvalues = self.make_closure(instruction, running, next);
                return self.collect_if_due().map(|()| Some(after_upvalues));
            }
            _ => return self.unusual_step(instruction, running, next).map(Some),
        }
        Ok(None)
    }

    /// Returns the number of the instruction to go on with.
    #[inline(never)]
    fn unusual_step(
        &mut self,
        instruction: Instruction,
        running: Running,
        next: usize,
    ) -> Result<usize> {
        let Running { closure, base } = running;
        let Closure { code, globals, .. } = self.heap.closures.all[closure];
        let Instruction { opcode, a, b, c } = instruction;
        let operand = |vm: &Self, number: u16| match number.checked_sub(FIRST_CONSTANT) {
            Some(constant) => vm.program.constant(code, constant.into()).into(),
            None => vm.register(base, number.into()),
        };
        let globals = Operand::from(globals);
        let (target, own) = (base + usize::from(a), |vm: &Self| {
            vm.register(base, a.into())
        });
        let following = self.program.instructions[next];
        let jump_if = |is_taken: bool| {
            if is_taken {
                following.target(next + 1)
            } else {
                next + 1
            }
        };
        match opcode {
            Opcode::GetGlobal => {
                self.stack[target] =
                    self.get(globals, self.program.constant(code, instruction.bx()))?
            }
            Opcode::SetGlobal => self.set(
                globals,
                self.program.constant(code, instruction.bx()),
                own(self).value,
            )?,
            Opcode::GetTable => {
                self.stack[target] = self.get(operand(self, b), operand(self, c).value)?
            }
            Opcode::SetTable => {
                self.set(own(self), operand(self, b).value, operand(self, c).value)?
            }
            Opcode::Method => {
                let (object, name) = (operand(self, b), operand(self, c).value);
                self.stack[target + 1] = object.value;
                self.stack[target] = self.get(object, name)?;
            }
            // The inner loop stops at these only for a cycle of the collector.
            Opcode::NewTable | Opcode::Literal => return self.collect_if_due().map(|()| next - 1),
            Opcode::Unm => {
                self.stack[target] =
                    self.arithmetic(Event::Unm, operand(self, b), operand(self, b))?
            }
            Opcode::Len => return Err(self.wrong_type(operand(self, b), "get length of")),
            Opcode::Concat => self.stack[target] = self.concatenate(base, b.into(), c.into())?,
            Opcode::Eq | Opcode::Lt | Opcode::Le => {
                let (left, right) = (operand(self, b).value, operand(self, c).value);
                let holds = match opcode {
                    Opcode::Eq => self.are_equal_tables(left, right)?,
                    _ => self.is_less(left, right, opcode == Opcode::Le)?,
                };
                return Ok(jump_if(holds == (a != 0)));
            }
            Opcode::ForPrep => return self.start_loop(target).map(|()| instruction.target(next)),
            Opcode::TForLoop => return self.call_iterator(target, c.into()).map(jump_if),
            Opcode::SetList => {
                let batch = if c == 0 { following.bx() } else { c.into() };
                let count = if b == 0 {
                    self.top - target - 1
                } else {
                    b.into()
                };
                self.store_items(target, (batch - 1) * ITEMS_PER_BATCH, count);
                return Ok(next + usize::from(c == 0));
            }
            Opcode::Close => self.close_upvalues(target),
            Opcode::Vararg => self.copy_varargs(target, usize::from(b).checked_sub(1), code)?,
            _ => {
                let event = event_of(opcode).ok_or(Error::Halt)?;
                self.stack[target] = self.arithmetic(event, operand(self, b), operand(self, c))?;
            }
        }
        self.collect_if_due().map(|()| next)
    }

    /// The instructions after it say where each upvalue comes from. Returns the one after those.
    fn make_closure(&mut self, instruction: Instruction, running: Running, next: usize) -> usize {
        let Closure { code, globals, .. } = self.heap.closures.all[running.closure];
        let mut closure = Closure {
            code: self.program.child(code, instruction.bx()),
            globals,
            ..Closure::default()
        };
        let end = next + usize::from(closure.code.upvalue_count);
        for place in next..end {
            let source = self.program.instructions[place];
            closure.upvalues.push(match source.opcode {
                Opcode::Move => self.open_upvalue(running.base + usize::from(source.b)),
                _ => self.heap.closures.all[running.closure].upvalues[usize::from(source.b)],
            });
        }
        self.stack[running.base + usize::from(instruction.a)] = self.heap.add_closure(closure);
        end
    }

    fn open_upvalue(&mut self, register: usize) -> u32 {
        let before = self
            .open_upvalues
            .iter()
            .rposition(|(other, _)| *other <= register);
        if let Some(&(_, known)) = before
            .map(|it| &self.open_upvalues[it])
            .filter(|it| it.0 == register)
        {
            return known;
        }
        self.heap.bytes += BYTES_PER_UPVALUE;
        let upvalue = self.heap.upvalues.add(Upvalue {
            register: Some(register as u32),
            ..Upvalue::default()
        }) as u32;
        self.open_upvalues
            .insert(before.map_or(0, |it| it + 1), (register, upvalue));
        upvalue
    }

    #[inline]
    pub(super) fn close_upvalues(&mut self, from: usize) {
        while let Some((register, place)) =
            self.open_upvalues.pop_if(|(register, _)| *register >= from)
        {
            let upvalue = &mut self.heap.upvalues.all[place as usize];
            (upvalue.register, upvalue.value) = (None, self.stack[register]);
        }
    }

    fn start_loop(&mut self, first: usize) -> Result<()> {
        let mut numbers = [0.0; 3];
        for (offset, name) in ["initial value", "limit", "step"].into_iter().enumerate() {
            let number = self.to_number(self.stack[first + offset])?;
            numbers[offset] = number
                .ok_or_else(|| self.error_at(0, &format!("'for' {name} must be a number")))?;
        }
        let [start, limit, step] = numbers;
        self.stack[first..first + 3].copy_from_slice(&[start - step, limit, step].map(Word::from));
        Ok(())
    }

    /// Returns whether the loop goes on.
    fn call_iterator(&mut self, first: usize, variables: usize) -> Result<bool> {
        self.stack.copy_within(first..first + 3, first + 3);
        self.call_at(first + 3, first + 6, Some(variables))?;
        let key = self.stack[first + 3];
        if !key.is_nil() {
            self.stack[first + 2] = key;
        }
        Ok(!key.is_nil())
    }

    /// The items lie on the stack, after their table.
    fn store_items(&mut self, table: usize, earlier: usize, count: usize) {
        let items = &self.stack[table + 1..][..count];
        self.heap
            .change(self.stack[table], |table| table.set_items(earlier, items));
    }

    /// They lie below the registers, after the arguments that have names.
    fn copy_varargs(&mut self, target: usize, wanted: Option<usize>, code: Code) -> Result<()> {
        let frame = self.frames.last().ok_or(Error::Halt)?;
        self.move_values(
            frame.function + 1 + usize::from(code.parameter_count)..frame.base,
            target,
            wanted,
        )
    }
}

fn event_of(opcode: Opcode) -> Option<Event> {
    Some(match opcode {
        Opcode::Add => Event::Add,
        Opcode::Sub => Event::Sub,
        Opcode::Mul => Event::Mul,
        Opcode::Div => Event::Div,
        Opcode::Mod => Event::Mod,
        Opcode::Pow => Event::Pow,
        _ => return None,
    })
}
