//! Reads a MediaWiki XML export.
//!
//! One thread reads and cuts chunks, any thread parses them and stores their texts, and the first
//! thread again puts the results in order.

mod assemble;
mod chunks;
mod parse;
#[cfg(test)]
mod tests;
mod write;

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8};

use self::assemble::Assembler;
use self::chunks::{Chunk, Chunks, Sizes};
use self::parse::{Item, PagePart, Text};
pub(crate) use self::write::{ExportWriter, ExportedPage};
use super::encoding::{self, Transcoder};
use super::jobs::OrderedJobs;
use super::store::Access;
use super::store::{Body, Extent, Form, InPlace, Record};
use super::stream::Peeked;
use super::xml::Position;
use super::xml::tags::{self, Kind, Scanner};
use super::xml::text::{self, Flaw};
use super::{Context, Harvest, MAX_PAGE_BYTES};
use crate::wiki::Origin;
use crate::wiki::namespace;

/// A usual chunk fits the processor's cache; the largest holds the largest page.
const SIZES: Sizes = Sizes {
    usual: 512 << 10,
    largest: MAX_PAGE_BYTES + (1 << 20),
};

/// Whether these are the first bytes of an export, or of a piece of one.
pub(super) fn starts_export(head: &[u8]) -> bool {
    let head = match encoding::evident(head) {
        Some((encoding, mark)) => Cow::Owned(
            encoding
                .decode_without_bom_handling(&head[mark..])
                .0
                .as_bytes()
                .to_vec(),
        ),
        None => Cow::Borrowed(head),
    };
    let mut scanner = Scanner::new(&head, true);
    head.trim_ascii_start().starts_with(b"<")
        && scanner.next_tag().is_ok_and(|root| match root.name {
            b"mediawiki" | b"siteinfo" => true,
            // Other kinds of XML have a <page> too.
            b"page" => scanner
                .skip_until(|tag| tag.is(Kind::Open, "revision"))
                .is_some(),
            _ => false,
        })
}

/// `file` is the file that `stream` reads from its start, if it can be read again.
pub(super) fn read(
    context: &Context,
    mut stream: Peeked<&mut dyn Read>,
    origin: Origin,
    file: Option<InPlace>,
    harvest: &mut Harvest,
) {
    let (encoding, mark) = match encoding::evident(stream.head()) {
        Some(evident) => evident,
        None => match declared_encoding(stream.head()) {
            Ok(encoding) => (encoding, 0),
            Err(message) => return harvest.error(&origin.path, message),
        },
    };
    stream.skip(mark);
    if encoding == UTF_8 {
        let shelf = Shelf {
            context,
            start_in_file: file.is_some().then_some(mark as u64),
        };
        read_chunks(
            Chunks::new(&mut stream, SIZES),
            Assembler::new(shelf, origin, file, harvest),
        );
    } else {
        let shelf = Shelf {
            context,
            start_in_file: None,
        };
        read_chunks(
            Chunks::new(&mut Transcoder::new(stream, encoding), SIZES),
            Assembler::new(shelf, origin, None, harvest),
        );
    }
}

fn declared_encoding(head: &[u8]) -> Result<&'static Encoding, String> {
    let declaration = head
        .trim_ascii_start()
        .strip_prefix(b"<?xml")
        .and_then(|rest| rest.split(|&byte| byte == b'>').next());
    let Some(label) = declaration.and_then(|attributes| tags::attribute(attributes, "encoding"))
    else {
        return Ok(UTF_8);
    };
    // Python writes names such as "latin-1" and "utf-8-sig".
    let plain: Vec<u8> = label
        .iter()
        .copied()
        .filter(u8::is_ascii_alphanumeric)
        .collect();
    match Encoding::for_label_no_replacement(label)
        .or_else(|| Encoding::for_label_no_replacement(&plain))
    {
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(if encoding.is_ascii_compatible() {
            encoding
        } else {
            encoding.output_encoding()
        }),
        None if plain.eq_ignore_ascii_case(b"utf8sig") => Ok(UTF_8),
        None => Err(format!(
            "the XML declares the unknown encoding \"{}\"; convert it to UTF-8",
            label.escape_ascii()
        )),
    }
}

fn read_chunks(mut chunks: Chunks<&mut dyn Read>, mut assembler: Assembler) {
    let shelf = assembler.shelf;
    let stored = rayon::in_place_scope(|scope| {
        let mut jobs = OrderedJobs::new();
        loop {
            while jobs.has_room()
                && let Some(chunk) = chunks.next()
            {
                let is_only = chunk.offset == 0 && chunk.end == chunks::Edge::Input;
                if let Some(task) = jobs.push(move || (shelf.store_chunk(&chunk), chunk.buffer))
                    && !is_only
                {
                    scope.spawn(|_| task());
                }
            }
            let Some((parsed, buffer)) = jobs.pop() else {
                return Ok(());
            };
            chunks.recycle(buffer);
            assembler.add(parsed?)?;
        }
    });
    assembler.finish(stored.map(|()| chunks.error));
}

