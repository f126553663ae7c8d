//! The parameters of a template, as they are written.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::expand::{CallSite, Document, Piece};
use crate::wikitext::{Call, Node, Span};

pub(crate) fn name_of<'a>(parameter: &Call, document: &'a Document) -> &'a str {
    parameter
        .name
        .span
        .trimmed(document.text())
        .of(document.text())
}

/// The parameters of this name among some nodes, outer ones first.
pub(crate) fn uses_of<'a>(name: &str, nodes: &'a [Node], document: &Document) -> Vec<&'a Call> {
    let mut uses = Vec::new();
    Node::walk(nodes, &mut |node| match node {
        Node::Parameter(parameter) if name_of(parameter, document) == name => {
            uses.push(&**parameter)
        }
        _ => {}
    });
    uses
}

/// How often each name stands in a template.
struct Names(FxHashMap<String, usize>);

fn names_in(template: &Document) -> Arc<Names> {
    template.memo.get_or_init(|| {
        let mut names = FxHashMap::default();
        Node::walk(&template.tree.nodes, &mut |node| {
            if let Node::Parameter(parameter) = node {
                *names
                    .entry(name_of(parameter, template).into())
                    .or_default() += 1;
            }
        });
        Names(names)
    })
}

pub(crate) fn has_parameter(template: &Document, name: &str) -> bool {
    names_in(template).0.contains_key(name)
}

/// For a name that stands only once: a commoner one that it is with a stray letter or two before it.
pub(crate) fn likelier_name<'n>(template: &Document, name: &'n str) -> Option<&'n str> {
    const SHORTEST: usize = 5;
    let names = names_in(template);
    let rests = name
        .char_indices()
        .skip(1)
        .take(2)
        .map(|(at, _)| &name[at..]);
    let is_commoner = |rest: &&str| rest.len() >= SHORTEST && names.0.get(*rest) > Some(&1);
    rests
        .filter(|_| names.0.get(name) == Some(&1))
        .find(is_commoner)
}

pub(crate) fn has_blank_default(parameter: CallSite) -> bool {
    !parameter.call.arguments.is_empty()
        && default_of(parameter.call, parameter.document()).is_none()
}

/// Whether an argument of a call has a parameter whose value holds a wanted piece.
pub(crate) fn mentions<'a>(
    site: CallSite<'a>,
    argument: Span,
    is_wanted: impl Fn(&Piece<'a>) -> bool,
) -> bool {
    let mut is_found = false;
    let nodes = site
        .call
        .part_around(argument)
        .map_or(&[][..], |(_, part)| part.value());
    Node::walk(nodes, &mut |node| {
        if let Node::Parameter(parameter) = node {
            let value = site
                .frame
                .argument(name_of(parameter, site.document()))
                .and_then(|it| it.value.get());
            is_found |= value.unwrap_or_default().iter().any(&is_wanted);
        }
    });
    is_found
}

/// None where it has no default, or a blank one.
pub(crate) fn default_of<'a>(parameter: &Call, document: &'a Document) -> Option<&'a str> {
    let default = parameter.arguments.first()?.span.trimmed(document.text());
    (!default.is_empty()).then(|| default.of(document.text()))
}

/// What takes the place of a parameter so that a blank gets its default too.
pub(crate) fn with_default_for_blank(parameter: &Call, document: &Document) -> Option<String> {
    let (name, default) = (
        name_of(parameter, document),
        default_of(parameter, document)?,
    );
    Some(format!(
        "{{{{#if: {{{{{{{name}|}}}}}}|{{{{{{{name}}}}}}}|{default}}}}}"
    ))
}
