//! What the rules need to know of modules: where one fails, and the arguments that it cannot read.

use super::people_number::PeopleNumber;
use crate::evidence::{Fault, ModuleNumber, Oddness, Proposal, Run, readable};
use crate::expand::{Document, Invocation, Piece, only_filled};
use crate::finding::Rule;
use crate::wiki::namespace;
use crate::wikitext::Span;

/// A page can hand a module any number of them, and each takes up to three trials.
const MAX_SUSPECTS: usize = 8;

/// The line that Lua's message names, and the rest of that message. With no line, the first one.
pub(crate) fn failing_line<'a, 't>(
    module: &str,
    message: &'t str,
    run: &Run<'a>,
) -> Option<(&'a Document, Span, &'t str)> {
    let message = message.trim_start_matches("syntax error: ");
    let located = message.match_indices(':').find_map(|(at, _)| {
        let (line, rest) = message[at + 1..].split_once(": ")?;
        Some((&message[..at], line.parse::<usize>().ok()?, rest))
    });
    let (name, line, rest) = located.unwrap_or((module, 1, message));
    let document = run.page(&run.library().site().title(name, namespace::MODULE)?)?;
    let text = document.text();
    let before = text
        .split_inclusive('\n')
        .take(line.saturating_sub(1))
        .map(str::len)
        .sum();
    let length = text[before..].find('\n').unwrap_or(text.len() - before);
    Some((
        document,
        Span::new(before, before + length).trimmed(text),
        rest,
    ))
}

/// A fault for each number of one kind that a module calculates and prints.
pub(crate) fn printed_by_modules<'a>(
    rule: &'static Rule,
    oddness: Oddness,
    help: &str,
    run: &Run<'a>,
) -> Vec<Fault<'a>> {
    let fault = |number: &ModuleNumber<'a>| {
        let (call_site, text) = (number.call_site, &number.text);
        let name = call_site
            .call
            .name
            .span
            .trimmed(call_site.document().text());
        let fault = Fault::new(
            rule,
            call_site.document(),
            name,
            format!("this module prints \"{text}\""),
        );
        fault.at(call_site, true).showing(text).help(help)
    };
    run.odd_module_numbers()
        .iter()
        .filter(|it| it.oddness == oddness)
        .map(fault)
        .collect()
}

/// An argument of a module that is a number written for people.
pub(crate) struct UnreadArgument<'a> {
    pub document: &'a Document,
    pub span: Span,
    pub bare: String,
    number: PeopleNumber,
}

impl<'a> UnreadArgument<'a> {
    /// Those that `tonumber` refused. With `all`, the others too.
    pub fn of(invocation: &Invocation<'a>, all: bool, run: &Run<'a>) -> Vec<Self> {
        let is_suspect = |piece: &&Piece| {
            all || invocation
                .unread
                .iter()
                .any(|it| it.trim() == piece.text.trim())
        };
        let pieces = invocation
            .inputs
            .iter()
            .filter_map(|input| only_filled(input));
        let mut found = Vec::from_iter(
            pieces
                .filter(is_suspect)
                .filter_map(|piece| Self::read(piece, run)),
        );
        found.dedup_by_key(|argument| argument.span);
        found.truncate(MAX_SUSPECTS);
        found
    }

    fn read(piece: &Piece<'a>, run: &Run<'a>) -> Option<Self> {
        let (frame, span) = piece
            .typed()
            .filter(|(frame, _)| !frame.document.is_generated)?;
        let (document, span) = (frame.document, span.trimmed(frame.document.text()));
        let typed = span.of(document.text());
        let obstacle = typed.find(|next: char| !next.is_ascii_digit() && !".-+".contains(next))?;
        let obstacle = obstacle + usize::from(typed[obstacle..].starts_with(' '));
        let decimal_mark = run.library().site().numerals().map(|it| it.decimal_mark);
        let number = PeopleNumber::around(typed, obstacle, true, decimal_mark)?;
        let sign = &typed[..number.range.start];
        let is_whole = matches!(sign, "" | "-" | "+") && number.range.end == typed.len();
        let bare = [sign, number.readings.first().filter(|_| is_whole)?].concat();
        Some(Self {
            document,
            span,
            bare,
            number,
        })
    }

    pub fn typed(&self) -> &'a str {
        self.span.of(self.document.text())
    }

    /// `outcome` says what the module does then.
    pub fn fault(&self, rule: &'static Rule, outcome: &str) -> Fault<'a> {
        let message = format!(
            "the module cannot read {} in \"{}\", and {outcome}",
            self.number.obstacle,
            readable(self.typed())
        );
        let proposal = Proposal::replace(self.document, self.span, &self.bare);
        Fault::new(rule, self.document, self.span, message)
            .help(format!("write {}", self.bare))
            .propose([proposal])
    }
}
