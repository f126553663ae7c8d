//! `table.sort`. It is Lua's quicksort step by step, since that decides the order of equal items, and
//! what becomes of an order that contradicts itself.

use super::{item, list, set_item};
use crate::lua::meter::Result;
use crate::lua::vm::{Arguments, Results, Word};

const COMPARISON_STEPS: usize = 3;

struct Sorter<'a, 'v, 'h> {
    it: &'a mut Arguments<'v, 'h>,
    table: Word,
    order: Option<Word>,
}

pub(super) fn sort(it: &mut Arguments) -> Results {
    let (table, length) = list(it)?;
    let order = it.optional(2, Arguments::function)?;
    Sorter { it, table, order }.sort(1, length)?;
    it.give([])
}

impl Sorter<'_, '_, '_> {
    fn at(&self, key: i64) -> Word {
        item(self.it.vm, self.table, key)
    }

    fn is_before(&mut self, left: Word, right: Word) -> Result<bool> {
        self.it.vm.meter.charge(COMPARISON_STEPS)?;
        match self.order {
            Some(order) => self
                .it
                .vm
                .call(order, &[left, right])
                .map(|[result]| result.is_true()),
            None => self.it.vm.is_less(left, right, false),
        }
    }

    fn swap(&mut self, one: i64, other: i64) -> Result<()> {
        let (first, second) = (self.at(one), self.at(other));
        set_item(self.it.vm, self.table, one, second)?;
        set_item(self.it.vm, self.table, other, first)
    }

    /// Returns whether it has swapped them.
    fn put_in_order(&mut self, low: i64, high: i64) -> Result<bool> {
        let is_reversed = self.is_before(self.at(high), self.at(low))?;
        if is_reversed {
            self.swap(low, high)?;
        }
        Ok(is_reversed)
    }

    /// It calls itself only for the smaller part.
    fn sort(&mut self, mut low: i64, mut high: i64) -> Result<()> {
        while low < high {
            self.put_in_order(low, high)?;
            let middle = (low + high) / 2;
            if high - low > 1 && !self.put_in_order(low, middle)? {
                self.put_in_order(middle, high)?;
            }
            if high - low <= 2 {
                break;
            }
            let border = self.partition(low, middle, high)?;
            if border - low < high - border {
                self.sort(low, border - 1)?;
                low = border + 1;
            } else {
                self.sort(border + 1, high)?;
                high = border - 1;
            }
        }
        Ok(())
    }

    /// Returns where the middle item ends up.
    fn partition(&mut self, low: i64, middle: i64, high: i64) -> Result<i64> {
        let pivot = self.at(middle);
        self.it.keep(0, pivot);
        self.swap(middle, high - 1)?;
        let (mut left, mut right) = (low + 1, high - 2);
        loop {
            while self.is_before(self.at(left), pivot)? {
                self.check(left <= high)?;
                left += 1;
            }
            while self.is_before(pivot, self.at(right))? {
                self.check(right >= low)?;
                right -= 1;
            }
            if right < left {
                return self.swap(high - 1, left).map(|()| left);
            }
            self.swap(left, right)?;
            (left, right) = (left + 1, right - 1);
        }
    }

    fn check(&mut self, is_within_bounds: bool) -> Result<()> {
        is_within_bounds
            .then_some(())
            .ok_or_else(|| self.it.error("invalid order function for sorting"))
    }
}
