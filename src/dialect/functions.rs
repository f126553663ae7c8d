//! The scalar functions and constants: what each is called, what it computes, and how `#expr` says
//! it.

use super::failure::{Answer, refuse};
use super::numeric::{self, Computed, at_places, denoised, real_unless};
use super::op::Op;
use super::word_list::lists;
use rustc_hash::FxHashMap;
use std::f64::consts;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub(super) struct Function {
    /// The name in math.js, then other spellings that people type.
    names: &'static str,
    arity: RangeInclusive<usize>,
    /// Is given a number of arguments within `arity`.
    pub compute: fn(&[f64]) -> Computed,
    pub form: Form,
}

/// How a function is written in `#expr`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// `#expr` has it under this name.
    Native(&'static str),
    /// A formula in `x` and `y`, which may use other functions of this table.
    Formula(&'static str),
    /// The operator, between the arguments or before the only one.
    Operator(Op),
    /// Depends on the number of arguments, or on their values.
    Special,
    /// Only the result can be written, so the arguments must be known.
    Value,
}

pub(super) const MANY: usize = usize::MAX;

const fn entry(
    names: &'static str,
    arity: RangeInclusive<usize>,
    form: Form,
    compute: fn(&[f64]) -> Computed,
) -> Function {
    Function {
        names,
        arity,
        compute,
        form,
    }
}

const fn native(
    names: &'static str,
    name: &'static str,
    compute: fn(&[f64]) -> Computed,
) -> Function {
    entry(names, 1..=1, Form::Native(name), compute)
}

const fn formula(
    names: &'static str,
    text: &'static str,
    compute: fn(&[f64]) -> Computed,
) -> Function {
    entry(names, 1..=1, Form::Formula(text), compute)
}

/// The function form of an operator.
macro_rules! operator {
    ($names:literal, $op:ident) => {
        entry($names, 1..=1, Form::Operator(Op::$op), |a| {
            numeric::unary(Op::$op, a[0])
        })
    };
    ($names:literal, $op:ident, $arity:expr) => {
        entry($names, $arity, Form::Operator(Op::$op), |a| {
            fold(a, |x, y| numeric::binary(Op::$op, x, y))
        })
    };
}

fn fold(arguments: &[f64], combine: fn(f64, f64) -> Computed) -> Computed {
    arguments[1..]
        .iter()
        .try_fold(arguments[0], |result, &next| combine(result, next))
}

static FUNCTIONS: &[Function] = &[
    native("abs fabs", "abs", |a| Ok(a[0].abs())),
    native("sqrt √", "sqrt", |a| real_unless(a[0] < 0.0, a[0].sqrt())),
    native("exp", "exp", |a| Ok(a[0].exp())),
    native("sin", "sin", |a| Ok(a[0].sin())),
    native("cos", "cos", |a| Ok(a[0].cos())),
    native("tan tg", "tan", |a| Ok(a[0].tan())),
    native("asin arcsin", "asin", |a| {
        real_unless(a[0].abs() > 1.0, a[0].asin())
    }),
    native("acos arccos", "acos", |a| {
        real_unless(a[0].abs() > 1.0, a[0].acos())
    }),
    native("atan arctan arctg", "atan", |a| Ok(a[0].atan())),
    entry("floor", 1..=2, Form::Native("floor"), |a| {
        at_places(a, |x| denoised(x).floor())
    }),
    entry("ceil ceiling", 1..=2, Form::Native("ceil"), |a| {
        at_places(a, |x| denoised(x).ceil())
    }),
    entry("fix trunc", 1..=2, Form::Native("trunc"), |a| {
        at_places(a, |x| denoised(x).trunc())
    }),
    entry("round", 1..=2, Form::Special, numeric::round),
    entry("log ln", 1..=2, Form::Special, |a| {
        real_unless(
            a.iter().any(|&x| x < 0.0),
            a[0].ln() / a.get(1).map_or(1.0, |base| base.ln()),
        )
    }),
    formula("log10 lg log₁₀", "log(x, 10)", |a| {
        real_unless(a[0] < 0.0, a[0].log10())
    }),
    formula("log2 log₂", "log(x, 2)", |a| {
        real_unless(a[0] < 0.0, a[0].log2())
    }),
    formula("log1p", "ln(1 + x)", |a| {
        real_unless(a[0] < -1.0, a[0].ln_1p())
    }),
    formula("expm1", "exp x - 1", |a| Ok(a[0].exp_m1())),
    formula("square", "x^2", |a| Ok(a[0] * a[0])),
    formula("cube", "x^3", |a| Ok(a[0] * a[0] * a[0])),
    formula("cbrt ∛", "nthroot(x, 3)", |a| Ok(a[0].cbrt())),
    entry("nthRoot", 1..=2, Form::Special, numeric::nth_root),
    formula("sign sgn signum", "(x > 0) - (x < 0)", |a| {
        Ok(numeric::sign(a[0]))
    }),
    formula("csc cosec", "1 / sin x", |a| Ok(1.0 / a[0].sin())),
    formula("sec", "1 / cos x", |a| Ok(1.0 / a[0].cos())),
    formula("cot ctg cotan", "1 / tan x", |a| Ok(1.0 / a[0].tan())),
    formula("acsc arccsc", "asin(1 / x)", |a| {
        real_unless(a[0].abs() < 1.0, a[0].recip().asin())
    }),
    formula("asec arcsec", "acos(1 / x)", |a| {
        real_unless(a[0].abs() < 1.0, a[0].recip().acos())
    }),
    entry("acot arccot", 1..=1, Form::Special, |a| {
        Ok(a[0].recip().atan())
    }),
    entry("atan2 arctan2", 2..=2, Form::Special, |a| {
        Ok(a[0].atan2(a[1]))
    }),
    formula("sinh", "(exp x - exp -x) / 2", |a| Ok(a[0].sinh())),
    formula("cosh", "(exp x + exp -x) / 2", |a| Ok(a[0].cosh())),
    // Not a quotient of two exponentials, which would be INF / INF for a large argument.
    formula("tanh", "1 - 2 / (exp(2 * x) + 1)", |a| Ok(a[0].tanh())),
    formula("csch", "2 / (exp x - exp -x)", |a| Ok(1.0 / a[0].sinh())),
    formula("sech", "2 / (exp x + exp -x)", |a| Ok(1.0 / a[0].cosh())),
    formula(
        "coth",
        "1 + 2 / (exp(2 * x) - 1)",
        |a| Ok(1.0 / a[0].tanh()),
    ),
    entry("asinh arsinh arcsinh", 1..=1, Form::Special, |a| {
        Ok(a[0].asinh())
    }),
    formula("acosh arcosh arccosh", "ln(x + sqrt(x^2 - 1))", |a| {
        real_unless(a[0] < 1.0, a[0].acosh())
    }),
    formula("atanh artanh arctanh", "ln((1 + x) / (1 - x)) / 2", |a| {
        real_unless(a[0].abs() > 1.0, a[0].atanh())
    }),
    formula("acsch arcsch arccsch", "asinh(1 / x)", |a| {
        Ok(a[0].recip().asinh())
    }),
    formula("asech arsech arcsech", "ln((1 + sqrt(1 - x^2)) / x)", |a| {
        real_unless(a[0] < 0.0 || a[0] > 1.0, a[0].recip().acosh())
    }),
    formula("acoth arcoth arccoth", "ln((x + 1) / (x - 1)) / 2", |a| {
        real_unless(a[0].abs() < 1.0, a[0].recip().atanh())
    }),
    entry("max", 1..=MANY, Form::Special, |a| {
        Ok(numeric::extreme(a, f64::max))
    }),
    entry("min", 1..=MANY, Form::Special, |a| {
        Ok(numeric::extreme(a, f64::min))
    }),
    entry("mean avg average", 1..=MANY, Form::Special, |a| {
        Ok(a.iter().sum::<f64>() / a.len() as f64)
    }),
    entry("hypot", 1..=MANY, Form::Special, |a| {
        Ok(a.iter().fold(0.0, |length, &side| side.hypot(length)))
    }),
    entry("median", 1..=MANY, Form::Value, |a| Ok(numeric::median(a))),
    entry("gcd", 2..=MANY, Form::Value, |a| fold(a, numeric::gcd)),
    entry("lcm", 2..=MANY, Form::Value, |a| fold(a, numeric::lcm)),
    entry("gamma", 1..=1, Form::Value, |a| numeric::gamma(a[0])),
    entry("combinations", 2..=2, Form::Value, |a| {
        numeric::draws(a[0], a[1], false)
    }),
    entry("permutations", 1..=2, Form::Value, |a| {
        numeric::draws(a[0], a[a.len() - 1], true)
    }),
    entry(
        "compare",
        2..=2,
        Form::Formula("larger(x, y) - smaller(x, y)"),
        |a| {
            Ok(if numeric::nearly_equal(a[0], a[1]) {
                0.0
            } else {
                numeric::sign(a[0] - a[1])
            })
        },
    ),
    formula("number", "x", |a| Ok(a[0])),
    formula("boolean", "x != 0", |a| {
        Ok(u8::from(numeric::is_true(a[0])).into())
    }),
    operator!("unaryPlus", Plus),
    operator!("unaryMinus", Negate),
    operator!("not", Not),
    operator!("bitNot", BitNot),
    operator!("factorial fact", Factorial),
    operator!("add", Add, 2..=MANY),
    operator!("sum", Add, 1..=MANY),
    operator!("subtract", Subtract, 2..=2),
    operator!("multiply", Multiply, 2..=MANY),
    operator!("prod", Multiply, 1..=MANY),
    operator!("dotMultiply", DotMultiply, 2..=2),
    operator!("divide", Divide, 2..=2),
    operator!("dotDivide", DotDivide, 2..=2),
    operator!("pow power", Power, 2..=2),
    operator!("dotPow", DotPower, 2..=2),
    operator!("mod", Modulo, 2..=2),
    operator!("equal", Equal, 2..=2),
    operator!("unequal", Unequal, 2..=2),
    operator!("smaller", Less, 2..=2),
    operator!("smallerEq", LessOrEqual, 2..=2),
    operator!("larger", Greater, 2..=2),
    operator!("largerEq", GreaterOrEqual, 2..=2),
    operator!("and", And, 2..=2),
    operator!("or", Or, 2..=2),
    operator!("xor", Xor, 2..=2),
    operator!("bitAnd", BitAnd, 2..=2),
    operator!("bitOr", BitOr, 2..=2),
    operator!("bitXor", BitXor, 2..=2),
    operator!("leftShift", ShiftLeft, 2..=2),
    operator!("rightArithShift", ShiftRight, 2..=2),
    operator!("rightLogShift", ShiftRightUnsigned, 2..=2),
];

/// C's `fmod`, which math.js lacks.
static FMOD: Function = entry("fmod", 2..=2, Form::Operator(Op::Remainder), |a| {
    Ok(a[0] % a[1])
});

/// In lower case.
static BY_SPELLING: LazyLock<FxHashMap<String, &Function>> = LazyLock::new(|| {
    let spellings = |function: &'static Function| {
        function
            .names
            .split(' ')
            .map(move |name| (name.to_ascii_lowercase(), function))
    };
    FUNCTIONS
        .iter()
        .chain([&FMOD])
        .flat_map(spellings)
        .collect()
});

