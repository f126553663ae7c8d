//! What one call leads to directly, whatever its arguments do.

use std::sync::Arc;

use super::raw::effects_with_any_arguments;
use crate::expand::facts::Invoked;
use crate::expand::summary::ModuleSummary;
use crate::expand::{Document, Effects, FirstArgument, Function, Head, Library, Role};
use crate::wikitext::{Call, Node, Span};

/// The effects of a call are its own, and those of the templates that it names.
#[derive(Default)]
pub(super) struct Lead {
    pub effects: Effects,
    /// By its number in the library.
    pub template: Option<usize>,
    pub module: Option<Arc<ModuleSummary>>,
}

impl From<Effects> for Lead {
    fn from(effects: Effects) -> Self {
        Self {
            effects,
            ..Self::default()
        }
    }
}

impl Lead {
    /// Where nothing but the name is known.
    pub fn of_head(head: &Head) -> Self {
        match *head {
            Head::Function(function, _) => effects_with_any_arguments(function).into(),
            Head::Variable(variable) => variable.effects().into(),
            Head::Template(number) => Self {
                template: Some(number),
                ..Self::default()
            },
            Head::Computed => Effects::EXPANDS_ANYTHING.into(),
            Head::Unknown(_) => Effects::RUNS_UNKNOWN_CODE.into(),
            Head::Missing(_) | Head::Literal => Self::default(),
        }
    }
}

/// A call of a function, as it is written.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub function: Function,
    pub first: FirstArgument,
    pub call: &'a Call,
    pub page: &'a str,
}

impl Document {
    pub(super) fn lead(&self, call: &Call, library: &Library) -> Lead {
        let Some(written) = self.written(call, library) else {
            return Lead::of_head(self.head(call, library));
        };
        let function = written.function;
        if let Some(invoked) = written.invoked(library) {
            return Lead {
                module: Some(library.module_summary(invoked)),
                ..function.effects().into()
            };
        }
        let mut effects = library.effects_of_function(function, |role| written.plain(role));
        if written.lacks(Role::Date) {
            effects -= Effects::READS_DATE;
        }
        if effects.contains(Effects::COMPARES_NUMBERS) && !written.may_compare_numbers() {
            effects -= Effects::COMPARES_NUMBERS;
        }
        effects.into()
    }

    pub(super) fn written<'a>(&'a self, call: &'a Call, library: &Library) -> Option<Written<'a>> {
        let (function, first) = self.function(call, library)?;
        Some(Written {
            function,
            first,
            call,
            page: self.text(),
        })
    }
}

impl Written<'_> {
    /// The argument with a role, if it is nothing but text.
    pub fn plain(self, role: Role) -> Option<String> {
        let number = self.function.argument_with(role)?;
        self.first.plain_argument(self.call, number, self.page)
    }

    /// None unless it names a module in plain text.
    pub fn invoked(self, library: &Library) -> Option<Invoked> {
        let module = library.module_named(&self.plain(Role::Module)?)?;
        Some((module, self.plain(Role::ModuleFunction)))
    }

    fn lacks(self, role: Role) -> bool {
        let number = self.function.argument_with(role);
        number.is_some_and(|number| number > self.call.arguments.len())
    }

    /// Both sides of a comparison must be numbers for that.
    fn may_compare_numbers(self) -> bool {
        let with_role = |role| {
            (0..=self.call.arguments.len())
                .filter(move |number| self.function.role(*number) == role)
        };
        let is_side = |number| {
            let side = self.first.argument(self.call, number);
            side.is_some_and(|(start, nodes)| self.may_be_number(start, nodes))
        };
        let is_label = |number: usize| {
            let case = number
                .checked_sub(1)
                .map(|index| &self.call.arguments[index]);
            case.is_none_or(|case| {
                self.may_be_number(Span::default(), case.key().unwrap_or(&case.nodes))
            })
        };
        let has_cases = self.function.argument_with(Role::Case).is_some();
        with_role(Role::Compared).all(is_side)
            && (!has_cases || with_role(Role::Case).any(is_label))
    }

    /// Whether text may be a number or arithmetic, as far as what is typed at its two ends tells.
    fn may_be_number(self, start: Span, nodes: &[Node]) -> bool {
        let typed = |node: &Node| match node {
            Node::Text(span) => Some(span.of(self.page)),
            _ => None,
        };
        let parts = std::iter::once(Some(start.of(self.page))).chain(nodes.iter().map(typed));
        let is_blank = |next: char| next.is_whitespace() || next.is_control();
        let mut filled = parts
            .map(|part| part.map(|text| text.trim_matches(is_blank)))
            .filter(|part| *part != Some(""));
        let Some(first) = filled.next() else {
            return false;
        };
        let last = filled.next_back().unwrap_or(first);
        // An entity, from "&" to ";", may stand for a digit.
        let may_start = |next: char| next.is_ascii_digit() || "+-.(&".contains(next);
        let may_end = |next: char| next.is_ascii_digit() || ".);".contains(next);
        first.is_none_or(|text| text.starts_with(may_start))
            && last.is_none_or(|text| text.ends_with(may_end))
    }
}
