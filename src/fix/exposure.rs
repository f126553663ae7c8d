//! Which text of a page stands in some output as it is typed.

use crate::evidence::Exposure;
use crate::expand::Text;
use crate::wiki::Title;
use crate::wikitext::Span;

/// The stretches that stand in links, and all stretches. Each list is sorted and disjoint.
#[derive(Default)]
pub(super) struct Exposed([Vec<Span>; 2]);

impl Exposed {
    /// `offset` is where the text that was expanded starts in that page.
    pub fn of_page(page: &Title, offset: usize, output: Text) -> Self {
        let (mut linked, mut all, mut is_in_link) = (Vec::new(), Vec::new(), false);
        for piece in output {
            if let Some(bracket) = piece.text.rfind(['[', ']']) {
                is_in_link = piece.text[bracket..].starts_with('[');
            }
            let typed = piece.typed();
            if let Some((_, span)) = typed.filter(|(frame, _)| frame.document.page.title == *page) {
                let span = Span::new(span.start + offset, span.end + offset);
                linked.extend(is_in_link.then_some(span));
                all.push(span);
            }
        }
        Self([linked, all].map(merged))
    }

    pub fn has(&self, span: Span, exposure: Exposure) -> bool {
        let spans = &self.0[exposure as usize];
        let next = spans.get(spans.partition_point(|other| other.end <= span.start));
        next.is_some_and(|other| other.overlaps(span))
    }
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.sort_unstable();
    spans.dedup_by(|later, earlier| {
        let is_joined = later.start <= earlier.end;
        if is_joined {
            earlier.end = earlier.end.max(later.end);
        }
        is_joined
    });
    spans
}
