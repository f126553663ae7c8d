//! What earlier calls did, so that a call which is told the same need not run.
//!
//! The wiki is still asked for each argument and each expansion, so a page gives the same findings.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::engine::{self, Ending, Invocation};
use super::host::Host;
use super::meter::{Bound, Reason, TOO_DEEP};
use super::question::Question;
use super::runaways::Runaways;
use super::trace::{Situation, Trace};
use crate::sync::locked;

/// Beyond this, all is forgotten.
const MAX_BYTES: usize = 16 << 20;
const BYTES_PER_MOVE: usize = 200;
/// Of calls inside one another.
const DEEPEST_NESTING: usize = 40;

/// What the calls of one wiki's modules have asked and returned.
#[derive(Default)]
pub(crate) struct CallMemos(Mutex<Moves>);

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

/// How a call ends, and the steps that it takes. Without memos it always runs.
pub(crate) fn invoke(
    call: &Invocation,
    host: &mut dyn Host,
    memos: Option<&CallMemos>,
    runaways: &Runaways,
) -> (Ending, usize) {
    if call.nesting >= DEEPEST_NESTING {
        return (Ending::GaveUp(TOO_DEEP), 0);
    }
    let limits = (call.steps_allowed(), call.ration);
    let mut trace = Trace::new(host, (call.module, call.function, call.watch, limits));
    let known = memos.and_then(|memos| memos.follow(&mut trace));
    let is_new = known.is_none();
    let (ending, steps) = known.unwrap_or_else(|| engine::run(call, &mut trace));
    if let Ending::GaveUp(Reason::Limit(bound)) = ending
        && bound != Bound::Depth
        && !call.is_starved()
    {
        runaways.note(call.module, call.function, trace.situation(), bound);
    }
    if let Some(memos) = memos.filter(|_| is_new) {
        memos.keep(trace, &ending, steps);
    }
    (ending, steps)
}

impl CallMemos {
    /// Asks what earlier calls asked. None once an answer is new.
    fn follow(&self, trace: &mut Trace) -> Option<(Ending, usize)> {
        loop {
            match self.move_in(trace.situation())? {
                Move::Ask(question) => trace.anticipate(question),
                Move::End(ending, steps) => return Some((ending, steps)),
            }
        }
    }

    fn move_in(&self, situation: Situation) -> Option<Move> {
        locked(&self.0).by_situation.get(&situation).cloned()
    }

    fn keep(&self, trace: Trace, ending: &Ending, steps: usize) {
        let last_situation = trace.situation();
        let Some(exchanges) = trace.into_exchanges() else {
            return;
        };
        let mut moves = locked(&self.0);
        for exchange in exchanges {
            moves.add(exchange.situation, Move::Ask(exchange.question));
        }
        moves.add(last_situation, Move::End(ending.clone(), steps));
        if moves.bytes > MAX_BYTES {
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
