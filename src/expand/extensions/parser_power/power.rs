//! One call of a function of ParserPower: its lazy parameters, and how sure its result is.
//!
//! The functions follow wiki.gg's fork. Where one meets an unknown, or where Fandom's fork gives
//! something else, it goes on *in doubt*: what it then gives is only what the result may hold.

use super::escapes;
use crate::expand::expander::{Called, Expander};
use crate::expand::limits::{Limit, MAX_BYTES};
use crate::expand::{
    Coding, Document, Effects, Frame, Head, Obstacle, Piece, Reason, Text, Unknown, piece,
};
use crate::wikitext::{Call, Node};

pub(super) struct Power<'e, 'a> {
    pub expander: &'e mut Expander<'a>,
    pub call: Called<'a>,
    pub parameters: Vec<Parameter<'a>>,
    /// Whether the wiki may have Fandom's fork.
    may_be_fandom: bool,
    doubt: Option<Obstacle<'a>>,
    /// Set by a doubt that is more than a difference between the forks.
    has_met_unknown: bool,
    /// Some wikitext was not run because of that.
    has_skipped_markup: bool,
}

pub(super) struct Parameter<'a> {
    pub name: &'a str,
    pub nodes: &'a [Node],
    /// Set when it is first used. It is trimmed.
    pub value: Option<Text<'a>>,
}

/// Which forks have a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Forks {
    Both,
    /// Fandom's also expands the arguments that it has no use for.
    BothButEagerOnFandom,
    OnlyWikiGg,
}

impl<'e, 'a> Power<'e, 'a> {
    /// Prints what `compute` gives. `names` are those of the parameters, in order.
    pub fn run(
        expander: &'e mut Expander<'a>,
        call: Called<'a>,
        forks: Forks,
        names: &[&'static str],
        compute: impl FnOnce(&mut Self) -> Text<'a>,
    ) {
        let first = (&[][..], Some(call.first_text()));
        let others = call
            .site
            .call
            .arguments
            .iter()
            .map(|part| (&part.nodes[..], None));
        let names = names.iter().copied().chain(std::iter::repeat(""));
        let parameters = ([first].into_iter().chain(others).zip(names))
            .map(|((nodes, value), name)| Parameter { name, nodes, value });
        let (was_speculating, evaluations) =
            (expander.is_speculating, expander.record.evaluations.len());
        let mut power = Self {
            may_be_fandom: forks != Forks::OnlyWikiGg
                && !expander.library.site().is_on_host("wiki.gg"),
            parameters: parameters.collect(),
            expander,
            call,
            doubt: None,
            has_met_unknown: false,
            has_skipped_markup: false,
        };
        let result = compute(&mut power);
        match power.doubt {
            Some(obstacle) => power.print_in_doubt(result, obstacle, evaluations),
            None => power.print(result, forks),
        }
        power.expander.is_speculating = was_speculating;
    }

    fn unused(&self) -> Vec<&'a [Node]> {
        let unused = self.parameters.iter().filter(|it| it.value.is_none());
        unused.map(|parameter| parameter.nodes).collect()
    }

    fn print(&mut self, result: Text<'a>, forks: Forks) {
        let site = self.call.site;
        if forks == Forks::BothButEagerOnFandom && self.may_be_fandom {
            for nodes in self.unused() {
                self.expander
                    .forget_what_sets(nodes, site.frame, site.meets(Reason::Extension));
            }
        }
        self.expander.repeat(result);
    }

    /// `evaluations` is how many there were before the call.
    fn print_in_doubt(&mut self, result: Text<'a>, obstacle: Obstacle<'a>, evaluations: usize) {
        let used = self
            .parameters
            .iter()
            .filter_map(|parameter| parameter.value);
        let mut passed = Vec::from_iter(used.chain([result]));
        if self.has_met_unknown {
            passed.push(self.expander.pass_on(
                self.call.site.frame,
                self.unused().into_iter(),
                obstacle,
            ));
        }
        let has_calculated = self.expander.record.evaluations.len() > evaluations;
        let is_undecided = has_calculated
            || self.has_skipped_markup
            || passed
                .iter()
                .copied()
                .flatten()
                .any(Piece::is_escaped_brace);
        self.expander
            .record
            .undecided
            .extend(is_undecided.then_some(obstacle));
        if self.call.function.effects().may_set_store() {
            self.expander.store.forget_all(obstacle);
        }
        let passed = self.concat(&passed);
        self.expander.push_unknown(Unknown {
            passed,
            may_unbalance: true,
            ..Unknown::because(obstacle)
        });
    }

