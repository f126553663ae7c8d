//! Calls: what a name leads to, and how a template is transcluded.

use super::{Called, Demand, Expander, First, Given};
use crate::expand::limits::{Limit, MAX_BYTES};
use crate::expand::obstacle::Subject;
use crate::expand::{
    CallSite, Document, Effects, FirstArgument, Frame, Function, Head, Mode, Obstacle, Piece,
    Printer, Reason, Source, Text, Trouble, piece, slice,
};
use crate::expr::MediaWikiVersion;
use crate::wikitext::{Node, Span};

/// A head takes `{{{|safesubst:}}}` for its default, but a stray `|=1` in the caller does give it a
/// value.
fn fills_subst_parameter(CallSite { frame, call }: CallSite, head: &Head) -> bool {
    let name = match head {
        Head::Function(_, first) => &call.name.nodes[..first.rest],
        _ => &call.name.nodes,
    };
    name.iter().any(|node| {
        let Node::Parameter(parameter) = node else {
            return false;
        };
        let name = Node::plain_text(&parameter.name.nodes, frame.document.text());
        name.is_some_and(|name| frame.argument(name.trim()).is_some())
    })
}

fn has_token_in_name(CallSite { frame, call }: CallSite) -> bool {
    frame.first_token(call.name.span).is_some()
}

/// A token that is only guessed is not taken to spoil a function's name.
fn has_token_in_function(CallSite { frame, call }: CallSite, first: FirstArgument) -> bool {
    let token = frame.first_token(Span::new(call.name.span.start, first.text.start));
    token.is_some_and(|(_, value)| piece::obstacle_in(value).is_none())
}

/// Whether a call holds a tag that the wiki may lack, and whose pipes would then split the call.
fn holds_guessed_tag(CallSite { frame, call }: CallSite) -> bool {
    let starts = &frame.document.tree.guessed_tags;
    let next = starts.get(starts.partition_point(|start| *start < call.span.start));
    next.is_some_and(|start| *start < call.span.end)
}

/// Whether a text starts a list or a table.
fn starts_block(text: &[Piece]) -> bool {
    let mut bytes = text.iter().flat_map(|piece| piece.text.bytes());
    matches!(
        (bytes.next(), bytes.next()),
        (Some(b':' | b';' | b'#' | b'*'), _) | (Some(b'{'), Some(b'|'))
    )
}

impl<'a> Expander<'a> {
    pub(super) fn call(&mut self, call_site: CallSite<'a>, demand: Demand) {
        let start = self.pieces.len();
        match call_site.document().head(call_site.call, self.library) {
            Head::Computed => self.computed_call(call_site, None, demand),
            head if fills_subst_parameter(call_site, head) => {
                self.computed_call(call_site, Some(head), demand)
            }
            Head::Function(_, first) if has_token_in_function(call_site, *first) => {
                self.computed_call(call_site, None, demand)
            }
            Head::Function(function, first) => {
                self.call_function(*function, call_site, First::Written(*first), demand)
            }
            _ if has_token_in_name(call_site) => self.computed_call(call_site, None, demand),
            head => self.named_call(call_site, head, None, demand),
        }
        if holds_guessed_tag(call_site) {
            self.unknown(call_site.meets(Reason::Extension));
        }
        if demand == Demand::Value {
            self.record.work += (self.pieces.len() - start) / 16;
            self.drop_if_exhausted(start);
            self.bytes += piece::length(&self.pieces[start..]);
            self.start_list_on_new_line(call_site, start);
        }
        if self.record.is_cut_short() {
            self.record.stopped_at.get_or_insert(call_site);
        }
        let place = (&call_site.document().page.title, call_site.call.span.start);
        if let Ok(number) = self.options.watched_calls.binary_search(&place) {
            let result = self.arena.alloc_slice_copy(&self.pieces[start..]);
            self.record.watched.push((number, result));
        }
    }

