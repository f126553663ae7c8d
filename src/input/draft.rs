//! A page that is edited in memory.

use std::borrow::Cow;
use std::ops::Range;

use super::files::without_symbolic_links;
use super::{Problem, encoding, page_file};
use crate::wiki::{Origin, Page};
use crate::wikitext::Span;

/// A page file keeps its own bytes, so that a patch made from these fits it.
pub(crate) struct Draft {
    /// Its file, with its title if that is an export.
    pub name: String,
    origin: Origin,
    before: Vec<u8>,
    after: Vec<u8>,
}

impl Draft {
    pub fn of(page: &Page) -> Result<Self, Problem> {
        let path = &page.origin.path;
        let before = match &page.origin.file {
            Some(file) => std::fs::read(file).map_err(|error| Problem::from_io(path, &error))?,
            None => format!("{}\n", page.text).into(),
        };
        let name = match &page.origin.file {
            Some(file) => without_symbolic_links(file).to_string_lossy().into_owned(),
            None if page.origin.in_export => format!("{path}/{}", page.name),
            None => path.to_string(),
        };
        Ok(Self {
            name,
            origin: page.origin.clone(),
            after: before.clone(),
            before,
        })
    }

    /// Returns the page's new text. The edits are byte ranges of `text`, sorted and disjoint.
    pub fn edit(
        &mut self,
        text: &str,
        edits: &[(Range<usize>, String)],
    ) -> Result<String, Problem> {
        if self.origin.file.is_some() {
            self.after = page_file::edited(&self.after, text, edits)
                .map_err(|message| Problem::new(&self.origin.path, message))?;
            return Ok(page_file::text_of(&self.after));
        }
        let in_spans = |(range, new): &(Range<usize>, String)| {
            (Span::new(range.start, range.end), new.clone())
        };
        let text =
            Span::new(0, text.len()).edited(text, &Vec::from_iter(edits.iter().map(in_spans)));
        self.after = format!("{text}\n").into();
        Ok(text)
    }

    /// Before and after. UTF-16 is decoded, since no tool finds the lines in it.
    pub fn versions(&self) -> [Cow<'_, [u8]>; 2] {
        [&self.before, &self.after].map(|bytes| match encoding::evident(bytes) {
            Some((encoding, _)) if !encoding.is_ascii_compatible() => {
                Cow::Owned(encoding.decode(bytes).0.as_bytes().to_vec())
            }
            _ => Cow::Borrowed(&bytes[..]),
        })
    }
}
