//! Made-up wikis, the same on every run.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use fastrand::Rng;

const PLAIN_TEMPLATES: usize = 500;
const WORDS: usize = 20_000;
pub const MODULE: u32 = 828;

/// An infobox and what it calls: about twenty calculations for each article.
const CALCULATING: [(&str, &str); 8] = [
    (
        "Infobox place",
        "{| class=\"infobox\"\n! {{{name|{{PAGENAME}}}}}\n\
         {{#if: {{{area|}}}|{{Row|Area|{{Convert|{{{area}}}|km2}}}}}}\n\
         {{#if: {{{height|}}}|{{Row|Height|{{Convert|{{{height}}}|m}}}}}}\n\
         {{#if: {{{people|}}}|{{Row|People|{{formatnum:{{{people}}}}} \
         ({{Round|{{{people}}} / {{{area}}}|1}} per km²)}}}}\n\
         {{#if: {{{january|}}}|{{Row|January|{{Convert|{{{january}}}|C}}}}}}\n\
         {{Row|Place|{{Degrees|{{{north}}}}} N, {{Degrees|{{{east}}}}} E}}\n\
         {{Row|Age|{{Age|{{{year}}}|{{{month}}}|{{{day}}}}} years}}\n|}",
    ),
    ("Row", "|-\n! {{{1}}}\n| {{{2}}}"),
    ("Is number", "{{#iferror: {{#expr: {{{1|?}}} }}||yes}}"),
    (
        "Round",
        "{{formatnum: {{#expr: ({{{1}}}) round {{{2|0}}} }} }}",
    ),
    (
        "Convert",
        "{{#if: {{Is number|{{{1}}}}}|{{formatnum:{{{1}}}}} {{#switch: {{{2}}}\
         |km2=km² ({{Round|{{{1}}} / 2.589988|1}} sq mi)|m=m ({{Round|{{{1}}} / 0.3048}} ft)\
         |C=°C ({{Round|{{{1}}} * 1.8 + 32}} °F)}}|{{{1}}}}}",
    ),
    (
        "Degrees",
        "{{#expr: floor(abs({{{1}}}))}}°\
         {{padleft: {{#expr: floor(abs({{{1}}}) * 3600 round 0) / 60 mod 60}}|2}}′\
         {{padleft: {{#expr: (abs({{{1}}}) * 3600 round 0) mod 60}}|2}}″{{#ifexpr: {{{1}}} < 0|−}}",
    ),
    (
        "Age",
        "{{#expr: {{CURRENTYEAR}} - {{{1}}} - {{Is before|{{{2}}}|{{{3}}}}} }}",
    ),
    (
        "Is before",
        "{{#expr: {{CURRENTMONTH}} < {{{1}}} \
         or {{CURRENTMONTH}} = {{{1}}} and {{CURRENTDAY}} < {{{2}}} }}",
    ),
];

/// What makes the rows of infoboxes, and the footnotes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DrawnBy {
    Wikitext,
    Lua,
}

/// A module that only lays out its arguments, and one that calculates.
const MODULES: [(&str, &str); 2] = [
    (
        "Layout",
        "return { row = function(frame)
            local args, row = frame:getParent().args, mw.html.create('tr')
            for _, cell in ipairs(args) do row:tag('td'):wikitext(mw.text.trim(cell)) end
            return tostring(row)
        end }",
    ),
    (
        "Number",
        "return { round = function(frame)
            local args = frame:getParent().args
            local rounded = mw.ext.ParserFunctions.expr('(' .. args[1] .. ') round ' .. (args[2] or 0))
            return mw.getContentLanguage():formatNum(tonumber(rounded))
        end }",
    ),
];

/// The text of a template where Lua does its job.
fn in_lua(name: &str) -> Option<&'static str> {
    match name {
        "Round" => Some("{{#invoke:Number|round}}"),
        _ => (name == "Row" || name.starts_with("Note ")).then_some("{{#invoke:Layout|row}}"),
    }
}

fn plain_template(number: usize) -> String {
    let next = (number + 1..PLAIN_TEMPLATES)
        .next()
        .filter(|_| !number.is_multiple_of(4));
    let inner = next
        .map(|next| format!("{{{{Note {next}|{{{{{{1|}}}}}}}}}}"))
        .unwrap_or_default();
    format!(
        "<span class=\"note\">{{{{#if: {{{{{{1|}}}}}}|''{{{{{{1}}}}}}''|note}}}}</span>\
         {inner}<noinclude>[[Category:Notes]]</noinclude>"
    )
}

fn infobox(random: &mut Rng) -> String {
    // One page in a thousand has an editor's slip.
    let people = if random.u32(..1000) == 0 {
        "12,480".to_owned()
    } else {
        random.u32(10..900_000).to_string()
    };
    let mut decimal = |limit: f64| format!("{:.2}", 1.0 + random.f64() * limit);
    let (area, height, january, north, east) = (
        decimal(900.0),
        decimal(2000.0),
        decimal(20.0),
        decimal(80.0),
        decimal(170.0),
    );
    let (year, month, day) = (
        random.u32(1200..2020),
        random.u32(1..=12),
        random.u32(1..=28),
    );
    format!(
        "{{{{Infobox place\n| area = {area}\n| height = {height}\n| people = {people}\n\
         | january = {january}\n| north = {north}\n| east = {east}\n\
         | year = {year}\n| month = {month}\n| day = {day}\n}}}}\n"
    )
}

