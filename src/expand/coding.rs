//! The ways in which extensions have markup written, to keep it from the parser for a while.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    /// `&lt;`, in an infobox.
    Entities,
    /// `\!`, in ParserPower's functions.
    Escapes,
    /// `²{`, in DynamicPageList's formats.
    ListBraces,
    /// What `<poem>` makes of a line break.
    Poem,
}

impl Coding {
    /// Some markup, and how it is written.
    pub(super) fn spellings(self) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Entities => &[("<", "&lt;"), (">", "&gt;")],
            Self::Escapes => &[
                ("\\", r"\\"),
                ("{", r"\{"),
                ("}", r"\}"),
                ("[", r"\("),
                ("]", r"\)"),
                ("<", r"\l"),
                (">", r"\g"),
                ("=", r"\e"),
                ("|", r"\!"),
                ("\n", r"\n"),
            ],
            Self::ListBraces => &[("{{", "²{"), ("}}", "}²"), ("|", "¦")],
            Self::Poem => &[],
        }
    }

    /// Wikitext, as it is written where this coding holds.
    pub fn spell(self, wikitext: &str) -> Cow<'_, str> {
        let replace = |text: Cow<'_, str>, (markup, spelling): &(&str, &str)| {
            Cow::Owned(text.replace(markup, spelling))
        };
        self.spellings().iter().fold(wikitext.into(), replace)
    }
}
