//! Turns the content of an XML element into text.

use std::borrow::Cow;
use std::sync::LazyLock;

use memchr::{memchr3, memmem};

use super::tags::{CDATA_END, CDATA_START};

/// Something that XML forbids, but that costs no more than itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Flaw {
    BadCharacter,
    UnknownEntity,
}

impl Flaw {
    pub fn describe(self) -> &'static str {
        match self {
            Self::BadCharacter => {
                "a byte that is not text in the file's encoding, or a character that XML forbids, \
                 was read as U+FFFD"
            }
            Self::UnknownEntity => {
                "an \"&\" that starts none of XML's own entities was read as it stands"
            }
        }
    }
}

/// The text, with LF line ends.
pub(in crate::input) fn decode(content: &[u8]) -> String {
    let mut text = String::with_capacity(content.len());
    for_each_piece(&sanitise(content), |_, piece| text.push_str(piece));
    text
}

/// Whether the content is its text already.
pub(in crate::input) fn is_verbatim(content: &[u8]) -> bool {
    memchr3(b'&', b'<', b'\r', content).is_none() && matches!(sanitise(content), Cow::Borrowed(_))
}

pub(in crate::input) fn find_flaw(content: &[u8]) -> Option<Flaw> {
    match sanitise(content) {
        Cow::Borrowed(content) => for_each_piece(content, |_, _| {}),
        Cow::Owned(_) => Some(Flaw::BadCharacter),
    }
}

/// Whether a character reference hides something other than XML's five special characters.
pub(in crate::input) fn hides_characters(content: &[u8]) -> bool {
    static START: LazyLock<memmem::Finder> = LazyLock::new(|| memmem::Finder::new("&#"));
    let mut references = START
        .find_iter(content)
        .filter_map(|start| reference(&content[start..]));
    references.any(|(character, _)| !matches!(character, Some('<' | '>' | '&' | '"' | '\'')))
}

fn is_forbidden(byte: u8) -> bool {
    (byte < b' ') & (byte != b'\t') & (byte != b'\n') & (byte != b'\r')
}

fn has_forbidden(content: &[u8]) -> bool {
    // The least byte of a stretch takes few vector instructions to find. A line feed ranks last.
    let rank = |byte: &u8| (byte ^ b'\n').wrapping_sub(1);
    let has_control = |stretch: &&[u8]| stretch.iter().map(rank).fold(u8::MAX, u8::min) < b' ' - 1;
    // Without an early exit, this compiles to vector instructions too.
    let has_any = |stretch: &[u8]| {
        let forbidden = stretch.iter().map(|byte| is_forbidden(*byte));
        forbidden.fold(false, |found, next| found | next)
    };
    content.chunks(1024).filter(has_control).any(has_any)
}

/// Replaces bad bytes and control characters with U+FFFD, as MediaWiki does with what it is sent.
pub(super) fn sanitise(content: &[u8]) -> Cow<'_, str> {
    match simdutf8::basic::from_utf8(content) {
        Ok(text) if !has_forbidden(content) => Cow::Borrowed(text),
        _ => {
            let text = String::from_utf8_lossy(content);
            Cow::Owned(text.replace(
                |character| u8::try_from(character).is_ok_and(is_forbidden),
                "\u{FFFD}",
            ))
        }
    }
}

/// Where in an element's content a piece of its text came from.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub offset: usize,
    pub in_cdata: bool,
}

