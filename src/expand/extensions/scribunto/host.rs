//! Answers what a running module asks of the wiki.

use std::sync::Arc;

use jiff::Timestamp;

use crate::expand::expander::{Called, Demand, Expander, First, Given};
use crate::expand::{
    Argument, CallSite, Clock, Document, Effects, Frame, Function, Head, Obstacle, Piece, Reason,
    Role, Text, piece,
};
use crate::lua::{self, Answer, EMPTY_FRAME, Host, Key, Refusal, Remark, Store};
use crate::wiki::{Language, Page, Site, Title, namespace};
use crate::wikitext::{BLANKS, Node, View};

const MAX_FRAMES: usize = 100;

/// The wiki, as one `#invoke` sees it.
pub(super) struct InvokeHost<'e, 'a> {
    pub expander: &'e mut Expander<'a>,
    pub call_site: CallSite<'a>,
    pub frames: Vec<Titled<'a>>,
    pub callee: (&'a str, &'a str),
    /// All the text that the module has been handed.
    pub inputs: Vec<Text<'a>>,
    pub unread: Vec<&'a str>,
    pub printed_numbers: Vec<&'a str>,
    /// Why a question was refused.
    pub obstacle: Option<Obstacle<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct Titled<'a> {
    pub frame: &'a Frame<'a>,
    /// None if the frame has the title of its page.
    title: Option<&'a str>,
}

impl<'e, 'a> InvokeHost<'e, 'a> {
    pub fn new(expander: &'e mut Expander<'a>, call_site: CallSite<'a>) -> Self {
        Self {
            expander,
            call_site,
            frames: Vec::new(),
            callee: ("", ""),
            inputs: Vec::new(),
            unread: Vec::new(),
            printed_numbers: Vec::new(),
            obstacle: None,
        }
    }

    pub fn open_frames(&mut self, module: &'a str) {
        let (call_site, page) = (self.call_site, self.call_site.document());
        let after_function = call_site.call.arguments.get(1..).unwrap_or_default();
        let own = self.expander.frame(call_site, page, after_function);
        let empty = self
            .expander
            .frame_with(call_site, call_site.origin().document(), &[]);
        let frames = [(own, Some(module)), (call_site.frame, None), (empty, None)];
        self.frames = frames.map(|(frame, title)| Titled { frame, title }).into();
    }

    fn refuse<T>(&mut self, answer: Result<T, impl Into<Obstacle<'a>>>) -> Answer<T> {
        answer.map_err(|obstacle| {
            self.obstacle = Some(obstacle.into());
            Refusal::Unknown
        })
    }

