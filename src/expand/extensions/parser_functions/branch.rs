//! The functions that choose an arm: `#if`, `#ifeq`, `#iferror`, `#ifexist` and `#switch`.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use crate::expand::expander::{Demand, Expander, functions, nth};
use crate::expand::{
    CallSite, Catch, Catcher, Lookup, LooseMatch, Obstacle, Piece, Read, Reader, Reason, Source,
    Text, piece,
};
use crate::expr::{self, HOLE};
use crate::wiki::{decode_references, namespace};
use crate::wikitext::{BLANKS, Node, Part};

functions! {
    pub(crate) IF {
        names: Functions["if"],
        arguments: [Condition, Branch(Filled), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [TESTS],
        run: |expander, call| expander.if_filled(call.site, call.first_text(), call.demand),
    }
    IF_EQ {
        names: Functions["ifeq"],
        arguments: [Compared, Compared, Branch(Equal), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [COMPARES, COMPARES_NUMBERS],
        run: |expander, call| expander.if_equal(call.site, call.first_text(), call.demand),
    }
    IF_ERROR {
        names: Functions["iferror"],
        arguments: [Tried, Branch(Failed), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.if_error(call.site, call.first_text(), call.demand),
    }
    IF_EXIST {
        names: Functions["ifexist"],
        arguments: [ExistingPage, Branch(Otherwise), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.if_exists(call.site, call.first_text(), call.demand),
    }
    pub(crate) SWITCH {
        names: Functions["switch"],
        arguments: [Compared],
        further: Case,
        prints: Text,
        effects: [COMPARES, COMPARES_NUMBERS],
        run: |expander, call| expander.switch(call.site, call.first_text(), call.demand),
    }
}

/// What `#iferror` takes for an error: a `strong`, `span`, `p` or `div` with `error` among its
/// classes.
fn has_error_markup(text: &str) -> bool {
    static MARKUP: LazyLock<Option<Regex>> = LazyLock::new(|| {
        let space = r"(?-u:\s)";
        Regex::new(&format!(
            r#"<(?:strong|span|p|div){space}(?:[^>]*{space})?class="(?:[^">]*{space})?error(?:{space}[^">]*)?""#
        ))
        .ok()
    });
    text.contains("error") && MARKUP.as_ref().is_some_and(|markup| markup.is_match(text))
}

/// A dash or a slash alone is more often part of a date or a code.
fn looks_like_arithmetic(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit() || first == '(')
        && text.len() < 100
        && text.ends_with(|last: char| last.is_ascii_digit() || last == ')')
        && text.contains([' ', '*', '+', '^'])
}

impl<'a> Expander<'a> {
    fn choose(
        &mut self,
        call_site: CallSite<'a>,
        verdict: Result<bool, Obstacle<'a>>,
        first_arm: usize,
        demand: Demand,
    ) {
        match verdict {
            Ok(holds) => self.arm(call_site, first_arm + usize::from(!holds), demand),
            Err(obstacle) => self.unknown_branch(
                call_site,
                obstacle,
                &[nth(call_site, first_arm), nth(call_site, first_arm + 1)],
                demand,
            ),
        }
    }

    fn if_filled(&mut self, call_site: CallSite<'a>, test: Text<'a>, demand: Demand) {
        if test
            .iter()
            .any(|piece| matches!(piece.source, Source::Computed(_)))
        {
            self.note_read(call_site, test, Reader::Test);
        }
        let is_filled = test
            .iter()
            .any(|piece| piece.unknown().is_none() && !piece.is_blank());
        let verdict = piece::obstacle_in(test)
            .filter(|_| !is_filled)
            .map_or(Ok(is_filled), Err);
        self.choose(call_site, verdict, 1, demand);
    }

    fn if_error(&mut self, call_site: CallSite<'a>, test: Text<'a>, demand: Demand) {
        self.note_if_caught(call_site, Catcher::IfError, test);
        let text = self.flat(test);
        let verdict = match piece::obstacle_in(test) {
            _ if text.split(HOLE).any(has_error_markup) => Ok(true),
            Some(obstacle) => Err(obstacle),
            None => Ok(false),
        };
        match verdict {
            _ if nth(call_site, 2).is_some() => self.choose(call_site, verdict, 1, demand),
            Ok(true) => self.arm(call_site, 1, demand),
            Ok(false) => self.repeat(test),
            // The test comes out only if it holds no error, so none of its errors can show.
            Err(obstacle) => {
                let fallback = nth(call_site, 1).into_iter();
                self.pass_to_unknown(call_site.frame, fallback, obstacle);
            }
        }
    }

    fn if_exists(&mut self, call_site: CallSite<'a>, name: Text<'a>, demand: Demand) {
        let verdict = self.known(name).and_then(|name| {
            if let Some(interwiki) = self.library.site().interwiki_of(name) {
                return if interwiki.gives_pages {
                    Err(Reason::Unsupported.into())
                } else {
                    Ok(false)
                };
            }
            match self.library.site().title(name, namespace::MAIN) {
                Some(title) if title.namespace < namespace::MAIN => Err(Reason::LiveValue.into()),
                Some(title) => match self.library.exists(&title) {
                    Some(false) if self.library.site().may_have_variant(&title) => {
                        Err(Reason::Unsupported.into())
                    }
                    exists => exists.ok_or(Reason::MissingTemplate.into()),
                },
                None => Ok(false),
            }
        });
        self.choose(call_site, verdict, 1, demand);
    }

    fn if_equal(&mut self, call_site: CallSite<'a>, left: Text<'a>, demand: Demand) {
        let right = self.nth_value(call_site, 1);
        self.note_if_caught(call_site, Catcher::Comparison(right), left);
        self.note_if_caught(call_site, Catcher::Comparison(left), right);
        let (left, right) = (
            self.compared(call_site, left),
            self.compared(call_site, right),
        );
        let verdict = match (left, right) {
            (Ok(left), Ok(right)) => self.are_equal(call_site, left, right),
            (Err(obstacle), _) | (_, Err(obstacle)) => Err(obstacle),
        };
        self.choose(call_site, verdict, 2, demand);
    }

    fn note_if_caught(&mut self, call_site: CallSite<'a>, catcher: Catcher<'a>, text: Text<'a>) {
        let evaluations = &self.record.evaluations;
        let evaluation = text.iter().find_map(|piece| match piece.source {
            Source::Computed(index) => evaluations[index].error().map(|_| index),
            _ => None,
        });
        let is_speculative = self.is_speculating;
        let catch = |evaluation| Catch {
            call_site,
            catcher,
            text,
            evaluation,
            is_speculative,
        };
        self.record.catches.extend(evaluation.map(catch));
    }

    /// The text as a comparison sees it.
    fn compared(
        &mut self,
        call_site: CallSite<'a>,
        text: Text<'a>,
    ) -> Result<&'a str, Obstacle<'a>> {
        self.note_read(call_site, text, Reader::Comparison);
        let known = self.known(text)?;
        if looks_like_arithmetic(known) {
            let (reader, is_speculative) = (Reader::Comparison, self.is_speculating);
            self.record.compared_arithmetic.push(Read {
                call_site,
                text,
                reader,
                is_speculative,
            });
        }
        Ok(self.decoded(known))
    }

    fn decoded(&self, text: &'a str) -> &'a str {
        match decode_references(text) {
            Cow::Borrowed(_) => text,
            Cow::Owned(decoded) => self.arena.alloc_str(decoded.trim_matches(BLANKS)),
        }
    }

    fn are_equal(
        &mut self,
        call_site: CallSite<'a>,
        left: &'a str,
        right: &'a str,
    ) -> Result<bool, Obstacle<'a>> {
        let is_equal = expr::loosely_equal(left, right);
        if is_equal && left != right {
            self.record.loose_matches.push(LooseMatch {
                call_site,
                left,
                right,
                is_speculative: self.is_speculating,
            });
        }
        // Messages are in the wiki's language, which is not known here word for word.
        let is_message = |text: &str| text.starts_with("<strong class=\"error\">");
        if !is_equal && is_message(left) && is_message(right) && !self.library.site().is_english() {
            return Err(Reason::Unsupported.into());
        }
        Ok(is_equal)
    }

    fn label(
        &mut self,
        call_site: CallSite<'a>,
        nodes: &'a [Node],
    ) -> Result<&'a str, Obstacle<'a>> {
        if let [Node::Text(_)] = nodes {
            return self
                .name(nodes, call_site.frame)
                .map(|label| self.decoded(label));
        }
        let text = self.value(nodes, call_site.frame);
        self.compared(call_site, text)
    }

    fn switch(&mut self, call_site: CallSite<'a>, subject: Text<'a>, demand: Demand) {
        let cases = &call_site.call.arguments;
        let (key, start) = (subject, self.pieces.len());
        self.note_if_caught(call_site, Catcher::Comparison(&[]), key);
        let subject = match self.compared(call_site, subject) {
            Ok(subject) => subject,
            Err(obstacle) => return self.unknown_switch(call_site, obstacle, cases, None, demand),
        };
        let (mut has_matched, mut after_default, mut default) = (false, false, None);
        for (index, case) in cases.iter().enumerate() {
            self.record.work += usize::from(index % 8 == 7);
            let is_last_bare = case.key().is_none() && index + 1 == cases.len();
            if is_last_bare && !has_matched {
                default = Some(case.value());
                break;
            }
            if (case.key().is_some() || is_last_bare) && has_matched {
                return self.trimmed(case.value(), call_site.frame, demand);
            }
            let label = self.label(call_site, case.key().unwrap_or(&case.nodes));
            match label.and_then(|label| Ok((label, self.are_equal(call_site, subject, label)?))) {
                _ if has_matched => {}
                Ok((_, true)) if case.key().is_some() => {
                    return self.trimmed(case.value(), call_site.frame, demand);
                }
                Ok((_, true)) => has_matched = true,
                Ok((label, false)) => {
                    after_default |=
                        label.starts_with('#') && self.library.vocabulary.is("default", label);
                    if case.key().is_some() && std::mem::take(&mut after_default) {
                        default = Some(case.value());
                    }
                }
                Err(obstacle) => {
                    return self.unknown_switch(
                        call_site,
                        obstacle,
                        &cases[index..],
                        default,
                        demand,
                    );
                }
            }
        }
        self.trimmed(default.unwrap_or_default(), call_site.frame, demand);
        if demand == Demand::Value && self.pieces[start..].iter().all(Piece::is_blank) {
            let lookup = self.arena.alloc(Lookup {
                call_site,
                key,
                has_default: default.is_some(),
            });
            self.pieces.push(Piece {
                text: "",
                source: Source::NoCase(lookup),
            });
        }
    }

    fn unknown_switch(
        &mut self,
        call_site: CallSite<'a>,
        obstacle: Obstacle<'a>,
        cases: &'a [Part],
        default: Option<&'a [Node]>,
        demand: Demand,
    ) {
        let is_default = |case: &Part| {
            let label = Node::plain_text(
                case.key().unwrap_or(&case.nodes),
                call_site.document().text(),
            );
            label.is_some_and(|label| self.library.vocabulary.is("default", label.trim()))
        };
        let bare_default = cases.last().filter(|case| case.key().is_none());
        let labelled = &cases[..cases.len() - usize::from(bare_default.is_some())];
        let labels = labelled
            .iter()
            .map(|case| case.key().unwrap_or(&case.nodes));
        self.leave_unexpanded(call_site.frame, labels, call_site.meets(obstacle));
        let results = cases
            .iter()
            .filter(|case| case.key().is_some())
            .chain(bare_default);
        let mut arms: Vec<_> = results.map(|case| Some(case.value())).collect();
        if bare_default.is_none() && !cases.iter().any(is_default) {
            arms.push(default);
        }
        self.unknown_branch(call_site, obstacle, &arms, demand);
    }
}
