//! Calls a function or a magic word, and gives it its arguments.

use super::{Called, Demand, Expander, First};
use crate::expand::{
    CallSite, Complaint, Effects, FirstArgument, Obstacle, Printer, Prints, Reach, Read, Reader,
    Reason, Role, Source, Text, Trouble, piece,
};
use crate::wikitext::Node;

/// The nodes of an argument after the first, which is number 0.
pub(in crate::expand) fn nth<'a>(call_site: CallSite<'a>, number: usize) -> Option<&'a [Node]> {
    let part = call_site.call.arguments.get(number.checked_sub(1)?);
    part.map(|part| &part.nodes[..])
}

impl<'a> Expander<'a> {
    pub fn function(&mut self, mut call: Called<'a>) {
        let function = call.function;
        match function.prints() {
            Prints::Unknown(reason) if self.may_ask() => {
                return self.ask_about_function(call, reason);
            }
            Prints::Count(_) if self.may_ask() => {
                return self.ask_about_function(call, Reason::LiveValue);
            }
            _ => {}
        }
        if let First::Written(first) = call.first
            && function.is_computed()
            && function.role(0) != Role::Expression
        {
            call.first = First::Expanded(self.first_value(call.site, first));
        }
        if function.effects().intersects(Effects::USES_STORE) {
            self.use_store();
        }
        let start = self.pieces.len();
        if let Err(obstacle) = (self.table.functions[function.number()].run)(self, call) {
            self.pieces.truncate(start);
            self.unknown_function(call, obstacle);
        }
    }

    pub fn first_value(&mut self, call_site: CallSite<'a>, first: FirstArgument) -> Text<'a> {
        let start = self.pieces.len();
        self.typed(call_site.frame, first.text);
        self.nodes(first.nodes(call_site.call), call_site.frame, Demand::Value);
        piece::trim(&mut self.pieces[start..]);
        self.take(start)
    }

    /// An argument after the first, trimmed; empty if it is left out.
    pub fn nth_value(&mut self, call_site: CallSite<'a>, number: usize) -> Text<'a> {
        nth(call_site, number).map_or(&[], |nodes| self.value(nodes, call_site.frame))
    }

    pub fn nth_text(
        &mut self,
        call_site: CallSite<'a>,
        number: usize,
    ) -> Result<&'a str, Obstacle<'a>> {
        nth(call_site, number).map_or(Ok(""), |nodes| self.name(nodes, call_site.frame))
    }

    /// Gives an argument after the first as the result, trimmed.
    pub fn arm(&mut self, call_site: CallSite<'a>, number: usize, demand: Demand) {
        self.trimmed(
            nth(call_site, number).unwrap_or_default(),
            call_site.frame,
            demand,
        );
    }

    /// Notes that a function reads a text, if something computed is in it.
    pub fn note_read(&mut self, call_site: CallSite<'a>, text: Text<'a>, reader: Reader<'a>) {
        if text
            .iter()
            .any(|piece| matches!(piece.source, Source::Computed(_) | Source::Printed(_)))
        {
            self.record.reads.push(Read {
                call_site,
                text,
                reader,
                is_speculative: self.is_speculating,
            });
        }
    }

    /// Notes that a function fails, and gives what its red text is printed as.
    pub fn complain(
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
    pub fn print_failure(&mut self, call_site: CallSite<'a>, trouble: Trouble<'a>, from: Text<'a>) {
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
}
