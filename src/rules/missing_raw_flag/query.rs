//! Queries of Cargo and Semantic MediaWiki that do not give a bare number.

use std::borrow::Cow;

use super::RULE;
use crate::evidence::{Fault, Proposal, Run, insert};
use crate::expand::functions::{ASK, CARGO_QUERY};
use crate::expand::{Document, FirstArgument};
use crate::finding::Severity;
use crate::wikitext::{Call, Node, Span};

/// A query as it is written.
struct Query<'a> {
    document: &'a Document,
    call: &'a Call,
    options: Vec<QueryOption<'a>>,
}

struct QueryOption<'a> {
    /// All of an argument that has no `=`.
    key: String,
    /// None if it is computed.
    value: Option<Cow<'a, str>>,
    end: usize,
}

pub(super) fn check<'a>(document: &'a Document, call: &'a Call, run: &Run) -> Option<Fault<'a>> {
    let (function, first) = document.function(call, run.library())?;
    let fault = match function.id() {
        _ if function.is(&CARGO_QUERY) => Query::read(document, call, Some(first))?.of_cargo(),
        id if function.is(&ASK) => Query::read(document, call, None)?.of_semantic_mediawiki(id),
        _ => None,
    };
    fault.filter(|fault| fault.severity != Severity::Note || run.context.wants_notes)
}

impl<'a> Query<'a> {
    /// None if the name of some option is computed. `first` is given where it is an option too.
    fn read(document: &'a Document, call: &'a Call, first: Option<FirstArgument>) -> Option<Self> {
        let text = document.text();
        let mut options = Vec::new();
        if let Some(first) = first {
            let (start, is_plain) = (first.text.of(text), first.nodes(call).is_empty());
            let (key, value) = start.split_once('=').or(is_plain.then_some((start, "")))?;
            let value = is_plain.then(|| value.into());
            options.push(QueryOption {
                key: key.trim().into(),
                value,
                end: call.name.span.end,
            });
        }
        for part in &call.arguments {
            let key = part.key().unwrap_or(&part.nodes);
            options.push(QueryOption {
                key: Node::plain_text(key, text)?.trim().into(),
                value: Node::plain_text(part.value(), text),
                end: part.key_span().unwrap_or(part.span).trimmed(text).end,
            });
        }
        Some(Self {
            document,
            call,
            options,
        })
    }

    fn has(&self, key: &str) -> bool {
        self.options.iter().any(|option| option.key == key)
    }

    /// Empty if it is left out, and None if it is computed.
    fn value(&self, key: &str) -> Option<&str> {
        let option = self.options.iter().rfind(|option| option.key == key);
        option.map_or(Some(""), |option| option.value.as_deref().map(str::trim))
    }

    fn fault(&self, message: &str) -> Fault<'a> {
        Fault::new(&RULE, self.document, self.call.span, message)
    }

    fn adding(&self, at: usize, text: &str, message: &str) -> Fault<'a> {
        let help = format!("add {text}");
        let proposal = Proposal::new(self.document, &help, vec![insert(at, text)]);
        self.fault(message).help(help).propose([proposal])
    }

    fn of_cargo(&self) -> Option<Fault<'a>> {
        let fills_template = self.value("format")? == "template";
        let is_html = !fills_template && !self.has("no html");
        let has_link_text = !self.has("more results text")
            || self
                .value("more results text")
                .is_some_and(|it| !it.is_empty());
        let adds_link = self.value("limit") == Some("1") && has_link_text;
        let inside = Span::new(self.call.span.start, self.call.span.end - "}}".len());
        let end = inside.trimmed(self.document.text()).end;
        let (options, message) = match (is_html, adds_link) {
            (true, true) => (
                "|no html|more results text=",
                "gives its number as HTML, with a link after it",
            ),
            (true, false) => ("|no html", "gives its number as HTML"),
            (false, true) => (
                "|more results text=",
                "has limit=1, so a link follows its number",
            ),
            (false, false) => {
                let is_text = self.value("fields")?.to_uppercase().starts_with("CONCAT");
                return (!fills_template && !is_text).then(|| self.with_commas());
            }
        };
        Some(self.adding(
            end,
            options,
            &format!("this query {message}, which #expr cannot read"),
        ))
    }

    /// Cargo's separator is its own setting, and not the language's.
    fn with_commas(&self) -> Fault<'a> {
        let fault = self
            .fault(SEPARATORS)
            .advise("ask for the field as CONCAT(field), which has none");
        Fault {
            severity: Severity::Note,
            ..fault
        }
    }

    fn of_semantic_mediawiki(&self, id: &str) -> Option<Fault<'a>> {
        let printouts = Vec::from_iter(self.options.iter().filter(|it| it.key.starts_with('?')));
        let format = self.value("format")?;
        let is_list = matches!(format, "" | "list" | "plainlist") && !self.has("template");
        let lists_pages = id == "ask" && is_list && printouts.is_empty() && !self.has("link");
        if lists_pages || matches!(format, "table" | "broadtable" | "ul" | "ol") {
            let fault = self.fault("this query gives links or a table, which #expr cannot read");
            return Some(fault.advise("ask for format=count, or read one value with #show"));
        }
        let [printout] = printouts[..] else {
            return None;
        };
        (is_list && !printout.key.contains('#')).then(|| Fault {
            severity: Severity::Note,
            ..self.adding(printout.end, "#-", SEPARATORS)
        })
    }
}

const SEPARATORS: &str =
    "this query prints a separator from 1,000 on, which breaks the calculation";
