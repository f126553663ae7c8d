//! How a call ends.

use serde::{Deserialize, Serialize};

use super::meter::Reason;

#[derive(Clone, Deserialize, Serialize)]
pub(crate) enum Ending {
    Returned(String),
    /// With Lua's message, or the library's.
    Failed(String),
    GaveUp(Reason),
}
