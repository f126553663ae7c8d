//! Reads and writes lists, and the functions that only pick from one or add to it.

use std::ops::Range;

use super::power::{Parameter, Power, is_empty};
use crate::expand::extensions::shared::php_range;
use crate::expand::{Reason, Text, flatten};
use crate::expr::{HOLE, is_numeric, leading_integer};
use crate::wikitext::BLANKS;

#[derive(Clone, Copy)]
pub(super) struct Item<'a> {
    pub pieces: Text<'a>,
    pub text: &'a str,
    /// Its place in the list as it was read or last sorted, from 1.
    pub index: usize,
}

impl<'a> Power<'_, 'a> {
    /// For the functions whose arguments are `name=value`. The others count for nothing.
    pub fn take_named_arguments(&mut self) {
        let (site, first) = (self.call.site, self.call.first_text());
        self.parameters.clear();
        if let [key, value] = self.split(first, "=", 2)[..] {
            let (name, value) = (
                self.read(key).trim_matches(BLANKS),
                Some(self.trimmed(value)),
            );
            self.parameters.push(Parameter {
                name,
                nodes: &[],
                value,
            });
        } else {
            self.read(first);
        }
        for part in &site.call.arguments {
            let key = part.key().map(|key| self.expander.value(key, site.frame));
            let name = self.read(key.unwrap_or_default());
            // Fandom's fork looks for the "=" after it has expanded an argument.
            self.differs_if(key.is_none() && part.span.of(site.document().text()).contains('{'));
            self.parameters.push(Parameter {
                name,
                nodes: part.value(),
                value: None,
            });
        }
    }

    /// PHP's `explode`, into `most` parts at most. An empty separator splits nothing.
    pub fn split(&mut self, text: Text<'a>, separator: &str, most: usize) -> Vec<Text<'a>> {
        let found = self.expander.flat(text).match_indices(separator);
        let places = found.take(if separator.is_empty() {
            0
        } else {
            most.saturating_sub(1)
        });
        let places = Vec::from_iter(places.map(|(at, _)| at..at + separator.len()));
        self.expander
            .cut(text, &places)
            .into_iter()
            .step_by(2)
            .collect()
    }

    /// Trimmed and unescaped, without the empty ones. An empty separator gives each character.
    pub fn items_in(&mut self, list: Text<'a>, separator: &str) -> Vec<Item<'a>> {
        let flat = self.read(list);
        let parts = match separator {
            _ if self.has_met_unknown() => self.split_around_unknowns(list, separator),
            "" => {
                let characters = flat.char_indices().map(|(at, it)| at..at + it.len_utf8());
                let parts = self.expander.cut(list, &Vec::from_iter(characters));
                parts.into_iter().skip(1).step_by(2).collect()
            }
            _ => self.split(list, separator, usize::MAX),
        };
        let mut items = Vec::new();
        for part in parts {
            let part = self.trimmed(part);
            if !is_empty(part) {
                let pieces = self.unescape(part);
                items.push(self.item(pieces, items.len() + 1));
            }
        }
        items
    }

    /// Where the separator is not known, neither is any item.
    fn split_around_unknowns(&mut self, list: Text<'a>, separator: &str) -> Vec<Text<'a>> {
        if separator.is_empty() || separator.contains(HOLE) {
            let obstacle = self.call.site.meets(Reason::Extension);
            return vec![self.expander.capture(|expander| expander.unknown(obstacle))];
        }
        self.split(list, separator, usize::MAX)
    }

    pub fn item(&mut self, pieces: Text<'a>, index: usize) -> Item<'a> {
        Item {
            pieces,
            text: self.read(pieces),
            index,
        }
    }

    /// The items of a parameter, and their separator. That is not expanded for an empty list.
    fn list_and_separator(&mut self, list: &str, separator: &str) -> (Vec<Item<'a>>, &'a str) {
        let list = self.value(list);
        if is_empty(list) {
            return (Vec::new(), "");
        }
        let separator = self.separator(separator);
        (self.items_in(list, separator), separator)
    }

    pub fn list(&mut self) -> Vec<Item<'a>> {
        self.list_and_separator("list", "insep").0
    }

    /// A `<nowiki>` in it stands for its text.
    fn separator(&mut self, name: &str) -> &'a str {
        let value = self.unescaped_or(name, ",");
        if !self.read(value).contains('\x7F') {
            return self.read(value);
        }
        self.differs_if(self.call.function.id() == "listunique");
        let texts = value
            .iter()
            .map(|piece| piece.nowiki().unwrap_or(piece.text));
        let text = &*self.expander.arena.alloc_str(&String::from_iter(texts));
        if text.contains('\x7F') {
            self.meet_unknown(Reason::Unsupported);
        }
        text
    }

    fn joined(&mut self, items: &[Item<'a>], separator: Text<'a>, last: Text<'a>) -> Text<'a> {
        let texts = Vec::from_iter(items.iter().map(|item| item.pieces));
        let joined = self
            .expander
            .capture(|expander| expander.join(&texts, separator, last));
        self.bounded(joined)
    }

    /// The items with `outsep`, `intro` and `outro`, not yet run again.
    pub fn written(&mut self, items: &[Item<'a>]) -> Text<'a> {
        let (mut separator, mut last) = (&[][..], &[][..]);
        if items.len() > 1 || self.has_met_unknown() {
            separator = self.unescaped_or("outsep", ", ");
            last = self.conjunction(separator);
        }
        let list = self.joined(items, separator, last);
        let count = (
            self.token("counttoken", ""),
            self.printed(&items.len().to_string()),
        );
        let [intro, outro] = ["intro", "outro"].map(|name| {
            let text = self.unescaped(name);
            self.replace(text, &[count])
        });
        self.concat(&[intro, list, outro])
    }

    /// What stands before the last item. Fandom's fork has nothing of the kind.
    fn conjunction(&mut self, separator: Text<'a>) -> Text<'a> {
        let word = self.unescaped("outconj");
        if !self.has("outconj") || self.read(word) == self.read(separator) {
            return separator;
        }
        self.differs_if(true);
        let space = self.printed(" ");
        self.concat(&[space, self.trimmed(word), space])
    }

    pub fn write(&mut self, items: &[Item<'a>]) -> Text<'a> {
        let list = self.written(items);
        self.rerun(list)
    }

    pub fn write_or_default(&mut self, items: &[Item<'a>]) -> Text<'a> {
        let list = (!items.is_empty()).then(|| self.write(items));
        let default = (items.is_empty() || self.has_met_unknown()).then(|| {
            let default = self.value("default");
            self.unescape_and_run(default)
        });
        self.concat(&[list.unwrap_or_default(), default.unwrap_or_default()])
    }

    fn integer(&mut self, name: &str) -> Option<i64> {
        let text = self.setting(name, "");
        is_numeric(text).then(|| leading_integer(text))
    }

    /// For no list at all, Fandom's fork gives nothing.
    pub fn count(&mut self) -> Text<'a> {
        self.differs_if(is_empty(self.call.first_text()));
        let count = self.list().len();
        self.printed(&count.to_string())
    }

    pub fn separate(&mut self) -> Text<'a> {
        let items = self.list();
        self.write(&items)
    }

    pub fn element(&mut self) -> Text<'a> {
        let items = self.list();
        if items.is_empty() {
            return &[];
        }
        let (count, index) = (items.len() as i64, self.integer("index").unwrap_or(1));
        let offset = index - i64::from(index > 0);
        let before_start = offset.saturating_add(count).min(0);
        // On wiki.gg, an index a little before the start gives the first item.
        let item = items[slice(count, offset, Some(1 + before_start))]
            .first()
            .filter(|_| index != 0);
        self.differs_if(item.is_some() && before_start < 0);
        item.map_or(&[], |item| self.rerun(item.pieces))
    }

    /// The forks differ on a length at the very end of the list, and before its start.
    pub fn part(&mut self) -> Text<'a> {
        let items = self.list();
        if items.is_empty() {
            return &[];
        }
        let (count, index) = (items.len() as i64, self.integer("index").unwrap_or(0));
        let offset = index - i64::from(index > 0);
        let length = (index < count || self.may_be_fandom())
            .then(|| self.integer("length"))
            .flatten();
        let before_start = offset.saturating_add(count).min(0);
        let own_length = length
            .filter(|_| index < count)
            .map(|it| it.saturating_add(before_start));
        let [own, other] = [own_length, length].map(|length| &items[slice(count, offset, length)]);
        self.differs_if(
            !own.iter()
                .map(|it| it.index)
                .eq(other.iter().map(|it| it.index)),
        );
        self.write(own)
    }

    fn equal_to_value(&mut self, items: &[Item<'a>], minds_case: bool) -> Vec<Item<'a>> {
        let value = self.setting("value", "");
        let is_equal = |item: &&Item| {
            item.text == value || !minds_case && item.text.eq_ignore_ascii_case(value)
        };
        items.iter().filter(is_equal).copied().collect()
    }

    pub fn find(&mut self) -> Text<'a> {
        let items = self.list();
        if items.is_empty() {
            return &[];
        }
        let minds_case = self.word("csoption") == "cs";
        let found = self.equal_to_value(&items, minds_case);
        found.first().map_or(&[], |item| self.rerun(item.pieces))
    }

    pub fn index_of(&mut self) -> Text<'a> {
        let items = self.list();
        if items.is_empty() {
            return &[];
        }
        let options = self.word("indexoptions");
        let is_on = |on, off| flag(&options, on, off).unwrap_or(false);
        let found = self.equal_to_value(&items, is_on("cs", "ncs"));
        let item = if is_on("desc", "asc") {
            found.last()
        } else {
            found.first()
        };
        let from_end = if is_on("neg", "pos") {
            items.len() as i64 + 1
        } else {
            0
        };
        item.map_or(&[], |item| {
            self.printed(&(item.index as i64 - from_end).to_string())
        })
    }

    /// `#lstapp` and `#lstprep`. Fandom's `#lstprep` has no default separator, but needs one to be
    /// given a list.
    pub fn add(&mut self) -> Text<'a> {
        let is_at_end = self.call.function.id() == "lstapp";
        let (mut items, separator) = self.list_and_separator("list", "insep");
        let value = self.unescaped("value");
        if !is_empty(value) {
            let place = if is_at_end { items.len() } else { 0 };
            items.insert(place, self.item(value, 0));
        }
        let separator = self.printed(separator);
        let list = self.joined(&items, separator, separator);
        self.rerun(list)
    }

    /// Without its separator, Fandom's fork splits a list into characters.
    pub fn join_lists(&mut self) -> Text<'a> {
        let lists = [("list", "insep"), ("list2", "insep2")].map(|(list, separator)| {
            let items = self.list_and_separator(list, separator).0;
            let is_long = flatten(self.value(list)).chars().count() > 1;
            self.differs_if(
                !self.has(separator) && (is_long || items.is_empty() && self.has(list)),
            );
            items
        });
        self.write(&lists.concat())
    }
}

/// Which of two opposite options comes last among some words.
pub(super) fn flag(options: &str, on: &str, off: &str) -> Option<bool> {
    let last = options.split(' ').rfind(|word| [on, off].contains(word));
    last.map(|word| word == on)
}

/// PHP's `array_slice`.
fn slice(count: i64, offset: i64, length: Option<i64>) -> Range<usize> {
    let range = |length| php_range(count as usize, offset, length);
    match length {
        Some(0) => 0..0,
        length => range(length.unwrap_or(0)),
    }
}
