use super::shared::{as_text, in_comparison, matches_printed_exponent, shadowed_cases};
use crate::evidence::{Fault, Run, readable, rule};
use crate::expand::{Effects, LooseMatch};

rule! {
    /// Two different codes match in `#ifeq` or `#switch`, because one looks like a number with an
    /// exponent.
    ///
    /// `00e100` is 0 × 10^100, and so equals `000000`. Two honest spellings of one number, such as
    /// `1e6` and `1000000`, are meant to match. The unsafe fix puts a letter before both, to
    /// compare them as text.
    ///
    /// ```wikitext reported
    /// {{#ifeq: 00e100|000000|black|other}}
    /// {{#switch: 0E12|0E34=a part|other}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#ifeq: 03|3|March}}
    /// {{#ifeq: 1.5e3|1500|same}}
    /// {{#switch: 1E6|1000000=a million}}
    /// ```
    name: "numeric-string-comparison",
    category: Pitfall,
    severity: Warning,
    looks_at: [Comparison(check)],
    triggers: [Trigger::Runs(Effects::COMPARES_NUMBERS)],
}

fn is_code(text: &str) -> bool {
    text.contains(['e', 'E']) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// Nobody writes a number with zeros in front, or its exponent with more than two places.
fn is_padded(text: &str) -> bool {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
    text.len() > 1 && digits.starts_with('0') && !digits.contains('.')
        || exponent.len() > 2 && exponent.starts_with('0')
}

fn check<'a>(matched: &LooseMatch<'a>, run: &Run<'a>) -> Option<Fault<'a>> {
    let sides = [matched.left, matched.right];
    let are_codes = sides.into_iter().any(is_code) && sides.into_iter().any(is_padded);
    if !are_codes || matches_printed_exponent(matched, run) {
        return None;
    }
    let library = run.library();
    let (document, call) = (matched.call_site.document(), matched.call_site.call);
    // `#ifeq: x|{{#expr: x}}` asks whether x is a number, and is meant to match.
    let is_number_test = call.parts().take(2).any(|part| {
        document
            .effects_of(&part.nodes, library)
            .contains(Effects::CALCULATES)
    });
    let is_shadowed = || {
        shadowed_cases(document, call, library)
            .iter()
            .any(|case| case.earlier == matched.right)
    };
    if is_number_test || is_shadowed() {
        return None;
    }
    let message = format!(
        "\"{}\" matches \"{}\", since both read as the same number",
        readable(matched.left),
        readable(matched.right)
    );
    Some(
        in_comparison(&RULE, matched, message)
            .help("put a letter before both")
            .propose(as_text(matched, library)),
    )
}

#[cfg(test)]
mod tests {
    use crate::testing::Case;

    #[test]
    fn a_variable_takes_the_number_to_a_template() {
        let template = "Template:T = {{#ifeq: {{#var:v}}|000000|black|other}}";
        for setting in ["{{#vardefine:v|00e100}}", "{{Set}}"] {
            let set = "Template:Set = {{#vardefine:v|00e100}}";
            let case = Case::new(&format!("{template}\n{set}\n{setting}{{{{T}}}}"));
            assert_eq!(case.rules(), ["numeric-string-comparison"], "{setting}");
        }
    }
}
