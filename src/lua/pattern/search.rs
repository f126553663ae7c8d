//! Looks for a pattern in a text, by backtracking.

use std::ops::Range;

use smallvec::SmallVec;

use super::{Failure, Item, Pattern, Set, Times, Unit};

/// Steps are paid for in batches of about this many.
const BATCH: usize = 4096;

/// What a pair of brackets took, in offsets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lua) enum Capture {
    Text {
        start: usize,
        end: usize,
    },
    Position(usize),
    /// `string` complains of a missing `)` only when the capture is asked for.
    Unclosed,
}

impl Capture {
    pub const UNCLOSED: Failure = Failure::Malformed("a ( in the pattern is never closed");
}

/// A repeated item that could take another length.
struct Choice {
    item: usize,
    /// Where its shortest form ends, and where the one being tried does.
    least: usize,
    end: usize,
}

pub(in crate::lua) struct Search<'a> {
    pattern: &'a Pattern,
    text: &'a [u8],
    unit: Unit,
    captures: SmallVec<Capture, 8>,
    starts: SmallVec<usize, 8>,
    /// At most one for each item.
    choices: SmallVec<Choice, 8>,
    unpaid_steps: usize,
    /// Pays for steps, and says whether the search may go on.
    pay: &'a dyn Fn(usize) -> bool,
}

impl<'a> Search<'a> {
    pub fn new(pattern: &'a Pattern, text: &'a [u8], pay: &'a dyn Fn(usize) -> bool) -> Self {
        Self {
            pattern,
            text,
            unit: pattern.unit,
            captures: SmallVec::from(&pattern.captures[..]),
            starts: std::iter::repeat_n(0, pattern.captures.len()).collect(),
            choices: SmallVec::new(),
            unpaid_steps: 0,
            pay,
        }
    }

    /// Those of the last match.
    pub fn captures(&self) -> &[Capture] {
        &self.captures
    }

    /// The first match that starts at an offset or later.
    pub fn find(&mut self, from: usize) -> Result<Option<Range<usize>>, Failure> {
        let found = self.scan(from);
        self.settle()?;
        found
    }

    /// The match that `gsub` replaces after another.
    pub fn find_after(&mut self, last: &Range<usize>) -> Result<Option<Range<usize>>, Failure> {
        if last.is_empty() && self.unit == Unit::Character {
            let longer = self.match_at(last.end, last.end + 1);
            self.settle()?;
            if let Some(end) = longer? {
                return Ok(Some(last.end..end));
            }
        }
        match self.unit.read(self.text, last.end) {
            _ if self.pattern.is_anchored => Ok(None),
            _ if !last.is_empty() => self.find(last.end),
            Some((_, next)) => self.find(next),
            None => Ok(None),
        }
    }

    fn settle(&mut self) -> Result<(), Failure> {
        let is_paid = (self.pay)(std::mem::take(&mut self.unpaid_steps));
        if is_paid {
            Ok(())
        } else {
            Err(Failure::OutOfSteps)
        }
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.unpaid_steps += steps;
        if self.unpaid_steps < BATCH {
            Ok(())
        } else {
            self.settle()
        }
    }

    fn scan(&mut self, mut start: usize) -> Result<Option<Range<usize>>, Failure> {
        if start > self.text.len() {
            return Ok(None);
        }
        if self.pattern.is_anchored {
            return Ok(self.match_at(start, start)?.map(|end| start..end));
        }
        let first_set = self.pattern.first_set();
        loop {
            if let Some(set) = first_set {
                start = self.run(set, false, start)?;
            }
            if let Some(end) = self.match_at(start, start)? {
                return Ok(Some(start..end));
            }
            match self.unit.read(self.text, start) {
                Some((_, next)) => start = next,
                None => return Ok(None),
            }
        }
    }

    /// The end of the first match from `start` that reaches `least_end`.
    fn match_at(&mut self, start: usize, least_end: usize) -> Result<Option<usize>, Failure> {
        self.choices.clear();
        let (mut index, mut at) = (0, start);
        loop {
            self.spend(1)?;
            let reached = match self.pattern.items.get(index) {
                Some(item) => self.advance(item, index, at)?,
                None if at >= least_end => return Ok(Some(at)),
                None => None,
            };
            (index, at) = match reached {
                Some(end) => (index + 1, end),
                None => match self.backtrack()? {
                    Some(resumed) => resumed,
                    None => return Ok(None),
                },
            };
        }
    }

