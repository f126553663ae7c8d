//! Compresses a file as the ending of its name says.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::bail;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    None,
    Bzip2,
    Gzip,
    Xz,
    Zstd,
}

type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

impl Compression {
    pub fn of(path: &Path) -> anyhow::Result<Self> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let mut endings = name.split('.').skip(1);
        if endings.any(|ending| ["7z", "zip", "tar", "tgz", "tbz2", "txz"].contains(&ending)) {
            bail!(
                "cannot write the archive {}; use .xml, alone or with .gz, .bz2, .xz or .zst",
                path.display()
            );
        }
        Ok(match name.rsplit_once('.').map(|(_, ending)| ending) {
            Some("bz2" | "bzip2") => Self::Bzip2,
            Some("gz" | "gzip") => Self::Gzip,
            Some("xz") => Self::Xz,
            Some("zst" | "zstd") => Self::Zstd,
            _ => Self::None,
        })
    }

    pub fn write(self, out: &mut dyn Write, content: Content) -> io::Result<()> {
        match self {
            Self::None => content(out),
            Self::Bzip2 => {
                let encoder = bzip2::write::BzEncoder::new(out, bzip2::Compression::best());
                filled(encoder, content)?.finish().map(drop)
            }
            Self::Gzip => {
                let encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
                filled(encoder, content)?.finish().map(drop)
            }
            Self::Xz => {
                let encoder = lzma_rust2::XzWriter::new(out, lzma_rust2::XzOptions::default())?;
                filled(encoder, content)?.finish().map(drop)
            }
            Self::Zstd => {
                let encoder = zstd::Encoder::new(out, zstd::DEFAULT_COMPRESSION_LEVEL)?;
                filled(encoder, content)?.finish().map(drop)
            }
        }
    }
}

fn filled<W: Write>(encoder: W, content: Content) -> io::Result<W> {
    let mut buffered = BufWriter::with_capacity(1 << 16, encoder);
    content(&mut buffered)?;
    buffered.into_inner().map_err(io::Error::from)
}
