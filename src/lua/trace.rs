//! The questions that one call puts to the wiki, with their answers.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_128;

use super::ending::Ending;
use super::host::{Answer, Host};
use super::question::{Question, Response};
use super::reads::{Read, Reads, Seen};
use crate::wiki::{Page, Site, Title};

/// A hash of a call and of all that it has been told. Modules have no other source of knowledge, so
/// this decides what the call does next.
pub(super) type Situation = u128;

pub(super) struct Exchange {
    pub situation: Situation,
    pub question: Arc<Question>,
    answer: Answer<Response>,
}

/// What a call does in some situation.
#[derive(Clone)]
pub(super) enum Move {
    Ask(Arc<Question>),
    /// With the steps of the whole call.
    End(Ending, usize),
}

/// All that a call was told.
pub(super) struct Record {
    pub exchanges: Vec<Exchange>,
    pub reads: Vec<Reads>,
    pub end: Situation,
}

/// A moment in a call.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    reads: usize,
    questions_about_page: usize,
}

pub(super) struct Trace<'h> {
    host: &'h mut dyn Host,
    exchanges: Vec<Exchange>,
    /// Of the exchanges, how many the running module has come to.
    heard: usize,
    situation: Situation,
    reads: Vec<Reads>,
    questions_about_page: usize,
    is_repeatable: bool,
}

impl<'h> Trace<'h> {
    pub fn new(host: &'h mut dyn Host, call: impl Hash) -> Self {
        Self {
            host,
            exchanges: Vec::new(),
            heard: 0,
            situation: hash_of(call),
            reads: Vec::new(),
            questions_about_page: 0,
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
        self.questions_about_page += usize::from(!matches!(
            question,
            Question::Page(_) | Question::Remark(..)
        ));
        match self.exchanges.get(self.heard) {
            None => self.anticipate(Arc::new(question)),
            Some(anticipated) if *anticipated.question == question => {}
            // The order of a table whose keys are tables is a matter of chance.
            Some(_) => {
                self.is_repeatable = false;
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

    /// None if it does not exist.
    pub fn page(&mut self, title: &Title) -> Answer<Option<Page>> {
        let page = self.host.page(title);
        self.note_read(title, Seen::content(page.as_ref().ok().map(Option::as_ref)));
        self.with_refusal_noted(title, page)
    }

    pub fn exists(&mut self, title: &Title) -> Answer<bool> {
        let exists = self.may_exist(title);
        self.with_refusal_noted(title, exists)
    }

    /// As [`Self::exists`], for a call that goes on after a refusal.
    pub fn may_exist(&mut self, title: &Title) -> Answer<bool> {
        let exists = self.host.exists(title);
        self.note_read(title, Seen::Existence(exists.as_ref().ok().copied()));
        exists
    }

    /// A refusal ends the call, so it is among the exchanges.
    fn with_refusal_noted<T>(&mut self, title: &Title, answer: Answer<T>) -> Answer<T> {
        if answer.is_err() {
            self.ask(Question::Page(title.clone()))?;
        }
        answer
    }

    fn note_read(&mut self, title: &Title, seen: Seen) {
        self.reads.push(
            [Read {
                title: title.clone(),
                seen,
            }]
            .into(),
        );
    }

    /// For what another call has read, and has kept for this one.
    pub fn note_reads(&mut self, reads: Reads) {
        self.reads.push(reads);
    }

    /// The call uses data that depends on the page, and that an earlier call may have asked for.
    pub fn note_data_of_page(&mut self) {
        self.questions_about_page += 1;
        self.is_repeatable = false;
    }

    pub fn mark(&self) -> Mark {
        Mark {
            reads: self.reads.len(),
            questions_about_page: self.questions_about_page,
        }
    }

    pub fn reads_since(&self, mark: Mark) -> Reads {
        let reads = self.reads[mark.reads..]
            .iter()
            .flat_map(|reads| reads.iter());
        FxHashSet::from_iter(reads).into_iter().cloned().collect()
    }

    pub fn has_asked_about_page_since(&self, mark: Mark) -> bool {
        self.questions_about_page > mark.questions_about_page
    }

    /// None unless it explains all that the module did.
    pub fn into_record(self) -> Option<Record> {
        (self.is_repeatable && self.heard == self.exchanges.len()).then_some(Record {
            exchanges: self.exchanges,
            reads: self.reads,
            end: self.situation,
        })
    }
}

pub(super) fn hash_of(value: impl Hash) -> Situation {
    let mut bytes = Bytes::default();
    value.hash(&mut bytes);
    xxh3_128(&bytes.0)
}

/// Gathers what is hashed. That is mostly short, and quicker to hash in one go.
#[derive(Default)]
struct Bytes(SmallVec<u8, 256>);

impl Hasher for Bytes {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice_copy(bytes);
    }

    fn finish(&self) -> u64 {
        xxh3_128(&self.0) as u64
    }
}
