//! How a rule declares itself.

use super::{
    Caught, Failure, Fault, Run, Signs, SuppressionComment, WitnessPlan, WrittenCall,
    WrittenExpression,
};
use crate::expand::{
    Complaint, Document, Evaluation, Expansion, LooseMatch, OddDate, Read, Trigger,
};
use crate::finding::Rule;

/// All that a rule tells the code that runs it.
pub(crate) struct Definition {
    pub rule: &'static Rule,
    pub looks_at: &'static [LooksAt],
    /// The rule finds nothing on a page unless one of these comes up. All shortcuts follow from them.
    pub triggers: &'static [Trigger],
    /// An evaluation with none of these is not shown to the rule, unless shortcuts are off.
    pub needs_one_of: Signs,
    /// Set where a witness is sought without `--audit`.
    pub witness: Option<&'static WitnessPlan>,
}

/// A kind of evidence, with the function that judges it and adds the faults that it finds.
pub(crate) enum LooksAt {
    /// An error that is still in the page's output.
    Failure(for<'a> fn(&Failure<'_, 'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// The same, for a cause that lies behind its culprit. Such a fault is reported in place of
    /// the one that a `Failure` check finds, and keeps that one as an alias.
    DeeperCause(for<'a> fn(&Failure<'_, 'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// An evaluation that has a say in what the page shows, whatever came of it.
    Operands(for<'a> fn(&Evaluation<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// The same, if it gave a value.
    Evaluation(for<'a> fn(&Evaluation<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// Red text of another function that is still in the page's output.
    Complaint(for<'a> fn(&Complaint<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// The same, for a cause behind it, as with `DeeperCause`.
    CauseOfComplaint(for<'a> fn(&Complaint<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// An error that `#iferror` or a comparison keeps from readers.
    Caught(for<'a> fn(&Caught<'_, 'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// A date that has a say in what the page shows, and may have been misread.
    Date(for<'a> fn(&OddDate<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// Two different texts that were taken as one number.
    Comparison(for<'a> fn(&LooseMatch<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// Text that looks like arithmetic, and that `#ifeq` or `#switch` compared as it is.
    ComparedArithmetic(for<'a> fn(&Read<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// Something computed that another function read.
    Read(for<'a> fn(&Read<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// All that happened on a page that calculates.
    Expansion(for<'a> fn(&Expansion<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// A call of a function, as it is written.
    Call(for<'a> fn(&WrittenCall<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// An expression as it is written, if it reads without an error.
    Expression(for<'a> fn(&WrittenExpression<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// The page's text, for what is no call at all.
    Text(for<'a> fn(&'a Document, &Run<'a>, &mut Vec<Fault<'a>>)),
    /// A suppression comment. Its fault stands unless some page turns out to use the comment.
    Suppression(for<'a> fn(&SuppressionComment<'a>, &Run<'a>, &mut Vec<Fault<'a>>)),
}

/// What a rule's function returns. Nearly always that is nothing, which `Vec::extend` would still
/// copy.
pub(crate) trait Verdict<'a> {
    fn add_to(self, faults: &mut Vec<Fault<'a>>);
}

impl<'a> Verdict<'a> for Option<Fault<'a>> {
    #[inline(always)]
    fn add_to(self, faults: &mut Vec<Fault<'a>>) {
        if let Some(fault) = self {
            faults.push(fault);
        }
    }
}

impl<'a> Verdict<'a> for Vec<Fault<'a>> {
    #[inline(always)]
    fn add_to(mut self, faults: &mut Vec<Fault<'a>>) {
        if !self.is_empty() {
            faults.append(&mut self);
        }
    }
}

/// Declares a rule as `RULE` and `DEFINITION`, and keeps its doc comment as its manual page.
///
/// Each function in `looks_at` takes its evidence and the run, and returns an `Option` or a `Vec`
/// of faults.
macro_rules! rule {
    (
        $(#[doc = $line:literal])+
        name: $name:literal,
        category: $category:ident,
        severity: $severity:ident,
        looks_at: [$($kind:ident($check:path)),+ $(,)?],
        triggers: [$($trigger:expr),+ $(,)?],
        $(needs_one_of: [$($sign:ident),+],)?
        $(traits: [$($trait:ident),+],)?
        $(witness: $witness:expr,)?
    ) => {
        $(#[doc = $line])+
        static RULE: $crate::finding::Rule = $crate::finding::Rule {
            name: $name,
            category: $crate::finding::Category::$category,
            severity: $crate::finding::Severity::$severity,
            traits: &[$($($crate::finding::Trait::$trait),+)?],
            doc_comment: concat!($($line, "\n"),+),
        };

        pub(super) static DEFINITION: $crate::evidence::Definition = $crate::evidence::Definition {
            rule: &RULE,
            looks_at: &[$(
                $crate::evidence::LooksAt::$kind(|evidence, run, faults| {
                    $crate::evidence::Verdict::add_to($check(evidence, run), faults)
                })
            ),+],
            triggers: {
                use $crate::expand::Trigger;
                &[$($trigger),+]
            },
            needs_one_of: rule!(@signs $($($sign)+)?),
            witness: rule!(@optional $(&$witness)?),
        };
    };
    (@signs) => { $crate::evidence::Signs::ANY };
    (@signs $($sign:ident)+) => { $crate::evidence::Signs::of(&[$($crate::evidence::Sign::$sign),+]) };
    (@optional) => { None };
    (@optional $value:expr) => { Some($value) };
}

pub(crate) use rule;
