//! What an address says: where its wiki's API may be, and which page it means.

use percent_encoding::percent_decode_str;
use serde_json::Value;
use url::Url;

use super::http::follow;
use crate::input::Problem;
use crate::wiki::{SiteFacts, entries};

const USUAL_ARTICLES: &str = "/wiki/";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Target {
    WholeWiki,
    Title(String),
    PageId(u64),
    RevisionId(u64),
}

/// The address without any user and password, so that it may be printed.
pub(super) fn shown(address: &str) -> String {
    let (scheme, rest) = address.split_once("//").unwrap_or(("", address));
    // A password with a slash in it can make any part of an address that does not parse.
    let end = match Url::parse(address) {
        Ok(_) => rest.find(['/', '?', '#']).unwrap_or(rest.len()),
        Err(_) => rest.len(),
    };
    let start = rest[..end].rfind('@').map_or(0, |at| at + 1);
    format!("{scheme}//{}", &rest[start..])
}

pub(super) fn parse(address: &str) -> Result<Url, Problem> {
    let problem = |message: &str| Problem::new(&shown(address), message);
    let mut url =
        Url::parse(address).map_err(|error| problem(&format!("this is no address: {error}")))?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err(problem(
            "an address may not hold a user or a password; set EXPRLINT_USER and EXPRLINT_PASSWORD",
        ));
    }
    url.set_fragment(None);
    Ok(url)
}

pub(super) fn is_api(url: &Url) -> bool {
    url.path().ends_with("/api.php")
}

/// The API, where the address names it or the script beside it.
pub(super) fn evident_api(url: &Url) -> Option<Url> {
    let path = url.path();
    let folder = (path.strip_suffix("/api.php"))
        .or_else(|| path.strip_suffix("/index.php"))
        .or_else(|| Some(path.split_once("/index.php/")?.0))?;
    Some(at_path(url, &format!("{folder}/api.php")))
}

/// The API that a page names in its head. A wiki behind a proxy may not know its own host, so the
/// same path on the page's host comes first.
pub(super) fn linked_apis(url: &Url, html: &str) -> Vec<Url> {
    let link = html.split("<link").skip(1).find_map(|tag| {
        let tag = tag
            .split('>')
            .next()
            .filter(|tag| tag.contains("EditURI"))?;
        let value = tag.split_once("href=")?.1.trim_start_matches(['"', '\'']);
        follow(
            url,
            &htmlize::unescape(value.split(['"', '\'', ' ']).next()?),
        )
    });
    // Blogs have such a link too.
    let link = link.filter(|link| {
        link.query_pairs()
            .any(|(key, value)| key == "action" && value == "rsd")
    });
    let both = |link: Url| [at_path(url, link.path()), at_path(&link, link.path())];
    link.into_iter().flat_map(both).collect()
}

/// Where wikis usually keep it.
pub(super) fn usual_apis(url: &Url) -> Vec<Url> {
    let path = url.path();
    let folder = path
        .split_once(USUAL_ARTICLES)
        .map_or(path, |(folder, _)| folder);
    let folders = [folder.trim_end_matches('/'), ""];
    let below = |folder| ["w/api.php", "api.php"].map(|end| format!("{folder}/{end}"));
    let paths = folders.into_iter().flat_map(below);
    let paths = paths.chain([format!("{}/wiki/api.php", folders[0])]);
    paths.map(|path| at_path(url, &path)).collect()
}

fn at_path(url: &Url, path: &str) -> Url {
    let mut url = url.clone();
    url.set_path(path);
    url.set_query(None);
    url
}

/// Whether the address lies under the wiki's own paths, on the host of its API.
pub(super) fn belongs_to(url: &Url, api: &Url, facts: &SiteFacts) -> bool {
    let is_beside = |evident: Url| evident == *api;
    // Other wikis may lie below a wiki whose articles are at the root.
    let is_article = || {
        let start = article_start(facts).filter(|start| start.len() > 1);
        url.origin() == api.origin()
            && start.is_some_and(|start| decoded(url.path()).starts_with(&start))
    };
    evident_api(url).map_or_else(is_article, is_beside)
}

