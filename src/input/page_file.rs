//! Reads a file that holds one page, and writes edits back to it.

use std::fs;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::files::{NameKind, Place, replace_content};
use super::store::{Age, BatchWriter, Body, Document, Form, Model, Naming, Record};
use super::xml::Position;
use super::{Context, Harvest, MAX_PAGE_BYTES, Problem, encoding};
use crate::wiki::Origin;

pub(super) fn read(
    context: &Context,
    reader: &mut dyn Read,
    origin: Origin,
    place: &Place,
    harvest: &mut Harvest,
) -> io::Result<()> {
    let mut bytes = Vec::new();
    reader
        .take(MAX_PAGE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    let mut body = Body::Oversized;
    if bytes.len() <= MAX_PAGE_BYTES {
        let Decoded {
            text,
            encoding,
            is_lossy,
            ..
        } = Decoded::new(&bytes);
        if is_lossy {
            harvest.warn(
                &origin.path,
                format!("a byte that is not {} was read as U+FFFD", encoding.name()),
            );
        } else if encoding == WINDOWS_1252 {
            harvest.warn(
                &origin.path,
                "this is not UTF-8, and was read as Windows-1252",
            );
        }
        let is_kept = context
            .keep
            .is_none_or(|keep| Form::Decoded.test(text.as_bytes(), keep));
        body = if is_kept {
            Body::Stored(context.spool.append(text.as_bytes())?, Form::Decoded)
        } else {
            Body::Dropped
        };
    }
    let mut batches = BatchWriter::new(context.spool);
    let position = Position::default();
    batches.push(&Record {
        name: "".into(),
        redirect: "".into(),
        namespace: None,
        model: if place.kind() == NameKind::Module {
            Model::Other
        } else {
            Model::Unstated
        },
        age: Age::PAGE_FILE,
        position,
        body,
    })?;
    batches.flush()?;
    harvest.documents.push(Document {
        origin,
        naming: Naming::PageFile(place.clone()),
        file: None,
        batches: batches.take(),
    });
    context.progress.advance(0, 1);
    Ok(())
}

/// The page that a file's bytes hold.
pub(super) fn text_of(bytes: &[u8]) -> String {
    Decoded::new(bytes).text
}

struct Decoded {
    /// With LF line ends, and without the white space at the end that MediaWiki trims on saving.
    text: String,
    encoding: &'static Encoding,
    /// The length of the byte order mark.
    mark: usize,
    is_lossy: bool,
}

impl Decoded {
    fn new(bytes: &[u8]) -> Self {
        let (encoding, mark) =
            encoding::evident(bytes).unwrap_or_else(|| (eight_bit_encoding(bytes), 0));
        let (text, is_lossy) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let text = text.trim_end_matches([' ', '\t', '\n', '\r', '\0', '\x0B']);
        let text = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.to_owned()
        };
        Self {
            text,
            encoding,
            mark,
            is_lossy,
        }
    }

    /// Where each character of the text starts in the text and in the file, and then where the last
    /// one ends.
    fn offsets<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = (usize, usize)> {
        let crlf = encode("\r\n", self.encoding).unwrap_or_default();
        let mut at = self.mark;
        self.text
            .char_indices()
            .chain([(self.text.len(), ' ')])
            .map(move |(offset, character)| {
                let (start, rest) = (at, bytes.get(at..).unwrap_or_default());
                at += match character {
                    '\n' if rest.starts_with(&crlf) => crlf.len(),
                    _ if self.encoding == WINDOWS_1252 => 1,
                    _ if self.encoding != UTF_8 => (2 * character.len_utf16()).min(rest.len()),
                    '\u{FFFD}' => match rest[..rest.len().min(4)].utf8_chunks().next() {
                        Some(chunk) if chunk.valid().is_empty() => chunk.invalid().len(),
                        _ => character.len_utf8(),
                    },
                    _ => character.len_utf8(),
                };
                (offset, start)
            })
    }
}

/// Windows-1252 is almost never valid UTF-8 by chance, so a file with as much good UTF-8 as bad is
/// damaged UTF-8.
fn eight_bit_encoding(bytes: &[u8]) -> &'static Encoding {
    if simdutf8::basic::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let good = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|character| !character.is_ascii())
        .count();
    let bad = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    if good >= bad { UTF_8 } else { WINDOWS_1252 }
}

fn encode(text: &str, encoding: &'static Encoding) -> Option<Vec<u8>> {
    if encoding == UTF_16LE {
        Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
    } else if encoding == UTF_16BE {
        Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
    } else {
        let (bytes, _, has_unmappable) = encoding.encode(text);
        (!has_unmappable).then(|| bytes.into_owned())
    }
}

