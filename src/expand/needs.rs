//! Which other pages the expansion of a page can read, as far as its source tells.

use super::traits::Goal;
use super::vocabulary::Extension;
use super::{Document, FirstArgument, Function, Head, Library};
use crate::lua::{Effects, Name, Target};
use crate::wiki::{Title, namespace};
use crate::wikitext::{BLANKS, Call, Node};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    Transclusion(Title),
    Module(Title),
    /// Only whether a page exists. None where its name is computed.
    Existence(Option<Title>),
    /// Only expansion can tell which.
    AnyPage,
}

impl Document {
    pub fn needs(&self, library: &Library) -> Vec<Need> {
        let mut needs = Vec::new();
        Node::walk(&self.tree.nodes, &mut |node| {
            if let Node::Call(call) = node {
                needs.extend(self.need_of(call, library));
            }
        });
        needs
    }

    /// All that expansion may ask about a template without entering it. None for a redirect, which
    /// is never entered.
    pub fn outside(&self, library: &Library) -> Option<([bool; Goal::COUNT], bool)> {
        let goals = [
            Goal::Calculation,
            Goal::Comparison,
            Goal::Setting,
            Goal::Store,
        ];
        let reaches = goals.map(|goal| self.reaches(goal, library));
        library
            .redirect(self)
            .is_none()
            .then_some((reaches, self.has_odd_number()))
    }

    fn need_of(&self, call: &Call, library: &Library) -> Option<Need> {
        match self.head(call, library) {
            Head::Variable(_) | Head::Literal => None,
            Head::Computed => Some(Need::AnyPage),
            Head::Function(function, first) => {
                self.need_of_function(*function, *first, call, library)
            }
            // The head has followed redirects, which are pages that can be edited too.
            Head::Template(_) | Head::Missing(_) | Head::Unknown(_) => {
                let texts = call.name.nodes.iter().filter_map(|node| match node {
                    Node::Text(span) => Some(span.of(self.text())),
                    _ => None,
                });
                let name: String = texts.collect();
                library.template_need(&name)
            }
        }
    }

    fn need_of_function(
        &self,
        function: Function,
        first: FirstArgument,
        call: &Call,
        library: &Library,
    ) -> Option<Need> {
        let name = || {
            let rest = Node::plain_text(first.nodes(call), self.text())?;
            let whole = format!("{}{rest}", first.text.of(self.text()));
            Some(whole.trim_matches(BLANKS).to_owned())
        };
        library.function_need(function, name)
    }
}

impl Library<'_> {
    /// What the page that is needed needs in turn.
    pub fn needs_behind(&self, need: &Need) -> Vec<Need> {
        let needs = match need {
            Need::Transclusion(title) => self.transcluded(title).map(|document| {
                let target = self.redirect(document).cloned().map(Need::Transclusion);
                document.needs(self).into_iter().chain(target).collect()
            }),
            Need::Module(title) => self.survey(title).map(|survey| {
                survey
                    .all_effects()
                    .flat_map(|effects| self.needs_of_code(effects))
                    .collect()
            }),
            Need::Existence(_) | Need::AnyPage => None,
        };
        needs.unwrap_or_default()
    }

    fn needs_of_code(&self, effects: &Effects) -> Vec<Need> {
        // Joined wikitext can hold the strings of other modules.
        if effects.expands_anything || effects.joins_wikitext || effects.reads_pages {
            return vec![Need::AnyPage];
        }
        let loaded = effects.loads.iter().filter_map(|(target, _)| match target {
            Target::Named(Name::Whole(name)) => {
                self.site().title(name, namespace::MAIN).map(Need::Module)
            }
            Target::Named(Name::Start(_)) | Target::InVariable | Target::AfterVariable(_) => {
                Some(Need::AnyPage)
            }
            Target::Loaded => None,
        });
        let called = effects.calls.iter().filter_map(|name| match name {
            Name::Whole(name) => match self.function_at_start(name) {
                Some((function, _)) => self.function_need(function, || None),
                None if name.starts_with(['/', '.']) => Some(Need::AnyPage),
                None => self.template_need(name),
            },
            Name::Start(_) => Some(Need::AnyPage),
        });
        loaded.chain(called).collect()
    }

    fn template_need(&self, name: &str) -> Option<Need> {
        let name = self.without_prefixes(name.trim_matches(BLANKS))?;
        self.site()
            .title(name, namespace::TEMPLATE)
            .map(Need::Transclusion)
    }

    /// `name` gives its first argument, unless that is computed.
    fn function_need(&self, function: Function, name: impl Fn() -> Option<String>) -> Option<Need> {
        let title = || self.site().title(&name()?, namespace::MAIN);
        Some(match function {
            Function::IfExist => Need::Existence(title()),
            Function::Invoke(_) => name()
                .and_then(|name| self.module_named(&name))
                .map_or(Need::AnyPage, Need::Module),
            Function::Extension(Extension::Section(_)) => {
                title().map_or(Need::AnyPage, Need::Transclusion)
            }
            Function::Extension(extension) if extension.calls_any_page() => Need::AnyPage,
            _ => return None,
        })
    }
}
