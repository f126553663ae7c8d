//! A temporary folder to run the program in, and what a run gave.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// A `math-error`.
pub const ERROR: &str = "{{#expr: 1/0}}";
/// A `negative-zero`.
pub const WARNING: &str = "{{#expr: -0.2 round 0}}";
/// A `scientific-output`.
pub const NOTE: &str = "{{#expr: 10^20}}";

/// The program, free of the environment that the tests run in.
pub fn program(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_exprlint"));
    for name in [
        "COLUMNS",
        "NO_COLOR",
        "CLICOLOR",
        "CLICOLOR_FORCE",
        "SOURCE_DATE_EPOCH",
        "EXPRLINT_USER",
        "EXPRLINT_PASSWORD",
        "EXPRLINT_HOST",
        "EXPRLINT_CONTACT",
        "EXPRLINT_TIMEOUT",
    ] {
        command.env_remove(name);
    }
    command.current_dir(folder).args(arguments);
    command
}

pub fn in_checkout(arguments: &[&str]) -> Run {
    Run::of(program(Path::new(CHECKOUT), arguments), b"")
}

pub fn export(pages: &[(&str, &str)]) -> String {
    let pages: String = pages
        .iter()
        .map(|(title, text)| page(title, text))
        .collect();
    format!("<mediawiki>\n<siteinfo><dbname>wiki</dbname></siteinfo>\n{pages}</mediawiki>\n")
}

/// Its text starts on its fourth line, in column 7.
pub fn page(title: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!(
        "<page>\n<title>{title}</title>\n<revision>\n<text>{text}</text>\n</revision>\n</page>\n"
    )
}

pub fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Self {
        let folder = Self::empty();
        files
            .iter()
            .for_each(|(name, content)| folder.write(name, content));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    pub fn program(&self, arguments: &[&str]) -> Command {
        program(self.0.path(), arguments)
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(b"", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
        Run::of(self.program(arguments), input.as_ref())
    }

    pub fn json(&self, arguments: &[&str]) -> Run {
        self.run(&[arguments, &["--format", "json"]].concat())
    }

    /// As [`Run::findings`].
    #[track_caller]
    pub fn findings(&self, arguments: &[&str]) -> Vec<String> {
        self.json(arguments).findings()
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: Command, input: &[u8]) -> Self {
        let output = assert_cmd::Command::from_std(command)
            .write_stdin(input)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, part: &str) -> Self {
        assert!(
            self.stdout.contains(part),
            "no {part:?} in:\n{}",
            self.stdout
        );
        self
    }

    #[track_caller]
    pub fn complains(self, part: &str) -> Self {
        assert!(
            self.stderr.contains(part),
            "no {part:?} in:\n{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn value(&self) -> Value {
        match serde_json::from_str(&self.stdout) {
            Ok(value) => value,
            Err(error) => panic!("{error}: {self:#?}"),
        }
    }

    /// Each finding of a JSON report as "page:line rule". The input must have been read whole.
    #[track_caller]
    pub fn findings(&self) -> Vec<String> {
        assert!(self.code < 2, "{self:#?}");
        let brief = |finding: &Value| {
            format!(
                "{}:{} {}",
                finding["page"].as_str().unwrap(),
                finding["line"],
                finding["rule"].as_str().unwrap()
            )
        };
        self.value()["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(brief)
            .collect()
    }
}