/// Applies edits to a page file, and keeps every other byte.
///
/// The edits are byte ranges of `read_text`, sorted and disjoint. Nothing is touched if the file no
/// longer holds that text, or if its encoding cannot hold a replacement.
pub(crate) fn rewrite(
    file: &Path,
    read_text: &str,
    edits: &[(Range<usize>, String)],
) -> Result<(), Problem> {
    let attempt = || {
        let bytes = edited(&fs::read(file)?, read_text, edits).map_err(io::Error::other)?;
        replace_content(file, &bytes)
    };
    attempt().map_err(|error| {
        let problem = Problem::from_io(&file.to_string_lossy(), &error);
        Problem {
            message: format!("not rewritten: {}", problem.message),
            ..problem
        }
    })
}

pub(super) fn edited(
    bytes: &[u8],
    read_text: &str,
    edits: &[(Range<usize>, String)],
) -> Result<Vec<u8>, String> {
    let decoded = Decoded::new(bytes);
    if decoded.text != read_text {
        return Err("the file has changed since it was read".into());
    }
    let encode = |text: &str| {
        encode(text, decoded.encoding)
            .ok_or_else(|| format!("{} cannot hold \"{text}\"", decoded.encoding.name()))
    };
    // A new line ends as the file's first one does.
    let whole = decoded
        .encoding
        .decode_without_bom_handling(&bytes[decoded.mark..])
        .0;
    let line_end = match whole.find(['\r', '\n']).map(|at| &whole.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    let mut offsets = decoded.offsets(bytes).peekable();
    let mut in_file = |wanted: usize| {
        while offsets.next_if(|&(offset, _)| offset < wanted).is_some() {}
        offsets
            .peek()
            .filter(|(offset, _)| *offset == wanted)
            .map(|&(_, at)| at)
            .ok_or("an edit does not fit the text")
    };
    let (mut output, mut copied) = (Vec::with_capacity(bytes.len()), 0);
    for (range, replacement) in edits {
        output.extend_from_slice(&bytes[copied..in_file(range.start)?]);
        output.extend(encode(&replacement.replace('\n', line_end))?);
        copied = in_file(range.end)?;
    }
    output.extend_from_slice(&bytes[copied..]);
    Ok(output)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_x_replaced(bytes: &[u8], replacement: &str) -> Result<Vec<u8>, String> {
        let text = Decoded::new(bytes).text;
        let edits: Vec<_> = text
            .match_indices('x')
            .map(|(at, _)| (at..at + 1, replacement.to_owned()))
            .collect();
        edited(bytes, &text, &edits)
    }

    #[test]
    fn an_edit_keeps_every_other_byte() {
        for (encoding, start) in [
            (UTF_8, "\u{FEFF}😀"),
            (UTF_16LE, "\u{FEFF}😀"),
            (UTF_16BE, ""),
            (WINDOWS_1252, "€"),
        ] {
            let file = |word: &str| {
                encode(&format!("{start}é\r\n{word}\n\r{word} \r\n"), encoding).unwrap()
            };
            assert_eq!(
                Decoded::new(&file("x")).text,
                format!("{}é\nx\n\nx", start.trim_start_matches('\u{FEFF}'))
            );
            assert_eq!(with_x_replaced(&file("x"), "ü\n1"), Ok(file("ü\r\n1")));
        }
        assert_eq!(
            with_x_replaced(b"\xC3\xA9\xC3\xA9\xE2\x82 \xFFx", "y").unwrap(),
            b"\xC3\xA9\xC3\xA9\xE2\x82 \xFFy"
        );
    }

    #[test]
    fn edits_that_cannot_be_made() {
        assert!(
            with_x_replaced(b"\xE9 x", "−")
                .unwrap_err()
                .contains("cannot hold")
        );
        assert!(edited(b"new", "old", &[]).unwrap_err().contains("changed"));
        assert!(edited("é".as_bytes(), "é", &[(1..2, String::new())]).is_err());
        assert!(
            edited(
                b"abc",
                "abc",
                &[(0..2, String::new()), (1..3, String::new())]
            )
            .is_err()
        );
    }

    #[cfg(unix)]
    #[test]
    fn rewriting_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("A.wiki"), folder.path().join("B.wiki"));
        fs::write(&file, "1,000\n").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&file, &link).unwrap();
        rewrite(&link, "1,000", &[(1..2, String::new())]).unwrap();
        assert_eq!(fs::read_to_string(&file).unwrap(), "1000\n");
        assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
        assert!(link.is_symlink());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
