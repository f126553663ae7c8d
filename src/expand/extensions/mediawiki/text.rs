//! MediaWiki's functions from text to text.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::anchor::plain_anchor;
use super::page_name;
use crate::expand::expander::{Attempt, Called, Expander, functions};
use crate::expand::extensions::shared::{has_disputed_capital, outside_markers, without_markers};
use crate::expand::{Printer, Reader};
use crate::expr::leading_integer;
use crate::wiki::Language;

functions! {
    CASE {
        names: Functions["lc", "lcfirst", "uc", "ucfirst"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.change_text(call, Printer::Respelling, |expander, texts| {
            change_case(call.function.id(), texts[0], expander.library.site().known_language())
        }),
    }
    pub(crate) PAD_LEFT {
        names: Functions["padleft"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [PADS],
        run: |expander, call| expander.pad(call, |text, padding| padding + text),
    }
    pub(crate) PAD_RIGHT {
        names: Functions["padright"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [PADS],
        run: |expander, call| expander.pad(call, |text, padding| [text, &padding].concat()),
    }
    URL_ENCODE {
        names: Functions["urlencode"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.change_text(call, Printer::Other, |expander, texts| {
            Some(expander.url_encode(&without_markers(texts[0]), texts[1]))
        }),
    }
    ANCHOR_ENCODE {
        names: Functions["anchorencode"],
        arguments: [Shown, Setting, Setting, Setting],
        further: Unused,
        prints: Text,
        effects: [],
        run: |expander, call| expander.change_text(call, Printer::Other, |_, texts| {
            plain_anchor(&without_markers(texts[0]))
        }),
    }
}

const LONGEST_PADDING: i64 = 500;

const QUERY: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

impl<'a> Expander<'a> {
    fn pad(&mut self, call: Called<'a>, join: fn(&str, String) -> String) -> Attempt<'a> {
        let arguments = self.text_arguments(call)?;
        let [text, length, padding, _] = arguments.texts;
        let has_padding = arguments.given > 1;
        let missing = (leading_integer(length).clamp(0, LONGEST_PADDING) as usize)
            .saturating_sub(text.chars().count());
        let filling = without_markers(if has_padding { padding } else { "0" });
        let result = join(text, filling.chars().cycle().take(missing).collect());
        if result != text {
            let reader = Reader::Padding(self.arena.alloc_str(&result));
            self.note_read(call.site, arguments.pieces[0], reader);
        }
        if text.is_empty() && has_padding {
            // Padding nothing is the usual way to cut text short.
            self.rewrite(
                call.site,
                Printer::Other,
                arguments.pieces[2],
                padding,
                &result,
            );
        } else {
            self.print_changed(&arguments, Printer::Respelling, &result);
        }
        Ok(())
    }

    fn url_encode(&self, text: &str, style: &str) -> String {
        match style {
            _ if self.library.vocabulary.is("url_wiki", style) => page_name::encode(text),
            _ if self.library.vocabulary.is("url_path", style) => utf8_percent_encode(text, QUERY)
                .to_string()
                .replace("%7E", "~"),
            _ => utf8_percent_encode(text, QUERY)
                .to_string()
                .replace("%20", "+"),
        }
    }
}

fn change_case(id: &str, text: &str, language: Option<&Language>) -> Option<String> {
    let may_have_dotless_i = language.is_none_or(Language::has_dotless_i);
    let is_disputed = match id {
        "ucfirst" => has_disputed_capital(text) || language.is_none() && text.starts_with('i'),
        "lcfirst" => may_have_dotless_i && text.starts_with(['I', 'İ']),
        _ => may_have_dotless_i && text.contains(['i', 'I', 'ı', 'İ']),
    };
    if is_disputed {
        return None;
    }
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    match id {
        // Letter by letter: PHP does not give a word's last sigma its own form.
        "lc" => outside_markers(text, |part| {
            Some(part.chars().flat_map(char::to_lowercase).collect())
        }),
        "uc" => outside_markers(text, |part| Some(part.to_uppercase())),
        "lcfirst" => Some(first.to_lowercase() + rest),
        _ => Some(language.unwrap_or(Language::english()).capitalise(text)),
    }
}
