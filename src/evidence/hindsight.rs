//! What only the whole wiki can tell. A fault may stand on a condition that is judged once all pages
//! have been seen.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::expand::Expansion;
use crate::wiki::Title;

pub(crate) trait Hindsight {
    /// What rules have remarked on a topic. Of very many remarks, only some are kept.
    fn remarks(&self, topic: &str) -> &BTreeSet<String>;

    /// Whether some call in the input that leads to a template's calculations passes a test.
    fn any_use_of(&self, template: &Title, test: &dyn Fn(&Expansion) -> bool) -> bool;
}

type Question = dyn Fn(&dyn Hindsight) -> bool + Send + Sync;

#[derive(Clone)]
pub(crate) struct Proviso {
    /// Provisos with one topic ask the same question.
    pub topic: String,
    pub question: Arc<Question>,
    /// The answer with which the fault stands.
    pub wanted: bool,
}

impl Proviso {
    pub fn new(
        topic: String,
        question: impl Fn(&dyn Hindsight) -> bool + Send + Sync + 'static,
    ) -> Self {
        Self {
            topic,
            question: Arc::new(question),
            wanted: true,
        }
    }

    pub fn opposite(&self) -> Self {
        Self {
            wanted: !self.wanted,
            ..self.clone()
        }
    }
}
