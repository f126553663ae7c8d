//! Lists the files that the given paths stand for.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use walkdir::WalkDir;

use super::place::{Above, count_from_the_wiki};
use super::{NameKind, Place};
use crate::input::{Problem, Request};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input) enum Role {
    Linted,
    Excluded,
    Templates,
    /// Not asked for, but in the same repository as a page that was.
    Neighbour,
}

/// A larger export is a dump, which serves other pages only if it is asked to.
const LARGEST_NEIGHBOUR: u64 = 4 << 20;

pub(in crate::input) struct InputFile {
    /// None for standard input.
    pub path: Option<PathBuf>,
    /// The path as reports show it.
    pub shown: String,
    pub place: Place,
    /// None for a pipe.
    pub size: Option<u64>,
    /// Whether the user named this very file, and so should hear if it is of no use.
    pub is_named: bool,
    pub role: Role,
}

/// The files in a fixed order, each once, and the paths that could not be listed.
pub(in crate::input) fn list(request: &Request) -> (Vec<InputFile>, Vec<Problem>) {
    let tops = request
        .root
        .into_iter()
        .chain(request.templates.iter().map(PathBuf::as_path));
    let tops = tops
        .filter_map(|top| or_current(top).canonicalize().ok())
        .filter(|top| top.is_dir())
        .collect();
    let root = request
        .root
        .and_then(|root| or_current(root).canonicalize().ok());
    let mut lister = Lister {
        request,
        root,
        tops,
        seen: HashSet::new(),
        files: Vec::new(),
        errors: Vec::new(),
    };
    for (paths, role) in [
        (request.paths, Role::Linted),
        (request.templates, Role::Templates),
    ] {
        for path in paths {
            if let Err(error) = lister.add(path, role) {
                lister.errors.push(Problem::from_io(&shown(path), &error));
            }
        }
    }
    if let Some(repository) = lister.repository().filter(|_| request.wants_neighbours) {
        let errors = lister.errors.len();
        // Nobody asked for these files, so nobody is told about them.
        lister
            .walk(&repository, Role::Neighbour)
            .unwrap_or_default();
        lister.errors.truncate(errors);
        lister
            .files
            .retain(|file| file.role != Role::Neighbour || file.is_small_source());
    }
    count_from_the_wiki(lister.files.iter_mut().map(|file| &mut file.place));
    (lister.files, lister.errors)
}

impl InputFile {
    /// Whether this is the kind of file that a repository keeps a page in.
    fn is_small_source(&self) -> bool {
        let is_xml = self.shown.to_ascii_lowercase().ends_with(".xml");
        let is_page = matches!(
            NameKind::of(self.place.file_name()),
            NameKind::Page | NameKind::Plain
        );
        (is_page || is_xml) && self.size.is_some_and(|size| size <= LARGEST_NEIGHBOUR)
    }
}

struct Lister<'a> {
    request: &'a Request<'a>,
    root: Option<PathBuf>,
    /// Folders from which the title of a single file counts.
    tops: Vec<PathBuf>,
    /// By real folder and own name: a link to a page file is another page.
    seen: HashSet<PathBuf>,
    files: Vec<InputFile>,
    errors: Vec<Problem>,
}

