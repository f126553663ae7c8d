//! Tells from a page's raw bytes whether it is worth parsing.

use rustc_hash::FxHashMap;

use super::traits::Goal;
use super::{Function, Head, Library};
use crate::wikitext::{self, BLANKS};

/// Each thread has its own.
#[derive(Default)]
pub(crate) struct Screen {
    verdicts: FxHashMap<Box<[u8]>, bool>,
}

impl Screen {
    /// Memory must not follow the articles.
    const MAX_VERDICTS: usize = 1 << 16;
    const LONGEST_NAME: usize = 300;

    pub fn passes(&mut self, text: &[u8], library: &Library) -> bool {
        let (mut has_calls, mut has_tests) = (false, false);
        for name in wikitext::names_called(text) {
            if name.is_none_or(|name| self.name_passes(name, library)) {
                return true;
            }
            has_calls = true;
            has_tests |= name.is_some_and(|name| name.eq_ignore_ascii_case(b"#if"));
        }
        has_tests && wikitext::has_worded_test(text)
            || has_calls && library.follows_templates && wikitext::has_odd_number(text)
    }

    fn name_passes(&mut self, name: &[u8], library: &Library) -> bool {
        if let Some(verdict) = self.verdicts.get(name) {
            return *verdict;
        }
        let text = String::from_utf8_lossy(name);
        let text = text.trim_matches(BLANKS);
        let head = match text {
            // A comment or a tag may stand in the name, and an entity may be escaped once or twice.
            _ if text.contains(['<', '&']) => Head::Computed,
            _ if text.starts_with('#') => {
                let text = text.replacen("# ", "#", 1);
                let word = text
                    .split(|next: char| {
                        !next.is_alphabetic() && !"#_-".contains(next) && next.is_ascii()
                    })
                    .next();
                library.head_named(&format!("{}:", word.unwrap_or(&text)), true, None)
            }
            _ if text.contains(":#") || is_nearly_calculation(text, library) => Head::Computed,
            _ => library.head_named(text, true, None),
        };
        let compares = matches!(head, Head::Function(function, _) if function.compares());
        let verdict = compares || library.head_reaches(&head, Goal::Calculation);
        if self.verdicts.len() == Self::MAX_VERDICTS {
            self.verdicts.clear();
        }
        // A name with an argument in it, as in `DEFAULTSORT:Name`, will not come again.
        if name.len() <= Self::LONGEST_NAME
            && (text.starts_with('#') || !matches!(head, Head::Function(..)))
        {
            self.verdicts.insert(name.into(), verdict);
        }
        verdict
    }
}

/// Whether a name would be a calculation's, but for what stands before its letters.
fn is_nearly_calculation(name: &str, library: &Library) -> bool {
    let word = name
        .trim_start_matches(|first: char| !first.is_alphabetic())
        .split_once(':');
    let function = word.and_then(|(word, _)| library.vocabulary.function(&format!("#{word}")));
    function.is_some_and(Function::calculates)
}
