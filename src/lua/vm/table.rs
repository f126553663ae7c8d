//! A table, laid out as Lua 5.1 does it, since the layout decides the order of `next` and the border
//! that `#` finds.
//!
//! The keys from 1 on lie in a list, as far as half of that is used. All others lie in a hash table
//! whose chains run through its own nodes. It is resized only when no node is free.

use crate::lua::word::{Kind, Word};

const END_OF_CHAIN: u32 = u32::MAX;
/// A larger key never goes into the list.
const LIST_BITS: usize = 26;

#[derive(Clone, Default)]
pub(in crate::lua) struct Table {
    pub(super) list: Box<[Word]>,
    /// Their number is a power of two, or 0.
    pub(super) nodes: Box<[Node]>,
    /// A table, or nil.
    pub metatable: Word,
    /// No node from here on is free.
    last_free: u32,
    /// The last cycle of the collector that has reached it.
    pub(super) mark: u32,
}

/// A node whose value has become nil keeps its key.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub key: Word,
    pub value: Word,
    next: u32,
}

const FREE: Node = Node {
    key: Word::NIL,
    value: Word::NIL,
    next: END_OF_CHAIN,
};

/// Where a key's value lies.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    List(usize),
    Node(usize),
}

/// The place in a list that a key would have.
fn list_index(key: Word) -> Option<usize> {
    let number = key.as_number()?;
    let whole = number as i32;
    (f64::from(whole) == number && whole > 0).then(|| whole as usize - 1)
}

fn free_nodes(count: usize) -> Box<[Node]> {
    match count {
        0 => Box::default(),
        _ => vec![FREE; count.next_power_of_two()].into(),
    }
}

impl Table {
    pub(super) fn with_room((in_list, in_nodes): (usize, usize)) -> Self {
        let nodes = free_nodes(in_nodes);
        Self {
            list: vec![Word::NIL; in_list].into(),
            last_free: nodes.len() as u32,
            nodes,
            ..Self::default()
        }
    }

