//! Numbers as C reads and prints them.

/// As `tostring`, which is `%.14g`.
pub(super) fn write_number(number: f64, text: &mut Vec<u8>) {
    let whole = number as i64;
    if whole as f64 == number && whole != 0 && whole.unsigned_abs() < 100_000_000_000_000 {
        return text.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
    }
    text.extend(number.is_sign_negative().then_some(b'-'));
    text.extend_from_slice(general(number.abs(), 14, false).as_bytes());
}

fn word_for(number: f64) -> String {
    if number.is_nan() { "nan" } else { "inf" }.into()
}

/// `%e`, of a number without a sign.
pub(in crate::lua) fn exponential(number: f64, precision: usize) -> String {
    match digits_and_exponent(number, precision) {
        Some((digits, exponent)) => format!("{digits}e{exponent:+03}"),
        None => word_for(number),
    }
}

fn digits_and_exponent(number: f64, precision: usize) -> Option<(String, i32)> {
    let text = format!("{number:.precision$e}");
    let (digits, exponent) = text.split_once('e')?;
    Some((digits.into(), exponent.parse().ok()?))
}

/// `%g`, of a number without a sign.
pub(in crate::lua) fn general(number: f64, precision: usize, keeps_zeros: bool) -> String {
    let precision = precision.max(1);
    let Some((digits, exponent)) = digits_and_exponent(number, precision - 1) else {
        return word_for(number);
    };
    let (mut digits, ending) = match usize::try_from(precision as i32 - 1 - exponent) {
        Ok(places) if exponent >= -4 => (format!("{number:.places$}"), String::new()),
        _ => (digits, format!("e{exponent:+03}")),
    };
    match (digits.contains('.'), keeps_zeros) {
        (true, false) => digits.truncate(digits.trim_end_matches('0').trim_end_matches('.').len()),
        (false, true) => digits.push('.'),
        _ => {}
    }
    digits + &ending
}

/// As `tonumber`. C also reads `inf`, `nan` and hexadecimal fractions, and stops at a zero byte.
pub(in crate::lua) fn read_number(text: &[u8], base: u32) -> Option<f64> {
    let text = str::from_utf8(text.split(|byte| *byte == 0).next()?).ok()?;
    let text = text.trim_matches([' ', '\t', '\n', '\x0B', '\x0C', '\r']);
    let is_negative = text.starts_with('-');
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let hexadecimal = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X"));
    if base != 10 {
        return read_whole(
            hexadecimal.filter(|_| base == 16).unwrap_or(unsigned),
            base,
            is_negative,
        );
    }
    let number = match hexadecimal {
        Some(digits) => read_hexadecimal(digits)?,
        None if unsigned.starts_with(['-', '+']) => return None,
        None => unsigned
            .parse()
            .ok()
            .or_else(|| is_labelled_nan(unsigned).then_some(f64::NAN))?,
    };
    Some(if is_negative { -number } else { number })
}

fn is_labelled_nan(text: &str) -> bool {
    let label = text
        .split_once('(')
        .filter(|(word, _)| word.eq_ignore_ascii_case("nan"));
    let label = label.and_then(|(_, rest)| rest.strip_suffix(')'));
    label.is_some_and(|it| {
        it.bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    })
}

/// It has no sign in the end: a minus wraps round.
fn read_whole(digits: &str, base: u32, is_negative: bool) -> Option<f64> {
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(base)) {
        return None;
    }
    Some(match u64::from_str_radix(digits, base) {
        Ok(number) if is_negative => number.wrapping_neg(),
        number => number.unwrap_or(u64::MAX),
    } as f64)
}

fn read_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    read_whole(
        exponent.strip_prefix(['-', '+']).unwrap_or(exponent),
        10,
        false,
    )?;
    let mut exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    let mut bits = None;
    for digit in whole.chars().chain(fraction.chars()) {
        let (known, digit) = (bits.unwrap_or(0_u64), u64::from(digit.to_digit(16)?));
        // Of the digits that do not fit, rounding needs to know only whether any is set.
        exponent += if known >> 60 == 0 { 0.0 } else { 4.0 };
        bits = Some(if known >> 60 == 0 {
            known << 4 | digit
        } else {
            known | u64::from(digit != 0)
        });
    }
    Some(libm::ldexp(bits? as f64, exponent as i32))
}
