//! Runs git. Only commands that read are used, so the work tree and the index stay as they are.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

/// What a command prints, or else its complaint.
pub(super) fn run(folder: &Path, arguments: &[&str]) -> io::Result<Result<Vec<u8>, String>> {
    let output = command(folder, arguments).output()?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    let first_line = complaint.lines().next().unwrap_or_default();
    Ok(match output.status.success() {
        true => Ok(output.stdout),
        false => Err(first_line.trim_start_matches("fatal: ").to_owned()),
    })
}

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    command.arg("-C").arg(folder).args(arguments);
    command.env("GIT_OPTIONAL_LOCKS", "0");
    // A hook is told the repository but not its top, which git would then take `folder` for.
    if std::env::var_os("GIT_WORK_TREE").is_none() {
        command.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE");
    }
    command
}

#[cfg(unix)]
pub(super) fn path_of(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub(super) fn path_of(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

/// One process that gives the contents of any number of files.
pub(super) struct Objects {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Objects {
    pub fn open(folder: &Path) -> io::Result<Self> {
        let mut child = command(folder, &["cat-file", "--batch", "--follow-symlinks"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let answers = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        Ok(Self {
            child,
            answers: BufReader::new(answers),
        })
    }

    /// Returns false where the name leads to no file, as a link out of the repository does.
    pub fn copy(&mut self, name: &str, out: &mut dyn Write) -> io::Result<bool> {
        let questions = self.child.stdin.as_mut();
        writeln!(questions.ok_or(io::ErrorKind::BrokenPipe)?, "{name}")?;
        let mut header = String::new();
        self.answers.read_line(&mut header)?;
        let mut fields = header.split_ascii_whitespace().rev();
        let size = fields.next().and_then(|size| size.parse().ok());
        let size = size.ok_or_else(|| io::Error::other("git does not have its earlier text"))?;
        let is_file = fields.next() == Some("blob");
        let mut content = self.answers.by_ref().take(size);
        let copied = match is_file {
            true => io::copy(&mut content, out),
            false => Ok(0),
        };
        // The next answer must find the stream at its start, also after a failure.
        io::copy(&mut content, &mut io::sink())?;
        self.answers.read_exact(&mut [0])?;
        copied.map(|_| is_file)
    }
}

impl Drop for Objects {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        _ = self.child.wait();
    }
}
