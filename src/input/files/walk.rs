//! Lists the files that the given paths stand for.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::above::Above;
use super::ignore_rules::IgnoreRules;
use super::spelling::{as_seen_from_here, or_current, real_home, shown};
use super::{
    InputFile, NameKind, PassedOver, Place, Role, hidden_part, is_address, is_tools_folder, links,
    versions,
};
use crate::input::past::{Era, Past, Revision};
use crate::input::stream::Peeked;
use crate::input::{Problem, Request};

pub(in crate::input) struct Listing {
    /// In a fixed order, each once.
    pub files: Vec<InputFile>,
    /// The hidden files that look like wikitext.
    pub passed_over: Vec<PassedOver>,
    pub errors: Vec<Problem>,
}

pub(in crate::input) fn list(request: &Request) -> Listing {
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
        seen: HashMap::new(),
        hidden: BTreeMap::new(),
        files: Vec::new(),
        errors: Vec::new(),
    };
    for (paths, role) in [
        (request.paths, Role::Linted),
        (request.templates, Role::Templates),
    ] {
        for path in paths.iter().filter(|path| !is_address(path)) {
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
    links::note_links(&mut lister.files);
    versions::count_each_from_its_wiki(&mut lister.files);
    lister
        .hidden
        .retain(|real_path, _| !lister.seen.contains_key(real_path));
    Listing {
        files: lister.files,
        passed_over: lister.hidden.into_values().collect(),
        errors: lister.errors,
    }
}

struct Lister<'a> {
    request: &'a Request<'a>,
    root: Option<PathBuf>,
    /// Folders from which the title of a single file counts.
    tops: Vec<PathBuf>,
    /// The numbers of the files, by real folder and own name: a link to a page file is another
    /// page.
    seen: HashMap<PathBuf, usize>,
    hidden: BTreeMap<PathBuf, PassedOver>,
    files: Vec<InputFile>,
    errors: Vec<Problem>,
}

