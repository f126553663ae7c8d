//! Sorts lists, and takes repeated items out.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::list::{Item, flag};
use super::power::Power;
use crate::expand::Reason;
use crate::expr::{Number, leading_float, numeric_value};

#[derive(Clone, Copy)]
pub(super) struct Order {
    is_numeric: bool,
    minds_case: bool,
    is_descending: bool,
}

impl Order {
    pub fn compare(self, left: &str, right: &str) -> Ordering {
        let small = |byte: u8| {
            if self.minds_case {
                byte
            } else {
                byte.to_ascii_lowercase()
            }
        };
        let ascending = match self.is_numeric {
            true => value_of(left).total_cmp(&value_of(right)),
            false => left.bytes().map(small).cmp(right.bytes().map(small)),
        };
        if self.is_descending {
            ascending.reverse()
        } else {
            ascending
        }
    }
}

/// Never -0.
fn value_of(text: &str) -> f64 {
    numeric_value(text).map_or(0.0, Number::as_float) + 0.0
}

impl<'a> Power<'_, 'a> {
    /// The order that a parameter's options ask for, for these texts.
    pub fn order<'t>(
        &mut self,
        options: &str,
        is_numeric: bool,
        texts: impl Iterator<Item = &'t str>,
    ) -> Order {
        let options = self.word(options);
        let order = Order {
            is_numeric: flag(&options, "numeric", "alpha").unwrap_or(is_numeric),
            minds_case: flag(&options, "cs", "ncs").unwrap_or(false),
            is_descending: flag(&options, "desc", "asc").unwrap_or(false),
        };
        let mut values = Vec::from_iter(texts.filter(|_| order.is_numeric).map(value_of));
        values.sort_by(f64::total_cmp);
        // The extension cuts a difference down to an integer, so the order of near numbers depends
        // on which of them PHP compares.
        let is_near = |pair: &[f64]| pair[0] != pair[1] && pair[1] - pair[0] < 1.0;
        let is_huge = |value: &f64| value.abs() >= Number::FLOAT_EXACT_LIMIT as f64;
        if values.windows(2).any(is_near) || values.iter().any(is_huge) {
            self.meet_unknown(Reason::Unsupported);
        }
        order
    }

    /// Fandom's fork reads a number at the start of a text, too.
    pub fn sort(&mut self, items: &mut [Item<'a>]) {
        let order = self.order("sortoptions", false, items.iter().map(|item| item.text));
        let starts_with_number = |item: &Item| leading_float(item.text) != value_of(item.text);
        self.differs_if(order.is_numeric && items.iter().any(starts_with_number));
        items.sort_by(|left, right| order.compare(left.text, right.text));
        (1..)
            .zip(items)
            .for_each(|(index, item)| item.index = index);
    }
}

/// Returns whether there were any.
pub(super) fn drop_repeats(items: &mut Vec<Item>, minds_case: bool) -> bool {
    let (mut seen, count) = (FxHashSet::default(), items.len());
    items.retain(|item| {
        seen.insert(if minds_case {
            item.text.into()
        } else {
            item.text.to_ascii_lowercase()
        })
    });
    items.len() < count
}
