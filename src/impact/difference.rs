//! How two outcomes of a page differ.

use std::collections::BTreeMap;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::outcome::{Calculation, Given, Outcome};

/// Lining up more results than this would take long.
const MOST_ALIGNED: usize = 5000;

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
    pub fn between(before: &Outcome, after: &Outcome) -> Option<Self> {
        let mut all = lined_up(&before.shown, &after.shown);
        let is_evident = all.iter().any(|it| matches!(it, Difference::Other { .. }));
        if !is_evident {
            all.extend(lined_up(&before.indirect, &after.indirect));
        }
        (!all.is_empty()).then(|| Self {
            all,
            change: change(before, after),
            is_evident,
        })
    }
}

fn change(before: &Outcome, after: &Outcome) -> Change {
    let [old, new] = [before, after].map(|outcome| {
        let mut counts = BTreeMap::<_, usize>::new();
        for error in outcome.shown.iter().filter(|given| given.is_error) {
            *counts.entry((error.origin, &error.text)).or_default() += 1;
        }
        counts
    });
    if new
        .iter()
        .any(|(error, count)| old.get(error) < Some(count))
    {
        Change::Broken
    } else if new.is_empty() && !old.is_empty() && after.unknowns <= before.unknowns {
        Change::Mended
    } else {
        Change::Changed
    }
}

/// Each call on the page is compared with itself.
fn lined_up(before: &[Given], after: &[Given]) -> Vec<Difference> {
    let mut by_origin = BTreeMap::<_, [Vec<&Given>; 2]>::new();
    for (side, all) in [before, after].into_iter().enumerate() {
        for given in all {
            by_origin.entry(given.origin).or_default()[side].push(given);
        }
    }
    let of_call = |[before, after]: &[Vec<&Given>; 2]| {
        if before.len() == after.len() || before.len() + after.len() > MOST_ALIGNED {
            return in_pairs(before, after);
        }
        let [old, new] = [before, after].map(|all| Vec::from_iter(all.iter().map(|it| &it.text)));
        let steps = capture_diff_slices(Algorithm::Myers, &old, &new).into_iter();
        steps
            .filter(|step| step.tag() != DiffTag::Equal)
            .flat_map(|step| in_pairs(&before[step.old_range()], &after[step.new_range()]))
            .collect()
    };
    let differences = by_origin.values().flat_map(of_call);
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
