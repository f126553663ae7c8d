//! Reads from a template which arguments lead to each of its calculations.

use std::collections::BTreeMap;

use crate::evidence::Lead;
use crate::expand::{Document, Effects, Function, Head, Library, Role, When};
use crate::expr::{TokenKind, Tokens};
use crate::wikitext::{Call, Node, Part, Tag};

const MAX_SCENARIOS: usize = 40;
const MAX_PARAMETERS: usize = 30;
/// Each of the first few parameters is varied in turn.
const MAX_VARIED: usize = 4;

/// One way into a template.
pub(super) struct Scenario<'a> {
    pub lead: Lead<'a>,
    /// The parameters that go into the lead.
    pub numbers: Vec<String>,
    /// The arguments that the branches around the lead ask for.
    gates: BTreeMap<String, String>,
    pub constants: Vec<String>,
}

/// Arguments for a scenario, of which one is still to be chosen.
#[derive(Clone, Copy)]
pub(super) struct Variation<'s> {
    pub scenario: &'s Scenario<'s>,
    /// What the other parameters hold.
    base: &'s str,
    /// Which of the scenario's numbers varies.
    varied: usize,
}

impl Scenario<'_> {
    /// Arguments that lead to the lead, with one value for all of its numbers.
    pub fn arguments<'s>(&'s self, number: &'s str) -> BTreeMap<&'s str, &'s str> {
        let numbers = self.numbers.iter().map(|name| (name.as_str(), number));
        let gates = self
            .gates
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()));
        numbers.chain(gates).collect()
    }

    /// Each value for the other parameters, with each parameter to vary.
    pub fn variations<'s>(&'s self, bases: &'s [&'s str]) -> impl Iterator<Item = Variation<'s>> {
        let count = self.numbers.len();
        bases.iter().take(count).flat_map(move |base| {
            (0..count.min(MAX_VARIED)).map(move |varied| Variation {
                scenario: self,
                base,
                varied,
            })
        })
    }
}

impl Variation<'_> {
    /// The call of the template, as wikitext.
    pub fn call(&self, value: &str) -> String {
        let mut arguments = self.scenario.arguments(self.base);
        arguments.insert(&self.scenario.numbers[self.varied], value);
        write_call(self.scenario.lead.template, arguments)
    }
}

pub(super) fn write_call(template: &Document, mut arguments: BTreeMap<&str, &str>) -> String {
    let name = if template.is_template() {
        template.page.title.text.clone()
    } else {
        format!(":{}", template.page.name)
    };
    let mut call = format!("{{{{{name}");
    for position in 1.. {
        let Some(value) = arguments.remove(position.to_string().as_str()) else {
            break;
        };
        call.extend(["|", value]);
    }
    call.extend(
        arguments
            .into_iter()
            .flat_map(|(name, value)| ["|", name, "=", value]),
    );
    call + "}}"
}

pub(super) fn all<'a>(template: &'a Document, library: &'a Library<'a>) -> Vec<Scenario<'a>> {
    let mut reader = Reader {
        template,
        library,
        gates: Vec::new(),
        scenarios: Vec::new(),
    };
    reader.nodes(&template.tree.nodes);
    reader.scenarios
}

struct Reader<'a> {
    template: &'a Document,
    library: &'a Library<'a>,
    gates: Vec<(String, String)>,
    scenarios: Vec<Scenario<'a>>,
}

impl<'a> Reader<'a> {
    fn nodes(&mut self, nodes: &'a [Node]) {
        for node in nodes {
            match node {
                _ if self.scenarios.len() >= MAX_SCENARIOS => return,
                _ if !self.may_calculate(std::slice::from_ref(node)) => {}
                Node::Call(call) => self.call(call),
                Node::Parameter(parameter) => {
                    parameter.parts().for_each(|part| self.nodes(&part.nodes))
                }
                Node::Tag(tag) => self.tag(tag),
                Node::Text(_) | Node::TooDeep(_) => {}
            }
        }
    }

    /// Some of its wikitext may run only if an argument is filled.
    fn tag(&mut self, tag: &'a Tag) {
        let uses = self.template.arguments_used_by(tag, self.library);
        for node in &tag.body {
            let opening = uses
                .iter()
                .filter(|it| it.opens.is_some_and(|it| it.contains(node.span())));
            let outer_gates = self.gates.len();
            self.gates
                .extend(opening.map(|it| (it.name.clone(), "1".to_owned())));
            self.nodes(std::slice::from_ref(node));
            self.gates.truncate(outer_gates);
        }
    }

