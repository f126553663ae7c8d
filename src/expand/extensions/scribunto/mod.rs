//! The Scribunto extension. `#invoke` hands a module its frames, and takes its result back into
//! pieces.

mod host;
mod origins;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::expand::expander::{Called, Expander, Extension, functions};
use crate::expand::library::next_serial;
use crate::expand::obstacle::Subject;
use crate::expand::{
    self, CallSite, Effects, Limit, ModuleFunction, Obstacle, Printer, Reason, Text, Trouble,
    Unknown,
};
use crate::expr::HOLE;
use crate::lua::{self, Ending, Invocation, Watch};
use crate::wikitext::Part;
use host::InvokeHost;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    INVOKE {
        names: Functions["invoke"],
        arguments: [Module, ModuleFunction],
        further: Passed,
        prints: Text,
        effects: [RUNS_MODULE, READS_ALL_ARGUMENTS],
        run: |expander, call| expander.invoke(call),
    }
}

/// A page's budget of work pays for its modules too.
const STEPS_PER_WORK: usize = 250;

impl<'a> Expander<'a> {
    fn invoke(&mut self, call: Called<'a>) {
        let site = call.site;
        if self.may_skim_module(site, call.demand) {
            let own = self.frame(site, site.document(), &site.call.arguments);
            self.skim_arguments(own, |_| true);
            return self.skim_arguments(site.frame, |_| true);
        }
        let mut host = InvokeHost::new(self, site);
        let start = host.expander.pieces.len();
        let is_known = host
            .run(call.first_text())
            .or_else(|it| host.ask_wiki(it))
            .map_err(|it| host.leave_unknown(it))
            .is_ok();
        let InvokeHost {
            callee,
            inputs,
            unread,
            printed_numbers,
            ..
        } = host;
        if self.options.watch.is_some() {
            self.record.invocations.push(expand::Invocation {
                call_site: site,
                callee,
                output: is_known.then(|| &*self.arena.alloc_slice_copy(&self.pieces[start..])),
                inputs,
                unread,
                printed_numbers,
                is_speculative: self.is_speculating,
            });
        }
    }
}