/// Hands over the text in order.
pub(super) fn for_each_piece(content: &str, mut emit: impl FnMut(Source, &str)) -> Option<Flaw> {
    let bytes = content.as_bytes();
    let (mut at, mut flaw) = (0, None);
    // Where the CDATA section that `at` lies in ends.
    let mut cdata_end = None;
    loop {
        let in_cdata = cdata_end.is_some();
        let mut emit = |offset, piece: &str| emit(Source { offset, in_cdata }, piece);
        let end = cdata_end.unwrap_or(bytes.len());
        let special = match cdata_end {
            Some(_) => memchr::memchr(b'\r', &bytes[at..end]),
            None => memchr3(b'&', b'<', b'\r', &bytes[at..]),
        };
        let stop = special.map_or(end, |offset| at + offset);
        emit(at, &content[at..stop]);
        let rest = &content[stop..];
        let length_through =
            |end: &str| rest.find(end).map_or(rest.len(), |start| start + end.len());
        at = stop
            + match rest.as_bytes() {
                [] => return flaw,
                _ if special.is_none() => cdata_end.take().map_or(0, |_| CDATA_END.len()),
                [b'\r', after @ ..] => {
                    emit(stop, "\n");
                    1 + usize::from(after.starts_with(b"\n"))
                }
                [b'<', ..] if rest.starts_with(CDATA_START) => {
                    cdata_end = Some(stop + rest.find(CDATA_END).unwrap_or(rest.len()));
                    CDATA_START.len()
                }
                [b'<', b'!', b'-', b'-', after @ ..] => {
                    memmem::find(after, b"-->").map_or(rest.len(), |end| end + 7)
                }
                [b'<', ..] => length_through("?>"),
                other => {
                    let (character, length) = reference(other).unwrap_or_else(|| {
                        flaw = flaw.or(Some(Flaw::UnknownEntity));
                        (Some('&'), 1)
                    });
                    flaw = flaw.or(character.is_none().then_some(Flaw::BadCharacter));
                    match character.unwrap_or('\u{FFFD}') {
                        '\r' if starts_with_line_feed(&other[length..]) => {}
                        '\r' => emit(stop, "\n"),
                        character => emit(stop, character.encode_utf8(&mut [0; 4])),
                    }
                    length
                }
            };
    }
}

fn starts_with_line_feed(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\n")
        || bytes.starts_with(b"\r\n")
        || matches!(reference(bytes), Some((Some('\n'), _)))
}

/// The character (None if XML forbids it) and the length of the reference that `bytes` starts with.
fn reference(bytes: &[u8]) -> Option<(Option<char>, usize)> {
    let (radix, digits) = match bytes {
        [b'&', b'l', b't', b';', ..] => return Some((Some('<'), 4)),
        [b'&', b'g', b't', b';', ..] => return Some((Some('>'), 4)),
        [b'&', b'a', b'm', b'p', b';', ..] => return Some((Some('&'), 5)),
        [b'&', b'q', b'u', b'o', b't', b';', ..] => return Some((Some('"'), 6)),
        [b'&', b'a', b'p', b'o', b's', b';', ..] => return Some((Some('\''), 6)),
        [b'&', b'#', b'x', digits @ ..] => (16, digits),
        [b'&', b'#', digits @ ..] => (10, digits),
        _ => return None,
    };
    let values = digits
        .iter()
        .map_while(|&digit| char::from(digit).to_digit(radix));
    let (count, number) = values.fold((0, 0_u32), |(count, number), value| {
        (
            count + 1,
            number.saturating_mul(radix).saturating_add(value),
        )
    });
    let character = char::from_u32(number)
        .filter(|&character| !u8::try_from(character).is_ok_and(is_forbidden));
    (count > 0 && digits.get(count) == Some(&b';'))
        .then_some((character, bytes.len() - digits.len() + count + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_forbidden_byte_is_found() {
        for byte in 0..=u8::MAX {
            let mut content = vec![b'\n'; 1500];
            content[1400] = byte;
            assert_eq!(has_forbidden(&content), is_forbidden(byte), "{byte}");
        }
    }

    #[test]
    fn decodes_every_way_to_write_text() {
        let content =
            b"&lt;a&#x7B;&#039;&amp;lt;<![CDATA[<b>&lt;\r\n]]>c<!-- d -->\r\ne\rf&#13;\ng";
        assert_eq!(decode(content), "<a{'&lt;<b>&lt;\nc\ne\nf\ng");
        assert_eq!(find_flaw(content), None);
    }

    #[test]
    fn a_flaw_costs_only_itself() {
        for content in [
            &b"a\xFFb"[..],
            b"a\x01b",
            b"a&#1;b",
            b"a&#xD800;b",
            b"a&#99999999999;b",
        ] {
            assert_eq!(
                (decode(content).as_str(), find_flaw(content)),
                ("a\u{FFFD}b", Some(Flaw::BadCharacter))
            );
        }
        assert_eq!(
            (decode(b"&own; &").as_str(), find_flaw(b"&own; &")),
            ("&own; &", Some(Flaw::UnknownEntity))
        );
    }

    #[test]
    fn only_unusual_references_hide_characters() {
        assert!(hides_characters(b"&#123;{"));
        assert!(!hides_characters(b"&#039; &#x3C; &amp;#123;"));
    }
}
