//! Opens a file, unpacks whatever it turns out to be, and reads the exports and page files inside.

mod archive;

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use super::files::{InputFile, NameKind, Place, Role, without_compression_ending};
use super::store::InPlace;
use super::stream::{Counted, Decompressed, Peeked};
use super::{Context, Harvest, Problem, bzip2, encoding, export, page_file};
use crate::wiki::Origin;

/// Deeper than anybody packs a dump; it stops an archive that holds itself.
const MAX_NESTING: usize = 6;
/// A smaller export is cheaper to copy than to open again for each template.
const MIN_IN_PLACE_BYTES: u64 = 256 << 10;

/// A file, or a member of an archive.
#[derive(Clone, Copy)]
struct Source<'a> {
    context: &'a Context<'a>,
    /// The path as reports show it.
    shown: &'a str,
    place: &'a Place,
    is_named: bool,
    is_linted: bool,
    /// How many containers lie around it.
    nesting: usize,
}

enum Container {
    Bzip2,
    Gzip,
    Xz,
    Zstd,
    Tar,
    Indexed(archive::Indexed),
}

impl Container {
    fn starting(head: &[u8]) -> Option<Self> {
        Some(match head {
            [0x1F, 0x8B, ..] => Self::Gzip,
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Self::Xz,
            // Parallel compressors start with a frame that is to be skipped.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::Zstd,
            [b'7', b'z', 0xBC, 0xAF, 0x27, 0x1C, ..] => Self::Indexed(archive::Indexed::SevenZip),
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Indexed(archive::Indexed::Zip),
            _ if bzip2::starts_stream(head) => Self::Bzip2,
            _ if archive::starts_tar(head) => Self::Tar,
            _ => return None,
        })
    }
}

pub(super) fn read_file(context: &Context, file: &InputFile) -> Harvest {
    let InputFile {
        shown,
        place,
        is_named,
        ..
    } = file;
    let source = Source {
        context,
        shown,
        place,
        is_named: *is_named,
        is_linted: file.role == Role::Linted,
        nesting: 0,
    };
    let mut harvest = Harvest::default();
    match &file.path {
        None => source.read(
            &mut Counted::new(io::stdin().lock(), None, context.progress),
            &mut harvest,
        ),
        Some(path) => {
            if let Err(error) = source.read_path(path, file.size, &mut harvest) {
                harvest.io_error(shown, &error);
            }
        }
    }
    harvest
}

