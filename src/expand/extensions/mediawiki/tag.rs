//! `#tag`.

use crate::expand::expander::{Demand, Expander, functions, nth};
use crate::expand::extensions::shared::escape_html;
use crate::expand::{CallSite, Marker, Obstacle, Printer, Reason, Text};

functions! {
    TAG {
        names: Functions["tag"],
        arguments: [Tag, Shown],
        further: Setting,
        prints: Text,
        effects: [],
        run: |expander, call| expander.make_tag(call.site, call.first_text(), call.demand),
    }
}

impl<'a> Expander<'a> {
    fn make_tag(&mut self, call_site: CallSite<'a>, name: Text<'a>, demand: Demand) {
        let name = match self.known(name) {
            Ok(name) => name.to_ascii_lowercase(),
            Err(obstacle) => return self.unknown_call(call_site, obstacle),
        };
        let tag = self.library.vocabulary.tag_named(&name);
        let demand = match demand {
            _ if tag.is_some_and(|tag| tag.runs_when_built) => Demand::Value,
            Demand::Value if tag.is_some() => self.demand_behind_marker(),
            demand => demand,
        };
        let nodes = nth(call_site, 1).unwrap_or_default();
        let body = self.capture(|expander| expander.nodes(nodes, call_site.frame, demand));
        let made = self.capture(|expander| expander.write_tag(call_site, &name, body));
        let Some(tag) = tag else {
            return self.repeat(made);
        };
        if tag.runs_when_built {
            return self.rerun_without_calls(call_site, made);
        }
        let name = self.arena.alloc_str(&name);
        self.marker(Marker {
            frame: call_site.frame,
            span: call_site.call.span,
            name,
            body,
            made,
        });
        if tag.is_opaque() {
            // Its body is taken to be shown, but it need not give a marker.
            self.pieces
                .last_mut()
                .into_iter()
                .for_each(|marker| marker.text = "");
            let obstacle = call_site.meets(Reason::Extension);
            self.store.forget_all(obstacle);
            self.unknown(obstacle);
        }
    }

    fn write_tag(&mut self, call_site: CallSite<'a>, name: &str, body: Text<'a>) {
        if call_site.call.arguments.is_empty() {
            return self.print(call_site, Printer::Other, &format!("<{name}/>"), &[]);
        }
        self.print(call_site, Printer::Other, &format!("<{name}"), &[]);
        match self.attributes(call_site) {
            Ok(attributes) => self.print(call_site, Printer::Other, &attributes, &[]),
            Err(obstacle) => self.unknown(obstacle),
        }
        self.print(call_site, Printer::Other, ">", &[]);
        self.repeat(body);
        self.print(call_site, Printer::Other, &format!("</{name}>"), &[]);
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
