//! Seeded random expressions, without regard for brackets, so that precedence is put to work.

use crate::dialect::Dialect;
use fastrand::Rng;

/// Spellings separated by spaces. A function's name ends in its number of arguments.
pub struct Vocabulary {
    pub atoms: &'static str,
    pub infix: &'static str,
    pub prefix: &'static str,
    pub functions: &'static str,
    /// Whole constructs separated by commas, with `_` for each operand.
    pub shapes: &'static str,
}

pub const MATHJS: Vocabulary = Vocabulary {
    atoms: "0 1 2 3 4 5 7 8 10 12 100 -1 -2 -3 -8 0.1 0.2 0.5 2.5 4.35 -1.5 1e3 2.5e-3 0xff 0b101 \
        0o17 0x1.8 pi e tau phi true false",
    infix: "+ + + - - - * * * / / ^ % mod .* ./ .^ == != < <= > >= and or xor & | ^| << >> >>>",
    prefix: "- - + ~ not",
    functions: "abs1 sqrt1 cbrt1 exp1 expm11 log1 log2 log101 log21 log1p1 square1 cube1 sign1 \
        floor1 ceil1 fix1 round1 round2 floor2 ceil2 fix2 nthRoot2 sin1 cos1 tan1 sec1 csc1 cot1 \
        asin1 acos1 atan1 acot1 asec1 acsc1 atan22 sinh1 cosh1 tanh1 sech1 csch1 coth1 asinh1 \
        acosh1 atanh1 asech1 acsch1 acoth1 max2 max3 min2 min3 sum3 prod2 mean3 median3 hypot2 \
        gcd2 lcm2 gamma1 combinations2 permutations2 compare2 add3 subtract2 multiply2 divide2 \
        pow2 mod2 unaryMinus1 factorial1 equal2 smallerEq2 xor2 bitAnd2 leftShift2 number1 \
        boolean1",
    shapes: "(_),(_),(_),_ ? _ : _,(_)!,(_%),(_ + _%),(_)(_),2 (_),_ pi,sin((_) deg)",
};

const MENDIX: Vocabulary = Vocabulary {
    atoms: "0 1 2 3 7 12 100 -1 -3 -8 0.5 2.5 0.25 -1.5",
    infix: "+ - * div : mod",
    prefix: "-",
    functions: "abs1 floor1 ceil1 round1",
    shapes: "(_),(_),round(_)",
};

const PLAIN: Vocabulary = Vocabulary {
    atoms: "0 1 2 3 7 12 -1 -3 -8 0.5 2.5 -1.5 1e3 2.5E-3 0XFF 0b101",
    infix: "+ - * / % ^",
    prefix: "- +",
    functions: "",
    shapes: "(_)",
};

impl Vocabulary {
    pub fn of(dialect: Dialect) -> &'static Self {
        match dialect {
            Dialect::MathJs => &MATHJS,
            Dialect::Mendix => &MENDIX,
            Dialect::Plain => &PLAIN,
        }
    }

    pub fn expression(&self, random: &mut Rng, depth: usize) -> String {
        let mut pick = |words: &'static str, separator| {
            random
                .choice(words.split(separator).collect::<Vec<_>>())
                .unwrap()
        };
        let (atom, infix, prefix) = (
            pick(self.atoms, ' '),
            pick(self.infix, ' '),
            pick(self.prefix, ' '),
        );
        let (function, shape) = (pick(self.functions, ' '), pick(self.shapes, ','));
        let shape = match random.usize(..10) {
            _ if depth == 0 => return atom.to_owned(),
            0 => return atom.to_owned(),
            1 => format!("{prefix} _"),
            2 | 3 if !function.is_empty() => {
                let (name, count) = function.split_at(function.len() - 1);
                format!("{name}({})", vec!["_"; count.parse().unwrap()].join(", "))
            }
            2..=5 => shape.to_owned(),
            _ => format!("_ {infix} _"),
        };
        let mut parts = shape.split('_');
        let first = parts.next().unwrap().to_owned();
        parts.fold(first, |text, part| {
            text + &self.expression(random, depth - 1) + part
        })
    }
}
