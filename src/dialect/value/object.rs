//! Objects: values by name, in the order in which they were set.

use super::{Bulk, Value, work};
use crate::dialect::failure::Answer;
use indexmap::IndexMap;
use std::rc::Rc;

pub struct Object {
    pub properties: IndexMap<Rc<str>, Value>,
    pub(super) bulk: Bulk,
}

impl Object {
    /// Of two properties with one name, the later gives the value.
    pub fn value(properties: impl IntoIterator<Item = (Rc<str>, Value)>) -> Answer<Value> {
        let mut properties: IndexMap<_, _> = properties.into_iter().collect();
        work::spend(properties.keys().map(|name| 4 + name.len()).sum())?;
        // JavaScript lists the names that are whole numbers first.
        properties.sort_by_cached_key(|name, _| {
            let number = name.parse::<u32>().ok();
            number
                .filter(|number| number.to_string() == **name)
                .unwrap_or(u32::MAX)
        });
        let bulk = Bulk::of(properties.values(), 1)?;
        Ok(Value::Object(Rc::new(Self { properties, bulk })))
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.properties.get(name)
    }

    pub fn with(&self, name: &str, value: Value) -> Answer<Value> {
        Self::value(
            self.properties
                .clone()
                .into_iter()
                .chain([(name.into(), value)]),
        )
    }
}
