use std::sync::LazyLock;

use regex::Regex;

use crate::evidence::{Fault, Proposal, Run, insert, readable, rule};
use crate::expand::{Document, Function, Head, Library};
use crate::finding::Certainty;

use crate::wikitext::{self, Call, Node, Span, View};

rule! {
    /// Text was meant as a call of `#expr` or `#ifexpr`, but MediaWiki prints it as it is.
    ///
    /// It has three braces, is a brace short, lacks its colon, or has a space before the colon. The
    /// fix writes the call.
    ///
    /// ```wikitext reported
    /// {{{#expr: 2*3}}}
    /// {{#expr: 2*3}
    /// {#expr: 2*3}}
    /// {{#expr 2*3}}
    /// {{#ifexpr : 2 > 1|yes}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Write <nowiki>{{#expr 2*3}}</nowiki> or {<nowiki/>{#expr: 2*3}} or {{subst:#expr: 2*3}}, as {{#expr}} says.
    /// ```
    name: "malformed-call",
    category: Error,
    severity: Error,
    looks_at: [Text(check)],
}

/// How far after a lone opening its closing brace is looked for.
const LONGEST_CALL: usize = 2000;

/// A name, and what separates it from the expression.
static NAME: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"^\s*(#[\p{L}\p{M}_]+)(\s*[:;：]|)").ok());
static OPENING: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"(\{+)\s*(#[\p{L}\p{M}_]+)\s*:").ok());

fn check<'a>(document: &'a Document, run: &Run<'a>) -> Vec<Fault<'a>> {
    if !wikitext::may_hold_calls(document.text().as_bytes()) {
        return Vec::new();
    }
    let (library, mut faults) = (run.library(), Vec::new());
    Node::walk(&document.tree.nodes, &mut |node| match node {
        Node::Parameter(parameter) => faults.extend(three_braces(document, parameter, library)),
        Node::Call(call)
            if matches!(
                document.head(call, library),
                Head::Literal | Head::Computed | Head::Function(Function::Unknown(_), _)
            ) =>
        {
            faults.extend(bad_colon(document, call, library));
        }
        Node::Text(span) if span.of(document.text()).contains('{') => {
            brace_short(document, *span, library, &mut faults)
        }
        _ => {}
    });
    let is_shown = document.view == View::Own && !document.is_template();
    for fault in &mut faults {
        fault.result = Some(readable(fault.span.of(document.text())));
        if is_shown
            && document
                .calls_around(fault.span)
                .all(|call| call.span == fault.span)
        {
            fault.certainty = Certainty::Observed;
        }
    }
    faults
}

/// The name of a calculation at the start of a call, and the separator after it.
fn name_in(document: &Document, call: &Call, library: &Library) -> Option<(Span, Span)> {
    let Some(Node::Text(span)) = call.name.nodes.first() else {
        return None;
    };
    let found = NAME
        .as_ref()?
        .captures(Some(span.of(document.text())).filter(|text| text.contains('#'))?)?;
    library
        .vocabulary
        .function(&found[1])?
        .calculates()
        .then_some((
            span.part(found.get(1)?.range()),
            span.part(found.get(2)?.range()),
        ))
}

fn three_braces<'a>(
    document: &'a Document,
    parameter: &Call,
    library: &Library,
) -> Option<Fault<'a>> {
    let (_, separator) = name_in(document, parameter, library)?;
    let Span { start, end } = parameter.span;
    let mut edits = vec![
        (Span::new(start, start + 1), String::new()),
        (Span::new(end - 1, end), String::new()),
    ];
    if separator.of(document.text()) != ":" {
        edits.insert(1, (separator, ":".into()));
    }
    let fault = Fault::new(
        &RULE,
        document,
        parameter.span,
        "three braces make a parameter, not a call",
    );
    Some(
        fault
            .help("write two braces on each side")
            .propose([Proposal::rewrite(document, parameter.span, edits).safe_if(true)]),
    )
}