struct ParsedChunk {
    items: Vec<Item<ParsedPage>>,
    distance: Position,
}

enum ParsedPage {
    Whole(StoredPage),
    /// Damaged, or continued in another chunk.
    Part(PagePart<'static>),
}

struct StoredPage {
    record: Record<'static>,
    flaw: Option<Flaw>,
    is_stub: bool,
}

fn access_to(namespace: Option<i32>) -> Access {
    match namespace {
        Some(namespace::TEMPLATE | namespace::MODULE) => Access::ByTitle,
        _ => Access::InOrder,
    }
}

/// Puts texts where the second pass will find them.
#[derive(Clone, Copy)]
struct Shelf<'a> {
    context: &'a Context<'a>,
    /// Where the XML starts in its file, if the texts can stay there.
    start_in_file: Option<u64>,
}

impl Shelf<'_> {
    fn store_chunk(self, chunk: &Chunk) -> io::Result<ParsedChunk> {
        let (mut items, mut in_order, mut by_title) = (Vec::new(), Vec::new(), Vec::new());
        if self.start_in_file.is_none() && self.context.keep.is_none() {
            in_order.reserve(chunk.bytes().len());
        }
        let distance = parse::parse(chunk, |item| {
            items.push(match item {
                Item::Page(part) if part.has_start && part.has_end && part.name.is_some() => {
                    let texts = match access_to(part.namespace) {
                        Access::InOrder => &mut in_order,
                        Access::ByTitle => &mut by_title,
                    };
                    Item::Page(ParsedPage::Whole(self.gather(part, texts)))
                }
                Item::Page(part) => Item::Page(ParsedPage::Part(part.into_owned())),
                Item::Start(language) => Item::Start(language),
                Item::SiteInfo(info) => Item::SiteInfo(info),
                Item::Damage(damage) => Item::Damage(damage),
                Item::End => Item::End,
            });
        });
        let start_in_order = self.spool(&in_order, Access::InOrder)?;
        let start_by_title = self.spool(&by_title, Access::ByTitle)?;
        for item in &mut items {
            if let Item::Page(ParsedPage::Whole(page)) = item {
                page.record
                    .body
                    .shift(match access_to(page.record.namespace) {
                        Access::InOrder => start_in_order,
                        Access::ByTitle => start_by_title,
                    });
            }
        }
        Ok(ParsedChunk { items, distance })
    }

    fn store_page(self, part: PagePart) -> io::Result<StoredPage> {
        let mut text = Vec::new();
        let mut page = self.gather(part, &mut text);
        page.record.body.shift(self.spool(&text, Access::InOrder)?);
        Ok(page)
    }

    /// Stores what was gathered, and returns the offset from which its extents count.
    fn spool(self, texts: &[u8], access: Access) -> io::Result<u64> {
        self.start_in_file
            .map_or_else(|| self.context.spool.append_texts(texts, access), Ok)
    }

    /// Adds the page's text to `texts`, unless it is not wanted or can stay in its file.
    fn gather(self, part: PagePart, texts: &mut Vec<u8>) -> StoredPage {
        let revision = part.newest.unwrap_or_default();
        let name = part.name.unwrap_or_default();
        let mut flaw =
            (!name.is_ascii() && name.contains('\u{FFFD}')).then_some(Flaw::BadCharacter);
        let body = match &revision.text {
            Text::Absent | Text::Stub => Body::Absent,
            Text::Oversized => Body::Oversized,
            Text::Present {
                content,
                offset,
                has_sections,
            } => {
                let form = if text::is_verbatim(content) {
                    Form::Decoded
                } else if *has_sections || text::hides_characters(content) {
                    Form::Obscured
                } else {
                    Form::Escaped
                };
                if self
                    .context
                    .keep
                    .is_none_or(|keep| form.test(content, keep))
                {
                    if form != Form::Decoded {
                        flaw = flaw.or_else(|| text::find_flaw(content));
                    }
                    let mut extent = Extent {
                        offset: *offset,
                        length: content.len(),
                    };
                    if self.start_in_file.is_none() {
                        extent.offset = texts.len() as u64;
                        texts.extend_from_slice(content);
                    }
                    Body::Stored(extent, form)
                } else {
                    Body::Dropped
                }
            }
        };
        let record = Record {
            name: Cow::Owned(name),
            redirect: part.redirect.unwrap_or_default().into(),
            namespace: part.namespace,
            model: revision.model,
            age: revision.age,
            position: revision.position,
            body,
        };
        StoredPage {
            record,
            flaw,
            is_stub: matches!(revision.text, Text::Stub),
        }
    }
}
