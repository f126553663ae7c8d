//! Proves, without running it, what one function of a module can have the wiki expand.
//!
//! A module reaches the wiki only through a frame, `require` and a few fields of `mw`. The survey
//! follows each of these, and each table, function and string that the code makes, into every
//! variable and field that it may get to. It heeds no condition and no order, so it finds all that
//! can happen, and more. What is handed to code that is not followed, such as a library's, has
//! *escaped*: anything may then be done with it. The proof fails if a way to the wiki escapes, or
//! is used with a name that is not known. Such a function is simply run.

mod graph;
mod result;
mod sandbox;
mod solver;
#[cfg(test)]
mod tests;
mod translate;
mod value;

pub(crate) use result::{Code, Expanded, Loader, Name, Survey};

impl Survey {
    /// `module` has its namespace, and `function` is None where it may be any. Gives None if
    /// nothing can be proved.
    pub fn of(module: &str, function: Option<&str>, load: Loader) -> Option<Self> {
        solver::solve(module, function, load)
    }
}