    /// Where an item's first way to match ends.
    #[inline]
    fn advance(&mut self, item: &Item, index: usize, at: usize) -> Result<Option<usize>, Failure> {
        match *item {
            Item::Repeat(ref set, times) => return self.repeat(set, times, index, at),
            Item::Open(capture) => self.starts[capture] = at,
            Item::Close(capture) => {
                self.captures[capture] = Capture::Text {
                    start: self.starts[capture],
                    end: at,
                };
            }
            Item::Position(capture) => self.captures[capture] = Capture::Position(at),
            Item::SameAs(capture) => return self.same_as(capture, at),
            Item::Balanced(open, close) => return self.balanced(open, close, at),
            Item::Frontier(ref set) => return Ok(self.is_frontier(set, at)?.then_some(at)),
            Item::End => return Ok(self.is_end(at).then_some(at)),
            Item::Mistake(failure) => return Err(failure),
        }
        Ok(Some(at))
    }

    #[inline]
    fn repeat(
        &mut self,
        set: &Set,
        times: Times,
        item: usize,
        at: usize,
    ) -> Result<Option<usize>, Failure> {
        let end = match times {
            Times::Once => return self.take_one(set, at),
            Times::AtMostOnce => self.take_one(set, at)?.unwrap_or(at),
            Times::Most => self.run(set, true, at)?,
            Times::Fewest => at,
        };
        if end > at || times == Times::Fewest {
            self.choices.push(Choice {
                item,
                least: at,
                end,
            });
        }
        Ok(Some(end))
    }

    /// Gives the latest choice its next length. Returns the item and the offset to go on with.
    fn backtrack(&mut self) -> Result<Option<(usize, usize)>, Failure> {
        while let Some(choice) = self.choices.pop() {
            let end = match &self.pattern.items[choice.item] {
                Item::Repeat(set, Times::Fewest) => self.take_one(set, choice.end)?,
                _ => (choice.end > choice.least).then(|| self.unit.back(self.text, choice.end)),
            };
            if let Some(end) = end {
                self.choices.push(Choice { end, ..choice });
                return Ok(Some((choice.item + 1, end)));
            }
        }
        Ok(None)
    }

    #[inline]
    fn take_one(&mut self, set: &Set, at: usize) -> Result<Option<usize>, Failure> {
        self.unpaid_steps += set.cost() - 1;
        match self.unit.read(self.text, at) {
            Some((code, next)) if set.contains(code)? => Ok(Some(next)),
            _ => Ok(None),
        }
    }

    /// The end of the stretch whose units are all inside the set, or all outside.
    #[inline]
    fn run(&mut self, set: &Set, is_inside: bool, start: usize) -> Result<usize, Failure> {
        let mut at = start;
        while let Some((code, next)) = self.unit.read(self.text, at)
            && set.contains(code)? == is_inside
        {
            at = next;
        }
        // This loop is several times as fast as a step.
        self.spend((at - start + 1) * set.cost() / 4)?;
        Ok(at)
    }

    fn same_as(&mut self, capture: usize, at: usize) -> Result<Option<usize>, Failure> {
        let Capture::Text { start, end } = self.captures[capture] else {
            // To `mw.ustring` a position is empty text; to `string` it is like no text at all.
            return Ok((self.unit == Unit::Character).then_some(at));
        };
        let wanted = self.text.get(start..end).unwrap_or_default();
        self.spend(wanted.len() / 16)?;
        Ok(self.text[at..]
            .starts_with(wanted)
            .then_some(at + wanted.len()))
    }

    fn balanced(&mut self, open: u32, close: u32, start: usize) -> Result<Option<usize>, Failure> {
        let mut at = match self.unit.read(self.text, start) {
            Some((code, next)) if code == open => next,
            _ => return Ok(None),
        };
        let mut depth = 1_usize;
        while depth > 0
            && let Some((code, next)) = self.unit.read(self.text, at)
        {
            if code == close {
                depth -= 1;
            } else if code == open {
                depth += 1;
            }
            at = next;
        }
        self.spend((at - start) / 4)?;
        Ok((depth == 0).then_some(at))
    }

    /// Beyond both ends of the text, `%f` sees a zero.
    fn is_frontier(&mut self, set: &Set, at: usize) -> Result<bool, Failure> {
        self.spend(set.cost())?;
        let code_at = |at| self.unit.read(self.text, at).map_or(0, |(code, _)| code);
        let before = if at == 0 {
            0
        } else {
            code_at(self.unit.back(self.text, at))
        };
        let enters = set.contains(code_at(at))? || self.is_end(at) && set.contains(0)?;
        Ok(enters && !set.contains(before)?)
    }

    fn is_end(&self, at: usize) -> bool {
        match self.text[at..] {
            [] => true,
            [b'\n'] => self.unit == Unit::Character,
            _ => false,
        }
    }
}
