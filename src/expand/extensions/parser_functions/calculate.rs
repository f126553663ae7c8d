//! `#expr` and `#ifexpr`.

use bumpalo::collections::{String as ArenaString, Vec as ArenaVec};

use crate::expand::expander::{Called, Demand, Expander, First, functions, nth};
use crate::expand::extensions::shared::red;
use crate::expand::{
    Evaluation, Obstacle, Outcome, Piece, Reach, Segment, Source, Text, Unknown, flatten, piece,
};
use crate::expr::{Calculation, Error, ErrorKind, HOLE, Number, Outline};
use crate::wikitext::Node;

functions! {
    pub(crate) EXPR {
        names: Functions["expr"],
        arguments: [Expression],
        further: Unused,
        prints: Text,
        effects: [CALCULATES],
        run: |expander, call| expander.calculate(call, false),
    }
    pub(crate) IF_EXPR {
        names: Functions["ifexpr"],
        arguments: [Expression, Branch(True), Branch(False)],
        further: Unused,
        prints: Text,
        effects: [CALCULATES],
        run: |expander, call| expander.calculate(call, true),
    }
}

/// An evaluation stays in memory until its page is done, so it counts for more than a plain call.
const WORK_OF_EVALUATION: usize = 4;
/// As many as an infobox makes.
const USUAL_EVALUATIONS: usize = 24;
const LONGEST_NUMBER: usize = "-1.2345678901234E-100".len();

impl<'a> Expander<'a> {
    /// Evaluates the first argument. A condition then gives its second or its third.
    pub(in crate::expand::extensions) fn calculate(
        &mut self,
        call: Called<'a>,
        is_condition: bool,
    ) {
        let (call_site, demand) = (call.site, call.demand);
        let (mut input, mut segments) = self.expression(call);
        let obstacle = piece::obstacle_in(input);
        let fails = obstacle.is_some() && !after(Outline::start(), input, true).can_end();
        if fails && let Some(chosen) = self.with_failing_arms(input) {
            (input, segments) = (chosen, &[]);
        }
        let text = self.flat(input);
        let read = if obstacle.is_some() {
            Calculation::with_holes
        } else {
            Calculation::of
        };
        let calculation = read(text, self.options.php);
        self.record.work += WORK_OF_EVALUATION + calculation.nodes.len() / 4;
        let outcome = match (obstacle, &calculation.error) {
            (None, None) => Outcome::Value(calculation.value()),
            (None, Some(error)) => Outcome::Error(error.clone()),
            (Some(obstacle), _) => certain_error(text, input, &calculation, fails)
                .map_or(Outcome::Unknown(obstacle.reason), Outcome::Error),
        };
        let source = Source::Computed(self.record.evaluations.len());
        let (mut truth, mut undecided) = (None, None);
        match &outcome {
            Outcome::Error(error) => self.pieces.push(Piece {
                text: self
                    .arena
                    .alloc_str(&red(&error.kind.message(self.library.site().mediawiki()))),
                source,
            }),
            Outcome::Unknown(_) => undecided = obstacle,
            Outcome::Value(value) if is_condition => {
                truth = Some(value.is_some_and(Number::is_true))
            }
            Outcome::Value(Some(value)) => self.pieces.push(Piece {
                text: self.number(*value),
                source,
            }),
            // The marks of blank parameters say why there is nothing.
            Outcome::Value(None) => self
                .pieces
                .extend(input.iter().filter(|piece| piece.text.is_empty())),
        }
        if self.record.evaluations.is_empty() {
            self.record.evaluations.reserve(USUAL_EVALUATIONS);
        }
        self.record.evaluations.push(Evaluation {
            call_site,
            is_condition,
            input,
            text,
            segments,
            calculation,
            outcome,
            is_speculative: self.is_speculating,
            reach: Reach::Dropped,
            matters: false,
            is_only_compared: false,
        });
        self.record.undecided.extend(undecided);
        match undecided {
            Some(obstacle) if is_condition => self.unknown_branch(
                call_site,
                obstacle,
                &[nth(call_site, 1), nth(call_site, 2)],
                demand,
            ),
            Some(obstacle) => self.unknown_number(obstacle, input),
            None => truth
                .into_iter()
                .for_each(|truth| self.arm(call_site, if truth { 1 } else { 2 }, demand)),
        }
    }

    /// An error that may be in the input would come out as an error too.
    fn unknown_number(&mut self, obstacle: Obstacle<'a>, input: Text<'a>) {
        let unknowns: Vec<Piece> = input
            .iter()
            .filter(|piece| piece.unknown().is_some())
            .copied()
            .collect();
        let passed = self.arena.alloc_slice_copy(&unknowns);
        self.push_unknown(Unknown {
            passed,
            evaluation: self.record.evaluations.len().checked_sub(1),
            ..Unknown::because(obstacle)
        });
    }

