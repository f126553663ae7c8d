//! Judges the provisos of faults, once all pages have been seen.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::Users;
use crate::evidence::{Context, Hindsight, Proviso};
use crate::expand::{self, Arena, Expansion, Options};
use crate::wiki::Title;

/// On one topic, only the least so many are kept. That does not depend on the order of pages.
const MAX_REMARKS: usize = 500;

#[derive(Default)]
pub(crate) struct Remarks(FxHashMap<String, BTreeSet<String>>);

impl Remarks {
    pub fn add(&mut self, topic: String, remarks: impl IntoIterator<Item = String>) {
        let known = self.0.entry(topic).or_default();
        known.extend(remarks);
        while known.len() > MAX_REMARKS {
            known.pop_last();
        }
    }

    pub fn merge(&mut self, other: Self) {
        other
            .0
            .into_iter()
            .for_each(|(topic, remarks)| self.add(topic, remarks));
    }
}

pub(crate) struct Judge<'a> {
    remarks: &'a Remarks,
    users: &'a Users,
    context: &'a Context<'a>,
    answers: FxHashMap<String, bool>,
}

impl<'a> Judge<'a> {
    pub fn new(remarks: &'a Remarks, users: &'a Users, context: &'a Context<'a>) -> Self {
        Self {
            remarks,
            users,
            context,
            answers: FxHashMap::default(),
        }
    }

    pub fn is_met(&mut self, proviso: &Proviso) -> bool {
        let known = self.answers.get(&proviso.topic).copied();
        let answer = known.unwrap_or_else(|| (proviso.question)(self));
        self.answers.insert(proviso.topic.clone(), answer);
        answer == proviso.wanted
    }
}

impl Hindsight for Judge<'_> {
    fn remarks(&self, topic: &str) -> &BTreeSet<String> {
        static NONE: BTreeSet<String> = BTreeSet::new();
        self.remarks.0.get(topic).unwrap_or(&NONE)
    }

    fn any_use_of(&self, template: &Title, test: &dyn Fn(&Expansion) -> bool) -> bool {
        let library = self.context.library;
        let options = Options {
            follows_unknown_text: true,
            ..self.context.options
        };
        let mut calls = self
            .users
            .callers(template)
            .map(|caller| caller.alone(library));
        calls.any(|call| test(&expand::expand(&call, library, options, &Arena::new())))
    }
}
