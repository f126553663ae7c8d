//! Reads a pattern into its items.

use super::Failure::Malformed;
use super::{Capture, Caret, Failure, Item, Pattern, Set, Times, Unit};

const MAX_BYTE_CAPTURES: usize = 32;
/// Not far above this, PHP's regular expressions reach limits that depend on how PHP was built.
const MAX_CHARACTER_CAPTURES: usize = 200;

const UNCLOSED_SET: Failure = Malformed("a [ in the pattern is never closed");

impl Pattern {
    pub(super) fn compile(source: &[u8], unit: Unit, caret: Caret) -> Result<Self, Failure> {
        let letters = letters(source, unit)?;
        let mut reader = Reader {
            rest: &letters,
            open: Vec::new(),
            pattern: Self {
                unit,
                is_anchored: false,
                items: Vec::new(),
                captures: Vec::new(),
            },
        };
        reader.leading_caret(caret);
        match (reader.items(), unit) {
            (Err(mistake), Unit::Byte) => reader.pattern.items.push(Item::Mistake(mistake)),
            (Err(mistake), Unit::Character) => return Err(mistake),
            (Ok(()), Unit::Character) if !reader.open.is_empty() => return Err(Capture::UNCLOSED),
            (Ok(()), _) => {}
        }
        Ok(reader.pattern)
    }
}

/// The pattern's units. A byte is the character with its code.
fn letters(source: &[u8], unit: Unit) -> Result<Vec<char>, Failure> {
    Ok(match unit {
        // To Lua 5.1 a pattern is a string of C's.
        Unit::Byte => (source.iter().take_while(|&&byte| byte != 0))
            .map(|&byte| char::from(byte))
            .collect(),
        Unit::Character => str::from_utf8(source)
            .map_err(|_| Malformed("the pattern is not UTF-8"))?
            .chars()
            .collect(),
    })
}

struct Reader<'a> {
    rest: &'a [char],
    /// The captures that wait for their `)`.
    open: Vec<usize>,
    pattern: Pattern,
}

impl Reader<'_> {
    fn reads_characters(&self) -> bool {
        self.pattern.unit == Unit::Character
    }

    fn next(&mut self) -> Option<char> {
        self.rest.split_off_first().copied()
    }

    fn skip(&mut self, expected: char) -> bool {
        self.rest.first() == Some(&expected) && self.next().is_some()
    }

    fn only(&self, letter: char) -> Set {
        let mut set = Set::empty(self.pattern.unit);
        set.add_range(letter.into(), letter.into());
        set
    }

    fn leading_caret(&mut self, caret: Caret) {
        if caret == Caret::Anchor {
            self.pattern.is_anchored = self.skip('^');
        } else if self.reads_characters() && self.skip('^') {
            // `mw.ustring` lets nothing repeat it.
            let item = Item::Repeat(self.only('^'), Times::Once);
            self.pattern.items.push(item);
        }
    }

    fn items(&mut self) -> Result<(), Failure> {
        while let Some(letter) = self.next() {
            let item = match letter {
                '(' => self.open_capture()?,
                ')' => self.close_capture()?,
                '$' if self.rest.is_empty() => Item::End,
                '%' => self.escape()?,
                '[' => {
                    let set = self.bracketed()?;
                    self.repeated(set)
                }
                ']' if self.reads_characters() => {
                    return Err(Malformed("a ] in the pattern closes nothing"));
                }
                '.' => self.repeated(Set::empty(self.pattern.unit).inverted()),
                _ => self.repeated(self.only(letter)),
            };
            self.pattern.items.push(item);
        }
        Ok(())
    }

    fn repeated(&mut self, set: Set) -> Item {
        let times = match self.rest.first() {
            Some('?') => Times::AtMostOnce,
            Some('*') => Times::Most,
            Some('-') => Times::Fewest,
            Some('+') => {
                self.pattern
                    .items
                    .push(Item::Repeat(set.clone(), Times::Once));
                Times::Most
            }
            _ => return Item::Repeat(set, Times::Once),
        };
        self.next();
        Item::Repeat(set, times)
    }

    fn open_capture(&mut self) -> Result<Item, Failure> {
        let index = self.pattern.captures.len();
        match (self.pattern.unit, index) {
            (Unit::Byte, MAX_BYTE_CAPTURES) => {
                return Err(Malformed("the pattern has more captures than Lua allows"));
            }
            (Unit::Character, MAX_CHARACTER_CAPTURES) => return Err(Failure::Disputed),
            _ => self.pattern.captures.push(Capture::Unclosed),
        }
        if self.skip(')') {
            return Ok(Item::Position(index));
        }
        self.open.push(index);
        Ok(Item::Open(index))
    }

    fn close_capture(&mut self) -> Result<Item, Failure> {
        let index = self.open.pop();
        index
            .map(Item::Close)
            .ok_or(Malformed("a ) in the pattern closes nothing"))
    }

    fn escape(&mut self) -> Result<Item, Failure> {
        match self
            .next()
            .ok_or(Malformed("nothing follows the pattern's last %"))?
        {
            'b' => match (self.next(), self.next()) {
                (Some(open), Some(close)) => Ok(Item::Balanced(open.into(), close.into())),
                _ => Err(Malformed("%b needs two characters after it")),
            },
            'f' if self.skip('[') => Ok(Item::Frontier(self.bracketed()?)),
            'f' => Err(Malformed("%f needs a [ after it")),
            digit @ '0'..='9' => (digit as usize)
                .checked_sub('1' as usize)
                .filter(|index| *index < self.pattern.captures.len() && !self.open.contains(index))
                .map(Item::SameAs)
                .ok_or(Malformed(
                    "the pattern refers to a capture that it has not made",
                )),
            letter => {
                let mut set = Set::empty(self.pattern.unit);
                self.add_escaped(&mut set, letter, self.rest)?;
                Ok(self.repeated(set))
            }
        }
    }

    fn add_escaped(&self, set: &mut Set, letter: char, after: &[char]) -> Result<(), Failure> {
        // Scribunto's translation runs `%z` and a digit together into another character.
        if self.reads_characters() && letter == 'z' && matches!(after, ['0'..='7', ..]) {
            return Err(Failure::Disputed);
        }
        set.add_escaped(letter.into());
        Ok(())
    }

    /// The set whose `[` has just been read.
    fn bracketed(&mut self) -> Result<Set, Failure> {
        let is_inverted = self.skip('^');
        let (mut members, rest) = self.rest.split_at(closing_bracket(self.rest)?);
        self.rest = &rest[1..];
        let mut set = Set::empty(self.pattern.unit);
        loop {
            members = match members {
                [] => return Ok(if is_inverted { set.inverted() } else { set }),
                ['%', letter, after @ ..] => {
                    self.add_escaped(&mut set, *letter, after)?;
                    after
                }
                // A range has taken the `%` before this one, so this one escapes the closing
                // bracket.
                ['%'] => {
                    set.add_escaped(']'.into());
                    &[]
                }
                [first, '-', last, after @ ..] if *last != '%' || !self.reads_characters() => {
                    set.add_range((*first).into(), (*last).into());
                    after
                }
                [letter, after @ ..] => {
                    set.add_range((*letter).into(), (*letter).into());
                    after
                }
            };
        }
    }
}

/// Where a set ends. Its first member may be a `]`.
fn closing_bracket(letters: &[char]) -> Result<usize, Failure> {
    let mut at = 0;
    loop {
        at += match letters.get(at).ok_or(UNCLOSED_SET)? {
            ']' if at > 0 => return Ok(at),
            '%' => 2,
            _ => 1,
        };
    }
}
