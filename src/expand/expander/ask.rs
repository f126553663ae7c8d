//! Takes a live wiki's answer for a call that is not computed here.
//!
//! The wiki expands a call by itself, at the top of its page. So the arguments are expanded here, and
//! a call is not asked about if it may read more of its surroundings than the page's name.

use super::{Called, Demand, Expander, First};
use crate::expand::obstacle::Query;
use crate::expand::{
    CallSite, Effects, Frame, Obstacle, Piece, Printer, Prints, Reason, Source, Text, Unknown,
};
use crate::wiki::Question;
use crate::wikitext::{BLANKS, Node, Part};

/// The wiki's answer, or else what stands in the way.
type Answered<'a> = Result<String, Obstacle<'a>>;

impl<'a> Expander<'a> {
    pub fn may_ask(&self) -> bool {
        self.options.takes_answers && !self.options.is_anywhere
    }

    /// In place of running a function that only the wiki can compute.
    pub(super) fn ask_about_function(&mut self, call: Called<'a>, reason: Reason) {
        let (obstacle, function) = (call.site.meets(reason), call.function);
        let mut written = Err(obstacle);
        let passed = self.speculate(obstacle, |it| written = it.write_function(call, obstacle));
        let answered = written.and_then(|text| {
            let is_general = matches!(function.prints(), Prints::Count(_))
                || function.effects().contains(Effects::FILLS_TEMPLATE)
                    && !text.contains("template");
            let answer = self.answer_to(&text, is_general, obstacle)?;
            let is_doubtful = self.may_lack_surroundings(call, &text, answer.trim());
            if is_doubtful {
                Err(obstacle)
            } else {
                Ok(answer)
            }
        });
        if function.effects().may_set_store() {
            self.store.forget_all(obstacle);
        }
        if !function.is_in_table() {
            self.store.foreign_calls.push(call.site);
        }
        match answered {
            Ok(answer) => self.print(call.site, Printer::Other, &answer, &[]),
            Err(obstacle) => self.push_unknown(Unknown {
                passed,
                ..Unknown::because(obstacle)
            }),
        }
    }

    /// Whether an answer is what a function gives for want of something that its page has.
    fn may_lack_surroundings(&mut self, call: Called<'a>, written: &str, answer: &str) -> bool {
        if call.function.is_in_table() {
            let is_about_revision = call.function.prints() == Prints::Unknown(Reason::LiveValue);
            return is_about_revision && answer.is_empty();
        }
        let may_count_arguments = written.ends_with(":}}") && !call.site.frame.arguments.is_empty();
        may_count_arguments && matches!(answer, "" | "0")
            || answer.is_empty() && self.follows_other_code(call)
    }

    /// Whether another unknown function has run, which may have stored what this one reads.
    fn follows_other_code(&mut self, call: Called<'a>) -> bool {
        self.use_store();
        let name = |site: CallSite| site.meets(Reason::Extension).name(self.library);
        let own = name(call.site);
        self.store
            .foreign_calls
            .iter()
            .any(|earlier| name(*earlier) != own)
    }

