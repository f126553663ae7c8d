//! Logarithms, roots and trigonometry, to far more digits than a float has.

use std::cell::RefCell;

use astro_float_num::{BigFloat, Consts, Radix, RoundingMode};
use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Pow;

use super::Unary;

const BITS: usize = 320;
const MODE: RoundingMode = RoundingMode::ToEven;
/// The decimal places that are kept of a result.
const PLACES: u32 = 80;

thread_local! {
    static CONSTANTS: RefCell<Option<Consts>> = RefCell::new(Consts::new().ok());
}

fn compute(work: impl FnOnce(&mut Consts) -> Option<BigFloat>) -> Option<BigRational> {
    CONSTANTS.with_borrow_mut(|constants| {
        let constants = constants.as_mut()?;
        let result = work(constants)
            .filter(|result| result.exponent().is_some_and(|bits| bits.abs() < 1100))?;
        let decimal: BigDecimal = result
            .format(Radix::Dec, MODE, constants)
            .ok()?
            .parse()
            .ok()?;
        let (digits, _) = decimal.with_scale(PLACES.into()).into_bigint_and_exponent();
        Some(BigRational::new(digits, BigInt::from(10).pow(PLACES)))
    })
}

fn float(value: &BigRational, constants: &mut Consts) -> BigFloat {
    let [above, below] = [value.numer(), value.denom()]
        .map(|part| BigFloat::parse(&part.to_string(), Radix::Dec, BITS, MODE, constants));
    above.div(&below, BITS, MODE)
}

pub(super) fn pi() -> Option<BigRational> {
    compute(|constants| Some(constants.pi(BITS, MODE)))
}

pub(super) fn function(operator: Unary, value: &BigRational) -> Option<BigRational> {
    compute(|constants| {
        let value = float(value, constants);
        Some(match operator {
            Unary::Sqrt => value.sqrt(BITS, MODE),
            Unary::Ln => value.ln(BITS, MODE, constants),
            Unary::Exp => value.exp(BITS, MODE, constants),
            Unary::Sin => value.sin(BITS, MODE, constants),
            Unary::Cos => value.cos(BITS, MODE, constants),
            Unary::Tan => value.tan(BITS, MODE, constants),
            Unary::Asin => value.asin(BITS, MODE, constants),
            Unary::Acos => value.acos(BITS, MODE, constants),
            Unary::Atan => value.atan(BITS, MODE, constants),
            _ => return None,
        })
    })
}

/// By way of the logarithm, since a power that comes out even would be refined for ever.
pub(super) fn power(base: &BigRational, exponent: &BigRational) -> Option<BigRational> {
    function(Unary::Exp, &(function(Unary::Ln, base)? * exponent))
}
