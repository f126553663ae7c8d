//! Why a wiki could not be read, and when to try again.

use std::time::Duration;

use crate::input::Progress;

/// A wiki that asks for a longer wait is better tried another time.
const LONGEST_WAIT: Duration = Duration::from_secs(120);

#[derive(Clone, Debug)]
pub(super) struct Failure {
    pub kind: Kind,
    pub message: String,
    /// The API's own, if the failure is an error of the API.
    pub code: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// With the wait that the wiki asks for.
    Busy(Option<Duration>),
    /// The answer got lost on its way.
    Broken,
    Silent,
    /// Something else answers at this address.
    NotApi,
    /// The server turns the request away before a wiki sees it.
    Refused,
    /// The wiki shows its pages only to those who have logged in.
    Private,
    /// One page that the request is about may not be read, or has an unknown content model.
    BadPage,
    /// The wiki's code has thrown an exception, perhaps over one page.
    Crashed,
    /// Any other error of the API.
    Declined,
    Final,
}

impl Failure {
    pub fn new(kind: Kind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            code: String::new(),
        }
    }

    pub fn fatal(message: impl Into<String>) -> Self {
        Self::new(Kind::Final, message)
    }

    /// Whether the same request may work for other pages.
    pub fn is_about_one_page(&self) -> bool {
        matches!(self.kind, Kind::BadPage | Kind::Crashed | Kind::Declined)
    }
}

impl From<std::io::Error> for Failure {
    fn from(error: std::io::Error) -> Self {
        Self::fatal(error.to_string())
    }
}

impl Kind {
    fn most_tries(self) -> u32 {
        match self {
            Self::Busy(_) => 5,
            Self::Broken | Self::Crashed => 3,
            Self::Silent => 2,
            _ => 1,
        }
    }

    fn wait_after(self, tries: u32) -> Duration {
        let doubling = 1 << (tries - 1);
        match self {
            Self::Busy(Some(wait)) => wait,
            Self::Busy(None) => Duration::from_secs(1) * doubling,
            _ => Duration::from_millis(250) * doubling,
        }
    }
}

/// Repeats an attempt, a few times at most, while its failure may pass.
pub(super) fn patiently<T>(
    progress: &dyn Progress,
    mut attempt: impl FnMut() -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut tries = 0;
    loop {
        let failure = match attempt() {
            Err(failure) if failure.kind.most_tries() > 1 => failure,
            outcome => return outcome,
        };
        tries += 1;
        let cause = &failure.message;
        if tries >= failure.kind.most_tries() {
            let message = format!("{cause}; gave up after {tries} tries");
            return Err(Failure::new(failure.kind, message));
        }
        wait_after(&failure, tries, progress)?;
    }
}

pub(super) fn wait_after(
    failure: &Failure,
    tries: u32,
    progress: &dyn Progress,
) -> Result<(), Failure> {
    let (wait, cause) = (failure.kind.wait_after(tries), &failure.message);
    if wait > LONGEST_WAIT {
        return Err(Failure::fatal(format!(
            "{cause}, and asks for a wait of {} seconds; try again then",
            wait.as_secs()
        )));
    }
    progress.wait(cause, wait);
    std::thread::sleep(wait);
    Ok(())
}
