//! Opens a file, unpacks whatever it turns out to be, and reads the exports and page files inside.

mod archive;
mod content;
mod gzip;
mod json;

use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::Path;

use super::files::{InputFile, Place, Role};
use super::store::InPlace;
use super::stream::{Counted, Decompressed, Peeked};
use super::{Context, Harvest, Problem, bzip2};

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
    if let Some(first_path) = &file.same_as {
        let documents = harvest.documents.iter_mut();
        for path in documents.filter_map(|document| document.origin.file.as_mut()) {
            path.clone_from(first_path);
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
            Container::Gzip => return self.unpack_gzip(buffered(stream), harvest),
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
        self.unpack_inner(&mut *reader, harvest)
    }

    fn unpack_inner(self, reader: &mut dyn Read, harvest: &mut Harvest) -> io::Result<()> {
        let nesting = self.nesting + 1;
        Source { nesting, ..self }.unpack(Peeked::new(reader), harvest)
    }

    fn unpack_bzip2(self, stream: Peeked<&mut dyn Read>, harvest: &mut Harvest) -> io::Result<()> {
        let mut reader = bzip2::Reader::new(stream);
        let earlier = harvest.missing_footers.len();
        self.unpack_inner(&mut reader, harvest)?;
        if reader.has_trailing_bytes {
            harvest.warn(
                self.shown,
                "the bytes after the last bzip2 stream were ignored",
            );
        }
        // Pieces are taken from a dump at the joints of its streams. One stream has none, so its
        // writer stopped short.
        if reader.streams == 1 {
            self.require_footer(earlier, harvest);
        }
        Ok(())
    }

    fn unpack_gzip(self, stream: impl io::BufRead, harvest: &mut Harvest) -> io::Result<()> {
        let mut reader = gzip::Reader::new(stream);
        let earlier = harvest.missing_footers.len();
        self.unpack_inner(&mut Decompressed::new("gzip", &mut reader), harvest)?;
        if reader.has_trailing_bytes {
            harvest.warn(
                self.shown,
                "the bytes after the last gzip member were ignored",
            );
            // Without the footer, those bytes are likely the rest of the dump.
            self.require_footer(earlier, harvest);
        }
        Ok(())
    }

    /// Makes errors of this file's missing footers, which come after the `earlier` ones.
    fn require_footer(self, earlier: usize, harvest: &mut Harvest) {
        let cut = harvest
            .missing_footers
            .extract_if(earlier.., |problem| problem.path == self.shown);
        harvest.errors.extend(cut.map(|problem| Problem {
            message: format!("the dump is cut off: {}", problem.message),
            ..problem
        }));
    }
}
