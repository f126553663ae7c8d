use crate::evidence::{Fault, Run, readable, rule};
use crate::expand::functions::{PAD_LEFT, PAD_RIGHT};
use crate::expand::{CallSite, Read, Reader, Source, Text, flatten};
use crate::expr::numeric_value;

rule! {
    /// Padding with zeros makes another number of a result.
    ///
    /// `#expr` prints 2.00 as `2`, and `padright` makes 2000 of that. `padleft` puts its zeros
    /// before a minus. There is no fix: test for the point or the sign first.
    ///
    /// ```wikitext reported
    /// {{padright:{{#expr: 2.004 round 2}}|4|0}}
    /// {{padleft:{{#expr: 3 - 8}}|3|0}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{padleft:{{#expr: 3 + 4}}|2|0}} {{padright:{{#expr: 2.5 round 2}}|4|0}}
    /// 2.{{padright:{{#expr: 50 / 10}}|2|0}} {{padright:{{#expr: 2}}|4|.00}}
    /// 2.<small>{{#if: 1|{{padright:{{#expr: 5}}|2|0}}}}</small>
    /// ```
    name: "padded-number",
    category: Pitfall,
    severity: Warning,
    looks_at: [Read(check)],
    triggers: [Trigger::CALCULATION],
}

const POINTS: [char; 2] = ['.', ','];

fn check<'a>(read: &Read<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let Reader::Padding(padded) = read.reader else {
        return None;
    };
    let result = flatten(read.text);
    let value = numeric_value(&result)?.as_float();
    let is_result = read.text.iter().any(|piece| match piece.source {
        Source::Computed(index) => run.expansion.evaluations[index].matters,
        _ => false,
    });
    let (document, call) = (read.call_site.document(), read.call_site.call);
    let (zeros, help) = match document.function(call, run.library())? {
        (function, _) if function.is(&PAD_LEFT) && value < 0.0 => (
            padded.strip_suffix(&*result)?,
            "pad the number without its sign",
        ),
        (function, _) if function.is(&PAD_RIGHT) && value != 0.0 && !result.contains('.') => (
            padded.strip_prefix(&*result)?,
            "add the point first where the result has none",
        ),
        _ => return None,
    };
    if !is_result || zeros.bytes().any(|byte| byte != b'0') {
        return None;
    }
    // After a point, the digits are a fraction, which zeros at its end leave as it is.
    if value > 0.0 && follows_point(read.call_site, run) {
        return None;
    }
    let message = format!("this pads {} to {}", readable(&result), readable(padded));
    let fault =
        Fault::new(&RULE, document, call.span, message).at(read.call_site, !read.is_speculative);
    Some(fault.showing(readable(padded)).help(help))
}

/// In the source, or wherever the page has what the call prints.
fn follows_point(padding: CallSite, run: &Run) -> bool {
    if padding.document().text()[..padding.call.span.start].ends_with(POINTS) {
        return true;
    }
    let output = run.in_full().output;
    let is_padded = |place: &usize| match output[*place].source {
        Source::Printed(printed) => std::ptr::eq(printed.call_site.call, padding.call),
        _ => false,
    };
    let mut places = (0..output.len()).filter(is_padded).peekable();
    places.peek().is_some() && places.all(|place| ends_with_point(&output[..place]))
}

/// Tags after the point do not count.
fn ends_with_point(text: Text) -> bool {
    const MAX_PIECES: usize = 20;
    let end = flatten(&text[text.len().saturating_sub(MAX_PIECES)..]);
    let mut end = &*end;
    while let Some((before, _tag)) = end.strip_suffix('>').and_then(|it| it.rsplit_once('<')) {
        end = before;
    }
    end.ends_with(POINTS)
}
