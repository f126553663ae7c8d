//! What can be told of calls and tags in text that has not been parsed.

use crate::expand::{Effects, Function, Head, Library, Role};
use crate::wiki::Title;
use crate::wikitext::BLANKS;

impl Library<'_> {
    /// The page that the name of an opening calls, or what else it means.
    pub(super) fn title_in_raw_name(&self, name: &str) -> Result<Title, Head> {
        // A comment or a tag may stand in the name, and an entity may be escaped once or twice.
        if name.contains(['<', '&']) {
            return Err(Head::Computed);
        }
        self.title_named(name.trim_matches(BLANKS), true)
    }

    /// What a function may do. `plain` gives the argument with a role, unless that is computed.
    pub(super) fn effects_of_function(
        &self,
        function: Function,
        plain: impl FnOnce(Role) -> Option<String>,
    ) -> Effects {
        let Some(tag) = plain(Role::Tag) else {
            return effects_with_any_arguments(function);
        };
        let of_tag = self.vocabulary.tag_named(&tag).map(|tag| tag.effects);
        function.effects() | of_tag.unwrap_or_default() & Effects::OF_OPAQUE_TAG
    }

    /// Those of the `wanted` effects that the tags in some raw text may have.
    pub(super) fn effects_of_tags_in(&self, text: &[u8], wanted: Effects) -> Effects {
        let tags = self.vocabulary.all_tags();
        let tags = Vec::from_iter(tags.filter(|(_, tag)| tag.effects.intersects(wanted)));
        if tags.is_empty() {
            return Effects::empty();
        }
        let mut effects = Effects::empty();
        for at in memchr::memchr2_iter(b'<', b'&', text) {
            let rest = text[at..].strip_prefix(b"&lt;").unwrap_or(&text[at + 1..]);
            for (name, tag) in &tags {
                if (rest.get(..name.len()))
                    .is_some_and(|it| it.eq_ignore_ascii_case(name.as_bytes()))
                {
                    effects |= tag.effects & wanted;
                }
            }
        }
        effects
    }
}

/// What a function may do in a call whose arguments have not been read.
pub(super) fn effects_with_any_arguments(function: Function) -> Effects {
    let has = |role| function.argument_with(role).is_some();
    if has(Role::Module) || has(Role::Page) {
        function.effects() | Effects::EXPANDS_ANYTHING
    } else if has(Role::Tag) {
        function.effects() | Effects::OF_OPAQUE_TAG
    } else {
        function.effects()
    }
}
