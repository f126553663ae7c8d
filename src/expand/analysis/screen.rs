//! Tells from a page's raw bytes whether it is worth parsing.

use rustc_hash::FxHashMap;

use super::goal::{Goal, Trigger};
use super::leads::Lead;
use crate::expand::facts::KnownEffects;
use crate::expand::{Effects, Head, Library, Vocabulary};
use crate::wiki::Title;
use crate::wikitext::{self, Opening};

/// Memory must not follow the articles.
const MAX_MEANINGS: usize = 1 << 16;
const MAX_NAME_LENGTH: usize = 300;
const MAX_DEPTH: usize = 4;

/// Each thread has a screen of its own.
pub(crate) struct Screen {
    triggers: Vec<Trigger>,
    goal: Goal,
    meanings: FxHashMap<Box<[u8]>, Meaning>,
    /// How many templates are being screened, one for the other.
    depth: usize,
}

/// What the name of a call says.
#[derive(Clone, Copy)]
struct Meaning {
    /// Of all that the call may do, what has a say in the goal.
    effects: Effects,
    /// The effects of the function that it names. A trigger may ask to see such a call.
    written: Effects,
    is_trigger: bool,
}

impl Screen {
    pub fn new(triggers: &[Trigger]) -> Self {
        Self {
            triggers: triggers.to_vec(),
            goal: Goal::of(triggers),
            meanings: FxHashMap::default(),
            depth: 0,
        }
    }

    /// False only if no trigger can come up on the page.
    pub fn passes(&mut self, text: &[u8], library: &Library) -> bool {
        let mut effects = library.effects_of_tags_in(text, self.goal.relevant());
        for opening in wikitext::openings(text) {
            let Some(meaning) = opening.name.map(|name| self.meaning(name, library)) else {
                return true;
            };
            effects |= meaning.effects;
            if meaning.is_trigger
                || self.goal.may_be_met(effects, Effects::empty())
                || self.is_asked_for(&opening, meaning.written)
            {
                return true;
            }
        }
        self.goal.may_be_met(effects, Effects::empty())
    }

    /// The same for a page whose wiki is not known yet, and whose templates will not be followed.
    /// Every function has a colon, and its English name means the same in all languages.
    pub fn may_pass_on_any_wiki(text: &[u8], english: &Vocabulary) -> bool {
        let may_matter = |name: &[u8]| {
            let Some(mark) = name.iter().position(|byte| b":#<&".contains(byte)) else {
                return false;
            };
            let (word, rest) = (String::from_utf8_lossy(&name[..mark]), &name[mark..]);
            let function = rest.starts_with(b":").then(|| english.function(&word));
            // What a module prints is unknown, so formatting it tells nothing.
            (function.flatten()).is_none_or(|it| !(it.effects() - Effects::FORMATS).is_empty())
        };
        wikitext::openings(text).any(|opening| opening.name.is_none_or(may_matter))
    }

    fn is_asked_for(&self, opening: &Opening, function: Effects) -> bool {
        let first_argument = || opening.rest.splitn(2, |byte| *byte == b':').nth(1);
        let asks = |trigger: &Trigger| match *trigger {
            Trigger::Written(effects, test) => {
                function.intersects(effects) && first_argument().is_none_or(test)
            }
            _ => false,
        };
        !function.is_empty() && self.triggers.iter().any(asks)
    }

    fn meaning(&mut self, raw_name: &[u8], library: &Library) -> Meaning {
        if let Some(meaning) = self.meanings.get(raw_name) {
            return *meaning;
        }
        let name = String::from_utf8_lossy(raw_name);
        let head = match library.title_in_raw_name(&name) {
            Ok(title) if self.shows_no_relevant_effect(&title, library) => Head::Literal,
            Ok(title) => library.template(title),
            Err(head) => head,
        };
        let is_trigger = |trigger: &Trigger| match trigger {
            Trigger::Name(test) => test(&name, &library.vocabulary),
            _ => false,
        };
        let meaning = Meaning {
            effects: library.effects_behind(&Lead::of_head(&head)) & self.goal.relevant(),
            written: match head {
                Head::Function(function, _) => function.effects(),
                _ => Effects::empty(),
            },
            is_trigger: self.triggers.iter().any(is_trigger),
        };
        if self.meanings.len() == MAX_MEANINGS {
            self.meanings.clear();
        }
        // A name with an argument in it, as in `DEFAULTSORT:Name`, will not come again.
        let holds_argument = matches!(head, Head::Function(..)) && !name.ends_with(':');
        if raw_name.len() <= MAX_NAME_LENGTH && !holds_argument {
            self.meanings.insert(raw_name.into(), meaning);
        }
        meaning
    }

    /// Whether a template's raw text shows that it has no say in the goal. That spares parsing it.
    fn shows_no_relevant_effect(&mut self, title: &Title, library: &Library) -> bool {
        let relevant = self.goal.relevant();
        if let Some(KnownEffects::AtMost(effects) | KnownEffects::Exactly(effects)) =
            library.facts.effects_of(title)
        {
            return !effects.intersects(relevant);
        }
        let may_look = library.follows_templates && self.depth < MAX_DEPTH;
        let Some(page) = may_look.then(|| library.page(title)).flatten() else {
            return false;
        };
        let text = page.text.as_bytes();
        let may_redirect = page.redirect.is_some()
            || wikitext::redirect_target(&page.text, library.vocabulary.spellings("redirect"))
                .is_some();
        self.depth += 1;
        let is_idle = |opening: Opening| {
            (opening.name).is_some_and(|name| self.meaning(name, library).effects.is_empty())
        };
        let has_none = page.is_wikitext
            && !may_redirect
            && library.effects_of_tags_in(text, relevant).is_empty()
            && wikitext::openings(text).all(is_idle);
        self.depth -= 1;
        if has_none {
            (library.facts).note_effects(title, KnownEffects::AtMost(!relevant));
        }
        has_none
    }
}
