//! The Arrays extension. The functions that read an array are here, and those that make one in
//! `make`.

mod make;
mod sort;

use crate::expand::expander::{Attempt, Called, Demand, Expander, Extension, functions, nth};
use crate::expand::extensions::shared::Needle;
use crate::expand::store::Item;
use crate::expand::{CallSite, Obstacle, Piece, Printer, Reason, Source, Text, flatten, piece};
use crate::expr::{leading_integer, numeric_value};

pub(super) static EXTENSION: Extension = Extension {
    functions: &[FUNCTIONS, make::FUNCTIONS],
    tags: &[],
};

functions! {
    PRINT {
        names: Hooks["arrayprint"],
        arguments: [Setting, Lazy, Token, Pattern, Setting],
        further: Unused,
        prints: Text,
        effects: [READS_STORE, EXPANDS_ANYTHING],
        run: |expander, call| expander.read_array(Query::Print, call),
    }
    INDEX {
        names: Hooks["arrayindex"],
        arguments: [Setting, Setting, Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.read_array(Query::Index, call),
    }
    SIZE {
        names: Hooks["arraysize"],
        arguments: [Setting],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.read_array(Query::Size, call),
    }
    SEARCH {
        names: Hooks["arraysearch"],
        arguments: [Setting, Setting, Setting, Branch(Otherwise), Branch(Otherwise)],
        further: Unused,
        prints: Text,
        effects: [READS_STORE],
        run: |expander, call| expander.read_array(Query::Search, call),
    }
}

#[derive(Clone, Copy)]
enum Query {
    Print,
    Index,
    Size,
    Search,
}

type Array<'a> = &'a [Item<'a>];

impl<'a> Expander<'a> {
    fn read_array(&mut self, query: Query, call: Called<'a>) -> Attempt<'a> {
        let (call_site, name) = (call.site, self.known(call.first_text())?);
        let array = self.store.arrays.get(name)?;
        let start = self.pieces.len();
        match (query, array) {
            (Query::Index, _) => self.array_item(call_site, name)?,
            (Query::Search, _) => self.search_array(call_site, array.unwrap_or_default())?,
            (Query::Size, Some(array)) => {
                self.print(call_site, Printer::Other, &array.len().to_string(), &[])
            }
            (_, Some(array)) => self.print_array(call_site, array)?,
            (_, None) => {}
        }
        if self.pieces[start..].iter().all(Piece::is_blank) {
            self.pieces.push(Piece {
                text: "",
                source: Source::Unset(call_site),
            });
        }
        Ok(())
    }

    fn array_item(&mut self, call_site: CallSite<'a>, name: &str) -> Attempt<'a> {
        if nth(call_site, 1).is_none() {
            return Ok(());
        }
        let index = self.nth_text(call_site, 1)?;
        let array = self.store.arrays.get(name)?.unwrap_or_default();
        let index =
            numeric_value(index).and_then(|_| counted_from_start(leading_integer(index), array));
        match index
            .and_then(|index| item_at(array, index))
            .filter(|item| !item.iter().all(Piece::is_blank))
        {
            Some(item) => self.repeat(item),
            None => self.arm(call_site, 2, Demand::Value),
        }
        Ok(())
    }

    fn search_array(&mut self, call_site: CallSite<'a>, array: Array<'a>) -> Attempt<'a> {
        let from = self.nth_text(call_site, 2)?;
        let needle = self.nth_text(call_site, 1)?;
        match self.matching_items(array, needle, from)?.first() {
            Some(_) if nth(call_site, 3).is_some() => self.arm(call_site, 3, Demand::Value),
            Some((index, _)) => self.print(call_site, Printer::Other, &index.to_string(), &[]),
            None => self.arm(call_site, 4, Demand::Value),
        }
        Ok(())
    }

    /// By their indices, starting at `from`.
    fn matching_items(
        &mut self,
        array: Array<'a>,
        needle: &'a str,
        from: &str,
    ) -> Result<Vec<Item<'a>>, Obstacle<'a>> {
        self.record.work += array.len();
        let needle = Needle::read(
            needle,
            array.iter().all(|(_, item)| flatten(item).is_ascii()),
        )?;
        let from =
            numeric_value(from).and_then(|_| counted_from_start(leading_integer(from), array));
        let is_match =
            |(index, item): &Item| *index >= from.unwrap_or(0) && needle.matches(&flatten(item));
        let mut items: Vec<Item> = array.iter().copied().filter(is_match).collect();
        items.sort_by_key(|(index, _)| *index);
        Ok(items)
    }

    fn print_array(&mut self, call_site: CallSite<'a>, array: Array<'a>) -> Attempt<'a> {
        let mut items: Vec<Text> = array.iter().map(|(_, item)| *item).collect();
        let mut separator = match nth(call_site, 1) {
            Some(_) => self.nth_value(call_site, 1),
            None => self.english_only(call_site, ", "),
        };
        let mut last = separator;
        if nth(call_site, 3).is_some() {
            if option(self.nth_text(call_site, 4)?, "print").as_deref() == Some("pretty") {
                last = self.english_only(call_site, " and ");
                if separator.iter().all(Piece::is_blank) {
                    separator = self.english_only(call_site, ", ");
                }
            }
            items = self.fill_pattern(call_site, &items)?;
        }
        let start = self.pieces.len();
        self.join(&items, separator, last);
        piece::trim(&mut self.pieces[start..]);
        Ok(())
    }

    /// Text that is a message of the wiki's language.
    fn english_only(&mut self, call_site: CallSite<'a>, text: &str) -> Text<'a> {
        if self.library.site().is_english() {
            return self.printed(call_site, text);
        }
        self.capture(|expander| expander.unknown(call_site.meets(Reason::Unsupported)))
    }
}

/// A negative index counts from the end. None for one before the start.
fn counted_from_start(index: i64, array: Array) -> Option<usize> {
    usize::try_from(index)
        .ok()
        .or_else(|| array.len().checked_add_signed(index as isize))
}

fn item_at<'a>(array: Array<'a>, index: usize) -> Option<Text<'a>> {
    let in_place = array.get(index).filter(|item| item.0 == index);
    Some(
        in_place
            .or_else(|| array.iter().find(|item| item.0 == index))?
            .1,
    )
}

/// The value of `name=value` in a list of options; empty for a bare name.
fn option(options: &str, name: &str) -> Option<String> {
    options.to_lowercase().rsplit(',').find_map(|option| {
        let (key, value) = option.split_once('=').unwrap_or((option, ""));
        (key.trim() == name).then(|| value.trim().to_owned())
    })
}
