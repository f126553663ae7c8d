//! What the user says about reading live wikis.

use std::fmt;
use std::time::Duration;

#[derive(Clone, Debug)]
pub(crate) struct LiveOptions {
    /// For each template or module.
    pub max_callers: usize,
    /// Whether to read any number of pages.
    pub allows_large: bool,
    pub login: Option<BotPassword>,
    /// How a wiki's operators can reach the user.
    pub contact: Option<String>,
    /// How long a server may stay silent.
    pub timeout: Duration,
}

impl LiveOptions {
    pub const DEFAULT_MAX_CALLERS: usize = 500;
    pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);
    /// More pages than this are better read from a dump.
    pub const LARGE: u64 = 100_000;
}

impl Default for LiveOptions {
    fn default() -> Self {
        Self {
            max_callers: Self::DEFAULT_MAX_CALLERS,
            allows_large: false,
            login: None,
            contact: None,
            timeout: Self::DEFAULT_TIMEOUT,
        }
    }
}

#[derive(Clone)]
pub(crate) struct BotPassword {
    pub user: String,
    pub password: String,
}

impl fmt::Debug for BotPassword {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "BotPassword({})", self.user)
    }
}
