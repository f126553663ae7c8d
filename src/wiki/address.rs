//! Where a wiki's pages are on the web.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::SiteFacts;

const ESCAPED_IN_TITLE: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b':')
    .remove(b'/');

/// Its links are HTTP or HTTPS, and hold no space, quote, bracket or control character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    /// With `$1` for the title.
    view: String,
    /// Of `index.php`.
    script: Option<String>,
}

impl Address {
    /// From siteinfo, or else from the address of the main page.
    pub fn of(facts: &SiteFacts) -> Option<Self> {
        let on_server = |path: &Option<String>| {
            let (server, path) = (facts.server.as_ref()?, path.as_ref()?);
            web_address(&match path.starts_with('/') {
                true => format!("{server}{path}"),
                false => path.clone(),
            })
        };
        let beside_main_page = || pattern_of(&web_address(facts.main_page_url.as_ref()?)?);
        let stated = on_server(&facts.article_path).filter(|pattern| pattern.contains("$1"));
        Some(Self {
            view: stated.or_else(beside_main_page)?,
            script: on_server(&facts.script),
        })
    }

    /// `name` is the title with its namespace.
    pub fn to_view(&self, name: &str) -> String {
        self.view.replace("$1", &encoded(name))
    }

    pub fn to_edit(&self, name: &str) -> String {
        if let Some(script) = &self.script {
            return format!("{script}?title={}&action=edit", encoded(name));
        }
        let separator = if self.view.contains('?') { '&' } else { '?' };
        format!("{}{separator}action=edit", self.to_view(name))
    }
}

fn encoded(name: &str) -> String {
    utf8_percent_encode(&name.replace(' ', "_"), ESCAPED_IN_TITLE).to_string()
}

/// None for any other scheme, and for an address with a user's name in it.
fn web_address(text: &str) -> Option<String> {
    const UNSAFE: &AsciiSet = &percent_encoding::CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'\'')
        .add(b'<')
        .add(b'>')
        .add(b'\\')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    let (scheme, rest) = text.trim().split_once("//")?;
    let scheme = match &*scheme.to_ascii_lowercase() {
        "http:" => "http",
        "https:" | "" => "https",
        _ => return None,
    };
    let host = rest.split(['/', '?', '#']).next()?;
    let is_in_host = |next: char| next.is_alphanumeric() || ".-_:[]".contains(next);
    let path = utf8_percent_encode(rest[host.len()..].split('#').next()?, UNSAFE);
    (!host.is_empty() && host.chars().all(is_in_host)).then(|| format!("{scheme}://{host}{path}"))
}

/// The main page's title can hold a slash, so the usual folders are tried before the last one.
fn pattern_of(main_page: &str) -> Option<String> {
    let after = |mark: &str, from: usize| Some(from + main_page[from..].find(mark)? + mark.len());
    // A wiki whose main page is the root of its domain does not tell where the others are.
    let path = after("/", after("//", 0)?).filter(|path| *path < main_page.len())? - 1;
    let marks = ["?title=", "&title=", "/index.php/", "/wiki/"];
    let usual = marks.iter().filter_map(|mark| after(mark, path));
    let after_last_slash = || Some(main_page.rfind('/')? + 1);
    let title = usual.max().or_else(after_last_slash)?;
    Some(format!("{}$1", &main_page[..title]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edit_link(main_page: &str) -> Option<String> {
        let facts = SiteFacts {
            main_page_url: Some(main_page.into()),
            ..SiteFacts::default()
        };
        Some(Address::of(&facts)?.to_edit("A b"))
    }

    #[test]
    fn the_main_page_shows_where_the_others_are() {
        for (main_page, link) in [
            (
                "https://a.example/wiki/Main",
                "https://a.example/wiki/A_b?action=edit",
            ),
            (
                "http://wiki/de/wiki/P:Main/de",
                "http://wiki/de/wiki/A_b?action=edit",
            ),
            ("//a.example/Main", "https://a.example/A_b?action=edit"),
            (
                "http://[::1]:80/wiki/index.php/Main/de",
                "http://[::1]:80/wiki/index.php/A_b?action=edit",
            ),
            (
                "HTTP://a.example/index.php?title=Main",
                "http://a.example/index.php?title=A_b&action=edit",
            ),
            (
                "https://a.example/\"><b/Main",
                "https://a.example/%22%3E%3Cb/A_b?action=edit",
            ),
        ] {
            assert_eq!(edit_link(main_page).as_deref(), Some(link));
        }
    }

    #[test]
    fn only_the_web_is_linked() {
        for main_page in [
            "javascript://a.example/%0Aalert(1)//wiki/Main",
            "data:text/html,a",
            "file:///wiki/Main",
            "https://user:secret@a.example/wiki/Main",
            "https:///wiki/Main",
            "https://a.example/",
            "",
        ] {
            assert_eq!(edit_link(main_page), None, "{main_page}");
        }
    }

    #[test]
    fn siteinfo_wins_and_titles_are_encoded() {
        let facts = SiteFacts {
            server: Some("//a.example".into()),
            article_path: Some("/view/$1".into()),
            script: Some("/w/index.php".into()),
            main_page_url: Some("https://b.example/wiki/Main".into()),
            ..SiteFacts::default()
        };
        let address = Address::of(&facts).unwrap();
        assert_eq!(
            address.to_view("Help:É & \"$1\"?/doc"),
            "https://a.example/view/Help:%C3%89_%26_%22%241%22%3F/doc"
        );
        assert_eq!(
            address.to_edit("C++"),
            "https://a.example/w/index.php?title=C%2B%2B&action=edit"
        );
    }
}
