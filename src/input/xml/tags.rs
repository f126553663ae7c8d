//! Finds the tags in a piece of XML, without looking at the text between them.
//!
//! Unlike in quick-xml, no tag reaches past a `<`, so a stray one costs only its own page.

use std::ops::Range;

use memchr::{memchr, memchr2, memmem};
use smallvec::SmallVec;

pub(super) const CDATA_START: &str = "<![CDATA[";
pub(super) const CDATA_END: &str = "]]>";
/// The schema needs five levels.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Kind {
    Open,
    Close,
    Empty,
}

#[derive(Clone, Copy)]
pub(in crate::input) struct Tag<'a> {
    pub kind: Kind,
    /// Without a namespace prefix, which XML libraries add when they rewrite an export.
    pub name: &'a [u8],
    attributes: &'a [u8],
    pub start: usize,
    end: usize,
}

/// Why scanning cannot go on.
#[derive(Debug)]
pub(in crate::input) enum Stop {
    Ended,
    Malformed { at: usize, cause: String },
}

impl<'a> Tag<'a> {
    /// Reads the tag whose `<` is at `start`.
    #[inline]
    pub fn at(bytes: &'a [u8], start: usize) -> Result<Self, Stop> {
        let malformed = || Stop::Malformed {
            at: start,
            cause: "a \"<\" starts no tag".into(),
        };
        let is_close = bytes.get(start + 1) == Some(&b'/');
        let mut name_start = start + 1 + usize::from(is_close);
        // Nearly every name is all small letters.
        let rest = bytes.get(name_start..).unwrap_or_default().iter();
        let mut at = name_start + rest.take_while(|byte| byte.is_ascii_lowercase()).count();
        loop {
            match *bytes.get(at).ok_or(Stop::Ended)? {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' | b'.' | 0x80.. => {}
                b':' => name_start = at + 1,
                b'>' | b'/' | b' ' | b'\t' | b'\n' | b'\r' if at > name_start => break,
                _ => return Err(malformed()),
            }
            at += 1;
        }
        let name_end = at;
        loop {
            match *bytes.get(at).ok_or(Stop::Ended)? {
                b'>' => break,
                b'<' => return Err(malformed()),
                quote @ (b'"' | b'\'') => {
                    at += 1 + memchr2(quote, b'<', &bytes[at + 1..]).ok_or(Stop::Ended)?;
                    if bytes[at] == b'<' {
                        return Err(malformed());
                    }
                }
                _ => {}
            }
            at += 1;
        }
        let kind = match bytes[at - 1] {
            _ if is_close => Kind::Close,
            b'/' => Kind::Empty,
            _ => Kind::Open,
        };
        Ok(Self {
            kind,
            name: &bytes[name_start..name_end],
            attributes: &bytes[name_end..at],
            start,
            end: at + 1,
        })
    }

    pub fn is(&self, kind: Kind, name: &str) -> bool {
        self.kind == kind && self.name == name.as_bytes()
    }

    pub fn attribute(&self, name: &str) -> Option<&'a [u8]> {
        attribute(self.attributes, name)
    }

    pub fn out_of_place(&self, place: &str) -> Stop {
        let slash = if self.kind == Kind::Close { "/" } else { "" };
        Stop::Malformed {
            at: self.start,
            cause: format!("<{slash}{}> stands {place}", shown(self.name)),
        }
    }

    pub fn out_of_place_in(&self, parent: &[u8]) -> Stop {
        self.out_of_place(&format!("inside <{}>", shown(parent)))
    }
}

fn shown(name: &[u8]) -> String {
    String::from_utf8_lossy(name).chars().take(40).collect()
}

/// The value, still escaped, of one of a list of attributes.
pub(in crate::input) fn attribute<'a>(mut list: &'a [u8], name: &str) -> Option<&'a [u8]> {
    loop {
        let open = memchr2(b'"', b'\'', list)?;
        let close = open + 1 + memchr(list[open], &list[open + 1..])?;
        if list[..open].trim_ascii().strip_suffix(b"=")?.trim_ascii() == name.as_bytes() {
            return Some(&list[open + 1..close]);
        }
        list = &list[close + 1..];
    }
}

/// Markup inside which a `<` is only text.
pub(in crate::input) enum Section {
    EndsAt(usize),
    Unclosed,
    Malformed,
}

/// Measures the CDATA section or comment that starts at `start`. None if neither does.
pub(in crate::input) fn section_at(bytes: &[u8], start: usize) -> Option<Section> {
    let rest = &bytes[start..];
    if rest.starts_with(CDATA_START.as_bytes()) {
        let end = memmem::find(rest, CDATA_END.as_bytes());
        return Some(end.map_or(Section::Unclosed, |end| {
            Section::EndsAt(start + end + CDATA_END.len())
        }));
    }
    let comment = rest.strip_prefix(b"<!--")?;
    // XML allows "--" only at the end, which keeps a stray "<!--" from swallowing the pages after
    // it.
    Some(
        match memmem::find(comment, b"--")
            .and_then(|dashes| Some((dashes, *comment.get(dashes + 2)?)))
        {
            Some((dashes, b'>')) => Section::EndsAt(start + dashes + "<!---->".len()),
            Some(_) => Section::Malformed,
            None => Section::Unclosed,
        },
    )
}

