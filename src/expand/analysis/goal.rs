//! What the rules ask for, and so what no shortcut may skip.

use crate::expand::{Effects, Vocabulary};

/// Something without which a rule finds nothing on a page.
#[derive(Clone, Copy)]
pub(crate) enum Trigger {
    /// A function with one of these effects runs.
    Runs(Effects),
    /// A function with the first effect gives text to one with the second.
    Feeds(Effects, Effects),
    /// The page's own text has a call with one of these effects. The test gets the raw text from
    /// its colon on, and must pass whenever the rule may find something there.
    Written(Effects, fn(&[u8]) -> bool),
    /// What follows some brace in the page's own text passes this test.
    Name(fn(&str, &Vocabulary) -> bool),
}

impl Trigger {
    /// It also stands for a calculation that is only written, since any such call may run.
    pub const CALCULATION: Self = Self::Runs(Effects::CALCULATES);
}

/// The effects that expansion must get to.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    wanted: Effects,
    /// These are wanted only together.
    sources: Effects,
    readers: Effects,
}

impl Goal {
    /// Calculations, and the templates of queries, are always wanted: the summary counts them.
    pub const CALCULATIONS: Self = Self {
        wanted: Effects::CALCULATES
            .union(Effects::FILLS_TEMPLATE)
            .union(Effects::EXPANDS_ANYTHING),
        sources: Effects::empty(),
        readers: Effects::empty(),
    };

    pub fn of(triggers: &[Trigger]) -> Self {
        let mut goal = Self::CALCULATIONS;
        for trigger in triggers {
            match *trigger {
                Trigger::Runs(effects) => goal.wanted |= effects,
                Trigger::Feeds(source, reader) => {
                    // A variable may hold the text of any source.
                    goal.sources |= source | Effects::READS_STORE;
                    goal.readers |= reader;
                }
                Trigger::Written(..) | Trigger::Name(_) => {}
            }
        }
        goal
    }

    pub(in crate::expand) fn with_variables(self) -> Self {
        Self {
            wanted: self.wanted | Effects::USES_STORE | Effects::RUNS_UNKNOWN_CODE,
            ..self
        }
    }

    /// `handed` are the effects of the arguments that the same text may read.
    pub(in crate::expand) fn may_be_met(self, effects: Effects, handed: Effects) -> bool {
        effects.intersects(self.wanted)
            || effects.intersects(self.readers) && (effects | handed).may_have(self.sources)
    }

    /// The effects that have any say in whether it is met.
    pub(super) fn relevant(self) -> Effects {
        self.wanted | self.sources | self.readers
    }
}
