//! Seeded random expressions about each type of math.js value.

use fastrand::Rng;

/// Whole texts with `¦` between them. In a shape, `_` is an operand of the theme and `№` a number.
pub struct Theme {
    pub name: &'static str,
    atoms: &'static str,
    shapes: &'static str,
}

const NUMBERS: &str = "0¦1¦1¦2¦2¦3¦4¦-1¦0.5¦2.5¦10";
const ARITHMETIC: &str = "(_ + _)¦(_ - _)¦(_ * _)¦(_ / _)¦_ + _¦_ * №¦№ * _¦_ / №¦(_)^№¦-(_)¦abs(_)\
    ¦(_ == _)¦(_ < _)¦(№ ? _ : _)";

pub const THEMES: [Theme; 7] = [
    Theme {
        name: "complex numbers",
        atoms: "i¦2i¦(1 + i)¦(3 - 4i)¦(-0.5 + 2.5i)¦(-2 - i)¦complex(0.3, 0.7)¦complex(\"1 - 2i\")¦-4¦2",
        shapes: "sqrt(_)¦exp(_)¦log(_)¦log10(_)¦re(_)¦im(_)¦arg(_)¦conj(_)¦sign(_)¦square(_)¦cbrt(_)\
            ¦sin(_)¦cos(_)¦tan(_)¦sinh(_)¦tanh(_)¦asin(_)¦acos(_)¦atan(_)¦asinh(_)¦acosh(_)¦atanh(_)\
            ¦round(_, 2)¦floor(_)¦(_)^(_)¦format(_, 4)",
    },
    Theme {
        name: "units",
        atoms: "(5 cm)¦(2 m)¦(3 ft)¦(1.5 km)¦(12 inch)¦(2 mi)¦(4 kg)¦(250 g)¦(3 lb)¦(30 s)¦(2 h)¦(20 ms)\
            ¦(20 degC)¦(70 degF)¦(300 K)¦(45 deg)¦(10 N)¦(2 kW)¦(5 J)¦(3 A)¦(12 V)¦(2 L)¦(1 acre)\
            ¦(90 km/h)¦(8 MB)¦(1 atm)¦unit(\"9.81 m/s^2\")",
        shapes: "(_ * _)¦(_ / _)¦(№ / _)¦(_ to m)¦(_ to inch)¦(_ to g)¦(_ to minutes)¦(_ to degF)\
            ¦(_ to celsius)¦(_ to mi/h)¦(_ to m^2)¦(_ to kWh)¦number(_, mm)¦sqrt(_)¦square(_)¦sin(_)\
            ¦max(_, _)¦round(_, 1, cm)¦format(_, 5)¦(_).toSI()",
    },
    Theme {
        name: "strings",
        atoms: "\"hello\"¦\"\"¦\"12\"¦\"-2.5\"¦'a\"b'¦\"1e3\"¦\"true\"¦255¦1234.5678¦0.000123¦-7¦1e7",
        shapes: "concat(string(_), string(_))¦string(_)¦number(_)¦boolean(_)¦size(_)¦count(_)¦(_)[№]\
            ¦(_)[1:№]¦(_)[end:-1:1]¦equalText(_, _)¦compareText(_, _)¦format(_)¦format(_, 3)¦hex(_)\
            ¦bin(_, 16)¦oct(_)¦format(_, {notation: \"fixed\", precision: 2})¦typeOf(_)\
            ¦format(_, {notation: \"engineering\", precision: 4})¦evaluate(string(_))\
            ¦format(_, {notation: \"exponential\"})¦print(\"$a, $b\", {a: _, b: _})",
    },
    Theme {
        name: "matrices",
        atoms: "[1, 2]¦[3, -1]¦[4, 0, 2.5]¦[1, 2; 3, 4]¦[2, 0; 1, -3]¦[1, 2, 3; 4, 5, 6]¦[1; 2]¦(1:3)\
            ¦[2, 1, 0; 1, 3, 1; 0, 1, 5]¦identity(2)¦ones(2, 3)¦(6:-2:1)¦2",
        shapes: "(_ .* _)¦(_ ./ _)¦(_ .^ №)¦(_ mod 3)¦(_)'¦(_)[№]¦(_)[№, :]¦(_)[:, end]¦(_)[1:2]¦det(_)\
            ¦inv(_)¦trace(_)¦dot(_, _)¦cross(_, _)¦norm(_)¦sum(_)¦sum(_, №)¦prod(_)¦mean(_, №)¦median(_)\
            ¦max(_)¦min(_, №)¦std(_)¦variance(_)¦cumsum(_)¦sort(_)¦concat(_, _)¦flatten(_)¦size(_)\
            ¦reshape(_, [2, -1])¦diag(_)¦map(_, x^2)¦filter(_, x > 1)¦[_, _]¦deepEqual(_, _)¦round(_, 1)",
    },
    Theme {
        name: "objects",
        atoms: "{a: 1, b: 2}¦{a: {a: 5, b: null}, b: [1, 2]}¦{}¦{b: \"x\"}¦null¦undefined¦3",
        shapes: "{a: _, b: _}¦{a: _}¦{b: _, a: №}¦(_).a¦(_).b¦(_)?.a¦(_)?.b.a¦(_)[\"a\"]¦(_ ?? _)¦[_, _][№]\
            ¦typeOf(_)¦format(_)¦(_ == null)¦(o = _)¦subset(_, index(\"a\"), _)",
    },
    Theme {
        name: "BigNumbers",
        atoms: "bignumber(1)¦bignumber(0.1)¦bignumber(-2.5)¦bignumber(7)¦bignumber(0)¦bignumber(12)\
            ¦bignumber(\"1.23456789012345678901e25\")¦bignumber(\"3e-40\")¦3¦0.25",
        shapes: "(_ mod _)¦sqrt(_)¦cbrt(_)¦log(_)¦log10(_)¦atan(_)¦round(_, 3)¦floor(_)¦ceil(_)¦sign(_)\
            ¦square(_)¦max(_, _)¦mean(_, _)¦number(_)¦format(_, 20)¦gcd(_, _)¦(_ & 6)",
    },
    Theme {
        name: "fractions",
        atoms: "fraction(1, 3)¦fraction(-3, 4)¦fraction(0.125)¦fraction(\"5/2\")¦fraction(4, 9)¦fraction(0)\
            ¦fraction(7)¦2¦0.5",
        shapes: "(_ mod _)¦round(_, 2)¦floor(_)¦ceil(_)¦fix(_)¦sign(_)¦square(_)¦max(_, _)¦mean(_, _)\
            ¦number(_)¦string(_)¦bignumber(_)¦gcd(_, _)¦lcm(_, _)¦format(_, {fraction: \"decimal\"})",
    },
];

fn pick(random: &mut Rng, texts: &'static str) -> &'static str {
    random
        .choice(texts.split('¦').collect::<Vec<_>>())
        .unwrap()
        .trim()
}

/// Each part is of one of the `themes`.
pub fn expression(themes: &[Theme], random: &mut Rng, depth: usize) -> String {
    let theme = random.choice(themes).unwrap();
    let shapes = match random.usize(..10) {
        _ if depth == 0 => theme.atoms,
        0..2 => theme.atoms,
        2..5 => ARITHMETIC,
        _ => theme.shapes,
    };
    let shape = pick(random, shapes);
    let filled = shape.chars().map(|character| match character {
        '_' => expression(themes, random, depth - 1),
        '№' => pick(random, NUMBERS).to_owned(),
        other => other.into(),
    });
    filled.collect()
}
