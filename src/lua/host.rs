//! What a module may ask of the wiki.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::store::Store;
use crate::wiki::{Language, Page, Site, Title};

/// The frame in which data is loaded. It has no arguments.
pub(crate) const EMPTY_FRAME: usize = 2;

pub(crate) type Answer<T> = Result<T, Refusal>;

#[derive(Clone, Hash)]
pub(crate) enum Refusal {
    /// The host cannot tell, and knows why.
    Unknown,
    /// Scribunto raises an error here.
    Error(&'static str),
}

/// The name of an argument.
#[derive(Clone, Hash, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub(crate) enum Key {
    Position(i64),
    Name(String),
}

/// Frames go by number: 0 is that of the `#invoke`, and 1 its parent.
pub(crate) trait Host {
    fn site(&self) -> &Site;
    fn store(&self) -> &Store;
    fn now(&mut self) -> Timestamp;
    fn shown_title(&mut self) -> Answer<Title>;
    /// None if it does not exist.
    fn page(&mut self, title: &Title) -> Answer<Option<Page>>;
    fn exists(&mut self, title: &Title) -> Answer<bool>;
    fn redirect_target(&mut self, title: &Title) -> Answer<Option<Title>>;
    fn remark(&mut self, kind: Remark, text: &str);
    fn has_subpages(&mut self, namespace: i32) -> Answer<bool>;
    /// None for a date that cannot be read.
    fn format_date(
        &mut self,
        format: &str,
        date: &str,
        language: &Language,
        is_local: bool,
    ) -> Answer<Option<String>>;
    /// The content of a `<nowiki>`, by its marker.
    fn nowiki(&mut self, marker: &str) -> Answer<String>;

    fn frame_title(&mut self, frame: usize) -> Answer<String>;
    fn argument(&mut self, frame: usize, name: &str) -> Answer<Option<&str>>;
    fn arguments(&mut self, frame: usize) -> Answer<Vec<(&str, &str)>>;
    /// It expands none of them.
    fn argument_names(&mut self, frame: usize) -> Answer<Vec<String>>;
    fn new_frame(
        &mut self,
        parent: usize,
        title: Option<Title>,
        arguments: &[(Key, String)],
    ) -> Answer<usize>;
    fn preprocess(&mut self, frame: usize, text: &str) -> Answer<&str>;
    fn expand_template(&mut self, title: Title, arguments: &[(Key, String)]) -> Answer<&str>;
    /// The arguments are in order, the unnamed ones first.
    fn call_function(
        &mut self,
        frame: usize,
        name: &str,
        arguments: &[(Key, String)],
    ) -> Answer<&str>;
}

impl Key {
    /// PHP takes a name for a number only in its plainest spelling.
    pub fn of(name: &str) -> Self {
        let is_plain = |position: &i64| position.to_string() == name;
        name.parse()
            .ok()
            .filter(is_plain)
            .map_or_else(|| Self::Name(name.into()), Self::Position)
    }
}

/// What a watched module is seen to do with a text.
#[derive(Clone, Copy, Hash, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) enum Remark {
    /// `tonumber` could not read it, though it has a digit.
    Unread,
    /// It was made of a number that is not finite, is -0, or has an exponent.
    Printed,
}
