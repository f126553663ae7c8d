use super::shared::failing_line;
use crate::evidence::{Fault, Run, SharedCause, readable, rule};
use crate::expand::{Complaint, Effects, Trouble};

rule! {
    /// A Lua module fails, or does not exist, and readers see it. It needs `--modules all`, or to be
    /// selected.
    ///
    /// To find these, every `#invoke` must be run, which takes far longer than a usual lint. There is
    /// one finding for each line of a module that fails, with all pages that show it. A module that is
    /// not in the input counts as missing only with `--whole-wiki`.
    ///
    /// ```wikitext reported
    /// Module:Half = return { run = function(frame) return tonumber(frame.args[1]) / 2 end }
    /// {{#invoke:Half|run|n/a}}
    /// {{#invoke:Third|run|9}}
    /// ```
    ///
    /// ```wikitext quiet
    /// Module:Half = return { run = function(frame) return tonumber(frame.args[1]) / 2 end }
    /// {{#invoke:Half|run|8}} {{#iferror: {{#invoke:Half|run|n/a}}|n/a}}
    /// ```
    name: "script-error",
    category: Error,
    severity: Error,
    looks_at: [Complaint(check)],
    triggers: [Trigger::Runs(Effects::RUNS_MODULE)],
    traits: [RunsEveryModule, NormalInPreview],
}

fn check<'a>(complaint: &Complaint<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let (document, call) = (complaint.call_site.document(), complaint.call_site.call);
    let fault = |message: String| {
        Fault::new(
            &RULE,
            document,
            call.name.span.trimmed(document.text()),
            message,
        )
        .behind(complaint)
    };
    match complaint.trouble {
        Trouble::Script(module, message) => {
            // A function that the module lacks is a slip in the call.
            let line =
                failing_line(module, message, run).filter(|_| !message.contains("has no function"));
            let (name, message) =
                line.map_or((module, message), |(page, _, rest)| (&page.page.name, rest));
            let fault = fault(format!("{} fails: {}", readable(name), readable(message)));
            let fault = Fault {
                moves_to: line.map(|(page, span, _)| (page, span)),
                ..fault
            };
            Some(
                fault
                    .showing("a Lua error")
                    .help("mend the module, or pass what it expects"),
            )
        }
        Trouble::MissingModule(module) => Some(
            fault(format!("{} does not exist", readable(module)))
                .showing("a script error")
                .sharing(SharedCause::OnWiki(module.into()))
                .help("create it, or correct the name"),
        ),
        _ => None,
    }
}
