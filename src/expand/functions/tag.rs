//! `#tag`.

use super::{escape_html, nth};
use crate::expand::expander::{Demand, Expander};
use crate::expand::{CallSite, Marker, Obstacle, Printer, Text};
use crate::wikitext::TagBody;

impl<'a> Expander<'a> {
    pub(super) fn make_tag(&mut self, call_site: CallSite<'a>, name: Text<'a>) {
        let name = match self.known(name) {
            Ok(name) => name.to_ascii_lowercase(),
            Err(obstacle) => return self.unknown_call(call_site, obstacle),
        };
        let start = self.pieces.len();
        self.nodes(
            nth(call_site, 1).unwrap_or_default(),
            call_site.frame,
            Demand::Value,
        );
        let body = self.take(start);
        match self.library.tags.body_of(&name) {
            // The body is expanded before the tag sees it, but an inert tag need not show it.
            Some(kind) => {
                let shows_body = kind != TagBody::Inert || matches!(&*name, "nowiki" | "pre");
                let body = if shows_body { body } else { &[] };
                self.marker(Marker {
                    frame: call_site.frame,
                    span: call_site.call.span,
                    name: self.arena.alloc_str(&name),
                    body,
                });
            }
            None if call_site.call.arguments.is_empty() => {
                self.print(call_site, Printer::Other, &format!("<{name}/>"), &[])
            }
            None => {
                self.print(call_site, Printer::Other, &format!("<{name}"), &[]);
                match self.attributes(call_site) {
                    Ok(attributes) => self.print(call_site, Printer::Other, &attributes, &[]),
                    Err(obstacle) => self.unknown(obstacle),
                }
                self.print(call_site, Printer::Other, ">", &[]);
                self.repeat(body);
                self.print(call_site, Printer::Other, &format!("</{name}>"), &[]);
            }
        }
    }

    /// An attribute that is given twice keeps its first place and its last value.
    fn attributes(&mut self, call_site: CallSite<'a>) -> Result<String, Obstacle<'a>> {
        let mut attributes: Vec<(&str, &str)> = Vec::new();
        for part in &call_site.call.arguments[1..] {
            let Some(key) = part.key() else { continue };
            let (key, value) = (
                self.name(key, call_site.frame)?,
                unquoted(self.name(part.value(), call_site.frame)?),
            );
            self.record.work += attributes.len() / 16;
            match attributes.iter_mut().find(|(known, _)| *known == key) {
                Some(attribute) => attribute.1 = value,
                None => attributes.push((key, value)),
            }
        }
        let write = |(key, value)| {
            format!(
                " {}=\"{}\"",
                escape_html(key),
                escape_html(value).replace("&#039;", "'")
            )
        };
        Ok(attributes.into_iter().map(write).collect())
    }
}

/// The quotes need not be of one kind, unless nothing stands between them.
fn unquoted(value: &str) -> &str {
    let inside = value
        .strip_prefix(['"', '\''])
        .and_then(|rest| rest.strip_suffix(['"', '\'']));
    inside
        .filter(|_| !matches!(value, "\"'" | "'\""))
        .unwrap_or(value)
}
