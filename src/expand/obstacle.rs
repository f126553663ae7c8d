//! What keeps something from being known.

use super::{Library, Reason};
use crate::wiki::{Question, namespace};
use crate::wikitext::{BLANKS, Call, Node};

/// The hint for a page that is not in the input.
pub(crate) const WHOLE_WIKI: &str = "--whole-wiki";

/// A reason, and the template, module or function that it lies in.
#[derive(Clone, Copy)]
pub(crate) struct Obstacle<'a> {
    pub reason: Reason,
    subject: Option<Subject<'a>>,
    pub(super) query: Option<&'a Query<'a>>,
}

/// What a live wiki is yet to be asked, to take an obstacle away.
pub(super) enum Query<'a> {
    Call {
        call: &'a str,
        is_general: bool,
    },
    /// For all that this call of a template gives. It is written out when the template ends.
    Template(&'a Call),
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
    /// The name of a tag.
    Tag(&'a str),
    /// Whether a namespace has subpages.
    Subpages(i32),
}

impl From<Reason> for Obstacle<'_> {
    fn from(reason: Reason) -> Self {
        Self {
            reason,
            subject: None,
            query: None,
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

    pub(super) fn with_query(self, query: Option<&'a Query<'a>>) -> Self {
        Self { query, ..self }
    }

    /// What to ask the wiki, on the page with this name.
    pub fn question(&self, page: &str) -> Option<Question> {
        let Query::Call { call, is_general } = *self.query? else {
            return None;
        };
        Some(Question {
            page: (!is_general).then(|| page.into()),
            call: call.into(),
        })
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
            Subject::Tag(name) => format!("<{}>", name.to_lowercase()),
            Subject::Subpages(namespace::MAIN) => "subpages".into(),
            Subject::Subpages(number) => match library.site().namespace_name(number) {
                Some(name) => format!("subpages in {name}:"),
                None => format!("subpages in namespace {number}"),
            },
        })
    }

    /// The flag or the key that would take it away.
    pub fn hint(&self, library: &Library) -> Option<&'static str> {
        match (self.reason, self.subject) {
            (Reason::MissingTemplate | Reason::MissingModule, _) => {
                (library.follows_templates && !library.is_whole_wiki).then_some(WHOLE_WIKI)
            }
            (Reason::Setting, Some(Subject::Subpages(namespace::MAIN))) => Some("subpages"),
            (Reason::Setting, _) => Some("--siteinfo"),
            (_, Some(Subject::Tag(name))) => {
                let tag = library.vocabulary.tag_named(name)?;
                tag.is_opaque().then_some("live-tags")
            }
            (Reason::Extension | Reason::LiveValue, _) => {
                let is_open = library.answers().is_none() || self.question("").is_some();
                is_open.then_some("--ask")
            }
            _ => None,
        }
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
