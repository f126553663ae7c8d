//! Which other pages the expansion of a page can read, as far as its source tells.

use crate::expand::facts::Invoked;
use crate::expand::summary::ModuleSummary;
use crate::expand::{Document, Effects, Function, Head, Library, Role};
use crate::wiki::{Title, namespace};
use crate::wikitext::{BLANKS, Call, Node};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Need {
    Transclusion(Title),
    Invocation(Invoked),
    /// The code of a module. All that it needs in turn is among the needs of an invocation.
    Code(Title),
    /// Only whether a page exists. None where its name is computed.
    Existence(Option<Title>),
    /// Only expansion can tell which.
    AnyPage,
}

impl Document {
    pub fn needs(&self, library: &Library) -> Vec<Need> {
        let mut needs = Vec::new();
        Node::walk(&self.tree.nodes, &mut |node| match node {
            Node::Call(call) => needs.extend(self.need_of(call, library)),
            Node::Tag(tag) => needs.extend(any_page_for(library.vocabulary.tag(tag).effects)),
            Node::Text(_) | Node::Parameter(_) | Node::TooDeep(_) => {}
        });
        needs
    }

    /// All that expansion may ask about a template without entering it. None for a redirect, which
    /// is never entered.
    pub fn outside(&self, library: &Library) -> Option<Effects> {
        (library.redirect(self).is_none()).then(|| self.effects(library))
    }

    fn need_of(&self, call: &Call, library: &Library) -> Option<Need> {
        if let Some(written) = self.written(call, library) {
            return match written.invoked(library) {
                Some(invoked) => Some(Need::Invocation(invoked)),
                None => library.function_need(written.function, |role| written.plain(role)),
            };
        }
        match self.head(call, library) {
            Head::Variable(_) | Head::Literal => None,
            Head::Computed => Some(Need::AnyPage),
            // The head has followed redirects, which are pages that can be edited too.
            _ => {
                let texts = call.name.nodes.iter().filter_map(|node| match node {
                    Node::Text(span) => Some(span.of(self.text())),
                    _ => None,
                });
                let name: String = texts.collect();
                let name = library.without_prefixes(name.trim_matches(BLANKS))?;
                let title = library.site().title(name, namespace::TEMPLATE);
                title.map(Need::Transclusion)
            }
        }
    }
}

impl Library<'_> {
    /// The needs of a template or a module that is itself needed.
    pub fn needs_behind(&self, need: &Need) -> Vec<Need> {
        match need {
            Need::Transclusion(title) => {
                self.transcluded(title).map_or_else(Vec::new, |document| {
                    let target = self.redirect(document).cloned().map(Need::Transclusion);
                    document.needs(self).into_iter().chain(target).collect()
                })
            }
            Need::Invocation(invoked) => {
                self.needs_of_module(&self.module_summary(invoked.clone()))
            }
            Need::Code(_) | Need::Existence(_) | Need::AnyPage => Vec::new(),
        }
    }

    fn needs_of_module(&self, module: &ModuleSummary) -> Vec<Need> {
        let of_functions = module.functions.iter().filter_map(|(function, first)| {
            self.function_need(*function, |role| {
                first.clone().filter(|_| function.role(0) == role)
            })
        });
        (module.modules.iter().cloned().map(Need::Code))
            .chain(module.templates.iter().cloned().map(Need::Transclusion))
            .chain(of_functions)
            .chain(module.reads_any_page.then_some(Need::AnyPage))
            .chain(any_page_for(module.direct_effects))
            .collect()
    }

    /// `plain` gives the argument with a role, unless that is computed.
    fn function_need(
        &self,
        function: Function,
        plain: impl Fn(Role) -> Option<String>,
    ) -> Option<Need> {
        let has = |role| function.argument_with(role).is_some();
        let title = |role| self.site().title(&plain(role)?, namespace::MAIN);
        if has(Role::Module) || function.effects().contains(Effects::EXPANDS_ANYTHING) {
            Some(Need::AnyPage)
        } else if has(Role::Page) {
            Some(title(Role::Page).map_or(Need::AnyPage, Need::Transclusion))
        } else {
            has(Role::ExistingPage).then(|| Need::Existence(title(Role::ExistingPage)))
        }
    }
}

fn any_page_for(effects: Effects) -> Option<Need> {
    (effects.contains(Effects::EXPANDS_ANYTHING)).then_some(Need::AnyPage)
}
