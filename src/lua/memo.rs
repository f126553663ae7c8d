//! What earlier calls did, so that a call which is told the same need not run.
//!
//! The wiki is still asked for each argument and each expansion, so a page gives the same findings.

use std::sync::{Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::ending::Ending;
use super::engine::{self, Invocation};
use super::host::Host;
use super::meter::{Bound, Reason, TOO_DEEP};
use super::runaways::Runaways;
use super::saved::Saved;
use super::trace::{Move, Record, Situation, Trace};
use crate::sync::locked;

/// When the recent moves take this much, those are forgotten that were not needed since the last time.
const MAX_RECENT_BYTES: usize = 24 << 20;
const BYTES_PER_MOVE: usize = 200;
/// Of calls inside one another.
const DEEPEST_NESTING: usize = 40;

/// What the calls of one wiki's modules have asked and returned.
#[derive(Default)]
pub(crate) struct CallMemos {
    moves: Mutex<Moves>,
    /// Set where there is a cache.
    pub saved: OnceLock<Saved>,
}

#[derive(Default)]
struct Moves {
    recent: FxHashMap<Situation, Move>,
    recent_bytes: usize,
    older: FxHashMap<Situation, Move>,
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
    if let Some((memos, record)) = memos.filter(|_| is_new).zip(trace.into_record()) {
        memos.keep(record, &ending, steps);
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
        let known = locked(&self.moves).get(situation);
        known.or_else(|| self.saved.get()?.move_in(situation))
    }

    fn keep(&self, record: Record, ending: &Ending, steps: usize) {
        // Of data that has run away before, a call does not know what its loading had read.
        let has_all_reads = !matches!(ending, Ending::GaveUp(Reason::Limit(_)));
        if let Some(saved) = self.saved.get().filter(|_| has_all_reads) {
            saved.keep(&record, ending, steps);
        }
        let mut moves = locked(&self.moves);
        for exchange in record.exchanges {
            moves.add(exchange.situation, Move::Ask(exchange.question));
        }
        moves.add(record.end, Move::End(ending.clone(), steps));
    }
}

impl Moves {
    fn get(&mut self, situation: Situation) -> Option<Move> {
        if let Some(known) = self.recent.get(&situation) {
            return Some(known.clone());
        }
        let known = self.older.remove(&situation)?;
        self.add(situation, known.clone());
        Some(known)
    }

    fn add(&mut self, situation: Situation, next: Move) {
        self.recent.entry(situation).or_insert_with(|| {
            self.recent_bytes += BYTES_PER_MOVE + bytes_of(&next);
            next
        });
        if self.recent_bytes > MAX_RECENT_BYTES {
            (self.older, self.recent_bytes) = (std::mem::take(&mut self.recent), 0);
        }
    }
}

fn bytes_of(next: &Move) -> usize {
    match next {
        Move::Ask(question) => question.bytes(),
        Move::End(Ending::Returned(text) | Ending::Failed(text), _) => text.len(),
        Move::End(Ending::GaveUp(_), _) => 0,
    }
}
