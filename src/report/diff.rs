//! Unified diffs, as `git apply` and `patch -p1` read them.

use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use similar::udiff::UnifiedHunkHeader;
use similar::{Algorithm, ChangeTag, capture_diff_slices, group_diff_ops};

use super::terminal::is_active;
use super::{printable, relative_path};

const CONTEXT_LINES: usize = 3;

/// Who reads a diff.
#[derive(Clone, Copy)]
pub(crate) enum Reader {
    /// Gets colours, and no character that a terminal would act on.
    Person,
    /// Gets every byte as it is.
    Tool,
}

pub(crate) fn write(
    path: &str,
    versions: [&[u8]; 2],
    reader: Reader,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut write_line = |style: Style, line: &[u8]| match reader {
        Reader::Tool => out.write_all(line).and_then(|()| out.write_all(b"\n")),
        Reader::Person => {
            let line = printable(String::from_utf8_lossy(line).trim_end_matches(['\r', '\t']));
            writeln!(out, "{style}{line}{style:#}")
        }
    };
    let [old, new] = versions.map(|bytes| {
        bytes
            .split_inclusive(|byte| *byte == b'\n')
            .collect::<Vec<_>>()
    });
    let hunks = group_diff_ops(
        capture_diff_slices(Algorithm::Myers, &old, &new),
        CONTEXT_LINES,
    );
    if !hunks.is_empty() {
        write_line(
            Style::new().bold(),
            format!("--- {}", file_name("a", path)).as_bytes(),
        )?;
        write_line(
            Style::new().bold(),
            format!("+++ {}", file_name("b", path)).as_bytes(),
        )?;
    }
    for hunk in hunks {
        write_line(
            AnsiColor::Cyan.on_default(),
            UnifiedHunkHeader::new(&hunk).to_string().as_bytes(),
        )?;
        for change in hunk.iter().flat_map(|step| step.iter_changes(&old, &new)) {
            let (sign, style) = match change.tag() {
                ChangeTag::Equal => (b" ", Style::new()),
                ChangeTag::Delete => (b"-", AnsiColor::Red.on_default()),
                ChangeTag::Insert => (b"+", AnsiColor::Green.on_default()),
            };
            let line = change.value().strip_suffix(b"\n");
            write_line(style, &[sign, line.unwrap_or(change.value())].concat())?;
            if line.is_none() {
                write_line(Style::new(), b"\\ No newline at end of file")?;
            }
        }
    }
    Ok(())
}

/// As git writes it: in quotes where it needs escapes, and with a tab to end one that has spaces.
fn file_name(side: &str, path: &str) -> String {
    let name = format!("{side}/{}", relative_path(path).trim_start_matches('/'));
    let needs_escape = |character| is_active(character) || matches!(character, '"' | '\\');
    if !name.contains(needs_escape) {
        return if name.contains(' ') {
            name + "\t"
        } else {
            name
        };
    }
    let escaped = name.chars().map(|character| {
        let text = character.to_string();
        if needs_escape(character) {
            text.bytes().map(|byte| format!("\\{byte:03o}")).collect()
        } else {
            text
        }
    });
    format!("\"{}\"", escaped.collect::<String>())
}
