//! One result of a page, as plain data, and where it comes from.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use crate::evidence::readable;
use crate::expand::{CallSite, Library};
use crate::wiki::namespace;
use crate::wikitext::Call;

/// How the text of a module's failure starts.
pub(super) const SCRIPT_ERROR: &str = "Script error";

/// A call in the source: of `#expr` or `#ifexpr`, or one that passes a limit. Or a module's function.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Calculation {
    pub page: String,
    pub line: usize,
    /// On one line, and perhaps shortened.
    pub source: String,
}

/// What one run of a calculation gave.
#[derive(Clone, Debug)]
pub(crate) struct Given {
    pub calculation: Arc<Calculation>,
    /// None where that is not known.
    pub text: Option<String>,
    pub number: Option<f64>,
    /// Readers see its error, or the `inf` or `nan` of a module.
    pub is_error: bool,
    /// Stands for the call of the page that led to it.
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// Where it starts, on a page that is the same in both versions.
    Offset(usize),
    /// The hash of its source, on an edited page.
    Source(u64),
}

/// Describes the calls of one expansion, each only once.
pub(super) struct Places<'r> {
    library: &'r Library<'r>,
    /// The page's own text is the same in both versions.
    keeps_origins: bool,
    calculations: FxHashMap<*const Call, Arc<Calculation>>,
    functions: FxHashMap<(String, String), Option<Arc<Calculation>>>,
    /// Of the calls on an edited page. A long one can lead to thousands of evaluations.
    source_hashes: FxHashMap<*const Call, u64>,
}

impl<'r> Places<'r> {
    pub fn new(library: &'r Library<'r>, is_edited: bool) -> Self {
        Self {
            library,
            keeps_origins: !is_edited,
            calculations: FxHashMap::default(),
            functions: FxHashMap::default(),
            source_hashes: FxHashMap::default(),
        }
    }

    pub fn origin(&mut self, call_site: CallSite) -> Origin {
        let origin = call_site.origin();
        if self.keeps_origins {
            return Origin::Offset(origin.call.span.start);
        }
        let source = origin.call.span.of(origin.document().text());
        let hash = self.source_hashes.entry(origin.call);
        Origin::Source(*hash.or_insert_with(|| xxh3_64(source.as_bytes())))
    }

    /// For a calculation that a module made up, this is the `#invoke`.
    pub fn calculation(&mut self, call_site: CallSite) -> Arc<Calculation> {
        let mut chain = call_site.chain();
        let written = chain.find(|call_site| !call_site.document().is_generated);
        let call_site = written.unwrap_or(call_site);
        let (document, span) = (call_site.document(), call_site.call.span);
        let known = self.calculations.entry(call_site.call).or_insert_with(|| {
            Arc::new(Calculation {
                page: self.library.site().full_name(&document.page.title),
                line: document.position(span.start).0,
                source: readable(span.of(document.text())),
            })
        });
        known.clone()
    }

    /// The line on which a function seems to start, or else the first. None if the module is missing.
    pub fn function(&mut self, (module, name): (&str, &str)) -> Option<Arc<Calculation>> {
        let describe = || {
            let title = self.library.site().title(module, namespace::MODULE)?;
            let page = self.library.page(&title)?;
            let defines = |line: &str| {
                let words = || line.split(|next: char| !next.is_alphanumeric() && next != '_');
                words().any(|word| word == "function") && words().any(|word| word == name)
            };
            Some(Arc::new(Calculation {
                page: module.into(),
                line: page.text.lines().position(defines).unwrap_or(0) + 1,
                source: readable(&format!("function {name}")),
            }))
        };
        let known = self.functions.entry((module.into(), name.into()));
        known.or_insert_with(describe).clone()
    }
}
