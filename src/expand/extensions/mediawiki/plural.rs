//! `plural`.

use crate::expand::expander::{Expander, functions};
use crate::expand::{CallSite, Obstacle, Piece, Reason, Text, Unknown, piece};
use crate::expr;

functions! {
    PLURAL {
        names: Functions["plural"],
        arguments: [Setting],
        further: Shown,
        prints: Text,
        effects: [],
        run: |expander, call| expander.plural(call.site, call.first_text()),
    }
}

impl<'a> Expander<'a> {
    /// Unlike a branch, it expands all of its forms.
    fn plural(&mut self, call_site: CallSite<'a>, count: Text<'a>) {
        let forms: Vec<Text> = call_site
            .call
            .arguments
            .iter()
            .map(|part| self.value(&part.nodes, call_site.frame))
            .collect();
        match self
            .known(count)
            .and_then(|count| self.plural_form(count, &forms))
        {
            Ok(form) => self.repeat(form),
            Err(obstacle) => {
                let passed = self.arena.alloc_slice_copy(&forms.concat());
                self.push_unknown(Unknown {
                    passed,
                    may_unbalance: true,
                    ..Unknown::because(call_site.meets(obstacle))
                });
            }
        }
    }

    fn plural_form(&mut self, count: &str, forms: &[Text<'a>]) -> Result<Text<'a>, Obstacle<'a>> {
        let numerals = self.library.site().numerals().ok_or(Reason::Unsupported)?;
        let read = numerals.unformat_number(count);
        let is_float = read.is_empty() || !read.bytes().all(|byte| byte.is_ascii_digit());
        let count = expr::leading_float(&read);
        let mut general = Vec::new();
        for form in forms {
            let text = self.flat(form);
            if !text
                .as_bytes()
                .windows(2)
                .any(|pair| pair[0].is_ascii_digit() && pair[1] == b'=')
            {
                general.push(*form);
            } else if let Some(rest) =
                text.strip_prefix(&format!("{}=", expr::Number::Float(count)))
            {
                let rest: Vec<Piece> =
                    piece::slice(form, text.len() - rest.len()..text.len()).collect();
                return Ok(self.arena.alloc_slice_copy(&rest));
            }
        }
        let form = numerals
            .plural_form(count, is_float)
            .ok_or(Reason::Unsupported)?;
        Ok(general
            .get(form)
            .or(general.last())
            .copied()
            .unwrap_or_default())
    }
}
