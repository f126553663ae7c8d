//! The functions that make or change an array.

use rustc_hash::FxHashSet;

use self::Change::*;
use super::sort::sorted;
use super::{Array, option};
use crate::expand::expander::{Attempt, Called, Expander, functions, nth};
use crate::expand::extensions::shared::{Needle, php_range};
use crate::expand::store::Item;
use crate::expand::{CallSite, Obstacle, Piece, Reason, Text, flatten};
use crate::expr::{leading_integer, numeric_value};

functions! {
    DEFINE {
        names: Hooks["arraydefine"],
        arguments: [Setting, Stored, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Define, call),
    }
    FILTER {
        names: Hooks["arraysearcharray"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Filter, call),
    }
    SLICE {
        names: Hooks["arrayslice"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Slice, call),
    }
    MERGE {
        names: Hooks["arraymerge"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Merge, call),
    }
    UNION {
        names: Hooks["arrayunion"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Union, call),
    }
    INTERSECT {
        names: Hooks["arrayintersect"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Intersect, call),
    }
    DIFFERENCE {
        names: Hooks["arraydiff"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Difference, call),
    }
    UNIQUE {
        names: Hooks["arrayunique"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Unique, call),
    }
    SORT {
        names: Hooks["arraysort"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Sort, call),
    }
    RESET {
        names: Hooks["arrayreset"],
        arguments: [],
        further: Setting,
        prints: Nothing,
        effects: [SETS_STORE],
        run: |expander, call| expander.change_array(Reset, call),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Define,
    Filter,
    Slice,
    Merge,
    Union,
    Intersect,
    Difference,
    Unique,
    Sort,
    Reset,
}

type Made<'a> = Result<Vec<Item<'a>>, Obstacle<'a>>;

impl<'a> Expander<'a> {
    fn change_array(&mut self, function: Change, call: Called<'a>) -> Attempt<'a> {
        let call_site = call.site;
        let name = self
            .known(call.first_text())
            .inspect_err(|obstacle| self.store.arrays.forget_all(*obstacle))?;
        let made = match function {
            Reset => {
                self.reset_arrays(call_site, name);
                return Ok(());
            }
            Unique | Sort => match self.store.arrays.get(name) {
                Ok(None) => return Ok(()),
                Ok(Some(array)) if function == Unique => Ok(unique(array)),
                Ok(Some(array)) => self
                    .nth_text(call_site, 1)
                    .and_then(|order| sorted(array.to_vec(), order)),
                Err(obstacle) => Err(obstacle),
            },
            Define => self.define_array(call_site),
            Filter => self.filter_array(call_site),
            Slice => self.slice_array(call_site),
            _ => self.combine_arrays(function, call_site),
        };
        if let Err(obstacle) = made {
            let arguments = call_site.call.arguments.iter().map(|part| &part.nodes[..]);
            self.leave_unexpanded(call_site.frame, arguments, call_site.meets(obstacle));
        }
        self.record.work += made.as_ref().map_or(0, Vec::len);
        let made = made.map(|items| Some(&*self.arena.alloc_slice_copy(&items)));
        self.store
            .arrays
            .set(name, made.map_err(|obstacle| call_site.meets(obstacle)));
        // Only a definition can print.
        let options = call_site
            .call
            .arguments
            .get(2)
            .filter(|_| function == Define);
        let may_print = options.is_some_and(|part| {
            let options = part.span.of(call_site.document().text()).to_lowercase();
            options.contains("print") || options.contains("{{")
        });
        if may_print { made.map(drop) } else { Ok(()) }
    }

    fn reset_arrays(&mut self, call_site: CallSite<'a>, first: &'a str) {
        if first.is_empty() && call_site.call.arguments.is_empty() {
            if self.is_speculating {
                return self
                    .store
                    .arrays
                    .forget_all(call_site.meets(Reason::Extension));
            }
            return self.store.arrays.clear();
        }
        self.store.arrays.set(first, Ok(None));
        for number in 1..=call_site.call.arguments.len() {
            match self.nth_text(call_site, number) {
                Ok(name) => self.store.arrays.set(name, Ok(None)),
                Err(obstacle) => self.store.arrays.forget_all(obstacle),
            }
        }
    }

    fn define_array(&mut self, call_site: CallSite<'a>) -> Made<'a> {
        if nth(call_site, 1).is_none() {
            return Ok(Vec::new());
        }
        let list = self.nth_value(call_site, 1);
        let delimiter = if nth(call_site, 2).is_some() {
            self.nth_text(call_site, 2)?
        } else {
            ","
        };
        let options = self.nth_text(call_site, 3)?;
        let text = self.known(list)?;
        let delimiter = Needle::read(delimiter, text.is_ascii())?;
        let mut items = numbered(match &delimiter {
            Needle::Text("") => vec![list],
            Needle::Pattern(pattern) if pattern.is_match("") => {
                return Err(Reason::Unsupported.into());
            }
            _ => self.split(list, &delimiter)?,
        });
        if option(options, "unique").is_some() {
            items = unique(&items);
        }
        if matches!(items[..], [(_, only)] if is_empty(only))
            && option(options, "singleempty").is_none()
        {
            items.clear();
        }
        if let Some(order) = option(options, "sort") {
            items = sorted(items, &order)?;
        }
        let last = match option(options, "print").as_deref() {
            Some("list") => ", ",
            Some("pretty") => " and ",
            _ => return Ok(items),
        };
        let [separator, last] = [", ", last].map(|text| self.english_only(call_site, text));
        self.join(
            &items.iter().map(|(_, item)| *item).collect::<Vec<_>>(),
            separator,
            last,
        );
        Ok(items)
    }

    /// The array that an argument names.
    fn array_at(
        &mut self,
        call_site: CallSite<'a>,
        number: usize,
    ) -> Result<Option<Array<'a>>, Obstacle<'a>> {
        let name = self.nth_text(call_site, number)?;
        if nth(call_site, number).is_some() {
            self.store.arrays.get(name)
        } else {
            Ok(None)
        }
    }

    fn filter_array(&mut self, call_site: CallSite<'a>) -> Made<'a> {
        // A replacement is in the syntax of PHP's patterns.
        if nth(call_site, 5).is_some() {
            return Err(Reason::Unsupported.into());
        }
        let array = self.array_at(call_site, 1)?.unwrap_or_default();
        let (needle, from) = (self.nth_text(call_site, 2)?, self.nth_text(call_site, 3)?);
        let most = match self.nth_text(call_site, 4)? {
            "" => usize::MAX,
            most => leading_integer(most).try_into().unwrap_or(usize::MAX),
        };
        let found = self.matching_items(array, needle, from)?;
        Ok(numbered(found.into_iter().take(most).map(|(_, item)| item)))
    }

    fn slice_array(&mut self, call_site: CallSite<'a>) -> Made<'a> {
        let array = self.array_at(call_site, 1)?.unwrap_or_default();
        let offset = if nth(call_site, 2).is_some() {
            self.nth_text(call_site, 2)?
        } else {
            "0"
        };
        let length = self.nth_text(call_site, 3)?;
        let whole = |text| numeric_value(text).map(|_| leading_integer(text));
        let range = match (whole(offset), whole(length)) {
            (None, _) | (_, Some(0)) => 0..0,
            (Some(offset), length) => php_range(array.len(), offset, length.unwrap_or(0)),
        };
        Ok(numbered(array[range].iter().map(|(_, item)| *item)))
    }

    /// Arrays that do not exist are passed over.
    fn combine_arrays(&mut self, function: Change, call_site: CallSite<'a>) -> Made<'a> {
        let mut result: Option<Vec<Text>> = None;
        for number in 1..=call_site.call.arguments.len() {
            let Some(next) = self.array_at(call_site, number)? else {
                continue;
            };
            self.record.work += next.len() + result.as_ref().map_or(0, Vec::len);
            if self.is_exhausted() {
                return Err(Reason::Limit.into());
            }
            let next = next.iter().map(|(_, item)| *item);
            let Some(items) = &mut result else {
                result = Some(next.collect());
                continue;
            };
            if matches!(function, Merge | Union) {
                items.extend(next);
                let mut seen = FxHashSet::default();
                items.retain(|item| function == Merge || seen.insert(flatten(item)));
            } else {
                let others: FxHashSet<_> = next.map(flatten).collect();
                items.retain(|item| others.contains(&flatten(item)) == (function == Intersect));
            }
        }
        Ok(numbered(result.unwrap_or_default()))
    }
}

fn numbered<'a>(items: impl IntoIterator<Item = Text<'a>>) -> Vec<Item<'a>> {
    items.into_iter().enumerate().collect()
}

fn is_empty(item: Text) -> bool {
    item.iter().all(Piece::is_blank)
}

/// Without repeats and empty items.
fn unique<'a>(array: &[Item<'a>]) -> Vec<Item<'a>> {
    let mut seen = FxHashSet::default();
    let items = array.iter().map(|(_, item)| *item);
    numbered(items.filter(|item| !is_empty(item) && seen.insert(flatten(item))))
}
