//! How two outcomes of a page differ.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::given::{Calculation, Given, Origin, SCRIPT_ERROR};
use super::outcome::{Ending, PageResults};

/// Lining up more results than this would take long.
const MAX_ALIGNED: usize = 5000;

/// What one call on the page gave, before and after.
type Sides<'g> = [Vec<&'g Given>; 2];

/// The order is that of reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Broken,
    Mended,
    Changed,
}

/// One calculation that gives something else, or that only one version makes.
#[derive(Debug)]
pub(crate) enum Difference {
    Other { before: Given, after: Given },
    New(Given),
    Gone(Given),
}

pub(super) struct Differences {
    pub all: Vec<Difference>,
    pub change: Change,
    /// False where the page's text may be the same all the same: a condition need not show, and a
    /// module may print what a calculation did.
    pub is_evident: bool,
    /// The page passes a limit in one version, and runs to its end in the other.
    pub is_by_limit: bool,
}

impl Change {
    pub fn name(self) -> &'static str {
        match self {
            Self::Broken => "broken",
            Self::Mended => "mended",
            Self::Changed => "changed",
        }
    }
}

impl Difference {
    pub fn sides(&self) -> [Option<&Given>; 2] {
        match self {
            Self::Other { before, after } => [Some(before), Some(after)],
            Self::New(after) => [None, Some(after)],
            Self::Gone(before) => [Some(before), None],
        }
    }

    /// As it is now, unless it is gone.
    pub fn calculation(&self) -> &Calculation {
        let (Self::Other { after: given, .. } | Self::New(given) | Self::Gone(given)) = self;
        &given.calculation
    }

    /// An error counts also in place of an unknown.
    fn is_known(&self) -> bool {
        let [before, after] = self.sides();
        after.is_some_and(|after| after.is_error)
            || before
                .into_iter()
                .chain(after)
                .all(|given| given.text.is_some())
    }
}

impl Differences {
    /// None where no calculation is known to differ.
    pub fn between(before: &PageResults, after: &PageResults) -> Option<Self> {
        Self::in_limits(before, after).or_else(|| Self::in_results(before, after))
    }

    fn in_limits(before: &PageResults, after: &PageResults) -> Option<Self> {
        let (change, difference) = match (&before.ending, &after.ending) {
            (Ending::Whole, Ending::PastLimit(limit)) => {
                (Change::Broken, Difference::New(limit.clone()))
            }
            (Ending::PastLimit(limit), Ending::Whole) if after.is_known_to_be_sound() => {
                (Change::Mended, Difference::Gone(limit.clone()))
            }
            _ => return None,
        };
        Some(Self {
            all: vec![difference],
            change,
            is_evident: false,
            is_by_limit: true,
        })
    }

    fn in_results(before: &PageResults, after: &PageResults) -> Option<Self> {
        let mut shown = by_call(&before.shown, &after.shown);
        let mut all = lined_up(&shown);
        let is_evident = all.iter().any(|it| matches!(it, Difference::Other { .. }));
        if !is_evident {
            all.extend(lined_up(&by_call(&before.indirect, &after.indirect)));
        }
        let of_modules = by_call(&before.of_modules, &after.of_modules);
        all.extend(lined_up(&of_modules));
        shown.extend(of_modules);
        (!all.is_empty()).then(|| Self {
            all,
            change: change(before, after, &shown),
            is_evident,
            is_by_limit: false,
        })
    }
}

fn change(before: &PageResults, after: &PageResults, shown: &[Sides]) -> Change {
    let has_new_error = shown.iter().any(|sides| {
        let [old, new] = sides.each_ref().map(|all| error_counts(all));
        new.iter()
            .any(|(error, count)| old.get(error) < Some(count))
    });
    if has_new_error {
        Change::Broken
    } else if before.shows_error() && !after.shows_error() && after.unknowns <= before.unknowns {
        Change::Mended
    } else {
        Change::Changed
    }
}

/// A script error in other words is no new one.
fn error_counts<'g>(all: &[&'g Given]) -> BTreeMap<Option<&'g str>, usize> {
    let mut counts = BTreeMap::new();
    for error in all.iter().filter(|given| given.is_error) {
        let kind = |text: &'g str| {
            if text.starts_with(SCRIPT_ERROR) {
                SCRIPT_ERROR
            } else {
                text
            }
        };
        *counts.entry(error.text.as_deref().map(kind)).or_default() += 1;
    }
    counts
}

/// The calls that the edit wrote anew count as one.
fn by_call<'g>(before: &'g [Given], after: &'g [Given]) -> Vec<Sides<'g>> {
    let sides = [before, after];
    let origins = sides.map(|all| FxHashSet::from_iter(all.iter().map(|given| given.origin)));
    let is_in_both = |origin: &Origin| {
        matches!(origin, Origin::Offset(_)) || origins.iter().all(|side| side.contains(origin))
    };
    let mut calls = IndexMap::<_, Sides>::new();
    for (side, all) in sides.into_iter().enumerate() {
        for given in all {
            let call = Some(given.origin).filter(is_in_both);
            calls.entry(call).or_default()[side].push(given);
        }
    }
    calls.into_values().collect()
}

/// Each call on the page is compared with itself.
fn lined_up(calls: &[Sides]) -> Vec<Difference> {
    let of_call = |[before, after]: &Sides| {
        if before.len() == after.len() || before.len() + after.len() > MAX_ALIGNED {
            return in_pairs(before, after);
        }
        let [old, new] = [before, after].map(|all| Vec::from_iter(all.iter().map(|it| &it.text)));
        let steps = capture_diff_slices(Algorithm::Myers, &old, &new).into_iter();
        steps
            .filter(|step| step.tag() != DiffTag::Equal)
            .flat_map(|step| in_pairs(&before[step.old_range()], &after[step.new_range()]))
            .collect()
    };
    let differences = calls.iter().flat_map(of_call);
    differences.filter(Difference::is_known).collect()
}

fn in_pairs(before: &[&Given], after: &[&Given]) -> Vec<Difference> {
    let at = |index: usize| match (before.get(index).copied(), after.get(index).copied()) {
        (Some(before), Some(after)) => (before.text != after.text).then(|| Difference::Other {
            before: before.clone(),
            after: after.clone(),
        }),
        (Some(before), None) => Some(Difference::Gone(before.clone())),
        (None, after) => after.cloned().map(Difference::New),
    };
    (0..before.len().max(after.len())).filter_map(at).collect()
}
