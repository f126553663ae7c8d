//! Keeps patterns that were read, since modules use the same few again and again.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Caret, Failure, Pattern, Unit};

/// When the kept patterns are this long together, all are dropped.
const MAX_KEPT_BYTES: usize = 1 << 16;

type Shelf = RefCell<FxHashMap<Box<[u8]>, Rc<Pattern>>>;

#[derive(Default)]
pub(in crate::lua) struct Cache {
    /// By unit, then by the meaning of `^`.
    shelves: [[Shelf; 2]; 2],
    kept_bytes: Cell<usize>,
}

impl Cache {
    pub fn get(&self, source: &[u8], unit: Unit, caret: Caret) -> Result<Rc<Pattern>, Failure> {
        let shelf = &self.shelves[unit as usize][caret as usize];
        if let Some(pattern) = shelf.borrow().get(source) {
            return Ok(Rc::clone(pattern));
        }
        let pattern = Rc::new(Pattern::compile(source, unit, caret)?);
        if self.kept_bytes.get() > MAX_KEPT_BYTES {
            self.shelves
                .iter()
                .flatten()
                .for_each(|shelf| shelf.borrow_mut().clear());
            self.kept_bytes.set(0);
        }
        self.kept_bytes.set(self.kept_bytes.get() + source.len());
        shelf
            .borrow_mut()
            .insert(source.into(), Rc::clone(&pattern));
        Ok(pattern)
    }
}
