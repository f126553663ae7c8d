//! Works out, once, which calls can lead to a calculation. The others need no expanding unless
//! their value is used.

use std::ops::BitOr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::traits::{Names, Traits, hash_of, only};
use super::{Document, Function, Head, Library};
use crate::expr::numeric_value;
use crate::wikitext::{self, BLANKS, Call, Node};

impl Document {
    /// Whether expanding this page can reach `#expr` or `#ifexpr`. A computed name counts as
    /// reaching one.
    pub fn calculates(&self, library: &Library) -> bool {
        if let Some(known) = self.calculates.get() {
            return *known;
        }
        let mut seen = FxHashSet::default();
        let mut waiting = vec![self];
        while let Some(document) = waiting.pop() {
            let found = document.heads(library).iter().any(|head| match *head {
                Head::Function(function, _) => function.calculates(),
                Head::Computed => library.follows_templates,
                Head::Template(number) if seen.insert(number) => {
                    let callee = library.document(number);
                    let known = callee.calculates.get();
                    waiting.extend(known.is_none().then_some(callee));
                    known == Some(&true)
                }
                _ => false,
            });
            if found {
                return *self.calculates.get_or_init(|| true);
            }
        }
        for number in seen {
            library.document(number).calculates.get_or_init(|| false);
        }
        *self.calculates.get_or_init(|| false)
    }

    /// Whether expanding these nodes can reach a calculation, parameters aside.
    pub fn nodes_calculate(&self, nodes: &[Node], library: &Library) -> bool {
        self.traits_of_all(nodes, library).calculates
    }

    pub(super) fn traits_of_all(&self, nodes: &[Node], library: &Library) -> Traits {
        let of = |node: &Node| match node {
            Node::Call(call) | Node::Parameter(call) => self.traits_of(call, library),
            Node::Tag(tag) => self.traits_of_all(&tag.body, library),
            Node::Text(_) | Node::TooDeep(_) => Traits::default(),
        };
        nodes.iter().map(of).fold(Traits::default(), Traits::bitor)
    }

    pub(super) fn traits_of(&self, call: &Call, library: &Library) -> Traits {
        self.traits.get_or_init(|| {
            let mut traits = vec![Traits::default(); self.tree.call_count];
            self.work_out(&self.tree.nodes, library, &mut traits);
            traits
        })[call.index]
    }

    fn names_of(&self, parameter: &Call) -> Names {
        Node::plain_text(&parameter.name.nodes, self.text())
            .map_or(Names::MAX, |name| only(hash_of(name.trim_matches(BLANKS))))
    }

    /// A comparison with a word is a plain comparison of texts, about which there is nothing to
    /// say.
    fn may_compare_numbers(&self, call: &Call, library: &Library) -> bool {
        let may_be_number = |nodes| {
            Node::plain_text(nodes, self.text())
                .is_none_or(|text| text.contains('&') || numeric_value(&text).is_some())
        };
        match self.function(call, library) {
            Some((Function::IfEq, _)) => call
                .arguments
                .first()
                .is_some_and(|right| may_be_number(&right.nodes)),
            _ => call
                .arguments
                .iter()
                .any(|case| may_be_number(case.key().unwrap_or(&case.nodes))),
        }
    }

    fn work_out(&self, nodes: &[Node], library: &Library, traits: &mut [Traits]) -> Traits {
        let mut all = Traits::default();
        for node in nodes {
            let (call, own) = match node {
                Node::Call(call) => {
                    let own = library.traits_of(self.head(call, library));
                    (
                        call,
                        Traits {
                            compares: own.compares && self.may_compare_numbers(call, library),
                            ..own
                        },
                    )
                }
                Node::Parameter(call) => (
                    call,
                    Traits {
                        parameters: self.names_of(call),
                        ..Traits::default()
                    },
                ),
                Node::Tag(tag) => {
                    all = all | self.work_out(&tag.body, library, traits);
                    continue;
                }
                Node::Text(_) | Node::TooDeep(_) => continue,
            };
            traits[call.index] = call.parts().fold(own, |own, part| {
                own | self.work_out(&part.nodes, library, traits)
            });
            all = all | traits[call.index];
        }
        all
    }
}

impl Library<'_> {
    fn traits_of(&self, head: &Head) -> Traits {
        let (calculates, compares) = match head {
            Head::Function(function, _) => (function.calculates(), function.compares()),
            Head::Template(number) => (self.document(*number).calculates(self), false),
            Head::Computed => (true, false),
            _ => (false, false),
        };
        Traits {
            calculates,
            compares,
            parameters: 0,
        }
    }
}

/// Tells from a page's raw bytes whether it is worth parsing. Each thread has its own.
#[derive(Default)]
pub(crate) struct Screen {
    verdicts: FxHashMap<Box<[u8]>, bool>,
}

impl Screen {
    /// Memory must not follow the articles.
    const MAX_VERDICTS: usize = 1 << 16;
    const LONGEST_NAME: usize = 300;

    pub fn passes(&mut self, text: &[u8], library: &Library) -> bool {
        wikitext::names_called(text)
            .any(|name| name.is_none_or(|name| self.name_passes(name, library)))
    }

    fn name_passes(&mut self, name: &[u8], library: &Library) -> bool {
        if let Some(verdict) = self.verdicts.get(name) {
            return *verdict;
        }
        let text = String::from_utf8_lossy(name);
        let text = text.trim_matches(BLANKS);
        let head = match text {
            // A comment or a tag may stand in the name, and an entity may be escaped once or twice.
            _ if text.contains(['<', '&']) => Head::Computed,
            _ if text.starts_with('#') => {
                let text = text.replacen("# ", "#", 1);
                let word = text
                    .split(|next: char| !next.is_alphabetic() && next != '#' && next.is_ascii())
                    .next();
                library.head_named(&format!("{}:", word.unwrap_or(&text)), true, None)
            }
            _ if text.contains(":#") || is_nearly_calculation(text, library) => Head::Computed,
            _ => library.head_named(text, true, None),
        };
        let traits = library.traits_of(&head);
        let verdict = traits.calculates || traits.compares;
        if self.verdicts.len() == Self::MAX_VERDICTS {
            self.verdicts.clear();
        }
        // A name with an argument in it, as in `DEFAULTSORT:Name`, will not come again.
        if name.len() <= Self::LONGEST_NAME
            && (text.starts_with('#') || !matches!(head, Head::Function(..)))
        {
            self.verdicts.insert(name.into(), verdict);
        }
        verdict
    }
}

/// Whether a name would be a calculation's, but for what stands before its letters.
fn is_nearly_calculation(name: &str, library: &Library) -> bool {
    let word = name
        .trim_start_matches(|first: char| !first.is_alphabetic())
        .split_once(':');
    let function = word.and_then(|(word, _)| library.vocabulary.function(&format!("#{word}")));
    function.is_some_and(Function::calculates)
}
