//! Writes what an edit does to the pages.

mod groups;
mod json;
mod markdown;
mod sentences;
mod text;

use std::io::{self, Write};

use crate::impact::Impact;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum ImpactFormat {
    Text,
    Markdown,
    Json,
}

impl ImpactFormat {
    /// `most_pages` are listed for each calculation; 0 lists all.
    pub fn write(self, impact: &Impact, most_pages: usize, out: &mut dyn Write) -> io::Result<()> {
        let most_pages = if most_pages == 0 {
            usize::MAX
        } else {
            most_pages
        };
        match self {
            Self::Text => text::write(impact, most_pages, out),
            Self::Markdown => markdown::write(impact, most_pages, out),
            Self::Json => json::write(impact, out),
        }
    }
}
