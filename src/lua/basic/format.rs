//! `string.format`, which Lua leaves to C's `sprintf`.

use super::LOOP_BYTES;
use crate::lua::meter::Result;
use crate::lua::vm::{Arguments, Results, exponential, general};

const FLAGS: &[u8] = b"-+ #0";
/// What it costs to print one value, in steps.
const FIELD_STEPS: usize = 10;
/// A string of this length goes into the result whole, unless a precision cuts it.
const LONG_STRING: usize = 100;

/// What follows a `%`.
struct Field<'f> {
    flags: &'f [u8],
    width: usize,
    precision: Option<usize>,
    conversion: u8,
}

pub(super) fn format(it: &mut Arguments) -> Results {
    let template = it.string(1)?;
    let (mut rest, mut text, mut number) = (&template[..], Vec::new(), 1);
    it.vm.meter.charge(template.len() / LOOP_BYTES)?;
    while let Some(at) = memchr::memchr(b'%', rest) {
        text.extend_from_slice(&rest[..at]);
        rest = &rest[at + 1..];
        if let Some(after) = rest.strip_prefix(b"%") {
            text.push(b'%');
            rest = after;
            continue;
        }
        number += 1;
        if number > it.count {
            return Err(it.bad(number, "no value"));
        }
        let field = Field::read(&mut rest)
            .map_err(|problem| it.error(&format!("invalid format ({problem})")))?;
        let before = text.len();
        field.write(it, number, &mut text)?;
        it.vm
            .meter
            .charge(FIELD_STEPS + (text.len() - before) / LOOP_BYTES)?;
    }
    text.extend_from_slice(rest);
    it.give_string(text)
}

fn take_while<'f>(rest: &mut &'f [u8], most: usize, test: impl Fn(&u8) -> bool) -> &'f [u8] {
    let count = rest.iter().take(most).take_while(|byte| test(byte)).count();
    rest.split_off(..count).unwrap_or_default()
}

fn two_digits(rest: &mut &[u8]) -> usize {
    let digits = take_while(rest, 2, u8::is_ascii_digit);
    digits
        .iter()
        .fold(0, |number, digit| 10 * number + usize::from(digit - b'0'))
}

fn before_zero(text: &[u8]) -> &[u8] {
    &text[..memchr::memchr(0, text).unwrap_or(text.len())]
}

impl<'f> Field<'f> {
    fn read(rest: &mut &'f [u8]) -> Result<Self, &'static str> {
        let flags = take_while(rest, usize::MAX, |byte| FLAGS.contains(byte));
        if flags.len() > FLAGS.len() {
            return Err("repeated flags");
        }
        let width = two_digits(rest);
        let has_point = !take_while(rest, 1, |byte| *byte == b'.').is_empty();
        let precision = has_point.then(|| two_digits(rest));
        match rest.split_off_first().copied().unwrap_or(0) {
            b'0'..=b'9' => Err("width or precision too long"),
            conversion => Ok(Self {
                flags,
                width,
                precision,
                conversion,
            }),
        }
    }

    fn has(&self, flag: u8) -> bool {
        self.flags.contains(&flag)
    }

    fn write(&self, it: &mut Arguments, number: usize, text: &mut Vec<u8>) -> Result<()> {
        match self.conversion {
            b'c' => {
                let code = Some(it.number(number)?).filter(|it| it.abs() < f64::from(i32::MAX));
                let start = text.len();
                self.pad("", &[code.unwrap_or(0.0) as i32 as u8], false, text);
                text.truncate(start + before_zero(&text[start..]).len());
            }
            b'd' | b'i' => {
                let whole = it.long(number)?;
                self.write_whole(self.sign(whole < 0), whole.unsigned_abs(), text);
            }
            b'o' | b'u' | b'x' | b'X' => {
                let whole = match it.number(number)? {
                    huge if huge >= u64::MAX as f64 => 0,
                    large if large >= i64::MAX as f64 => large as u64,
                    _ => it.long(number)?.cast_unsigned(),
                };
                self.write_whole("", whole, text);
            }
            b'e' | b'E' | b'f' | b'g' | b'G' => self.write_float(it.number(number)?, text),
            b'q' => write_quoted(&it.string(number)?, text),
            b's' => match (it.string(number)?, self.precision) {
                (long, None) if long.len() >= LONG_STRING => text.extend_from_slice(&long),
                (string, most) => {
                    let start = &string[..string.len().min(most.unwrap_or(LONG_STRING))];
                    self.pad("", before_zero(start), false, text);
                }
            },
            other => {
                let message = [
                    b"invalid option '%",
                    before_zero(&[other]),
                    b"' to 'format'",
                ]
                .concat();
                return Err(it.vm.error_of_bytes(1, &message));
            }
        }
        Ok(())
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        match is_negative {
            true => "-",
            false if self.has(b'+') => "+",
            false if self.has(b' ') => " ",
            false => "",
        }
    }

    fn write_whole(&self, sign: &str, whole: u64, text: &mut Vec<u8>) {
        let (least, is_marked) = (self.precision.unwrap_or(1), self.has(b'#'));
        let (prefix, digits) = match self.conversion {
            _ if whole == 0 && least == 0 => (sign, String::new()),
            b'o' => (sign, format!("{whole:0least$o}")),
            b'x' => (
                if is_marked && whole > 0 { "0x" } else { "" },
                format!("{whole:0least$x}"),
            ),
            b'X' => (
                if is_marked && whole > 0 { "0X" } else { "" },
                format!("{whole:0least$X}"),
            ),
            _ => (sign, format!("{whole:0least$}")),
        };
        let prefix = if self.conversion == b'o' && is_marked && !digits.starts_with('0') {
            "0"
        } else {
            prefix
        };
        self.pad(prefix, digits.as_bytes(), self.precision.is_none(), text);
    }

    fn write_float(&self, number: f64, text: &mut Vec<u8>) {
        let (size, places) = (number.abs(), self.precision.unwrap_or(6));
        let mut digits = match self.conversion {
            b'f' if number.is_finite() => format!("{size:.places$}"),
            b'g' | b'G' => general(size, places, self.has(b'#')),
            _ => exponential(size, places),
        };
        if self.has(b'#') && number.is_finite() && !digits.contains('.') {
            digits.insert(digits.find('e').unwrap_or(digits.len()), '.');
        }
        if self.conversion.is_ascii_uppercase() {
            digits.make_ascii_uppercase();
        }
        self.pad(
            self.sign(number.is_sign_negative()),
            digits.as_bytes(),
            number.is_finite(),
            text,
        );
    }

    fn pad(&self, prefix: &str, body: &[u8], may_add_zeros: bool, text: &mut Vec<u8>) {
        let room = self.width.saturating_sub(prefix.len() + body.len());
        let [before, zeros, after] = match self.has(b'-') {
            true => [0, 0, room],
            false if may_add_zeros && self.has(b'0') => [0, room, 0],
            false => [room, 0, 0],
        };
        text.extend(std::iter::repeat_n(b' ', before).chain(prefix.bytes()));
        text.extend(std::iter::repeat_n(b'0', zeros));
        text.extend_from_slice(body);
        text.extend(std::iter::repeat_n(b' ', after));
    }
}

fn write_quoted(string: &[u8], text: &mut Vec<u8>) {
    text.push(b'"');
    for &byte in string {
        match byte {
            b'"' | b'\\' | b'\n' => text.extend([b'\\', byte]),
            b'\r' => text.extend(b"\\r"),
            0 => text.extend(b"\\000"),
            _ => text.push(byte),
        }
    }
    text.push(b'"');
}
