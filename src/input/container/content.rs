//! Decides what an unpacked file is, and reads it or says why not.

use std::io::{self, Read};
use std::path::Path;

use super::{Source, json};
use crate::input::files::{NameKind, PassedOver, without_compression_ending};
use crate::input::store::InPlace;
use crate::input::stream::Peeked;
use crate::input::{Harvest, encoding, export, page_file};
use crate::wiki::Origin;

impl Source<'_> {
    /// `file` is the regular file that holds just these bytes, if there is one.
    pub(super) fn read_content(
        self,
        mut stream: Peeked<&mut dyn Read>,
        file: Option<&Path>,
        in_place: Option<InPlace>,
        harvest: &mut Harvest,
    ) -> io::Result<()> {
        let origin = |in_export, file| Origin {
            path: self.shown.into(),
            file,
            in_export,
            linted: self.is_linted,
            former_titles: Vec::new(),
        };
        let (head, kind) = (stream.head(), self.place.kind());
        if export::starts_export(head) {
            export::read(self.context, stream, origin(true, None), in_place, harvest);
            return Ok(());
        }
        let is_page = self.should_be_page(head);
        // A template may hold anything, JSON too.
        let is_template_data = is_page && kind != NameKind::Unknown && self.place.is_among_pages();
        if let Some(json) = json::kind_of(kind, head).filter(|_| !is_template_data) {
            return self.refuse_json(json, harvest);
        }
        let is_expected = is_page || self.is_named && kind == NameKind::Dump;
        if is_expected && encoding::is_utf32(head) {
            return Err(io::Error::other(
                "UTF-32 cannot be read; convert the file to UTF-8",
            ));
        }
        // XML on a pipe is a dump gone wrong, not a page.
        let is_other_xml = kind != NameKind::Page && head.trim_ascii_start().starts_with(b"<?xml");
        if is_page && !encoding::is_binary(head) && !is_other_xml {
            let origin = origin(false, file.map(Path::to_owned));
            return page_file::read(self.context, &mut stream, origin, self.place, harvest);
        }
        if let Some(error) = stream
            .take_error()
            .filter(|_| self.is_named || kind != NameKind::Unknown)
        {
            return Err(error);
        }
        if let Some(message) = self.broken_promise(stream.head(), is_expected) {
            return Err(io::Error::other(message));
        }
        if self.is_named && kind == NameKind::Other {
            harvest.warn(
                self.shown,
                "skipped, since it is neither wikitext nor an export",
            );
        } else if !is_page && !is_other_xml {
            harvest
                .passed_over
                .extend(PassedOver::if_wikitext(self.shown, None, stream.head()));
        }
        Ok(())
    }

    fn should_be_page(self, head: &[u8]) -> bool {
        // An empty pipe is more likely a failed download than an empty page.
        let is_asked_for = self.is_named && !head.is_empty();
        match self.place.kind() {
            NameKind::Page | NameKind::Included | NameKind::Module => true,
            NameKind::Plain => is_asked_for || self.place.is_among_pages(),
            NameKind::Unknown => is_asked_for,
            NameKind::Dump
            | NameKind::DumpCompanion
            | NameKind::Json
            | NameKind::JsonLines
            | NameKind::Other => false,
        }
    }

    fn refuse_json(self, json: &str, harvest: &mut Harvest) -> io::Result<()> {
        let message = format!("this is {json}, and exprlint reads only wikitext and XML exports");
        match self.place.kind() {
            // A shell's * also names the baseline and other settings.
            NameKind::Json | NameKind::Included => {
                harvest.warn(self.shown, format!("skipped: {message}"))
            }
            _ if self.is_named => return Err(io::Error::other(message)),
            // A walk does not open these, so this one is what an archive was made for.
            NameKind::JsonLines => harvest.warn(self.shown, format!("skipped: {message}")),
            _ => {}
        }
        Ok(())
    }

    /// What is wrong with a file that should have held pages, by its name or since it was named.
    fn broken_promise(self, head: &[u8], is_expected: bool) -> Option<&'static str> {
        let (name, kind) = (self.place.file_name(), self.place.kind());
        let is_text = !encoding::is_binary(head);
        // What lies in a folder may be any XML, but a compressed file that calls itself XML was
        // meant as a dump.
        let is_packed_xml = kind == NameKind::Dump
            && without_compression_ending(name) != name
            && name.contains(".xml");
        let is_broken = kind == NameKind::Page
            || is_expected && self.is_named
            || is_packed_xml && (head.is_empty() || !is_text);
        is_broken.then_some(match kind {
            _ if head.is_empty() => "the file is empty",
            NameKind::Page => "this is not text",
            _ if is_text => {
                "this is not a MediaWiki export: it does not start with <mediawiki> or <page>"
            }
            _ => "this is neither text nor a known kind of container",
        })
    }
}
