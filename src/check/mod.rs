//! Runs the registry on each view of a page, and decides what its faults are worth. Nothing here
//! names a rule.

mod certainty;
mod dispatch;
mod examine;
mod generated;
mod hindsight;
mod locate;
mod settings;
mod suppression;
mod users;
mod witness;

pub(crate) use dispatch::faults_in_comment;
pub(crate) use examine::{Examination, examine, look_at};
pub(crate) use hindsight::{Judge, Remarks};
pub(crate) use locate::{finding_of, identities_of, locate};
pub(crate) use suppression::{Comments, Suppression, comments_covering};
pub(crate) use users::Users;
pub(crate) use witness::{
    ordinary_calls, plain_calls, search_days, search_witnesses, witness_page,
};
