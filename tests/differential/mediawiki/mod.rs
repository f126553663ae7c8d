//! Asks a real MediaWiki, which is installed on first use.

mod served;

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub use self::served::ServedWiki;
use crate::wiki::{NOW, Page, Wiki};

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/differential/mediawiki");

pub static VERSION: LazyLock<String> =
    LazyLock::new(|| env::var("DIFFERENTIAL_MEDIAWIKI").unwrap_or("1.43".into()));

static INSTALLATION: LazyLock<PathBuf> = LazyLock::new(|| {
    let cache = env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cache")));
    let folder = cache
        .unwrap_or_else(|| env!("CARGO_TARGET_TMPDIR").into())
        .join(format!("exprlint-differential-{}", *VERSION));
    let script = Path::new(SCRIPTS).join("install.sh");
    let run = Command::new("bash")
        .arg(script)
        .arg(&folder)
        .arg(&*VERSION)
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let log = [run.stdout, run.stderr].concat();
    assert!(
        run.status.success(),
        "cannot install MediaWiki:\n{}",
        String::from_utf8_lossy(&log)
    );
    folder.join("packages/usr/share/mediawiki")
});

/// The version of the PHP that runs MediaWiki, as `8.2`. Rounding depends on it.
pub static PHP_VERSION: LazyLock<String> = LazyLock::new(|| {
    LazyLock::force(&INSTALLATION);
    let run = Command::new("php")
        .args(["-r", "echo PHP_MAJOR_VERSION, '.', PHP_MINOR_VERSION;"])
        .output()
        .unwrap();
    String::from_utf8(run.stdout).unwrap()
});

/// What each case expands to. None where MediaWiki throws an exception.
pub fn expand(wiki: &Wiki, cases: &[Page]) -> Vec<Option<String>> {
    let request = serde_json::json!({ "now": NOW, "pages": wiki.pages, "cases": cases });
    // PHP takes what a date leaves out from the system's clock, so that has to stand still as well.
    let run = assert_cmd::Command::new("faketime")
        .args([
            "--exclude-monotonic",
            "-f",
            &NOW.replace('T', " ").replace('Z', ""),
        ])
        .args(["php", "-d", "display_errors=stderr"])
        .arg(Path::new(SCRIPTS).join("bridge.php"))
        .arg("--conf")
        .arg(Path::new(SCRIPTS).join("settings.php"))
        .env("MW_INSTALL_PATH", &*INSTALLATION)
        .env("WIKI_LANGUAGE", wiki.language)
        .env("WIKI_TIME_ZONE", wiki.settings.timezone)
        .env(
            "WIKI_TRANSLATES_NUMERALS",
            wiki.settings.translate_numerals.to_string(),
        )
        .env("WIKI_HAS_SUBPAGES", wiki.settings.subpages.to_string())
        .env("TZ", "UTC")
        .write_stdin(request.to_string())
        .output()
        .unwrap();
    let outputs: Vec<_> = serde_json::from_slice(&run.stdout).unwrap_or_else(|error| {
        panic!(
            "MediaWiki gave no answer ({error}):\n{}",
            String::from_utf8_lossy(&[run.stdout, run.stderr].concat())
        )
    });
    assert_eq!(outputs.len(), cases.len());
    outputs
}

/// Whether English output holds one of the messages of `#expr`, or that of `#time` for a bad date.
pub fn shows_calculation_error(output: &str) -> bool {
    let starts = [
        "Expression error",
        "Division by zero",
        "Invalid argument for",
        "In ",
        "Error: Invalid time",
    ];
    output
        .split("<strong class=\"error\">")
        .skip(1)
        .any(|message| starts.iter().any(|start| message.starts_with(start)))
}
