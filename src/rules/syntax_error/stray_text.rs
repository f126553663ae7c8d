//! A template that gives a number, and with it a category or a line of text.

use crate::evidence::{Failure, MayRemove, Proposal, insert};
use crate::expand::{Document, Library, Source, piece_at};
use crate::wiki::namespace;
use crate::wikitext::{Node, Span};

/// The template, and the text in it that is not part of its number.
pub(super) fn find<'a>(failure: &Failure<'_, 'a>) -> Option<(&'a Document, Span)> {
    let (evaluation, at) = (failure.evaluation, failure.error.span.start);
    let (piece, start) = piece_at(evaluation.input, at)?;
    let (frame, offset) = match piece.source {
        Source::Tag(marker) => (marker.frame, marker.span.start),
        Source::Missing(call_site) => (call_site.frame, call_site.call.span.start),
        _ => piece
            .typed()
            .map(|(frame, span)| (frame, span.start + at - start))?,
    };
    let follows_number = evaluation.text[..at]
        .trim_end()
        .ends_with(|last: char| last.is_ascii_digit());
    // The token itself, then each call that led to it, while those are off the calculation's way.
    let callers = frame.caller.into_iter().flat_map(|caller| caller.chain());
    let places = [(frame, offset)]
        .into_iter()
        .chain(callers.map(|caller| (caller.frame, caller.call.span.start)));
    places
        .take_while(|(frame, _)| !evaluation.call_site.passes_through(frame))
        .filter_map(|(frame, offset)| {
            let span = stray_at(frame.document, offset, follows_number, failure.library())?;
            Some((frame.document, span))
        })
        .last()
}

/// With the white space before it.
fn stray_at(
    template: &Document,
    offset: usize,
    follows_number: bool,
    library: &Library,
) -> Option<Span> {
    let (text, nodes) = (template.text(), &template.tree.nodes);
    let index = nodes
        .iter()
        .position(|node| node.span().range().contains(&offset))?;
    let is_top_level = matches!(nodes[index], Node::Text(_)) || nodes[index].span().start == offset;
    if !is_top_level {
        return None;
    }
    let category = category_at(text, offset, library);
    let number_end = text[..offset].trim_end().len().max(nodes[0].span().start);
    if number_end == nodes[0].span().start || !follows_number {
        return category;
    }
    let starts_line = text[number_end..offset].contains('\n');
    // A comment or an include tag ends the stretch that can be wrapped.
    let mut end = offset;
    for node in &nodes[index..] {
        if node.span().start > end {
            break;
        }
        end = node.span().end;
    }
    (category.is_some() || starts_line)
        .then(|| Span::new(number_end, text[..end].trim_end().len().max(offset)))
}

fn category_at(text: &str, offset: usize, library: &Library) -> Option<Span> {
    let (link, _) = text[offset..].strip_prefix("[[")?.split_once("]]")?;
    let (prefix, _) = link.split_once(':')?;
    let is_category = library.site().namespace_named(prefix) == Some(namespace::CATEGORY);
    is_category.then(|| Span::new(offset, offset + link.len() + "[[]]".len()))
}

/// None inside `<includeonly>`, where the text is meant for the callers.
pub(super) fn hide(template: &Document, span: Span) -> Option<Proposal<'_>> {
    let before = template.text()[..span.start].to_ascii_lowercase();
    let is_for_callers = before.rfind("<includeonly>") > before.rfind("</includeonly>");
    let edits = vec![
        insert(span.start, "<noinclude>"),
        insert(span.end, "</noinclude>"),
    ];
    let proposal = Proposal::new(
        template,
        "put it between <noinclude> and </noinclude>",
        edits,
    );
    (!is_for_callers).then(|| proposal.removing(MayRemove::FaultyText))
}

#[cfg(test)]
mod tests {
    use crate::testing::{Case, fixed};

    #[test]
    fn it_is_kept_to_the_template_s_page() {
        for (template, mended) in [
            (
                "12[[Category:A]]",
                "12<noinclude>[[Category:A]]</noinclude>",
            ),
            (
                "[[Category:A]]12",
                "<noinclude>[[Category:A]]</noinclude>12",
            ),
            (
                "{{#expr: 6*2}} [[category:A]]",
                "{{#expr: 6*2}}<noinclude> [[category:A]]</noinclude>",
            ),
            (
                "12↵People in town.↵[[Category:A]]",
                "12<noinclude>\nPeople in town.\n[[Category:A]]</noinclude>",
            ),
            (
                "12↵{{Manual}}<noinclude>a</noinclude>",
                "12<noinclude>\n{{Manual}}</noinclude><noinclude>a</noinclude>",
            ),
        ] {
            let wiki = format!(
                "Template:Manual = Read me.\nTemplate:N = {template}\n{{{{#expr: {{{{N}}}} * 2}}}}"
            );
            assert_eq!(fixed(&wiki), (mended.into(), false), "{template}");
        }
    }

    #[test]
    fn a_category_for_callers_stays() {
        let case = Case::new(
            "Template:N = <includeonly>12[[Category:A]]</includeonly>\n{{#expr: {{N}} }}",
        );
        assert!(case.findings()[0].fix.is_none());
    }
}