impl<'a> Lister<'a> {
    fn revision(&self) -> Option<&'a Revision> {
        self.request.past.and_then(Past::revision)
    }

    /// The folder whose templates serve a run on only some of its pages, as from a pre-commit hook.
    fn repository(&self) -> Option<PathBuf> {
        let own = || {
            self.files
                .iter()
                .filter(|file| file.role != Role::Templates && file.is_small_source())
                .filter(|file| file.era != Era::Before)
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
        let folder = if self.request.paths.is_empty() {
            Path::new(".").canonicalize().ok()?
        } else {
            real_folder(own().find(|file| file.is_named && !file.shown.ends_with(".xml"))?)?
        };
        let top = folder
            .ancestors()
            .find(|folder| folder.join(".git").exists())?;
        (Some(top) != real_home()).then(|| as_seen_from_here(top))
    }

    fn add(&mut self, path: &Path, role: Role) -> io::Result<()> {
        if path == Path::new("-") {
            let input = InputFile {
                path: None,
                same_as: None,
                shown: "<stdin>".into(),
                place: Place::within(["Standard input"]),
                size: None,
                is_named: true,
                role,
                era: Era::Both,
            };
            self.push(path.into(), input);
            return Ok(());
        }
        if path.is_dir() {
            return self.walk(path, role);
        }
        let folder = or_current(path.parent().unwrap_or(path)).canonicalize()?;
        let name = path.file_name().unwrap_or_default();
        let is_deleted = |revision: &Revision| revision.has_deleted(&folder.join(name));
        let size = match path.metadata() {
            Ok(metadata) => metadata.is_file().then_some(metadata.len()),
            Err(_) if self.revision().is_some_and(is_deleted) => None,
            Err(error) => return Err(error),
        };
        let below_top = self
            .tops
            .iter()
            .find_map(|top| folder.strip_prefix(top).ok());
        let below_top = names_in(below_top.unwrap_or(Path::new("")));
        let above = Above::of(&folder, self.root.as_deref());
        let mut place = Place::named(above, &below_top, &name.to_string_lossy());
        place.include(path, self.request.includes_path);
        let file = InputFile {
            size,
            is_named: true,
            ..self.file(path, place, role)
        };
        self.push(folder.join(name), file);
        Ok(())
    }

    fn file(&self, path: &Path, place: Place, role: Role) -> InputFile {
        let path = path.strip_prefix(".").unwrap_or(path);
        let is_excluded = role == Role::Linted && (self.request.excludes_path)(path);
        InputFile {
            path: Some(path.to_owned()),
            same_as: None,
            shown: shown(path),
            place,
            size: None,
            is_named: false,
            role: if is_excluded { Role::Excluded } else { role },
            era: Era::Both,
        }
    }

    /// A file that comes twice is listed once, and counts as named if it ever was.
    fn push(&mut self, real_path: PathBuf, file: InputFile) {
        if let Some(number) = self.seen.get(&real_path) {
            self.files[*number].is_named |= file.is_named;
            return;
        }
        let shown = file.shown.clone();
        let versions = match self.request.past {
            Some(past) => versions::of(file, &real_path, past),
            None => Ok(vec![file]),
        };
        match versions {
            Ok(versions) if versions.is_empty() => {}
            Ok(versions) => {
                self.seen.insert(real_path, self.files.len());
                self.files.extend(versions);
            }
            Err(error) => self.errors.push(Problem::from_io(&shown, &error)),
        }
    }

    fn walk(&mut self, folder: &Path, role: Role) -> io::Result<()> {
        let real_folder = folder.canonicalize()?;
        let above = Above::of(&real_folder, self.root.as_deref());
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
            let (real_path, parts) = (real_folder.join(below), names_in(below));
            let is_folder = entry
                .as_ref()
                .map_or_else(|_| path.is_dir(), |entry| entry.file_type().is_dir());
            let is_ignored = !parts.is_empty() && rules.ignores(&real_path, is_folder);
            match &entry {
                Ok(entry) if is_folder && (is_ignored || !self.enters(entry, &parts, role)) => {
                    entries.skip_current_dir()
                }
                Ok(_) if is_folder => rules.enter(&real_path),
                _ if is_ignored => {}
                Ok(entry) if entry.file_type().is_file() => {
                    self.meet(entry.path(), real_path, &above, &parts, role)
                }
                Ok(_) => {}
                Err(error) => self.note_error(error, path, &parts, is_folder),
            }
        }
        let deleted = self.revision().map(|it| it.deleted_below(&real_folder));
        for below in deleted.unwrap_or_default() {
            let (path, real_path) = (folder.join(below), real_folder.join(below));
            self.meet(&path, real_path, &above, &names_in(below), role);
        }
        Ok(())
    }

    /// A hidden folder is entered for the files that are included, and to say what it hides.
    fn enters(&self, folder: &DirEntry, parts: &[String], role: Role) -> bool {
        let includes = self.request.includes_path;
        match parts.last() {
            _ if !parts.iter().any(|part| part.starts_with('.')) => true,
            Some(name) if is_tools_folder(name) => false,
            // Tools keep links to their whole installation in hidden folders.
            _ if folder.path_is_symlink() => {
                includes.is_some_and(|includes| includes(folder.path()))
            }
            _ => includes.is_some() || role != Role::Neighbour,
        }
    }

    /// `parts` are the names from the folder of the walk down to the file.
    fn meet(
        &mut self,
        path: &Path,
        real_path: PathBuf,
        above: &Above,
        parts: &[String],
        role: Role,
    ) {
        let mut place = Place::walked(above, parts.iter().map(String::as_str));
        let is_included = place.include(path, self.request.includes_path);
        if let Some(hidden) = hidden_part(parts).filter(|_| !is_included) {
            // Hidden folders can be vast, so only the likeliest files in them are opened.
            let is_likely = place.kind() == NameKind::Page || place.file_name().ends_with(".txt");
            if is_likely
                && role != Role::Neighbour
                && let Ok(file) = File::open(path)
                && let Some(page) =
                    PassedOver::if_wikitext(&shown(path), Some(hidden), Peeked::new(file).head())
            {
                self.hidden.insert(real_path, page);
            }
        } else if place.kind().is_worth_opening() {
            let file = InputFile {
                size: path.metadata().ok().map(|metadata| metadata.len()),
                ..self.file(path, place, role)
            };
            self.push(real_path, file);
        }
    }

    /// A loop of links has no I/O error, and a dead link matters only if it stood for pages.
    fn note_error(
        &mut self,
        error: &walkdir::Error,
        path: &Path,
        parts: &[String],
        is_folder: bool,
    ) {
        let kind = NameKind::of(parts.last().map_or("", String::as_str));
        let is_included = self
            .request
            .includes_path
            .is_some_and(|includes| includes(path));
        let holds_pages = is_folder || matches!(kind, NameKind::Page | NameKind::Dump);
        let is_wanted = is_included || holds_pages && hidden_part(parts).is_none();
        if let Some(error) = error.io_error()
            && is_wanted
            && !(self.request.excludes_path)(path)
        {
            self.errors.push(Problem::from_io(&shown(path), error));
        }
    }
}

fn names_in(path: &Path) -> Vec<String> {
    path.iter()
        .map(|name| name.to_string_lossy().into_owned())
        .collect()
}
