//! The functions that choose among their arguments, or change one.

use std::sync::LazyLock;

use regex::Regex;

use super::power::{Power, is_empty};
use crate::expand::expander::{Called, Demand, Expander, TagSite};
use crate::expand::{Frame, Printer, Reason, Text, Unknown, flatten, piece};
use crate::expr::{Number, numeric_value};
use crate::wiki::namespace;
use crate::wikitext::{BLANKS, Node, Part, Span};

impl<'a> Power<'_, 'a> {
    /// For a result that only Fandom's fork runs again.
    pub fn as_it_is(&mut self, text: Text<'a>) -> Text<'a> {
        let differs = self.may_be_fandom() && self.has_markup(text);
        self.differs_if(differs);
        text
    }

    pub fn unescape_and_run(&mut self, text: Text<'a>) -> Text<'a> {
        let text = self.unescape(text);
        self.rerun(text)
    }

    pub fn unescape_and_trim(&mut self) -> Text<'a> {
        let text = self.unescape(self.call.first_text());
        self.rerun(self.trimmed(text))
    }

    pub fn in_nowiki(&mut self) -> Text<'a> {
        let text = self.unescape(self.call.first_text());
        let [opening, closing] = ["<nowiki>", "</nowiki>"].map(|tag| self.printed(tag));
        let tag = self.concat(&[opening, text, closing]);
        let marker = self.rerun(tag);
        // An error is shown here too, as text.
        let shown = text.iter().map(|piece| piece.part(0..0));
        let shown = self.expander.arena.alloc_slice_fill_iter(shown);
        self.concat(&[marker, shown])
    }

    /// The first argument that is not empty, with each before it that may be.
    pub fn first_filled(&mut self, finish: fn(&mut Self, Text<'a>) -> Text<'a>) -> Text<'a> {
        let mut results = Vec::new();
        for place in 0..self.parameters.len() {
            let value = self.value_at(place);
            let is_filled = value
                .iter()
                .any(|piece| piece.unknown().is_none() && !piece.is_blank());
            let is_last = place + 1 == self.parameters.len();
            if is_filled || is_last {
                results.push(finish(self, value));
                break;
            }
            self.read(value);
        }
        self.concat(&results)
    }

    /// Fandom's `#or` is wiki.gg's `#ueor`.
    pub fn without_unescaping(&mut self, text: Text<'a>) -> Text<'a> {
        let has_escapes = !super::escapes::meanings(self.expander.flat(text)).is_empty();
        self.differs_if(has_escapes);
        self.as_it_is(text)
    }

    pub fn if_filled(&mut self) -> Text<'a> {
        let holds = !self.read(self.call.first_text()).is_empty();
        self.choose(holds, 1)
    }

    pub fn if_equal(&mut self) -> Text<'a> {
        let [left, right] = ["left", "right"].map(|name| self.setting(name, ""));
        self.choose(left == right, 2)
    }

    fn choose(&mut self, holds: bool, first_arm: usize) -> Text<'a> {
        if !self.has_met_unknown() {
            return self.arm(first_arm + usize::from(!holds));
        }
        let arms = [first_arm, first_arm + 1].map(|place| self.arm(place));
        self.concat(&arms)
    }

    /// Fandom's fork keeps the white space round an arm, so only that is unknown.
    fn arm(&mut self, place: usize) -> Text<'a> {
        let Some(nodes) = self.parameters.get(place).map(|it| it.nodes) else {
            return &[];
        };
        if let Some(skipped) = self.skipped(false) {
            return skipped;
        }
        let whole = self.expander.untrimmed(nodes, self.call.site.frame);
        let value = self.trimmed(whole);
        self.parameters[place].value = Some(value);
        let (flat, result) = (self.expander.flat(whole), self.unescape_and_run(value));
        let [before, after] = [flat.starts_with(BLANKS), flat.ends_with(BLANKS)]
            .map(|has_blank| self.space_on_fandom(has_blank));
        self.concat(&[before, result, after])
    }

    fn space_on_fandom(&mut self, has_blank: bool) -> Text<'a> {
        if !has_blank || !self.may_be_fandom() {
            return &[];
        }
        let space = self.printed(" ");
        let unknown = Unknown {
            arms: self.expander.arena.alloc_slice_copy(&[&[], space]),
            ..Unknown::because(self.call.site.meets(Reason::Extension))
        };
        self.expander
            .capture(|expander| expander.push_unknown(unknown))
    }

    /// Fandom's fork splits each case after it is expanded, keeps the white space before its `=`,
    /// and knows no `#default`.
    pub fn switch(&mut self) -> Text<'a> {
        let (subject, cases) = (self.setting("subject", ""), &self.call.site.call.arguments);
        let (mut has_matched, mut follows_default) = (false, false);
        let (mut default, mut results) = (None, Vec::new());
        for (place, case) in (1..).zip(cases) {
            let is_last_bare = case.key().is_none() && place == cases.len();
            self.parameters[place].nodes = case.value();
            if is_last_bare {
                default = Some(place);
                break;
            }
            if !has_matched {
                let (label, is_padded) = self.label(place, case);
                has_matched = label == subject && !self.has_met_unknown();
                self.differs_if(has_matched && is_padded);
                follows_default |= self.expander.library.vocabulary.is("default", label);
            }
            match case.key() {
                Some(_) if self.has_met_unknown() => results.push(self.case(place)),
                Some(_) if has_matched => return self.case(place),
                Some(_) if std::mem::take(&mut follows_default) => default = Some(place),
                _ => {}
            }
        }
        if let Some(place) = default {
            let value = self.value_at(place);
            self.differs_if(cases[place - 1].key().is_some() || flatten(value).contains('='));
            results.push(self.case(place));
        }
        self.concat(&results)
    }

    /// Also says whether white space follows it.
    fn label(&mut self, place: usize, case: &'a Part) -> (&'a str, bool) {
        let whole = match case.key() {
            Some(key) => self.expander.untrimmed(key, self.call.site.frame),
            None => self.value_at(place),
        };
        let flat = self.expander.flat(whole);
        self.differs_if(flat.contains('='));
        let label = self.unescape(self.trimmed(whole));
        (self.read(label), flat.ends_with(BLANKS))
    }

    fn case(&mut self, place: usize) -> Text<'a> {
        let value = self.value_at(place);
        self.unescape_and_run(value)
    }

    /// `#min` prints a float, and `#max` the winner as it was typed.
    pub fn extreme(&mut self) -> Text<'a> {
        let wants_least = self.call.function.id() == "min";
        let mut best: Option<(f64, Text)> = None;
        for place in 0..self.parameters.len() {
            let value = self.value_at(place);
            let value = self.unescape(value);
            let value = self.trimmed(value);
            let number = match self.read(value) {
                text if text.is_empty() || self.has_met_unknown() => continue,
                text => numeric_value(text).map(Number::as_float),
            };
            let Some(number) = number else {
                return self.refuse(value);
            };
            // PHP compares larger integers exactly, and their floats may tie.
            if number.abs() >= Number::FLOAT_EXACT_LIMIT as f64 && !wants_least {
                self.meet_unknown(Reason::Unsupported);
            }
            if best.is_none_or(|(old, _)| {
                if wants_least {
                    number < old
                } else {
                    number > old
                }
            }) {
                best = Some((number, value));
            }
        }
        let Some((number, value)) = best else {
            return &[];
        };
        if !wants_least {
            return value;
        }
        let (site, typed) = (self.call.site, self.expander.flat(value));
        let printed = Number::Float(number).to_string();
        self.expander
            .capture(|expander| expander.rewrite(site, Printer::Respelling, value, typed, &printed))
    }

    /// The token is replaced in the pattern's source. Fandom's fork first expands the calls in it.
    pub fn replace_token(&mut self) -> Text<'a> {
        let (value, token) = (self.call.first_text(), self.token("token", "x"));
        let pattern = self.pattern_source();
        let filled = match is_empty(pattern) {
            true => value,
            false => self.replace(pattern, &[(token, value)]),
        };
        self.differs_if(is_empty(pattern));
        let expanded = self.rerun_in_frame(filled);
        self.unescape_and_run(self.trimmed(expanded))
    }

    pub fn replace_token_if_filled(&mut self) -> Text<'a> {
        let is_filled = !self.read(self.call.first_text()).is_empty();
        let filled = is_filled.then(|| self.replace_token());
        let empty = (!is_filled || self.has_met_unknown()).then(|| self.case(3));
        self.concat(&[filled.unwrap_or_default(), empty.unwrap_or_default()])
    }

    fn pattern_source(&mut self) -> Text<'a> {
        let Some(place) = self.place_of("pattern") else {
            return self.printed("x");
        };
        let nodes = self.parameters[place].nodes;
        self.differs_if(has_call(nodes));
        let source = self
            .expander
            .capture(|it| it.source_of(nodes, self.call.site.frame));
        self.parameters[place].value = Some(&[]);
        self.trimmed(source)
    }

    /// The page that a title redirects to, or else the title.
    pub fn follow(&mut self) -> Text<'a> {
        let name = self.unescape(self.call.first_text());
        let (name, library) = (self.trimmed(name), self.expander.library);
        let title = library.site().title(self.read(name), namespace::MAIN);
        let Some(title) = title.filter(|title| title.namespace >= namespace::MAIN) else {
            return self.as_it_is(name);
        };
        if library.exists(&title).is_none() {
            self.meet_unknown(Reason::MissingTemplate);
        }
        let page = library
            .transcluded(&title)
            .map(|page| self.expander.edited_or(page));
        let Some((page, target)) = page.and_then(|page| Some((page, library.redirect(page)?)))
        else {
            return name;
        };
        // Titles have lost their fragments here.
        if flatten(name).contains('#') || page.text().matches('#').count() > 1 {
            self.meet_unknown(Reason::Unsupported);
        }
        self.printed(&library.site().full_name(target))
    }
}

