//! Reads the members of tar, zip and 7z archives.

use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

use sevenz_rust2::{ArchiveReader, Password};
use zip::ZipArchive;
use zip::read::ZipFile;

use super::Source;
use crate::input::Harvest;
use crate::input::files::{
    NameKind, PassedOver, Place, hidden_part, is_english_template_folder, is_tools_folder,
};
use crate::input::store::Naming;
use crate::input::stream::{Decompressed, Peeked};
use crate::spill::{temporary_file, temporary_file_error};

const NO_LIST: &str = "the list of members at its end is cut off, corrupt or encrypted";

/// An archive whose list of members lies at its end.
#[derive(Clone, Copy)]
pub(super) enum Indexed {
    Zip,
    SevenZip,
}

pub(super) trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

/// The oldest tar files have no signature, but every header has a checksum.
pub(super) fn starts_tar(head: &[u8]) -> bool {
    head.get(..512).is_some_and(|header| {
        let sum: u32 = header[..148]
            .iter()
            .chain(&[b' '; 8])
            .chain(&header[156..])
            .map(|&byte| u32::from(byte))
            .sum();
        header.contains(&0)
            && tar::Header::from_byte_slice(header)
                .cksum()
                .is_ok_and(|stated| stated == sum)
    })
}

pub(super) fn read_tar(
    source: Source,
    reader: &mut dyn Read,
    harvest: &mut Harvest,
) -> io::Result<()> {
    Members::read(source, harvest, |members| {
        let mut archive = tar::Archive::new(reader);
        for entry in archive.entries().map_err(|error| damaged("tar", error))? {
            let mut entry = entry.map_err(|error| damaged("tar", error))?;
            if entry.header().entry_type().is_file() {
                let (name, left) = (
                    String::from_utf8_lossy(&entry.path_bytes()).into_owned(),
                    entry.size(),
                );
                members.add(
                    &name,
                    &mut Whole {
                        reader: &mut entry,
                        left,
                    },
                );
            }
        }
        // The checksum of a compressed tar file comes after its last member.
        io::copy(archive.into_inner(), &mut io::sink()).map(drop)
    })
}

pub(super) fn read_indexed(
    source: Source,
    format: Indexed,
    file: &mut dyn Seekable,
    harvest: &mut Harvest,
) -> io::Result<()> {
    let file = BufReader::new(file);
    Members::read(source, harvest, |members| match format {
        Indexed::Zip => read_zip(file, members).map_err(|error| damaged("zip", error)),
        Indexed::SevenZip => read_7z(file, members).map_err(|error| damaged("7z", error)),
    })
}

/// A pipe cannot be read from its end, so the archive is copied first.
pub(super) fn read_indexed_stream(
    source: Source,
    format: Indexed,
    reader: &mut dyn Read,
    harvest: &mut Harvest,
) -> io::Result<()> {
    let mut file = temporary_file()?;
    let mut piece = Vec::new();
    while reader.take(1 << 20).read_to_end(&mut piece)? > 0 {
        file.write_all(&piece)
            .map_err(|error| temporary_file_error(&error))?;
        piece.clear();
    }
    file.rewind()?;
    read_indexed(source, format, &mut file, harvest)
}

fn read_zip(mut file: impl Seekable, members: &mut Members) -> io::Result<()> {
    if let Ok(mut archive) = ZipArchive::new(&mut file) {
        return (0..archive.len())
            .try_for_each(|number| add_zip_member(archive.by_index(number)?, members));
    }
    // Each member also has a header of its own, by which those before a cut can be read.
    file.rewind()?;
    while let Ok(Some(member)) = zip::read::read_zipfile_from_stream(&mut file) {
        add_zip_member(member, members)?;
    }
    Err(io::Error::other(NO_LIST))
}

fn add_zip_member(mut member: ZipFile<impl Read>, members: &mut Members) -> io::Result<()> {
    if member.is_file() {
        // Many tools write UTF-8 without saying so.
        let name = String::from_utf8(member.name_raw().to_vec())
            .or_else(|_| member.name().map(Into::into))?;
        members.add(
            &name.replace('\\', "/"),
            &mut Decompressed::new("zip", &mut member),
        );
    }
    Ok(())
}