/// The function that math.js knows by this name.
pub(super) fn find(name: &str) -> Option<&'static Function> {
    let function = *BY_SPELLING.get(&name.to_ascii_lowercase())?;
    (function.name() == name && !std::ptr::eq(function, &FMOD)).then_some(function)
}

/// The function with any such spelling, in any letter case, also as a member of `Math`.
pub(super) fn find_loosely(name: &str) -> Option<&'static Function> {
    let name = name.strip_prefix("math.").unwrap_or(name);
    BY_SPELLING.get(&name.to_ascii_lowercase()).copied()
}

impl Function {
    pub(super) fn name(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or(self.names)
    }

    /// Whether `name 2` is a call. It is not for everyday words, which are more often prose.
    pub(super) fn may_omit_brackets(&self) -> bool {
        let is_formula = matches!(self.form, Form::Formula(_))
            && !lists("square cube number boolean compare", self.name());
        is_formula || matches!(self.form, Form::Native(_)) || lists("log acot asinh", self.name())
    }

    pub(super) fn takes_angle(&self) -> bool {
        lists("sin cos tan csc sec cot", self.name())
    }

    pub(super) fn check_arity(&self, given: usize) -> Answer<()> {
        check_arity(self.name(), self.arity.clone(), given)
    }
}

pub(super) fn check_arity(name: &str, arity: RangeInclusive<usize>, given: usize) -> Answer<()> {
    let wanted = match (*arity.start(), *arity.end()) {
        _ if arity.contains(&given) => return Ok(()),
        (1, 1) => "1 argument".to_owned(),
        (least, MANY) => format!("{least} or more arguments"),
        (least, most) if least == most => format!("{least} arguments"),
        (least, most) if least + 1 == most => format!("{least} or {most} arguments"),
        (least, most) => format!("{least} to {most} arguments"),
    };
    refuse!("{name} takes {wanted}, not {given}")
}

