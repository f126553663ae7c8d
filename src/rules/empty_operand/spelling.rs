//! A template and its caller spell a parameter's name differently. Only the other callers can tell
//! which of the two has slipped.

use super::{RULE, mend};
use crate::evidence::{Failure, Fault, Proviso, Run, readable};
use crate::expand::{CallSite, Expansion};
use crate::rules::shared::name_of;

/// The fault at the caller, and one at the template. One of them will stand.
pub(super) fn either_side<'a>(
    parameter: CallSite<'a>,
    mut at_caller: Fault<'a>,
    failure: &Failure<'_, 'a>,
    run: &Run<'a>,
) -> [Fault<'a>; 2] {
    let (template, caller) = (parameter.document(), at_caller.document);
    let (read, passed) = (
        name_of(parameter.call, template),
        at_caller.span.of(caller.text()),
    );
    let span = parameter.call.name.span.trimmed(template.text());
    let topic = format!("{} reads {read} for {passed}", template.page.name);
    run.remark(
        parameter,
        &topic,
        &format!("{} {}", caller.page.name, at_caller.span.start),
    );
    let proviso = template_has_slipped(topic, parameter);

    let other_way = format!(
        " here, or rename the parameter in {}, line {}",
        template.page.name,
        template.position(span.start).0
    );
    let help = format!("pass \"{}\"{other_way}", readable(read));
    let proposals = std::mem::take(&mut at_caller.proposals).into_iter();
    at_caller.proposals = proposals.map(|it| it.ending_with(&other_way)).collect();
    let message = format!(
        "all callers pass \"{}\", but this reads \"{}\"",
        readable(passed),
        readable(read)
    );
    let renaming = mend::renaming(template, read, passed);
    let at_template = Fault {
        aliases: vec![at_caller.alias()],
        proviso: Some(proviso.clone()),
        ..failure.fault(&RULE, template, span, message)
    };
    [
        Fault {
            proviso: Some(proviso.opposite()),
            ..at_caller
        }
        .advise(help),
        at_template.advise(renaming.help(None)).propose([renaming]),
    ]
}

fn template_has_slipped(topic: String, parameter: CallSite) -> Proviso {
    let title = parameter.document().page.title.clone();
    let name = name_of(parameter.call, parameter.document()).to_owned();
    Proviso::new(topic.clone(), move |wiki| {
        let passes_it = |expansion: &Expansion| {
            let mut frames = expansion
                .evaluations
                .iter()
                .flat_map(|it| it.call_site.chain())
                .map(|it| it.frame);
            frames
                .any(|frame| frame.document.page.title == title && frame.argument(&name).is_some())
        };
        wiki.remarks(&topic).len() > 1 && !wiki.any_use_of(&title, &passes_it)
    })
}
