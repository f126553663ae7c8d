//! The inner loop. It does the usual case of each instruction, in which nothing fails and no
//! native function runs, and leaves all else to [`super::step`].

use super::calls::{MAX_FRAMES, REGISTERS};
use super::heap::{Event, Heap};
use super::instruction::{FIRST_CONSTANT, Instruction};
use super::operators::calculate;
use super::table::Table;
use super::ticker::STEPS_PER_TICK;
use super::{Frame, Vm};
use crate::lua::bytecode::Opcode;
use crate::lua::word::{Kind, Word};

/// So many empty places of a table are passed in the time of one step.
const PLACES_PER_STEP: usize = 8;
/// A literal is so many times as quick as its instructions.
const COPIED_PER_STEP: usize = 4;
/// How many metatables are followed here.
const LONGEST_CHAIN: usize = 8;

/// Where the inner loop has stopped, in the latest function.
pub(super) struct Stop {
    pub next: usize,
    pub steps: usize,
    /// It is only time to count the steps, and the next instruction may well be a usual one.
    pub is_pause: bool,
}

impl Vm<'_> {
    /// It leaves no function that would leave only `depth` frames.
    #[inline(always)]
    pub(super) fn run_usual(&mut self, depth: usize, mut base: usize, mut next: usize) -> Stop {
        let Self {
            heap,
            program,
            stack,
            frames,
            open_upvalues,
            top,
            ..
        } = self;
        let (instructions, mut steps) = (&*program.instructions, 0);
        let mut closure = frames
            .last()
            .map_or(0, |frame| stack[frame.function].place());
        macro_rules! stop {
            ($next:expr, $is_pause:expr) => {
                return Stop {
                    next: $next,
                    steps,
                    is_pause: $is_pause,
                }
            };
        }
        'function: loop {
            let constants =
                &program.constants[heap.closures.all[closure].code.constants as usize..];
            let room = stack.len().saturating_sub(REGISTERS);
            let (below, own) = stack.split_at_mut(base);
            let Some(registers) = own.first_chunk_mut::<REGISTERS>() else {
                stop!(next, false);
            };
            macro_rules! operand {
                ($number:expr) => {
                    match $number.checked_sub(FIRST_CONSTANT) {
                        Some(constant) => constants[usize::from(constant)],
                        None => registers[usize::from($number)],
                    }
                };
            }
            macro_rules! register {
                ($number:expr) => {
                    registers[usize::from($number as u8)]
                };
            }
            macro_rules! usually {
                ($result:expr) => {
                    match $result {
                        Some(result) => result,
                        None => stop!(next - 1, false),
                    }
                };
            }
            macro_rules! jump {
                ($instruction:expr) => {{
                    next = $instruction.target(next);
                    if steps > STEPS_PER_TICK {
                        stop!(next, true);
                    }
                }};
            }
            // A test is followed by the jump that it decides.
            macro_rules! jump_if {
                ($condition:expr) => {{
                    let is_taken = $condition;
                    next += 1;
                    if is_taken {
                        jump!(instructions[next - 1]);
                    }
                }};
            }
            macro_rules! numbers {
                ($left:expr, $right:expr) => {
                    usually!(
                        operand!($left)
                            .as_number()
                            .zip(operand!($right).as_number())
                    )
                };
            }
            macro_rules! arithmetic {
                ($event:expr, $left:expr, $right:expr) => {{
                    let (left, right) = numbers!($left, $right);
                    calculate($event, left, right).into()
                }};
            }
            loop {
                let instruction @ Instruction { opcode, a, b, c } = instructions[next];
                let a = usize::from(a);
                next += 1;
                steps += 1;
                match opcode {
                    Opcode::Move => registers[a] = register!(b),
                    Opcode::LoadK => registers[a] = constants[instruction.bx()],
                    Opcode::LoadBool => {
                        registers[a] = (b != 0).into();
                        next += usize::from(c != 0);
                    }
                    Opcode::LoadNil => registers[a..=usize::from(b)].fill(Word::NIL),
                    Opcode::GetUpval => registers[a] = *heap.upvalue(closure, b, below),
                    Opcode::SetUpval => *heap.upvalue(closure, b, below) = registers[a],
                    Opcode::GetGlobal => {
                        let globals = heap.closures.all[closure].globals;
                        registers[a] =
                            usually!(heap.plain_get(globals, constants[instruction.bx()]));
                    }
                    Opcode::GetTable => {
                        registers[a] = usually!(heap.plain_get(register!(b), operand!(c)))
                    }
                    Opcode::Method => {
                        let object = register!(b);
                        registers[a] = usually!(heap.plain_get(object, operand!(c)));
                        registers[a + 1] = object;
                    }
                    Opcode::SetTable => {
                        usually!(heap.plain_set(registers[a], operand!(b), operand!(c)))
                    }
                    Opcode::NewTable => {
                        usually!((!heap.is_cycle_due()).then_some(()));
                        registers[a] = heap.add_table(Table::with_room(instruction.room()));
                    }
                    Opcode::Literal => {
                        usually!((!heap.is_cycle_due()).then_some(()));
                        let literal = &program.literals[instruction.bx()];
                        literal.copy_to(registers, heap);
                        (next, steps) = (
                            next - 1 + literal.length,
                            steps + literal.length / COPIED_PER_STEP,
                        );
                    }
                    Opcode::Add => registers[a] = arithmetic!(Event::Add, b, c),
                    Opcode::Sub => registers[a] = arithmetic!(Event::Sub, b, c),
                    Opcode::Mul => registers[a] = arithmetic!(Event::Mul, b, c),
                    Opcode::Div => registers[a] = arithmetic!(Event::Div, b, c),
                    Opcode::Mod => registers[a] = arithmetic!(Event::Mod, b, c),
                    Opcode::Not => registers[a] = (!register!(b).is_true()).into(),
                    Opcode::Len => registers[a] = usually!(heap.length(register!(b))).into(),
                    Opcode::Jmp => jump!(instruction),
                    Opcode::Eq => {
                        let (left, right) = (operand!(b), operand!(c));
                        let is_equal = left.equals(right);
                        usually!((is_equal || !left.is_table() || !right.is_table()).then_some(()));
                        jump_if!(is_equal == (a != 0));
                    }
                    Opcode::Lt => {
                        let (left, right) = numbers!(b, c);
                        jump_if!((left < right) == (a != 0));
                    }
                    Opcode::Le => {
                        let (left, right) = numbers!(b, c);
                        jump_if!((left <= right) == (a != 0));
                    }
                    Opcode::Test => jump_if!(registers[a].is_true() == (c != 0)),
                    Opcode::TestSet => {
                        let is_taken = register!(b).is_true() == (c != 0);
                        if is_taken {
                            registers[a] = register!(b);
                        }
                        jump_if!(is_taken);
                    }
                    Opcode::ForLoop => {
                        let [index, limit, step] =
                            [a, a + 1, a + 2].map(|it| registers[it].as_number().unwrap_or(0.0));
                        let index = index + step;
                        if if step > 0.0 {
                            index <= limit
                        } else {
                            limit <= index
                        } {
                            (registers[a], registers[a + 3]) = (index.into(), index.into());
                            jump!(instruction);
                        }
                    }
                    Opcode::TForLoop if c <= 2 => {
                        let (entry, skipped) = usually!(heap.iterate(
                            registers[a],
                            registers[a + 1],
                            registers[a + 2]
                        ));
                        steps += skipped / PLACES_PER_STEP;
                        if let Some((key, value)) = entry {
                            (registers[a + 2], registers[a + 3], registers[a + 4]) =
                                (key, key, value);
                        }
                        jump_if!(entry.is_some());
                    }
                    Opcode::Call if b != 0 && registers[a].kind() == Kind::Closure => {
                        let (callee, first) = (registers[a].place(), base + a + 1);
                        let code = heap.closures.all[callee].code;
                        let has_room =
                            first <= room && frames.len() < MAX_FRAMES && steps <= STEPS_PER_TICK;
                        usually!(frames.last_mut().filter(|_| has_room && !code.is_variadic))
                            .next_instruction = next;
                        let (given, end) = (
                            usize::from(b - 1).min(code.parameter_count.into()),
                            first + usize::from(code.register_count),
                        );
                        stack[first + given..end].fill(Word::NIL);
                        let wanted = usize::from(c).checked_sub(1);
                        frames.push(Frame {
                            function: first - 1,
                            base: first,
                            top: end,
                            next_instruction: 0,
                            wanted,
                            tail_calls: 0,
                        });
                        (closure, base, next) = (callee, first, code.start as usize);
                        continue 'function;
                    }
                    // With no result, or one.
                    Opcode::Return if (1..=2).contains(&b) && frames.len() > depth + 1 => {
                        let has_upvalues = open_upvalues
                            .last()
                            .is_some_and(|(register, _)| *register >= base);
                        let frame = usually!(
                            frames.pop_if(|frame| !has_upvalues && frame.wanted <= Some(1))
                        );
                        below[frame.function] = if b == 2 { registers[a] } else { Word::NIL };
                        *top = frame.function + usize::from(b - 1);
                        let caller = usually!(frames.last());
                        (closure, base, next) = (
                            below[caller.function].place(),
                            caller.base,
                            caller.next_instruction,
                        );
                        continue 'function;
                    }
                    _ => stop!(next - 1, false),
                }
            }
        }
    }
}

