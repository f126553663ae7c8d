//! `#vardefine`, `#var` and their kin.

use super::Outcome;
use crate::expand::expander::{Demand, Expander};
use crate::expand::functions::nth;
use crate::expand::vocabulary::VariableFunction::{self, *};
use crate::expand::{CallSite, Marker, Piece, Printer, Reason, Source, Text, Unknown};

impl<'a> Expander<'a> {
    pub(super) fn variable_function(
        &mut self,
        function: VariableFunction,
        call_site: CallSite<'a>,
        name: Text<'a>,
        demand: Demand,
    ) -> Outcome<'a> {
        self.store.variable_uses += 1;
        let name = self.known(name);
        match function {
            Define | DefineAndPrint => {
                let value = self.nth_value(call_site, 1);
                match name {
                    Ok(name) => self.store.variables.set(name, Ok(Some(value))),
                    Err(obstacle) => self.store.variables.forget_all(obstacle),
                }
                if function == DefineAndPrint {
                    self.repeat(value);
                }
            }
            Read => match name.and_then(|name| self.store.variables.get(name)) {
                Ok(value) => self.read_variable(call_site, value.unwrap_or_default(), demand),
                Err(obstacle) => self.pass_to_unknown(
                    call_site.frame,
                    nth(call_site, 1).into_iter(),
                    call_site.meets(obstacle),
                ),
            },
            Exists => match name.and_then(|name| self.store.variables.get(name)) {
                Ok(Some(_)) if nth(call_site, 1).is_none() => {
                    self.print(call_site, Printer::Other, "1", &[])
                }
                Ok(value) => self.arm(call_site, if value.is_some() { 1 } else { 2 }, demand),
                Err(obstacle) => {
                    let arms = [1, 2]
                        .into_iter()
                        .filter_map(|number| nth(call_site, number));
                    self.pass_to_unknown(call_site.frame, arms, call_site.meets(obstacle));
                }
            },
            // Functions see a marker. Only the finished page has the value.
            Final => {
                self.nth_value(call_site, 1);
                let body =
                    self.capture(|expander| expander.unknown(call_site.meets(Reason::Extension)));
                self.marker(Marker {
                    frame: call_site.frame,
                    span: call_site.call.span,
                    name: "var_final",
                    body,
                    made: body,
                });
            }
        }
        Ok(())
    }

    /// The default serves an empty variable too.
    fn read_variable(&mut self, call_site: CallSite<'a>, value: Text<'a>, demand: Demand) {
        let is_filled = value
            .iter()
            .any(|piece| piece.unknown().is_none() && !piece.is_blank());
        let unknown = value.iter().find_map(Piece::unknown);
        match (nth(call_site, 1), unknown) {
            _ if is_filled => self.repeat(value),
            (Some(default), Some(unknown)) => {
                self.forget_what_sets(default, call_site.frame, unknown.obstacle);
                self.push_unknown(Unknown {
                    passed: value,
                    ..Unknown::because(unknown.obstacle)
                });
            }
            (Some(_), None) => self.arm(call_site, 1, demand),
            (None, Some(_)) => self.repeat(value),
            (None, None) => {
                // The marks of blank parameters say why it is empty.
                self.repeat(value);
                if !value
                    .iter()
                    .any(|piece| matches!(piece.source, Source::Blank(_)))
                {
                    self.pieces.push(Piece {
                        text: "",
                        source: Source::Unset(call_site),
                    });
                }
            }
        }
    }
}
