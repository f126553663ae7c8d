//! Sorts the differences by the calculation that they are in, the largest change first.

use std::collections::BTreeMap;

use crate::impact::{Calculation, Change, Difference, Given, PageChange};

pub(super) struct Group<'a> {
    pub calculation: &'a Calculation,
    /// One for each page.
    pub rows: Vec<Row<'a>>,
}

pub(super) struct Row<'a> {
    pub page: &'a PageChange,
    /// The largest on its page.
    difference: &'a Difference,
    /// How many more times the calculation differs there.
    pub others: usize,
}

/// One side of a difference, for people.
pub(super) enum Side<'a> {
    Text(&'a str),
    /// Such as "nothing".
    Word(&'static str),
}

pub(super) fn of(pages: &[PageChange]) -> Vec<Group<'_>> {
    let mut by_calculation = BTreeMap::<_, Vec<Row>>::new();
    for page in pages {
        for difference in &page.differences {
            let rows = by_calculation.entry(difference.calculation()).or_default();
            let mut row = Row {
                page,
                difference,
                others: 0,
            };
            if let Some(known) = rows.pop_if(|known| std::ptr::eq(known.page, page)) {
                let others = known.others + 1;
                let larger = if known.rank() <= row.rank() {
                    known
                } else {
                    row
                };
                row = Row { others, ..larger };
            }
            rows.push(row);
        }
    }
    let mut groups = Vec::from_iter(by_calculation.into_iter().map(|(calculation, mut rows)| {
        rows.sort_by_key(Row::rank);
        Group { calculation, rows }
    }));
    // Two calculations have different units, so only their shares compare.
    groups.sort_by_cached_key(|group| {
        let ranks = group.rows.iter().map(Row::rank);
        ranks.map(|(change, _, share)| (change, share)).min()
    });
    groups
}

/// Orders sizes from the largest.
fn descending(size: f64) -> u64 {
    !size.abs().to_bits()
}

impl<'a> Row<'a> {
    pub fn sides(&self) -> [Side<'a>; 2] {
        self.difference
            .sides()
            .map(|given| match given.map(|it| it.text.as_deref()) {
                None => Side::Word("not calculated"),
                Some(None) => Side::Word("unknown"),
                Some(Some("")) => Side::Word("nothing"),
                Some(Some(text)) => Side::Text(text),
            })
    }

    /// What this calculation does to the page, which others may break.
    pub fn change(&self) -> Change {
        let is_error = |given: Option<&Given>| given.is_some_and(|given| given.is_error);
        match (self.page.change, self.difference.sides().map(is_error)) {
            (Change::Broken, [_, true]) => Change::Broken,
            (Change::Mended, [true, _]) => Change::Mended,
            _ => Change::Changed,
        }
    }

    fn numbers(&self) -> Option<(f64, f64)> {
        let [before, after] = self.difference.sides().map(|given| given?.number);
        before.zip(after)
    }

    /// What is no number counts as larger than any.
    fn rank(&self) -> (Change, u64, u64) {
        let (distance, share) = self
            .numbers()
            .map_or((f64::INFINITY, f64::INFINITY), |(old, new)| {
                (new - old, (new - old) / old.abs().max(f64::MIN_POSITIVE))
            });
        (self.change(), descending(distance), descending(share))
    }

    /// Such as "+12.5%".
    pub fn percentage(&self) -> Option<String> {
        let (before, after) = self.numbers()?;
        let percent = (after - before) / before.abs() * 100.0;
        (0.05..1e6)
            .contains(&percent.abs())
            .then(|| format!("{percent:+.1}%"))
    }
}
