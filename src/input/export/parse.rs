//! Reads the pages, and the parts of pages, in one chunk of an export.

use std::borrow::Cow;
use std::str::FromStr;

use super::chunks::{Chunk, Edge};
use crate::expr::MediaWikiVersion;
use crate::input::MAX_PAGE_BYTES;
use crate::input::store::{Age, MAX_NAME_BYTES, Model};
use crate::input::xml::Position;
use crate::input::xml::tags::{Kind, Scanner, Stop, Tag};
use crate::input::xml::text;
use crate::wiki::{NamespaceFacts, SiteFacts};

pub(super) enum Item<P> {
    /// `<mediawiki>`, with its language.
    Start(Option<String>),
    SiteInfo(Box<SiteFacts>),
    Page(P),
    /// Outside any page.
    Damage(Damage),
    End,
}

pub(super) struct Damage {
    pub position: Position,
    pub cause: String,
}

/// As much of a page as lies in one chunk. Positions count from the start of the chunk.
#[derive(Default)]
pub(super) struct PagePart<'a> {
    pub has_start: bool,
    pub has_end: bool,
    pub name: Option<String>,
    pub namespace: Option<i32>,
    pub redirect: Option<String>,
    pub newest: Option<Revision<'a>>,
    pub damage: Option<Damage>,
}

#[derive(Default)]
pub(super) struct Revision<'a> {
    pub age: Age,
    pub model: Model,
    pub text: Text<'a>,
    /// Of the text.
    pub position: Position,
}

#[derive(Default)]
pub(super) enum Text<'a> {
    #[default]
    Absent,
    /// Stub dumps give a text's size, and leave the text out.
    Stub,
    Oversized,
    Present {
        content: Cow<'a, [u8]>,
        offset: u64,
        has_sections: bool,
    },
}

impl<'a> PagePart<'a> {
    /// Of two revisions of the same age, the later in the file wins.
    pub fn offer(&mut self, revision: Revision<'a>) {
        if self
            .newest
            .as_ref()
            .is_none_or(|newest| newest.age <= revision.age)
        {
            self.newest = Some(revision);
        }
    }

    pub fn into_owned(self) -> PagePart<'static> {
        let newest = self.newest.map(
            |Revision {
                 age,
                 model,
                 text,
                 position,
             }| {
                let text = match text {
                    Text::Absent => Text::Absent,
                    Text::Stub => Text::Stub,
                    Text::Oversized => Text::Oversized,
                    Text::Present {
                        content,
                        offset,
                        has_sections,
                    } => Text::Present {
                        content: Cow::Owned(content.into_owned()),
                        offset,
                        has_sections,
                    },
                };
                Revision {
                    age,
                    model,
                    text,
                    position,
                }
            },
        );
        let Self {
            has_start,
            has_end,
            name,
            namespace,
            redirect,
            damage,
            ..
        } = self;
        PagePart {
            has_start,
            has_end,
            name,
            namespace,
            redirect,
            newest,
            damage,
        }
    }
}

/// Hands over the chunk's items in order, and returns the distance across it.
pub(super) fn parse<'a>(chunk: &'a Chunk, mut emit: impl FnMut(Item<PagePart<'a>>)) -> Position {
    let scanner = Scanner::new(chunk.bytes(), matches!(chunk.end, Edge::Torn | Edge::Input));
    let mut parser = Parser {
        chunk,
        scanner,
        located: (0, Position::default()),
    };
    if chunk.start == Edge::Torn {
        parser
            .scanner
            .skip_until(|tag| tag.name == b"page" || tag.is(Kind::Open, "revision"));
    }
    if matches!(chunk.start, Edge::Revision | Edge::Torn) {
        emit(Item::Page(parser.page(false)));
    }
    loop {
        match parser.item() {
            Ok(item) => emit(item),
            Err(Stop::Ended) => return parser.locate(chunk.bytes().len()),
            Err(Stop::Malformed { at, cause }) => emit(Item::Damage(parser.recover(at, cause))),
        }
    }
}

struct Parser<'a> {
    chunk: &'a Chunk,
    scanner: Scanner<'a>,
    /// The last offset whose position was asked for, and that position.
    located: (usize, Position),
}

