//! The parameters of a template, as they are written.

use rustc_hash::FxHashSet;

use crate::expand::Document;
use crate::wikitext::{Call, Node};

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

pub(crate) fn has_parameter(template: &Document, name: &str) -> bool {
    struct Names(FxHashSet<String>);
    let names = template.memo.get_or_init(|| {
        let mut names = FxHashSet::default();
        Node::walk(&template.tree.nodes, &mut |node| {
            if let Node::Parameter(parameter) = node {
                names.insert(name_of(parameter, template).into());
            }
        });
        Names(names)
    });
    names.0.contains(name)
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