    /// How many entries it has room for.
    pub fn room(&self) -> usize {
        self.list.len() + self.nodes.len()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.list) + size_of_val(&*self.nodes)
    }

    #[inline(always)]
    pub fn get(&self, key: Word) -> Word {
        self.find(key).map_or(Word::NIL, |slot| self.at(slot))
    }

    #[inline(always)]
    pub(super) fn at(&self, slot: Slot) -> Word {
        match slot {
            Slot::List(index) => self.list[index],
            Slot::Node(index) => self.nodes[index].value,
        }
    }

    #[inline(always)]
    pub(super) fn put(&mut self, slot: Slot, value: Word) {
        match slot {
            Slot::List(index) => self.list[index] = value,
            Slot::Node(index) => self.nodes[index].value = value,
        }
    }

    #[inline(always)]
    pub(super) fn find(&self, key: Word) -> Option<Slot> {
        if key.is_string() {
            let mut index = key.hash() & self.nodes.len().wrapping_sub(1);
            loop {
                let node = self.nodes.get(index)?;
                if node.key == key {
                    return Some(Slot::Node(index));
                }
                index = node.next as usize;
            }
        }
        match list_index(key) {
            Some(index) if index < self.list.len() => Some(Slot::List(index)),
            _ => self.find_among_nodes(key).map(Slot::Node),
        }
    }

    fn find_among_nodes(&self, key: Word) -> Option<usize> {
        let mut index = self.home_of(key).filter(|_| !key.is_nil())?;
        loop {
            let node = self.nodes.get(index)?;
            if node.key.equals(key) {
                return Some(index);
            }
            index = node.next as usize;
        }
    }

    /// The node at which a key's chain starts.
    #[inline]
    fn home_of(&self, key: Word) -> Option<usize> {
        let mask = self.nodes.len().checked_sub(1)?;
        Some(match key.as_number() {
            Some(0.0) => 0,
            Some(number) => {
                let bits = number.to_bits();
                ((bits as u32).wrapping_add((bits >> 32) as u32) % (mask as u32 | 1)) as usize
            }
            None if key.kind() == Kind::Boolean => usize::from(key.is_true()) & mask,
            None => key.hash() & mask,
        })
    }

    /// Adds a key that is not there, and is neither nil nor NaN. None if the table must grow first.
    #[inline]
    pub(super) fn add(&mut self, key: Word) -> Option<Slot> {
        let home = self.home_of(key)?;
        let occupant = self.nodes[home];
        if occupant.value.is_nil() {
            self.nodes[home].key = key;
            return Some(Slot::Node(home));
        }
        let free = self.take_free_node()?;
        let mut previous = self.home_of(occupant.key)?;
        if previous == home {
            self.nodes[free] = Node {
                key,
                value: Word::NIL,
                next: occupant.next,
            };
            self.nodes[home].next = free as u32;
            return Some(Slot::Node(free));
        }
        // The occupant is away from its own home, and makes room.
        while self.nodes.get(previous)?.next as usize != home {
            previous = self.nodes[previous].next as usize;
        }
        self.nodes[previous].next = free as u32;
        self.nodes[free] = occupant;
        self.nodes[home] = Node { key, ..FREE };
        Some(Slot::Node(home))
    }

    fn take_free_node(&mut self) -> Option<usize> {
        let free = self.nodes[..self.last_free as usize]
            .iter()
            .rposition(|node| node.key.is_nil());
        self.last_free = free.unwrap_or(0) as u32;
        free
    }

    /// Even nil makes room for its key, as in Lua. The key is neither nil nor NaN.
    pub(super) fn set(&mut self, key: Word, value: Word) {
        loop {
            match self.find(key).or_else(|| self.add(key)) {
                Some(slot) => return self.put(slot, value),
                None => self.grow_for(key),
            }
        }
    }

    /// As a constructor stores them, after so many earlier ones.
    pub(super) fn set_items(&mut self, earlier: usize, items: &[Word]) {
        let end = earlier + items.len();
        if self.list.len() < end {
            self.resize(end, self.nodes.len());
        }
        self.list[earlier..end].copy_from_slice(items);
    }

    /// The list gets the largest power of two of which more than half is used.
    fn grow_for(&mut self, new_key: Word) {
        let mut by_power = [0; LIST_BITS + 1];
        let mut note = |index: usize| {
            let power = (usize::BITS - index.leading_zeros()) as usize;
            by_power
                .get_mut(power)
                .into_iter()
                .for_each(|count| *count += 1);
        };
        let mut total = 0;
        for (index, _) in self
            .list
            .iter()
            .enumerate()
            .filter(|(_, value)| !value.is_nil())
        {
            note(index);
            total += 1;
        }
        let used = self.nodes.iter().filter(|node| !node.value.is_nil());
        for key in used.map(|node| node.key).chain([new_key]) {
            list_index(key).into_iter().for_each(&mut note);
            total += 1;
        }
        let (mut length, mut in_list, mut so_far) = (0, 0, 0);
        for (power, count) in by_power
            .into_iter()
            .enumerate()
            .take_while(|(power, _)| 1 << power < 2 * total)
        {
            so_far += count;
            if count > 0 && so_far > (1 << power) / 2 {
                (length, in_list) = (1 << power, so_far);
            }
        }
        self.resize(length, total - in_list);
    }

    fn resize(&mut self, length: usize, node_count: usize) {
        let mut list = std::mem::take(&mut self.list).into_vec();
        let cut_off = list.split_off(length.min(list.len()));
        list.reserve_exact(length - list.len());
        list.resize(length, Word::NIL);
        self.list = list.into();
        let old_nodes = std::mem::replace(&mut self.nodes, free_nodes(node_count));
        self.last_free = self.nodes.len() as u32;
        let items = (length + 1..).map(Word::from).zip(cut_off);
        let others = old_nodes.iter().rev().map(|node| (node.key, node.value));
        for (key, value) in items.chain(others).filter(|(_, value)| !value.is_nil()) {
            self.set(key, value);
        }
    }

    /// Where the entries after a key start, counting the list and then the nodes. None for a key
    /// that is not there.
    #[inline]
    pub fn position_after(&self, key: Word) -> Option<usize> {
        Some(match self.find(key) {
            Some(Slot::List(index)) => index + 1,
            Some(Slot::Node(index)) => self.list.len() + index + 1,
            None => return key.is_nil().then_some(0),
        })
    }

    /// The first key and value from a position on, and how many empty places lay before it.
    #[inline]
    pub fn entry_from(&self, position: usize) -> (Option<(Word, Word)>, usize) {
        let items = self.list.get(position..).unwrap_or_default();
        if let Some(skipped) = items.iter().position(|value| !value.is_nil()) {
            return (
                Some(((position + skipped + 1).into(), items[skipped])),
                skipped,
            );
        }
        let nodes = &self.nodes[position.saturating_sub(self.list.len())..];
        match nodes.iter().position(|node| !node.value.is_nil()) {
            Some(skipped) => (
                Some((nodes[skipped].key, nodes[skipped].value)),
                items.len() + skipped,
            ),
            None => (None, items.len() + nodes.len()),
        }
    }

    /// In the order of `next`.
    pub fn entries(&self) -> impl Iterator<Item = (Word, Word)> {
        let items = (1_usize..).map(Word::from).zip(self.list.iter().copied());
        let others = self.nodes.iter().map(|node| (node.key, node.value));
        items.chain(others).filter(|(_, value)| !value.is_nil())
    }

    /// What `#` gives: some key with a value, after which there is none.
    pub fn length(&self) -> usize {
        let mut low = self.list.len();
        if self.list.last().is_some_and(|last| last.is_nil()) {
            return border_between(0, low, |key| !self.list[key - 1].is_nil());
        }
        if self.nodes.is_empty() {
            return low;
        }
        let has = |key: usize| !self.get(key.into()).is_nil();
        let mut high = low + 1;
        while has(high) {
            (low, high) = (high, 2 * high);
            if high > i32::MAX as usize - 2 {
                return (1..).take_while(|key| has(*key)).count();
            }
        }
        border_between(low, high, has)
    }
}

fn border_between(mut low: usize, mut high: usize, has: impl Fn(usize) -> bool) -> usize {
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if has(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}
