//! What the writer carries over from the source: spacing, brackets, literals and spellings.

use super::fragment::Fragment;
use super::{Writer, evaluate};
use crate::dialect::failure::{Result, Span};
use crate::dialect::syntax::grammar::{Language, Level};
use crate::dialect::syntax::literal;
use crate::dialect::syntax::typography::{as_expr_reads, is_blank, plain_characters};
use crate::dialect::word_list::lists;
use crate::wikitext::is_invisible;

impl Writer<'_, '_> {
    /// Whether the source there is meant as `#expr`, and is one of `spellings` to it.
    pub(super) fn is_native(&self, span: &Span, spellings: &str) -> bool {
        let typed = &self.source[span.clone()];
        self.language == Language::Mixed
            && lists(spellings, &as_expr_reads(typed).to_ascii_lowercase())
    }

    /// The white space and brackets between two tokens, as `#expr` can read them.
    pub(super) fn gap(&mut self, start: usize, end: usize) -> String {
        let source = &self.source[start..end];
        if self.language != Language::Mixed {
            // A dialect's comments and line ends have no place in a result of one line.
            let code: Vec<_> = source
                .split('\n')
                .map(|line| {
                    self.language
                        .comment_sign()
                        .and_then(|sign| line.split(sign).next())
                        .unwrap_or(line)
                })
                .collect();
            return code.join(" ").replace('\r', "");
        }
        let mut gap = String::new();
        for (plain, span) in plain_characters(source) {
            let readable = match plain {
                '[' => '(',
                ']' => ')',
                other => other,
            };
            if !htmlize::unescape(&source[span.clone()]).starts_with(is_invisible) {
                gap.push(readable);
            }
            if source[span.clone()].parse() != Ok(readable) {
                let role = if is_blank(readable) {
                    "a space"
                } else {
                    "a bracket"
                };
                self.note(&(start + span.start..start + span.end), |typed| match typed
                    .parse::<char>()
                {
                    Ok(invisible) if is_blank(readable) => {
                        format!(
                            "#expr does not read U+{:04X} as {role}",
                            u32::from(invisible)
                        )
                    }
                    _ => format!("#expr does not read \"{typed}\" as {role}"),
                });
            }
        }
        gap
    }

    /// An operand as it stands, but for a foreign minus sign in its exponent.
    pub(super) fn copy(&mut self, span: &Span) -> Fragment {
        let typed = &self.source[span.clone()];
        let plain: String = plain_characters(typed)
            .map(|(character, _)| character)
            .collect();
        if as_expr_reads(typed).eq_ignore_ascii_case(&plain) {
            return Fragment::new(typed, Level::Atom);
        }
        self.note(span, |_| {
            "#expr cannot read the signs in this number".to_owned()
        });
        Fragment::new(plain, Level::Atom)
    }

    pub(super) fn number(&mut self, text: &str, span: &Span) -> Result<Fragment> {
        let value = literal::value(text);
        if let Some((radix, _)) = literal::split_radix(text) {
            let kind = match radix {
                2 => "binary",
                8 => "octal",
                _ => "hexadecimal",
            };
            self.note(span, |_| format!("#expr has no {kind} numbers"));
            return Self::computed(value, span);
        }
        // `#expr` rounds twice to read an exponent, so its `1.1e-5` is not the dialect's.
        let is_misread = |&value: &f64| value.is_finite() && evaluate(text).ok() != Some(value);
        match value
            .ok()
            .filter(|_| self.language != Language::Mixed)
            .filter(is_misread)
        {
            Some(value) => Ok(Fragment::number(value)),
            None => Ok(self.copy(span)),
        }
    }
}
