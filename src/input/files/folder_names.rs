//! What a folder's name suggests, before the wiki's own namespaces are known.

use crate::wiki::{Language, namespace};

pub(in crate::input) fn is_english_template_folder(name: &str) -> bool {
    name.eq_ignore_ascii_case("template") || name.eq_ignore_ascii_case("templates")
}

/// Whether it holds only what version control or an archiver keeps for itself.
pub(in crate::input) fn is_tools_folder(name: &str) -> bool {
    [".git", ".hg", ".svn", ".jj", ".bzr", "__MACOSX"].contains(&name)
}

pub(super) fn is_capitalised(name: &str) -> bool {
    !name.starts_with(char::is_lowercase)
}

/// In any language.
pub(super) fn names_namespace(name: &str) -> bool {
    is_capitalised(name) && !Language::naming_namespace(name).is_empty()
}

pub(super) fn names_templates(name: &str) -> bool {
    let name = without_redirects(name);
    is_english_template_folder(name)
        || is_capitalised(name) && is_name_of(namespace::TEMPLATE, name)
}

pub(super) fn names_modules(name: &str) -> bool {
    name.eq_ignore_ascii_case("modules") || is_name_of(namespace::MODULE, name)
}

fn is_name_of(namespace: i32, name: &str) -> bool {
    Language::naming_namespace(name)
        .iter()
        .any(|&(_, number)| number == namespace)
}

/// `Template Redirects` holds pages of the namespace `Template`.
pub(super) fn without_redirects(name: &str) -> &str {
    name.rsplit_once([' ', '_', '-'])
        .filter(|(_, last_word)| last_word.eq_ignore_ascii_case("redirects"))
        .map_or(name, |(namespace, _)| namespace)
}

pub(super) fn prefix(part: &str) -> Option<&str> {
    part.split_once(':').map(|(prefix, _)| prefix)
}