    /// For a module that has met something which only the wiki has. `own` holds its arguments.
    pub fn ask_about_module(
        &mut self,
        site: CallSite<'a>,
        (module, function): (&str, &str),
        own: &'a Frame<'a>,
        obstacle: Obstacle<'a>,
    ) -> Answered<'a> {
        let reads_caller =
            !site.frame.arguments.is_empty() && self.library.may_read_parent_frame(module);
        match site.frame.caller {
            Some(caller) if reads_caller => {
                Err(obstacle.with_query(Some(self.arena.alloc(Query::Template(caller.call)))))
            }
            _ if site.frame.has_holes() => Err(obstacle),
            _ => {
                let name = module.split_once(':').map_or(module, |(_, name)| name);
                self.ask_with_frame(site, &format!("#invoke:{name}|{function}"), own, obstacle)
            }
        }
    }

    /// No call can be given another's frame. So where a module may read a template's arguments, the
    /// wiki is asked for all that the template gives. That lies on the stack, from `start` on.
    pub(super) fn ask_about_template(
        &mut self,
        site: CallSite<'a>,
        frame: &'a Frame<'a>,
        start: usize,
    ) {
        let waits = |piece: &Piece<'a>| {
            let query = piece.unknown()?.obstacle.query;
            let is_own =
                matches!(query, Some(Query::Template(call)) if std::ptr::eq(*call, site.call));
            piece.unknown().filter(|_| is_own)
        };
        let Some(first) = self.pieces[start..].iter().find_map(waits) else {
            return;
        };
        let name = format!(":{}", frame.document.page.name);
        match self.ask_with_frame(site, &name, frame, first.obstacle.with_query(None)) {
            Ok(answer) => {
                self.pieces.truncate(start);
                self.print(site, Printer::Other, &answer, &[]);
            }
            Err(obstacle) => {
                for piece in &mut self.pieces[start..] {
                    if let Some(unknown) = waits(piece) {
                        piece.source = Source::Unknown(self.arena.alloc(Unknown {
                            obstacle,
                            ..*unknown
                        }));
                    }
                }
            }
        }
    }

    fn ask_with_frame(
        &mut self,
        site: CallSite<'a>,
        name: &str,
        frame: &'a Frame<'a>,
        obstacle: Obstacle<'a>,
    ) -> Answered<'a> {
        if site
            .document()
            .own_effects_of(site.call, self.library)
            .may_have(Effects::READS_STORE)
        {
            self.use_store();
            if self.store.has_had_values() {
                return Err(obstacle);
            }
        }
        let mut text = format!("{{{{{name}");
        for argument in frame.arguments_in_order()? {
            let mut value: Text = &[];
            self.speculate(obstacle, |it| value = it.value_of(argument));
            let key = argument.is_named.then_some(argument.name);
            // A position that a name has taken would shift the later ones.
            if key.is_some_and(|key| key.parse::<usize>().is_ok())
                && frame.arguments.iter().any(|it| !it.is_named)
            {
                return Err(obstacle);
            }
            text += &self.write_argument(key, value, obstacle)?;
        }
        self.answer_to(&(text + "}}"), false, obstacle)
    }

    /// Leaves the expanded arguments on the stack.
    fn write_function(&mut self, call: Called<'a>, obstacle: Obstacle<'a>) -> Answered<'a> {
        let CallSite { frame, call: node } = call.site;
        let mut expanded = |nodes: &'a [Node]| {
            let start = self.pieces.len();
            self.nodes(nodes, frame, Demand::Value);
            &*self.arena.alloc_slice_copy(&self.pieces[start..])
        };
        let name = match call.first {
            First::Expanded(first) => first,
            First::Written(_) | First::Absent => expanded(&node.name.nodes),
        };
        let parts = node
            .arguments
            .iter()
            .map(|part: &'a Part| (part.key().map(&mut expanded), expanded(part.value())));
        let parts = Vec::from_iter(parts);

        let mut text = String::from("{{");
        if let First::Expanded(_) = call.first {
            let written = node.name.span.of(frame.document.text());
            let prefix = written
                .split_inclusive(':')
                .next()
                .unwrap_or_default()
                .trim_start();
            let is_plain = self
                .library
                .function_at_start(prefix)
                .is_some_and(|(it, _)| it == call.function);
            text += is_plain.then_some(prefix).ok_or(obstacle)?;
        }
        text += self.inert(name, obstacle)?.trim_matches(BLANKS);
        for (key, value) in parts {
            let key = key.map(|key| self.inert(key, obstacle)).transpose()?;
            text += &self.write_argument(key.as_deref(), value, obstacle)?;
        }
        Ok(text + "}}")
    }

    fn write_argument(
        &mut self,
        key: Option<&str>,
        value: Text<'a>,
        obstacle: Obstacle<'a>,
    ) -> Answered<'a> {
        let value = self.inert(value, obstacle)?;
        match key {
            None => Ok(format!("|{}", value.replace('=', "{{=}}"))),
            Some(key) if !key.contains(['=', '|', '{', '}', '[', '<']) => {
                Ok(format!("|{key}={}", value.replace("\n=", "\n{{=}}")))
            }
            Some(_) => Err(obstacle),
        }
    }

    /// Wikitext that expands to a text, inside a call. An error if there is none.
    fn inert(&mut self, text: Text<'a>, obstacle: Obstacle<'a>) -> Answered<'a> {
        let text = self.known(text)?;
        let starts_tag = |(at, _)| {
            text[at + 1..].starts_with(|it: char| it.is_alphabetic() || "!/".contains(it))
        };
        let is_active = text.contains(['{', '}', '\x7F'])
            || text.matches("[[").count() != text.matches("]]").count()
            || text.match_indices('<').any(starts_tag);
        if is_active {
            Err(obstacle)
        } else {
            Ok(text.replace('|', "{{!}}"))
        }
    }

    /// `is_general` says that the call gives the same on every page.
    fn answer_to(&mut self, call: &str, is_general: bool, obstacle: Obstacle<'a>) -> Answered<'a> {
        let question = Question {
            page: (!is_general).then(|| self.library.site().full_name(self.shown)),
            call: call.into(),
        };
        match self
            .library
            .answers()
            .and_then(|answers| answers.get(&question))
        {
            Some(answer) => answer.ok_or(obstacle),
            None => {
                let call = self.arena.alloc_str(call);
                Err(obstacle.with_query(Some(self.arena.alloc(Query::Call { call, is_general }))))
            }
        }
    }
}
