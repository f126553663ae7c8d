//! Standard output, standard error, and files that are written whole or not at all.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Component, Path, Prefix};

use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use anstyle::AnsiColor;
use anyhow::Context;

use crate::report::printable;
use crate::temporary::Temporary;

type Writer<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// What becomes of the escape sequences in some output.
#[derive(Clone, Copy)]
pub(super) enum Escapes {
    /// They are colours, and stay only where colours are wanted.
    Colours,
    /// They belong to the text, and always stay.
    Data,
}

impl Escapes {
    fn writer<S: RawStream + AsLockedWrite>(self, stream: S) -> BufWriter<AutoStream<S>> {
        let stream = match self {
            Self::Colours => AutoStream::auto(stream),
            Self::Data => AutoStream::always_ansi(stream),
        };
        BufWriter::with_capacity(1 << 16, stream)
    }
}

pub(super) fn to_stdout(write: Writer) -> anyhow::Result<()> {
    to_file(Path::new("-"), write)
}

/// Whether the output is a terminal, or is to have colours as if it were.
pub(super) fn is_for_people(path: &Path) -> bool {
    let has_colours = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
    path.as_os_str() == "-" && (has_colours || io::stdout().is_terminal())
}

pub(super) fn to_file(path: &Path, write: Writer) -> anyhow::Result<()> {
    to_file_with(Escapes::Colours, path, write)
}

/// `-` is standard output, where a reader that has gone away is no error.
pub(super) fn to_file_with(escapes: Escapes, path: &Path, write: Writer) -> anyhow::Result<()> {
    if path.as_os_str() == "-" {
        let mut out = escapes.writer(io::stdout().lock());
        return match write(&mut out).and_then(|()| out.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            written => written.context("cannot write to standard output"),
        };
    }
    let fill = |file: std::fs::File| {
        let mut out = escapes.writer(file);
        write(&mut out).and_then(|()| out.flush())
    };
    let attempt = || {
        let existing = std::fs::metadata(path).ok();
        // A device or a pipe cannot be replaced, only written to.
        if is_windows_device(path) || existing.as_ref().is_some_and(|it| !it.is_file()) {
            return fill(std::fs::File::create(path)?);
        }
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let (temporary, file) = Temporary::beside(&target)?;
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        fill(file)?;
        temporary.rename_to(&target)
    };
    attempt().with_context(|| format!("cannot write {}", path.display()))
}

/// Such as `NUL`, which has no metadata to tell it by.
fn is_windows_device(path: &Path) -> bool {
    std::path::absolute(path).is_ok_and(|path| match path.components().next() {
        Some(Component::Prefix(prefix)) => matches!(prefix.kind(), Prefix::DeviceNS(_)),
        _ => false,
    })
}

/// None unless standard output is a terminal.
pub(super) fn terminal_width() -> Option<usize> {
    terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| width.0.into())
}

/// The system's words say it all.
pub(super) fn without_error_number(message: &str) -> &str {
    message
        .rsplit_once(" (os error ")
        .map_or(message, |(words, _)| words)
}

/// `level` is `error`, `warning`, `note` or `help`.
pub(super) fn complain(level: &str, message: &str) {
    let colour = match level {
        "error" => AnsiColor::Red,
        "warning" => AnsiColor::Yellow,
        _ => AnsiColor::Green,
    };
    let style = colour.on_default().bold();
    // With nowhere to complain, the exit code still tells.
    writeln!(
        anstream::stderr(),
        "{style}{level}:{style:#} {}",
        printable(message)
    )
    .unwrap_or_default();
}
