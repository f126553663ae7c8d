//! Wikitext that shows a text as it is, on one line of source.

use crate::report::printable;
use crate::wiki::{Site, namespace};

/// MediaWiki turns a space before these into a no-break space, which `#expr` does not read.
const FRENCH_PUNCTUATION: [char; 7] = ['?', ':', ';', '!', '%', '»', '›'];

pub(in crate::report) fn plain(text: &str) -> String {
    if text.is_empty() {
        return String::new();
    }
    let escaped = printable(text).replace('&', "&amp;").replace('<', "&lt;");
    let mut guarded = String::new();
    for character in escaped.chars() {
        if guarded.ends_with(' ') && FRENCH_PUNCTUATION.contains(&character) {
            guarded += "</nowiki><wbr /><nowiki>";
        }
        guarded.push(character);
    }
    format!("<nowiki>{guarded}</nowiki>")
}

pub(in crate::report) fn code(text: &str) -> String {
    if text.is_empty() {
        return "''nothing''".into();
    }
    let lines = Vec::from_iter(text.split('\n').map(plain));
    format!("<code>{}</code>", lines.join("<br />"))
}

/// The middle part is in bold.
pub(in crate::report) fn marked_code(parts: [&str; 3]) -> String {
    let [before, marked, after] = parts.map(plain);
    format!("<code>{before}<b>{marked}</b>{after}</code>")
}

/// The colon keeps a category or a file a plain link.
pub(in crate::report) fn page_link(name: &str, site: &Site) -> String {
    link_target(name, site).map_or_else(|| plain(name), |target| format!("[[:{target}]]"))
}

pub(in crate::report) fn edit_link(name: &str, site: &Site) -> Option<String> {
    link_target(name, site).map(|target| format!("[[Special:EditPage/{target}|edit]]"))
}

/// A valid title holds nothing that could end a link, or act inside one.
fn link_target(name: &str, site: &Site) -> Option<String> {
    let target = site.full_name(&site.title(name, namespace::MAIN)?);
    // The namespace's name comes from the input too, and has not been checked.
    let is_inert = !target.contains(['[', ']', '{', '}', '<', '>', '|', '#'])
        && !target.contains("~~~")
        && printable(&target) == target;
    (is_inert && !name.contains('#')).then_some(target)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nothing_gets_out_of_nowiki() {
        assert_eq!(
            plain("</nowiki>~~~~ &lt;\n{{a}}"),
            "<nowiki>&lt;/nowiki>~~~~ &amp;lt;␊{{a}}</nowiki>"
        );
    }

    #[test]
    fn a_space_before_punctuation_stays_a_space() {
        assert_eq!(
            plain("1 != 2"),
            "<nowiki>1 </nowiki><wbr /><nowiki>!= 2</nowiki>"
        );
    }

    #[test]
    fn only_valid_titles_are_linked() {
        let link = |name| page_link(name, &Site::default());
        assert_eq!(link("category:a__TOC__b"), "[[:Category:A TOC b]]");
        for name in ["A]][[Category:B", "A|b", "~~~~", "A#{{b}}"] {
            assert_eq!(link(name), format!("<nowiki>{name}</nowiki>"));
        }
    }
}
