//! The further numbers of an expression, which one fix mends along with the one that failed.

use crate::evidence::{Failure, Proposal};
use crate::expand::Frame;
use crate::expr::{Calculation, PhpVersion};
use crate::rules::shared::{PeopleNumber, is_shown_elsewhere};
use crate::wikitext::Span;

/// A number to rewrite.
struct Edit {
    in_expression: Span,
    in_page: Span,
    bare: String,
}

/// `first` mends the number that failed, which is typed in `frame`. None if no other number comes
/// before the next fault of another kind.
pub(super) fn added_to<'a>(
    first: &Proposal<'a>,
    failure: &Failure<'_, 'a>,
    frame: &'a Frame<'a>,
    is_argument: bool,
) -> Option<Proposal<'a>> {
    let mut edits = numbers_typed_in(frame, failure, is_argument, first.is_safe);
    edits.truncate(count_before_next_error(&edits, failure.evaluation.text));
    first.with_later(edits.into_iter().map(|edit| (edit.in_page, edit.bare)))
}

/// The unreadable numbers of the expression that are only digits and separators, in order.
fn numbers_typed_in<'a>(
    frame: &'a Frame<'a>,
    failure: &Failure<'_, 'a>,
    is_argument: bool,
    must_be_safe: bool,
) -> Vec<Edit> {
    let numerals = failure.library().site().numerals();
    let local_mark = numerals.map(|numerals| numerals.decimal_mark);
    let (mut edits, mut in_expression) = (Vec::new(), Span::default());
    for piece in failure.evaluation.input {
        in_expression = Span::new(in_expression.end, in_expression.end + piece.text.len());
        let Some((_, in_page)) = piece
            .typed()
            .filter(|(typed_in, _)| std::ptr::eq(*typed_in, frame))
        else {
            continue;
        };
        for number in PeopleNumber::all_in(piece.text, is_argument, local_mark) {
            let (in_expression, in_page) = (
                in_expression.part(number.range.clone()),
                in_page.part(number.range.clone()),
            );
            let is_safe = || {
                number.is_certain && !(is_argument && is_shown_elsewhere(failure, frame, in_page))
            };
            let is_unreadable = first_syntax_error(&piece.text[number.range.clone()]).is_some();
            if number.is_bare && is_unreadable && (!must_be_safe || is_safe()) {
                edits.extend(number.readings.first().map(|bare| Edit {
                    in_expression,
                    in_page,
                    bare: bare.clone(),
                }));
            }
        }
    }
    edits
}

/// Past another fault, digits and commas may mean something else, as in `max(1,200)`.
fn count_before_next_error(edits: &[Edit], expression: &str) -> usize {
    // Spaces keep each later byte in its place.
    let padded = |edit: &Edit| {
        let spaces = edit.in_expression.len().saturating_sub(edit.bare.len());
        (edit.in_expression, edit.bare.clone() + &" ".repeat(spaces))
    };
    let mended = Span::new(0, expression.len())
        .edited(expression, &Vec::from_iter(edits.iter().map(padded)));
    let end = first_syntax_error(&mended).unwrap_or(mended.len());
    edits.partition_point(|edit| edit.in_expression.end <= end)
}

fn first_syntax_error(expression: &str) -> Option<usize> {
    let error = Calculation::with_holes(expression, PhpVersion::default()).error?;
    (!error.kind.is_mathematical()).then_some(error.span.start)
}

#[cfg(test)]
mod tests {
    use crate::testing::fixed;

    #[test]
    fn one_fix_mends_the_numbers_of_an_expression() {
        assert_eq!(
            fixed("{{#expr: 1,234,567 + 1.500 + 2 000 000}}"),
            ("{{#expr: 1234567 + 1.500 + 2000000}}".into(), true)
        );
        assert_eq!(
            fixed(
                "Template:T = {{#expr: {{{1}}} + {{{2}}} * {{{1}}} }}\n{{T|1,000,000|2,000,000}}"
            ),
            ("{{T|1000000|2000000}}".into(), true)
        );
    }

    #[test]
    fn it_stops_at_a_guess_and_at_another_fault() {
        for rest in ["1,234 + 2,000,000", "max(1,200,300)", "2,000,000 km"] {
            assert_eq!(
                fixed(&format!("{{{{#expr: 1,000,000 + {rest}}}}}")),
                (format!("{{{{#expr: 1000000 + {rest}}}}}"), true)
            );
        }
    }
}
