//! Units written in a string, such as `5 kg m / (s^2 K)`.

use super::choice;
use super::compound::{Compound, Factor};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::syntax::grammar::Language;
use crate::dialect::syntax::literal;
use crate::dialect::value::{text, work};

pub const STEPS_PER_NAME: usize = 100;

/// Takes a number, with its sign, off the start of the text.
fn number(rest: &mut &str) -> Option<f64> {
    let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
    let length = rest.len() - unsigned.len() + literal::length(unsigned, Language::Plain);
    let number = rest[..length].parse().ok()?;
    *rest = &rest[length..];
    Some(number)
}

fn eat(rest: &mut &str, sign: char) -> bool {
    let after = rest.trim_start().strip_prefix(sign);
    *rest = after.unwrap_or(rest).trim_start();
    after.is_some()
}

/// The number, if there is one, and the units. A `/` applies to the next unit or bracket only.
pub fn read(source: &str) -> Answer<(Option<f64>, Compound)> {
    let malformed = || refuse!("{} is not a unit", text::excerpt(source));
    let rest = &mut source.trim();
    let amount = number(rest);
    let (mut units, mut brackets) = (Compound::default(), Vec::new());
    while !rest.is_empty() {
        let has_left_side = amount.is_some() || !units.0.is_empty();
        let is_divisor = has_left_side && !eat(rest, '*') && eat(rest, '/');
        let sign = brackets.last().unwrap_or(&1.0) * if is_divisor { -1.0 } else { 1.0 };
        while eat(rest, '(') {
            brackets.push(sign);
        }
        let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        work::spend(STEPS_PER_NAME)?;
        let Some(factor) = Factor::named(&rest[..length]) else {
            return malformed();
        };
        choice::remember(factor);
        *rest = &rest[length..];
        let Some(power) = (if eat(rest, '^') {
            number(rest)
        } else {
            Some(1.0)
        }) else {
            return malformed();
        };
        units = units.times(&Compound(vec![factor]).raised(power * sign))?;
        while eat(rest, ')') {
            if brackets.pop().is_none() {
                return malformed();
            }
        }
    }
    if !brackets.is_empty() || (amount.is_none() && units.0.is_empty()) {
        return malformed();
    }
    Ok((amount, units))
}
