//! The title that a page file's path stands for.

mod layout;
#[cfg(test)]
mod tests;

use std::path::Path;

use percent_encoding::percent_decode_str;

pub(super) use self::layout::count_from_the_wiki;
use super::above::Above;
use super::folder_names::{
    is_capitalised, names_modules, names_templates, prefix, without_redirects,
};
use super::kind::{
    NameKind, has_module_ending, is_bare_ending, module_name, split_ending, split_page_ending,
    without_compression_ending,
};
use crate::wiki::{Site, Title, namespace};

pub(in crate::input) type PathFilter<'a> = &'a (dyn Fn(&Path) -> bool + Sync);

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
    /// A namespace's folder that has the wiki's templates beside it, so that none lie in it.
    beside_templates: Option<usize>,
    /// How many of the first parts lie around the wiki, as far as can be told.
    outside: usize,
    /// `start` and `walked` as they were before the wiki's top was found.
    as_listed: Option<(usize, usize)>,
    kind: NameKind,
    /// Whether a pattern of `include` makes the file's ending that of a page.
    has_included_ending: bool,
    conventions: Conventions,
}

/// Baselines hold titles, so those that release 0.1 gave can still be worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Conventions {
    Current,
    FirstRelease,
}

/// How a path gives its namespace.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Marker {
    Folder,
    Prefix,
    None,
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
        let parts: Vec<_> = above.folders.iter().cloned().chain(below).collect();
        Self {
            kind: kind_of(&parts),
            parts,
            start,
            walked: start,
            anchor: above.anchor,
            beside_templates: above.beside_templates,
            outside: above.outside,
            as_listed: None,
            has_included_ending: false,
            conventions: Conventions::Current,
        }
    }

    /// Of a file that was named by itself. `below_top` holds the folders from the wiki's top down
    /// to it, if known.
    pub(super) fn named(mut above: Above, below_top: &[String], name: &str) -> Self {
        let missing = &below_top[..below_top.len().saturating_sub(above.folders.len())];
        above.reach_out(missing);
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

    pub fn kind(&self) -> NameKind {
        self.kind
    }

    /// Makes the file a page if `includes` matches its `path`, and returns whether it does.
    pub fn include(&mut self, path: &Path, includes: Option<PathFilter>) -> bool {
        let Some(includes) = includes.filter(|includes| includes(path)) else {
            return false;
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let name = without_compression_ending(&name);
        let (stem, ending) = split_ending(name);
        self.has_included_ending = !ending.is_empty() && !includes(&path.with_file_name(stem));
        match NameKind::of(name) {
            _ if self.kind == NameKind::Module => {}
            NameKind::Page | NameKind::Dump => {}
            NameKind::Plain | NameKind::Unknown => self.kind = NameKind::Included,
            // A pattern for a whole folder does not mean the Lua and the pictures in it.
            _ if self.has_included_ending => self.kind = NameKind::Included,
            _ => {}
        }
        true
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

    fn is_current(&self) -> bool {
        self.conventions == Conventions::Current
    }

    fn is_top(&self, at: usize) -> bool {
        at == self.start
            || Some(at) == self.anchor
            || self.is_current() && Some(at) == self.beside_templates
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
        let name = if self.is_current() {
            without_redirects(name)
        } else {
            name
        };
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

    /// The namespace, the part at which the name starts, and what says so.
    fn find_namespace(&self, site: &Site) -> (i32, usize, Marker) {
        let folders = || {
            (0..self.parts.len())
                .filter_map(|at| Some((self.folder_namespace(at, site)?, at + 1, Marker::Folder)))
        };
        let folder = folders().find(|&(number, ..)| number != namespace::MAIN);
        let prefixed = self.parts.iter().enumerate().find_map(|(at, part)| {
            Some((site.namespace_named(prefix(part)?)?, at, Marker::Prefix))
        });
        match (folder, prefixed) {
            (Some(folder), Some(prefixed))
                if folder.1 <= prefixed.1
                    && self.keeps_prefix(folder.0, folder.1 - 1, prefixed.0) =>
            {
                folder
            }
            _ => prefixed.or(folder).or_else(|| folders().next()).unwrap_or((
                namespace::MAIN,
                self.start,
                Marker::None,
            )),
        }
    }

    /// Whether a name that starts with the namespace `prefix` is a mere name in the folder at `at`,
    /// which stands for the namespace `folder`. So it is in `Template/Help:Intro.wiki`.
    fn keeps_prefix(&self, folder: i32, at: usize, prefix: i32) -> bool {
        if prefix != namespace::TEMPLATE || prefix == folder {
            return prefix != folder;
        }
        // A folder called `mediawiki` or `Project` may just as well hold the whole wiki.
        let is_users =
            matches!(folder, namespace::USER | namespace::USER_TALK) && at >= self.outside;
        self.is_current() && (is_users || Some(at) == self.beside_templates)
    }

    pub fn title(&self, site: &Site) -> Title {
        if self.is_current()
            && let Some(of_folder) = self.named_by_folder()
        {
            return of_folder.title(site);
        }
        let (namespace, start, marker) = self.find_namespace(site);
        let path = self.parts[start..].join("/");
        let (mut name, ending) = if self.kind == NameKind::Module {
            (module_name(&path), "")
        } else if self.has_included_ending {
            split_ending(without_compression_ending(&path))
        } else {
            split_page_ending(&path)
        };
        if marker == Marker::Prefix {
            name = name.split_once(':').map_or(name, |(_, name)| name);
        }
        let marks_subpages = marker == Marker::Folder
            && (self.is_current() || namespace != namespace::MAIN)
            // git-remote-mediawiki writes "/" as %2F, so its "!" is a real one.
            && !ending.eq_ignore_ascii_case("mw");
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

    /// Whether this is Lua or JSON in a folder that turns out not to be the wiki's for modules.
    pub fn is_stray_module(&self, site: &Site) -> bool {
        self.kind == NameKind::Module && self.find_namespace(site).0 != namespace::MODULE
    }

    /// For `Half/.wikitext`, the place of `Half.wikitext`.
    fn named_by_folder(&self) -> Option<Self> {
        if !is_bare_ending(self.file_name()) {
            return None;
        }
        let mut place = self.clone();
        let ending = place.parts.pop()?;
        place.parts.last_mut()?.push_str(&ending);
        place.start = place.start.min(place.parts.len() - 1);
        Some(place)
    }

    /// The other titles that release 0.1 may have given this file.
    pub fn former_titles(&self, title: &Title, site: &Site) -> Vec<Title> {
        // That release saw fewer templates, so it may not have found the wiki's top.
        let counts = [(self.start, self.walked)]
            .into_iter()
            .chain(self.as_listed);
        let former = |(start, walked)| Self {
            start,
            walked,
            has_included_ending: false,
            conventions: Conventions::FirstRelease,
            ..self.clone()
        };
        let mut titles: Vec<_> = counts.map(|count| former(count).title(site)).collect();
        titles.retain(|former| former != title);
        titles.dedup();
        titles
    }
}

fn kind_of(parts: &[String]) -> NameKind {
    let Some((name, folders)) = parts.split_last() else {
        return NameKind::of("");
    };
    let folders = folders
        .iter()
        .map(|folder| prefix(folder).unwrap_or(folder));
    if has_module_ending(name) && folders.chain(prefix(name)).any(names_modules) {
        NameKind::Module
    } else {
        NameKind::of(name)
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