impl Source<'_> {
    fn read_path(self, path: &Path, size: Option<u64>, harvest: &mut Harvest) -> io::Result<()> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        let mut counted = Counted::new(file, size, self.context.progress);
        let stream = Peeked::new(&mut counted as &mut dyn Read);
        match Container::starting(stream.head()) {
            Some(Container::Indexed(format)) if metadata.is_file() => {
                counted.rewind()?;
                archive::read_indexed(self, format, &mut counted, harvest)
            }
            None if metadata.is_file() => {
                let in_place =
                    (metadata.len() >= MIN_IN_PLACE_BYTES).then(|| InPlace::new(path, &metadata));
                self.read_content(stream, Some(path), in_place, harvest)
            }
            _ => self.unpack(stream, harvest),
        }
    }

    fn read(self, reader: &mut dyn Read, harvest: &mut Harvest) {
        if let Err(error) = self.unpack(Peeked::new(reader), harvest) {
            harvest.io_error(self.shown, &error);
        }
    }

    fn unpack(self, mut stream: Peeked<&mut dyn Read>, harvest: &mut Harvest) -> io::Result<()> {
        let Some(container) = Container::starting(stream.head()) else {
            return self.read_content(stream, None, None, harvest);
        };
        if self.nesting >= MAX_NESTING {
            return Err(io::Error::other(format!(
                "more than {MAX_NESTING} containers lie inside one another"
            )));
        }
        let buffered = |stream| BufReader::with_capacity(64 << 10, stream);
        let mut reader: Box<dyn Read> = match container {
            Container::Tar => return archive::read_tar(self, &mut stream, harvest),
            Container::Indexed(format) => {
                return archive::read_indexed_stream(self, format, &mut stream, harvest);
            }
            Container::Bzip2 => return self.unpack_bzip2(stream, harvest),
            Container::Gzip => Box::new(Decompressed::new(
                "gzip",
                flate2::bufread::MultiGzDecoder::new(buffered(stream)),
            )),
            Container::Xz => Box::new(
                Decompressed::new("xz", lzma_rust2::XzReader::new(buffered(stream), true))
                    .in_small_steps(),
            ),
            Container::Zstd => {
                let mut reader = zstd::Decoder::with_buffer(buffered(stream))?;
                reader.window_log_max(if usize::BITS > 32 { 31 } else { 30 })?;
                Box::new(Decompressed::new("zstd", reader))
            }
        };
        Source {
            nesting: self.nesting + 1,
            ..self
        }
        .unpack(Peeked::new(&mut *reader), harvest)
    }

    fn unpack_bzip2(self, stream: Peeked<&mut dyn Read>, harvest: &mut Harvest) -> io::Result<()> {
        let mut reader = bzip2::Reader::new(stream);
        let earlier = harvest.missing_footers.len();
        Source {
            nesting: self.nesting + 1,
            ..self
        }
        .unpack(Peeked::new(&mut reader), harvest)?;
        // Pieces are taken from a dump at the joints of its streams. One stream has none, so its
        // writer stopped short.
        if reader.streams == 1 {
            let cut = harvest
                .missing_footers
                .extract_if(earlier.., |problem| problem.path == self.shown);
            harvest.errors.extend(cut.map(|problem| Problem {
                message: format!("the dump is cut off: {}", problem.message),
                ..problem
            }));
        }
        Ok(())
    }

    /// `file` is the regular file that holds just these bytes, if there is one.
    fn read_content(
        self,
        mut stream: Peeked<&mut dyn Read>,
        file: Option<&Path>,
        in_place: Option<InPlace>,
        harvest: &mut Harvest,
    ) -> io::Result<()> {
        let origin = |in_export, file| Origin {
            path: self.shown.into(),
            file,
            in_export,
            linted: self.is_linted,
        };
        let name = self.place.file_name();
        let (head, kind) = (stream.head(), NameKind::of(name));
        if export::starts_export(head) {
            export::read(self.context, stream, origin(true, None), in_place, harvest);
            return Ok(());
        }
        let is_page = match kind {
            NameKind::Page => true,
            // An empty pipe is more likely a failed download than an empty page.
            NameKind::Plain => self.is_named && !head.is_empty() || self.place.is_among_pages(),
            NameKind::Unknown => self.is_named && !head.is_empty(),
            NameKind::Dump | NameKind::DumpCompanion | NameKind::Other => false,
        };
        let is_expected = is_page || self.is_named && kind == NameKind::Dump;
        if is_expected && encoding::is_utf32(head) {
            return Err(io::Error::other(
                "UTF-32 cannot be read; convert the file to UTF-8",
            ));
        }
        let is_text = !encoding::is_binary(head);
        // XML on a pipe is a dump gone wrong, not a page.
        let is_other_xml = kind != NameKind::Page && head.trim_ascii_start().starts_with(b"<?xml");
        if is_page && is_text && !is_other_xml {
            let origin = origin(false, file.map(Path::to_owned));
            return page_file::read(self.context, &mut stream, origin, self.place, harvest);
        }
        // What lies in a folder may be any XML, but a compressed file that calls itself XML was
        // meant as a dump.
        let is_packed_xml = kind == NameKind::Dump
            && without_compression_ending(name) != name
            && name.contains(".xml");
        let is_empty = head.is_empty();
        match stream.take_error() {
            Some(error) if self.is_named || kind != NameKind::Unknown => Err(error),
            _ if kind == NameKind::Page
                || is_expected && self.is_named
                || is_packed_xml && (is_empty || !is_text) =>
            {
                Err(io::Error::other(match kind {
                    _ if is_empty => "the file is empty",
                    NameKind::Page => "this is not text",
                    _ if is_text => {
                        "this is not a MediaWiki export: it does not start with <mediawiki> or \
                         <page>"
                    }
                    _ => "this is neither text nor a known kind of container",
                }))
            }
            _ => {
                if self.is_named && kind == NameKind::Other {
                    harvest.warn(
                        self.shown,
                        "skipped, since it is neither wikitext nor an export",
                    );
                }
                Ok(())
            }
        }
    }
}
