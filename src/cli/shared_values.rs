//! Values that both a flag and the configuration file can give.

use clap::ValueEnum;

use crate::finding::Severity;
use crate::spelling;

use crate::wiki::Language;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum FailOn {
    Error,
    Warning,
    Note,
    Never,
}

impl FailOn {
    pub fn fails_on(self, severity: Severity) -> bool {
        match self {
            Self::Error => severity >= Severity::Error,
            Self::Warning => severity >= Severity::Warning,
            Self::Note => true,
            Self::Never => false,
        }
    }
}

pub(super) fn language(code: &str) -> Result<&'static Language, String> {
    Language::find(code).ok_or_else(|| {
        // "de_DE" and "eng" start with the code that was meant.
        let start = code
            .split(['-', '_'])
            .next()
            .filter(|start| start.len() <= 3)
            .and_then(|start| start.get(..2));
        let by_start = Language::codes()
            .find(|known| start.is_some_and(|start| start.eq_ignore_ascii_case(known)));
        let near = by_start
            .or_else(|| spelling::nearest(code, Language::codes()))
            .map(|near| format!("; did you mean \"{near}\"?"));
        format!(
            "\"{code}\" is not one of MediaWiki's language codes{}",
            near.unwrap_or_else(|| ", such as en or pt-br".into())
        )
    })
}
