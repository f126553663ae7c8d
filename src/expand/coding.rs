//! The ways in which extensions have markup written, to keep it from the parser for a while.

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
    pub fn spellings(self) -> &'static [(&'static str, &'static str)] {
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

    /// Wikitext, as it is written where this coding holds. An infobox takes tags as they are.
    pub fn spell(self, wikitext: &str) -> String {
        let mut after_brackets = wikitext.split('<').skip(1);
        let has_tag = after_brackets
            .any(|it| it.starts_with(|next: char| next.is_alphabetic() || "/!".contains(next)));
        let spellings = if self == Self::Entities && has_tag {
            &[]
        } else {
            self.spellings()
        };
        let replace =
            |text: String, (markup, spelling): &(&str, &str)| text.replace(markup, spelling);
        spellings.iter().fold(wikitext.into(), replace)
    }
}
