//! Calls with a brace too few, or too many.

use std::sync::LazyLock;

use regex::Regex;

use super::RULE;
use crate::evidence::{Fault, Proposal, insert, may_have_own_notation};
use crate::expand::{Document, Function, Library};
use crate::wikitext::{Node, Span};

/// How far after a lone opening its closing brace is looked for.
const LONGEST_CALL: usize = 2000;

static OPENING: LazyLock<Option<Regex>> =
    LazyLock::new(|| Regex::new(r"(\{+)\s*(#[\p{L}\p{M}_]+)\s*:").ok());

/// Whether a `#` follows a brace anywhere. Few articles have one.
pub(super) fn has_opening(text: &str) -> bool {
    memchr::memchr_iter(b'#', text.as_bytes()).any(|at| text[..at].trim_end().ends_with('{'))
}

pub(super) fn too_few<'a>(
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
        // ParserPower writes `{\{…}\}`, and DynamicPageList `²{…}²`, for a call that is to run later.
        // A template may hand such text on to them.
        let is_escaped = found[1].len() == 1
            && (page[..opening.start].ends_with('\\')
                || closer.is_some_and(|at| rest[at..].starts_with("}²"))
                || may_have_own_notation(document, opening, library));
        if !is_calculation || is_quoted || is_escaped {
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

/// Braces that pair with nothing on the page, in a row of braces at either end of a calculation.
pub(super) fn too_many<'a>(document: &'a Document, library: &Library) -> Vec<Fault<'a>> {
    let text = document.text();
    let calls = document.calls_of(Function::calculates, library);
    let touches_brace =
        |call: Span| text[call.end..].starts_with('}') || text[..call.start].ends_with('{');
    if !calls.iter().any(|(call, ..)| touches_brace(call.span)) {
        return Vec::new();
    }
    let mut faults = Vec::new();
    let mut last_end = None;
    for (row, beside) in unpaired_braces(document)
        .into_iter()
        .map(|row| (row, whole_row(text, row)))
    {
        let mut touching = calls.iter().map(|(call, ..)| call.span);
        let is_beside_call = touching.any(|call| match row.of(text).starts_with('}') {
            true => (beside.start..=row.start).contains(&call.end),
            false => (row.end..beside.end).contains(&call.start),
        });
        // In an expression, the error that it causes is reported.
        let is_in_expression = calls.iter().any(|(call, ..)| call.name.span.contains(row));
        if is_beside_call && !is_in_expression && last_end.replace(beside.end) != Some(beside.end) {
            let fault = Fault::new(
                &RULE,
                document,
                row,
                "this brace pairs with nothing, so readers see it",
            );
            let help = "take it out";
            faults.push(
                fault
                    .help(help)
                    .propose([Proposal::replace(document, row, "").saying(help)]),
            );
        }
    }
    faults
}

/// The longest row of the same brace that holds this one.
fn whole_row(text: &str, row: Span) -> Span {
    let brace = if row.of(text).starts_with('}') {
        '}'
    } else {
        '{'
    };
    Span::new(
        text[..row.start].trim_end_matches(brace).len(),
        text.len() - text[row.end..].trim_start_matches(brace).len(),
    )
}

/// In rows, in order. Empty where the page writes braces in ways that cannot be counted, or has so
/// many that they are no slips.
fn unpaired_braces(document: &Document) -> Vec<Span> {
    const MAX_ROWS: usize = 20;
    let text = document.text();
    let lowered = text.to_ascii_lowercase();
    if ["&#12", "&#x7", "brace;", "{{(", "{{)"]
        .iter()
        .any(|trick| lowered.contains(trick))
    {
        return Vec::new();
    }
    let (mut open, mut unpaired) = (Vec::new(), Vec::new());
    Node::walk(&document.tree.nodes, &mut |node| {
        let span = match node {
            Node::Text(span) => *span,
            Node::Tag(tag) if tag.body.is_empty() => tag.span,
            _ => return,
        };
        for at in
            memchr::memchr2_iter(b'{', b'}', span.of(text).as_bytes()).map(|at| span.start + at)
        {
            match text.as_bytes()[at] {
                _ if is_table_markup(text, at) => {}
                b'{' => open.push(at),
                _ if open.pop().is_none() => unpaired.push(at),
                _ => {}
            }
        }
    });
    // Unpaired both ways, they are more likely the halves of a call that is broken elsewhere.
    if !open.is_empty() && !unpaired.is_empty() {
        return Vec::new();
    }
    unpaired.append(&mut open);
    let rows = unpaired.chunk_by(|left, right| left + 1 == *right);
    let rows: Vec<Span> = rows
        .map(|row| Span::new(row[0], row[0] + row.len()))
        .collect();
    if rows.len() > MAX_ROWS {
        Vec::new()
    } else {
        rows
    }
}

/// A table may start in one template and end in another.
fn is_table_markup(text: &str, brace: usize) -> bool {
    let (before, from) = text.split_at(brace);
    let after_pipe = before.ends_with("{{!}}")
        || before.trim_end_matches([' ', '|']).ends_with('\n') && before.ends_with('|');
    from.starts_with("{|") || from.starts_with("{{{!}}") || from.starts_with('}') && after_pipe
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn a_stray_brace_is_taken_out() {
        for (text, mended) in [
            ("{{#expr: 1}}}", "{{#expr: 1}}"),
            ("{{{#expr: 1}} a", "{{#expr: 1}} a"),
            ("{{#if: a|{{#expr: 1}}}}}}", "{{#if: a|{{#expr: 1}}}}"),
            ("{|\n| {{#expr: 1}}}\n|}", "{|\n| {{#expr: 1}}\n|}"),
        ] {
            assert_eq!(fixed(text), (mended.into(), false));
        }
    }

    #[test]
    fn the_braces_of_other_notations_are_no_slips() {
        for text in [
            r"{{#listmap: list = 4,5 | token = @ | pattern = {\{#expr: @ * 2 }\} }}",
            r"{{#lstmap: 4,15 | , | @ | \{\{#ifexpr: @ > 9 \! big \! small \}\} }}",
            "{{#dpl:namespace=|format=,²{#expr:%NR%*2}²;,,}}",
            "{{#other: «{#expr: 2}» }}",
            "<dpl>format=,²{#expr:%NR%*2}²;,,</dpl>",
            r"{{List|pattern={\{#expr: @ * 2 }\} }}",
        ] {
            assert!(Case::new(text).rules().is_empty(), "{text}");
        }
        assert_eq!(fixed("m²{#expr: 2}}"), ("m²{{#expr: 2}}".into(), true));
    }

    #[test]
    fn a_brace_that_pairs_stays() {
        for text in [
            "{{#tag:math|\\frac{1}{ {{#expr: 2}}} }}",
            "<nowiki>{</nowiki>{{#expr: 1}}}",
            "&#123;{{#expr: 1}}}",
            "{{{#expr: 1}}, 2}",
            "{{#expr: 1}} }",
        ] {
            assert!(Case::new(text).rules().is_empty(), "{text}");
        }
    }
}
