//! The Variables extension: `#vardefine`, `#var` and their kin.

use crate::expand::expander::{Attempt, Called, Demand, Expander, Extension, functions, nth};
use crate::expand::{CallSite, Marker, Obstacle, Piece, Printer, Reason, Source, Text, Unknown};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    DEFINE {
        names: Hooks["vardefine"],
        arguments: [DefinedVariable, Stored],
        further: Unused,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| { expander.define_variable(call); },
    }
    DEFINE_AND_PRINT {
        names: Hooks["vardefineecho"],
        arguments: [DefinedVariable, Shown],
        further: Unused,
        prints: Text,
        effects: [SETS_STORE],
        run: |expander, call| {
            let value = expander.define_variable(call);
            expander.repeat(value)
        },
    }
    READ {
        names: Hooks["var"],
        arguments: [Setting, Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.print_variable(call),
    }
    EXISTS {
        names: Hooks["varexists"],
        arguments: [Setting, Branch(Otherwise), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.if_variable_exists(call),
    }
    FINAL {
        names: Hooks["var_final"],
        arguments: [Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.final_value(call.site),
    }
}

impl<'a> Expander<'a> {
    fn define_variable(&mut self, call: Called<'a>) -> Text<'a> {
        self.store.variable_uses += 1;
        let (name, value) = (self.known(call.first_text()), self.nth_value(call.site, 1));
        match name {
            Ok(name) => self.store.variables.set(name, Ok(Some(value))),
            Err(obstacle) => self.store.variables.forget_all(obstacle),
        }
        value
    }

    fn named_variable(&mut self, call: Called<'a>) -> Result<Option<Text<'a>>, Obstacle<'a>> {
        self.store.variable_uses += 1;
        let name = self.known(call.first_text())?;
        self.store.variables.get(name)
    }

    fn print_variable(&mut self, call: Called<'a>) -> Attempt<'a> {
        let value = self.named_variable(call)?;
        self.read_variable(call.site, value.unwrap_or_default(), call.demand);
        Ok(())
    }

    fn if_variable_exists(&mut self, call: Called<'a>) -> Attempt<'a> {
        match self.named_variable(call)? {
            Some(_) if nth(call.site, 1).is_none() => {
                self.print(call.site, Printer::Other, "1", &[])
            }
            Some(_) => self.arm(call.site, 1, call.demand),
            None => self.arm(call.site, 2, call.demand),
        }
        Ok(())
    }

    /// Functions see a marker. Only the finished page has the value.
    fn final_value(&mut self, call_site: CallSite<'a>) {
        self.store.variable_uses += 1;
        self.nth_value(call_site, 1);
        let body = self.capture(|expander| expander.unknown(call_site.meets(Reason::Extension)));
        self.marker(Marker {
            frame: call_site.frame,
            span: call_site.call.span,
            name: "var_final",
            body,
            made: body,
        });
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