/// None for an address that is of no shape that the wiki is known to have.
pub(super) fn target(url: &Url, facts: &SiteFacts) -> Option<Target> {
    if is_api(url) {
        return Some(Target::WholeWiki);
    }
    let parameter = |name| {
        url.query_pairs()
            .find(|(key, value)| key == name && !value.is_empty())
    };
    let number = |name| parameter(name)?.1.parse().ok().filter(|number| *number > 0);
    let by_revision = || {
        number("oldid")
            .or_else(|| number("diff"))
            .map(Target::RevisionId)
    };
    let by_title = || Some(Target::Title(parameter("title")?.1.into()));
    (number("curid").map(Target::PageId))
        .or_else(by_title)
        .or_else(by_revision)
        .or_else(|| target_of_path(&decoded(url.path()), facts))
}

/// A wiki with several scripts has addresses such as `/zh-tw/Title`. `general` is of its siteinfo.
pub(super) fn target_in_variant(url: &Url, general: &Value) -> Option<Target> {
    let pattern = general["variantarticlepath"].as_str().unwrap_or("/$2/$1");
    let path = decoded(url.path());
    let rest = path.strip_prefix(pattern.strip_suffix("$2/$1")?)?;
    let (code, title) = rest.split_once('/')?;
    let is_listed = entries(&general["variants"]).any(|variant| variant["code"] == code);
    let is_of_language = code
        .split_once('-')
        .is_some_and(|(language, _)| general["lang"] == language);
    let is_script = title.ends_with(".php") || title.starts_with("wiki/");
    ((is_listed || is_of_language) && !is_script).then(|| match title {
        "" => Target::WholeWiki,
        title => Target::Title(title.into()),
    })
}

fn target_of_path(path: &str, facts: &SiteFacts) -> Option<Target> {
    let articles = article_start(facts);
    let scripts = facts.script_path.as_deref().map(decoded);
    let as_folder = |path: &str| format!("{}/", path.trim_end_matches('/'));
    let leads_to = |start: &str| as_folder(start).starts_with(&as_folder(path));
    if articles.iter().chain(&scripts).any(|start| leads_to(start)) {
        return Some(Target::WholeWiki);
    }
    let after = |mark: &str| Some(path.split_once(mark)?.1);
    let after_script = || after("/index.php/").or(path.ends_with("/index.php").then_some(""));
    // Articles at the root would take the script's own name for a title.
    let by_article_path = || {
        let start = articles
            .as_deref()
            .filter(|start| *start != "/" || after_script().is_none());
        path.strip_prefix(start?)
            .filter(|title| !title.starts_with("index.php"))
    };
    match by_article_path()
        .or_else(after_script)
        .or_else(|| after(USUAL_ARTICLES))
    {
        Some("") => Some(Target::WholeWiki),
        Some(title) => Some(Target::Title(title.into())),
        None => leads_to(USUAL_ARTICLES).then_some(Target::WholeWiki),
    }
}

/// What comes before a title in the path of an article, unless the title is in the query.
fn article_start(facts: &SiteFacts) -> Option<String> {
    let start = facts.article_path.as_ref()?.strip_suffix("$1")?;
    (!start.contains('?')).then(|| decoded(start))
}

