//! The functions of Variables, Loops, Arrays, Page Forms, Labeled Section Transclusion and
//! NumberFormat.

mod arrays;
mod forget;
mod list;
mod loops;
mod map;
mod number_format;
mod sections;
#[cfg(test)]
mod tests;
mod variables;

use super::expander::{Demand, Expander};
use super::vocabulary::Extension;
use super::{CallSite, Obstacle, Text};

/// What a function makes of its call: it has printed its result, or it cannot tell.
type Outcome<'a> = Result<(), Obstacle<'a>>;

impl<'a> Expander<'a> {
    pub(super) fn extension(
        &mut self,
        function: Extension,
        call_site: CallSite<'a>,
        first: Text<'a>,
        demand: Demand,
    ) -> Outcome<'a> {
        if function.uses_store() {
            self.use_store();
        }
        let start = self.pieces.len();
        let outcome = match function {
            Extension::Variable(function) => {
                self.variable_function(function, call_site, first, demand)
            }
            Extension::Loop(function) => self.loop_function(function, call_site, first, demand),
            Extension::Array(function) => self.array_function(function, call_site, first),
            Extension::Map => self.map(call_site, first),
            Extension::MapTemplate => self.map_template(call_site, first),
            Extension::Section(function) => self.section(function, call_site, first, demand),
            Extension::NumberFormat => self.number_format(call_site, first),
        };
        outcome.inspect_err(|_| self.pieces.truncate(start))
    }
}