    fn may_calculate(&self, nodes: &[Node]) -> bool {
        self.template
            .effects_of(nodes, self.library)
            .may_calculate()
    }

    fn call(&mut self, call: &'a Call) {
        let function = self
            .template
            .function(call, self.library)
            .map(|(function, _)| function);
        self.add_if_lead(call, function);
        self.nodes(&call.name.nodes);
        let tested = self.parameters_in(&[&call.name]);
        for (index, arm) in call.arguments.iter().enumerate() {
            let literal = |nodes| {
                Node::plain_text(nodes, self.template.text()).map(|text| text.trim().to_owned())
            };
            let (value, count) = match function.map(|function| function.role(index + 1)) {
                Some(Role::Branch(When::Filled | When::Failed)) => (Some("1".to_owned()), 1),
                Some(Role::Branch(When::True | When::False)) => {
                    (Some("1".to_owned()), MAX_PARAMETERS)
                }
                Some(Role::Branch(When::Equal)) => (literal(&call.arguments[0].nodes), 1),
                Some(Role::Case) => (
                    arm.key()
                        .and_then(literal)
                        .filter(|label| !label.starts_with('#')),
                    1,
                ),
                _ => (None, 0),
            };
            let outer_gates = self.gates.len();
            self.gates.extend(
                tested
                    .iter()
                    .take(count)
                    .filter_map(|name| Some((name.clone(), value.clone()?))),
            );
            self.nodes(&arm.nodes);
            self.gates.truncate(outer_gates);
        }
    }

    fn add_if_lead(&mut self, call: &'a Call, function: Option<Function>) {
        // What fills a pattern or a template may come from any argument.
        let may_run_wikitext =
            |it: Function| it.is_computed() && it.effects().contains(Effects::EXPANDS_ANYTHING);
        let inputs = match function {
            Some(function) if may_run_wikitext(function) => Vec::from_iter(call.parts()),
            Some(_) => vec![&call.name],
            None => Vec::from_iter(&call.arguments),
        };
        let reads_result = inputs.iter().any(|part| self.may_calculate(&part.nodes));
        let is_lead = match function {
            Some(function) if function.calculates() || may_run_wikitext(function) => true,
            Some(function) => {
                reads_result
                    && (function.effects()).intersects(Effects::FORMATS | Effects::COMPARES)
            }
            None => matches!(self.template.head(call, self.library), Head::Template(_)),
        };
        if is_lead {
            self.add(
                Lead {
                    template: self.template,
                    call,
                    runs_wikitext: function.is_none_or(may_run_wikitext),
                    reads_result,
                },
                &inputs,
            );
        }
    }

    fn add(&mut self, lead: Lead<'a>, parts: &[&Part]) {
        let numbers = self.parameters_in(parts);
        let mut constants = Vec::new();
        for part in parts {
            Node::walk(&part.nodes, &mut |node| {
                let Node::Text(span) = node else { return };
                let text = span.of(self.template.text());
                let typed = Tokens::new(text, false)
                    .filter(|token| matches!(token.kind, TokenKind::Number(1e-3..1e9)));
                constants.extend(
                    typed
                        .map(|token| text[token.span].to_owned())
                        .take(MAX_PARAMETERS.saturating_sub(constants.len())),
                );
            });
        }
        // A number passes an `#if` anyway, and may take any base.
        let gates = self
            .gates
            .iter()
            .filter(|(name, value)| value != "1" || !numbers.contains(name))
            .cloned()
            .collect();
        if !numbers.is_empty() {
            self.scenarios.push(Scenario {
                lead,
                numbers,
                gates,
                constants,
            });
        }
    }

    fn parameters_in(&self, parts: &[&Part]) -> Vec<String> {
        usable_parameters(self.template, parts.iter().map(|part| &part.nodes[..]))
    }
}

pub(super) fn parameters(template: &Document) -> Vec<String> {
    usable_parameters(template, [&template.tree.nodes[..]].into_iter())
}

fn usable_parameters<'n>(
    template: &Document,
    parts: impl Iterator<Item = &'n [Node]>,
) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for nodes in parts {
        Node::walk(nodes, &mut |node| {
            let Node::Parameter(parameter) = node else {
                return;
            };
            let name = Node::plain_text(&parameter.name.nodes, template.text()).unwrap_or_default();
            let name = name.trim();
            let is_usable =
                !matches!(name, "" | "subst") && !name.contains(['=', '[', ']', '{', '}', '<']);
            if is_usable && names.len() < MAX_PARAMETERS && !names.iter().any(|known| known == name)
            {
                names.push(name.to_owned());
            }
        });
    }
    names
}
