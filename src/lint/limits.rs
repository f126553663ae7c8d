//! The warnings about pages that pass a limit. A function that runs away is named once.

use std::collections::BTreeMap;

use indicatif::HumanCount;

use crate::expand::{Limit, ModuleFunction};
use crate::input::Problem;
use crate::wiki::Page;

#[derive(Default)]
pub(crate) struct LimitWarnings {
    of_pages: Vec<Problem>,
    of_functions: BTreeMap<ModuleFunction, Affected>,
}

/// The pages that one function leaves partly undecided.
struct Affected {
    count: u64,
    example: Example,
}

/// The least by this order is named, so a page on which the function had all of its limits comes
/// first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Example {
    was_rationed: bool,
    name: String,
    path: String,
}

impl LimitWarnings {
    pub fn note(&mut self, page: &Page, limits: &[Limit]) {
        let path = || page.origin.path.to_string();
        if let Some(limit) = limits.iter().find(|limit| limit.function().is_none()) {
            self.of_pages.push(Problem {
                path: path(),
                message: format!("{} is partly undecided: {limit}", page.name),
            });
        }
        for limit in limits {
            let Some(function) = limit.function() else {
                continue;
            };
            let example = Example {
                was_rationed: matches!(limit, Limit::Ration(_)),
                name: page.name.clone(),
                path: path(),
            };
            self.add(function.clone(), Affected { count: 1, example });
        }
    }

    fn add(&mut self, function: ModuleFunction, mut affected: Affected) {
        if let Some(known) = self.of_functions.remove(&function) {
            affected.count += known.count;
            affected.example = affected.example.min(known.example);
        }
        self.of_functions.insert(function, affected);
    }

    pub fn merge(&mut self, other: Self) {
        self.of_pages.extend(other.of_pages);
        for (function, affected) in other.of_functions {
            self.add(function, affected);
        }
    }

    /// Sorted.
    pub fn into_problems(self) -> Vec<Problem> {
        let of_function = |(function, Affected { count, example }): (_, Affected)| {
            let pages = match count - 1 {
                0 => format!("{} is", example.name),
                1 => format!("{} and 1 more page are", example.name),
                more => format!("{} and {} more pages are", example.name, HumanCount(more)),
            };
            Problem {
                path: example.path,
                message: format!("{pages} partly undecided: {}", Limit::Runaway(function)),
            }
        };
        let mut problems = self.of_pages;
        problems.extend(self.of_functions.into_iter().map(of_function));
        problems.sort();
        problems
    }
}
