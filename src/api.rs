//! The library's entry points.

use std::ops::Range;
use std::path::PathBuf;
use std::time::SystemTime;

use crate::expr::{self, PhpVersion};
use crate::lint::{self, NoProgress, Report, Settings};
use crate::wiki::Language;

/// What `{{#expr: …}}` prints for an expression.
///
/// # Errors
///
/// If MediaWiki would show an error.
pub fn evaluate(expression: &str, php: PhpVersion) -> Result<String, ExpressionError> {
    let value = expr::evaluate(expression, php).map_err(ExpressionError)?;
    Ok(value.map(|value| value.to_string()).unwrap_or_default())
}

/// Why an expression fails. It displays in MediaWiki's English words.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.kind)]
pub struct ExpressionError(expr::Error);

impl ExpressionError {
    /// The bytes of the token that failed.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }
}

/// MediaWiki has no language with this code.
#[derive(Clone, Debug, thiserror::Error)]
#[error("\"{0}\" is not one of MediaWiki's language codes")]
pub struct UnknownLanguage(String);

/// Lints with the default rules. It reads no configuration file, and changes no file.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Linter(Settings);

impl Linter {
    /// With the defaults of the command line.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds pages to expand with but not to lint.
    pub fn templates(mut self, path: impl Into<PathBuf>) -> Self {
        self.0.templates.push(path.into());
        self
    }

    /// Says that the input holds every page, so a template that is not there does not exist.
    pub fn whole_wiki(mut self, is_whole_wiki: bool) -> Self {
        self.0.is_whole_wiki = is_whole_wiki;
        self
    }

    /// Also reports notes.
    pub fn audit(mut self, is_audit: bool) -> Self {
        self.0.rules.is_audit = is_audit;
        self
    }

    /// Sets the wiki's PHP.
    pub fn php(mut self, php: PhpVersion) -> Self {
        self.0.site.facts.php = Some(php);
        self
    }

    /// Sets the wiki's clock, to the nearest time within the years -9999 to 9999.
    pub fn now(mut self, now: SystemTime) -> Self {
        let nearest = if now > SystemTime::UNIX_EPOCH {
            jiff::Timestamp::MAX
        } else {
            jiff::Timestamp::MIN
        };
        self.0.now = now.try_into().unwrap_or(nearest);
        self
    }

    /// Sets the wiki's language, for input that does not say.
    ///
    /// # Errors
    ///
    /// If the code is not one of MediaWiki's.
    pub fn language(mut self, code: &str) -> Result<Self, UnknownLanguage> {
        self.0.site.language =
            Some(Language::find(code).ok_or_else(|| UnknownLanguage(code.into()))?);
        Ok(self)
    }

    /// Lints dumps, exports, page files, folders and the addresses of public wikis, on all cores.
    /// What cannot be read is named in
    /// the report.
    pub fn lint(&self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Report {
        lint::run(
            &paths.into_iter().map(Into::into).collect::<Vec<_>>(),
            &self.0,
            &NoProgress,
        )
    }
}