/// Names as math.js spells them, the value, and the `#expr` for it.
const CONSTANTS: &[(&str, f64, &str)] = &[
    ("pi PI π", consts::PI, "pi"),
    ("e E", consts::E, "e"),
    ("tau τ", consts::TAU, "2 * pi"),
    ("phi", consts::GOLDEN_RATIO, "(1 + sqrt 5) / 2"),
    ("LN2", consts::LN_2, "ln 2"),
    ("LN10", consts::LN_10, "ln 10"),
    ("LOG2E", consts::LOG2_E, "1 / ln 2"),
    ("LOG10E", consts::LOG10_E, "1 / ln 10"),
    ("SQRT2", consts::SQRT_2, "sqrt 2"),
    ("SQRT1_2", consts::FRAC_1_SQRT_2, "sqrt 0.5"),
    ("true", 1.0, "1"),
    ("false", 0.0, "0"),
];

/// A finite constant's value and its `#expr` form.
pub(super) fn constant(name: &str) -> Option<(f64, &'static str)> {
    let member = name.strip_prefix("math.").map(str::to_ascii_uppercase);
    let row = CONSTANTS
        .iter()
        .find(|(names, ..)| lists(names, member.as_deref().unwrap_or(name)));
    row.map(|&(_, value, form)| (value, form))
}
