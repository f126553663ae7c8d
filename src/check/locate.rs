//! Turns a fault into a finding, which no longer needs its page.

use xxhash_rust::xxh3::Xxh3;

use crate::evidence::{Alias, Fault, SharedCause, readable};
use crate::expand::Document;
use crate::finding::{Excerpt, Finding, Identity, Location, Particulars, Position};
use crate::wiki::Title;
use crate::wikitext::Span;

/// How many characters of a long line an excerpt shows before the fault, of it, and after it.
const WINDOW: (usize, usize, usize) = (40, 70, 25);
const LONGEST_WHOLE_LINE: usize = 110;
const LONGEST_FINGERPRINTED: usize = 2000;

pub(crate) fn locate(document: &Document, span: Span) -> Location {
    let position = |offset| {
        let (line, column) = document.position(offset);
        Position::new(line as u64, column as u64)
    };
    let in_page = position(span.start)..position(span.end);
    Location {
        label: document.label(),
        bytes: span.range(),
        in_file: in_page.clone(),
        in_page,
    }
}

pub(crate) fn finding_of(fault: &Fault) -> Finding {
    let particulars = Particulars {
        wiki: 0,
        rule: fault.rule,
        category: fault.category,
        severity: fault.severity,
        certainty: fault.certainty,
        message: fault.message.as_str().into(),
        help: fault.help.as_deref().map(Box::from),
        location: locate(fault.document, fault.span),
        excerpt: excerpt(fault.document.text(), fault.span),
        expression: fault.expression.as_deref().map(Box::from),
        result: fault.result.as_deref().map(Box::from),
        shows_result: fault.shows_result,
        quote: readable(fault.span.of(fault.document.text())).into(),
        witness: None,
        trace: trace(fault),
        affected_pages: Vec::new(),
        affected_count: 0,
        is_unused: false,
        fix: None,
        fingerprint: match &fault.shared_cause {
            Some(SharedCause::OnWiki(name)) => digest(&[fault.rule.name, name]),
            _ => fingerprint(fault.alias(), &fault.document.page.title),
        },
        aliases: Vec::new(),
    };
    particulars.into_finding()
}

/// The calls between the place to edit and the calculation.
fn trace(fault: &Fault) -> Vec<Location> {
    let chain: Vec<_> = fault.calls().collect();
    // A place that is not on the way, such as a template that only holds a number, leads
    // straight there.
    let between = chain
        .iter()
        .position(|call_site| call_site.document().is_same_page(fault.document))
        .unwrap_or(1);
    chain
        .iter()
        .take(between)
        .rev()
        .map(|call_site| locate(call_site.document(), call_site.call.span))
        .collect()
}

/// Under the page's title, and under those that it had in earlier releases.
pub(crate) fn identities_of(alias: Alias) -> Vec<Identity> {
    let page = &alias.document.page;
    let identity = |title| Identity {
        fingerprint: fingerprint(alias, title),
        path: page.origin.path.clone(),
        bytes: (alias.span.start, alias.span.end),
    };
    [&page.title]
        .into_iter()
        .chain(&page.origin.former_titles)
        .map(identity)
        .collect()
}

/// Baselines store this, so what goes into it must never change.
fn fingerprint(
    Alias {
        rule,
        document,
        span,
    }: Alias,
    title: &Title,
) -> u64 {
    let text = document.text();
    let innermost = document.calls_around(span).last();
    let around = innermost
        .and_then(|call| call.part_around(span))
        .map_or(span, |(_, part)| part.span);
    digest(&[
        rule.name,
        &title.namespace.to_string(),
        &title.text,
        span.of(text),
        around.of(text),
    ])
}

fn digest(fields: &[&str]) -> u64 {
    let mut hash = Xxh3::new();
    for field in fields {
        let start = &field[..field.floor_char_boundary(LONGEST_FINGERPRINTED)];
        start
            .split_ascii_whitespace()
            .for_each(|word| hash.update(word.as_bytes()));
        hash.update(b"\0");
    }
    hash.digest()
}

fn excerpt(text: &str, span: Span) -> Excerpt {
    let in_line = |character: &char| *character != '\n';
    let before: Vec<char> = text[..span.start]
        .chars()
        .rev()
        .take_while(in_line)
        .take(LONGEST_WHOLE_LINE + 1)
        .collect();
    let rest: Vec<char> = text[span.start..]
        .chars()
        .take_while(in_line)
        .take(LONGEST_WHOLE_LINE + 1)
        .collect();
    let (fault, after) = rest.split_at(span.of(text).chars().take(rest.len()).count());
    let fits = before.len() + rest.len() <= LONGEST_WHOLE_LINE;
    let (most_before, most, most_after) = if fits {
        (before.len(), fault.len(), after.len())
    } else {
        WINDOW
    };
    let cut = |part: &[char], most: usize| -> Vec<char> {
        part.iter()
            .copied()
            .take(most)
            .chain((part.len() > most).then_some('…'))
            .collect()
    };
    let mut text: String = cut(&before, most_before).into_iter().rev().collect();
    let start = text.len();
    text.extend(cut(fault, most));
    let end = text.len();
    if fault.len() <= most {
        text.extend(cut(after, most_after));
    }
    text.shrink_to_fit();
    Excerpt {
        text,
        fault: start..end,
    }
}
