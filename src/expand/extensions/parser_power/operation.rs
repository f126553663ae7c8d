//! What the functions for lists do with each item: fill a pattern, or call a template.

use std::ops::Range;

use super::power::{Power, is_empty};
use super::simple::has_call;
use crate::expand::expander::{Demand, Given};
use crate::expand::{Document, Head, Piece, Reason, Text, flatten};
use crate::wikitext::{BLANKS, Node};

pub(super) enum Operation<'a> {
    Pattern {
        pattern: Text<'a>,
        tokens: Vec<&'a str>,
        index_token: &'a str,
    },
    Template(Text<'a>),
}

/// What becomes of an operation's result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Fandom's fork runs a pattern that is shown only later, as part of the whole list.
    Shown,
    Key,
}

/// A token, and what takes its place.
pub(super) type Replacement<'a> = (&'a str, Text<'a>);

impl Operation<'_> {
    /// Into how many fields an item is split at most.
    pub fn fields(&self) -> usize {
        match self {
            Self::Pattern { tokens, .. } => tokens.len(),
            Self::Template(_) => usize::MAX,
        }
    }
}

impl<'a> Power<'_, 'a> {
    /// Where arguments go by position, Fandom's fork takes a token as it is written.
    pub fn token(&mut self, name: &str, default: &str) -> &'a str {
        let is_computed = |node: &Node| matches!(node, Node::Call(_) | Node::Parameter(_));
        let nodes = self
            .place_of(name)
            .map(|place| self.parameters[place].nodes);
        self.differs_if(
            !self.has_named_arguments() && nodes.unwrap_or_default().iter().any(is_computed),
        );
        self.setting(name, default)
    }

    fn has_named_arguments(&self) -> bool {
        self.call.function.id().starts_with("list")
    }

    /// One for each field.
    pub fn tokens(&mut self, name: &str, default: &str, field_separator: &str) -> Vec<&'a str> {
        let separator = if field_separator.is_empty() {
            ""
        } else {
            self.setting("tokensep", ",")
        };
        if separator.contains('\x7F') {
            self.meet_unknown(Reason::Unsupported);
        }
        let token = self.token(name, default);
        if separator.is_empty() {
            self.differs_if(token.trim_matches(BLANKS) != token || !field_separator.is_empty());
            return vec![token.trim_matches(BLANKS)];
        }
        token
            .split(separator)
            .map(|token| token.trim_matches(BLANKS))
            .collect()
    }

    /// The call's template, or else its pattern.
    pub fn operation(&mut self, field_separator: &str, default_token: &str) -> Operation<'a> {
        let template = self.value("template");
        if !self.read(template).is_empty() {
            return Operation::Template(template);
        }
        let index_token = self.token("indextoken", "");
        let tokens = self.tokens("token", default_token, field_separator);
        let uses = self.expander.store.uses;
        let pattern = self.value_or("pattern", default_token);
        if !self.has_named_arguments() {
            self.compare_early_expansion(pattern, &tokens, self.expander.store.uses > uses);
        }
        Operation::Pattern {
            pattern,
            tokens,
            index_token,
        }
    }

    /// For `#lstmap`, Fandom's fork expands the pattern's calls anew for each item, and its
    /// parameters only after the token is replaced.
    fn compare_early_expansion(
        &mut self,
        pattern: Text<'a>,
        tokens: &[&str],
        has_used_store: bool,
    ) {
        let nodes = self
            .place_of("pattern")
            .map_or(&[][..], |it| self.parameters[it].nodes);
        let (page, flat) = (
            self.call.site.document().text(),
            self.expander.flat(pattern),
        );
        let parameters = nodes
            .iter()
            .filter(|node| matches!(node, Node::Parameter(_)));
        let in_parameters = String::from_iter(parameters.clone().map(|node| node.span().of(page)));
        let site = self.call.site;
        let is_typed_here = |piece: &Piece<'a>| {
            let written = piece.before_escaping().unwrap_or(piece).written();
            written.is_some_and(|(frame, span)| {
                frame.is_same(site.frame) && site.call.span.contains(span)
            })
        };
        let passed_in = String::from_iter(
            pattern
                .iter()
                .filter(|it| !is_typed_here(it))
                .map(|it| it.text),
        );
        let meets_parameter = |token: &&str| {
            !token.is_empty()
                && !in_parameters.is_empty()
                && (in_parameters.contains(token) || passed_in.contains(token))
        };
        let differs = flat.is_empty()
            || has_used_store && has_call(nodes)
            || tokens.iter().any(meets_parameter);
        self.differs_if(differs);
    }

    /// Replaces all tokens in one pass. Of two in one place, the longer counts.
    pub fn replace(&mut self, text: Text<'a>, replacements: &[Replacement<'a>]) -> Text<'a> {
        let flat = self.expander.flat(text);
        self.expander.record.work += flat.len() * replacements.len() / 64;
        let (mut found, mut end): (Vec<(Range<usize>, Text)>, _) = (Vec::new(), 0);
        for (at, _) in flat.char_indices() {
            if at < end || self.expander.is_exhausted() {
                continue;
            }
            let fitting = replacements
                .iter()
                .filter(|(token, _)| !token.is_empty() && flat[at..].starts_with(token));
            if let Some(&(token, value)) = fitting.max_by_key(|(token, _)| token.len()) {
                end = at + token.len();
                found.push((at..end, value));
            }
        }
        let places = Vec::from_iter(found.iter().map(|(place, _)| place.clone()));
        let replaced = self.expander.splice(text, &places, |expander, number, _| {
            expander.repeat(found[number].1)
        });
        self.bounded(replaced)
    }

    /// `index` is the item's place in its list, if the function passes that on.
    pub fn apply(
        &mut self,
        operation: &Operation<'a>,
        fields: &[Text<'a>],
        index: Option<usize>,
        purpose: Purpose,
    ) -> Text<'a> {
        let index = index.map(|index| self.printed(&index.to_string()));
        match operation {
            Operation::Pattern { pattern, .. } if is_empty(pattern) => {
                let field = fields.first().copied().unwrap_or_default();
                self.differs_if(fields.len() > 1 || flatten(field).contains(['\\', '{']));
                field
            }
            Operation::Pattern {
                pattern,
                tokens,
                index_token,
            } => {
                let values = fields.iter().copied().chain(std::iter::repeat(&[][..]));
                let of_index = index.map(|index| (*index_token, index));
                let replacements = Vec::from_iter(
                    of_index
                        .into_iter()
                        .chain(tokens.iter().copied().zip(values)),
                );
                self.fill(pattern, &replacements, purpose)
            }
            Operation::Template(name) => {
                let number = |place| self.expander.format(format_args!("{place}"));
                let numbered = (1..)
                    .zip(fields)
                    .map(|(place, field): (usize, _)| (number(place), true, *field));
                let arguments =
                    Vec::from_iter(numbered.chain(index.map(|index| ("index", true, index))));
                self.call_template(name, &arguments)
            }
        }
    }

    fn fill(
        &mut self,
        pattern: Text<'a>,
        replacements: &[Replacement<'a>],
        purpose: Purpose,
    ) -> Text<'a> {
        let filled = self.replace(pattern, replacements);
        let flat = self.expander.flat(filled);
        let differs = self.may_be_fandom() && {
            let is_padded = flat.trim_matches(BLANKS) != flat;
            is_padded
                || !is_same_one_by_one(&flatten(pattern), replacements, flat)
                || self.has_markup(filled)
        };
        self.differs_if(differs);
        let unescaped = self.unescape(filled);
        if purpose == Purpose::Key {
            self.differs_if(flatten(unescaped).contains('\\'));
            return self.rerun_in_frame(unescaped);
        }
        let result = self.rerun(unescaped);
        self.differs_if(is_empty(result) && !is_empty(unescaped));
        result
    }

    /// Fandom's fork passes no `index`.
    pub fn call_template(&mut self, name: Text<'a>, arguments: &[Given<'a>]) -> Text<'a> {
        let (site, library) = (self.call.site, self.expander.library);
        let flat_name = self.read(name).trim_matches(BLANKS);
        let head = self.expander.head_named(flat_name, true).ok();
        let template = match head {
            Some(Head::Template(number)) => Some(library.document(number)),
            _ => None,
        };
        let reads_index = |template: &Document| {
            self.any_parameter(template, |parameter| {
                Node::plain_text(&parameter.name.nodes, template.text())
                    .is_none_or(|name| name.trim() == "index")
            })
        };
        let has_index = arguments.last().is_some_and(|(name, ..)| *name == "index");
        let is_text = matches!(head, Some(Head::Literal | Head::Function(..)));
        self.differs_if(
            has_index && self.may_be_fandom() && (is_text || template.is_some_and(reads_index)),
        );

        let is_plain = |text: Text| !flatten(text).contains(['{', '}', '|', '[', ']', '<', '\n']);
        let are_plain = is_plain(name) && arguments.iter().all(|(.., value)| is_plain(value));
        let Some(head) = head.filter(|_| template.is_some() && are_plain) else {
            let call = self.written_call(name, arguments);
            return self.rerun_in_frame(call);
        };
        if let Some(skipped) =
            self.skipped(template.is_some_and(|it| it.effects(library).may_calculate()))
        {
            return skipped;
        }
        let arguments = Vec::from_iter(
            arguments
                .iter()
                .map(|&(name, _, value)| (name, true, self.trimmed(value))),
        );
        let result = self
            .expander
            .capture(|expander| expander.call_with(site, &head, &arguments, Demand::Value));
        self.expander.as_result_of_call(site, result)
    }

    fn written_call(&mut self, name: Text<'a>, arguments: &[Given<'a>]) -> Text<'a> {
        let mut parts = vec![self.printed("{{"), name];
        for (name, _, value) in arguments {
            parts.extend([self.printed(&format!("|{name}=")), value]);
        }
        parts.push(self.printed("}}"));
        self.concat(&parts)
    }
}

/// Fandom's fork replaces one token after the other.
fn is_same_one_by_one(pattern: &str, replacements: &[Replacement], in_one_pass: &str) -> bool {
    let mut text = pattern.to_owned();
    for (token, value) in replacements.iter().filter(|(token, _)| !token.is_empty()) {
        let value = flatten(value);
        if text.matches(token).count() * value.len() > in_one_pass.len() {
            return false;
        }
        text = text.replace(token, &value);
    }
    text == in_one_pass
}
