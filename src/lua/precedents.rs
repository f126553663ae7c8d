//! What earlier calls did, so that a call which is told the same need not run.
//!
//! The wiki is still asked for each argument and each expansion, so a page gives the same findings.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::engine::{self, Ending, Invocation};
use super::host::Host;
use super::interview::{Interview, Situation};
use super::meter::{TOO_DEEP, TOO_MUCH_MEMORY};
use super::question::Question;
use crate::sync::locked;

/// Beyond this, all is forgotten.
const MOST_BYTES: usize = 16 << 20;
const BYTES_PER_MOVE: usize = 200;
/// Lua's own stack holds more, but a call that follows a precedent takes none of that.
const DEEPEST_NESTING: usize = 40;

/// Those of one wiki.
#[derive(Default)]
pub(crate) struct Precedents(Mutex<Moves>);

#[derive(Default)]
struct Moves {
    by_situation: FxHashMap<Situation, Move>,
    bytes: usize,
}

#[derive(Clone)]
enum Move {
    Ask(Arc<Question>),
    /// With the steps of the whole call.
    End(Ending, usize),
}

/// How a call ends, and the steps that it takes. Without precedents it always runs.
pub(crate) fn invoke(
    call: &Invocation,
    host: &mut dyn Host,
    precedents: Option<&Precedents>,
) -> (Ending, usize) {
    if call.nesting >= DEEPEST_NESTING {
        return (Ending::GaveUp(TOO_DEEP), 0);
    }
    let mut interview = Interview::new(host, (call.module, call.function, call.steps_allowed()));
    while let Some(next) = precedents.and_then(|known| known.move_in(interview.situation())) {
        match next {
            Move::Ask(question) => interview.anticipate(question),
            Move::End(ending, steps) => return (ending, steps),
        }
    }
    let (ending, steps) = engine::run(call, &mut interview);
    if let Some(precedents) = precedents {
        precedents.keep(interview, &ending, steps);
    }
    (ending, steps)
}

impl Precedents {
    fn move_in(&self, situation: Situation) -> Option<Move> {
        locked(&self.0).by_situation.get(&situation).cloned()
    }

    fn keep(&self, interview: Interview, ending: &Ending, steps: usize) {
        // The calls around this one have a share in these limits.
        if matches!(ending, Ending::GaveUp(TOO_DEEP | TOO_MUCH_MEMORY)) {
            return;
        }
        let last_situation = interview.situation();
        let Some(exchanges) = interview.into_exchanges() else {
            return;
        };
        let mut moves = locked(&self.0);
        for exchange in exchanges {
            moves.add(exchange.situation, Move::Ask(exchange.question));
        }
        moves.add(last_situation, Move::End(ending.clone(), steps));
        if moves.bytes > MOST_BYTES {
            *moves = Moves::default();
        }
    }
}

impl Moves {
    fn add(&mut self, situation: Situation, next: Move) {
        self.by_situation.entry(situation).or_insert_with(|| {
            self.bytes += BYTES_PER_MOVE + next.bytes();
            next
        });
    }
}

impl Move {
    fn bytes(&self) -> usize {
        match self {
            Self::Ask(question) => question.bytes(),
            Self::End(Ending::Returned(text) | Ending::Failed(text), _) => text.len(),
            Self::End(Ending::GaveUp(_), _) => 0,
        }
    }
}
