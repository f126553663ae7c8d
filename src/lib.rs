//! A linter for the `#expr` and `#ifexpr` calculations in MediaWiki wikitext.
//!
//! [`evaluate`] computes one expression as MediaWiki does. A [`Linter`] checks dumps, exports and
//! page files.
//!
//! ```
//! use exprlint::{Linter, PhpVersion, Severity, evaluate};
//!
//! assert_eq!(evaluate("-0.2 round 0", PhpVersion::default())?, "-0");
//!
//! let report = Linter::new().whole_wiki(true).lint(["samples/wiki.xml"]);
//! assert_eq!(report.input_errors().count(), 0);
//! for finding in report.findings().iter().filter(|finding| finding.severity() == Severity::Error) {
//!     println!("{}:{}: {}", finding.page(), finding.line(), finding.message());
//! }
//! # Ok::<(), exprlint::ExpressionError>(())
//! ```

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod api;
mod check;
mod cli;
mod dialect;
mod evidence;
mod expand;
mod expr;
mod finding;
mod fix;
mod impact;
mod input;
mod lint;
mod lua;
mod memo;
mod report;
mod rules;
mod spelling;
mod spill;
mod sync;
mod temporary;
#[cfg(test)]
mod testing;
mod wiki;
mod wikitext;

pub use api::{ExpressionError, Linter, UnknownLanguage, evaluate};
pub use cli::run_command_line;
pub use expr::{PhpVersion, UnknownPhpVersion};
pub use finding::{Certainty, Finding, Severity};
pub use lint::Report;