pub(in crate::input) struct Scanner<'a> {
    bytes: &'a [u8],
    pub at: usize,
    /// Whether the bytes stop at an arbitrary place, so that a section may well be closed after
    /// them.
    is_torn: bool,
    /// Set once a search for an end has failed, so that a run of openings does not take quadratic
    /// time.
    has_unclosed_cdata: bool,
    /// A document type can only come first.
    in_prolog: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8], is_torn: bool) -> Self {
        Self {
            bytes,
            at: 0,
            is_torn,
            has_unclosed_cdata: false,
            in_prolog: true,
        }
    }

    fn next_markup(&self) -> Result<usize, Stop> {
        let distance = match &self.bytes[self.at..] {
            [b'<', ..] => 0,
            rest => memchr(b'<', rest).ok_or(Stop::Ended)?,
        };
        Ok(self.at + distance)
    }

    /// Passes over text, sections and declarations.
    pub fn next_tag(&mut self) -> Result<Tag<'a>, Stop> {
        loop {
            let start = self.next_markup()?;
            if !matches!(self.bytes.get(start + 1), Some(b'!' | b'?')) {
                let tag = Tag::at(self.bytes, start)?;
                (self.at, self.in_prolog) = (tag.end, false);
                return Ok(tag);
            }
            self.at = self.end_of_special(start)?;
        }
    }

    /// The next tag that `wanted` accepts, whatever lies before it. It is not consumed.
    pub fn skip_until(&mut self, wanted: impl Fn(&Tag) -> bool) -> Option<Tag<'a>> {
        loop {
            match self.next_tag() {
                Ok(tag) if wanted(&tag) => {
                    self.at = tag.start;
                    return Some(tag);
                }
                Ok(_) => {}
                Err(Stop::Malformed { at, .. }) => self.at = at + 1,
                Err(Stop::Ended) => {
                    self.at = self.bytes.len();
                    return None;
                }
            }
        }
    }

    /// The next element inside `parent`, or None at its end.
    pub fn next_child(&mut self, parent: &Tag) -> Result<Option<Tag<'a>>, Stop> {
        if parent.kind == Kind::Empty {
            return Ok(None);
        }
        match self.next_tag()? {
            tag if tag.kind == Kind::Close && tag.name == parent.name => Ok(None),
            tag if tag.kind == Kind::Close || tag.name == b"page" => {
                Err(tag.out_of_place_in(parent.name))
            }
            tag => Ok(Some(tag)),
        }
    }

    /// The content of an element that holds only text, and whether there are sections in it.
    pub fn content(&mut self, element: &Tag) -> Result<(Range<usize>, bool), Stop> {
        let start = self.at;
        if element.kind == Kind::Empty {
            return Ok((start..start, false));
        }
        let first_markup = self.next_markup()?;
        self.at = first_markup;
        match self.next_tag()? {
            tag if tag.kind == Kind::Close && tag.name == element.name => {
                Ok((start..tag.start, tag.start > first_markup))
            }
            tag => Err(tag.out_of_place_in(element.name)),
        }
    }

    pub fn skip_element(&mut self, element: &Tag<'a>) -> Result<(), Stop> {
        let mut open: SmallVec<Tag, 2> = SmallVec::from([*element]);
        while let Some(parent) = open.last() {
            match self.next_child(parent)? {
                Some(child) if open.len() == MAX_DEPTH => {
                    return Err(child.out_of_place("too deep among other elements"));
                }
                Some(child) => open.push(child),
                None => drop(open.pop()),
            }
        }
        Ok(())
    }

    fn end_of_special(&mut self, start: usize) -> Result<usize, Stop> {
        let rest = &self.bytes[start..];
        let section = if rest.starts_with(b"<?") {
            let instruction = &rest[..memchr(b'<', &rest[1..]).map_or(rest.len(), |next| next + 1)];
            memmem::find(instruction, b"?>")
                .map_or(Section::Malformed, |end| Section::EndsAt(start + end + 2))
        } else if self.has_unclosed_cdata && rest.starts_with(CDATA_START.as_bytes()) {
            Section::Unclosed
        } else if rest.starts_with(b"<!DOCTYPE") && std::mem::take(&mut self.in_prolog) {
            doctype_length(rest).map_or(Section::Unclosed, |length| Section::EndsAt(start + length))
        } else {
            section_at(self.bytes, start).unwrap_or(Section::Malformed)
        };
        match section {
            Section::EndsAt(end) => Ok(end),
            Section::Malformed => Err(Stop::Malformed {
                at: start,
                cause: "a comment or declaration is malformed".into(),
            }),
            Section::Unclosed if self.is_torn && memmem::find(rest, b"</page>").is_none() => {
                Err(Stop::Ended)
            }
            Section::Unclosed => {
                self.has_unclosed_cdata |= rest.starts_with(CDATA_START.as_bytes());
                self.is_torn = false;
                Err(Stop::Malformed {
                    at: start,
                    cause: "a CDATA section, comment or declaration is not closed".into(),
                })
            }
        }
    }
}

/// The declarations inside are passed over unread: no entity is ever expanded or fetched.
fn doctype_length(bytes: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match *bytes.get(at)? {
            quote @ (b'"' | b'\'') => at += 1 + memchr(quote, &bytes[at + 1..])?,
            b'<' if bytes[at..].starts_with(b"<!--") => {
                at += memmem::find(&bytes[at..], b"-->")? + 2
            }
            b'<' => depth += 1,
            b'>' if depth <= 1 => return Some(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}
