//! The units and prefixes of math.js, as data.

use std::f64::consts::{PI, TAU};

/// The powers of mass, length, time, current, temperature, luminous intensity, amount of
/// substance, angle and information.
pub type Dimensions = [f64; 9];

pub struct Kind {
    /// The [`Dimensions`], without the zeros at their end.
    powers: &'static [i8],
    /// The unit in which a result of this kind is shown, if no other was named.
    pub usual: Option<&'static str>,
    pub units: &'static [Unit],
}

pub struct Unit {
    /// Separated by spaces.
    pub names: &'static str,
    /// In SI units, as a numerator and a denominator.
    pub size: (f64, f64),
    /// How far above absolute zero its scale starts, in its own degrees.
    pub offset: f64,
    pub prefixes: Prefixes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefixes {
    None,
    /// `k`, `M`. They are raised to the given power, as in `km2`.
    Short(i32),
    /// `kilo`, `mega`
    Long,
    Both,
    /// `k`, `Ki`
    ShortBinary,
    /// `kilo`, `kibi`
    LongBinary,
    /// `MM`
    Million,
}

/// The short name, the long name, and the power of ten.
#[rustfmt::skip]
const METRIC: &[(&str, &str, i32)] = &[
    ("da", "deca", 1), ("h", "hecto", 2), ("k", "kilo", 3), ("M", "mega", 6), ("G", "giga", 9),
    ("T", "tera", 12), ("P", "peta", 15), ("E", "exa", 18), ("Z", "zetta", 21), ("Y", "yotta", 24),
    ("R", "ronna", 27), ("Q", "quetta", 30), ("d", "deci", -1), ("c", "centi", -2),
    ("m", "milli", -3), ("u", "micro", -6), ("n", "nano", -9), ("p", "pico", -12),
    ("f", "femto", -15), ("a", "atto", -18), ("z", "zepto", -21), ("y", "yocto", -24),
    ("r", "ronto", -27), ("q", "quecto", -30),
];

/// The short name, the long name, and the power of two.
#[rustfmt::skip]
const BINARY: &[(&str, &str, i32)] = &[
    ("Ki", "kibi", 10), ("Mi", "mebi", 20), ("Gi", "gibi", 30), ("Ti", "tebi", 40),
    ("Pi", "pebi", 50), ("Ei", "exi", 60), ("Zi", "zebi", 70), ("Yi", "yobi", 80),
];

#[derive(Clone, Copy, PartialEq)]
pub struct Prefix {
    pub name: &'static str,
    pub size: f64,
    /// May be chosen to show a result. `c` and `h` are not.
    pub is_scientific: bool,
}

impl Prefix {
    pub const NONE: Self = Self {
        name: "",
        size: 1.0,
        is_scientific: true,
    };
}

impl Prefixes {
    /// Those whose names are `wanted`.
    pub fn matching(self, wanted: impl Fn(&str) -> bool) -> Vec<Prefix> {
        let is_binary = matches!(self, Self::ShortBinary | Self::LongBinary);
        let has_short = matches!(self, Self::Short(_) | Self::Both | Self::ShortBinary);
        let has_long = matches!(self, Self::Long | Self::Both | Self::LongBinary);
        let times = if let Self::Short(times) = self {
            times
        } else {
            1
        };
        let mut found = Vec::new();
        let mut offer = |name, is_scientific, size: &dyn Fn() -> f64| {
            if wanted(name) {
                found.push(Prefix {
                    name,
                    size: size(),
                    is_scientific,
                });
            }
        };
        offer("", true, &|| 1.0);
        if self == Self::Million {
            offer("MM", true, &|| 1e6);
        }
        let metric = METRIC
            .iter()
            .filter(|(.., power)| !is_binary || (3..=24).contains(power));
        let binary = BINARY.iter().filter(|_| is_binary);
        for (base, &(short, long, power)) in metric
            .map(|row| (10, row))
            .chain(binary.map(|row| (2, row)))
        {
            // Read from text, as `powi` does not give the nearest float.
            let size = || match base {
                2 => 2f64.powi(power),
                _ => format!("1e{}", power * times).parse().unwrap_or(f64::NAN),
            };
            for (name, _) in [(short, has_short), (long, has_long)]
                .into_iter()
                .filter(|it| it.1)
            {
                offer(name, power.abs() >= 3, &size);
            }
        }
        found
    }
}

impl Kind {
    pub fn dimensions(&self) -> Dimensions {
        std::array::from_fn(|place| self.powers.get(place).map_or(0.0, |&power| power.into()))
    }
}

const SHORT: Prefixes = Prefixes::Short(1);
const LONG: Prefixes = Prefixes::Long;

const fn scaled(names: &'static str, size: f64, prefixes: Prefixes) -> Unit {
    Unit {
        names,
        size: (size, 1.0),
        offset: 0.0,
        prefixes,
    }
}

const fn plain(names: &'static str, size: f64) -> Unit {
    scaled(names, size, Prefixes::None)
}

const fn short(names: &'static str) -> Unit {
    scaled(names, 1.0, SHORT)
}

const fn long(names: &'static str) -> Unit {
    scaled(names, 1.0, LONG)
}

const fn ratio(names: &'static str, size: (f64, f64), offset: f64, prefixes: Prefixes) -> Unit {
    Unit {
        names,
        size,
        offset,
        prefixes,
    }
}

const fn kind(powers: &'static [i8], usual: &'static str, units: &'static [Unit]) -> Kind {
    let usual = if usual.is_empty() { None } else { Some(usual) };
    Kind {
        powers,
        usual,
        units,
    }
}

pub const ANGLE: usize = 7;

/// The first nine are the base quantities, in the order of the [`Dimensions`].
#[rustfmt::skip]
pub static KINDS: [Kind; 24] = [
    kind(&[1], "kg", &[
        scaled("g", 0.001, SHORT),
        scaled("gram grams", 0.001, LONG),
        scaled("ton tons", 907.18474, SHORT),
        scaled("t", 1000.0, SHORT),
        scaled("tonne tonnes", 1000.0, LONG),
        plain("grain grains gr", 0.00006479891),
        plain("dram drams dr", 0.0017718451953125),
        plain("ounce ounces oz", 0.028349523125),
        plain("poundmass poundmasses lbm lb lbs", 0.45359237),
        plain("hundredweight hundredweights cwt", 45.359237),
        plain("stick sticks", 0.115),
        plain("stone", 6.35029318),
    ]),
    kind(&[0, 1], "m", &[
        short("m"),
        long("meter meters"),
        plain("inch inches in", 0.0254),
        plain("foot feet ft", 0.3048),
        plain("yard yards yd", 0.9144),
        plain("mile miles mi", 1609.344),
        plain("link links li", 0.201168),
        plain("rod rods rd", 5.0292),
        plain("chain chains ch", 20.1168),
        plain("angstrom angstroms", 1e-10),
        plain("mil", 0.0000254),
    ]),
    kind(&[0, 0, 1], "s", &[
        short("s"),
        long("second seconds sec secs"),
        plain("minute minutes min mins", 60.0),
        plain("hour hours h hr hrs", 3600.0),
        plain("day days", 86400.0),
        plain("week weeks", 604800.0),
        plain("month months", 2629800.0),
        plain("year years", 31557600.0),
        plain("decade decades", 315576000.0),
        plain("century centuries", 3155760000.0),
        plain("millennium millennia", 31557600000.0),
    ]),
    kind(&[0, 0, 0, 1], "A", &[short("A"), long("ampere amperes amp amps")]),
    kind(&[0, 0, 0, 0, 1], "K", &[
        short("K"),
        long("kelvin"),
        ratio("degC", (1.0, 1.0), 273.15, SHORT),
        ratio("celsius", (1.0, 1.0), 273.15, LONG),
        ratio("degF", (5.0, 9.0), 459.67, SHORT),
        ratio("fahrenheit", (5.0, 9.0), 459.67, LONG),
        ratio("degR", (5.0, 9.0), 0.0, SHORT),
        ratio("rankine", (5.0, 9.0), 0.0, LONG),
    ]),
    kind(&[0, 0, 0, 0, 0, 1], "cd", &[short("cd"), long("candela")]),
    kind(&[0, 0, 0, 0, 0, 0, 1], "mol", &[short("mol"), long("mole moles")]),
    kind(&[0, 0, 0, 0, 0, 0, 0, 1], "rad", &[
        short("rad"),
        long("radian radians"),
        ratio("deg", (PI, 180.0), 0.0, SHORT),
        ratio("degree degrees", (PI, 180.0), 0.0, LONG),
        ratio("grad", (PI, 200.0), 0.0, SHORT),
        ratio("gradian gradians", (PI, 200.0), 0.0, LONG),
        plain("cycle cycles", TAU),
        ratio("arcmin arcminute arcminutes", (PI, 10800.0), 0.0, Prefixes::None),
        ratio("arcsec arcsecond arcseconds", (PI, 648000.0), 0.0, Prefixes::None),
    ]),
    kind(&[0, 0, 0, 0, 0, 0, 0, 0, 1], "bits", &[
        scaled("b", 1.0, Prefixes::ShortBinary),
        scaled("bit bits", 1.0, Prefixes::LongBinary),
        scaled("B", 8.0, Prefixes::ShortBinary),
        scaled("byte bytes", 8.0, Prefixes::LongBinary),
    ]),
    kind(&[0, 2], "", &[
        scaled("m2", 1.0, Prefixes::Short(2)),
        plain("sqin", 0.00064516),
        plain("sqft sqfeet", 0.09290304),
        plain("sqyd sqyard", 0.83612736),
        plain("sqmi sqmile sqmiles", 2589988.110336),
        plain("sqrd", 25.29285264),
        plain("sqch", 404.68564224),
        plain("sqmil", 6.4516e-10),
        plain("acre acres", 4046.8564224),
        plain("hectare hectares", 10000.0),
    ]),
    kind(&[0, 3], "", &[
        scaled("m3", 1.0, Prefixes::Short(3)),
        scaled("L l lt", 0.001, SHORT),
        scaled("litre litres liter liters", 0.001, LONG),
        plain("cc", 0.000001),
        plain("cuin", 0.000016387064),
        plain("cuft", 0.028316846592),
        plain("cuyd", 0.764554857984),
        plain("teaspoon teaspoons", 0.000005),
        plain("tablespoon tablespoons", 0.000015),
        plain("drop gtt gtts", 5e-8),
        plain("minim minims", 6.1611519921875e-8),
        plain("fluiddram fluiddrams fldr", 0.0000036966911953125),
        plain("fluidounce fluidounces floz", 0.0000295735295625),
        plain("gill gills gi", 0.00011829411825),
        plain("cup cups cp", 0.0002365882365),
        plain("pint pints pt", 0.000473176473),
        plain("quart quarts qt", 0.000946352946),
        plain("gallon gallons gal", 0.003785411784),
        plain("beerbarrel beerbarrels bbl", 0.117347765304),
        plain("oilbarrel oilbarrels obl", 0.158987294928),
        plain("hogshead hogsheads", 0.238480942392),
    ]),
    kind(&[0, 0, -1], "Hz", &[short("Hz"), long("hertz")]),
    kind(&[1, 1, -2], "N", &[
        short("N"),
        long("newton"),
        scaled("dyn", 0.00001, SHORT),
        scaled("dyne", 0.00001, LONG),
        plain("poundforce lbf", 4.4482216152605),
        scaled("kip kips", 4448.2216152605, LONG),
        plain("kilogramforce kgf", 9.80665),
    ]),
    kind(&[1, 2, -2], "J", &[
        short("J"),
        long("joule joules"),
        scaled("erg", 1e-7, Prefixes::Both),
        scaled("Wh", 3600.0, SHORT),
        scaled("BTU BTUs", 1055.05585262, Prefixes::Million),
        scaled("eV", 1.602176634e-19, SHORT),
        scaled("electronvolt electronvolts", 1.602176634e-19, LONG),
    ]),
    kind(&[1, 2, -3], "W", &[short("W VA"), long("watt watts"), plain("hp", 745.6998715386)]),
    kind(&[1, -1, -2], "Pa", &[
        short("Pa"),
        scaled("bar", 100000.0, Prefixes::Both),
        plain("psi", 6894.75729276459),
        plain("atm", 101325.0),
        ratio("torr", (101325.0, 760.0), 0.0, Prefixes::None),
        plain("mmHg mmhg", 133.322387415),
        plain("mmH2O mmh2o", 9.80665),
        plain("cmH2O cmh2o", 98.0665),
    ]),
    kind(&[0, 0, 1, 1], "C", &[short("C"), long("coulomb coulombs"), scaled("Ah", 3600.0, SHORT)]),
    kind(&[-1, -2, 4, 2], "F", &[short("F"), long("farad farads")]),
    kind(&[1, 2, -3, -1], "V", &[short("V"), long("volt volts")]),
    kind(&[1, 2, -3, -2], "ohm", &[scaled("ohm ohms", 1.0, Prefixes::Both)]),
    kind(&[1, 2, -2, -2], "H", &[short("H"), long("henry")]),
    kind(&[-1, -2, 3, 2], "S", &[short("S"), long("siemens")]),
    kind(&[1, 2, -2, -1], "Wb", &[short("Wb"), long("weber webers")]),
    kind(&[1, 0, -2, -1], "T", &[short("T"), long("tesla teslas")]),
];
