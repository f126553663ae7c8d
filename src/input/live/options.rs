//! What the user says about reading live wikis.

use std::fmt;
use std::time::Duration;

use url::Url;

#[derive(Clone, Debug)]
pub(crate) struct LiveOptions {
    /// For each template or module.
    pub max_callers: usize,
    /// Whether to read any number of pages, and to ask any number of questions.
    pub allows_large: bool,
    /// Whether to have the wiki expand what leaves a calculation undecided.
    pub asks: bool,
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
    /// How many requests asking may take.
    pub const MANY_REQUESTS: usize = 1000;
}

impl Default for LiveOptions {
    fn default() -> Self {
        Self {
            max_callers: Self::DEFAULT_MAX_CALLERS,
            allows_large: false,
            asks: false,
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
    /// The one host that may get it, and the port if only one may.
    pub host: Option<(String, Option<u16>)>,
}

impl BotPassword {
    pub(super) fn is_for(&self, url: &Url) -> bool {
        self.host.as_ref().is_none_or(|(host, port)| {
            url.host_str() == Some(host)
                && port.is_none_or(|port| url.port_or_known_default() == Some(port))
        })
    }
}

impl fmt::Debug for BotPassword {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "BotPassword({})", self.user)
    }
}