    fn titled(&self, number: usize) -> Answer<Titled<'a>> {
        self.frames
            .get(number)
            .copied()
            .ok_or(Refusal::Error("there is no such frame"))
    }

    /// A frame whose arguments are known by name.
    fn frame(&mut self, number: usize) -> Answer<&'a Frame<'a>> {
        let frame = self.titled(number)?.frame;
        self.refuse(frame.unknown_arguments.map_or(Ok(frame), Err))
    }

    fn hand_over(&mut self, text: Text<'a>) -> Answer<&'a str> {
        if self.expander.is_exhausted() {
            return self.refuse(Err(Reason::Limit));
        }
        self.inputs.push(text);
        let known = self.expander.known(text);
        self.refuse(known)
    }

    fn read(&mut self, argument: &'a Argument<'a>) -> Answer<&'a str> {
        let value = self.expander.value_of(argument);
        self.hand_over(value)
    }

    fn expand(&mut self, work: impl FnOnce(&mut Expander<'a>)) -> Answer<&'a str> {
        let text = self.expander.capture(work);
        self.hand_over(text)
    }

    /// Text that the module hands back, with the origins of what it was given.
    fn pieces(&mut self, text: &str) -> Text<'a> {
        self.expander.trace_origins(
            self.call_site,
            text,
            &self.inputs,
            self.call_site.meets(Reason::Lua),
        )
    }

    fn given(&mut self, arguments: &[(Key, String)]) -> Vec<Given<'a>> {
        let one = |(key, value): &(Key, String)| match key {
            Key::Position(position) => (
                self.expander.format(format_args!("{position}")),
                false,
                self.pieces(value),
            ),
            Key::Name(name) => (
                &*self.expander.arena.alloc_str(name.trim_matches(BLANKS)),
                true,
                self.pieces(value.trim_matches(BLANKS)),
            ),
        };
        arguments.iter().map(one).collect()
    }

    /// Parses text that the module made up.
    fn generate(&mut self, text: String, view: View, origins: Text<'a>) -> &'a Document {
        let name = self.frames.first().and_then(|own| own.title);
        let title = self
            .site()
            .title(name.unwrap_or_default(), namespace::MODULE);
        let title = title.unwrap_or_else(|| self.expander.shown.clone());
        let document = self.expander.generate(title, text, view, origins);
        self.expander.record.generated.push((document, origins));
        document
    }

    /// Functions expand their own arguments, so each gets a parameter that gives its value.
    fn call_with_parameters(
        &mut self,
        name: &str,
        function: Function,
        first: Text<'a>,
        others: &[(Key, String)],
    ) -> Answer<&'a str> {
        let mut values = Vec::new();
        let mut parameter_for = |value: &String| {
            values.push((Key::Position(values.len() as i64), value.clone()));
            format!("{{{{{{{}}}}}}}", values.len() - 1)
        };
        let parts = others.iter().map(|(key, value)| match key {
            Key::Name(name) => format!("|{}={}", parameter_for(name), parameter_for(value)),
            Key::Position(_) => format!("|{}", parameter_for(value)),
        });
        let text = format!("{{{{{name}:{}}}}}", parts.collect::<String>());
        let document = self.generate(text, View::Transcluded, &[]);
        let values = self.given(&values);
        let frame = self.expander.frame_with(self.call_site, document, &values);
        let [Node::Call(call)] = &document.tree.nodes[..] else {
            return self.refuse(Err(Reason::Lua));
        };
        self.call_at(CallSite { frame, call }, function, first)
    }

    fn call_at(
        &mut self,
        site: CallSite<'a>,
        function: Function,
        first: Text<'a>,
    ) -> Answer<&'a str> {
        let call = Called {
            function,
            site,
            first: First::Expanded(first),
            demand: Demand::Value,
        };
        self.expand(|expander| expander.function(call))
    }
}

