//! Reads from a module's source, without running it, what it can load and have expanded.

mod tokens;

use crate::wikitext;
use tokens::Token::{self, Join, Sign, Text, Word};

/// How far after a function's name its arguments are looked at.
const LONGEST_CALL: usize = 200;

/// What the source says of a name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    Whole(String),
    /// The rest is computed.
    Start(String),
}

#[derive(Debug, Default)]
pub(crate) struct Survey {
    /// It may calculate, or expand wikitext that only running it would tell.
    pub expands_anything: bool,
    /// The templates and functions that it calls, named as between braces.
    pub calls: Vec<Name>,
    pub loads: Vec<Name>,
    /// It loads code whose name it has from elsewhere, as from a table of settings.
    pub loads_by_variable: bool,
    /// It looks at a page, or loads data, that is not among `loads`.
    pub reads_pages: bool,
    /// Its strings that name modules, for whatever purpose.
    pub mentions: Vec<Name>,
}

impl Survey {
    pub fn of(source: &str, names_module: impl Fn(&str) -> bool) -> Self {
        let (tokens, mut survey) = (tokens::tokens(source), Self::default());
        let mut preprocesses = false;
        for (place, token) in tokens.iter().enumerate() {
            let after = &tokens[place + 1..tokens.len().min(place + LONGEST_CALL)];
            // `frame.x` or `frame:x`, and not a function of the module's own.
            let is_field = place > 0 && matches!(tokens[place - 1], Sign(b'.' | b':'));
            match *token {
                Word("require") => match name_in(first_argument(after)) {
                    Some(name) => survey.loads.push(name),
                    None => survey.loads_by_variable = true,
                },
                // Data is loaded in a frame of its own, and hardly ever uses it.
                Word("loadData") => match name_in(first_argument(after)) {
                    Some(name @ Name::Whole(_)) => survey.loads.push(name),
                    _ => survey.reads_pages = true,
                },
                Word("getContent" | "loadJsonData") => survey.reads_pages = true,
                Word("content" | "exists" | "isRedirect" | "redirectTarget")
                    if place > 0 && tokens[place - 1] == Sign(b'.') =>
                {
                    survey.reads_pages = true
                }
                Word("expandTemplate" | "newTemplateParserValue") => {
                    survey.note_call(field("title", after).and_then(name_in))
                }
                Word("callParserFunction") => survey.note_call(function_name(after)),
                Word("preprocess" | "newParserValue") if is_field => {
                    match name_in(first_argument(after)) {
                        Some(Name::Whole(text)) => survey.note_wikitext(Text(&text)),
                        Some(Name::Start(_)) => preprocesses = true,
                        None => survey.expands_anything = true,
                    }
                }
                Word("ParserFunctions") => survey.expands_anything = true,
                Text(
                    "expandTemplate" | "callParserFunction" | "preprocess" | "ParserFunctions",
                ) if place > 0 && tokens[place - 1] == Sign(b'[') => survey.expands_anything = true,
                Text(text) if names_module(text) => survey.mentions.push(mention(text, after)),
                _ => {}
            }
        }
        if preprocesses {
            tokens.iter().for_each(|token| survey.note_wikitext(*token));
        }
        // A number that compares oddly counts as a calculation, if anything can be handed it.
        let is_odd = |token: &Token| matches!(token, Text(text) if wikitext::has_odd_number(text.as_bytes()));
        survey.expands_anything |= !survey.calls.is_empty() && tokens.iter().any(is_odd);
        survey
    }

    fn note_call(&mut self, name: Option<Name>) {
        self.expands_anything |= name.is_none();
        self.calls.extend(name);
    }

    /// Any string may become part of what is preprocessed, and so may a page or a `<nowiki>`.
    fn note_wikitext(&mut self, token: Token) {
        match token {
            Word("getContent" | "unstrip" | "unstripNoWiki") => self.expands_anything = true,
            // The other brace may follow.
            Text(text) if text.ends_with('{') => self.expands_anything = true,
            Text(text) => {
                // A name that runs to the end of the string goes on in the next.
                let open_ended = format!("{text}%");
                for name in wikitext::names_called(open_ended.as_bytes()) {
                    self.note_call(
                        name.and_then(|name| written_call(&String::from_utf8_lossy(name))),
                    );
                }
            }
            _ => {}
        }
    }
}

/// A function's name comes without its colon.
fn written_call(name: &str) -> Option<Name> {
    let colon = if name.starts_with('#') { ":" } else { "" };
    let is_whole = !name.contains(PLACEHOLDERS) && !name.contains('<');
    is_whole.then(|| Name::Whole(format!("{}{colon}", name.trim())))
}

/// Where formatting or an escape may put other text into a string.
const PLACEHOLDERS: [char; 3] = ['%', '$', '\\'];

/// The tokens from a call's first argument on.
fn first_argument<'t, 's>(after_name: &'t [Token<'s>]) -> &'t [Token<'s>] {
    match after_name {
        [Text(_), ..] => &after_name[..1],
        // As in `pcall(require, name)`.
        [Sign(b'(' | b','), rest @ ..] => rest,
        _ => &[],
    }
}