    /// What a call that stands at the start of a text gives, if its template gives this.
    pub fn as_result_of_call(&mut self, call_site: CallSite<'a>, result: Text<'a>) -> Text<'a> {
        self.capture(|expander| {
            if starts_block(result) {
                expander.print(call_site, Printer::Other, "\n", &[]);
            }
            expander.repeat(result);
        })
    }

    fn start_list_on_new_line(&mut self, call_site: CallSite<'a>, start: usize) {
        if starts_block(&self.pieces[start..]) && !call_site.call.starts_line {
            self.print(call_site, Printer::Other, "\n", &[]);
            self.pieces[start..].rotate_right(1);
        }
    }

    fn call_function(
        &mut self,
        function: Function,
        site: CallSite<'a>,
        first: First<'a>,
        demand: Demand,
    ) {
        self.function(Called {
            function,
            site,
            first,
            demand,
        })
    }

    /// `foreseen` is what the analysis took the name for. A call that leads elsewhere is unknown,
    /// so that no shortcut can miss what lies there.
    fn computed_call(&mut self, call_site: CallSite<'a>, foreseen: Option<&Head>, demand: Demand) {
        let start = self.pieces.len();
        self.nodes(&call_site.call.name.nodes, call_site.frame, Demand::Value);
        let untrimmed = &*self.arena.alloc_slice_copy(&self.pieces[start..]);
        piece::trim(&mut self.pieces[start..]);
        let pieces = self.take(start);
        let name = self.flat(pieces);
        let known_part = name.split(crate::expr::HOLE).next().unwrap_or_default();
        if let Some((function, argument)) = self.library.function_at_start(known_part) {
            if foreseen.is_some_and(|it| !matches!(it, Head::Function(it, _) if *it == function)) {
                return self.unknown_template(call_site, Reason::Unsupported);
            }
            let first: Vec<_> =
                slice(pieces, known_part.len() - argument.len()..name.len()).collect();
            let first = self.arena.alloc_slice_copy(&first);
            piece::trim(first);
            return self.call_function(function, call_site, First::Expanded(first), demand);
        }
        if let Some(obstacle) = piece::obstacle_in(pieces) {
            return self.unknown_template(call_site, obstacle);
        }
        let has_arguments = !call_site.call.arguments.is_empty();
        let head = match self.head_named(name, has_arguments) {
            Ok(head) => head,
            Err(obstacle) => return self.unknown_template(call_site, obstacle),
        };
        let head = match (head, foreseen) {
            (Head::Template(own), Some(Head::Template(other))) if own == *other => {
                Head::Template(own)
            }
            (Head::Template(_), Some(_)) => Head::Unknown(Reason::Unsupported),
            (head, _) => head,
        };
        if let Head::Unknown(reason) = head {
            let obstacle = Obstacle::from(reason).met_in(Subject::Expanded(name));
            return self.unknown_template(call_site, obstacle);
        }
        self.named_call(call_site, &head, Some(untrimmed), demand);
    }

    /// What a whole, trimmed name means on the page that is being shown.
    pub fn head_named(&mut self, name: &str, has_arguments: bool) -> Result<Head, Obstacle<'a>> {
        match self.library.head_named(name, has_arguments) {
            Head::Computed if !self.options.is_anywhere => {
                let has_subpages = self.has_subpages(self.shown.namespace)?;
                Ok(self.library.relative_head(name, self.shown, has_subpages))
            }
            head => Ok(head),
        }
    }

    /// Where neither the site nor an assumption tells, the record notes the question.
    pub fn has_subpages(&mut self, namespace: i32) -> Result<bool, Obstacle<'a>> {
        let stated = self.library.site().has_subpages(namespace);
        (stated.or(self.options.assumed.has_subpages(namespace))).ok_or_else(|| {
            self.record.asks_for_subpages.get_or_insert(namespace);
            Obstacle::from(Reason::Setting).met_in(Subject::Subpages(namespace))
        })
    }

    fn named_call(
        &mut self,
        call_site: CallSite<'a>,
        head: &Head,
        name: Option<&'a [Piece<'a>]>,
        demand: Demand,
    ) {
        match head {
            Head::Variable(word) => self.call_function(*word, call_site, First::Absent, demand),
            Head::Template(number) => {
                self.transclude(call_site, self.library.document(*number), demand)
            }
            Head::Missing(title) => {
                let name = self.library.site().full_name(title);
                self.pieces.push(Piece {
                    text: self.format(format_args!("[[:{name}]]")),
                    source: Source::Missing(call_site),
                });
            }
            Head::Unknown(reason) => self.unknown_template(call_site, *reason),
            Head::Computed => self.unknown_template(call_site, Reason::Parameter),
            Head::Literal | Head::Function(..) => self.print_braces(call_site, name, demand),
        }
    }

    fn print_braces(
        &mut self,
        CallSite { frame, call }: CallSite<'a>,
        name: Option<&'a [Piece<'a>]>,
        demand: Demand,
    ) {
        self.typed(frame, Span::new(call.span.start, call.name.span.start));
        match name {
            Some(name) => self.repeat(name),
            None => self.nodes(&call.name.nodes, frame, demand),
        }
        for part in &call.arguments {
            self.typed(frame, Span::new(part.span.start - 1, part.span.start));
            self.nodes_in_place(&part.nodes, frame, demand);
        }
        self.typed(frame, Span::new(call.span.end - 2, call.span.end));
    }

    /// Calls a template with arguments that are expanded already.
    pub fn call_with(
        &mut self,
        call_site: CallSite<'a>,
        head: &Head,
        arguments: &[Given<'a>],
        demand: Demand,
    ) {
        let Head::Template(number) = head else {
            return self.named_call(call_site, head, None, demand);
        };
        let document = self.edited_or(self.library.document(*number));
        if !self.report_loop(call_site, document) {
            let frame = self.frame_with(call_site, document, arguments);
            self.nodes(&document.tree.nodes, frame, demand);
        }
    }

    /// Every transclusion comes this way.
    pub fn edited_or(&mut self, document: &'a Document) -> &'a Document {
        let watched = self
            .options
            .watched_pages
            .binary_search(&document.page.title);
        self.record.transcludes_watched_page |= watched.is_ok();
        let mut edited = self.options.overlay.iter();
        edited
            .find(|edited| edited.is_same_page(document))
            .unwrap_or(document)
    }

    /// Prints MediaWiki's complaint if transcluding the page here would loop.
    fn report_loop(&mut self, call_site: CallSite<'a>, document: &'a Document) -> bool {
        let loops = call_site.is_inside(document);
        if loops {
            let name = self.library.site().full_name(&document.page.title);
            let colon = if self.library.site().mediawiki() < MediaWikiVersion::V1_43 {
                ""
            } else {
                ":"
            };
            let message =
                format!("<span class=\"error\">Template loop detected: [[{colon}{name}]]</span>");
            let printer = self.complain(call_site, Trouble::Other, &[]);
            self.print(call_site, printer, &message, &[]);
        }
        loops
    }

    fn transclude(&mut self, call_site: CallSite<'a>, document: &'a Document, demand: Demand) {
        let document = self.edited_or(document);
        if self.report_loop(call_site, document) {
            return;
        }
        if self.follows_store() && call_site.call.arguments.is_empty() {
            return self.transclude_once(call_site, document, demand);
        }
        self.run_template(call_site, document, demand);
    }

    /// In one frame, MediaWiki expands a template without arguments only once, unless it uses
    /// Variables. That shows where it uses arrays or loops.
    fn transclude_once(&mut self, call_site: CallSite<'a>, document: &'a Document, demand: Demand) {
        let is_same_call = |(frame, callee, _): &&(&Frame<'a>, &Document, Text)| {
            frame.is_same(call_site.frame) && std::ptr::eq(*callee, document)
        };
        self.record.work += self.kept_outputs.len() / 16;
        if let Some((.., output)) = self.kept_outputs.iter().find(is_same_call) {
            return self.repeat(output);
        }
        let (start, uses, variable_uses) =
            (self.pieces.len(), self.store.uses, self.store.variable_uses);
        let may_use_store = document.effects(self.library).may_have(Effects::USES_STORE);
        self.run_template(
            call_site,
            document,
            if may_use_store { Demand::Value } else { demand },
        );
        if self.store.uses > uses
            && self.store.variable_uses == variable_uses
            && !self.is_speculating
        {
            let output = self.arena.alloc_slice_copy(&self.pieces[start..]);
            self.kept_outputs.push((call_site.frame, document, output));
        }
    }

    fn run_template(&mut self, call_site: CallSite<'a>, document: &'a Document, demand: Demand) {
        let frame = self.frame(call_site, document, &call_site.call.arguments);
        let start = self.pieces.len();
        // To tell whether an unknown took the arguments, all of the template is needed.
        let needs_all = call_site.frame.is_root()
            && (frame.arguments_that_matter != 0 || self.options.mode == Mode::Full);
        if needs_all && self.may_skim(demand) {
            self.nodes(&document.tree.nodes, frame, demand);
            return self.skim_arguments(frame, |argument| argument.value.get().is_none());
        }
        self.nodes(
            &document.tree.nodes,
            frame,
            if needs_all { Demand::Value } else { demand },
        );
        if self.bytes > MAX_BYTES && demand == Demand::Value {
            self.record.note_limit(Limit::Size);
            self.pieces.truncate(start);
            return self.unknown(Reason::Limit);
        }
        if demand == Demand::Value && self.may_ask() {
            self.ask_about_template(call_site, frame, start);
        }
        if needs_all {
            let unread = (frame.arguments.iter()).filter(|argument| argument.value.get().is_none());
            let unread = unread.map(|argument| &argument.part.nodes[..]);
            self.pass_to_any_unknown_since(start, call_site.frame, unread);
        }
    }
}
