//! Writes a MediaWiki XML export, one page at a time.

use std::fmt::{self, Display};
use std::io::{self, Write};

use jiff::Timestamp;

use crate::wiki::Site;

/// One page, with one revision. What is `None` is left out.
#[derive(Default)]
pub(crate) struct ExportedPage<'a> {
    /// The title, with its namespace.
    pub name: &'a str,
    pub namespace: i32,
    pub id: Option<u64>,
    /// The title that it redirects to.
    pub redirect: Option<&'a str>,
    pub revision_id: Option<u64>,
    pub timestamp: Option<Timestamp>,
    pub author: Option<&'a str>,
    pub edit_summary: Option<&'a str>,
    /// Such as `wikitext` or `Scribunto`. Without it, an import goes by the title.
    pub model: Option<&'a str>,
    /// None for a text that has been hidden.
    pub text: Option<&'a str>,
}

/// The export is whole only after [`Self::finish`].
pub(crate) struct ExportWriter<W> {
    out: W,
}

impl<W: Write> ExportWriter<W> {
    /// Writes the header, with what is known of the site.
    pub fn start(mut out: W, site: &Site) -> io::Result<Self> {
        let language = site.facts.language_code.as_deref();
        writeln!(
            out,
            "<mediawiki xmlns=\"http://www.mediawiki.org/xml/export-0.11/\" version=\"0.11\" \
             xml:lang=\"{}\">",
            Escaped(language.unwrap_or(site.language.code))
        )?;
        let mut writer = Self { out };
        writer.site_info(site)?;
        Ok(writer)
    }

    fn site_info(&mut self, site: &Site) -> io::Result<()> {
        let facts = &site.facts;
        let case = |is_capitalised| match is_capitalised {
            true => "first-letter",
            false => "case-sensitive",
        };
        let generator = facts
            .mediawiki
            .map(|version| format!("MediaWiki {version}"));
        writeln!(self.out, "  <siteinfo>")?;
        self.element(2, "sitename", facts.sitename.as_ref())?;
        self.element(2, "dbname", facts.dbname.as_ref())?;
        self.element(2, "base", facts.main_page_url.as_ref())?;
        self.element(2, "generator", generator)?;
        self.element(2, "case", facts.is_capitalised.map(case))?;
        writeln!(self.out, "    <namespaces>")?;
        for (number, namespace) in site.namespaces.in_order() {
            writeln!(
                self.out,
                "      <namespace key=\"{number}\" case=\"{}\">{}</namespace>",
                case(site.is_capitalised(number)),
                Escaped(namespace.name.as_deref().unwrap_or_default())
            )?;
        }
        writeln!(self.out, "    </namespaces>\n  </siteinfo>")
    }

    pub fn page(&mut self, page: &ExportedPage) -> io::Result<()> {
        writeln!(self.out, "  <page>")?;
        self.element(2, "title", Some(page.name))?;
        self.element(2, "ns", Some(page.namespace))?;
        self.element(2, "id", page.id)?;
        if let Some(target) = page.redirect {
            writeln!(self.out, "    <redirect title=\"{}\" />", Escaped(target))?;
        }
        self.revision(page)?;
        writeln!(self.out, "  </page>")
    }

    fn revision(&mut self, page: &ExportedPage) -> io::Result<()> {
        let to_the_second = |time: Timestamp| time.strftime("%Y-%m-%dT%H:%M:%SZ");
        writeln!(self.out, "    <revision>")?;
        self.element(3, "id", page.revision_id)?;
        self.element(3, "timestamp", page.timestamp.map(to_the_second))?;
        if let Some(author) = page.author {
            writeln!(self.out, "      <contributor>")?;
            self.element(4, "username", Some(author))?;
            writeln!(self.out, "      </contributor>")?;
        }
        self.element(3, "comment", page.edit_summary)?;
        self.element(3, "model", page.model)?;
        self.element(3, "format", page.model.and_then(format_of))?;
        match page.text.map(Escaped) {
            Some(text) => writeln!(self.out, "      <text xml:space=\"preserve\">{text}</text>"),
            None => writeln!(self.out, "      <text deleted=\"deleted\" />"),
        }?;
        writeln!(self.out, "    </revision>")
    }

    /// Writes the footer, and hands back the stream for the caller to flush or close.
    pub fn finish(mut self) -> io::Result<W> {
        writeln!(self.out, "</mediawiki>")?;
        Ok(self.out)
    }

    fn element(&mut self, depth: usize, name: &str, value: Option<impl Display>) -> io::Result<()> {
        let Some(value) = value else {
            return Ok(());
        };
        let indent = "  ".repeat(depth);
        let value = Escaped(&value.to_string()).to_string();
        writeln!(self.out, "{indent}<{name}>{value}</{name}>")
    }
}

fn format_of(model: &str) -> Option<&'static str> {
    Some(match model {
        "wikitext" => "text/x-wiki",
        "Scribunto" | "text" => "text/plain",
        "css" | "sanitized-css" => "text/css",
        "javascript" => "text/javascript",
        "json" => "application/json",
        _ => return None,
    })
}

/// Text for an element or an attribute. What XML forbids becomes U+FFFD, as it does in MediaWiki.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut written = 0;
        for (at, character) in self.0.char_indices() {
            let replacement = match character {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '"' => "&quot;",
                // Raw, it would be read as a line feed.
                '\r' => "&#13;",
                '\t' | '\n' => continue,
                '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => "\u{FFFD}",
                _ => continue,
            };
            formatter.write_str(&self.0[written..at])?;
            formatter.write_str(replacement)?;
            written = at + character.len_utf8();
        }
        formatter.write_str(&self.0[written..])
    }
}
