//! Walks paths, opens containers, decodes text, and turns exports, page files and live wikis into
//! pages.
//!
//! [`read`] is the first pass. It unpacks each input once, notes where every page's text lies, and
//! indexes the titles of each wiki. A [`Wiki`] then gives any page by its title, and
//! [`Wiki::visit`] is the second pass.
//!
//! Nothing here fails as a whole: what cannot be read becomes a [`Problem`], and the rest is kept.
//! Results are the same at any number of threads. Memory does not follow the size of the input,
//! since texts stay in their file, or go to a temporary one along with the index.

mod answers;
mod bzip2;
mod census;
mod container;
mod draft;
mod encoding;
mod eras;
mod export;
mod files;
mod guess_language;
mod jobs;
mod live;
mod page_file;
mod pages;
mod past;
mod siteinfo;
mod sites;
mod store;
mod stream;
#[cfg(test)]
mod tests;
mod xml;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

pub(crate) use self::answers::{answers_beside, write_answers};
pub(crate) use self::draft::Draft;
pub(crate) use self::eras::Earlier;
use self::eras::Eras;
pub(crate) use self::export::{ExportWriter, ExportedPage};
use self::files::{InputFile, Listing, NameKind, PathFilter, Role};
pub(crate) use self::files::{PassedOver, is_address};
pub(crate) use self::live::{
    BotPassword, EarlierFetch, EditOutcome, Editor, LiveOptions, LiveWikis, Mirror,
};
pub(crate) use self::page_file::rewrite;
pub(crate) use self::pages::Wiki;
pub(crate) use self::past::{Past, Revision};
pub(crate) use self::siteinfo::read_siteinfo;
pub(crate) use self::sites::SiteSettings;
use self::sites::Sources;
use self::store::{Document, Naming, Spool};

/// The largest text that is read, as the input stores it. MediaWiki allows 2 MiB, which escaping
/// can make 12.
const MAX_PAGE_BYTES: usize = 16 << 20;

pub(crate) type TextFilter<'a> = &'a (dyn Fn(&RawText) -> bool + Sync);

pub(crate) struct Request<'a> {
    /// To lint; `-` is standard input, and an address is a live wiki.
    pub paths: &'a [PathBuf],
    /// To expand with, in every wiki. A linted page wins over one of these, and a file in both
    /// lists is linted.
    pub templates: &'a [PathBuf],
    /// The folder of the configuration file, from which the title of a single file counts.
    pub root: Option<&'a Path>,
    /// Whether the other pages of the repository serve expansion too.
    pub wants_neighbours: bool,
    pub site: &'a SiteSettings,
    pub live: &'a LiveWikis,
    /// If given, each wiki is also read as it was.
    pub past: Option<&'a Past>,
    /// Is given a file's path as reports show it. Such a file serves expansion, but is not linted.
    pub excludes_path: PathFilter<'a>,
    /// The same for further files to read as pages, if there are any.
    pub includes_path: Option<PathFilter<'a>>,
    /// Pages that fail this are counted and exist, but have no text and are never visited.
    pub keep: Option<TextFilter<'a>>,
    pub progress: &'a dyn Progress,
}

/// Each pass starts anew. The first counts the bytes of files, and the second those of texts.
pub(crate) trait Progress: Sync {
    fn start(&self, total_bytes: Option<u64>);

    /// A stretch of reading from a live wiki, which counts pages in place of bytes.
    fn start_download(&self, _total_pages: Option<u64>) {}

    /// The same for calls that it is asked to expand.
    fn start_asking(&self, _total_calls: u64) {}

    fn advance(&self, input_bytes: u64, pages: u64);

    /// For what concerns this run, and not its report.
    fn warn(&self, _message: &str) {}

    /// Nothing moves for a while, since a live wiki has to be asked again.
    fn wait(&self, _cause: &str, _time: Duration) {}
}

/// A page's text before it is decoded. Its line ends may be of any kind.
pub(crate) struct RawText<'a> {
    /// UTF-8, perhaps invalid. `<`, `>`, `&`, `"` and `'` may still be XML references; no other
    /// character ever is.
    pub bytes: &'a [u8],
}