fn bad_colon<'a>(document: &'a Document, call: &Call, library: &Library) -> Option<Fault<'a>> {
    let (name, separator) = name_in(document, call, library)?;
    let rest = Span::new(separator.end, call.name.span.end);
    let is_glued_to_more = separator.is_empty() && rest.of(document.text()).starts_with(['{', '<']);
    let (message, edit) = match separator.of(document.text()) {
        ":" => return None,
        // What is glued to the name may supply the colon.
        "" if is_glued_to_more && rest.of(document.text()).contains(':') => return None,
        "" if rest.trimmed(document.text()).is_empty() => (
            "a pipe stands where the colon belongs",
            (
                Span::new(name.end, call.arguments.first()?.span.start),
                ":".into(),
            ),
        ),
        "" => ("the colon is missing", insert(name.end, ":")),
        typed if typed.ends_with(':') => {
            ("a space stands before the colon", (separator, ":".into()))
        }
        _ => ("this is not a colon", (separator, ":".into())),
    };
    let fault = Fault::new(
        &RULE,
        document,
        call.span,
        format!("{message}, so this is no call"),
    );
    Some(
        fault
            .help("put a colon right after the name")
            .propose([Proposal::rewrite(document, call.span, vec![edit]).safe_if(true)]),
    )
}

fn brace_short<'a>(
    document: &'a Document,
    text: Span,
    library: &Library,
    faults: &mut Vec<Fault<'a>>,
) {
    let page = document.text();
    for found in OPENING
        .iter()
        .flat_map(|opening| opening.captures_iter(text.of(page)))
    {
        let opening = text.part(found.get_match().range());
        let is_calculation = library
            .vocabulary
            .function(&found[2])
            .is_some_and(Function::calculates);
        let rest = &page[opening.end..page.floor_char_boundary(opening.end + LONGEST_CALL)];
        let closer = first_unmatched_brace(rest);
        let line = &rest[..closer
            .or(rest.find('\n'))
            .map_or(rest.len(), |end| rest.floor_char_boundary(end + 10))];
        // Manuals break a call on purpose, with a tag, an entity or a template for one of its
        // braces.
        let is_quoted = ["<nowiki", "&#12", "&#x7", "{{)"]
            .iter()
            .any(|trick| line.contains(trick))
            || found[1].len() == 1 && page[..opening.start].ends_with(['>', ';', '}']);
        if !is_calculation || is_quoted {
            continue;
        }
        let is_doubled = closer.is_some_and(|at| rest[at..].starts_with("}}"));
        let end = closer.map_or(opening.end, |at| {
            opening.end + at + 1 + usize::from(is_doubled)
        });
        let span = Span::new(opening.start, end);
        let lacks = [
            (found[1].len() == 1).then(|| insert(span.start, "{")),
            (!is_doubled).then(|| insert(end, "}")),
        ];
        let edits: Vec<_> = lacks.into_iter().flatten().collect();
        let message = match (closer, found[1].len()) {
            (None, 1) => continue,
            (Some(_), _) if edits.is_empty() => {
                "an unclosed [[ or a line that starts with = hides the end of this call"
            }
            (Some(_), _) => "this call is a brace short",
            (None, _) => "this call is never closed",
        };
        let proposal = (closer.is_some() && !edits.is_empty())
            .then(|| Proposal::rewrite(document, span, edits).safe_if(true));
        faults.push(
            Fault::new(&RULE, document, span, message)
                .help("a call stands between {{ and }}")
                .propose(proposal),
        );
    }
}

/// Gives up in deep nesting, so that a run of unclosed calls is not read again for each of them.
fn first_unmatched_brace(text: &str) -> Option<usize> {
    let mut depth = 0usize;
    for at in memchr::memchr2_iter(b'{', b'}', text.as_bytes()) {
        match (text.as_bytes()[at], depth) {
            (b'}', 0) => return Some(at),
            (b'}', _) => depth -= 1,
            (_, 40..) => return None,
            _ => depth += 1,
        }
    }
    None
}
