//! Looks up keys in frozen data.

use std::cmp::Ordering;

use super::{Item, TAG_BITS, Tag, WORD};

#[derive(Clone, Copy)]
pub(in crate::lua) struct Frozen<'a>(pub &'a [u8]);

pub(in crate::lua) struct FrozenTable<'a> {
    data: Frozen<'a>,
    /// The offset of the first entry.
    start: usize,
    count: usize,
}

impl<'a> Frozen<'a> {
    pub fn table(self, number: usize) -> Option<FrozenTable<'a>> {
        let offset = self.word(self.0.len().checked_sub(WORD * (number + 1))?)?;
        Some(FrozenTable {
            data: self,
            start: offset + WORD,
            count: self.word(offset)?,
        })
    }

    fn word(self, offset: usize) -> Option<usize> {
        Some(u32::from_le_bytes(*self.0.get(offset..)?.first_chunk()?) as usize)
    }

    pub(super) fn item(self, word: usize) -> Option<Item<'a>> {
        let tags = [Tag::Boolean, Tag::Number, Tag::String, Tag::Table];
        let payload = word >> TAG_BITS;
        Some(match tags[word % tags.len()] {
            Tag::Boolean => Item::Boolean(payload != 0),
            Tag::Number => Item::Number(f64::from_le_bytes(*self.0.get(payload..)?.first_chunk()?)),
            Tag::String => Item::String(self.0.get(payload + WORD..)?.get(..self.word(payload)?)?),
            Tag::Table => Item::Table(payload),
        })
    }
}

impl<'a> FrozenTable<'a> {
    /// Positions count from 0, in the order of `next`.
    pub fn key(&self, position: usize) -> Option<Item<'a>> {
        self.item(position, 0)
    }

    pub fn value(&self, position: usize) -> Option<Item<'a>> {
        self.item(position, WORD)
    }

    fn item(&self, position: usize, within_entry: usize) -> Option<Item<'a>> {
        let offset = (position < self.count).then(|| self.start + 2 * WORD * position)?;
        self.data.item(self.data.word(offset + within_entry)?)
    }

    pub fn position_of(&self, key: Item) -> Option<usize> {
        let rank = key.rank();
        // `next` starts with the items of a list.
        if let Item::Number(index) = key
            && let Some(position) = (index as usize).checked_sub(1)
            && self.key(position).is_some_and(|found| found.rank() == rank)
        {
            return Some(position);
        }
        let sorted = self.start + 2 * WORD * self.count;
        let (mut low, mut high) = (0, self.count);
        while low < high {
            let middle = low.midpoint(high);
            let position = self.data.word(sorted + WORD * middle)?;
            match self.key(position)?.rank().cmp(&rank) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(position),
                Ordering::Greater => high = middle,
            }
        }
        None
    }
}
