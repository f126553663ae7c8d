//! The title that a page file's path stands for.

use std::collections::HashMap;

use percent_encoding::percent_decode_str;

use super::kind::split_page_ending;
use crate::wiki::{Language, Site, Title, namespace};

/// Where a page file lies. Its title waits until the wiki's namespaces are known.
#[derive(Clone, Debug)]
pub(in crate::input) struct Place {
    /// The folders, from the outermost that could be a namespace, and then the file's name.
    parts: Vec<String>,
    /// The first part of the title, if no part is a namespace.
    start: usize,
    /// The parts before this one were named by the user, or lie above those; the others were met in
    /// a walk.
    walked: usize,
    /// The part that lies beside a folder of templates, and so at the wiki's top.
    anchor: Option<usize>,
}

/// The folders above some files.
#[derive(Clone, Debug, Default)]
pub(in crate::input) struct Above {
    pub folders: Vec<String>,
    pub anchor: Option<usize>,
}

pub(in crate::input) fn is_english_template_folder(name: &str) -> bool {
    name.eq_ignore_ascii_case("template") || name.eq_ignore_ascii_case("templates")
}

fn is_capitalised(name: &str) -> bool {
    !name.starts_with(char::is_lowercase)
}

fn names_templates(name: &str) -> bool {
    is_english_template_folder(name)
        || is_capitalised(name)
            && Language::naming_namespace(name)
                .iter()
                .any(|&(_, number)| number == namespace::TEMPLATE)
}

/// Where all templates lie below one folder, that folder is the wiki, and the articles in it count
/// from there.
pub(super) fn count_from_the_wiki<'a>(places: impl Iterator<Item = &'a mut Place>) {
    let mut places: Vec<_> = places.collect();
    let mut verdicts: HashMap<&str, bool> = HashMap::new();
    let mut tops = places.iter().filter_map(|place| {
        let mut names = place
            .folders()
            .iter()
            .map(String::as_str)
            .chain(prefix(place.file_name()));
        let templates = names.position(|name| {
            *verdicts
                .entry(name)
                .or_insert_with(|| names_templates(name))
        })?;
        Some(place.parts.get(place.start..templates).unwrap_or_default())
    });
    let Some(top) = tops
        .next()
        .filter(|top| !top.is_empty() && tops.all(|other| other == *top))
        .map(<[_]>::to_vec)
    else {
        return;
    };
    for place in places.iter_mut().filter(|place| {
        place
            .folders()
            .get(place.start..)
            .is_some_and(|below| below.starts_with(&top))
    }) {
        place.start += top.len();
        place.walked = place.walked.max(place.start);
    }
}

fn prefix(part: &str) -> Option<&str> {
    part.split_once(':').map(|(prefix, _)| prefix)
}

