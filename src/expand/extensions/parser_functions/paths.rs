//! `#titleparts` and `#rel2abs`.

use crate::expand::expander::{Attempt, Called, Expander, functions};
use crate::expand::extensions::mediawiki::NamePart;
use crate::expand::extensions::shared::{php_range, red};
use crate::expand::{Printer, Reason};
use crate::expr::leading_integer;

functions! {
    TITLE_PARTS {
        names: Functions["titleparts"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.change_text(call, Printer::Other, |expander, texts| {
            expander.title_parts(texts[0], leading_integer(texts[1]), leading_integer(texts[2]))
        }),
    }
    RELATIVE_TO_ABSOLUTE {
        names: Functions["rel2abs"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.resolve_path(call),
    }
}

impl<'a> Expander<'a> {
    fn resolve_path(&mut self, call: Called<'a>) -> Attempt<'a> {
        let arguments = self.text_arguments(call)?;
        let [path, base, ..] = arguments.texts;
        let result = self.relative_to_absolute(path, base)?;
        self.print_changed(
            &arguments,
            Printer::Other,
            &result.ok_or(Reason::Unsupported)?,
        );
        Ok(())
    }

    fn title_parts(&self, text: &str, count: i64, first: i64) -> Option<String> {
        const MAX_PARTS: usize = 25;
        let Some(title) = self.given_title(text).ok()? else {
            return Some(text.into());
        };
        let name = self.name_part(NamePart::Full, title, false)?;
        let parts: Vec<&str> = name.splitn(MAX_PARTS, '/').collect();
        Some(
            parts[php_range(
                parts.len(),
                if first > 0 { first - 1 } else { first },
                count,
            )]
            .join("/"),
        )
    }

    fn relative_to_absolute(&self, path: &str, base: &str) -> Result<Option<String>, Reason> {
        let path = path.trim_end_matches([' ', '/']);
        let is_relative = matches!(path.split('/').next(), Some("" | "." | ".."));
        let base = match base {
            _ if !is_relative => String::new(),
            "" => self.library.site().full_name(self.shown_title()?),
            base => base.into(),
        };
        if matches!(path, "" | ".") {
            return Ok(Some(base));
        }
        let steps: Vec<&str> = base
            .split('/')
            .chain(path.split('/'))
            .filter(|step| !matches!(*step, "" | "."))
            .collect();
        let mut resolved = Vec::new();
        for step in &steps {
            if *step != ".." {
                resolved.push(*step);
            } else if resolved.pop().is_none() {
                let path = steps.join("/");
                // The message is wikitext, and escapes the path in a way of its own.
                if path.contains(['&', '{']) {
                    return Ok(None);
                }
                return Ok(Some(red(&format!(
                    "Error: Invalid depth in path: \"{path}\" (tried to access a node above the root node)."
                ))));
            }
        }
        Ok(Some(resolved.join("/")))
    }
}
