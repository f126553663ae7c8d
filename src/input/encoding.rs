//! Tells a text's encoding from its first bytes, and turns a stream into UTF-8.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The encoding that a byte order mark or the zeros of UTF-16 give away, and the length of the
/// mark.
pub(super) fn evident(head: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(head).or_else(|| {
        memchr::memchr(0, head)?;
        let units = head.as_chunks::<2>().0;
        let high_last = units
            .iter()
            .filter(|unit| unit[0] != 0 && unit[1] == 0)
            .count();
        let high_first = units
            .iter()
            .filter(|unit| unit[0] == 0 && unit[1] != 0)
            .count();
        let (encoding, ascii, others) = if high_last > high_first {
            (UTF_16LE, high_last, high_first)
        } else {
            (UTF_16BE, high_first, high_last)
        };
        // Even Chinese wikitext has some ASCII markup, while UTF-8 has at most a stray zero.
        let has_enough =
            ascii * 4 >= units.len() || ascii > 1 && simdutf8::basic::from_utf8(head).is_err();
        (has_enough && ascii > others * 4 && !units.contains(&[0, 0])).then_some((encoding, 0))
    })
}

/// The first bytes of a file as text, well enough to tell what kind it is.
pub(super) fn decoded_head(head: &[u8]) -> Cow<'_, str> {
    let (encoding, mark) = evident(head).unwrap_or((UTF_8, 0));
    encoding.decode_without_bom_handling(&head[mark..]).0
}

pub(super) fn is_utf32(head: &[u8]) -> bool {
    matches!(
        head,
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [b'<', 0, 0, 0, ..] | [0, 0, 0, b'<', ..]
    )
}

/// Whether these are the first bytes of something other than text.
pub(super) fn is_binary(head: &[u8]) -> bool {
    let is_odd = |byte: &&u8| **byte < b' ' && !b"\t\n\r\x0C\x1B".contains(byte);
    memchr::memchr(0, head).is_some()
        && head.iter().filter(is_odd).count() > 2 + head.len() / 50
        && evident(head).is_none()
}

/// Yields UTF-8. What cannot be decoded becomes a byte that is not UTF-8 either, to be reported
/// with its page.
pub(super) struct Transcoder<R> {
    reader: R,
    /// None once the input has ended.
    decoder: Option<Decoder>,
    input: Vec<u8>,
    output: io::Cursor<Vec<u8>>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(reader: R, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_without_bom_handling());
        Self {
            reader,
            decoder,
            input: vec![0; 32 << 10],
            output: io::Cursor::default(),
        }
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.position() == self.output.get_ref().len() as u64
            && let Some(decoder) = &mut self.decoder
        {
            let count = self.reader.read(&mut self.input)?;
            let mut input = &self.input[..count];
            self.output.set_position(0);
            let output = self.output.get_mut();
            output.clear();
            let mut piece = [0; 4096];
            loop {
                let (result, read, written) =
                    decoder.decode_to_utf8_without_replacement(input, &mut piece, count == 0);
                input = &input[read..];
                output.extend_from_slice(&piece[..written]);
                match result {
                    DecoderResult::InputEmpty => break,
                    DecoderResult::OutputFull => {}
                    DecoderResult::Malformed(..) => output.push(0xFF),
                }
            }
            if count == 0 {
                self.decoder = None;
            }
        }
        self.output.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_shows_without_a_mark() {
        for text in [
            "a",
            "{{#expr: 1}}",
            "面積人口密度面積人口密度面積人口密度{{人口密度}}",
        ] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert_eq!(
                (evident(&little), evident(&big)),
                (Some((UTF_16LE, 0)), Some((UTF_16BE, 0))),
                "{text}"
            );
        }
        assert_eq!(evident(b"one stray \0 in a text"), None);
    }

    #[test]
    fn a_lone_surrogate_costs_one_character() {
        let mut output = Vec::new();
        Transcoder::new(&b"a\0\0\xD8b\0"[..], UTF_16LE)
            .read_to_end(&mut output)
            .unwrap();
        assert_eq!(output, b"a\xFFb");
    }
}