    /// Notes that Fandom's fork may give something else here.
    pub fn differs_if(&mut self, differs: bool) {
        if differs && self.may_be_fandom {
            self.doubt
                .get_or_insert(self.call.site.meets(Reason::Extension));
            self.expander.is_speculating = true;
        }
    }

    pub fn may_be_fandom(&self) -> bool {
        self.may_be_fandom
    }

    pub fn meet_unknown(&mut self, obstacle: impl Into<Obstacle<'a>>) {
        if !std::mem::replace(&mut self.has_met_unknown, true) {
            self.doubt = Some(self.call.site.meets(obstacle));
        }
        self.expander.is_speculating = true;
    }

    pub fn has_met_unknown(&self) -> bool {
        self.has_met_unknown
    }

    /// What stands for wikitext that is not run. Beside an unknown, only the shown page's own is.
    pub fn skipped(&mut self, is_markup: bool) -> Option<Text<'a>> {
        let is_wasted = !self.call.site.frame.is_root() || self.expander.is_exhausted();
        let obstacle = self.doubt.filter(|_| self.has_met_unknown && is_wasted)?;
        self.has_skipped_markup |= is_markup;
        Some(self.expander.capture(|expander| expander.unknown(obstacle)))
    }

    /// Of two with one name, the later counts.
    pub fn place_of(&self, name: &str) -> Option<usize> {
        self.parameters
            .iter()
            .rposition(|parameter| parameter.name == name)
    }

    pub fn has(&self, name: &str) -> bool {
        self.place_of(name).is_some()
    }

    pub fn value_at(&mut self, place: usize) -> Text<'a> {
        let Some(&Parameter { nodes, value, .. }) = self.parameters.get(place) else {
            return &[];
        };
        let is_plain = nodes.iter().all(|node| matches!(node, Node::Text(_)));
        if let Some(known) = value.or_else(|| (!is_plain).then(|| self.skipped(false))?) {
            return known;
        }
        let value = self.expander.value(nodes, self.call.site.frame);
        self.parameters[place].value = Some(value);
        value
    }

    /// The default serves only a parameter that is left out.
    pub fn value_or(&mut self, name: &str, default: &str) -> Text<'a> {
        match self.place_of(name) {
            Some(place) => self.value_at(place),
            None => self.printed(default),
        }
    }

    pub fn value(&mut self, name: &str) -> Text<'a> {
        self.value_or(name, "")
    }

    pub fn unescaped_or(&mut self, name: &str, default: &str) -> Text<'a> {
        let value = self.value_or(name, default);
        self.unescape(value)
    }

    pub fn unescaped(&mut self, name: &str) -> Text<'a> {
        self.unescaped_or(name, "")
    }

    /// A separator or a token.
    pub fn setting(&mut self, name: &str, default: &str) -> &'a str {
        let value = self.unescaped_or(name, default);
        self.read(value)
    }

    /// An option, in small letters.
    pub fn word(&mut self, name: &str) -> String {
        let value = self.value(name);
        self.read(value).to_ascii_lowercase()
    }

    /// Text that has a say in what the function does.
    pub fn read(&mut self, text: Text<'a>) -> &'a str {
        if let Some(obstacle) = piece::obstacle_in(text) {
            self.meet_unknown(obstacle);
        }
        self.expander.flat(text)
    }

    pub fn printed(&mut self, text: &str) -> Text<'a> {
        match text {
            "" => &[],
            _ => self.expander.printed(self.call.site, text),
        }
    }

    pub fn trimmed(&self, text: Text<'a>) -> Text<'a> {
        let text = self.expander.arena.alloc_slice_copy(text);
        piece::trim(text);
        text
    }

    pub fn concat(&mut self, texts: &[Text<'a>]) -> Text<'a> {
        let text = self.expander.capture(|expander| {
            for text in texts {
                if !expander.is_exhausted() {
                    expander.repeat(text);
                }
            }
        });
        self.bounded(text)
    }

    /// Pieces are shared, so text can grow far faster than the work that made it.
    pub fn bounded(&mut self, text: Text<'a>) -> Text<'a> {
        if piece::length(text) > MAX_BYTES {
            self.expander.record.note_limit(Limit::Size);
        } else if !self.expander.is_exhausted() {
            return text;
        }
        self.meet_unknown(Reason::Limit);
        &[]
    }

    pub fn unescape(&mut self, text: Text<'a>) -> Text<'a> {
        let flat = self.expander.flat(text);
        let meanings = escapes::meanings(flat);
        self.differs_if(
            meanings
                .iter()
                .any(|(place, _)| &flat[place.clone()] == r"\s"),
        );
        self.expander
            .decode(self.call.site, text, Coding::Escapes, &meanings)
    }

    /// Parses a result again, and expands it. Fandom's fork does that in a frame that has the
    /// function's own arguments, and not the template's.
    pub fn rerun(&mut self, text: Text<'a>) -> Text<'a> {
        let Some(frame) = self.parse_if_markup(text) else {
            return text;
        };
        self.differs_if(frame.document.tree.has_include_tags || self.reads_arguments(frame));
        self.run_parsed(text, frame)
    }

    /// The same where both forks use the template's frame.
    pub fn rerun_in_frame(&mut self, text: Text<'a>) -> Text<'a> {
        self.parse_if_markup(text)
            .map_or(text, |frame| self.run_parsed(text, frame))
    }

    /// Whether running a text again could change it.
    pub fn has_markup(&mut self, text: Text<'a>) -> bool {
        self.parse_if_markup(text).is_some()
    }

    fn run_parsed(&mut self, text: Text<'a>, frame: &'a Frame<'a>) -> Text<'a> {
        self.read(text);
        let skipped = self.skipped(true).map(|hole| self.concat(&[hole, text]));
        skipped.unwrap_or_else(|| self.expander.capture(|expander| expander.run_parsed(frame)))
    }

    /// Braces that make no call, and those of a parameter that nobody gives, are no markup: they
    /// come out as they went in.
    fn parse_if_markup(&mut self, text: Text<'a>) -> Option<&'a Frame<'a>> {
        let frame = self.expander.parse_again(self.call.site, text)?;
        let tree = &frame.document.tree;
        let mut stays = tree.comments.is_empty() && !tree.has_include_tags;
        Node::walk(&tree.nodes, &mut |node| {
            stays &= match node {
                Node::Text(_) => true,
                Node::Parameter(it) => it.arguments.is_empty() && self.is_given_by_none(it, frame),
                Node::Call(call) => frame.document.is_literal(call, self.expander.library),
                Node::Tag(_) | Node::TooDeep(_) => false,
            }
        });
        (!stays).then_some(frame)
    }

    /// Whether neither the template nor this call has an argument for a parameter.
    fn is_given_by_none(&self, parameter: &Call, frame: &Frame) -> bool {
        let Some(name) = Node::plain_text(&parameter.name.nodes, frame.document.text()) else {
            return false;
        };
        let (name, site) = (name.trim(), self.call.site);
        let keys = site.call.arguments.iter().map(|part| part.key_span());
        let positions = keys.clone().filter(Option::is_none).count();
        let is_given_here = name.parse().is_ok_and(|number: usize| number <= positions)
            || keys
                .flatten()
                .any(|key| key.of(site.document().text()).trim() == name);
        !frame.has_holes()
            && frame.argument(name).is_none()
            && !(is_given_here && self.may_be_fandom)
    }

    fn reads_arguments(&self, frame: &Frame) -> bool {
        self.any_parameter(frame.document, |parameter| {
            !self.is_given_by_none(parameter, frame)
        })
    }

    /// Whether some wikitext has a parameter that passes a test, or can read all arguments.
    pub fn any_parameter(&self, document: &Document, test: impl Fn(&Call) -> bool) -> bool {
        let (library, mut is_found) = (self.expander.library, false);
        let reads_all = |effects: Effects| effects.contains(Effects::READS_ALL_ARGUMENTS);
        Node::walk(&document.tree.nodes, &mut |node| {
            is_found |= match node {
                Node::Parameter(parameter) => test(parameter),
                Node::Call(call) => matches!(
                    document.head(call, library),
                    Head::Function(function, _) if reads_all(function.effects())
                ),
                Node::Tag(tag) => reads_all(library.vocabulary.tag(tag).effects),
                Node::Text(_) | Node::TooDeep(_) => false,
            }
        });
        is_found
    }

    /// The red text of a function that refuses a value. Its words are the wiki's.
    pub fn refuse(&mut self, value: Text<'a>) -> Text<'a> {
        let obstacle = self.call.site.meets(Reason::Extension);
        let words = self.expander.capture(|expander| expander.unknown(obstacle));
        let [opening, closing] =
            ["<strong class=\"error\">", "</strong>"].map(|tag| self.printed(tag));
        self.concat(&[opening, words, value, words, closing])
    }
}

pub(super) fn is_empty(text: &[Piece]) -> bool {
    piece::length(text) == 0
}