/// What an expression's first tokens say of its text.
fn name_in(expression: &[Token]) -> Option<Name> {
    match expression {
        [Text(text)] | [Text(text), Sign(b')' | b'}' | b',' | b';'), ..]
            if !text.contains('\\') =>
        {
            Some(Name::Whole((*text).into()))
        }
        [Text(text), Join, ..]
        | [
            Word("string"),
            Sign(b'.'),
            Word("format"),
            Sign(b'('),
            Text(text),
            ..,
        ]
        | [
            Sign(b'('),
            Text(text),
            Sign(b')'),
            Sign(b':'),
            Word("format"),
            ..,
        ] => Some(start_of(text)),
        _ => None,
    }
}

fn start_of(text: &str) -> Name {
    Name::Start(text.split(PLACEHOLDERS).next().unwrap_or(text).into())
}

fn mention(text: &str, after: &[Token]) -> Name {
    let goes_on =
        after.first() == Some(&Join) || text.contains(PLACEHOLDERS) || text.ends_with([':', '/']);
    if goes_on {
        start_of(text)
    } else {
        Name::Whole(text.into())
    }
}

/// The tokens from the value of a field on, in the table that a call is given.
fn field<'t, 's>(name: &str, after_name: &'t [Token<'s>]) -> Option<&'t [Token<'s>]> {
    let before_table = after_name
        .iter()
        .take_while(|token| matches!(token, Sign(b'(' | b',') | Word("frame")));
    let mut depth = 0;
    for place in before_table.count()..after_name.len() {
        match &after_name[place..] {
            [Sign(b'{'), ..] => depth += 1,
            [Sign(b'}'), ..] => depth -= 1,
            [Word(word), Sign(b'='), value @ ..] if depth == 1 && *word == name => {
                return Some(value);
            }
            _ => {}
        }
        if depth <= 0 {
            break;
        }
    }
    None
}

fn function_name(after_name: &[Token]) -> Option<Name> {
    let argument = field("name", after_name).unwrap_or_else(|| first_argument(after_name));
    let name = match name_in(argument)? {
        Name::Whole(name) => name,
        Name::Start(start) => start.split_once(':')?.0.into(),
    };
    Some(Name::Whole(format!("{name}:")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn survey(source: &str) -> Survey {
        Survey::of(source, |text| text.starts_with("Module:"))
    }

    fn whole(name: &str) -> Name {
        Name::Whole(name.into())
    }

    #[test]
    fn only_code_counts() {
        let found = survey(
            "local function preprocess(x) end -- frame:preprocess(x)\n--[=[ ]] require(x) ]=] local a = require( 'Module:A' ), require \"B\", 'it\\'s expandTemplate'",
        );
        assert!(!found.expands_anything && !found.loads_by_variable);
        assert_eq!(found.loads, [whole("Module:A"), whole("B")]);
    }

    #[test]
    fn calls_are_named_where_the_source_tells() {
        for (source, name) in [
            (
                "f:expandTemplate{ args = { title = 'B' }, title = 'A' }",
                whole("A"),
            ),
            (
                "pcall(frame.expandTemplate, frame, { title = 'Track/' .. x })",
                Name::Start("Track/".into()),
            ),
            ("f:callParserFunction('#expr', x)", whole("#expr:")),
            (
                "f:callParserFunction{ name = '#tag:' .. x }",
                whole("#tag:"),
            ),
            (
                "f:preprocess('{{#ifexist:' .. page .. '|1}}')",
                whole("#ifexist:"),
            ),
            (
                "f:preprocess('{{REVISIONID}}') return '{{' .. x .. '}}'",
                whole("REVISIONID"),
            ),
            (
                "f:preprocess(string.format('{{Flag|%s}}', x))",
                whole("Flag"),
            ),
        ] {
            let found = survey(source);
            assert_eq!(
                (found.expands_anything, found.calls),
                (false, vec![name]),
                "{source}"
            );
        }
    }

    #[test]
    fn what_only_running_tells_may_be_anything() {
        for source in [
            "f:preprocess(x)",
            "f:preprocess('{' .. '{A}}')",
            "f:preprocess('{{A<!-- -->|1}}')",
            "f:expandTemplate{ title = 'A', args = { '00e100' } }",
            "f:preprocess('{{' .. x .. '}}')",
            "f:preprocess('{{Flag ' .. x .. '}}')",
            "f:preprocess(('{{%s}}'):format(x))",
            "f:preprocess('' .. title:getContent())",
            "f:expandTemplate(call) local other = { title = 'A' }",
            "f:expandTemplate{ title = x and 'A' or 'B' }",
            "f:callParserFunction('#' .. x)",
            "f['preprocess'](f, x)",
            "mw.ext.ParserFunctions.expr(x)",
        ] {
            assert!(survey(source).expands_anything, "{source}");
        }
    }

    #[test]
    fn a_name_in_a_variable_is_among_the_mentions() {
        let found = survey("local name = 'Module:Data/' .. x local load = require");
        assert!(found.loads_by_variable);
        assert_eq!(found.mentions, [Name::Start("Module:Data/".into())]);
    }
}