impl Place {
    /// Of a file that a walk met at `below`.
    pub(super) fn walked<'a>(above: &Above, below: impl IntoIterator<Item = &'a str>) -> Self {
        let below = below.into_iter().map(|part| {
            percent_decode_str(part)
                .decode_utf8()
                .unwrap_or(part.into())
                .into_owned()
        });
        let start = above.folders.len();
        Self {
            parts: above.folders.iter().cloned().chain(below).collect(),
            start,
            walked: start,
            anchor: above.anchor,
        }
    }

    /// Of a file that was named by itself. `below_top` holds the folders from the wiki's top down
    /// to it, if known.
    pub(super) fn named(mut above: Above, below_top: &[String], name: &str) -> Self {
        let missing = &below_top[..below_top.len().saturating_sub(above.folders.len())];
        above.folders.splice(..0, missing.iter().cloned());
        above.anchor = above.anchor.map(|anchor| anchor + missing.len());
        let inner = above
            .folders
            .split_off(above.folders.len() - below_top.len());
        let place = Self::walked(&above, inner.iter().map(String::as_str).chain([name]));
        Self {
            walked: place.parts.len() - 1,
            ..place
        }
    }

    /// Of a file in an archive, or of a stream with no path.
    pub fn within<'a>(parts: impl IntoIterator<Item = &'a str>) -> Self {
        Self::walked(&Above::default(), parts)
    }

    /// Treats the first folder as one that the user named. It can still be a namespace, unless it
    /// holds the templates.
    pub fn drop_top_folder(&mut self, holds_templates: bool) {
        if holds_templates {
            self.parts.remove(0);
        } else {
            (self.start, self.walked) = (1, 1);
        }
    }

    pub fn file_name(&self) -> &str {
        self.parts.last().map_or("", String::as_str)
    }

    fn folders(&self) -> &[String] {
        self.parts.split_last().map_or(&[], |(_, folders)| folders)
    }

    /// Whether a file here is a page even without an ending that says so.
    pub fn is_among_pages(&self) -> bool {
        let holds_pages = |name: &str| name == "Main" || names_templates(name);
        self.folders()
            .iter()
            .map(String::as_str)
            .chain(prefix(self.file_name()))
            .any(holds_pages)
    }

    /// Names that would tell the wiki's language, if they are those of namespaces.
    pub fn possible_namespaces(&self) -> impl Iterator<Item = &str> {
        let folders = self
            .folders()
            .iter()
            .enumerate()
            .filter(|&(at, name)| is_capitalised(name) || self.is_top(at));
        folders
            .map(|(_, name)| prefix(name).unwrap_or(name))
            .chain(prefix(self.file_name()))
    }

    fn is_top(&self, at: usize) -> bool {
        at == self.start || Some(at) == self.anchor
    }

    /// The namespace that a folder stands for. Ordinary words such as `user` and `project` count
    /// only at the top.
    fn folder_namespace(&self, at: usize, site: &Site) -> Option<i32> {
        let name = self.folders().get(at)?;
        // In templates/Template/A.wiki, the outer folder is the wiki.
        if name != "Template"
            && self
                .folders()
                .get(at + 1)
                .is_some_and(|inner| inner == "Template")
        {
            return None;
        }
        let number = match name.to_ascii_lowercase().as_str() {
            "main" => namespace::MAIN,
            "templates" => namespace::TEMPLATE,
            "modules" if self.is_top(at) => namespace::MODULE,
            _ => site.namespace_named(name).filter(|&number| number >= 0)?,
        };
        let is_distinctive =
            at < self.walked || matches!(number, namespace::MAIN | namespace::MODULE);
        (self.is_top(at) || number == namespace::TEMPLATE || is_distinctive && is_capitalised(name))
            .then_some(number)
    }

    /// The namespace, the part at which the name starts, and whether that part has the namespace as
    /// its prefix.
    fn find_namespace(&self, site: &Site) -> (i32, usize, bool) {
        let folders = || {
            (0..self.parts.len())
                .filter_map(|at| Some((self.folder_namespace(at, site)?, at + 1, false)))
        };
        let folder = folders().find(|&(number, ..)| number != namespace::MAIN);
        let prefixed = self
            .parts
            .iter()
            .enumerate()
            .find_map(|(at, part)| Some((site.namespace_named(prefix(part)?)?, at, true)));
        match (folder, prefixed) {
            // In Template/Help:Intro.wiki, "Help:" is part of the template's name.
            (Some(folder), Some(prefixed))
                if folder.1 <= prefixed.1
                    && ![folder.0, namespace::TEMPLATE].contains(&prefixed.0) =>
            {
                folder
            }
            _ => prefixed.or(folder).or_else(|| folders().next()).unwrap_or((
                namespace::MAIN,
                self.start,
                false,
            )),
        }
    }

    pub fn title(&self, site: &Site) -> Title {
        let (namespace, start, is_prefixed) = self.find_namespace(site);
        let path = self.parts[start..].join("/");
        let (mut name, ending) = split_page_ending(&path);
        if is_prefixed {
            name = name.split_once(':').map_or(name, |(_, name)| name);
        }
        // git-remote-mediawiki writes "/" as %2F, so its "!" is a real one.
        let marks_subpages =
            namespace != namespace::MAIN && !is_prefixed && !ending.eq_ignore_ascii_case("mw");
        let text = if marks_subpages {
            bangs_to_slashes(name)
        } else {
            name.to_owned()
        };
        let title = Title {
            namespace,
            text: text.replace('#', "/"),
        };
        site.title(&site.full_name(&title), namespace::MAIN)
            .unwrap_or(title)
    }
}

