//! The questions that one call puts to the wiki, with their answers.

use std::hash::Hash;
use std::sync::Arc;

use xxhash_rust::xxh3::Xxh3Default;

use super::host::{Answer, Host};
use super::question::{Question, Response};
use crate::wiki::{Site, Title};

/// A hash of a call and of all that it has been told. Modules have no other source of knowledge, so
/// this decides what the call does next.
pub(super) type Situation = u128;

pub(super) struct Exchange {
    pub situation: Situation,
    pub question: Arc<Question>,
    answer: Answer<Response>,
}

pub(super) struct Trace<'h> {
    host: &'h mut dyn Host,
    exchanges: Vec<Exchange>,
    /// Of the exchanges, how many the running module has come to.
    heard: usize,
    situation: Situation,
    is_repeatable: bool,
}

impl<'h> Trace<'h> {
    pub fn new(host: &'h mut dyn Host, call: impl Hash) -> Self {
        Self {
            host,
            exchanges: Vec::new(),
            heard: 0,
            situation: hash_of(call),
            is_repeatable: true,
        }
    }

    pub fn site(&self) -> &Site {
        self.host.site()
    }

    pub fn situation(&self) -> Situation {
        self.situation
    }

    /// Asks what the module will ask when it runs. The wiki is not asked again then, since it notes
    /// each expansion.
    pub fn anticipate(&mut self, question: Arc<Question>) {
        let answer = question.put_to(self.host);
        let situation = self.situation;
        self.situation = hash_of((situation, &answer));
        self.exchanges.push(Exchange {
            situation,
            question,
            answer,
        });
    }

    pub fn ask(&mut self, question: Question) -> Answer<Response> {
        match self.exchanges.get(self.heard) {
            None => self.anticipate(Arc::new(question)),
            Some(anticipated) if *anticipated.question == question => {}
            // The order of a table whose keys are tables is a matter of chance.
            Some(_) => {
                self.forbid_repeating();
                return question.put_to(self.host);
            }
        }
        self.heard += 1;
        self.exchanges[self.heard - 1].answer.clone()
    }

    /// For what is the same in every call, and which only some calls ask because others have kept
    /// it. It is left out of the exchanges.
    pub fn aside(&mut self) -> &mut dyn Host {
        self.host
    }

    /// Asks aside about a page. A refusal ends the call, so it is among the exchanges.
    pub fn look_up<T>(
        &mut self,
        title: &Title,
        look: impl FnOnce(&mut dyn Host, &Title) -> Answer<T>,
    ) -> Answer<T> {
        let answer = look(self.host, title);
        if answer.is_err() {
            self.ask(Question::Page(title.clone()))?;
        }
        answer
    }

    /// The call hangs on something that is not among the exchanges.
    pub fn forbid_repeating(&mut self) {
        self.is_repeatable = false;
    }

    /// None unless they explain all that the module did.
    pub fn into_exchanges(self) -> Option<Vec<Exchange>> {
        (self.is_repeatable && self.heard == self.exchanges.len()).then_some(self.exchanges)
    }
}

pub(super) fn hash_of(value: impl Hash) -> Situation {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest128()
}
