//! `#argmap` and `#iargmap`, which call a template for each group of the caller's arguments.

use indexmap::IndexMap;

use super::power::Power;
use crate::expand::expander::Given;
use crate::expand::{Argument, Reason, Text};
use crate::expr::{Number, leading_integer, numeric_value};

type Group<'a> = Vec<Given<'a>>;

impl<'a> Power<'_, 'a> {
    /// `grouped` gives None for arguments that the function refuses.
    pub fn map_arguments(&mut self, grouped: fn(&mut Self) -> Option<Vec<Group<'a>>>) -> Text<'a> {
        let template = self.call.first_text();
        let groups = (!self.read(template).is_empty())
            .then(|| grouped(self))
            .flatten();
        let Some(groups) = groups.filter(|_| !self.has_met_unknown()) else {
            self.skipped(true);
            return self.refuse(&[]);
        };
        let glue = self.value_or("glue", ", ");
        let glue = self.read(glue).replace(r"\n", "\n");
        let glue = self.printed(&glue);
        let call = |group: &Group<'a>| {
            let result = self.call_template(template, group);
            self.trimmed(result)
        };
        let results = Vec::from_iter(groups.iter().map(call));
        self.expander
            .capture(|expander| expander.join(&results, glue, glue))
    }

    fn template_arguments(&mut self, are_named: bool) -> Vec<(&'a str, Text<'a>)> {
        let all = self.call.site.frame.arguments_in_order();
        let all = all
            .map_err(|obstacle| self.meet_unknown(obstacle))
            .unwrap_or_default();
        let wanted = all
            .into_iter()
            .filter(|argument| argument.is_named == are_named);
        let value = |argument: &'a Argument<'a>| (argument.name, self.expander.value_of(argument));
        wanted.map(value).collect()
    }

    /// `name2` and `size2` make one group, as `name` and `size`.
    pub fn by_number_in_name(&mut self) -> Option<Vec<Group<'a>>> {
        let [required, wanted] = ["mustcontain", "onlyshow"].map(|name| {
            let names = self.value(name);
            let names = self.read(names);
            Vec::from_iter(names.split(',').filter(|_| !names.is_empty()))
        });
        let mut groups: IndexMap<i64, IndexMap<&str, Text>> = IndexMap::new();
        for (name, value) in self.template_arguments(true) {
            let digits = name.replace(|next: char| !next.is_ascii_digit(), "");
            let letters = name.replace(|next: char| !next.is_ascii_alphabetic(), "");
            if !digits.is_empty() {
                let group = groups.entry(leading_integer(&digits)).or_default();
                group.insert(self.expander.arena.alloc_str(&letters), value);
            }
        }
        let whole = groups
            .into_values()
            .filter(|group| required.iter().all(|it| group.contains_key(it)));
        let shown = whole.map(|group| {
            let arguments = group.into_iter().map(|(name, value)| (name, true, value));
            Group::from_iter(
                arguments.filter(|(name, ..)| wanted.is_empty() || wanted.contains(name)),
            )
        });
        Some(shown.filter(|group| !group.is_empty()).collect())
    }

    /// Each `n` numbered arguments make one group.
    pub fn by_position(&mut self) -> Option<Vec<Group<'a>>> {
        let size = self.value("n");
        let size = numeric_value(self.read(size))
            .map(Number::as_float)
            .filter(|it| it.fract() == 0.0)?;
        let arguments = self.template_arguments(false);
        let has_gaps = (1..)
            .zip(&arguments)
            .any(|(place, (name, _))| name.parse() != Ok(place));
        if size < 1.0 || has_gaps {
            self.meet_unknown(Reason::Unsupported);
            return None;
        }
        let group = |values: &[(&str, Text<'a>)]| {
            let names = arguments.iter().map(|(name, _)| *name);
            names
                .zip(values)
                .map(|(name, (_, value))| (name, true, *value))
                .collect()
        };
        let is_even = !arguments.is_empty() && arguments.len().is_multiple_of(size as usize);
        is_even.then(|| arguments.chunks(size as usize).map(group).collect())
    }
}
