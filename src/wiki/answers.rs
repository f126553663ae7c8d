//! What a wiki has said that calls give, and what it is yet to be asked.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;

use crate::sync::locked;

/// A call whose arguments are plain text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Question {
    /// The page that it stands on. None if it gives the same on all.
    pub page: Option<String>,
    pub call: String,
}

/// None for an answer that cannot be trusted.
pub(crate) type Answer = Option<String>;

#[derive(Default)]
pub(crate) struct Answers {
    known: Mutex<BTreeMap<Question, Answer>>,
    open: Mutex<BTreeSet<Question>>,
}

impl Answers {
    /// None if the wiki has not been asked.
    pub fn get(&self, question: &Question) -> Option<Answer> {
        locked(&self.known).get(question).cloned()
    }

    pub fn extend(&self, answers: impl IntoIterator<Item = (Question, Answer)>) {
        locked(&self.known).extend(answers);
    }

    /// Sorted.
    pub fn all(&self) -> Vec<(Question, Answer)> {
        locked(&self.known).clone().into_iter().collect()
    }

    pub fn leave_open(&self, questions: impl IntoIterator<Item = Question>) {
        locked(&self.open).extend(questions);
    }

    pub fn take_open(&self) -> BTreeSet<Question> {
        std::mem::take(&mut *locked(&self.open))
    }
}
