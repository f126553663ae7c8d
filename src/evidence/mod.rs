//! What a rule may look at, and what it hands back. Nothing here names a rule.

mod alike;
mod assumption;
mod blame;
mod caught;
mod culprit;
mod definition;
mod failure;
mod fault;
mod hindsight;
mod instruction;
mod landing;
mod module_numbers;
mod notation;
mod proposal;
mod quote;
mod run;
mod sign;
mod skeleton;
mod witness;
mod written;

pub(crate) use alike::read_alike;
pub(crate) use assumption::Assumption;
pub(crate) use caught::Caught;
pub(crate) use culprit::Culprit;
pub(crate) use definition::{Definition, LooksAt, Verdict, rule};
pub(crate) use failure::Failure;
pub(crate) use fault::{Alias, Fault, SharedCause};
pub(crate) use hindsight::{Hindsight, Proviso};
pub(crate) use landing::Landing;
pub(crate) use module_numbers::{
    ModuleNumber, Oddness, may_have_odd_number, module_of, odd_numbers, shown_numbers,
};
pub(crate) use notation::may_have_own_notation;
pub(crate) use proposal::{Exposure, MayRemove, Proposal, Wording, insert};
pub(crate) use quote::readable;
pub(crate) use run::{Context, Run};
pub(crate) use sign::{Sign, Signs};
pub(crate) use skeleton::Skeleton;
pub(crate) use witness::{Lead, Values, WitnessPlan};
pub(crate) use written::{SuppressionComment, WrittenCall, WrittenExpression};
