//! Settings of the wiki that nothing gives, and that one expansion takes a value for.

/// A page that asks about more namespaces than this stays undecided.
const MAX_ASSUMED: usize = 3;

/// Whether some namespaces have subpages.
#[derive(Clone, Copy, Default)]
pub(crate) struct Assumed([Option<(i32, bool)>; MAX_ASSUMED]);

impl Assumed {
    pub(super) fn has_subpages(self, namespace: i32) -> Option<bool> {
        let mut assumed = self.0.into_iter().flatten();
        assumed
            .find(|(own, _)| *own == namespace)
            .map(|(_, has)| has)
    }

    /// The same with each answer for one more namespace. None if that would be too many.
    pub fn each_way(self, namespace: i32) -> Option<[Self; 2]> {
        let free = self.0.iter().position(Option::is_none)?;
        Some([false, true].map(|has_subpages| {
            let mut more = self;
            more.0[free] = Some((namespace, has_subpages));
            more
        }))
    }
}