impl Lister<'_> {
    /// The folder whose templates serve a run on only some of its pages, as from a pre-commit hook.
    fn repository(&self) -> Option<PathBuf> {
        let own = || {
            self.files
                .iter()
                .filter(|file| file.role != Role::Templates && file.is_small_source())
        };
        let real_folder = |file: &InputFile| {
            or_current(file.path.as_ref()?.parent()?)
                .canonicalize()
                .ok()
        };
        if let Some((root, real_root)) = self.request.root.zip(self.root.as_ref()) {
            let is_inside = own()
                .take(1)
                .filter_map(real_folder)
                .any(|folder| folder.starts_with(real_root));
            let is_whole = self
                .request
                .paths
                .iter()
                .any(|path| path.canonicalize().is_ok_and(|path| path == *real_root));
            // A configuration file that is kept elsewhere says nothing of where the pages are.
            if is_whole || is_inside || self.request.paths.is_empty() {
                return (!is_whole).then(|| root.into());
            }
        }
        let folder =
            real_folder(own().find(|file| file.is_named && !file.shown.ends_with(".xml"))?)?;
        let top = folder
            .ancestors()
            .find(|folder| folder.join(".git").exists())?;
        let is_here = Path::new(".").canonicalize().is_ok_and(|here| here == top);
        (Some(top) != std::env::home_dir().as_deref())
            .then(|| if is_here { ".".into() } else { top.into() })
    }

    fn add(&mut self, path: &Path, role: Role) -> io::Result<()> {
        if path == Path::new("-") {
            if self.seen.insert(path.to_owned()) {
                let place = Place::within(["Standard input"]);
                self.files.push(InputFile {
                    path: None,
                    shown: "<stdin>".into(),
                    place,
                    size: None,
                    is_named: true,
                    role,
                });
            }
            return Ok(());
        }
        let metadata = path.metadata()?;
        if metadata.is_dir() {
            return self.walk(path, role);
        }
        let folder = or_current(path.parent().unwrap_or(path)).canonicalize()?;
        let name = path.file_name().unwrap_or_default();
        if self.seen.insert(folder.join(name)) {
            let below_top = self
                .tops
                .iter()
                .find_map(|top| folder.strip_prefix(top).ok())
                .into_iter()
                .flatten();
            let below_top: Vec<_> = below_top
                .map(|name| name.to_string_lossy().into_owned())
                .collect();
            let place = Place::named(self.above(&folder), &below_top, &name.to_string_lossy());
            self.push(
                path,
                place,
                metadata.is_file().then_some(metadata.len()),
                true,
                role,
            );
        }
        Ok(())
    }

    fn push(&mut self, path: &Path, place: Place, size: Option<u64>, is_named: bool, role: Role) {
        let path = path.strip_prefix(".").unwrap_or(path);
        let role = if role == Role::Linted && (self.request.excludes_path)(path) {
            Role::Excluded
        } else {
            role
        };
        self.files.push(InputFile {
            path: Some(path.to_owned()),
            shown: shown(path),
            place,
            size,
            is_named,
            role,
        });
    }

    fn walk(&mut self, folder: &Path, role: Role) -> io::Result<()> {
        let real_folder = folder.canonicalize()?;
        let above = self.above(&real_folder);
        let mut rules = IgnoreRules::for_walk_of(&real_folder);
        let mut entries = WalkDir::new(folder)
            .min_depth(1)
            .follow_links(true)
            .sort_by_file_name()
            .into_iter();
        while let Some(entry) = entries.next() {
            let path = entry
                .as_ref()
                .map_or_else(|error| error.path().unwrap_or(folder), |entry| entry.path());
            let below = path.strip_prefix(folder).unwrap_or(path);
            let real_path = real_folder.join(below);
            let name = below.file_name().unwrap_or_default().to_string_lossy();
            let is_folder = entry
                .as_ref()
                .map_or_else(|_| path.is_dir(), |entry| entry.file_type().is_dir());
            let is_skipped =
                name.starts_with('.') || !name.is_empty() && rules.ignores(&real_path, is_folder);
            let kind = NameKind::of(&name);
            match &entry {
                Ok(_) if is_folder && is_skipped => entries.skip_current_dir(),
                Ok(_) if is_folder => rules.enter(&real_path),
                _ if is_skipped => {}
                Ok(entry)
                    if entry.file_type().is_file()
                        && !matches!(kind, NameKind::Other | NameKind::DumpCompanion) =>
                {
                    if self.seen.insert(real_path) {
                        let parts: Vec<_> =
                            below.iter().map(|part| part.to_string_lossy()).collect();
                        let place = Place::walked(&above, parts.iter().map(AsRef::as_ref));
                        self.push(
                            path,
                            place,
                            entry.metadata().ok().map(|metadata| metadata.len()),
                            false,
                            role,
                        );
                    }
                }
                Ok(_) => {}
                // A loop of links has no I/O error, and a dead link matters only if it stood for
                // pages.
                Err(error) => {
                    let matters = is_folder || matches!(kind, NameKind::Page | NameKind::Dump);
                    if let Some(error) = error
                        .io_error()
                        .filter(|_| matters && !(self.request.excludes_path)(path))
                    {
                        self.errors.push(Problem::from_io(&shown(path), error));
                    }
                }
            }
        }
        Ok(())
    }

    /// The names of `folder` and of the folders around it, as far out as they could be part of a
    /// title.
    fn above(&self, folder: &Path) -> Above {
        let home = std::env::home_dir();
        let mut above = Above::default();
        for folder in folder
            .ancestors()
            .take_while(|folder| Some(*folder) != home.as_deref())
        {
            let name = folder.file_name().unwrap_or_default().to_string_lossy();
            // Template/Template/doc.wiki is a page about the template called "Template".
            let holds_templates = ["Template", "Templates", "template", "templates"]
                .iter()
                .any(|name| folder.join(name).is_dir());
            if holds_templates && name != "Template" {
                // Far from the files, it is more likely a folder of some other kind of template.
                above.anchor = (above.folders.len() == 1).then_some(0);
                break;
            }
            let is_top = Some(folder) == self.root.as_deref() || folder.join(".git").exists();
            if !is_top || super::is_english_template_folder(&name) {
                above.folders.push(name.into_owned());
            }
            if is_top {
                break;
            }
        }
        above.folders.reverse();
        above
    }
}

fn or_current(path: &Path) -> &Path {
    if path.as_os_str().is_empty() {
        Path::new(".")
    } else {
        path
    }
}

fn shown(path: &Path) -> String {
    or_current(path.strip_prefix(".").unwrap_or(path))
        .to_string_lossy()
        .into_owned()
}

/// The `.gitignore` files that bear on the place that a walk has reached, the outermost first.
struct IgnoreRules(Vec<Gitignore>);

impl IgnoreRules {
    fn for_walk_of(folder: &Path) -> Self {
        let mut rules = Self(Vec::new());
        let repository = folder
            .ancestors()
            .find(|folder| folder.join(".git").exists())
            .unwrap_or(folder);
        rules.add(repository, ".git/info/exclude");
        let folders: Vec<_> = folder
            .ancestors()
            .take_while(|folder| folder.starts_with(repository))
            .collect();
        folders
            .into_iter()
            .rev()
            .for_each(|folder| rules.enter(folder));
        rules
    }

    fn enter(&mut self, folder: &Path) {
        self.add(folder, ".gitignore");
    }

    fn add(&mut self, folder: &Path, file: &str) {
        let file = folder.join(file);
        if file.is_file() {
            let mut builder = GitignoreBuilder::new(folder);
            // Like git, pass over lines that make no sense.
            builder.add(file);
            self.0.extend(builder.build());
        }
    }

    fn ignores(&mut self, path: &Path, is_folder: bool) -> bool {
        while self
            .0
            .pop_if(|rules| !path.starts_with(rules.path()))
            .is_some()
        {}
        let mut matches = self
            .0
            .iter()
            .rev()
            .map(|rules| rules.matched(path, is_folder));
        matches
            .find(|matched| !matched.is_none())
            .is_some_and(|matched| matched.is_ignore())
    }
}
