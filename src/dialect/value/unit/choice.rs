//! The units that a result is shown in. As in math.js, they follow those that were last named.

use super::compound::{Compound, Factor, are_alike};
use super::table::{KINDS, Prefix};
use std::cell::RefCell;
use std::ops::Range;

/// The power of ten that an amount should be near, and how far off it may be as it stands.
const IDEAL_EXPONENT: f64 = 1.2;
const TOLERATED: Range<f64> = -2.200_001..1.800_001;

thread_local! {
    /// For each of the [`KINDS`], in the evaluation that this thread is making.
    static RECENT: RefCell<[Option<Factor>; KINDS.len()]> = const { RefCell::new([None; _]) };
}

pub fn forget_recent() {
    RECENT.take();
}

pub fn remember(factor: Factor) {
    RECENT.with_borrow_mut(|recent| recent[factor.kind] = Some(factor));
}

fn preferred(kind: usize) -> Option<Factor> {
    RECENT
        .with_borrow(|recent| recent[kind])
        .or_else(|| Factor::named(KINDS[kind].usual?))
}

/// One unit if there is one of that kind, or else base units if they are fewer.
pub fn simplified(units: &Compound) -> Compound {
    let dimensions = units.dimensions();
    let kind = KINDS
        .iter()
        .position(|kind| are_alike(&kind.dimensions(), &dimensions));
    if let Some(factor) = kind.and_then(preferred) {
        return Compound(vec![factor]);
    }
    let base = units.in_base_units(preferred);
    if base.0.len() < units.0.len() {
        base
    } else {
        units.clone()
    }
}

/// For a quantity of this size in SI units.
pub fn best_prefix(factor: Factor, size: f64) -> Prefix {
    let distance = |prefix: Prefix| {
        (size / Factor { prefix, ..factor }.size().powf(factor.power)).log10() - IDEAL_EXPONENT
    };
    if !distance(factor.prefix).is_finite() || TOLERATED.contains(&distance(factor.prefix)) {
        return factor.prefix;
    }
    let rank = |prefix: Prefix| (distance(prefix).abs(), prefix.name.len());
    let candidates = factor
        .unit
        .prefixes
        .matching(|_| true)
        .into_iter()
        .filter(|it| it.is_scientific);
    candidates.fold(factor.prefix, |best, next| {
        if rank(next) < rank(best) { next } else { best }
    })
}