fn read_7z(file: impl Seekable, members: &mut Members) -> io::Result<()> {
    let mut archive =
        ArchiveReader::new(file, Password::empty()).map_err(|_| io::Error::other(NO_LIST))?;
    // Its own threads would each hold a whole block in memory, and ignore --jobs.
    archive.set_thread_count(1);
    archive
        .for_each_entries(|entry, reader| {
            if !entry.is_directory() {
                members.add(
                    &entry.name().replace('\\', "/"),
                    &mut Decompressed::new("7z", &mut *reader),
                );
            }
            // Members are compressed as one stream, so even a skipped one must be read through.
            io::copy(reader, &mut io::sink())?;
            Ok(true)
        })
        .map_err(|error| match error {
            sevenz_rust2::Error::Io(error, _) => error,
            sevenz_rust2::Error::UnsupportedCompressionMethod(method) => io::Error::other(format!(
                "it is encrypted, or uses an unusual method ({method})"
            )),
            other => io::Error::other(other),
        })
}

fn damaged(format: &str, error: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!(
        "the {format} archive cannot be read whole: {error}"
    ))
}

/// Fails where a member ends before its stated size, so that half a page is not taken for a whole
/// one.
struct Whole<R> {
    reader: R,
    left: u64,
}

impl<R: Read> Read for Whole<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        if count == 0 && self.left > 0 && !buffer.is_empty() {
            return Err(io::Error::other("the archive is cut off"));
        }
        self.left = self.left.saturating_sub(count as u64);
        Ok(count)
    }
}

struct Members<'a> {
    archive: Source<'a>,
    harvest: &'a mut Harvest,
    top: Top,
    /// Whether some member lies in a template folder directly below its top folder.
    top_holds_templates: bool,
    /// The documents of the archive's own page files, as opposed to those of archives inside it.
    page_files: Vec<usize>,
}

enum Top {
    Unseen,
    Single(String),
    Several,
}

impl<'a> Members<'a> {
    fn read(
        archive: Source<'a>,
        harvest: &'a mut Harvest,
        add_all: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut members = Self {
            archive,
            harvest,
            top: Top::Unseen,
            top_holds_templates: false,
            page_files: Vec::new(),
        };
        let result = add_all(&mut members);
        if let Top::Single(top) = &members.top {
            for &number in &members.page_files {
                if let Naming::PageFile(place) = &mut members.harvest.documents[number].naming {
                    place.drop_top_folder(members.top_holds_templates && top != "Template");
                }
            }
        }
        result
    }

    fn add(&mut self, path: &str, reader: &mut dyn Read) {
        let parts: Vec<&str> = path
            .split('/')
            .filter(|part| !matches!(*part, "" | "." | ".."))
            .collect();
        if parts.iter().any(|part| is_tools_folder(part)) {
            return;
        }
        let shown = [&[self.archive.shown], &parts[..]].concat().join("/");
        // 7z gives no name to what it packs from a pipe, which is how Wikimedia makes its history
        // dumps.
        let mut place = if parts.is_empty() {
            self.archive.place.clone()
        } else {
            Place::within(parts.iter().copied())
        };
        let is_included = place.include(Path::new(&shown), self.archive.context.includes_path);

        if let Some(hidden) = hidden_part(&parts).filter(|_| !is_included) {
            let page = PassedOver::if_wikitext(&shown, Some(hidden), Peeked::new(reader).head());
            return self.harvest.passed_over.extend(page);
        }
        self.note_top(&parts);
        // An archive of NDJSON is a kind of dump, so its owner is told why it gives no pages.
        if !place.kind().is_worth_opening() && place.kind() != NameKind::JsonLines {
            return;
        }
        let first_new = self.harvest.documents.len();
        let nesting = self.archive.nesting + 1;
        Source {
            shown: &shown,
            place: &place,
            is_named: false,
            nesting,
            ..self.archive
        }
        .read(reader, self.harvest);
        if self
            .harvest
            .documents
            .get(first_new)
            .is_some_and(|document| *document.origin.path == shown)
        {
            self.page_files.push(first_new);
        }
    }

    fn note_top(&mut self, parts: &[&str]) {
        self.top = match (&self.top, parts) {
            (Top::Unseen, [top, _, ..]) => Top::Single((*top).to_owned()),
            (Top::Single(known), [top, _, ..]) if known == top => Top::Single((*top).to_owned()),
            _ => Top::Several,
        };
        self.top_holds_templates |=
            matches!(parts, [_, second, _, ..] if is_english_template_folder(second));
    }
}
