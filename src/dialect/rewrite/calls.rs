//! Calls: renaming the functions that `#expr` has, and spelling out or inlining the others.

use super::fragment::{Fragment, join};
use super::operators::Placement;
use super::term::{Callable, Term};
use super::{Question, Writer};
use crate::dialect::failure::{Failure, Result, Span};
use crate::dialect::functions::{self, Form, Function};
use crate::dialect::syntax::grammar::{Language, Level};
use crate::dialect::syntax::tree::{Call, Op};
use crate::dialect::word_list::lists;

const NATIVE_FUNCTIONS: &str = "abs trunc floor ceil sqrt ln exp sin cos tan asin acos atan";

impl<'t> Writer<'t, '_> {
    pub(super) fn call(&mut self, call: &'t Call, span: &Span) -> Result<Term<'t>> {
        match self.callable(call)? {
            Some(Callable::Defined(definition)) => self.inline(definition, &call.arguments, span),
            Some(Callable::Builtin(function)) => {
                let arguments = self.terms(&call.arguments)?;
                self.call_builtin(function, call, arguments, span)
            }
            None => self.call_on_rich_values(call, span),
        }
    }

    /// A defined function, or else a function of floats.
    fn callable(&self, call: &Call) -> Result<Option<Callable<'t>>> {
        let name = &call.name;
        let find = if self.language == Language::Mixed {
            functions::find_loosely
        } else {
            functions::find
        };
        match self.scope.get(name) {
            Some(Term::Function(callable)) => Ok(Some(callable)),
            None if functions::constant(name).is_none() => Ok(find(name).map(Callable::Builtin)),
            _ => Err(Failure::invalid(
                &call.name_span,
                format!("\"{name}\" is not a function"),
            )),
        }
    }

    #[inline(never)]
    fn call_builtin(
        &mut self,
        function: &Function,
        call: &Call,
        arguments: Vec<Term<'t>>,
        span: &Span,
    ) -> Result<Term<'t>> {
        if let [Term::List(list)] = &arguments[..] {
            return self.statistic(function, call, list, span).map(Term::Scalar);
        }
        if let Some(result) = self.call_on_measures(function, call, &arguments, span)? {
            return Ok(result);
        }
        let mut scalars = Vec::new();
        for (argument, node) in arguments.into_iter().zip(&call.arguments) {
            scalars.push(self.scalar(argument, &node.span)?);
        }
        self.builtin(function, call, scalars, span)
            .map(Term::Scalar)
    }

    // Out of line, to keep its many temporaries out of the frames that recursion piles up.
    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        function: &Function,
        call: &Call,
        arguments: Vec<Fragment>,
        span: &Span,
    ) -> Result<Fragment> {
        function
            .check_arity(arguments.len())
            .map_err(|refusal| refusal.at(span))?;
        let is_native = self.is_native(&call.name_span, NATIVE_FUNCTIONS);
        if !is_native || arguments.len() > 1 {
            self.note(&call.name_span, |typed| match call.name.as_str() {
                "round" | "mod" | "fmod" | "and" | "or" => {
                    format!("\"{typed}\" is an operator in #expr, not a function")
                }
                _ if is_native => format!("\"{typed}\" takes only one operand in #expr"),
                _ => format!("#expr has no function \"{typed}\""),
            });
        }
        match (function.form, &arguments[..]) {
            (Form::Native(name), [x]) => self.native(name, call, x.clone(), span),
            (Form::Native(name), [x, places]) => {
                self.cut_at_places(name, x.clone(), places.clone(), span)
            }
            (Form::Formula(formula), [x]) => self.formula(formula, [x.clone()], span),
            (Form::Formula(formula), [x, y]) => self.formula(formula, [x.clone(), y.clone()], span),
            (Form::Operator(op), [x]) if !matches!(op, Op::Add | Op::Multiply) => {
                self.unary(op, x.clone(), &Placement::spaced(&call.name_span))
            }
            (Form::Operator(Op::Power | Op::DotPower), [x, y]) => {
                self.formula("x^y", [x.clone(), y.clone()], span)
            }
            (Form::Operator(op), _) => self.fold(op, arguments, span),
            (Form::Special, _) => self.special(function, call, arguments, span),
            _ => match arguments
                .iter()
                .map(|argument| self.value(argument))
                .collect::<Option<Vec<_>>>()
            {
                Some(values) => Self::computed((function.compute)(&values), span),
                None => Err(Failure::no_form(
                    &call.name_span,
                    format!("#expr has no function \"{}\"", call.name),
                )),
            },
        }
    }

    /// A call of one of `#expr`'s functions, with the brackets and spacing that it had.
    fn native(
        &mut self,
        name: &str,
        call: &Call,
        operand: Fragment,
        span: &Span,
    ) -> Result<Fragment> {
        let is_kept = self.is_native(&call.name_span, name);
        let cuts = lists("floor ceil trunc", name);
        let operand = match name {
            "sqrt" => self.guarded(operand, |x| x >= 0.0, span)?,
            "ln" => self.guarded(operand, |x| x > 0.0, span)?,
            "asin" | "acos" => self.guarded(operand, |x| x.abs() <= 1.0, span)?,
            "exp" => self.guarded(operand, |x| x.exp().is_finite(), span)?,
            _ if cuts && (self.language != Language::Mixed || operand.is_noisy) => {
                self.denoised(operand, span)?
            }
            _ => operand,
        };
        let inner = &call.arguments[0].span;
        let (mut opening, closing) = (
            self.gap(call.name_span.end, inner.start),
            self.gap(inner.end, span.end),
        );
        let needs_brackets = !call.bracketed && operand.level < Level::Function;
        let operand = operand.bracketed_if(needs_brackets);
        if !call.bracketed && (self.is_formula || (!is_kept && opening.is_empty())) {
            opening = if operand.text.starts_with('(') {
                ""
            } else {
                " "
            }
            .to_owned();
        }
        let spelling = if is_kept {
            &self.source[call.name_span.clone()]
        } else {
            name
        };
        Ok(Fragment {
            is_noisy: operand.is_noisy && !cuts,
            may_be_negative_zero: name == "ceil" && !is_kept,
            ..Fragment::new(
                join(&[spelling, &opening, &operand.text, &closing]),
                Level::Function,
            )
        })
    }

    fn cut_at_places(
        &mut self,
        cut: &str,
        x: Fragment,
        places: Fragment,
        span: &Span,
    ) -> Result<Fragment> {
        let scaled = self.formula("x * 10^y", [x, places.clone()], span)?.noisy();
        let fragment = self.formula(&format!("{cut} x / 10^y"), [scaled, places], span)?;
        Ok(Fragment {
            may_be_negative_zero: cut == "ceil",
            ..fragment
        })
    }

    fn special(
        &mut self,
        function: &Function,
        call: &Call,
        arguments: Vec<Fragment>,
        span: &Span,
    ) -> Result<Fragment> {
        let (x, y) = (arguments[0].clone(), arguments.get(1).cloned());
        let (x_value, y_value) = (self.value(&x), y.as_ref().and_then(|y| self.value(y)));
        let is_unsigned = x_value.is_some_and(|x| x >= 0.0);
        match (function.name(), y) {
            // JavaScript rounds a half up, also below zero.
            ("round", None) if call.name == "math.round" => {
                self.formula("floor(x + 0.5)", [x], span)
            }
            ("round", places) => self.combine(
                Op::Round,
                x,
                places.unwrap_or(Fragment::number(0.0)),
                &Placement::spaced(span),
            ),
            ("log", None) if call.name == "log" && self.ask(Question::LogarithmBase, false) => {
                self.formula("log(x, 10)", [x], span)
            }
            ("log", None) => self.native("ln", call, x, span),
            ("log", Some(base)) => self
                .formula("ln x / ln y", [x, base], span)
                .map(Fragment::noisy),
            ("nthRoot", None) => self.formula("sqrt x", [x], span),
            ("nthRoot", Some(degree)) => {
                let is_plain =
                    is_unsigned || y_value.is_some_and(|degree| degree.abs() % 2.0 != 1.0);
                let formula = if is_plain {
                    "x^(1 / y)"
                } else {
                    "sign(x) * abs x^(1 / y)"
                };
                self.formula(formula, [x, degree], span)
                    .map(Fragment::noisy)
            }
            ("acot", _) if x_value.is_some_and(|x| x != 0.0) => {
                self.formula("atan(1 / x)", [x], span)
            }
            ("acot", _) => self.formula("x = 0 ? pi / 2 : atan(1 / x)", [x], span),
            ("asinh", _) if is_unsigned => self.formula("ln(x + sqrt(x^2 + 1))", [x], span),
            // Below zero that sum would cancel its own digits.
            ("asinh", _) => self.formula("sign(x) * ln(abs x + sqrt(x^2 + 1))", [x], span),
            ("atan2", Some(y)) if y_value.is_some_and(|y| y > 0.0) => {
                self.formula("atan(x / y)", [x, y], span)
            }
            ("atan2", Some(y)) => self.formula(
                "y = 0 ? sign(x) * pi / 2 : atan(x / y) + (y < 0) * (1 - 2 * (x < 0)) * pi",
                [x, y],
                span,
            ),
            ("mean", _) => {
                let count = Fragment::number(arguments.len() as f64);
                let sum = self.fold(Op::Add, arguments, span)?;
                self.formula("x / y", [sum, count], span)
            }
            ("hypot", _) => {
                let squares = arguments
                    .into_iter()
                    .map(|side| self.formula("x^2", [side], span))
                    .collect::<Result<_>>()?;
                let sum = self.fold(Op::Add, squares, span)?;
                self.formula("sqrt x", [sum], span)
            }
            (_, None) => Ok(x),
            ("max", _) => self.extreme(&arguments, [Op::Greater, Op::GreaterOrEqual], span),
            _ => self.extreme(&arguments, [Op::Less, Op::LessOrEqual], span),
        }
    }

    /// The sum of each candidate times whether it wins; of equals, the first does. Unlike
    /// `(a + b + abs(a - b)) / 2` this is exact, and it grows with the square of their number, not
    /// exponentially.
    fn extreme(
        &mut self,
        candidates: &[Fragment],
        [beats, holds]: [Op; 2],
        span: &Span,
    ) -> Result<Fragment> {
        let placement = Placement::spaced(span);
        let mut sum = None;
        for (place, candidate) in candidates.iter().enumerate() {
            let mut contests = Vec::new();
            for (other_place, other) in candidates
                .iter()
                .enumerate()
                .filter(|&(other_place, _)| other_place != place)
            {
                let op = if other_place < place { beats } else { holds };
                contests.push(self.combine(op, candidate.clone(), other.clone(), &placement)?);
            }
            let wins = self.fold(Op::And, contests, span)?;
            let term = self.combine(Op::Multiply, wins, candidate.clone(), &placement)?;
            sum = Some(self.fold(Op::Add, sum.into_iter().chain([term]).collect(), span)?);
        }
        sum.ok_or_else(|| Failure::invalid(span, "expected a value"))
    }
}
