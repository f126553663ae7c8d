//! The steps left to the evaluation that this thread is making. Any operation on a value may be
//! repeated for each element of a matrix, so the count is kept here and not handed to each.

use crate::dialect::failure::{Answer, refuse};
use std::cell::Cell;

thread_local! {
    static ALLOWED: Cell<usize> = const { Cell::new(0) };
    static SPENT: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn allow(steps: usize) {
    ALLOWED.set(steps);
    SPENT.set(0);
}

/// A step is about one operation on floats.
pub fn spend(steps: usize) -> Answer<()> {
    SPENT.set(SPENT.get().saturating_add(steps));
    if SPENT.get() > ALLOWED.get() {
        return refuse!("the calculation needs more than {} steps", ALLOWED.get());
    }
    Ok(())
}
