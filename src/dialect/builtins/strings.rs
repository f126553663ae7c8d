//! Comparing strings, and writing values into them.

use super::Entry;
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::value::format::{Notation, Style};
use crate::dialect::value::matrix::broadcast;
use crate::dialect::value::{MAX_SIZE, Value, text};

/// What JavaScript makes of any object.
const OBJECT: &str = "[object Object]";

pub const FUNCTIONS: &[Entry] = &[
    ("string", 0..=1, |a| {
        broadcast(a, &|a| match a.first() {
            None => text::value(""),
            Some(number @ Value::Number(_)) => text::value(&Style::USUAL.write(number)?),
            Some(other) => text::value(&plain(other)?),
        })
    }),
    ("format", 1..=2, format),
    ("print", 2..=3, print),
    ("bin", 1..=2, |a| in_radix(a, 2)),
    ("oct", 1..=2, |a| in_radix(a, 8)),
    ("hex", 1..=2, |a| in_radix(a, 16)),
    ("equalText", 2..=2, |a| {
        broadcast(a, &|a| {
            Ok(Value::Boolean(a[0].as_text()? == a[1].as_text()?))
        })
    }),
    ("compareText", 2..=2, |a| {
        broadcast(a, &|a| {
            let order = a[0]
                .as_text()?
                .encode_utf16()
                .cmp(a[1].as_text()?.encode_utf16());
            Ok(Value::Number(f64::from(order as i8)))
        })
    }),
];

/// As JavaScript turns the value into a string.
pub fn plain(value: &Value) -> Answer<String> {
    match value {
        Value::Text(text) => Ok(text.to_string()),
        Value::Object(_) => Ok(OBJECT.to_owned()),
        Value::Unit(_) | Value::Matrix(_) => Style::USUAL.write(value),
        other => Style::JAVASCRIPT.write(other),
    }
}

pub(super) fn precision(value: &Value) -> Answer<i64> {
    Ok(value.count("the precision")?.min(2 * MAX_SIZE) as i64)
}

/// From a precision, or an object of options.
fn style(options: Option<&Value>) -> Answer<Style> {
    let mut style = Style::USUAL;
    let options = match options {
        None => return Ok(style),
        Some(Value::Object(options)) => options,
        Some(digits) => {
            return Ok(Style {
                precision: Some(precision(digits)?),
                ..style
            });
        }
    };
    for (name, value) in &options.properties {
        match &**name {
            "notation" => style.notation = notation(value.as_text()?)?,
            "precision" => style.precision = Some(precision(value)?),
            "wordSize" => style.word_size = Some(value.count("the word size")?),
            "lowerExp" => style.positional.start = value.float()? as i64,
            "upperExp" => style.positional.end = value.float()? as i64,
            "fraction" => style.has_decimal_fractions = value.as_text()? == "decimal",
            _ => {}
        }
    }
    Ok(style)
}

fn notation(name: &str) -> Answer<Notation> {
    Ok(match name {
        "auto" => Notation::Auto,
        "fixed" => Notation::Fixed,
        "exponential" => Notation::Exponential,
        "engineering" => Notation::Engineering,
        "bin" => Notation::Radix(2),
        "oct" => Notation::Radix(8),
        "hex" => Notation::Radix(16),
        _ => {
            return refuse!(
                "unknown notation {}: expected auto, fixed, exponential, engineering, bin, oct or hex",
                text::excerpt(name)
            );
        }
    })
}

pub(super) fn format(arguments: &[Value]) -> Answer<Value> {
    let mut written = style(arguments.get(1))?.write(&arguments[0])?;
    if let Some(Value::Object(options)) = arguments.get(1)
        && let Some(most) = options.get("truncate")
        && written.chars().count() > most.count("the length to truncate to")?
    {
        let kept = most.count("the length to truncate to")?.saturating_sub(3);
        written = written.chars().take(kept).chain("...".chars()).collect();
    }
    text::value(&written)
}

fn in_radix(arguments: &[Value], radix: u32) -> Answer<Value> {
    let number = match &arguments[0] {
        big @ Value::Big(_) => big,
        fraction @ Value::Fraction(_) => return fraction.unexpected("a number"),
        other => &Value::Number(other.float()?),
    };
    let word_size = arguments
        .get(1)
        .map(|bits| bits.count("the word size"))
        .transpose()?;
    text::value(
        &Style {
            notation: Notation::Radix(radix),
            word_size,
            ..Style::USUAL
        }
        .write(number)?,
    )
}

/// Fills in each `$name`, `$name.part` or `$1` that there is a value for.
fn print(arguments: &[Value]) -> Answer<Value> {
    let (template, values, style) = (
        arguments[0].as_text()?,
        &arguments[1],
        style(arguments.get(2))?,
    );
    if !matches!(values, Value::Object(_) | Value::Matrix(_)) {
        return values.unexpected("an object or a matrix");
    }
    let mut pieces = template.split('$');
    let mut printed = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_in_path = |next: char| next.is_ascii_alphanumeric() || "_.".contains(next);
        let length = piece.find(|next| !is_in_path(next)).unwrap_or(piece.len());
        let (path, rest) = piece.split_at(piece[..length].trim_end_matches('.').len());
        printed += &match follow(values, path) {
            Some(Value::Text(text)) => text.to_string(),
            None | Some(Value::Undefined) => format!("${path}"),
            Some(Value::Object(_)) if arguments.len() == 2 => OBJECT.to_owned(),
            Some(value) => style.write(value)?,
        };
        printed += rest;
        text::check_length(printed.len())?;
    }
    text::value(&printed)
}

fn follow<'v>(start: &'v Value, path: &str) -> Option<&'v Value> {
    let mut steps = path.split('.').filter(|step| !step.is_empty()).peekable();
    steps.peek()?;
    steps.try_fold(start, |value, step| match value {
        Value::Object(object) => object.get(step),
        Value::Matrix(matrix) => matrix
            .as_vector()
            .ok()?
            .get(step.parse::<usize>().ok()?.checked_sub(1)?),
        _ => None,
    })
}
