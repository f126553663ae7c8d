//! Units without a number: `km`, or `kg m / s^2`.

use super::table::{ANGLE, Dimensions, KINDS, Prefix, Unit};
use crate::dialect::failure::{Answer, refuse};
use crate::dialect::numeric::shortest;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::LazyLock;

const LONGEST_PREFIX: usize = "quetta".len();
const MAX_FACTORS: usize = 100;
const TOLERANCE: f64 = 1e-12;

/// One unit, with its prefix and its power.
#[derive(Clone, Copy)]
pub struct Factor {
    pub name: &'static str,
    /// Its place in [`KINDS`].
    pub kind: usize,
    pub unit: &'static Unit,
    pub prefix: Prefix,
    pub power: f64,
}

#[derive(Clone, Default)]
pub struct Compound(pub Vec<Factor>);

static BY_NAME: LazyLock<FxHashMap<&str, Factor>> = LazyLock::new(|| {
    let mut by_name = FxHashMap::default();
    for (kind, row) in KINDS.iter().enumerate() {
        for unit in row.units {
            for name in unit.names.split(' ') {
                by_name.insert(
                    name,
                    Factor {
                        name,
                        kind,
                        unit,
                        prefix: Prefix::NONE,
                        power: 1.0,
                    },
                );
            }
        }
    }
    by_name
});

impl Factor {
    /// A whole name goes before a prefixed one: `ft` is no femtotonne.
    pub fn named(text: &str) -> Option<Self> {
        (0..text.len().min(LONGEST_PREFIX + 1)).find_map(|length| {
            let (lead, name) = text.split_at_checked(length)?;
            let factor = *BY_NAME.get(name)?;
            let prefix = match lead {
                "" => Prefix::NONE,
                _ => factor.unit.prefixes.matching(|it| it == lead).pop()?,
            };
            Some(Self { prefix, ..factor })
        })
    }

    /// In SI units, before it is raised to its power.
    pub fn size(&self) -> f64 {
        self.unit.size.0 / self.unit.size.1 * self.prefix.size
    }
}

pub fn are_alike(a: &Dimensions, b: &Dimensions) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= TOLERANCE)
}

impl Compound {
    pub fn dimensions(&self) -> Dimensions {
        let mut total = Dimensions::default();
        for factor in &self.0 {
            for (total, own) in total.iter_mut().zip(KINDS[factor.kind].dimensions()) {
                *total += own * factor.power;
            }
        }
        total
    }

    pub fn is_dimensionless(&self) -> bool {
        are_alike(&self.dimensions(), &Dimensions::default())
    }

    pub fn is_angle(&self) -> bool {
        are_alike(&self.dimensions(), &KINDS[ANGLE].dimensions())
    }

    pub fn check_matches(&self, other: &Self) -> Answer<()> {
        if are_alike(&self.dimensions(), &other.dimensions()) {
            return Ok(());
        }
        refuse!("the units \"{self}\" and \"{other}\" do not match")
    }

    /// The only factor, if its power is 1.
    pub fn single(&self) -> Option<&Factor> {
        self.0
            .first()
            .filter(|factor| self.0.len() == 1 && factor.power == 1.0)
    }

    /// Where its scale starts, in its unit without the prefix. In a compound, a degree is a
    /// difference of temperatures.
    pub fn offset(&self) -> f64 {
        self.single().map_or(0.0, |factor| factor.unit.offset)
    }

    pub fn raised(&self, power: f64) -> Self {
        let raised = |factor: &Factor| Factor {
            power: factor.power * power,
            ..*factor
        };
        Self(self.0.iter().map(raised).collect())
    }

    pub fn times(&self, other: &Self) -> Answer<Self> {
        if self.0.len() + other.0.len() > MAX_FACTORS {
            return refuse!("the unit is too large: it has more than {MAX_FACTORS} factors");
        }
        Ok(Self([&self.0[..], &other.0].concat()))
    }

    /// The same dimensions, with the unit that `unit_of` gives for each base quantity.
    pub fn in_base_units(&self, unit_of: impl Fn(usize) -> Option<Factor>) -> Self {
        let powers = self.dimensions().into_iter().enumerate();
        let present = powers.filter(|(_, power)| power.abs() > TOLERANCE);
        Self(
            present
                .filter_map(|(kind, power)| {
                    Some(Factor {
                        power,
                        ..unit_of(kind)?
                    })
                })
                .collect(),
        )
    }

    pub fn in_si_units(&self) -> Self {
        self.in_base_units(|kind| Factor::named(KINDS[kind].usual?))
    }
}

impl fmt::Display for Compound {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let written = |side: f64, sign: f64| -> Vec<String> {
            let factors = self.0.iter().filter(|factor| factor.power * side > 0.0);
            let write = |factor: &Factor| match factor.power * sign {
                1.0 => format!("{}{}", factor.prefix.name, factor.name),
                power => format!("{}{}^{}", factor.prefix.name, factor.name, shortest(power)),
            };
            factors.map(write).collect()
        };
        let grouped = |parts: &[String]| match parts {
            [only] => only.clone(),
            _ => format!("({})", parts.join(" ")),
        };
        let (above, below) = (written(1.0, 1.0), written(-1.0, -1.0));
        if above.is_empty() {
            out.write_str(&written(-1.0, 1.0).join(" "))
        } else if below.is_empty() {
            out.write_str(&above.join(" "))
        } else {
            write!(out, "{} / {}", grouped(&above), grouped(&below))
        }
    }
}
