//! Says where an error is and which variable it is about, in Lua's own words.

use super::instruction::{Code, FIRST_CONSTANT};
use super::operators::Operand;
use super::program::Program;
use super::{Frame, Vm, Word};
use crate::lua::bytecode::Opcode;
use crate::lua::meter::Error;

/// So many instructions or frames are searched in the time of one step.
const SEARCHED_PER_STEP: usize = 4;

/// A kind such as "local" or "field", and a name.
pub(super) type Variable = (&'static str, String);

impl Vm<'_> {
    /// Level 0 is the running function, and 1 its caller.
    pub fn error_at(&mut self, level: usize, message: &str) -> Error {
        self.error_of_bytes(level, message.as_bytes())
    }

    pub fn error_of_bytes(&mut self, level: usize, message: &[u8]) -> Error {
        let place = self.frame_at(level).and_then(|frame| {
            let code = self.code_of(frame)?;
            let source = self.program.source_of(code)?;
            let line = source.names.lines.get(
                frame
                    .next_instruction
                    .checked_sub(code.start as usize + 1)?,
            )?;
            Some([&source.chunk_name, format!(":{line}: ").as_bytes()].concat())
        });
        Error::Value(
            self.heap
                .new_string([&place.unwrap_or_default(), message].concat()),
        )
    }

    pub(super) fn with_place(&mut self, error: Error) -> Error {
        match error {
            Error::Value(message) => self.error_of_bytes(0, &self.heap.bytes_of(message).clone()),
            other => other,
        }
    }

    /// None also for a function that has left its place to another.
    fn frame_at(&self, mut level: usize) -> Option<&Frame> {
        self.meter
            .charge(level.min(self.frames.len()) / SEARCHED_PER_STEP)
            .ok()?;
        for frame in self.frames.iter().rev() {
            if level == 0 {
                return Some(frame);
            }
            level = level.checked_sub(1 + frame.tail_calls)?;
        }
        None
    }

    /// A value of the stack, which may be a register of the running function.
    pub(super) fn operand_at(&self, place: usize) -> Operand {
        let frame = self
            .frames
            .last()
            .filter(|frame| self.code_of(frame).is_some() && place < frame.top);
        Operand {
            value: self.stack[place],
            register: frame.and_then(|frame| place.checked_sub(frame.base)),
        }
    }

    #[cold]
    pub(super) fn wrong_type(&mut self, operand: Operand, action: &str) -> Error {
        let kind = operand.value.type_name();
        let variable = self.frames.last().zip(operand.register);
        let message = match variable.and_then(|(frame, register)| self.variable(frame, register)) {
            Some((role, name)) => format!("attempt to {action} {role} '{name}' (a {kind} value)"),
            None => format!("attempt to {action} a {kind} value"),
        };
        self.error_at(0, &message)
    }

    /// What the caller of the running function knows it as.
    pub(super) fn name_of_callee(&self) -> Option<Variable> {
        let caller = self
            .frame_at(1)
            .filter(|frame| self.code_of(frame).is_some())?;
        let call = self.program.instructions[caller.next_instruction.checked_sub(1)?];
        let is_call = matches!(
            call.opcode,
            Opcode::Call | Opcode::TailCall | Opcode::TForLoop
        );
        self.variable(caller, call.a.into()).filter(|_| is_call)
    }

    fn variable(&self, frame: &Frame, mut register: usize) -> Option<Variable> {
        let code = self.code_of(frame)?;
        let (names, start) = (&self.program.source_of(code)?.names, code.start as usize);
        let place = frame.next_instruction.checked_sub(start + 1)?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let constant = |number: Option<usize>| {
            let value = number
                .map(|it| self.program.constant(code, it))
                .filter(|it: &Word| it.is_string());
            value.map_or("?".into(), |it| text(self.heap.bytes_of(it)))
        };
        loop {
            let mut locals = names
                .locals
                .iter()
                .filter(|(_, seen)| seen.contains(&place));
            if let Some((name, _)) = locals.nth(register) {
                return Some(("local", text(name)));
            }
            self.meter.charge(place / SEARCHED_PER_STEP).ok()?;
            let setter = self.program.instructions
                [last_to_set(&self.program, code, register, start + place)?];
            let key = || constant(setter.c.checked_sub(FIRST_CONSTANT).map(usize::from));
            return Some(match setter.opcode {
                Opcode::GetGlobal => ("global", constant(Some(setter.bx()))),
                Opcode::GetTable => ("field", key()),
                Opcode::Method => ("method", key()),
                Opcode::GetUpval => ("upvalue", text(names.upvalues.get(usize::from(setter.b))?)),
                Opcode::Move if setter.b < setter.a.into() => {
                    register = setter.b.into();
                    continue;
                }
                _ => return None,
            });
        }
    }
}

/// Goes from the start of a function to a place, and takes each jump that does not pass that.
fn last_to_set(program: &Program, code: Code, register: usize, place: usize) -> Option<usize> {
    use Opcode::*;
    let (mut last, mut next) = (None, code.start as usize);
    while next < place {
        let instruction = program.instructions[next];
        let (own, a) = (next, usize::from(instruction.a));
        let sets = match instruction.opcode {
            SetGlobal | SetUpval | SetTable | Jmp | Eq | Lt | Le | Return | SetList | Close => {
                false
            }
            LoadNil => (a..=instruction.b.into()).contains(&register),
            Method => (a..=a + 1).contains(&register),
            TForLoop => register >= a + 2,
            Call | TailCall => register >= a,
            _ => register == a,
        };
        last = if sets { Some(own) } else { last };
        next = match instruction.opcode {
            Jmp | ForLoop | ForPrep if (own + 1..=place).contains(&instruction.target(own + 1)) => {
                instruction.target(own + 1)
            }
            Closure => own + 1 + usize::from(program.child(code, instruction.bx()).upvalue_count),
            _ => own + 1,
        };
    }
    last
}