    fn number(&self, value: Number) -> &'a str {
        let mut text = ArenaString::with_capacity_in(LONGEST_NUMBER, self.arena);
        // Writing to a string cannot fail.
        value.write_to(&mut text).unwrap_or_default();
        let text = text.into_bump_str();
        match value {
            Number::Float(value) if self.options.avoids_exponents && text.contains('E') => {
                let plain = if value.abs() < 1.0 {
                    text.parse().unwrap_or(value)
                } else {
                    value
                };
                self.format(format_args!("{plain}"))
            }
            _ => text,
        }
    }

    /// Expands the first argument, noting which node gave each stretch of it.
    fn expression(&mut self, call: Called<'a>) -> (Text<'a>, &'a [Segment<'a>]) {
        let (call_site, First::Written(first)) = (call.site, call.first) else {
            return (call.first_text(), &[]);
        };
        let nodes = first.nodes(call_site.call);
        let start = self.pieces.len();
        let mut segments = ArenaVec::with_capacity_in(nodes.len() + 1, self.arena);
        let mut end = 0;
        let mut note = |source, length, node| {
            segments.push(Segment {
                range: end..end + length,
                source,
                node,
            });
            end += length;
        };
        let after_colon = &call_site.call.name.nodes[first.rest - 1];
        let sources = nodes.iter().map(|node| (node, node.span()));
        for (node, source) in [(after_colon, first.text)].into_iter().chain(sources) {
            if matches!(node, Node::Text(_)) {
                self.typed_with_tokens(call_site.frame, source, |source, length, is_token| {
                    note(source, length, is_token.then_some(node))
                });
            } else {
                let before = self.pieces.len();
                self.nodes(std::slice::from_ref(node), call_site.frame, Demand::Value);
                note(source, piece::length(&self.pieces[before..]), Some(node));
            }
        }
        let lead = piece::trim_start(&mut self.pieces[start..]);
        let end = end - lead - piece::trim_end(&mut self.pieces[start..]);
        for Segment {
            range,
            source,
            node,
        } in &mut segments
        {
            if node.is_none() {
                source.start += lead.saturating_sub(range.start).min(range.len());
            }
            *range =
                range.start.saturating_sub(lead).min(end)..range.end.saturating_sub(lead).min(end);
        }
        (self.take(start), segments.into_bump_slice())
    }

    /// Where reading fails at a branch whichever arm it takes, puts an arm in its place to have a
    /// token to blame.
    fn with_failing_arms(&mut self, input: Text<'a>) -> Option<Text<'a>> {
        let has_arms = |piece: &Piece| {
            piece
                .unknown()
                .is_some_and(|unknown| !unknown.arms.is_empty())
        };
        let as_holes = Calculation::with_holes(&flatten(input), self.options.php);
        if as_holes.error.is_some() || !input.iter().any(has_arms) {
            return None;
        }
        fn choose<'a>(text: Text<'a>, chosen: &mut Vec<Piece<'a>>) {
            for piece in text {
                match piece.unknown().and_then(|unknown| unknown.arms.first()) {
                    Some(arm) => choose(arm, chosen),
                    None => chosen.push(*piece),
                }
            }
        }
        let mut chosen = Vec::new();
        choose(input, &mut chosen);
        Some(self.arena.alloc_slice_copy(&chosen))
    }
}

/// The states that reading may be in after this text.
fn after(mut outline: Outline, text: Text, is_whole: bool) -> Outline {
    // Nothing can be glued to the ends of a whole expression.
    let edge = if is_whole { " " } else { "" };
    let mut known = String::from(edge);
    for piece in text {
        let Some(unknown) = piece.unknown() else {
            known.push_str(piece.text);
            continue;
        };
        outline = outline
            .after_text(&std::mem::take(&mut known))
            .unwrap_or_default();
        let arms = unknown.arms.iter().map(|arm| after(outline, arm, false));
        outline = match arms.reduce(Outline::or) {
            Some(after_arms) => after_arms,
            None if unknown.may_unbalance => outline.after_anything(),
            None => outline.after_hole(),
        };
    }
    outline.after_text(&(known + edge)).unwrap_or_default()
}

/// The error of an expression with unknowns, if it has one whatever they hold. `fails` says that
/// none reads well.
fn certain_error(text: &str, input: Text, calculation: &Calculation, fails: bool) -> Option<Error> {
    let error = calculation.error.clone();
    if error
        .as_ref()
        .is_some_and(|error| error.kind.is_mathematical())
    {
        let plain_holes = input
            .iter()
            .filter_map(Piece::unknown)
            .all(|unknown| !unknown.may_unbalance);
        return error.filter(|_| fails || plain_holes && !calculation.is_guessed);
    }
    if !fails {
        return error.filter(|error| {
            error.kind == ErrorKind::StackExhausted && !text[..error.span.start].contains(HOLE)
        });
    }
    // Reading with holes as operands may stop sooner than it must, so look for a token that nothing
    // mends.
    let (mut outline, mut offset) = (Outline::start(), 0);
    for known in text.split(HOLE) {
        match outline.after_text(known) {
            Ok(next) => outline = next.after_anything(),
            Err(Error { kind, span }) => {
                return Some(Error {
                    kind,
                    span: offset + span.start..offset + span.end,
                });
            }
        }
        offset += known.len() + HOLE.len_utf8();
    }
    error
}
