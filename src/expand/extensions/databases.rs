//! Cargo and Semantic MediaWiki, without their tables: what a page saves, and what a query fills.

use super::shared::not_computed;
use crate::expand::expander::{Called, Demand, Expander, Extension, First, functions};
use crate::expand::{Head, Reason, Text, Unknown, flatten, piece};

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
        let known = arguments
            .iter()
            .filter(|it| piece::obstacle_in(it).is_none());
        for argument in known.map(|argument| flatten(argument)) {
            if let Some((key, name)) = argument.split_once('=')
                && key.trim().eq_ignore_ascii_case("template")
                && let Ok(Head::Template(number)) = self.head_named(name.trim(), true)
            {
                self.record
                    .row_templates
                    .push(self.library.document(number));
            }
        }
        let obstacle = call.site.meets(Reason::Extension);
        self.store.forget_all(obstacle);
        self.push_unknown(Unknown {
            passed: self.arena.alloc_slice_copy(&arguments.concat()),
            formatted_count: Some(call.site),
            ..Unknown::because(obstacle)
        });
    }
}
