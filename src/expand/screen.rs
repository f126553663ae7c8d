//! Tells from a page's raw bytes whether it is worth parsing.

use rustc_hash::FxHashMap;

use super::traits::Goal;
use super::{Function, Head, Library};
use crate::wiki::Title;
use crate::wikitext::{self, BLANKS};

/// Each thread has its own.
#[derive(Default)]
pub(crate) struct Screen {
    verdicts: FxHashMap<Box<[u8]>, bool>,
    /// How many templates are being screened, one for the other.
    depth: usize,
}

impl Screen {
    /// Memory must not follow the articles.
    const MAX_VERDICTS: usize = 1 << 16;
    const LONGEST_NAME: usize = 300;
    const DEEPEST: usize = 4;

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
            _ => match library.title_named(text, true, None) {
                Ok(title) if self.shows_to_be_inert(&title, library) => Head::Literal,
                Ok(title) => library.template(title),
                Err(head) => head,
            },
        };
        let compares = matches!(head, Head::Function(function, _) if function.compares());
        let verdict = compares || library.head_reaches(&head, Goal::Calculation);
        if let (Head::Template(number), false) = (&head, verdict)
            && !library.is_inert(*number)
        {
            library.note_inert(library.document(*number));
        }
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

    /// Whether a template's raw text shows that it cannot reach a calculation. That spares parsing
    /// it.
    fn shows_to_be_inert(&mut self, title: &Title, library: &Library) -> bool {
        if library.facts.is_inert(title) {
            return true;
        }
        let may_look = library.follows_templates && self.depth < Self::DEEPEST;
        let Some(page) = may_look.then(|| library.page(title)).flatten() else {
            return false;
        };
        let text = page.text.as_bytes();
        let may_redirect = page.redirect.is_some()
            || wikitext::redirect_target(&page.text, library.vocabulary.spellings("redirect"))
                .is_some();
        self.depth += 1;
        let is_inert = page.is_wikitext
            && !may_redirect
            && !self.names_pass(text, library)
            && !wikitext::has_odd_number(text);
        self.depth -= 1;
        if is_inert {
            library.facts.note_inert(title);
        }
        is_inert
    }

    fn names_pass(&mut self, text: &[u8], library: &Library) -> bool {
        wikitext::names_called(text)
            .any(|name| name.is_none_or(|name| self.name_passes(name, library)))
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
