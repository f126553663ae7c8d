//! `--cache` never changes a report.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use fastrand::Rng;

use crate::random_wiki::{RandomWiki, TEMPLATES};
use crate::support::{Folder, Run, export};

/// Each function gives a number from another source. A page divides it by zero, so a finding quotes it.
const SOURCES: &str = "
local function title(name) return mw.title.new(name) end
return {
  required = function() return require('Module:Code').value end,
  data = function() return mw.loadData('Module:Table').value end,
  nested = function() return mw.loadData('Module:Outer').value end,
  content = function() return #(title('Note'):getContent() or '') end,
  exists = function() return title('Note').exists and 1 or 2 end,
  absent = function() return pcall(require, 'Module:Table') and 1 or 2 end,
  template = function(frame) return frame:expandTemplate{ title = 'Value' } end,
  argument = function(frame) return frame.args[1] end,
  clock = function() return os.date('!%Y') end,
  zone = function() return mw.getContentLanguage():formatDate('G', '2026-01-02T03:00Z', true) end,
  language = function() return mw.getContentLanguage():formatNum(1234.5):byte(2) end,
  namespace = function() return #mw.site.namespaces[10].name end,
  expr = function() return mw.ext.ParserFunctions.expr('(0.285 * 100) round 0') end,
}";

/// In these pages, `@` stands for a number that edits change.
const EDITED: [(&str, &str); 6] = [
    ("Module:Code", "return { value = @ }"),
    ("Module:Table", "return { value = @ }"),
    (
        "Module:Outer",
        "return { value = require('Module:Code').value + mw.loadData('Module:Table').value + @ }",
    ),
    ("Note", "@@@"),
    ("Template:Value", "@"),
    ("Argument", "{{Shown|{{#invoke:Sources|argument|@}}}}"),
];

const SETTINGS: [(&str, [&str; 2]); 5] = [
    ("timezone", ["\"UTC\"", "\"Asia/Tokyo\""]),
    ("language", ["\"en\"", "\"fr\""]),
    ("php", ["\"8.3\"", "\"8.4\""]),
    ("whole-wiki", ["true", "false"]),
    ("modules", ["\"needed\"", "\"all\""]),
];

struct EditedWiki {
    folder: Folder,
    pages: BTreeMap<String, String>,
    settings: [usize; SETTINGS.len()],
    year: u32,
}

impl EditedWiki {
    fn new(others: Vec<(String, String)>) -> Self {
        let mut pages = BTreeMap::from_iter(others);
        pages.insert("Module:Sources".into(), SOURCES.into());
        pages.extend(EDITED.map(|(title, text)| (title.into(), text.replace('@', "1"))));
        for (name, _) in SOURCES
            .lines()
            .filter_map(|line| line.trim().split_once(" = function"))
        {
            let text = format!("{{{{#expr: {{{{#invoke:Sources|{name}|1}}}} / 0 }}}}");
            pages.insert(format!("Of {name}"), text);
        }
        pages.insert(
            "Template:Shown".into(),
            "<includeonly>{{#expr: {{{1}}} / 0 }}</includeonly>".into(),
        );
        Self {
            folder: Folder::empty(),
            pages,
            settings: [0; _],
            year: 2026,
        }
    }

    fn edit(&mut self, random: &mut Rng, wiki: &mut RandomWiki) {
        let (title, text) = EDITED[random.usize(..EDITED.len())];
        let number = random.usize(..TEMPLATES);
        match random.u8(..8) {
            0 => self.year += 1,
            1 => self.settings[random.usize(..SETTINGS.len())] ^= 1,
            2 => drop(self.pages.remove(title)),
            3 => drop(
                self.pages
                    .insert(format!("Template:T{number}"), wiki.template(number)),
            ),
            _ => drop(
                self.pages
                    .insert(title.into(), text.replace('@', &random.u8(..).to_string())),
            ),
        }
    }

    fn lint(&self, flags: &[&str]) -> Run {
        let pages = Vec::from_iter(self.pages.iter().map(|(title, text)| (&**title, &**text)));
        self.folder.write("dump.xml", export(&pages));
        let line = |((key, values), chosen): (&(&str, [&str; 2]), usize)| {
            format!("{key} = {}\n", values[chosen])
        };
        self.folder.write(
            "exprlint.toml",
            String::from_iter(SETTINGS.iter().zip(self.settings).map(line)),
        );
        let now = format!("--now={}-01-02T03:04:05Z", self.year);
        self.folder
            .json(&[&["dump.xml", &now], flags].concat())
            .exits(1)
    }