#[derive(Default)]
pub(crate) struct Corpus {
    /// With no paths to lint, the templates alone make a wiki.
    pub wikis: Vec<Wiki>,
    /// One for each wiki, if the past was asked for.
    pub earlier: Vec<Earlier>,
    /// Linted exports and page files, also those inside archives.
    pub files: u64,
    /// Pages read from those, of any content model.
    pub pages: u64,
    /// Whether any of those files cannot be rewritten.
    pub has_dumps: bool,
    pub passed_over: Vec<PassedOver>,
    /// Input that could not be read whole.
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

/// Both fields can quote the input, control characters and all.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Problem {
    pub path: String,
    pub message: String,
}

impl Problem {
    fn new(path: &str, message: impl Into<String>) -> Self {
        Self {
            path: path.to_owned(),
            message: message.into(),
        }
    }

    fn from_io(path: &str, error: &io::Error) -> Self {
        let number = error
            .raw_os_error()
            .map(|number| format!(" (os error {number})"))
            .unwrap_or_default();
        Self::new(path, error.to_string().trim_end_matches(&number))
    }
}

/// What reading any file needs.
struct Context<'a> {
    spool: &'a Spool,
    includes_path: Option<PathFilter<'a>>,
    keep: Option<TextFilter<'a>>,
    progress: &'a dyn Progress,
}

/// What reading one file gave.
#[derive(Default)]
struct Harvest {
    documents: Vec<Document>,
    passed_over: Vec<PassedOver>,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
    /// Warnings, unless the container shows that the export was cut off.
    missing_footers: Vec<Problem>,
}

impl Harvest {
    fn error(&mut self, path: &str, message: impl Into<String>) {
        self.errors.push(Problem::new(path, message));
    }

    fn io_error(&mut self, path: &str, error: &io::Error) {
        self.errors.push(Problem::from_io(path, error));
    }

    fn warn(&mut self, path: &str, message: impl Into<String>) {
        self.warnings.push(Problem::new(path, message));
    }
}

