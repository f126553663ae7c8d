//! What the functions from text to text have in common.

use super::markers::split_at_markers;
use crate::expand::expander::{Attempt, Called, Expander};
use crate::expand::{CallSite, Obstacle, Piece, Printer, Reason, Source, Text};

/// The first four arguments of a call, and how many follow the first.
pub(in crate::expand) struct TextArguments<'a> {
    pub site: CallSite<'a>,
    pub pieces: [Text<'a>; 4],
    pub texts: [&'a str; 4],
    pub given: usize,
}

impl<'a> Expander<'a> {
    pub(in crate::expand::extensions) fn text_arguments(
        &mut self,
        call: Called<'a>,
    ) -> Result<TextArguments<'a>, Obstacle<'a>> {
        let [second, third, fourth] = [1, 2, 3].map(|number| self.nth_value(call.site, number));
        let pieces = [call.first_text(), second, third, fourth];
        let [first, second, third, fourth] = pieces.map(|text| self.known(text));
        Ok(TextArguments {
            site: call.site,
            pieces,
            texts: [first?, second?, third?, fourth?],
            given: call.site.call.arguments.len(),
        })
    }

    /// Prints what `change` makes of the arguments. It gives None where that is not known.
    pub(in crate::expand::extensions) fn change_text(
        &mut self,
        call: Called<'a>,
        printer: Printer,
        change: impl FnOnce(&Self, [&str; 4]) -> Option<String>,
    ) -> Attempt<'a> {
        let arguments = self.text_arguments(call)?;
        let result = change(self, arguments.texts).ok_or(Reason::Unsupported)?;
        self.print_changed(&arguments, printer, &result);
        Ok(())
    }

    pub(in crate::expand::extensions) fn print_changed(
        &mut self,
        arguments: &TextArguments<'a>,
        printer: Printer,
        result: &str,
    ) {
        let (site, text) = (arguments.site, arguments.texts[0]);
        if result.is_empty() && !text.is_empty() {
            // Any of the arguments may be why nothing is left.
            let from = self.arena.alloc_slice_copy(&arguments.pieces[..3].concat());
            self.print(site, Printer::Other, "", from)
        } else {
            self.rewrite(site, printer, arguments.pieces[0], text, result)
        }
    }

    /// Prints text that comes from no argument.
    pub(in crate::expand::extensions) fn printed(
        &mut self,
        site: CallSite<'a>,
        text: &str,
    ) -> Text<'a> {
        self.capture(|expander| expander.print(site, Printer::Other, text, &[]))
    }

    /// Text that a function leaves as it is keeps its pieces, and so its blame.
    pub(in crate::expand::extensions) fn rewrite(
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
}
