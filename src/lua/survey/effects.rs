//! What a stretch of code loads and has expanded by itself.

use super::names::{self, LONGEST_CALL, Name, first_argument, name_in};
use super::tokens::Token::{self, Sign, Text, Word};
use super::usage::{Fate, Usage, fate_of_result};
use crate::wikitext;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Named(Name),
    /// Its name is from elsewhere, as from a table of settings.
    InVariable,
    /// Its name starts with one from elsewhere, and goes on with this text and maybe more.
    AfterVariable(String),
    /// Whatever other code has loaded, which `package` gives.
    Loaded,
}

#[derive(Debug, Default)]
pub(crate) struct Effects {
    /// It may calculate, or expand wikitext that only running it would tell.
    pub expands_anything: bool,
    /// The templates and functions that it calls, named as between braces.
    pub calls: Vec<Name>,
    /// Modules, with what it uses of each.
    pub loads: Vec<(Target, Usage)>,
    /// It looks at a page, or loads data, that is not among `loads`.
    pub reads_pages: bool,
    /// It preprocesses text that starts with a string and goes on with others.
    pub joins_wikitext: bool,
}

/// A local variable that holds a module.
pub(super) type Import<'s> = (&'s str, Target);

impl Effects {
    /// Gives the variables in which the code keeps modules.
    pub(super) fn read<'s>(&mut self, code: &[Token<'s>]) -> Vec<Import<'s>> {
        let mut imports = Vec::new();
        for (place, token) in code.iter().enumerate() {
            let before = &code[..place];
            let after = &code[place + 1..code.len().min(place + LONGEST_CALL)];
            match (before.last(), *token) {
                (_, Word("require")) => imports.extend(self.note_load(before, &code[place + 1..])),
                (_, Word("package")) => self.loads.push((Target::Loaded, Usage::Whole)),
                (_, Word("loadData")) => match name_in(first_argument(after)) {
                    Some(name) => self.loads.push((Target::Named(name), Usage::Nothing)),
                    // Data that nothing names is taken to expand nothing.
                    None => self.reads_pages = true,
                },
                (_, Word("getContent" | "loadJsonData"))
                | (
                    Some(Sign(b'.')),
                    Word("content" | "exists" | "isRedirect" | "redirectTarget"),
                ) => self.reads_pages = true,
                (_, Word("expandTemplate" | "newTemplateParserValue")) => {
                    self.note_call(names::field("title", after).and_then(name_in))
                }
                (_, Word("callParserFunction")) => self.note_call(names::function_name(after)),
                // `frame.x` or `frame:x`, and not a function of the module's own.
                (Some(Sign(b'.' | b':')), Word("preprocess" | "newParserValue")) => {
                    match name_in(first_argument(after)) {
                        Some(Name::Whole(text)) => self.note_wikitext(Text(&text)),
                        Some(Name::Start(_)) => self.joins_wikitext = true,
                        None => self.expands_anything = true,
                    }
                }
                (_, Word("ParserFunctions"))
                | (
                    Some(Sign(b'[')),
                    Text(
                        "expandTemplate" | "callParserFunction" | "preprocess" | "ParserFunctions",
                    ),
                ) => self.expands_anything = true,
                _ => {}
            }
        }
        imports
    }

    fn note_load<'s>(&mut self, before: &[Token<'s>], after: &[Token]) -> Option<Import<'s>> {
        let argument = first_argument(&after[..after.len().min(LONGEST_CALL)]);
        let target = match name_in(argument) {
            Some(name) => Target::Named(name),
            None => {
                names::continuation_in(argument).map_or(Target::InVariable, Target::AfterVariable)
            }
        };
        let (usage, import) = match fate_of_result(before, after) {
            Fate::KeptIn(variable) => (Usage::Nothing, Some((variable, target.clone()))),
            Fate::Used(usage) => (usage, None),
        };
        self.loads.push((target, usage));
        import
    }

    fn note_call(&mut self, name: Option<Name>) {
        self.expands_anything |= name.is_none();
        self.calls.extend(name);
    }

    /// Any string may become part of what is preprocessed, and so may a page or a `<nowiki>`.
    pub(super) fn note_wikitext(&mut self, token: Token) {
        match token {
            Word("getContent" | "unstrip" | "unstripNoWiki") => self.expands_anything = true,
            // The other brace may follow.
            Text(text) if text.ends_with('{') => self.expands_anything = true,
            Text(text) if text.contains('{') => {
                // A name that runs to the end of the string goes on in the next.
                let open_ended = format!("{text}%");
                for name in wikitext::names_called(open_ended.as_bytes()) {
                    self.note_call(
                        name.and_then(|name| names::written_call(&String::from_utf8_lossy(name))),
                    );
                }
            }
            _ => {}
        }
    }
}
