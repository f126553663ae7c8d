//! Cargo and Semantic MediaWiki, without their tables: what a page saves, and what a query fills.

use super::shared::not_computed;
use crate::expand::expander::{Called, Demand, Expander, Extension, First, functions};
use crate::expand::{CallSite, Head, Obstacle, Reason, Text, Unknown};
use crate::expr::HOLE;

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS],
    tags: &[],
};

functions! {
    CARGO_STORE {
        names: Hooks["cargo_store"],
        arguments: [],
        further: Saved,
        prints: Nothing,
        effects: [],
        run: |expander, call| expander.save(call),
    }
    /// They print a warning for a value that its property refuses.
    SET {
        names: Hooks["set", "subobject"],
        arguments: [],
        further: Saved,
        prints: Unknown(Reason::Extension),
        effects: [],
        run: |expander, call| {
            expander.save(call);
            expander.unknown(call.site.meets(Reason::Extension))
        },
    }
    CARGO_TABLE {
        names: Hooks["cargo_declare", "cargo_attach"],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [],
        run: |_expander, call| not_computed(call),
    }
    pub(crate) CARGO_QUERY {
        names: Hooks["cargo_query"],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [FILLS_TEMPLATE, RUNS_UNKNOWN_CODE],
        run: |expander, call| expander.query(call),
    }
    pub(crate) ASK {
        names: Hooks["ask", "show"],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [FILLS_TEMPLATE, RUNS_UNKNOWN_CODE],
        run: |expander, call| expander.query(call),
    }
    CARGO_COMPOUND_QUERY {
        names: Hooks["cargo_compound_query"],
        arguments: [],
        further: Shown,
        prints: Unknown(Reason::Extension),
        effects: [FILLS_TEMPLATE, RUNS_UNKNOWN_CODE],
        run: |expander, call| expander.query(call),
    }
}

impl<'a> Expander<'a> {
    /// These functions get all of their arguments expanded.
    fn all_arguments(&mut self, call: Called<'a>, demand: Demand) -> Vec<Text<'a>> {
        let first = match call.first {
            First::Written(first) => self.first_value(call.site, first),
            First::Expanded(_) | First::Absent => call.first_text(),
        };
        let others = call.site.call.arguments.iter().map(|part| {
            self.capture(|expander| expander.trimmed(&part.nodes, call.site.frame, demand))
        });
        [first].into_iter().chain(others).collect()
    }

    fn save(&mut self, call: Called<'a>) {
        let arguments = self.all_arguments(call, self.demand_of_page());
        self.record.saved.extend(arguments);
    }

    fn query(&mut self, call: Called<'a>) {
        let arguments = self.all_arguments(call, Demand::Value);
        let obstacle = call.site.meets(Reason::Extension);
        let (options, mut passed) = (Options::of(self, &arguments), arguments.concat());
        self.store.forget_all(obstacle);
        let template = options
            .value("template")
            .map(|name| self.head_named(name, true));
        if let Some(Ok(head @ Head::Template(number))) = template {
            self.record
                .row_templates
                .push(self.library.document(number));
            if call.function.is(&CARGO_QUERY) && call.site.frame.is_root() {
                passed.extend(self.any_row(call.site, &head, &options, obstacle));
            }
        }
        self.push_unknown(Unknown {
            passed: self.arena.alloc_slice_copy(&passed),
            formatted_count: Some(call.site),
            ..Unknown::because(obstacle)
        });
    }

    /// Calls a template as Cargo does for a row. Each field is passed, also where it is empty, and
    /// nothing else is. The rows count as unchecked, so what they leave undecided does not count.
    fn any_row(
        &mut self,
        site: CallSite<'a>,
        head: &Head,
        options: &Options<'a>,
        obstacle: Obstacle<'a>,
    ) -> Text<'a> {
        let Some(names) = options.parameters_of_row() else {
            return &[];
        };
        let value = self.capture(|expander| expander.unknown(obstacle));
        let arguments = Vec::from_iter(
            names
                .iter()
                .map(|name| (&*self.arena.alloc_str(name), true, value)),
        );
        let (undecided, demand) = (self.record.undecided.len(), self.demand_of_page());
        let row = self.speculate(obstacle, |it| it.call_with(site, head, &arguments, demand));
        self.record.undecided.truncate(undecided);
        row
    }
}

/// The arguments of a query, as keys and values. An unknown is a hole in them.
struct Options<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Options<'a> {
    fn of(expander: &mut Expander<'a>, arguments: &[Text<'a>]) -> Self {
        let texts = arguments.iter().map(|argument| expander.flat(argument));
        let options = texts.map(|text| text.split_once('=').unwrap_or((text, "")));
        Self(
            options
                .map(|(key, value)| (key.trim(), value.trim()))
                .collect(),
        )
    }

    /// None if it is left out or unknown.
    fn value(&self, key: &str) -> Option<&'a str> {
        let (_, value) = self
            .0
            .iter()
            .rfind(|(own, _)| own.eq_ignore_ascii_case(key))?;
        Some(*value).filter(|value| !value.contains(HOLE))
    }

    /// None unless all fields are plain names, with or without an alias.
    fn parameters_of_row(&self) -> Option<Vec<String>> {
        let is_doubtful = |(key, value): &(&str, &str)| {
            key.contains(HOLE) || *key == "named args" && value.contains(HOLE)
        };
        let fields = self
            .value("fields")
            .filter(|it| !it.contains(['(', '"', '\'']))?;
        let are_named = self
            .value("named args")
            .is_some_and(|it| it.eq_ignore_ascii_case("yes"));
        let fields = fields
            .split(',')
            .map(str::trim)
            .filter(|field| !field.is_empty());
        let name = |(position, field): (usize, &str)| match field.split_once('=') {
            _ if !are_named => position.to_string(),
            Some((_, alias)) => alias.trim().into(),
            None => match field.split_once('.').map_or(field, |(_, name)| name) {
                name if name.starts_with('_') => name.into(),
                name => name.replace('_', " "),
            },
        };
        let is_plain = self.value("format") == Some("template") && !self.0.iter().any(is_doubtful);
        is_plain.then(|| (1..).zip(fields).map(name).collect())
    }
}