/// The first pass, on the current rayon pool.
pub(crate) fn read(request: &Request) -> Corpus {
    let Listing {
        files,
        passed_over,
        errors,
    } = files::list(request);
    let spool = Arc::new(Spool::new());
    let live = request.live.read(request, &spool);
    request
        .progress
        .start(files.iter().map(|file| file.size).sum());
    let context = Context {
        spool: &spool,
        includes_path: request.includes_path,
        keep: request.keep,
        progress: request.progress,
    };
    let mut harvests: Vec<_> = files
        .par_iter()
        .with_max_len(1)
        .map(|file| container::read_file(&context, file))
        .collect();

    let warnings = match request.site.siteinfo {
        Some(_) => Vec::new(),
        None => add_siteinfo(&files, &mut harvests),
    };

    add_answers(&files, &mut harvests);

    let mut corpus = Corpus {
        passed_over,
        errors: [&errors[..], &live.errors].concat(),
        warnings: [&warnings[..], &live.warnings].concat(),
        pages: live.own.iter().map(|document| document.pages()).sum(),
        ..Corpus::default()
    };
    let (mut own, mut serving) = (live.own.clone(), live.serving.clone());
    let mut eras = Eras::default();
    for (file, harvest) in files.iter().zip(harvests) {
        if file.role == Role::Linted {
            corpus.files += harvest
                .documents
                .chunk_by(|one, next| one.origin.path == next.origin.path)
                .count() as u64;
            corpus.has_dumps |= harvest
                .documents
                .iter()
                .any(|document| document.origin.file.is_none());
            corpus.pages += harvest.documents.iter().map(Document::pages).sum::<u64>();
        }
        // Excluding a broken file is the way to be rid of its errors.
        if matches!(file.role, Role::Linted | Role::Templates) {
            corpus.passed_over.extend(harvest.passed_over);
            corpus.errors.extend(harvest.errors);
            corpus
                .warnings
                .extend(harvest.warnings.into_iter().chain(harvest.missing_footers));
        }
        let documents = if matches!(file.role, Role::Templates | Role::Neighbour) {
            &mut serving
        } else {
            &mut own
        };
        let first = documents.len();
        documents.extend(harvest.documents.into_iter().map(Arc::new));
        if let Some(past) = request.past {
            eras.note(&documents[first..], file.era, past);
        }
    }

    corpus
        .passed_over
        .retain(|file| !(request.excludes_path)(Path::new(&file.path)));

    let has_role = |role| files.iter().any(|file| file.role == role);
    let has_excluded = own.iter().any(|document| !document.origin.linted)
        || has_role(Role::Excluded) && !has_role(Role::Linted);
    if corpus.pages == 0 && !request.paths.is_empty() && corpus.errors.is_empty() && !has_excluded {
        let message = match PassedOver::advice(&corpus.passed_over) {
            Some(advice) => format!("found no wiki pages, but {advice}"),
            None => "found no wiki pages: expected an XML export, or files that end in .wiki, \
                .wikitext, .mediawiki or .mw; --include adds others"
                .into(),
        };
        corpus
            .errors
            .push(Problem::new(&listed(request.paths), message));
    }
    let mut groups = sites::group(own);
    if groups.is_empty() && !serving.is_empty() {
        groups.push(Vec::new());
    }
    for own in groups {
        let sources = Sources {
            settings: request.site,
            own: &own,
            serving: &serving,
        };
        let (site, warnings) = sources.site();
        corpus.warnings.extend(warnings);
        let documents = [&own[..], &serving].concat();
        let former_site = sources.former_site();
        let wiki_of = |some: &[Arc<Document>]| {
            let on_demand = live.on_demand(&documents);
            Wiki::new(
                site.clone(),
                former_site.clone(),
                some,
                on_demand,
                spool.clone(),
            )
        };
        let earlier = request
            .past
            .map(|_| eras.earlier(&documents, |some| Ok(wiki_of(some)?.0)));
        let both = earlier
            .transpose()
            .and_then(|earlier| Ok((earlier, wiki_of(&eras.present(&documents))?)));
        match both {
            Ok((earlier, (wiki, warnings))) => {
                corpus.earlier.extend(earlier);
                corpus.wikis.push(wiki);
                corpus.warnings.extend(warnings);
            }
            Err(error) => corpus
                .errors
                .push(Problem::from_io(&documents[0].origin.path, &error)),
        }
    }
    corpus.errors.dedup();
    corpus
}

/// Gives each export the siteinfo that lies beside its file. Returns the warnings.
fn add_siteinfo(files: &[InputFile], harvests: &mut [Harvest]) -> Vec<Problem> {
    let mut finder = siteinfo::Finder::default();
    for (file, harvest) in files.iter().zip(harvests) {
        for document in &mut harvest.documents {
            if let (Some(path), Naming::Export(header)) = (&file.path, &mut document.naming) {
                header.siteinfo_beside = finder.beside(path, header);
            }
        }
    }
    finder.warnings
}

/// Gives each export the answers that were saved beside its file.
fn add_answers(files: &[InputFile], harvests: &mut [Harvest]) {
    for (file, harvest) in files.iter().zip(harvests) {
        let first = harvest.documents.first_mut().map(|it| &mut it.naming);
        let (Some(path), Some(Naming::Export(header))) = (&file.path, first) else {
            continue;
        };
        match answers::read_beside(path) {
            Some(Ok(saved)) => header.answers.get_or_insert_default().extend(saved),
            Some(Err(problem)) => harvest.errors.push(problem),
            None => {}
        }
    }
}

/// Whether a walk would take this file for a page or a dump.
pub(crate) fn is_named_as_input(path: &Path) -> bool {
    matches!(
        NameKind::of(&path.file_name().unwrap_or_default().to_string_lossy()),
        NameKind::Page | NameKind::Dump
    )
}

fn listed(paths: &[PathBuf]) -> String {
    let shown = |path: &PathBuf| {
        if path.as_os_str() == "-" {
            "<stdin>".into()
        } else {
            path.display().to_string()
        }
    };
    paths.iter().map(shown).collect::<Vec<_>>().join(", ")
}