    fn cached(&self) -> Run {
        self.lint(&["--cache", "kept"])
    }

    fn cache_file(&self) -> PathBuf {
        let mut entries = fs::read_dir(self.folder.path("kept")).unwrap();
        entries.next().unwrap().unwrap().path()
    }
}

#[test]
fn a_report_is_the_same_after_any_edit() {
    let seeds = std::env::var("PROPERTY_SEEDS").map_or(2, |count| count.parse().unwrap());
    let mut reports = BTreeSet::new();
    for seed in 0..seeds {
        let (mut random, mut source) = (Rng::with_seed(seed), RandomWiki::new(3 * seed));
        let mut wiki = EditedWiki::new(source.pages());
        for round in 0..8 {
            let (cached, plain) = (wiki.cached(), wiki.lint(&[]));
            assert!(cached.stdout == plain.stdout, "seed {seed}, round {round}");
            assert_eq!(cached.stderr, plain.stderr);
            reports.insert(plain.stdout);
            (0..2).for_each(|_| wiki.edit(&mut random, &mut source));
        }
    }
    assert!(reports.len() as u64 > 6 * seeds, "{}", reports.len());
}

#[test]
fn each_source_of_a_result_is_noticed() {
    let mut wiki = EditedWiki::new(Vec::new());
    let mut last = wiki.cached().stdout;
    let mut check = |wiki: &EditedWiki, what: &str| {
        let report = wiki.cached().stdout;
        assert!(report != last, "{what} changes nothing");
        assert!(report == wiki.lint(&[]).stdout, "{what} is overlooked");
        last = report;
    };
    for (title, text) in EDITED {
        wiki.pages.insert(title.into(), text.replace('@', "22"));
        check(&wiki, title);
    }
    for title in ["Note", "Module:Table"] {
        wiki.pages.remove(title);
        check(&wiki, title);
    }
    wiki.year += 1;
    check(&wiki, "the clock");
    for (number, (key, _)) in SETTINGS.iter().enumerate().take(4) {
        wiki.settings[number] = 1;
        check(&wiki, key);
    }
}

/// A run writes the file only if it had to run a module.
#[test]
fn a_second_run_has_no_module_to_run() {
    let wiki = EditedWiki::new(Vec::new());
    wiki.cached();
    let written = || wiki.cache_file().metadata().unwrap().modified().unwrap();
    let first = written();
    assert_eq!(wiki.cached().stderr, "");
    assert_eq!(written(), first);
}

#[test]
fn a_spoilt_cache_is_passed_over_and_made_anew() {
    let wiki = EditedWiki::new(Vec::new());
    let report = wiki.cached().stdout;
    let whole = fs::read(wiki.cache_file()).unwrap();
    let flipped = |place: usize| [&whole[..place], &[!whole[place]], &whole[place + 1..]].concat();
    for (bytes, reason) in [
        (whole[..whole.len() / 2].to_vec(), "damaged"),
        (flipped(whole.len() - 5), "damaged"),
        (Vec::new(), "damaged"),
        (flipped(20), "another build"),
    ] {
        fs::write(wiki.cache_file(), bytes).unwrap();
        let run = wiki.cached().complains("is passed over").complains(reason);
        assert_eq!(run.stdout, report);
        assert_eq!(wiki.cached().stderr, "");
    }
}

#[test]
fn a_cache_that_cannot_be_written_only_warns() {
    let wiki = EditedWiki::new(Vec::new());
    wiki.folder.write("kept", "a file");
    assert_eq!(
        wiki.cached().complains("cannot be written").stdout,
        wiki.lint(&[]).stdout
    );
    assert_eq!(wiki.folder.read("kept"), "a file");
}

#[test]
fn several_runs_share_a_folder_and_leave_other_files() {
    let wiki = EditedWiki::new(Vec::new());
    wiki.folder.write("kept/notes.txt", "mine");
    let report = wiki.lint(&[]).stdout;
    let arguments = [
        "dump.xml",
        "--now=2026-01-02T03:04:05Z",
        "--format=json",
        "--cache=kept",
    ];
    let start = || {
        wiki.folder
            .program(&arguments)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap()
    };
    for run in [start(), start(), start()] {
        assert_eq!(run.wait_with_output().unwrap().stdout, report.as_bytes());
    }
    assert_eq!(wiki.cached().stderr, "");
    assert_eq!(wiki.folder.read("kept/notes.txt"), "mine");
    assert_eq!(fs::read_dir(wiki.folder.path("kept")).unwrap().count(), 2);
}
