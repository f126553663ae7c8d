//! How arguments reach a template or a module.

use std::cell::Cell;

use bumpalo::collections::Vec as ArenaVec;

use super::expander::{Demand, Expander};
use super::traits::{Goal, Layout, Names, hash_of, only};
use super::{Argument, CallSite, Document, Frame, Piece, Source, Text, Unknown, piece};
use crate::wikitext::{Call, Node, Part, trim_end, trim_start};

const POSITIONS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

/// An argument that is expanded already: its name, whether that was written, and its value.
pub(super) type Given<'a> = (&'a str, bool, Text<'a>);

impl<'a> Expander<'a> {
    pub fn frame(
        &mut self,
        call_site: CallSite<'a>,
        document: &'a Document,
        parts: &'a [Part],
    ) -> &'a Frame<'a> {
        self.record.work += parts.len() / 4;
        if let Some(layout) = self.layout(call_site, parts) {
            return self.frame_from(layout, call_site, document);
        }
        let mut arguments = ArenaVec::with_capacity_in(parts.len(), self.arena);
        let mut unknown_arguments = None;
        let (mut position, mut arguments_that_matter) = (0, 0);
        for (place, part) in (0..).zip(parts) {
            let name = match part.key() {
                Some(key) => self.name(key, call_site.frame),
                None => {
                    position += 1;
                    Ok(POSITIONS
                        .get(position - 1)
                        .copied()
                        .unwrap_or_else(|| self.format(format_args!("{position}"))))
                }
            };
            match name {
                Ok(name) => {
                    let hash = hash_of(name);
                    let value = part.value();
                    let is_plain = matches!(value, [Node::Text(_)]);
                    if !is_plain && self.any_matters(value, call_site.frame) {
                        arguments_that_matter |= only(hash);
                    }
                    arguments.push(Argument {
                        name,
                        hash,
                        part,
                        frame: call_site.frame,
                        is_named: part.equals.is_some(),
                        place,
                        value: Cell::new(None),
                        is_skimmed: Cell::new(false),
                    });
                }
                Err(obstacle) => unknown_arguments = Some(obstacle),
            }
        }
        Frame::arrange(&mut arguments);
        self.arena.alloc(Frame {
            document,
            caller: Some(call_site),
            arguments: arguments.into_bump_slice(),
            unknown_arguments,
            arguments_that_matter,
            is_detached: false,
            meets_odd_number: self.meets_odd_number(call_site.call, call_site.frame)
                || document.has_odd_number(),
            tokens: &[],
        })
    }

