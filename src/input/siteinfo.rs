//! Finds and reads files that hold the API's answer to `meta=siteinfo`.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;

use super::Problem;
use super::store::Header;
use crate::wiki::SiteFacts;

/// Many times the answer of the largest wikis.
const MAX_BYTES: u64 = 32 << 20;

/// The file may be gzipped.
pub(crate) fn read_siteinfo(path: &Path) -> Result<SiteFacts, Problem> {
    parse(path).map_err(|error| Problem::from_io(&path.display().to_string(), &error))
}

fn parse(path: &Path) -> io::Result<SiteFacts> {
    let mut file = BufReader::new(File::open(path)?);
    let reader: Box<dyn Read> = if file.fill_buf()?.starts_with(&[0x1F, 0x8B]) {
        Box::new(MultiGzDecoder::new(file))
    } else {
        Box::new(file)
    };
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES).read_to_end(&mut bytes)?;
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let answer = serde_json::from_str(&text)
        .map_err(|error| io::Error::other(format!("this is not JSON: {error}")))?;
    SiteFacts::from_siteinfo(&answer)
        .ok_or_else(|| io::Error::other("this is not the API's answer to meta=siteinfo"))
}

/// Looks beside dumps, and reads each file that it finds there once.
#[derive(Default)]
pub(super) struct Finder {
    known: HashMap<PathBuf, Option<Arc<SiteFacts>>>,
    pub warnings: Vec<Problem>,
}

impl Finder {
    pub fn beside(&mut self, dump: &Path, header: &Header) -> Option<Arc<SiteFacts>> {
        let names = companion_names(dump.file_name()?.to_str()?);
        let mut paths = names.iter().map(|name| dump.with_file_name(name));
        let path = paths.find(|path| path.is_file())?;
        let facts = self.read(&path)?;
        // A folder may hold the dumps of several wikis.
        if let Some((id, dbname)) = facts.dbname.as_deref().zip(header.dbname())
            && !is_id_of(id, dbname)
        {
            let message =
                format!("not used for the wiki \"{dbname}\", since it describes \"{id}\"");
            let warning = Problem::new(&path.display().to_string(), message);
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
            return None;
        }
        Some(facts)
    }

    fn read(&mut self, path: &Path) -> Option<Arc<SiteFacts>> {
        let read = || {
            let warn = |Problem { path, message }| {
                self.warnings
                    .push(Problem::new(&path, format!("skipped: {message}")))
            };
            read_siteinfo(path).map_err(warn).ok().map(Arc::new)
        };
        self.known.entry(path.into()).or_insert_with(read).clone()
    }
}

/// A wiki's id is its database's name, and then the prefix of its tables if they have one.
fn is_id_of(id: &str, dbname: &str) -> bool {
    id.strip_prefix(dbname)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
}

/// The names that a dump's siteinfo may have, from the most particular on.
fn companion_names(dump: &str) -> Vec<String> {
    let stems = dump.rmatch_indices('.').map(|(end, _)| &dump[..end]);
    let own = [dump]
        .into_iter()
        .chain(stems)
        .map(|stem| format!("{stem}.siteinfo.json"));
    // Wikimedia starts the name of each file with the wiki and the date.
    let wiki_and_date = dump.match_indices('-').nth(1).map(|(end, _)| &dump[..end]);
    own.chain(wiki_and_date.map(|start| format!("{start}-siteinfo-namespaces.json")))
        .chain(["siteinfo.json".into()])
        .flat_map(|name| [name.clone(), name + ".gz"])
        .collect()
}