impl<'a> Parser<'a> {
    fn locate(&mut self, offset: usize) -> Position {
        let (from, position) = self.located;
        if let Some(bytes) = self.chunk.bytes().get(from..offset) {
            self.located = (offset, position.then(Position::across(bytes)));
        }
        self.located.1
    }

    /// Moves on to the next page, or the next export.
    fn recover(&mut self, at: usize, cause: String) -> Damage {
        self.scanner.at = at;
        self.scanner
            .skip_until(|tag| tag.is(Kind::Open, "page") || tag.name == b"mediawiki");
        Damage {
            position: self.locate(at),
            cause,
        }
    }

    /// Stops with `Ended` only where the chunk may end.
    fn item(&mut self) -> Result<Item<PagePart<'a>>, Stop> {
        loop {
            let before = self.scanner.at;
            let result = self
                .scanner
                .next_tag()
                .and_then(|tag| self.top_level_element(&tag));
            match result {
                Ok(Some(item)) => return Ok(item),
                Ok(None) => {}
                Err(Stop::Ended)
                    if self.chunk.end != Edge::Torn && self.ends_inside_markup(before) =>
                {
                    let cause = "the XML breaks off in the middle of an element".into();
                    return Err(Stop::Malformed {
                        at: self.chunk.bytes().len(),
                        cause,
                    });
                }
                Err(stop) => return Err(stop),
            }
        }
    }

    /// Whether anything but text, comments and declarations follows `from`.
    fn ends_inside_markup(&self, from: usize) -> bool {
        let rest = &self.chunk.bytes()[from..];
        let mut scanner = Scanner::new(rest, false);
        !matches!(scanner.next_tag(), Err(Stop::Ended)) || rest[scanner.at..].contains(&b'<')
    }

    fn top_level_element(&mut self, tag: &Tag<'a>) -> Result<Option<Item<PagePart<'a>>>, Stop> {
        Ok(Some(match (tag.kind, tag.name) {
            (Kind::Open, b"page") => Item::Page(self.page(true)),
            (Kind::Open, b"mediawiki") => Item::Start(tag.attribute("xml:lang").map(text::decode)),
            (Kind::Close, b"mediawiki") => Item::End,
            (Kind::Open, b"siteinfo") => Item::SiteInfo(Box::new(self.site_info(tag)?)),
            (Kind::Close, _) | (_, b"title" | b"revision") => {
                return Err(tag.out_of_place("outside any <page>"));
            }
            _ => return self.scanner.skip_element(tag).map(|()| None),
        }))
    }

    fn site_info(&mut self, element: &Tag<'a>) -> Result<SiteFacts, Stop> {
        let mut info = SiteFacts::default();
        while let Some(tag) = self.scanner.next_child(element)? {
            match tag.name {
                b"dbname" => info.dbname = Some(self.string(&tag)?).filter(|name| !name.is_empty()),
                b"sitename" => {
                    info.sitename = Some(self.string(&tag)?).filter(|name| !name.is_empty())
                }
                b"base" => info.main_page_url = Some(self.string(&tag)?),
                b"generator" => {
                    info.mediawiki = MediaWikiVersion::of_generator(&self.string(&tag)?)
                }
                b"case" => info.is_capitalised = Some(self.string(&tag)? != "case-sensitive"),
                b"namespaces" => {
                    while let Some(namespace) = self.scanner.next_child(&tag)? {
                        let name = self.string(&namespace)?;
                        let (key, case) = (namespace.attribute("key"), namespace.attribute("case"));
                        info.namespaces
                            .extend(key.and_then(number).map(|key| NamespaceFacts {
                                is_capitalised: case.map(|case| case != b"case-sensitive"),
                                ..NamespaceFacts::named(key, name)
                            }));
                    }
                }
                _ => self.scanner.skip_element(&tag)?,
            }
        }
        Ok(info)
    }

    fn page(&mut self, has_start: bool) -> PagePart<'a> {
        let mut part = PagePart {
            has_start,
            ..PagePart::default()
        };
        match self.page_content(&mut part) {
            Ok(()) => {}
            Err(Stop::Ended) => self.scanner.at = self.chunk.bytes().len(),
            Err(Stop::Malformed { at, cause }) => part.damage = Some(self.recover(at, cause)),
        }
        part
    }

    fn page_content(&mut self, part: &mut PagePart<'a>) -> Result<(), Stop> {
        loop {
            let tag = self.scanner.next_tag()?;
            let result = match (tag.kind, tag.name) {
                (Kind::Close, b"page") => {
                    part.has_end = true;
                    return Ok(());
                }
                (Kind::Open, b"page") => {
                    self.scanner.at = tag.start;
                    return Ok(());
                }
                (Kind::Close, _) | (_, b"mediawiki") => Err(tag.out_of_place_in(b"page")),
                (_, b"title") => self.string(&tag).map(|mut name| {
                    name.truncate(name.floor_char_boundary(MAX_NAME_BYTES));
                    part.name = Some(name).filter(|name| !name.is_empty());
                }),
                (_, b"ns") => self
                    .bytes(&tag)
                    .map(|digits| part.namespace = number(digits)),
                (_, b"redirect") => {
                    let target = tag.attribute("title").map(text::decode);
                    part.redirect = target.filter(|target| target.len() <= MAX_NAME_BYTES);
                    self.scanner.skip_element(&tag)
                }
                (_, b"revision") => {
                    let mut revision = Revision::default();
                    let result = self.revision(&tag, &mut revision);
                    part.offer(revision);
                    result
                }
                _ => self.scanner.skip_element(&tag),
            };
            if matches!(result, Err(Stop::Ended))
                && matches!(self.chunk.end, Edge::Page | Edge::Revision)
            {
                return Err(Stop::Malformed {
                    at: self.chunk.bytes().len(),
                    cause: "an element is not closed".into(),
                });
            }
            result?;
        }
    }

    fn revision(&mut self, element: &Tag<'a>, revision: &mut Revision<'a>) -> Result<(), Stop> {
        while let Some(tag) = self.scanner.next_child(element)? {
            match tag.name {
                b"id" => revision.age.revision = number(self.bytes(&tag)?).unwrap_or(0),
                b"timestamp" => {
                    let digits = self
                        .bytes(&tag)?
                        .iter()
                        .filter(|byte| byte.is_ascii_digit())
                        .take(14);
                    revision.age.timestamp =
                        digits.fold(0, |number, digit| number * 10 + u64::from(digit - b'0'));
                }
                b"model" => revision.model = Model::named(self.bytes(&tag)?.trim_ascii()),
                b"text" => {
                    revision.position = self.locate(self.scanner.at);
                    // This stands if the chunk is torn before the text ends.
                    revision.text = Text::Oversized;
                    revision.text = self.text(&tag)?;
                }
                b"revision" => return Err(tag.out_of_place_in(element.name)),
                // Among these is <content>, whose <text> belongs to another slot.
                _ => self.scanner.skip_element(&tag)?,
            }
        }
        Ok(())
    }

    fn text(&mut self, tag: &Tag) -> Result<Text<'a>, Stop> {
        let (range, has_sections) = self.scanner.content(tag)?;
        Ok(match range.len() {
            0 if tag.attribute("deleted").is_some() => Text::Absent,
            0 if tag.attribute("bytes").is_some_and(|size| size != b"0") => Text::Stub,
            length if length > MAX_PAGE_BYTES => Text::Oversized,
            _ => Text::Present {
                offset: self.chunk.offset + range.start as u64,
                content: Cow::Borrowed(&self.chunk.bytes()[range]),
                has_sections,
            },
        })
    }

    fn bytes(&mut self, tag: &Tag) -> Result<&'a [u8], Stop> {
        Ok(&self.chunk.bytes()[self.scanner.content(tag)?.0])
    }

    fn string(&mut self, tag: &Tag) -> Result<String, Stop> {
        Ok(text::decode(self.bytes(tag)?.trim_ascii()))
    }
}

fn number<T: FromStr>(digits: &[u8]) -> Option<T> {
    str::from_utf8(digits.trim_ascii()).ok()?.parse().ok()
}
