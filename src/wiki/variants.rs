//! Languages with several scripts, where a call also finds a page under another spelling.

use super::{Site, Title};

const WITH_HAN_VARIANTS: [&str; 3] = ["gan", "wuu", "zh"];
const WITH_TWO_ALPHABETS: [&str; 14] = [
    "ban", "crh", "iu", "kaa", "kk", "ku", "mni", "sh", "shi", "sr", "tg", "tly", "uz", "zgh",
];

impl Site {
    /// Whether a title has characters that the wiki's language can spell otherwise. Which spellings
    /// those are is not known here.
    pub fn may_have_variant(&self, title: &Title) -> bool {
        let is_han = |next| matches!(next, '\u{2E80}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..);
        match self.language.code {
            code if WITH_HAN_VARIANTS.contains(&code) => title.text.contains(is_han),
            code if WITH_TWO_ALPHABETS.contains(&code) => title.text.contains(char::is_alphabetic),
            _ => false,
        }
    }
}