    /// Only for a long call in a template, where nothing but its text has a say.
    fn layout(&self, CallSite { frame, call }: CallSite<'a>, parts: &[Part]) -> Option<&'a Layout> {
        let is_long = parts.len() >= piece::SORTED_FROM && parts.len() == call.arguments.len();
        let is_plain =
            frame.tokens.is_empty() && !frame.meets_odd_number && self.goal == Goal::Calculation;
        (is_long && is_plain && !frame.is_root())
            .then(|| frame.document.layout_of(call, self.library))?
    }

    fn frame_from(
        &mut self,
        layout: &'a Layout,
        call_site: CallSite<'a>,
        document: &'a Document,
    ) -> &'a Frame<'a> {
        let mattering = layout
            .iter()
            .filter(|argument| self.traits_matter(argument.traits, call_site.frame));
        let arguments_that_matter = mattering.fold(0, |all, argument| all | only(argument.hash));
        let arguments = layout.iter().map(|argument| {
            let part = &call_site.call.arguments[argument.place as usize];
            Argument {
                name: &argument.name,
                hash: argument.hash,
                part,
                frame: call_site.frame,
                is_named: part.equals.is_some(),
                place: argument.place,
                value: Cell::new(None),
                is_skimmed: Cell::new(false),
            }
        });
        self.arena.alloc(Frame {
            document,
            caller: Some(call_site),
            arguments: self.arena.alloc_slice_fill_iter(arguments),
            unknown_arguments: None,
            arguments_that_matter,
            is_detached: false,
            meets_odd_number: document.has_odd_number(),
            tokens: &[],
        })
    }

    pub fn frame_with(
        &mut self,
        call_site: CallSite<'a>,
        document: &'a Document,
        arguments: &[Given<'a>],
    ) -> &'a Frame<'a> {
        let arguments = self
            .arena
            .alloc_slice_fill_iter(arguments.iter().enumerate().map(
                |(place, &(name, is_named, value))| Argument {
                    name,
                    is_named,
                    place: place as u32,
                    frame: call_site.frame,
                    hash: hash_of(name),
                    part: &call_site.call.name,
                    value: Cell::new(Some(value)),
                    is_skimmed: Cell::new(false),
                },
            ));
        Frame::arrange(arguments);
        self.arena.alloc(Frame {
            document,
            caller: Some(call_site),
            arguments,
            unknown_arguments: None,
            arguments_that_matter: Names::MAX,
            is_detached: false,
            meets_odd_number: self.meets_odd_number(call_site.call, call_site.frame)
                || document.has_odd_number(),
            tokens: &[],
        })
    }

    pub fn parameter(&mut self, call_site: CallSite<'a>, demand: Demand) {
        let CallSite { frame, call } = call_site;
        let written = match self.untrimmed_name(&call.name.nodes, frame) {
            Ok(written) => written,
            Err(obstacle) => return self.unknown(obstacle),
        };
        let name = trim_end(trim_start(written));
        let default = call.arguments.first().map(|part| &part.nodes[..]);
        // Nobody passes the parameter with no name: it is a way to write a default.
        if let Some(obstacle) = frame.unknown_arguments.filter(|_| !name.is_empty()) {
            return match default {
                Some(default) if frame.is_root() => {
                    let default = self.speculate(obstacle, |expander| {
                        expander.nodes_in_place(default, frame, demand)
                    });
                    let any = self.capture(|expander| expander.unknown(obstacle));
                    let arms = self.arena.alloc_slice_copy(&[any, default]);
                    self.push_unknown(Unknown {
                        arms,
                        ..Unknown::because(obstacle)
                    });
                }
                _ => {
                    self.forget_what_sets(default.unwrap_or_default(), frame, obstacle);
                    self.unknown(obstacle)
                }
            };
        }
        let start = self.pieces.len();
        match (frame.argument(name), default) {
            (Some(argument), _)
                if demand == Demand::Results
                    && only(argument.hash) & frame.arguments_that_matter == 0 => {}
            (Some(argument), Some(default)) if self.takes_default_for_blank(call, argument) => {
                self.nodes_in_place(default, frame, demand)
            }
            (Some(argument), _) if demand == Demand::Results && self.is_skimming => {
                self.skim(argument)
            }
            (Some(argument), _) => {
                let value = self.value_of(argument);
                self.repeat(value)
            }
            (None, Some(default)) => self.nodes_in_place(default, frame, demand),
            (None, None) => {
                let text = self.format(format_args!("{{{{{{{written}}}}}}}"));
                self.pieces.push(Piece {
                    text,
                    source: Source::Unfilled(call_site),
                });
            }
        }
        if demand == Demand::Value && self.pieces[start..].iter().all(Piece::is_blank) {
            self.pieces.push(Piece {
                text: "",
                source: Source::Blank(call_site),
            });
        }
    }

    fn takes_default_for_blank(&mut self, parameter: &Call, argument: &'a Argument<'a>) -> bool {
        self.options
            .defaults_blank
            .is_some_and(|chosen| std::ptr::eq(chosen, parameter))
            && self.value_of(argument).iter().all(Piece::is_blank)
    }

    pub fn may_skim(&self, demand: Demand) -> bool {
        self.options.skims && demand == Demand::Results && self.goal == Goal::Calculation
    }

    pub fn take_as_shown(&mut self, text: Text<'a>) {
        self.record.is_rough = true;
        self.repeat(text);
    }

    /// Takes those of a frame's arguments that matter to be shown.
    pub fn skim_arguments(&mut self, frame: &'a Frame<'a>, is_wanted: impl Fn(&Argument) -> bool) {
        let matters = |argument: &&Argument| only(argument.hash) & frame.arguments_that_matter != 0;
        for argument in frame
            .arguments
            .iter()
            .filter(matters)
            .filter(|argument| is_wanted(argument))
        {
            self.skim(argument);
        }
    }

    fn skim(&mut self, argument: &'a Argument<'a>) {
        self.record.is_rough = true;
        if let Some(value) = argument.value.get() {
            self.repeat(value);
        } else if !argument.is_skimmed.replace(true) {
            let was_skimming = std::mem::replace(&mut self.is_skimming, true);
            self.nodes(argument.part.value(), argument.frame, Demand::Results);
            self.is_skimming = was_skimming;
        }
    }

    /// An argument expands when it is first used, and only then.
    pub fn value_of(&mut self, argument: &'a Argument<'a>) -> Text<'a> {
        if let Some(value) = argument.value.get() {
            return value;
        }
        let value = self
            .plain_value(argument)
            .unwrap_or_else(|| self.expanded_value(argument));
        argument.value.set(Some(value));
        value
    }

    /// Most arguments are one stretch of text.
    fn plain_value(&self, argument: &Argument<'a>) -> Option<Text<'a>> {
        let frame = argument.frame;
        let ([Node::Text(span)], []) = (argument.part.value(), frame.tokens) else {
            return None;
        };
        let text = span.of(frame.document.text());
        let piece = self.arena.alloc(Piece {
            text: if argument.is_named {
                trim_end(trim_start(text))
            } else {
                text
            },
            source: Source::Typed(frame),
        });
        Some(std::slice::from_ref(piece))
    }

    fn expanded_value(&mut self, argument: &Argument<'a>) -> Text<'a> {
        let start = self.pieces.len();
        self.nodes(argument.part.value(), argument.frame, Demand::Value);
        if argument.is_named {
            piece::trim(&mut self.pieces[start..]);
        }
        self.drop_if_exhausted(start);
        self.take(start)
    }
}
