//! What one place of a pattern accepts: a letter, `.`, a class, or `[…]`.

use smallvec::SmallVec;

use super::class::{self, Classes};
use super::{Failure, Unit};

#[derive(Clone)]
pub(super) struct Set {
    unit: Unit,
    is_inverted: bool,
    /// One bit for each code below 256, with the classes worked in.
    small: [u64; 4],
    /// The other fields answer for the larger codes.
    ranges: SmallVec<(u32, u32), 2>,
    classes: Classes,
    /// Those given by a capital, as in `%S`.
    opposite_classes: Classes,
}

const SMALL_CODES: u32 = 256;

impl Set {
    pub fn empty(unit: Unit) -> Self {
        Self {
            unit,
            is_inverted: false,
            small: [0; 4],
            ranges: SmallVec::new(),
            classes: 0,
            opposite_classes: 0,
        }
    }

    pub fn inverted(self) -> Self {
        Self {
            is_inverted: !self.is_inverted,
            ..self
        }
    }

    pub fn add_range(&mut self, first: u32, last: u32) {
        for (bits, start) in self.small.iter_mut().zip((0..).step_by(64)) {
            let from = |code: u32| u64::MAX.unbounded_shl(code.saturating_sub(start));
            *bits |= from(first) & !from(last + 1);
        }
        if last >= SMALL_CODES {
            self.ranges.push((first, last));
        }
    }

    /// Adds what follows a `%`: a class, or a character that stands for itself.
    pub fn add_escaped(&mut self, code: u32) {
        let letter = u8::try_from(code).unwrap_or_default();
        let Some(class) = class::named(letter) else {
            return self.add_range(code, code);
        };
        let is_opposite = letter.is_ascii_uppercase();
        if is_opposite {
            self.opposite_classes |= class;
        } else {
            self.classes |= class;
        }
        for (bits, members) in (self.small.iter_mut()).zip(class::small_members(self.unit, class)) {
            *bits |= if is_opposite { !members } else { members };
        }
    }

    fn is_in_classes(&self, code: u32) -> Result<bool, Failure> {
        if self.classes | self.opposite_classes == 0 {
            return Ok(false);
        }
        let found = class::of(self.unit, code)?;
        Ok(found & self.classes != 0 || !found & self.opposite_classes != 0)
    }

    #[inline]
    pub fn contains(&self, code: u32) -> Result<bool, Failure> {
        let is_listed = match self.small.get(code as usize / 64) {
            Some(bits) => bits >> (code % 64) & 1 == 1,
            None => self.lists_large(code)?,
        };
        Ok(is_listed != self.is_inverted)
    }

    fn lists_large(&self, code: u32) -> Result<bool, Failure> {
        let is_in_range = |&(first, last): &(u32, u32)| (first..=last).contains(&code);
        Ok(self.ranges.iter().any(is_in_range) || self.is_in_classes(code)?)
    }

    /// The steps that one test is charged as.
    pub fn cost(&self) -> usize {
        1 + self.ranges.len() / 16
    }
}
