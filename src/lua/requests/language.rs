//! Requests of `mw.language`.

use super::{Reply, Request};
use crate::expr::Number;
use crate::lua::meter::{Error, Result};
use crate::lua::question::{Question, Response};
use crate::lua::trace::Trace;
use crate::wiki::{Language, Numerals, Site};

fn language(request: &Request, code: &str, site: &Site) -> Result<&'static Language> {
    let found = Language::find(code).filter(|language| language.code == code);
    request.known(found.and_then(|language| language.in_release(site.mediawiki())))
}

fn numerals(request: &Request, code: &str, site: &Site) -> Result<&'static Numerals> {
    Ok(language(request, code, site)?.numerals(site.translates_numerals()))
}

pub(super) fn code(request: &mut Request, site: &Site) -> Reply {
    request.reply(request.known(site.known_language())?.code)
}

pub(super) fn fact(request: &mut Request, site: &Site) -> Reply {
    let (code, key): (String, String) = request.read()?;
    request.reply(*request.known(language(request, &code, site)?.fact(&key).first())?)
}

pub(super) fn case(request: &mut Request, site: &Site) -> Reply {
    let (code, case, text): (String, String, String) = request.read()?;
    let language = language(request, &code, site)?;
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    let has_own_rules = language.has_dotless_i() && text.contains(['i', 'I', 'ı', 'İ']);
    let changed = match case.as_str() {
        _ if has_own_rules => None,
        // Letter by letter: PHP does not give a word's last sigma its own form.
        "lc" => Some(text.chars().flat_map(char::to_lowercase).collect()),
        "lcfirst" => Some(first.to_lowercase() + rest),
        "ucfirst" => {
            (first.to_uppercase().chars().count() <= 1).then(|| language.capitalise(&text))
        }
        _ => Some(text.to_uppercase()),
    };
    request.reply(request.known(changed)?)
}

pub(super) fn format_number(request: &mut Request, site: &Site) -> Reply {
    let (code, number, is_ungrouped): (String, f64, bool) = request.read()?;
    if !number.is_finite() {
        return Err(Error::runtime("only a finite number can be formatted"));
    }
    // PHP is handed a whole number as an integer.
    let is_integer = number.fract() == 0.0 && number.abs() < Number::FLOAT_EXACT_LIMIT as f64;
    let text = if is_integer {
        Number::Integer(number as i64)
    } else {
        Number::Float(number)
    }
    .to_string();
    let numerals = numerals(request, &code, site)?;
    let written = if is_ungrouped {
        Some(numerals.format_ungrouped(&text))
    } else {
        numerals.format_number(&text)
    };
    request.reply(request.known(written)?)
}

pub(super) fn read_number(request: &mut Request, site: &Site) -> Reply {
    let (code, text): (String, String) = request.read()?;
    request.reply(numerals(request, &code, site)?.unformat_number(&text))
}

pub(super) fn plural(request: &mut Request, site: &Site) -> Reply {
    let (code, count): (String, f64) = request.read()?;
    request.reply(
        request.known(numerals(request, &code, site)?.plural_form(count, count.fract() != 0.0))?,
    )
}

pub(super) fn format_date(request: &mut Request, host: &mut Trace) -> Reply {
    let (code, format, date, is_local): (String, String, String, bool) = request.read()?;
    request.meter.charge(1000 + 30 * format.len())?;
    language(request, &code, host.site())?;
    let question = Question::Date {
        format,
        date,
        language: code,
        is_local,
    };
    match request.granted(host.ask(question))? {
        Response::Text(written) => request.reply(written),
        _ => Err(Error::runtime("the date cannot be read")),
    }
}