/// `A!b` is a subpage, while `!`, `!!`, `(!`, `!-` and `Yahoo! News` are names.
fn bangs_to_slashes(name: &str) -> String {
    let separates = |at: usize| {
        name[..at].ends_with(|before: char| before.is_alphanumeric() || before == ')')
            && name[at + 1..].starts_with(|after| !matches!(after, '!' | ' ' | '_' | '/' | ')'))
    };
    name.char_indices()
        .map(|(at, character)| {
            if character == '!' && separates(at) {
                '/'
            } else {
                character
            }
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wiki::SiteInfo;

    /// `given` is the folder that the user named, and `below` the path from there.
    fn title(given: &str, below: &str) -> String {
        let site = Site::new(Language::find("fr").unwrap(), SiteInfo::default());
        let above = Above {
            folders: given.split_terminator('/').map(str::to_owned).collect(),
            anchor: None,
        };
        site.full_name(&Place::walked(&above, below.split('/')).title(&site))
    }

    #[test]
    fn every_layout_gives_the_same_title() {
        for path in [
            "Template:A_z%2Fb.mw",
            "Template%3AA z%2Fb.wiki",
            "Template/A z/b.wikitext",
            "TEMPLATE/a_z!b.WikiText",
            "Template/A z#b.mediawiki",
            "templates/A z/b",
            "Mode\u{300}le:A z/b.wiki",
            "src/modèle/A z/b.wiki.gz",
            "pages/Template:A z%2Fb.mw",
            "templates/Template/A z/b.wiki",
            "Template/Template:A z/b.wiki",
        ] {
            assert_eq!(title("", path), "Modèle:A z/b", "{path}");
        }
        assert_eq!(title("wiki/Template/A z", "b.wiki"), "Modèle:A z/b");
    }

    #[test]
    fn ordinary_folders_are_no_namespaces() {
        assert_eq!(title("srv/user/project/main", "Test.wiki"), "Test");
        assert_eq!(title("", "Guide/Help/Intro.wiki"), "Guide/Help/Intro");
        assert_eq!(title("", "main/AC/DC.wiki"), "AC/DC");
        assert_eq!(title("", "help/Intro.wiki"), "Aide:Intro");
        assert_eq!(title("Template", "Help/doc.wiki"), "Modèle:Help/doc");
        assert_eq!(title("", "Template/Help:Intro.wiki"), "Modèle:Help:Intro");
    }

    #[test]
    fn the_folder_that_holds_the_templates_is_the_wiki() {
        let site = Site::new(Language::find("fr").unwrap(), SiteInfo::default());
        let titles = |paths: [&str; 3]| {
            let mut places = paths.map(|path| Place::within(path.split('/')));
            count_from_the_wiki(places.iter_mut());
            places.map(|place| site.full_name(&place.title(&site)))
        };
        assert_eq!(
            titles(["a/Modèle:T.mw", "a/1581.mw", "b/C.mw"]),
            ["Modèle:T", "1581", "B/C"]
        );
        assert_eq!(
            titles(["a/b/Template/T.wiki", "a/b/help/C.wiki", "a/b/C/D.wiki"]),
            ["Modèle:T", "Aide:C", "C/D"]
        );
        assert_eq!(
            titles(["Template/T.wiki", "a/Template/U.wiki", "a/C.wiki"]),
            ["Modèle:T", "Modèle:U", "A/C"]
        );
    }

    #[test]
    fn exclamation_marks_that_belong_to_the_name() {
        for name in ["!", "!!", "!-", "(!", "!)", "Yahoo! News", "Wow!"] {
            assert_eq!(
                title("", &format!("Template/{name}.wiki")),
                format!("Modèle:{name}")
            );
        }
        assert_eq!(title("", "P!nk.wiki"), "P!nk");
    }
}
