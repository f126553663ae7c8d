//! Rounding noise, which a dialect overlooks or never makes, and which would tip `#expr`'s
//! comparisons and `floor`.

use super::Writer;
use super::fragment::Fragment;
use super::operators::Placement;
use crate::dialect::failure::{Result, Span};
use crate::dialect::numeric::{self, nearly_equal};
use crate::dialect::syntax::tree::Op;

/// Significant digits that survive rounding noise, by math.js's measure.
const RELIABLE_DIGITS: f64 = 12.0;

impl Writer<'_, '_> {
    /// math.js and Mendix find 0.1 + 0.2 equal to 0.3, so noise that would decide is rounded away.
    pub(super) fn comparison(
        &mut self,
        op: Op,
        left: Fragment,
        right: Fragment,
        placement: &Placement,
    ) -> Result<Fragment> {
        let may_round = placement.kept.is_none() || left.is_noisy || right.is_noisy;
        let values = if may_round {
            self.value(&left).zip(self.value(&right))
        } else {
            None
        };
        let [left, right] = match values {
            Some((a, b)) if a != b && nearly_equal(a, b) => {
                self.guess();
                let size = a.abs().max(b.abs());
                [
                    self.rounded_near(left, size, &placement.span)?,
                    self.rounded_near(right, size, &placement.span)?,
                ]
            }
            Some(_) => [left, right],
            None => [
                self.quieted(left, &placement.span)?,
                self.quieted(right, &placement.span)?,
            ],
        };
        self.combine(op, left, right, placement)
    }

    fn rounded_near(&mut self, fragment: Fragment, size: f64, span: &Span) -> Result<Fragment> {
        let places = (RELIABLE_DIGITS - size.max(0.01).log10().ceil()).floor();
        self.formula("x round y", [fragment, Fragment::number(places)], span)
    }

    fn quieted(&mut self, fragment: Fragment, span: &Span) -> Result<Fragment> {
        if fragment.is_noisy {
            self.rounded_near(fragment, 1.0, span)
        } else {
            Ok(fragment)
        }
    }

    /// The operand of `floor`, `ceil` or `trunc`, rounded first if noise could tip it over a whole
    /// number.
    pub(super) fn denoised(&mut self, fragment: Fragment, span: &Span) -> Result<Fragment> {
        match self.value(&fragment) {
            Some(value) if numeric::denoised(value) != value => {
                // Noise that the rewrite made is ours to remove. Python would keep that of
                // `0.3 // 0.1`.
                if !fragment.is_noisy {
                    self.guess();
                }
                self.rounded_near(fragment, value.abs(), span)
            }
            Some(_) => Ok(fragment),
            None => self.quieted(fragment, span),
        }
    }
}
