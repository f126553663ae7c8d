//! What may be called on a value, as in `(5 cm).toNumber("mm")`.

use super::{operators, strings};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::syntax::tree::Op;
use crate::dialect::value::big::Big;
use crate::dialect::value::format::{Notation, Style};
use crate::dialect::value::unit::Quantity;
use crate::dialect::value::{Value, text};
use crate::dialect::word_list::lists;
use bigdecimal::BigDecimal;

/// The methods of BigNumbers, fractions and complex numbers that stand for an operator.
const OPERATORS: &[(&str, Op)] = &[
    ("plus add", Op::Add),
    ("minus sub", Op::Subtract),
    ("times mul", Op::Multiply),
    ("dividedBy div", Op::Divide),
    ("pow", Op::Power),
    ("mod", Op::Modulo),
    ("equals", Op::Equal),
];

/// Whether the method is the function of its name, with the value as the first argument.
pub fn is_function(value: &Value, name: &str) -> bool {
    let names = match value {
        Value::Matrix(_) => "size map forEach subset reshape resize clone",
        Value::Unit(_) => "to toBest splitUnit abs format clone",
        Value::Complex(_) => "abs arg sqrt exp log format",
        Value::Big(_) => "abs sqrt exp floor ceil round",
        Value::Fraction(_) => "abs floor ceil round",
        Value::Text(_) => "concat",
        _ => "",
    };
    !name.is_empty() && lists(names, name)
}

pub fn call(value: &Value, name: &str, arguments: &[Value]) -> Answer<Value> {
    let is_exact = matches!(
        value,
        Value::Big(_) | Value::Fraction(_) | Value::Complex(_)
    );
    let operator = OPERATORS
        .iter()
        .find(|(names, _)| is_exact && lists(names, name));
    let in_notation = |notation, precision: Option<i64>| {
        // JavaScript rounds the float itself, so 1.005 goes down.
        let exact = match (value, precision) {
            (Value::Number(x), Some(_)) => {
                BigDecimal::try_from(*x).ok().map(|x| Big::exact(x).into())
            }
            _ => None,
        };
        text::value(
            &Style {
                notation,
                precision,
                ..Style::JAVASCRIPT
            }
            .write(exact.as_ref().unwrap_or(value))?,
        )
    };
    let digits = || arguments.first().map(strings::precision).transpose();
    match (value, name, arguments, operator) {
        (_, _, [other], Some(&(_, op))) => operators::binary(op, value, other),
        (Value::Null | Value::Undefined, ..) => refuse!("{} has no methods", value.noun()),
        (_, "toString", [], _) => text::value(&strings::plain(value)?),
        (Value::Number(_) | Value::Big(_), "toFixed", [] | [_], _) => {
            let usual = matches!(value, Value::Number(_)).then_some(0);
            in_notation(Notation::Fixed, digits()?.or(usual))
        }
        (Value::Number(_) | Value::Big(_), "toExponential", [] | [_], _) => {
            in_notation(Notation::Exponential, digits()?.map(|places| places + 1))
        }
        (Value::Big(_), "toNumber", [], _) => value.float().map(Value::Number),
        (Value::Unit(quantity), "toNumber" | "toNumeric", [] | [_], _) => {
            let units = arguments
                .first()
                .map_or(Ok(quantity.units.clone()), Quantity::target)?;
            let amount = quantity.amount_in(units)?;
            if name == "toNumber" {
                amount.float().map(Value::Number)
            } else {
                Ok(amount)
            }
        }
        (Value::Unit(quantity), "toSI", [], _) => {
            Ok(quantity.to(quantity.units.in_si_units())?.into())
        }
        (Value::Unit(quantity), "formatUnits", [], _) => text::value(&quantity.units.to_string()),
        (Value::Text(text), "toUpperCase", [], _) => text::value(&text.to_uppercase()),
        (Value::Text(text), "toLowerCase", [], _) => text::value(&text.to_lowercase()),
        (Value::Text(text), "trim", [], _) => text::value(text.trim()),
        _ => refuse!(
            "{} has no method {} that takes these arguments",
            value.noun(),
            text::excerpt(name)
        ),
    }
}