impl Heap {
    /// `stack` ends where the registers of the closure start.
    #[inline(always)]
    fn upvalue<'a>(
        &'a mut self,
        closure: usize,
        number: u16,
        stack: &'a mut [Word],
    ) -> &'a mut Word {
        let place = self.closures.all[closure].upvalues[usize::from(number)];
        let upvalue = &mut self.upvalues.all[place as usize];
        match upvalue.register {
            Some(register) => &mut stack[register as usize],
            None => &mut upvalue.value,
        }
    }

    /// None where a function has a say, or the value cannot be indexed.
    #[inline(always)]
    fn plain_get(&self, object: Word, key: Word) -> Option<Word> {
        if object.is_table() {
            let table = self.table(object);
            let value = table.get(key);
            if !value.is_nil() || table.metatable.is_nil() {
                return Some(value);
            }
        }
        self.inherited(object, key)
    }

    fn inherited(&self, mut object: Word, key: Word) -> Option<Word> {
        for _ in 0..LONGEST_CHAIN {
            let parent = self.handler(object, Event::Index);
            if !parent.is_table() {
                return (parent.is_nil() && object.is_table()).then_some(Word::NIL);
            }
            let value = self.table(parent).get(key);
            if !value.is_nil() {
                return Some(value);
            }
            object = parent;
        }
        None
    }

    /// None also where the table must grow.
    #[inline(always)]
    fn plain_set(&mut self, object: Word, key: Word, value: Word) -> Option<()> {
        let table = object.is_table().then(|| self.table(object))?;
        let slot = table.find(key);
        let is_plain = table.metatable.is_nil()
            || slot.is_some_and(|slot| !table.at(slot).is_nil())
            || self.handler(object, Event::NewIndex).is_nil();
        let table = is_plain.then(|| self.table_mut(object))?;
        let slot = slot.or_else(|| key.may_be_key().then(|| table.add(key))?)?;
        table.put(slot, value);
        Some(())
    }

    #[inline]
    pub(super) fn length(&self, value: Word) -> Option<usize> {
        match value.is_table() {
            true => Some(self.table(value).length()),
            false => value.is_string().then(|| self.bytes_of(value).len()),
        }
    }

    /// One round of `pairs` or `ipairs` over a plain table, and how many places it has passed.
    #[inline]
    fn iterate(
        &self,
        function: Word,
        table: Word,
        key: Word,
    ) -> Option<(Option<(Word, Word)>, usize)> {
        let table = table.is_table().then(|| self.table(table))?;
        if function == self.next {
            return Some(table.entry_from(table.position_after(key)?));
        }
        let index = key
            .as_number()
            .filter(|it| function == self.next_item && f64::from(*it as i32) == *it)?;
        let key = Word::from(index + 1.0);
        Some((
            Some((key, table.get(key))).filter(|(_, value)| !value.is_nil()),
            0,
        ))
    }
}
