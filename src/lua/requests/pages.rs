//! Requests about titles and pages.

use unicode_normalization::is_nfc;

use super::{Reply, Request};
use crate::lua::meter::Reason;
use crate::lua::meter::Result;
use crate::lua::trace::Trace;
use crate::wiki::{Page, Title, decode_references, namespace, tidy_title};

pub(crate) fn is_module(page: &Page) -> bool {
    model_of(&page.title) == "Scribunto" && !page.is_wikitext
}

pub(super) fn json(request: &mut Request, host: &mut Trace) -> Reply {
    let is_json = |page: &Page| {
        !page.is_wikitext
            && (page.title.text.ends_with(".json")
                || page.text.trim_start().starts_with(['{', '[']))
    };
    let page = named_page(request, host)?;
    request.charge_for_text(page.as_ref().map_or("", |page| &page.text))?;
    request.reply(page.filter(is_json).map(|page| page.text))
}

fn named_page(request: &mut Request, host: &mut Trace) -> Result<Option<Page>> {
    let name: String = request.read()?;
    let Some(title) = host.site().title(&name, namespace::MAIN) else {
        return Ok(None);
    };
    request.granted(host.page(&title))
}

/// With `is_fixed`, the namespace is no default: a prefix in the text is part of the name.
pub(super) fn title(request: &mut Request, host: &mut Trace, is_fixed: bool) -> Reply {
    let (mut text, number): (String, i32) = request.read()?;
    let site = host.site();
    if is_fixed && number != namespace::MAIN {
        text = format!("{}:{text}", request.known(site.namespace_name(number))?);
    }
    // A fragment by itself is a title with no name.
    let is_plain = site.interwiki_of(&text).is_none()
        && !text.trim_start_matches([':', ' ', '_']).starts_with('#');
    // The site's reading decodes and composes, which `makeTitle` does not; and MediaWiki overlooks
    // some line breaks after a prefix.
    let is_read_alike = is_nfc(&text)
        && !(is_fixed && decode_references(&text) != text)
        && !(text.contains('\n') && text.contains(':'));
    request.known((is_plain && is_read_alike).then_some(()))?;
    let Some(title) = site.title(&text, number) else {
        return request.reply(());
    };
    let tidied = tidy_title(&text);
    let words = tidied.split_once('#').map(|(_, fragment)| fragment);
    request.reply((title.namespace, title.text, words))
}

/// Files and special pages are not in the input.
fn stored_title(request: &mut Request) -> Result<Title> {
    let (namespace, text) = request.read()?;
    if namespace < namespace::MAIN {
        return Err(request.meter.give_up(Reason::LiveValue));
    }
    Ok(Title { namespace, text })
}

pub(super) fn exists(request: &mut Request, host: &mut Trace) -> Reply {
    let title = stored_title(request)?;
    request.reply(request.granted(host.exists(&title))?)
}

/// Few wikis change MediaWiki's punctuation, so a page that is not in the input is taken for
/// absent.
pub(super) fn has_message(request: &mut Request, host: &mut Trace) -> Reply {
    let key: String = request.read()?;
    let title = request.known(host.site().title(&key, namespace::MEDIAWIKI))?;
    request.reply(host.may_exist(&title).unwrap_or(false))
}

pub(super) fn content(request: &mut Request, host: &mut Trace) -> Reply {
    let title = stored_title(request)?;
    request.reply(text_of(&title, request, host)?)
}

fn text_of(title: &Title, request: &Request, host: &mut Trace) -> Result<Option<String>> {
    let text = request.granted(host.page(title))?.map(|page| page.text);
    request.charge_for_text(text.as_deref().unwrap_or_default())?;
    Ok(text)
}

pub(super) fn content_model(request: &mut Request, _: &mut Trace) -> Reply {
    let title = stored_title(request)?;
    request.reply(model_of(&title))
}

pub(super) fn redirect(request: &mut Request, host: &mut Trace) -> Reply {
    let title = stored_title(request)?;
    // The host reads the whole page for its answer, so the call pays for that.
    text_of(&title, request, host)?;
    match request.granted(host.aside().redirect_target(&title))? {
        Some(target) => request.reply((target.namespace, target.text)),
        None => request.reply(None::<i32>),
    }
}

/// The model that a new page of this title would have.
fn model_of(title: &Title) -> &'static str {
    let is_code_page = title.namespace == namespace::MEDIAWIKI
        || title.namespace == namespace::USER && title.text.contains('/');
    let is_module = title.namespace == namespace::MODULE;
    match title.text.rsplit_once('.').map(|(_, ending)| ending) {
        Some("json") if is_code_page || is_module => "json",
        Some("css") if is_code_page => "css",
        Some("js") if is_code_page => "javascript",
        _ if is_module && !title.text.ends_with("/doc") => "Scribunto",
        _ => "wikitext",
    }
}

/// Fandom's wikis load `Dev:Name` from a wiki of its own, which no dump of theirs holds.
pub(crate) fn is_on_shared_wiki(title: &Title) -> bool {
    let prefix = title.text.split_once(':').map(|(prefix, _)| prefix);
    title.namespace == namespace::MAIN && prefix.is_some_and(|it| it.eq_ignore_ascii_case("dev"))
}