impl<'a> Host for InvokeHost<'_, 'a> {
    fn site(&self) -> &Site {
        self.expander.library.site()
    }

    fn store(&self) -> &Store {
        &self.expander.library.facts.lua_store
    }

    fn now(&mut self) -> Timestamp {
        self.expander.record.reads_clock = true;
        self.expander.options.now
    }

    fn shown_title(&mut self) -> Answer<Title> {
        let title = (!self.expander.options.is_anywhere).then(|| self.expander.shown.clone());
        self.refuse(title.ok_or(Reason::Parameter))
    }

    fn page(&mut self, title: &Title) -> Answer<Option<Page>> {
        if !self.exists(title)? {
            return Ok(None);
        }
        let page = self
            .expander
            .library
            .page_for_module(title)
            .ok_or(Reason::Limit);
        self.refuse(page).map(Some)
    }

    fn exists(&mut self, title: &Title) -> Answer<bool> {
        let reason = if title.namespace == namespace::MODULE {
            Reason::MissingModule
        } else if lua::is_on_shared_wiki(title) {
            Reason::Lua
        } else {
            Reason::MissingTemplate
        };
        self.refuse(self.expander.library.exists(title).ok_or(reason))
    }

    fn redirect_target(&mut self, title: &Title) -> Answer<Option<Title>> {
        let library = self.expander.library;
        let page = self.page(title)?.filter(|page| page.is_wikitext);
        let document = page.map(|page| Document::new(Arc::new(page), View::Own, library.tags()));
        Ok(document.and_then(|document| library.redirect(&document).cloned()))
    }

    fn remark(&mut self, kind: Remark, text: &str) {
        let texts = match kind {
            Remark::Unread => &mut self.unread,
            Remark::Printed => &mut self.printed_numbers,
        };
        texts.push(self.expander.arena.alloc_str(text));
    }

    fn has_subpages(&mut self, namespace: i32) -> Answer<bool> {
        let has_subpages = self.expander.has_subpages(namespace);
        self.refuse(has_subpages)
    }

    fn format_date(
        &mut self,
        format: &str,
        date: &str,
        language: &Language,
        is_local: bool,
    ) -> Answer<Option<String>> {
        let clock = if is_local { Clock::Local } else { Clock::Utc };
        self.expander.record.reads_clock = true;
        self.refuse(self.expander.format_date(format, date, language, clock))
    }

    fn nowiki(&mut self, marker: &str) -> Answer<String> {
        let mut pieces = self.inputs.iter().flat_map(|input| input.iter());
        let content = pieces
            .find(|piece| piece.text == marker)
            .and_then(Piece::nowiki);
        self.refuse(content.map(String::from).ok_or(Reason::Lua))
    }

    fn frame_title(&mut self, number: usize) -> Answer<String> {
        let Titled { frame, title } = self.titled(number)?;
        Ok(title.map_or_else(
            || self.site().full_name(&frame.document.page.title),
            String::from,
        ))
    }

    fn argument(&mut self, frame: usize, name: &str) -> Answer<Option<&str>> {
        self.frame(frame)?
            .argument(name)
            .map(|argument| self.read(argument))
            .transpose()
    }

    fn arguments(&mut self, frame: usize) -> Answer<Vec<(&str, &str)>> {
        let arguments = self.frame(frame)?.arguments_in_order();
        let arguments = self.refuse(arguments)?.into_iter();
        arguments
            .map(|argument| Ok((argument.name, self.read(argument)?)))
            .collect()
    }

    fn argument_names(&mut self, frame: usize) -> Answer<Vec<String>> {
        let arguments = self.frame(frame)?.arguments().iter();
        Ok(arguments.map(|argument| argument.name.into()).collect())
    }

    fn new_frame(
        &mut self,
        parent: usize,
        title: Option<Title>,
        arguments: &[(Key, String)],
    ) -> Answer<usize> {
        if self.frames.len() > MAX_FRAMES + 1 {
            return Err(Refusal::Error("there are too many frames"));
        }
        let title = match title {
            Some(title) => self.site().full_name(&title),
            None => self.frame_title(parent)?,
        };
        let arguments = self.given(arguments);
        let frame = self
            .expander
            .frame_with(self.call_site, self.call_site.document(), &arguments);
        self.frames.push(Titled {
            frame,
            title: Some(self.expander.arena.alloc_str(&title)),
        });
        Ok(self.frames.len() - 1)
    }

    fn preprocess(&mut self, number: usize, text: &str) -> Answer<&str> {
        let frame = self.titled(number)?.frame;
        // Scribunto expands all of the frame's arguments first.
        for argument in frame.arguments_in_order().unwrap_or_default() {
            self.expander.value_of(argument);
        }
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let origins = self.pieces(&text);
        if !text.contains(['{', '<']) || piece::obstacle_in(origins).is_some() {
            return self.hand_over(origins);
        }

        let view = if frame.is_root() || number == EMPTY_FRAME {
            View::Own
        } else {
            View::Transcluded
        };
        let document = self.generate(text, view, origins);
        let frame = &*self.expander.arena.alloc(Frame {
            document,
            caller: Some(self.call_site),
            tokens: &[],
            origins: &[],
            ..*frame
        });
        self.expand(|expander| expander.nodes(&document.tree.nodes, frame, Demand::Value))
    }

    fn expand_template(&mut self, title: Title, arguments: &[(Key, String)]) -> Answer<&str> {
        let (library, call_site) = (self.expander.library, self.call_site);
        let head = library.template(title);
        match head {
            Head::Missing(_) => return Err(Refusal::Error("the template does not exist")),
            Head::Template(number)
                if call_site.is_inside(self.expander.edited_or(library.document(number))) =>
            {
                return Err(Refusal::Error("the template calls itself"));
            }
            Head::Unknown(reason) => return self.refuse(Err(reason)),
            _ => {}
        }
        let arguments = self.given(arguments);
        self.expand(|expander| expander.call_with(call_site, &head, &arguments, Demand::Value))
    }

    fn call_function(
        &mut self,
        number: usize,
        name: &str,
        arguments: &[(Key, String)],
    ) -> Answer<&str> {
        let function = self.expander.library.vocabulary.function(name);
        let (Some(function), [(_, first), others @ ..]) = (function, arguments) else {
            return Err(Refusal::Error("there is no such function"));
        };
        self.titled(number)?;
        let first = self.pieces(first.trim_matches(BLANKS));
        let reads_source_or_frame = function.argument_with(Role::Pattern).is_some()
            || function.effects().contains(Effects::READS_ALL_ARGUMENTS);
        if function.effects().contains(Effects::RUNS_MODULE) {
            self.refuse(Err(Reason::Lua))
        } else if reads_source_or_frame {
            self.refuse(Err(Reason::Extension))
        } else if function.calculates() && function.role(1) == Role::Unused {
            // The calculation is then the `#invoke`'s own.
            self.call_at(self.call_site, function, first)
        } else {
            self.call_with_parameters(name, function, first, others)
        }
    }
}
