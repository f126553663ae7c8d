//! Bounds the memory of parsed templates, by going on with an empty library when one is full.

use std::sync::{Arc, PoisonError, RwLock};

use crate::evidence::Context;
use crate::expand::Library;

pub(crate) struct Renewed<'a> {
    context: Context<'a>,
    /// A full one is freed when the last page that uses it is done.
    current: RwLock<Arc<Library<'a>>>,
}

impl<'a> Renewed<'a> {
    pub fn new(context: &Context<'a>) -> Self {
        Self {
            context: *context,
            current: Arc::new(context.library.successor()).into(),
        }
    }

    /// Does the work for one page.
    pub fn with<T>(&self, work: impl FnOnce(&Context) -> T) -> T {
        let library = self
            .current
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        let result = work(&Context {
            library: &library,
            ..self.context
        });
        if library.is_full() {
            let mut current = self.current.write().unwrap_or_else(PoisonError::into_inner);
            if Arc::ptr_eq(&current, &library) {
                *current = Arc::new(library.successor());
            }
        }
        result
    }
}
