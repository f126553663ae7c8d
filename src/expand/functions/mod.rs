//! Parser functions and magic words.

mod anchor;
mod branch;
mod calculate;
mod date;
mod format_number;
mod markers;
mod page_name;
mod php;
mod tag;
mod text;

use super::expander::{Demand, Expander};
use super::piece;
use super::tokens::likely_tokens;
use super::{
    CallSite, Complaint, FirstArgument, Function, Obstacle, Piece, Printer, Reach, Reason, Source,
    Text, Trouble, Unknown, Variable,
};
use crate::wikitext::Node;
use markers::split_at_markers;
pub(super) use php::php_range;

/// A function's arguments. The first is expanded already if the function's name was computed.
#[derive(Clone, Copy)]
pub(super) enum Arguments<'a> {
    Typed(CallSite<'a>, FirstArgument),
    Expanded(CallSite<'a>, Text<'a>),
}

impl<'a> Arguments<'a> {
    fn call_site(self) -> CallSite<'a> {
        let (Self::Typed(call_site, _) | Self::Expanded(call_site, _)) = self;
        call_site
    }
}

/// The nodes of an argument after the first, which is number 0.
pub(super) fn nth<'a>(call_site: CallSite<'a>, number: usize) -> Option<&'a [Node]> {
    call_site
        .call
        .arguments
        .get(number - 1)
        .map(|part| &part.nodes[..])
}

fn red(message: &str) -> String {
    format!("<strong class=\"error\">{}</strong>", escape_html(message))
}

fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('"', "&quot;")
        .replace('\'', "&#039;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

impl<'a> Expander<'a> {
    pub(super) fn function(
        &mut self,
        function: Function,
        arguments: Arguments<'a>,
        demand: Demand,
    ) {
        let call_site = arguments.call_site();
        if function.calculates() {
            return self.calculate(arguments, function == Function::IfExpr, demand);
        }
        match function {
            Function::Unknown(reason) => {
                return self.unknown_function(function, arguments, reason.into(), &[]);
            }
            Function::Foreign => {
                return self.unknown_function(function, arguments, Reason::Extension.into(), &[]);
            }
            _ => {}
        }
        if let (Function::Invoke(_), Arguments::Typed(..)) = (function, arguments)
            && self.may_skim_module(call_site, demand)
        {
            return self.skim_module(call_site);
        }
        let first = self.first(arguments);
        let outcome = match function {
            Function::If => return self.if_filled(call_site, first, demand),
            Function::IfEq => return self.if_equal(call_site, first, demand),
            Function::IfError => return self.if_error(call_site, first, demand),
            Function::IfExist => return self.if_exists(call_site, first, demand),
            Function::Switch => return self.switch(call_site, first, demand),
            Function::Plural => return self.plural(call_site, first),
            Function::Tag => return self.make_tag(call_site, first),
            Function::Invoke(_) => return self.invoke(call_site, first),

            Function::Silent
            | Function::Expr
            | Function::IfExpr
            | Function::Unknown(_)
            | Function::Foreign => return,
            Function::Extension(extension) => {
                let outcome = self.extension(extension, call_site, first, demand);
                return outcome.unwrap_or_else(|obstacle| {
                    self.unknown_function(function, arguments, obstacle, first)
                });
            }
            Function::Statistic { flag_from } => {
                return self.statistic(call_site, first, flag_from);
            }
            Function::FormatNum if self.may_skim_formatting(call_site, first, demand) => {
                return self.take_as_shown(first);
            }
            Function::FormatNum => self.format_number(call_site, first),
            Function::Time(clock) => self.time(call_site, first, clock),
            Function::Text(function) => self.text_function(function, call_site, first),
            Function::Page(word) => self
                .known(first)
                .and_then(|title| self.page_word(word, call_site, Some(title), first)),
        };
        if let Err(obstacle) = outcome {
            let keeps_text = matches!(function, Function::FormatNum | Function::Text(_));
            self.push_unknown(Unknown {
                passed: if keeps_text { first } else { &[] },
                ..Unknown::because(call_site.meets(obstacle))
            });
        }
    }

    pub(super) fn variable(&mut self, variable: Variable, call_site: CallSite<'a>) {
        let outcome = match variable {
            Variable::Constant(text) => return self.print(call_site, Printer::Other, text, &[]),
            Variable::Statistic => return self.statistic(call_site, &[], 0),
            Variable::Date(format, clock) => self.date_word(call_site, format, clock),
            Variable::Week(clock) => self.date_number(call_site, |day| day.week(), clock),
            Variable::Weekday(clock) => self.date_number(
                call_site,
                |day| day.weekday().to_sunday_zero_offset(),
                clock,
            ),
            Variable::Setting(setting) => match setting.of(self.library.site()) {
                Some(text) => return self.print(call_site, Printer::Other, text, &[]),
                None => Err(Reason::Unsupported.into()),
            },
            Variable::Page(word) => self.page_word(word, call_site, None, &[]),
            Variable::Unknown(reason) => Err(reason.into()),
        };
        if let Err(obstacle) = outcome {
            self.unknown(call_site.meets(obstacle));
        }
    }

    /// Calculations in its arguments can be faulty whatever becomes of them. `expanded` is its
    /// first argument, if that has run already.
    fn unknown_function(
        &mut self,
        function: Function,
        arguments: Arguments<'a>,
        obstacle: Obstacle<'a>,
        expanded: Text<'a>,
    ) {
        let call_site = arguments.call_site();
        let obstacle = call_site.meets(obstacle);
        if function.may_set_anything() {
            self.store.forget_all(obstacle);
        }
        let Arguments::Typed(CallSite { call, .. }, first) = arguments else {
            return self.unknown_call(call_site, obstacle);
        };
        let is_extension = matches!(function, Function::Extension(_) | Function::Foreign);
        let tokens = if is_extension && call_site.frame.is_root() {
            likely_tokens(call_site, first)
        } else {
            Vec::new()
        };
        let frame = self.with_unknown_tokens(call_site.frame, tokens.into_iter(), obstacle);
        let unexpanded = expanded.is_empty().then(|| first.nodes(call));
        let others = call.arguments.iter().map(|part| &part.nodes[..]);
        let passed = self.pass_on(frame, unexpanded.into_iter().chain(others), obstacle);
        let passed = self.arena.alloc_slice_copy(&[expanded, passed].concat());
        self.push_unknown(Unknown {
            passed,
            ..Unknown::because(obstacle)
        });
    }

    /// Notes that a function fails, and gives what its red text is printed as.
    pub(super) fn complain(
        &mut self,
        call_site: CallSite<'a>,
        trouble: Trouble<'a>,
        from: Text<'a>,
    ) -> Printer {
        let (reach, is_speculative) = (Reach::Dropped, self.is_speculating);
        self.record.complaints.push(Complaint {
            call_site,
            trouble,
            from,
            reach,
            is_speculative,
        });
        Printer::Failure(self.record.complaints.len() - 1)
    }

    /// The red text of a function that fails, in words that are not known here.
    pub(super) fn print_failure(
        &mut self,
        call_site: CallSite<'a>,
        trouble: Trouble<'a>,
        from: Text<'a>,
    ) {
        let (tag, reason) = match trouble {
            Trouble::Script(..) | Trouble::MissingModule(_) => ("strong", Reason::Lua),
            _ => ("span", Reason::Unsupported),
        };
        let printer = self.complain(call_site, trouble, from);
        self.print(
            call_site,
            printer,
            &format!("<{tag} class=\"error\">"),
            from,
        );
        self.unknown(call_site.meets(reason));
        self.print(call_site, Printer::Other, &format!("</{tag}>"), &[]);
    }

    fn first(&mut self, arguments: Arguments<'a>) -> Text<'a> {
        match arguments {
            Arguments::Expanded(_, text) => text,
            Arguments::Typed(call_site, first) => {
                let start = self.pieces.len();
                self.typed(call_site.frame, first.text);
                self.nodes(first.nodes(call_site.call), call_site.frame, Demand::Value);
                piece::trim(&mut self.pieces[start..]);
                self.take(start)
            }
        }
    }

    /// An argument after the first, trimmed; empty if it is left out.
    pub(super) fn nth_value(&mut self, call_site: CallSite<'a>, number: usize) -> Text<'a> {
        nth(call_site, number).map_or(&[], |nodes| self.value(nodes, call_site.frame))
    }

    pub(super) fn nth_text(
        &mut self,
        call_site: CallSite<'a>,
        number: usize,
    ) -> Result<&'a str, Obstacle<'a>> {
        nth(call_site, number).map_or(Ok(""), |nodes| self.name(nodes, call_site.frame))
    }

    /// Text that a function leaves as it is keeps its pieces, and so its blame.
    fn rewrite(
        &mut self,
        call_site: CallSite<'a>,
        printer: Printer,
        from: Text<'a>,
        before: &str,
        after: &str,
    ) {
        if before == after {
            return self.repeat(from);
        }
        if !before.contains('\x7F') {
            return self.print(call_site, printer, after, from);
        }
        // A tag is shown only if its marker is still there.
        let (tags, plain): (Vec<Piece>, Vec<Piece>) = from
            .iter()
            .partition(|piece| matches!(piece.source, Source::Tag(_)));
        let plain = &*self.arena.alloc_slice_copy(&plain);
        for (text, marker) in split_at_markers(after) {
            self.record.work += tags.len() / 16;
            self.print(call_site, printer, text, plain);
            match tags.iter().find(|tag| tag.text == marker) {
                Some(tag) => self.pieces.push(*tag),
                None if marker.is_empty() => {}
                None => self.unknown(call_site.meets(Reason::Unsupported)),
            }
        }
    }

    fn statistic(&mut self, call_site: CallSite<'a>, first: Text<'a>, flag_from: usize) {
        let is_raw = (flag_from..=call_site.call.arguments.len()).any(|number| {
            let flag = if number == 0 {
                self.known(first)
            } else {
                self.nth_text(call_site, number)
            };
            flag.map_or(true, |flag| self.library.vocabulary.is("rawsuffix", flag))
        });
        self.push_unknown(Unknown {
            formatted_count: (!is_raw).then_some(call_site),
            ..Unknown::because(call_site.meets(Reason::LiveValue))
        });
    }
}
