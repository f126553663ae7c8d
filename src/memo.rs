//! Keeps what has been worked out about a value, so that its many faults do not each search it.

use std::any::Any;
use std::sync::{Arc, Mutex};

use crate::sync::locked;

/// At most one value of each type. The modules that use an owner choose the types, so the owner
/// need not know them.
#[derive(Default)]
pub(crate) struct Memo(Mutex<Vec<Arc<dyn Any + Send + Sync>>>);

impl Memo {
    /// Two threads may both run `make`, so it must give the same each time.
    pub fn get_or_init<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let known = (locked(&self.0).iter()).find_map(|value| value.clone().downcast().ok());
        known.unwrap_or_else(|| {
            let value = Arc::new(make());
            locked(&self.0).push(value.clone());
            value
        })
    }
}
