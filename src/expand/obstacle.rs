//! What keeps something from being known.

use super::{Library, Reason};
use crate::wiki::namespace;
use crate::wikitext::{BLANKS, Call, Node};

/// A reason, and the template, module or function that it lies in.
#[derive(Clone, Copy)]
pub(crate) struct Obstacle<'a> {
    pub reason: Reason,
    subject: Option<Subject<'a>>,
}

/// Few obstacles are ever named, so this only points at the text.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    /// A call, and the text of its page.
    Typed(&'a Call, &'a str),
    /// The name of a call, after expansion.
    Expanded(&'a str),
    /// The first argument of `#invoke`.
    Module(&'a str),
}

impl From<Reason> for Obstacle<'_> {
    fn from(reason: Reason) -> Self {
        Self {
            reason,
            subject: None,
        }
    }
}

impl<'a> Obstacle<'a> {
    /// An obstacle that came in with an argument keeps the subject that it has.
    pub(super) fn met_in(self, subject: Subject<'a>) -> Self {
        Self {
            subject: self.subject.or(Some(subject)),
            ..self
        }
    }

    /// Such as `Template:Area`, `Module:Math` or `#var`. None where no call is to blame.
    pub fn name(&self, library: &Library) -> Option<String> {
        Some(match self.subject? {
            Subject::Typed(call, page) => {
                let texts = call.name.nodes.iter().filter_map(|node| match node {
                    Node::Text(span) => Some(span.of(page)),
                    _ => None,
                });
                name_of_call(&texts.collect::<String>(), library)
            }
            Subject::Expanded(name) => name_of_call(name, library),
            Subject::Module(name) => name_of_page(name, namespace::MODULE, library),
        })
    }
}

fn name_of_call(written: &str, library: &Library) -> String {
    let written = written.trim_matches(BLANKS);
    let name = library.without_prefixes(written).unwrap_or(written);
    match name.split_once(':') {
        Some((function, _)) if library.function_at_start(name).is_some() => {
            // Only the functions without "#" can depend on letter case.
            if function.starts_with('#') {
                function.to_lowercase()
            } else {
                function.into()
            }
        }
        _ if library.vocabulary.variable(name).is_some() => name.into(),
        _ => name_of_page(name, namespace::TEMPLATE, library),
    }
}

fn name_of_page(name: &str, default_namespace: i32, library: &Library) -> String {
    let site = library.site();
    site.title(name, default_namespace)
        .map_or_else(|| name.into(), |title| site.full_name(&title))
}
