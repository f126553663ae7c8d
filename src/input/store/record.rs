//! What is known of one page, short of its text.

use std::borrow::Cow;

use super::Extent;
use crate::input::RawText;
use crate::input::xml::{Position, text};
use crate::wiki::{Title, namespace};

/// Four times what MediaWiki allows in a title.
pub(in crate::input) const MAX_NAME_BYTES: usize = 1024;

/// Orders revisions; the greater is the newer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::input) struct Age {
    /// The digits from the year to the second.
    pub timestamp: u64,
    pub revision: u64,
}

impl Age {
    /// A page file is somebody's working copy, and so newer than any export.
    pub const PAGE_FILE: Self = Self {
        timestamp: u64::MAX,
        revision: 0,
    };
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::input) enum Model {
    #[default]
    Unstated,
    Wikitext,
    Other,
}

impl Model {
    pub fn named(name: &[u8]) -> Self {
        match name {
            b"" => Self::Unstated,
            // Wikisource stores its transcriptions as wikitext under names of their own.
            b"wikitext" | b"proofread-page" | b"proofread-index" => Self::Wikitext,
            _ => Self::Other,
        }
    }

    pub fn is_wikitext(self, title: &Title) -> bool {
        const USER: i32 = 2;
        let ends_with =
            |endings: &[&str]| endings.iter().any(|ending| title.text.ends_with(ending));
        match (self, title.namespace) {
            (Self::Wikitext, _) => true,
            (Self::Other, _) => false,
            (Self::Unstated, namespace::MODULE) => ends_with(&["/doc"]),
            (Self::Unstated, USER | namespace::MEDIAWIKI | namespace::TEMPLATE) => {
                !ends_with(&[".css", ".js", ".json"])
            }
            (Self::Unstated, _) => true,
        }
    }
}

/// How a stored text is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Form {
    Decoded,
    /// XML in which only its five special characters are escaped.
    Escaped,
    /// XML in which anything may be hidden from a search of the bytes.
    Obscured,
}

impl Form {
    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Decoded => simdutf8::basic::from_utf8(bytes).map_or_else(
                |_| String::from_utf8_lossy(bytes).into_owned(),
                String::from,
            ),
            Self::Escaped | Self::Obscured => text::decode(bytes),
        }
    }

    /// Puts a text to a test, decoding it only if that could change the answer.
    pub fn test(self, bytes: &[u8], test: impl FnOnce(&RawText) -> bool) -> bool {
        match self {
            Self::Decoded | Self::Escaped => test(&RawText { bytes }),
            Self::Obscured => test(&RawText {
                bytes: self.decode(bytes).as_bytes(),
            }),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Body {
    /// Deleted, or left out of a stub dump.
    Absent,
    /// Not worth keeping.
    Dropped,
    Oversized,
    Stored(Extent, Form),
}

impl Body {
    pub fn shift(&mut self, distance: u64) {
        if let Self::Stored(extent, _) = self {
            extent.offset += distance;
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::input) struct Record<'a> {
    /// Empty for a page file, whose path names it.
    pub name: Cow<'a, str>,
    /// The target that an export gives for a redirect, or else empty.
    pub redirect: Cow<'a, str>,
    pub namespace: Option<i32>,
    pub model: Model,
    pub age: Age,
    /// Of the text, in an export.
    pub position: Position,
    pub body: Body,
}

impl<'a> Record<'a> {
    /// Room for the numbers and the longest names.
    pub const MAX_BYTES: usize = 2 * MAX_NAME_BYTES + 64;

    pub fn write(&self, output: &mut Vec<u8>) {
        let (kind, extent) = match self.body {
            Body::Absent => (0, Extent::default()),
            Body::Dropped => (5, Extent::default()),
            Body::Oversized => (1, Extent::default()),
            Body::Stored(extent, Form::Decoded) => (2, extent),
            Body::Stored(extent, Form::Escaped) => (3, extent),
            Body::Stored(extent, Form::Obscured) => (4, extent),
        };
        for number in [
            self.age.timestamp,
            self.age.revision,
            self.position.line,
            self.position.column,
            extent.offset,
        ] {
            output.extend(number.to_le_bytes());
        }
        output.extend((extent.length as u32).to_le_bytes());
        output.extend(self.namespace.unwrap_or(i32::MIN).to_le_bytes());
        output.extend([kind, self.model as u8]);
        for name in [&self.name, &self.redirect] {
            output.extend((name.len() as u16).to_le_bytes());
            output.extend_from_slice(name.as_bytes());
        }
    }

    /// Takes a record off the front of `input`.
    pub fn read(input: &mut &'a [u8]) -> Option<Self> {
        fn take<const N: usize>(input: &mut &[u8]) -> Option<[u8; N]> {
            input.split_off(..N)?.try_into().ok()
        }
        let mut number = || take(input).map(u64::from_le_bytes);
        let age = Age {
            timestamp: number()?,
            revision: number()?,
        };
        let position = Position {
            line: number()?,
            column: number()?,
        };
        let extent = Extent {
            offset: number()?,
            length: u32::from_le_bytes(take(input)?) as usize,
        };
        let namespace = Some(i32::from_le_bytes(take(input)?)).filter(|&number| number != i32::MIN);
        let [kind, model] = take(input)?;
        let body = match kind {
            0 => Body::Absent,
            1 => Body::Oversized,
            2 => Body::Stored(extent, Form::Decoded),
            3 => Body::Stored(extent, Form::Escaped),
            4 => Body::Stored(extent, Form::Obscured),
            _ => Body::Dropped,
        };
        let model = *[Model::Unstated, Model::Wikitext, Model::Other].get(usize::from(model))?;
        let mut name = || {
            let length = usize::from(u16::from_le_bytes(take(input)?));
            str::from_utf8(input.split_off(..length)?)
                .ok()
                .map(Cow::Borrowed)
        };
        Some(Self {
            name: name()?,
            redirect: name()?,
            namespace,
            model,
            age,
            position,
            body,
        })
    }

    /// The records of a batch, each with its offset.
    pub fn read_all(batch: &'a [u8]) -> impl Iterator<Item = (u32, Self)> {
        let mut rest = batch;
        std::iter::from_fn(move || {
            Some(((batch.len() - rest.len()) as u32, Self::read(&mut rest)?))
        })
    }
}
