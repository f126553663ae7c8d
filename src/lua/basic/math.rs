//! `math`, without random numbers.

use std::f64::consts::PI;

use super::{Function, add};
use crate::lua::meter::Result;
use crate::lua::vm::{Arguments, Results, Vm, Word};

const RADIANS_PER_DEGREE: f64 = PI / 180.0;

type Unary = (&'static str, fn(f64) -> f64);
type Binary = (&'static str, fn(f64, f64) -> f64);

#[rustfmt::skip]
const UNARY: [Unary; 18] = [
    ("abs", f64::abs), ("acos", f64::acos), ("asin", f64::asin), ("atan", f64::atan),
    ("ceil", f64::ceil), ("cos", f64::cos), ("cosh", f64::cosh), ("exp", f64::exp),
    ("floor", f64::floor), ("log", f64::ln), ("log10", f64::log10), ("sin", f64::sin),
    ("sinh", f64::sinh), ("sqrt", f64::sqrt), ("tan", f64::tan), ("tanh", f64::tanh),
    ("deg", |angle| angle / RADIANS_PER_DEGREE), ("rad", |angle| angle * RADIANS_PER_DEGREE),
];

const BINARY: [Binary; 4] = [
    ("atan2", f64::atan2),
    ("fmod", |left, right| left % right),
    ("mod", |left, right| left % right),
    ("pow", f64::powf),
];

pub(super) const FUNCTIONS: &[Function] = &[
    ("frexp", |it| {
        let (fraction, exponent) = libm::frexp(it.number(1)?);
        it.give([fraction.into(), f64::from(exponent).into()])
    }),
    ("ldexp", |it| {
        let exponent = it.int(2)? as i32;
        let number = libm::ldexp(it.number(1)?, exponent);
        it.give([number.into()])
    }),
    ("max", |it| extreme(it, |next, best| next > best)),
    ("min", |it| extreme(it, |next, best| next < best)),
    ("modf", |it| {
        let (fraction, whole) = libm::modf(it.number(1)?);
        it.give([whole.into(), fraction.into()])
    }),
];

pub(super) fn install(vm: &mut Vm, math: Word) -> Result<()> {
    for (name, function) in UNARY {
        add(vm, math, name, move |it| {
            it.number(1)
                .and_then(|number| it.give([function(number).into()]))
        })?;
    }
    for (name, function) in BINARY {
        add(vm, math, name, move |it| {
            // C reads the last argument first, which shows where both are wrong.
            let right = it.number(2)?;
            let result = function(it.number(1)?, right);
            it.give([result.into()])
        })?;
    }
    vm.heap.set_field(math, "pi", PI.into())?;
    vm.heap.set_field(math, "huge", f64::INFINITY.into())
}

fn extreme(it: &mut Arguments, is_better: fn(f64, f64) -> bool) -> Results {
    it.vm.meter.charge(it.count)?;
    let mut best = it.number(1)?;
    for number in 2..=it.count {
        best = Some(it.number(number)?)
            .filter(|next| is_better(*next, best))
            .unwrap_or(best);
    }
    it.give([best.into()])
}