/// Prose of about 4 kB, in which a few words are common and most are rare.
fn prose(random: &mut Rng, words: &[String]) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(100..900) {
        let word = &words[(WORDS as f64).powf(random.f64()) as usize - 1];
        text += &match random.u32(..100) {
            0 => format!(
                "<ref>{{{{Note {}|{word}}}}}</ref> ",
                random.usize(..PLAIN_TEMPLATES)
            ),
            1 => format!("{word}.\n\n"),
            2..8 => format!("[[{word}]] "),
            _ => format!("{word} "),
        };
    }
    text
}

pub fn write_page(
    out: &mut impl Write,
    namespace: u32,
    title: &str,
    text: &str,
) -> io::Result<usize> {
    let text = text
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let model = if namespace == MODULE {
        "Scribunto"
    } else {
        "wikitext"
    };
    let page = format!(
        "  <page>\n    <title>{title}</title>\n    <ns>{namespace}</ns>\n    <revision>\n      \
         <timestamp>2026-01-01T00:00:00Z</timestamp>\n      <model>{model}</model>\n      \
         <text xml:space=\"preserve\">{text}</text>\n    </revision>\n  </page>\n"
    );
    out.write_all(page.as_bytes()).map(|()| page.len())
}

/// `share` of the articles call the calculating templates, which come last.
pub fn write_dump(path: &Path, bytes: usize, share: f64, drawn_by: DrawnBy) -> io::Result<()> {
    let mut random = Rng::with_seed(1);
    let words: Vec<String> = (0..WORDS)
        .map(|_| {
            (0..random.usize(2..10))
                .map(|_| random.lowercase())
                .collect()
        })
        .collect();
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "<mediawiki xml:lang=\"en\">")?;
    let (mut written, mut number) = (0, 0);
    while written < bytes {
        number += 1;
        let head = if random.f64() < share {
            infobox(&mut random)
        } else {
            String::new()
        };
        written += write_page(
            &mut out,
            0,
            &format!("Place {number}"),
            &(head + &prose(&mut random, &words)),
        )?;
    }
    let plain =
        (0..PLAIN_TEMPLATES).map(|number| (format!("Note {number}"), plain_template(number)));
    for (name, text) in plain.chain(CALCULATING.map(|(name, text)| (name.into(), text.into()))) {
        let text = in_lua(&name)
            .filter(|_| drawn_by == DrawnBy::Lua)
            .unwrap_or(&text);
        write_page(&mut out, 10, &format!("Template:{name}"), text)?;
    }
    for (name, source) in MODULES {
        write_page(&mut out, MODULE, &format!("Module:{name}"), source)?;
    }
    writeln!(out, "</mediawiki>")?;
    out.flush()
}

/// Every template calculates, and every third can print `-0` or reuse an exponent.
pub fn write_repository(folder: &Path, count: usize) -> io::Result<()> {
    let folder = folder.join("Template");
    fs::create_dir_all(&folder)?;
    for number in 0..count {
        let (name, text) = CALCULATING[number % CALCULATING.len()];
        let name = if number < CALCULATING.len() {
            name.into()
        } else {
            format!("{name} {number}")
        };
        let own = match number % 6 {
            _ if number < CALCULATING.len() => String::new(),
            0 => format!("{{{{#expr: ({{{{{{1}}}}}} - {number}) / 1.8 round 0}}}}"),
            3 => format!("{{{{formatnum: {{{{#expr: {{{{{{1}}}}}} / {number}000}}}} }}}}"),
            _ => format!("{{{{#expr: {{{{{{1}}}}}} * {number} + {{{{{{2|0}}}}}} }}}}"),
        };
        fs::write(folder.join(format!("{name}.wiki")), format!("{text} {own}"))?;
    }
    Ok(())
}

/// As many navigation boxes as articles. Each article calls two, and none calculates.
pub fn write_wide_dump(path: &Path, count: usize) -> io::Result<()> {
    let mut random = Rng::with_seed(1);
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "<mediawiki xml:lang=\"en\">")?;
    write_page(&mut out, 10, "Template:Link", "[[{{{1}}}|{{{label}}}]]")?;
    for number in 0..count {
        let link = |_| {
            format!(
                "{{{{Link|Place {}|label=a place nearby}}}} ",
                random.usize(..count)
            )
        };
        let links: String = (0..40).map(link).collect();
        write_page(&mut out, 10, &format!("Template:Near {number}"), &links)?;
        let text = format!(
            "A place. {{{{Near {number}}}}} {{{{Near {}}}}}",
            random.usize(..count)
        );
        write_page(&mut out, 0, &format!("Place {number}"), &text)?;
    }
    writeln!(out, "</mediawiki>")?;
    out.flush()
}

/// Each article hands a template a number with a thousands separator.
pub fn write_faulty_dump(path: &Path, count: usize) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "<mediawiki xml:lang=\"en\">")?;
    let density = "{{#expr: {{{people}}} / {{{area}}} round 1}}";
    write_page(&mut out, 10, "Template:Density", density)?;
    for number in 0..count {
        let people = format!("{},{:03}", 1 + number / 1000, number % 1000);
        let text = format!(
            "A town in the valley, by the river. {{{{Density|people={people}|area=12}}}} people \
             live on each square kilometre."
        );
        write_page(&mut out, 0, &format!("Town number {number}"), &text)?;
    }
    writeln!(out, "</mediawiki>")?;
    out.flush()
}
