//! The Loops extension: `#loop`, `#while`, `#forargs` and their kin.

use crate::expand::expander::{Attempt, Called, Demand, Expander, Extension, functions, nth};
use crate::expand::{Argument, CallSite, Obstacle, Reason, Text, piece};
use crate::expr::leading_integer;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    LOOP {
        names: Hooks["loop"],
        arguments: [Setting, Setting, Setting, Repeated],
        further: Unused,
        prints: Text,
        effects: [SETS_STORE],
        run: |expander, call| {
            let attempt = expander.counting_loop(call.site, call.first_text(), call.demand);
            expander.end_loop(call.site, attempt)
        },
    }
    WHILE {
        names: Hooks["while", "dowhile"],
        arguments: [Setting, Condition, Repeated],
        further: Unused,
        prints: Text,
        effects: [SETS_STORE],
        run: |expander, call| {
            let tests_first = call.function.id() == "while";
            let attempt = expander.conditional_loop(call.site, tests_first, call.demand);
            expander.end_loop(call.site, attempt)
        },
    }
    /// The body is the third argument where `#fornumargs` has only three.
    FOR_ARGUMENTS {
        names: Hooks["forargs", "fornumargs"],
        arguments: [Setting, Setting, Repeated, Repeated],
        further: Unused,
        prints: Text,
        effects: [SETS_STORE, READS_ALL_ARGUMENTS],
        run: |expander, call| {
            let attempt = expander.argument_loop(call);
            expander.end_loop(call.site, attempt)
        },
    }
}

/// What the extension allows a page by default. Wikis raise it, so what comes after is unknown.
const MAX_ROUNDS: usize = 100;

impl<'a> Expander<'a> {
    /// Where a loop is cut short, the rounds so far have run, and any number more may.
    fn end_loop(&mut self, call_site: CallSite<'a>, attempt: Attempt<'a>) {
        if let Err(obstacle) = attempt {
            let obstacle = call_site.meets(obstacle);
            self.store.forget_all(obstacle);
            let mut arguments = call_site.call.arguments.iter().map(|part| &part.nodes[..]);
            let body = arguments.next_back();
            self.leave_unexpanded(call_site.frame, arguments, obstacle);
            self.pass_to_unknown(call_site.frame, body.into_iter(), obstacle);
        }
    }

    fn start_round(&mut self) -> Attempt<'a> {
        self.store.rounds += 1;
        if self.store.rounds > MAX_ROUNDS {
            Err(Reason::Extension.into())
        } else {
            Ok(())
        }
    }

    fn set_to_text(&mut self, name: &'a str, text: &str, call_site: CallSite<'a>) {
        let value = self.printed(call_site, text);
        self.store.variables.set(name, Ok(Some(value)));
    }

    fn counting_loop(
        &mut self,
        call_site: CallSite<'a>,
        name: Text<'a>,
        demand: Demand,
    ) -> Attempt<'a> {
        let name = self.known(name)?;
        let start = leading_integer(self.nth_text(call_site, 1)?);
        let count = leading_integer(self.nth_text(call_site, 2)?);
        start.checked_add(count).ok_or(Reason::Unsupported)?;
        for round in (0..).take_while(|round: &i64| round.unsigned_abs() < count.unsigned_abs()) {
            self.start_round()?;
            self.set_to_text(
                name,
                &(start + round * count.signum()).to_string(),
                call_site,
            );
            self.arm(call_site, 3, demand);
        }
        Ok(())
    }

    /// Only the later tests take `0` for false.
    fn conditional_loop(
        &mut self,
        call_site: CallSite<'a>,
        tests_first: bool,
        demand: Demand,
    ) -> Attempt<'a> {
        if tests_first && self.nth_text(call_site, 1)?.is_empty() {
            return Ok(());
        }
        loop {
            self.start_round()?;
            self.arm(call_site, 2, demand);
            if matches!(self.nth_text(call_site, 1)?, "" | "0") {
                return Ok(());
            }
        }
    }

    fn argument_loop(&mut self, call: Called<'a>) -> Attempt<'a> {
        let (call_site, first, demand) = (call.site, call.first_text(), call.demand);
        let only_numbered = call.function.id() == "fornumargs";
        let lacks_prefix = only_numbered && call_site.call.arguments.len() < 3;
        let prefix = if only_numbered {
            ""
        } else {
            self.known(first)?
        };
        let mut arguments = self.template_arguments(call_site, prefix)?;

        if only_numbered {
            arguments.retain(|argument| position_named(argument.name).is_some());
            arguments.sort_by_key(|argument| position_named(argument.name));
        }
        let (key_name, value_at) = if lacks_prefix {
            (self.known(first)?, 1)
        } else {
            (self.nth_text(call_site, 1)?, 2)
        };
        let value_name = self.nth_text(call_site, value_at)?;
        for argument in arguments {
            let Some(key) = argument.name.strip_prefix(prefix) else {
                continue;
            };
            self.record.work += 1;
            self.set_to_text(key_name, key.trim(), call_site);
            let value = self.arena.alloc_slice_copy(self.value_of(argument));
            piece::trim(value);
            self.store.variables.set(value_name, Ok(Some(value)));
            if nth(call_site, value_at + 1).is_some() {
                self.arm(call_site, value_at + 1, demand);
            }
        }
        Ok(())
    }

    /// Expands them all, in the order in which the extension meets them.
    fn template_arguments(
        &mut self,
        call_site: CallSite<'a>,
        prefix: &str,
    ) -> Result<Vec<&'a Argument<'a>>, Obstacle<'a>> {
        let mut arguments = call_site.frame.arguments_in_order()?;
        let sees_unnamed =
            prefix.is_empty() || position_named(prefix).is_some_and(|position| position > 0);
        arguments.retain(|argument| sees_unnamed || argument.is_named);
        for argument in &arguments {
            self.value_of(argument);
        }
        Ok(arguments)
    }
}

/// PHP takes a name for a number only in its plainest spelling.
fn position_named(name: &str) -> Option<i64> {
    name.parse()
        .ok()
        .filter(|position: &i64| position.to_string() == name)
}
