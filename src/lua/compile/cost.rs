//! Estimates from above how long Lua 5.1 takes to compile a source.
//!
//! The compiler keeps the jumps that lack a target in linked lists, and walks a whole list to add
//! one. That is quadratic in the `and`s and `or`s of an expression, and in the `elseif`s and
//! `break`s of a function. It also looks for each name in every enclosing function.

use super::tokens::{is_in_word, tokens};

const BYTES_PER_STEP: usize = 16;
const JUMPS_PER_STEP: usize = 4;
/// Lua refuses deeper nests.
const MAX_DEPTH: usize = 200;

/// An open bracket or block.
#[derive(Default)]
struct Group {
    is_function: bool,
    /// The `and`s and `or`s of the expression that is being read.
    operators: usize,
}

#[derive(Default)]
struct Estimate {
    group: Group,
    outer_groups: Vec<Group>,
    /// The jumps out of a branch or a loop in the function that is being read, and in those round it.
    exits: usize,
    outer_exits: Vec<usize>,
    /// Whether the last token could end an expression, so that a word now starts a statement.
    follows_operand: bool,
    steps: usize,
}

pub(super) fn steps_to_compile(source: &[u8]) -> usize {
    let mut estimate = Estimate {
        steps: source.len() / BYTES_PER_STEP,
        ..Estimate::default()
    };
    tokens(source).for_each(|token| estimate.read(token));
    estimate.steps
}

impl Estimate {
    fn read(&mut self, token: &[u8]) {
        let is_word = token.first().is_some_and(is_in_word);
        let is_operator = matches!(token, b"and" | b"or");
        if is_word && !is_operator && self.follows_operand || matches!(token, b"," | b";") {
            self.group.operators = 0;
        }
        let mut jumps_walked = 0;
        match token {
            b"and" | b"or" => {
                self.group.operators += 1;
                jumps_walked = self.group.operators;
            }
            b"else" | b"elseif" | b"break" => {
                self.exits += 1;
                jumps_walked = self.exits;
            }
            b"(" | b"[" | b"{" | b"if" | b"do" | b"repeat" => self.open(false),
            b"function" => self.open(true),
            b")" | b"]" | b"}" | b"end" | b"until" => self.close(),
            _ => {}
        }
        let depth = self.outer_groups.len().min(MAX_DEPTH);
        self.steps = (self.steps).saturating_add(1 + depth + jumps_walked / JUMPS_PER_STEP);
        self.follows_operand = match token {
            b"and" | b"or" | b"not" => false,
            b")" | b"]" | b"}" | [b'"' | b'\'' | b'[', _, ..] => true,
            _ => is_word,
        };
    }

    fn open(&mut self, is_function: bool) {
        let inner = Group {
            is_function,
            operators: 0,
        };
        let outer = std::mem::replace(&mut self.group, inner);
        self.outer_groups.push(outer);
        if is_function {
            self.outer_exits.push(std::mem::take(&mut self.exits));
        }
    }

    fn close(&mut self) {
        let outer = self.outer_groups.pop().unwrap_or_default();
        let inner = std::mem::replace(&mut self.group, outer);
        // The jumps of an expression in round brackets join those of the one outside.
        self.group.operators += inner.operators;
        if inner.is_function {
            self.exits = self.outer_exits.pop().unwrap_or_default();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many times the steps grow when a part is repeated ten times as often.
    fn growth(start: &str, part: &str) -> usize {
        let steps = |times| steps_to_compile(format!("{start}{}", part.repeat(times)).as_bytes());
        steps(10_000) / steps(1000)
    }

    #[test]
    fn lists_of_jumps_are_quadratic() {
        for (start, part) in [
            ("return a", " or a"),
            ("return a", " and not f(b, 'x').c --\r"),
            ("return a", " or (b or c) or function () return 1, 2 end"),
            ("return a", " or [=[,]=] .. '\\',' == {1; 2}"),
            ("if a then", " f() elseif a then"),
            ("while a do", " do break end"),
            ("", "if 1 then elseif 1 then end "),
        ] {
            assert!(growth(start, part) > 50, "{part}");
        }
    }

    #[test]
    fn many_short_lists_are_linear() {
        for (start, part) in [
            ("return {", "a or b, "),
            ("", "x = a or b "),
            ("", "f(a or 'b') "),
            ("", "if a and b then f() end "),
            ("", "function f() if a then elseif b then else end end "),
            ("return '", " or a"),
            ("--[[\n", " or a"),
            ("return ", "("),
        ] {
            assert!(growth(start, part) <= 11, "{part}");
        }
    }
}
