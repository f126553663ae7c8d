//! Runs the rules on one view of one page.

use super::{certainty, dispatch};
use crate::evidence::{Context, Fault, Run};
use crate::expand::{Arena, Document, Options};
use crate::wikitext::View;

/// The steps that a template may take without a caller. Few branches are decided then, so it needs
/// far fewer than a page.
const WORK_WITH_HOLES: usize = 100_000;
const WORK_PER_CALL: usize = 20;

pub(crate) struct Examination<'a> {
    pub faults: Vec<Fault<'a>>,
    pub run: Run<'a>,
}

/// In its transcluded view a page stands for all of its uses, with its parameters as holes.
pub(crate) fn examine<'a>(
    document: &'a Document,
    context: &'a Context<'a>,
    options: Options<'a>,
    arena: &'a Arena,
) -> Examination<'a> {
    let run = Run::new(context, document, for_view(document, options), arena);
    let mut faults: Vec<Fault> = dispatch::faults_in_expansion(&run, |_| true)
        .into_iter()
        .filter_map(|fault| certainty::settle(fault, &run))
        .collect();
    for fault in dispatch::faults_in_calls(&run) {
        // Where the text is wrong as written, no page needs to show it, though this one does.
        let is_on_page = !run.options.has_holes && !fault.rule.is_note();
        faults.push(Fault {
            is_on_page,
            ..fault
        });
    }
    faults.extend(dispatch::faults_in_text(&run));
    Examination { faults, run }
}

fn for_view<'a>(document: &Document, options: Options<'a>) -> Options<'a> {
    let is_anywhere = document.view == View::Transcluded;
    let max_work = if is_anywhere {
        options
            .max_work
            .min(WORK_WITH_HOLES + WORK_PER_CALL * document.tree.call_count)
    } else {
        options.max_work
    };
    Options {
        max_work,
        is_anywhere,
        has_holes: is_anywhere || document.is_template(),
        ..options
    }
}