impl<'a> InvokeHost<'_, 'a> {
    /// Prints the module's result, or its failure.
    fn run(&mut self, name: Text<'a>) -> Result<(), Obstacle<'a>> {
        let (call_site, library) = (self.call_site, self.expander.library);
        let name = self.expander.known(name)?;
        let because = |reason| Obstacle::from(reason).met_in(Subject::Module(name));
        let title = library.module_named(name);
        let module = title.as_ref().map_or(name, |title| {
            self.expander
                .arena
                .alloc_str(&library.site().full_name(title))
        });
        self.callee.0 = module;
        if !title
            .map_or(Some(false), |title| library.exists(&title))
            .ok_or(because(Reason::MissingModule))?
        {
            self.expander
                .print_failure(call_site, Trouble::MissingModule(module), &[]);
            return Ok(());
        }
        let function = self.expander.nth_text(call_site, 1)?;
        self.callee.1 = function;
        match self.call(module, function) {
            Ending::Returned(text) => self.print(&cleaned(text), because(Reason::Lua)),
            Ending::Failed(message) => {
                let message = message
                    .replace(&format!("{HOLE}:"), "library:")
                    .replace(HOLE, "");
                let trouble = Trouble::Script(module, self.expander.arena.alloc_str(&message));
                self.expander.print_failure(call_site, trouble, &[]);
            }
            Ending::GaveUp(lua::Reason::Limit(_)) => return Err(because(Reason::Limit)),
            Ending::GaveUp(lua::Reason::Host) => {
                return Err(self.obstacle.map_or(because(Reason::Lua), |obstacle| {
                    obstacle.met_in(Subject::Module(name))
                }));
            }
            Ending::GaveUp(lua::Reason::Extension) => return Err(because(Reason::Extension)),
            Ending::GaveUp(lua::Reason::LiveValue) => return Err(because(Reason::LiveValue)),
            Ending::GaveUp(lua::Reason::Unsupported) => return Err(because(Reason::Lua)),
        }
        Ok(())
    }

    fn call(&mut self, module: &'a str, function: &str) -> Ending {
        self.open_frames(module);
        let expander = &mut *self.expander;
        let work_left = expander
            .options
            .max_work
            .saturating_sub(expander.record.work);
        let library = expander.library;
        let call = Invocation {
            module,
            function,
            wiki: expander.library.serial,
            page: *expander.serial.get_or_insert_with(next_serial),
            nesting: expander.running_modules,
            most_steps: work_left.saturating_mul(STEPS_PER_WORK),
            watch: expander.options.watch.unwrap_or(Watch::Nothing),
            ration: library.runaways().ration(module, function),
        };
        let memos = library.memoises_calls.then_some(&library.facts.call_memos);
        expander.running_modules += 1;
        let (ending, steps) = lua::invoke(&call, self, memos, library.runaways());
        self.expander.running_modules -= 1;
        self.expander.record.work += 4 + steps / STEPS_PER_WORK;
        if let Ending::GaveUp(lua::Reason::Limit(_)) = ending {
            self.expander.record.note_limit(limit_passed_by(&call));
        }
        ending
    }

    fn print(&mut self, text: &str, of_own_words: Obstacle<'a>) {
        let pieces = self
            .expander
            .trace_origins(self.call_site, text, &self.inputs, of_own_words);
        self.expander.repeat(pieces);
        self.expander.note_used(self.call_site, &self.inputs);
    }

    /// For a module that has given up on something of its own that only the wiki has.
    fn ask_wiki(&mut self, obstacle: Obstacle<'a>) -> Result<(), Obstacle<'a>> {
        let is_for_wiki = matches!(
            obstacle.reason,
            Reason::Extension | Reason::LiveValue | Reason::Lua
        );
        let is_due = self.expander.may_ask() && is_for_wiki && obstacle.query.is_none();
        let own = self
            .frames
            .first()
            .filter(|_| is_due)
            .ok_or(obstacle)?
            .frame;
        let answer = self
            .expander
            .ask_about_module(self.call_site, self.callee, own, obstacle)?;
        self.expander.store.forget_all(obstacle);
        self.expander
            .print(self.call_site, Printer::Other, &answer, &[]);
        Ok(())
    }

    /// Calculations in the arguments can be faulty whatever becomes of them.
    fn leave_unknown(&mut self, obstacle: Obstacle<'a>) {
        let (expander, CallSite { frame, call }) = (&mut *self.expander, self.call_site);
        let (document, library) = (frame.document, expander.library);
        let effects = document.own_effects_of(call, library);
        if effects.may_set_store() {
            expander.store.forget_all(obstacle);
        }
        if effects.intersects(Effects::CALCULATES) {
            expander.record.undecided.push(obstacle);
        }
        expander.leave_arguments_unread(frame, obstacle);
        let parts: Vec<&Part> = match self.frames.first() {
            Some(own) => own
                .frame
                .arguments()
                .iter()
                .filter(|argument| argument.value.get().is_none())
                .map(|argument| argument.part)
                .collect(),
            None => call.arguments.iter().collect(),
        };
        let unread = parts.iter().map(|part| &part.nodes[..]);
        let mut passed = expander.pass_on(frame, unread, obstacle);
        if frame.is_root() {
            passed = expander
                .arena
                .alloc_slice_copy(&[&self.inputs.concat(), passed].concat());
        }
        expander.push_unknown(Unknown {
            passed,
            ..Unknown::because(obstacle)
        });
    }
}

fn limit_passed_by(call: &Invocation) -> Limit {
    let function = ModuleFunction {
        module: call.module.into(),
        function: call.function.into(),
    };
    if call.is_starved() {
        Limit::Work
    } else if call.ration.is_whole() {
        Limit::Runaway(function)
    } else {
        Limit::Ration(function)
    }
}

/// MediaWiki normalises what a module returns.
fn cleaned(text: String) -> String {
    let is_forbidden = |next: char| {
        next < ' ' && !matches!(next, '\t' | '\n' | '\r') || matches!(next, '\u{FFFE}' | '\u{FFFF}')
    };
    let is_plain = |byte: u8| matches!(byte, b' '..0x80 | b'\n');
    if text.bytes().all(is_plain) || !text.contains(is_forbidden) && is_nfc(&text) {
        return text;
    }
    text.nfc()
        .map(|next| {
            if is_forbidden(next) {
                char::REPLACEMENT_CHARACTER
            } else {
                next
            }
        })
        .collect()
}
