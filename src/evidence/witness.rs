//! How a rule asks for a witness: a call with ordinary arguments that brings its fault out of a
//! template.

use super::{Context, Run};
use crate::expand::Document;
use crate::wikitext::Call;

/// Ordinary arguments are not negative, below 10^9, and have three decimals at most.
pub(crate) struct WitnessPlan {
    /// Whether any arguments could bring the fault out of this call.
    pub is_worth_trying: fn(&Lead, &Context) -> bool,
    /// What the other parameters hold while one varies.
    pub bases: &'static [&'static str],
    /// What that one is given, in order.
    pub values: &'static [Values],
    /// Whether a trial that has the fault shows enough harm to report it.
    pub does_harm: fn(&Run) -> bool,
}

pub(crate) enum Values {
    Each(&'static [&'static str]),
    /// Those just beside where the number that the template rounds is zero.
    NearZeros,
}

/// A call in a template that calculates with its parameters, or hands them to a template that does.
pub(crate) struct Lead<'a> {
    pub template: &'a Document,
    pub call: &'a Call,
    /// It does not calculate itself, but runs a template or a pattern.
    pub runs_wikitext: bool,
    /// It is given what another calculation printed.
    pub reads_result: bool,
}