/// Whether expanding the calls of some nodes, and leaving their parameters, does anything.
pub(super) fn has_call(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| match node {
        Node::Parameter(parameter) => parameter.parts().any(|part| has_call(&part.nodes)),
        node => matches!(node, Node::Call(_)),
    })
}

static LINK: LazyLock<Option<Regex>> = LazyLock::new(|| Regex::new(r"\[\[([^\[\]]+)\]\]").ok());

impl<'a> Expander<'a> {
    /// Nodes as they are written, but with their tags expanded and their comments gone.
    fn source_of(&mut self, nodes: &'a [Node], frame: &'a Frame<'a>) {
        for node in nodes {
            let (Node::Call(call) | Node::Parameter(call)) = node else {
                self.nodes(std::slice::from_ref(node), frame, Demand::Value);
                continue;
            };
            let mut end = call.span.start;
            for part in call.parts() {
                self.typed(frame, Span::new(end, part.span.start));
                self.source_of(&part.nodes, frame);
                end = part.span.end;
            }
            self.typed(frame, Span::new(end, call.span.end));
        }
    }

    pub(super) fn reduce_links_in_call(&mut self, call: Called<'a>) {
        self.reduce_links(call.first_text(), call.function.id() == "linktext")
    }

    /// The forks differ on a body of `0`, and on brackets or line breaks inside a link.
    pub(super) fn reduce_links_in_tag(&mut self, site: TagSite<'a>) {
        let (body, start) = (
            self.untrimmed(&site.tag.body, site.frame),
            self.pieces.len(),
        );
        self.reduce_links(
            body,
            site.tag
                .name
                .of(site.page())
                .eq_ignore_ascii_case("linktext"),
        );
        let (before, after) = (self.flat(body), flatten(&self.pieces[start..]).into_owned());
        let is_odd =
            before == "0" || after.contains("[[") || before.contains("[[") && before.contains('\n');
        if is_odd && !self.library.site().is_on_host("wiki.gg") {
            let passed = self.take(start);
            self.push_unknown(Unknown {
                passed,
                ..Unknown::because(site.meets(Reason::Extension))
            });
        }
    }

    /// Prints a text with each link's label, or else its target, in place of the link.
    fn reduce_links(&mut self, text: Text<'a>, wants_label: bool) {
        if let Some(obstacle) = piece::obstacle_in(text) {
            return self.push_unknown(Unknown {
                passed: text,
                ..Unknown::because(obstacle)
            });
        }
        let (flat, mut dropped) = (self.flat(text), Vec::new());
        for link in LINK.iter().flat_map(|link| link.find_iter(flat)) {
            let kept = match link.as_str().find('|').map(|pipe| link.start() + pipe) {
                Some(pipe) if wants_label => pipe + 1..link.end() - 2,
                Some(pipe) => link.start() + 2..pipe,
                None => link.start() + 2..link.end() - 2,
            };
            dropped.extend([link.start()..kept.start, kept.end..link.end()]);
        }
        let reduced = self.splice(text, &dropped, |_, _, _| {});
        self.repeat(reduced);
    }
}
