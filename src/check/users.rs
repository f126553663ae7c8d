//! Who uses each template that calculates. Merging gives the same result in any order.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use xxhash_rust::xxh3::xxh3_64;

use crate::evidence::{Context, Landing, Run};
use crate::expand::{Arena, Document, Expansion, Frame, Library, Mode, Options};
use crate::wiki::{Page, Title};
use crate::wikitext::{Span, View};

/// How many different calls of a template are kept.
const MAX_CALLERS: usize = 100;
/// A longer call is not kept.
const LONGEST_CALLER: usize = 16 << 10;
/// How many of the templates that are built on a template are kept.
const MAX_WRAPPERS: usize = 16;

/// A call in the input that leads to a template.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Caller {
    pub title: Title,
    pub text: String,
}

#[derive(Default)]
pub(crate) struct Users {
    /// For each template, the calls with the lowest hashes: a sample that does not depend on the
    /// order of pages.
    callers: FxHashMap<Title, BTreeMap<u64, Caller>>,
    /// For each template, the first few that call it.
    wrappers: FxHashMap<Title, BTreeSet<Title>>,
}

impl Caller {
    /// A page that holds nothing but this call.
    pub fn alone(&self, library: &Library) -> Document {
        let page = Page::made_up(self.title.clone(), self.text.clone(), library.site());
        Document::new(Arc::new(page), View::Own, library.tags())
    }
}

impl Users {
    /// Notes the calls of a page that led to calculations in templates.
    pub fn note_callers(&mut self, page: &Document, expansion: &Expansion) {
        // Only to spare work, since noting a call twice changes nothing.
        let mut seen: SmallVec<*const Document, 8> = SmallVec::new();
        let (mut last_origin, mut hash) = (Span::default(), None);
        let mut last_frame: *const Frame = std::ptr::null();
        for evaluation in &expansion.evaluations {
            let call_site = evaluation.call_site;
            if std::ptr::eq(
                std::mem::replace(&mut last_frame, call_site.frame),
                call_site.frame,
            ) {
                continue;
            }
            let origin = call_site.origin().call.span;
            if std::mem::replace(&mut last_origin, origin) != origin {
                (seen, hash) = (SmallVec::new(), None);
            }
            let text = origin.of(page.text());
            let in_templates = call_site
                .chain()
                .filter(|outer| !outer.frame.is_root() && !outer.document().is_generated);
            for template in in_templates.map(|outer| outer.document()) {
                if !seen.contains(&std::ptr::from_ref(template)) {
                    seen.push(template);
                    if origin.len() > LONGEST_CALLER {
                        self.callers.entry(template.page.title.clone()).or_default();
                        continue;
                    }
                    let hash = *hash.get_or_insert_with(|| xxh3_64(text.as_bytes()));
                    self.add_caller(&template.page.title, hash, || Caller {
                        title: page.page.title.clone(),
                        text: text.into(),
                    });
                }
            }
        }
    }

    /// Notes the templates that this one calls.
    pub fn note_wrapper(&mut self, wrapper: &Document, library: &Library) {
        for callee in wrapper.calculating_callees(library) {
            self.add_wrapper(callee.page.title.clone(), wrapper.page.title.clone());
        }
    }

    fn add_caller(&mut self, template: &Title, hash: u64, caller: impl FnOnce() -> Caller) {
        let callers = match self.callers.get_mut(template) {
            Some(callers) => callers,
            None => self.callers.entry(template.clone()).or_default(),
        };
        let is_full = callers.len() == MAX_CALLERS;
        if is_full
            && callers
                .last_key_value()
                .is_some_and(|(last, _)| hash > *last)
        {
            return;
        }
        let caller = caller();
        if callers.get(&hash).is_none_or(|known| caller < *known) {
            callers.insert(hash, caller);
        }
        if callers.len() > MAX_CALLERS {
            callers.pop_last();
        }
    }

    fn add_wrapper(&mut self, template: Title, wrapper: Title) {
        let wrappers = self.wrappers.entry(template).or_default();
        wrappers.insert(wrapper);
        if wrappers.len() > MAX_WRAPPERS {
            wrappers.pop_last();
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (template, callers) in other.callers {
            self.callers.entry(template.clone()).or_default();
            for (hash, caller) in callers {
                self.add_caller(&template, hash, || caller);
            }
        }
        for (template, wrappers) in other.wrappers {
            for wrapper in wrappers {
                self.add_wrapper(template.clone(), wrapper);
            }
        }
    }

    /// Whether some page leads to a calculation in a template, even by a call too long to keep.
    pub fn is_used(&self, template: &Title) -> bool {
        self.callers.contains_key(template)
    }

    pub fn has_no_callers(&self) -> bool {
        self.callers.is_empty()
    }

    pub fn callers(&self, template: &Title) -> impl Iterator<Item = &Caller> + use<'_> {
        self.callers
            .get(template)
            .into_iter()
            .flat_map(BTreeMap::values)
    }

    /// The templates that lead to this one, nearest first.
    pub fn wrappers<'l>(&self, template: &Title, library: &'l Library) -> Vec<&'l Document> {
        let mut found = vec![template];
        let mut visited = 0;
        while visited < found.len() && found.len() <= MAX_WRAPPERS {
            for wrapper in self.wrappers.get(found[visited]).into_iter().flatten() {
                if !found.contains(&wrapper) {
                    found.push(wrapper);
                }
            }
            visited += 1;
        }
        found[1..]
            .iter()
            .filter_map(|title| library.transcluded(title))
            .collect()
    }

    /// Where the users of a template put the result of the call that starts at this offset.
    pub fn landing(&self, template: &Title, offset: usize, context: &Context) -> Option<Landing> {
        let landing_on = |page: &Document| {
            let has_holes = page.view == View::Transcluded;
            let options = Options {
                mode: Mode::Full,
                has_holes,
                is_anywhere: has_holes,
                ..context.options
            };
            let arena = Arena::new();
            let run = Run::new(context, page, options, &arena);
            let of_call = run.expansion.evaluations.iter().filter(|evaluation| {
                let call_site = evaluation.call_site;
                call_site.call.span.start == offset && call_site.document().page.title == *template
            });
            of_call
                .filter_map(|evaluation| run.landing(evaluation))
                .max()
        };
        // A call by itself says too little, since its page may write the attribute.
        let titles: BTreeSet<&Title> = self.callers(template).map(|caller| &caller.title).collect();
        let pages = titles.into_iter().filter_map(|title| {
            let page = Arc::new(context.library.page(title)?);
            landing_on(&Document::new(page, View::Own, context.library.tags()))
        });
        let wrappers = self.wrappers(template, context.library);
        let is_outermost = |wrapper: &&Document| !self.wrappers.contains_key(&wrapper.page.title);
        let outermost = wrappers.into_iter().filter(is_outermost);
        let mut landings = pages.chain(outermost.filter_map(landing_on));
        let first = landings.next()?;
        Some(if first == Landing::Text {
            first
        } else {
            landings
                .find(|landing| *landing == Landing::Text)
                .unwrap_or(first)
        })
    }
}
