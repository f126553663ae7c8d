//! The kinds of math.js value that are not plain numbers. They are recognised and named, not
//! evaluated.

use super::word_list::lists;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rich {
    Complex,
    Unit,
    String,
    Matrix,
    Range,
    Object,
    BigNumber,
    Fraction,
}

/// Functions and constants that make or need each kind.
const NAMES: &[(Rich, &str)] = &[
    (Rich::Complex, "i complex re im arg conj"),
    (Rich::Unit, "unit createUnit splitUnit"),
    (
        Rich::String,
        "string concat format print bin oct hex evaluate typeOf",
    ),
    (
        Rich::Matrix,
        "matrix sparse zeros ones identity diag transpose det inv dot cross trace size reshape",
    ),
    (Rich::Matrix, "flatten subset sort map filter"),
    (Rich::Range, "range"),
    (Rich::BigNumber, "bignumber bigint"),
    (Rich::Fraction, "fraction"),
];

const METRIC_UNITS: &str =
    "m g s l L A K N J W V Pa Hz Wh eV mol ohm bar b B meter gram second liter litre watt joule";
const METRIC_PREFIXES: &str = "n u m c d da h k M G T micro milli centi kilo mega";
const OTHER_UNITS: &str = "in inch ft foot feet yd yard mi mile acre hectare m2 m3 sqft sqmi gal \
    gallon pint cup lb lbs lbm oz ounce stone ton tonne t minute min h hr hour day week month year \
    celsius fahrenheit kelvin degC degF deg rad grad cycle arcsec arcmin atm psi mmHg hp BTU bit \
    byte";

impl Rich {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Complex => "a complex number",
            Self::Unit => "a unit",
            Self::String => "a string",
            Self::Matrix => "a matrix",
            Self::Range => "a range",
            Self::Object => "an object",
            Self::BigNumber => "a BigNumber",
            Self::Fraction => "a fraction object",
        }
    }

    pub(super) fn of_name(name: &str) -> Option<Self> {
        let listed = NAMES
            .iter()
            .find(|(_, names)| lists(names, name))
            .map(|(kind, _)| *kind);
        listed.or_else(|| is_unit(name).then_some(Self::Unit))
    }
}

pub(super) fn is_unit(name: &str) -> bool {
    let is_spelling = |name: &str| {
        let mut stems = METRIC_PREFIXES
            .split(' ')
            .filter_map(|prefix| name.strip_prefix(prefix));
        lists(OTHER_UNITS, name)
            || lists(METRIC_UNITS, name)
            || stems.any(|stem| lists(METRIC_UNITS, stem))
    };
    let singulars = [name.strip_suffix('s'), name.strip_suffix("es")];
    is_spelling(name)
        || singulars
            .into_iter()
            .flatten()
            .any(|stem| stem.len() > 2 && is_spelling(stem))
}
