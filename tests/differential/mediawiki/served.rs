//! A real wiki on loopback, which starts empty and is thrown away.

use std::fs;
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::{INSTALLATION, SCRIPTS};

pub struct ServedWiki {
    /// Holds the databases.
    folder: tempfile::TempDir,
    host: String,
    variables: Vec<(&'static str, &'static str)>,
    server: Option<Child>,
}

impl ServedWiki {
    /// `variables` are those that the installation's settings read.
    pub fn start(variables: &[(&'static str, &'static str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let installed = INSTALLATION.join("../../../../database");
        for name in [
            "my_wiki.sqlite",
            "my_wiki_jobqueue.sqlite",
            "my_wiki_l10n_cache.sqlite",
        ] {
            fs::copy(installed.join(name), folder.path().join(name)).unwrap();
        }
        let free = TcpListener::bind("127.0.0.1:0")
            .unwrap()
            .local_addr()
            .unwrap();
        let mut wiki = Self {
            folder,
            host: free.to_string(),
            variables: variables.into(),
            server: None,
        };
        let mut php = wiki.php();
        php.args(["-d", "opcache.enable_cli=1", "-S", &wiki.host, "-t"])
            .arg(&*INSTALLATION);
        wiki.server = Some(
            php.stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        );
        for _ in 0..600 {
            if TcpStream::connect(free).is_ok() {
                return wiki;
            }
            std::thread::sleep(Duration::from_millis(100));
        }
        panic!("PHP's server did not start");
    }

    fn php(&self) -> Command {
        let mut php = Command::new("php");
        php.env("MW_INSTALL_PATH", &*INSTALLATION)
            .env("MW_CONFIG_FILE", Path::new(SCRIPTS).join("served.php"))
            .env("WIKI_SERVER", self.url(""))
            .env("WIKI_FOLDER", self.folder.path())
            .envs(self.variables.iter().copied())
            .stdin(Stdio::null());
        php
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.host)
    }

    /// A place for the test's own files.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Runs one of MediaWiki's maintenance scripts, and returns what it prints.
    pub fn maintain(&self, script: &str, arguments: &[&str]) -> String {
        let mut php = self.php();
        php.arg(INSTALLATION.join("maintenance").join(script))
            .args(arguments);
        let run = php.current_dir(self.folder.path()).output().unwrap();
        assert!(run.status.success(), "{script}: {run:?}");
        String::from_utf8(run.stdout).unwrap()
    }

    /// From now on, only those who have logged in may read.
    pub fn make_private(&self) {
        fs::write(self.path("private"), "").unwrap();
    }
}

impl Drop for ServedWiki {
    fn drop(&mut self) {
        if let Some(server) = &mut self.server {
            server
                .kill()
                .and_then(|()| server.wait().map(drop))
                .unwrap_or_default();
        }
    }
}
