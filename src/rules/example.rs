use crate::evidence::{Fault, Proposal, Run, WrittenExpression, rule};

rule! {
    /// `div` stands where `/` would be clearer.
    ///
    /// ```wikitext reported
    /// {{#expr: 8 div 2}}
    /// ```
    ///
    /// ```wikitext quiet
    /// {{#expr: 8 / 2}}
    /// ```
    name: "spelt-division",
    category: Pitfall,
    severity: Note,
    looks_at: [Expression(check)],
    triggers: [Trigger::CALCULATION],
}

fn check<'a>(written: &WrittenExpression<'a>, _: &Run<'a>) -> Option<Fault<'a>> {
    let mut tokens = written.calculation.nodes.iter().map(|node| &node.token);
    let word = tokens.find(|token| written.quote(token) == "div")?;
    let proposal = Proposal::replace(written.document, written.source(word), "/");
    let fault = written.fault(&RULE, word, "div divides just as / does");
    Some(fault.propose([proposal.safe_if(true)]))
}