fn decoded(path: &str) -> String {
    percent_decode_str(path).decode_utf8_lossy().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn url(path: &str) -> Url {
        parse(&format!("https://a.example{path}")).unwrap()
    }

    fn target_in((articles, scripts): (&str, &str), path: &str) -> Option<Target> {
        let facts = SiteFacts {
            article_path: Some(articles.into()),
            script_path: Some(scripts.into()),
            ..SiteFacts::default()
        };
        target(&url(path), &facts)
    }

    const SHORT: (&str, &str) = ("/wiki/$1", "/w");
    const AT_ROOT: (&str, &str) = ("/$1", "/w");
    const FARM: (&str, &str) = ("/de/wiki/$1", "/de");
    const PLAIN: (&str, &str) = ("/wiki/index.php?title=$1", "/wiki");
    const PATH_INFO: (&str, &str) = ("/index.php/$1", "");

    #[test]
    fn addresses_of_a_whole_wiki() {
        for (paths, addresses) in [
            (
                SHORT,
                [
                    "",
                    "/wiki",
                    "/wiki/",
                    "/w/",
                    "/w/index.php",
                    "/w/api.php?title=A",
                ],
            ),
            (
                AT_ROOT,
                [
                    "/",
                    "/w",
                    "/w/index.php",
                    "/w/index.php/",
                    "/w/api.php",
                    "/#top",
                ],
            ),
            (
                FARM,
                [
                    "/de",
                    "/de/",
                    "/de/wiki/",
                    "/de/index.php",
                    "/de/api.php",
                    "/?a=b",
                ],
            ),
            (
                PLAIN,
                [
                    "/",
                    "/wiki",
                    "/wiki/",
                    "/wiki/index.php",
                    "/wiki/index.php?title=",
                    "",
                ],
            ),
            (
                PATH_INFO,
                [
                    "/",
                    "/index.php",
                    "/index.php/",
                    "/wiki/",
                    "/wiki",
                    "/api.php",
                ],
            ),
        ] {
            for address in addresses {
                assert_eq!(
                    target_in(paths, address),
                    Some(Target::WholeWiki),
                    "{address}"
                );
            }
        }
    }

    #[test]
    fn addresses_of_a_page() {
        for (paths, address, title) in [
            (SHORT, "/wiki/A/wiki/b?action=edit#c", "A/wiki/b"),
            (SHORT, "/wiki/C++_%26_%C3%A9 é%3F", "C++_&_é é?"),
            (SHORT, "/wiki/Help/index.php", "Help/index.php"),
            (
                SHORT,
                "/w/index.php?action=edit&title=A+b%2B&oldid=3",
                "A b+",
            ),
            (SHORT, "/w/index.php/A/b", "A/b"),
            (AT_ROOT, "/Template:A", "Template:A"),
            (AT_ROOT, "/wi", "wi"),
            (("/wiki/$1", "/wiki"), "/wiki/index.php/A", "A"),
            (AT_ROOT, "/w/index.php/A", "A"),
            (FARM, "/de/wiki/A", "A"),
            (PLAIN, "/wiki/index.php/A", "A"),
            (PATH_INFO, "/index.php/A", "A"),
            (PATH_INFO, "/wiki/A", "A"),
        ] {
            assert_eq!(
                target_in(paths, address),
                Some(Target::Title(title.into())),
                "{address}"
            );
        }
        assert_eq!(target_in(SHORT, "/?curid=7"), Some(Target::PageId(7)));
        assert_eq!(
            target_in(SHORT, "/w/index.php?diff=prev&oldid=8"),
            Some(Target::RevisionId(8))
        );
        assert_eq!(target_in(SHORT, "/blog/2020"), None);
    }

    #[test]
    fn a_page_names_its_api() {
        let apis = |html| {
            Vec::from_iter(
                linked_apis(&url("/wiki/A"), html)
                    .iter()
                    .map(Url::to_string),
            )
        };
        assert_eq!(
            apis(
                "<link rel=icon href=/a><link rel=\"EditURI\" href=\"//b.example/x/api.php?a&amp;action=rsd\">"
            ),
            ["https://a.example/x/api.php", "https://b.example/x/api.php"]
        );
        assert!(apis("<link rel='EditURI' href='/xmlrpc.php?rsd'>").is_empty());
        assert!(apis("<link rel='EditURI' href='file:///api.php?action=rsd'>").is_empty());
    }

    #[test]
    fn a_password_in_an_address_is_not_shown() {
        for address in [
            "https://Ann@bot:secret@a.example/A",
            "https://Ann:se/cret@a.example/A",
        ] {
            assert_eq!(parse(address).unwrap_err().path, "https://a.example/A");
        }
        assert_eq!(
            shown("https://a.example/wiki/A@b"),
            "https://a.example/wiki/A@b"
        );
    }
}
