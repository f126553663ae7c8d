//! The functions that run a pattern or a template for each item of a list.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::list::Item;
use super::operation::{Operation, Purpose};
use super::order::drop_repeats;
use super::power::{Power, is_empty};
use crate::expand::{Reason, Text, flatten};
use crate::expr::loosely_equal;

impl<'a> Power<'_, 'a> {
    /// Runs a function on the list, unless that is empty.
    pub fn on_list(&mut self, change: fn(&mut Self, Vec<Item<'a>>) -> Vec<Item<'a>>) -> Text<'a> {
        let id = self.call.function.id();
        if id.starts_with("list") {
            self.take_named_arguments();
        } else if matches!(id, "lstfltr" | "lstrm") && self.may_be_fandom() {
            // Fandom's fork takes an argument with a "=" for a named one.
            let values =
                Vec::from_iter((0..self.parameters.len()).map(|place| self.value_at(place)));
            self.differs_if(values.iter().any(|value| flatten(value).contains('=')));
        }
        let mut items = self.list();
        if items.is_empty() {
            // Fandom's fork gives no default for these.
            let has_only_separators = !is_empty(self.value("list"));
            self.differs_if(id == "listmerge" || id == "listunique" && has_only_separators);
        } else {
            items = change(self, items);
        }
        self.write_or_default(&items)
    }

    fn apply_to(
        &mut self,
        operation: &Operation<'a>,
        item: Item<'a>,
        separator: &str,
        purpose: Purpose,
    ) -> Item<'a> {
        let fields = self.split(item.pieces, separator, operation.fields());
        self.differs_if(item.text.trim() != item.text || item.text.is_empty());
        let result = self.apply(operation, &fields, Some(item.index), purpose);
        Item {
            pieces: result,
            text: self.expander.flat(result),
            index: item.index,
        }
    }

    /// What the call's pattern or template gives for each item. Nobody sees that.
    fn keys(&mut self, items: &[Item<'a>]) -> Vec<&'a str> {
        let separator = self.setting("fieldsep", "");
        let operation = self.operation(separator, "");
        self.compare_indexes(&operation, items);
        let key = |item: &Item<'a>| {
            let key = self.apply_to(&operation, *item, separator, Purpose::Key);
            self.read(key.pieces)
        };
        items.iter().map(key).collect()
    }

    fn has_keys(&mut self) -> bool {
        let mut is_given = |name| {
            let value = self.value(name);
            !self.read(value).is_empty()
        };
        is_given("template") || (is_given("indextoken") | is_given("token")) & is_given("pattern")
    }

    /// Fandom's fork numbers the items that are left.
    fn compare_indexes(&mut self, operation: &Operation, items: &[Item]) {
        let has_gaps = (1..).zip(items).any(|(index, item)| index != item.index);
        self.differs_if(has_gaps && matches!(operation, Operation::Pattern { index_token, .. } if !index_token.is_empty()));
    }

    pub fn map(&mut self, mut items: Vec<Item<'a>>) -> Vec<Item<'a>> {
        let separator = self.setting("fieldsep", "");
        let (mode, duplicates) = (self.word("sortmode"), self.word("duplicates"));
        let default_token = if self.call.function.id() == "lstmap" {
            "x"
        } else {
            ""
        };
        let operation = self.operation(separator, default_token);
        let (is_pattern, has_index) = match operation {
            Operation::Pattern { index_token, .. } => (true, !index_token.is_empty()),
            Operation::Template(_) => (false, false),
        };
        // Fandom's fork mixes these two up.
        let is_misread = duplicates == "pre/poststrip" || duplicates == "pre/postsort";
        let had_repeats =
            matches!(&*duplicates, "prestrip" | "pre/poststrip") && drop_repeats(&mut items, true);
        if matches!(&*mode, "presort" | "pre/postsort") || mode == "sort" && has_index {
            self.sort(&mut items);
        }
        let mut results = Vec::new();
        for item in &items {
            let result = self.apply_to(&operation, *item, separator, Purpose::Shown);
            if is_pattern
                && result
                    .pieces
                    .iter()
                    .all(|piece| piece.is_blank() || piece.unknown().is_some())
            {
                self.read(result.pieces);
            }
            results.extend((!is_pattern || !result.text.is_empty()).then_some(result));
        }
        self.compare_indexes(&operation, &results);

        let is_sorted =
            matches!(&*mode, "postsort" | "pre/postsort") || mode == "sort" && !has_index;
        let is_stripped = matches!(&*duplicates, "strip" | "poststrip" | "pre/poststrip");
        if let Operation::Pattern { pattern, .. } = operation {
            self.compare_late_run(pattern, &results, is_sorted || is_stripped);
        }
        if is_sorted || is_stripped {
            results
                .iter()
                .for_each(|result| _ = self.read(result.pieces));
        }
        let has_repeats = had_repeats || drop_repeats(&mut results.clone(), true);
        self.differs_if(is_misread && has_repeats);
        if is_sorted {
            self.sort(&mut results);
        }
        if is_stripped {
            drop_repeats(&mut results, true);
        }
        results
    }

    /// Fandom's fork compares and joins filled patterns before their escaped calls have run.
    fn compare_late_run(&mut self, pattern: Text<'a>, results: &[Item<'a>], are_compared: bool) {
        let pattern = flatten(pattern);
        if !self.may_be_fandom() || !pattern.contains(r"\{") && !pattern.contains(r"\l") {
            return;
        }
        let surroundings = ["intro", "outsep"].map(|name| self.value(name));
        let is_in_call = surroundings.iter().any(|text| flatten(text).contains('{'));
        let splits_call = is_in_call && results.iter().any(|it| it.text.contains(['|', '=']));
        let differs =
            are_compared || splits_call || results.iter().any(|it| self.has_markup(it.pieces));
        self.differs_if(differs);
    }

    pub fn filter(&mut self, mut items: Vec<Item<'a>>) -> Vec<Item<'a>> {
        let id = self.call.function.id();
        for (name, keeps) in [("keep", true), ("remove", false)] {
            let values = self.value(name);
            if !self.read(values).is_empty() || id == "lstfltr" {
                let is_listed = self.are_among(&items, values, name);
                let verdicts = items.into_iter().zip(is_listed);
                return verdicts
                    .filter(|(_, is)| *is == keeps)
                    .map(|(item, _)| item)
                    .collect();
            }
        }
        let mut keys = self.keys(&items).into_iter();
        let count = items.len();
        items.retain(|_| {
            keys.next()
                .is_none_or(|key| !key.eq_ignore_ascii_case("remove"))
        });
        self.differs_if(id == "lstrm" && items.len() < count);
        items
    }

    /// `kind` is `keep` or `remove`. Fandom's fork compares numbers by their values.
    fn are_among(&mut self, items: &[Item<'a>], values: Text<'a>, kind: &str) -> Vec<bool> {
        let id = self.call.function.id();
        let separator = self.value_or(&format!("{kind}sep"), if id == "lstrm" { "" } else { "," });
        let values = match self.read(separator) {
            "" => {
                let value = self.unescape(values);
                vec![self.item(value, 1)]
            }
            separator => {
                self.differs_if(id == "lstfltr" && separator.contains('\\'));
                self.items_in(values, separator)
            }
        };
        let minds_case =
            self.word(&format!("{kind}cs")) == if id == "listfilter" { "yes" } else { "cs" };
        if self.charge_for_pairs(items.len(), values.len()) {
            return vec![false; items.len()];
        }
        let is_among = |item: &Item| {
            let is_equal = |value: &Item| {
                value.text == item.text || !minds_case && value.text.eq_ignore_ascii_case(item.text)
            };
            let is_listed = values.iter().any(is_equal);
            self.differs_if(
                !is_listed
                    && values
                        .iter()
                        .any(|value| loosely_equal(value.text, item.text)),
            );
            is_listed
        };
        items.iter().map(is_among).collect()
    }

    /// Returns whether that is too much work.
    fn charge_for_pairs(&mut self, left: usize, right: usize) -> bool {
        self.expander.record.work += left.saturating_mul(right) / 16;
        let is_exhausted = self.expander.is_exhausted();
        if is_exhausted {
            self.meet_unknown(Reason::Limit);
        }
        is_exhausted
    }

    pub fn sort_list(&mut self, mut items: Vec<Item<'a>>) -> Vec<Item<'a>> {
        if self.word("duplicates") == "strip" {
            drop_repeats(&mut items, true);
        }
        if !self.has_keys() {
            self.sort(&mut items);
            return items;
        }
        let keys = self.keys(&items);
        let by_key = self.order("sortoptions", true, keys.iter().copied());
        let by_item = (self.word("subsort") == "yes")
            .then(|| self.order("subsortoptions", false, items.iter().map(|item| item.text)));
        let mut pairs = Vec::from_iter(keys.into_iter().zip(items));
        pairs.sort_by(|(left_key, left), (right_key, right)| {
            let of_items = by_item.map(|order| order.compare(left.text, right.text));
            by_key
                .compare(left_key, right_key)
                .then(of_items.unwrap_or(Ordering::Equal))
        });
        pairs.into_iter().map(|(_, item)| item).collect()
    }

    pub fn unique(&mut self, mut items: Vec<Item<'a>>) -> Vec<Item<'a>> {
        if !self.has_keys() {
            let yes = if self.call.function.id() == "listunique" {
                "yes"
            } else {
                "cs"
            };
            let minds_case = self.word("uniquecs") == yes;
            drop_repeats(&mut items, minds_case);
            return items;
        }
        let (keys, mut seen) = (self.keys(&items), Vec::new());
        if !self.charge_for_pairs(items.len(), items.len()) {
            let mut keys = keys.into_iter();
            items.retain(|_| {
                let key = keys
                    .next()
                    .filter(|key| !seen.iter().any(|old: &&str| loosely_equal(old, key)));
                seen.extend(key);
                key.is_some()
            });
        }
        items
    }

    pub fn count_unique(&mut self) -> Text<'a> {
        let mut items = self.list();
        if !items.is_empty() {
            items = self.unique(items);
        }
        self.printed(&items.len().to_string())
    }

    /// Merges each item with the later ones that match it, until no two match.
    pub fn merge(&mut self, mut items: Vec<Item<'a>>) -> Vec<Item<'a>> {
        let mode = self.word("sortmode");
        if matches!(&*mode, "presort" | "pre/postsort") {
            self.sort(&mut items);
        }
        let mut merger = self.merger();
        loop {
            let count = items.len();
            items = self.merge_once(items, &mut merger);
            if items.len() == count || items.len() == 1 {
                break;
            }
        }
        if matches!(&*mode, "sort" | "postsort" | "pre/postsort") {
            self.differs_if(merger.left_fields.is_none());
            self.sort(&mut items);
        }
        items
    }

    /// Fandom's fork needs two templates or two patterns, and joins two items with `fieldsep`.
    fn merger(&mut self) -> Merger<'a> {
        let templates = ["matchtemplate", "mergetemplate"].map(|name| self.value(name));
        let separator = self.setting("fieldsep", "");
        let patterns = templates
            .iter()
            .filter(|name| self.read(name).is_empty())
            .count();
        self.differs_if(patterns == 1 || patterns == 0 && separator.is_empty());
        let tokens = (patterns > 0).then(|| {
            ["token1", "token2"].map(|name| {
                let has_blank = self.setting(name, "").contains(' ');
                self.differs_if(has_blank);
                self.tokens(name, "", separator)
            })
        });
        let [matching, merging] = [
            (templates[0], "matchpattern"),
            (templates[1], "mergepattern"),
        ]
        .map(|(template, pattern)| match &tokens {
            Some(tokens) if is_empty(template) => {
                let pattern = self.value(pattern);
                self.differs_if(is_empty(pattern));
                Operation::Pattern {
                    pattern,
                    tokens: tokens.concat(),
                    index_token: "",
                }
            }
            _ => Operation::Template(template),
        });
        let left_fields = tokens.map(|[left, _]| left.len());
        Merger {
            matching,
            merging,
            separator,
            left_fields,
            verdicts: FxHashMap::default(),
        }
    }

    fn merge_once(&mut self, mut waiting: Vec<Item<'a>>, merger: &mut Merger<'a>) -> Vec<Item<'a>> {
        let mut merged = Vec::new();
        while !waiting.is_empty() && !self.charge_for_pairs(waiting.len(), 16) {
            let mut left = waiting.remove(0);
            for right in std::mem::take(&mut waiting) {
                if self.matches(merger, left, right) {
                    let result = self.apply_to_pair(merger, &merger.merging, left, right);
                    left = self.item(result, left.index);
                } else {
                    waiting.push(right);
                }
            }
            merged.push(left);
        }
        merged.append(&mut waiting);
        merged
    }

    fn matches(&mut self, merger: &mut Merger<'a>, left: Item<'a>, right: Item<'a>) -> bool {
        if let Some(known) = merger.verdicts.get(&(left.text, right.text)) {
            return *known;
        }
        let verdict = self.apply_to_pair(merger, &merger.matching, left, right);
        let does_match = self.read(verdict).eq_ignore_ascii_case("yes");
        merger.verdicts.insert((left.text, right.text), does_match);
        does_match
    }

    fn apply_to_pair(
        &mut self,
        merger: &Merger<'a>,
        operation: &Operation<'a>,
        left: Item<'a>,
        right: Item<'a>,
    ) -> Text<'a> {
        self.differs_if(
            [left, right]
                .iter()
                .any(|item| item.text.is_empty() || item.text.trim() != item.text),
        );
        let mut fields = self.split(
            left.pieces,
            merger.separator,
            merger.left_fields.unwrap_or(usize::MAX),
        );
        fields.resize(merger.left_fields.unwrap_or(fields.len()), &[]);
        let most = operation.fields().saturating_sub(fields.len());
        fields.extend(self.split(right.pieces, merger.separator, most));
        let result = self.apply(operation, &fields, None, Purpose::Key);
        let flat = self.expander.flat(result);
        self.differs_if(flat.trim() != flat || flat.contains(['\\', '{']));
        result
    }
}

struct Merger<'a> {
    matching: Operation<'a>,
    merging: Operation<'a>,
    separator: &'a str,
    /// How many fields the first of two items has, if tokens say so.
    left_fields: Option<usize>,
    verdicts: FxHashMap<(&'a str, &'a str), bool>,
}
