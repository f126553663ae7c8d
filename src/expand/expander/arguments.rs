//! How arguments reach a template or a module.

use std::cell::Cell;

use bumpalo::collections::Vec as ArenaVec;

use super::{Demand, Expander};
use crate::expand::summary::{CallSummary, Layout, NameSet, hash_of, only};
use crate::expand::{
    Argument, CallSite, Document, Effects, Frame, Piece, Printer, Source, Text, Unknown, piece,
};
use crate::wikitext::{Call, Node, Part, trim_end, trim_start};

const POSITIONS: [&str; 9] = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

/// An argument that is expanded already: its name, whether that was written, and its value.
pub(in crate::expand) type Given<'a> = (&'a str, bool, Text<'a>);

/// What the arguments of a frame may lead to.
#[derive(Default)]
struct Handed {
    mattering: NameSet,
    effects: Effects,
}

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
        let (mut position, mut handed) = (0, Handed::default());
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
                    if !matches!(value, [Node::Text(_)]) {
                        let summary = call_site.document().summary_of_nodes(value, self.library);
                        self.hand(&mut handed, hash, summary, call_site.frame);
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
            unknown_arguments,
            ..new_frame(call_site, document, arguments.into_bump_slice(), handed)
        })
    }

    /// Adds an argument, with the frame that it is written in.
    fn hand(&self, handed: &mut Handed, hash: u64, summary: CallSummary, frame: &Frame) {
        handed.effects |= summary.effects | frame.effects_handed_to(summary);
        if self.matters(summary, frame) {
            handed.mattering |= only(hash);
        }
    }

    /// Only for a long call in a template, where nothing but its text has a say.
    fn layout(&self, CallSite { frame, call }: CallSite<'a>, parts: &[Part]) -> Option<&'a Layout> {
        let is_long = parts.len() >= piece::SORTED_FROM && parts.len() == call.arguments.len();
        (is_long && frame.is_as_typed() && !frame.is_root())
            .then(|| frame.document.layout_of(call, self.library))?
    }

    fn frame_from(
        &mut self,
        layout: &'a Layout,
        call_site: CallSite<'a>,
        document: &'a Document,
    ) -> &'a Frame<'a> {
        let mut handed = Handed::default();
        for argument in layout {
            self.hand(
                &mut handed,
                argument.hash,
                argument.summary,
                call_site.frame,
            );
        }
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
        let arguments = self.arena.alloc_slice_fill_iter(arguments);
        (self.arena).alloc(new_frame(call_site, document, arguments, handed))
    }

    /// A frame whose arguments a module or a function has made.
    pub fn frame_with(
        &mut self,
        call_site: CallSite<'a>,
        document: &'a Document,
        arguments: &[Given<'a>],
    ) -> &'a Frame<'a> {
        let mut handed = Handed::default();
        for (name, _, value) in arguments {
            handed.effects |= Effects::RUNS_MODULE;
            if !value.iter().all(is_mere_text) {
                handed.effects |= Effects::CALCULATES;
                handed.mattering |= only(hash_of(name));
            }
        }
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
        (self.arena).alloc(new_frame(call_site, document, arguments, handed))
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
                if demand != Demand::Value
                    && only(argument.hash) & frame.arguments_that_matter == 0 => {}
            (Some(argument), Some(default)) if self.takes_default_for_blank(call, argument) => {
                self.nodes_in_place(default, frame, demand)
            }
            (Some(argument), _) if demand == Demand::Skimmed => self.skim(argument),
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
        let ([Node::Text(span)], [], []) = (argument.part.value(), frame.tokens, frame.origins)
        else {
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

fn new_frame<'a>(
    caller: CallSite<'a>,
    document: &'a Document,
    arguments: &'a [Argument<'a>],
    handed: Handed,
) -> Frame<'a> {
    Frame {
        document,
        caller: Some(caller),
        arguments,
        unknown_arguments: None,
        arguments_that_matter: handed.mattering,
        argument_effects: handed.effects,
        is_detached: false,
        tokens: &[],
        origins: &[],
    }
}

/// Whether a piece is known to hold no result and no complaint.
fn is_mere_text(piece: &Piece) -> bool {
    match piece.source {
        Source::Typed(_) | Source::Blank(_) | Source::NoCase(_) => true,
        Source::Printed(printed) => printed.printer == Printer::Module,
        _ => false,
    }
}
