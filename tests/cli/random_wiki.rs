//! Wikis that get to their faults in roundabout ways. In the patterns, `@` stands for inner text,
//! and `%` for the number of a template.

use fastrand::Rng;

pub const TEMPLATES: usize = 12;
const ARTICLES: usize = 24;

const VALUES: &[&str] = &[
    "0",
    "2",
    "-5",
    "word",
    "",
    "1,500",
    "00e100",
    "00e<!-- a code -->100",
    "0{{Zero}}e1",
    "12345678901234567",
    "4 mod 2",
    "31 Febuary 2020",
    "{{#invoke:M|tiny}}",
    "{{#invoke:M|code}}",
    "{{#var:v}}",
    "{{Absent}}",
];

/// Each can make a fault of some value.
const READERS: &[&str] = &[
    "{{#expr: 1 / @ }}",
    "{{#expr: @ * 0}}",
    "{{#expr: @ > 3}}",
    "{{#ifexpr: @ > 1|1|2}}",
    "{{#ifeq: @|000000|1|2}}",
    "{{#ifeq: 12345678901234568.0|@|1|2}}",
    "{{#switch: @|a=3|0=1|2}}",
    "{{#if: @|1|2}}",
    "{{#if: @ > 10|1|2}}",
    "{{#time: Y|@}}",
    "{{formatnum:@}}",
    "{{padleft:@|3|0}}",
    "{#expr: @ }}",
    "{{ifexpr: @|1}}",
    "{{#invoke:M|format|@}}",
    "{{#invoke:M|pad|@}}",
    "{{#invoke:M|method|@}}",
    "{{#invoke:M|content|@}}",
    "{{#invoke:M|loaded|@|Tools}}",
    "{{#invoke:M|current|@}}",
    "{{#invoke:M|library|@}}",
    "{{#invoke:Made|Share|@}}",
    "{{#invoke:M|{{lc:METHOD}}|@}}",
];

const WRAPPERS: &[&str] = &[
    "{{T%|@}}",
    "{{T%|@}}",
    "{{T%|1=@|unread=@}}",
    "{{Alias %|@}}",
    "{{T{{lc:%}}|@}}",
    "{{T<!-- -->%|@}}",
    "{{ {{{|safesubst:}}}T%|@}}",
    "{{#if: {{PAGENAME}}|@}}",
    "{{#if: {{#property:P1}}|@}}",
    "{{#ifeq: {{PAGENAME}}|word|@|@}}",
    "{{#iferror: @|0}}",
    "{{#{{lc:IF}}: x|@}}",
    "{{uc:@}}",
    "{{#vardefine:v|@}}",
    "{{#arraymap:a|,|$$|@}}",
    "{{#tag:ref|@}}",
    "<poem>@</poem>",
    "<ref>@</ref>",
    "{{Absent|@}}",
    "{{#invoke:M|show|@}}",
    "{{#invoke:M|swallow|@}}",
    "{{#invoke:M|parent}}@",
    "{{#invoke:M|keep|@}}",
];

const MODULE: &str = r#"
local p = {}
local function share(frame, value) return frame:expandTemplate{ title = 'Share', args = { value } } end
function p.tiny() return 0.000011 end
function p.code() return '00' .. 'e' .. 100 end
function p.show(frame) return frame.args[1] end
function p.swallow() return 1 end
function p.parent(frame) return frame:getParent().args.unread and '' or '' end
function p.keep(frame) return frame:callParserFunction('#vardefine', 'v', frame.args[1]) end
function p.format(frame) return frame:callParserFunction('formatnum', 1 / 100000) end
function p.pad(frame) return frame:callParserFunction('padleft', frame.args[1], 3) end
function p.method(frame)
  local name = ('etalpmeTdnapxe'):reverse()
  return frame[name](frame, { title = 'Share', args = { frame.args[1] } })
end
function p.content(frame) return frame:preprocess('<b>' .. mw.title.new('Data').content) end
function p.loaded(frame) return require('Module:' .. frame.args[2]).share(frame) end
function p.current(frame) return (string.gsub(frame.args[1], '.+', function(it) return share(mw.getCurrentFrame(), it) end)) end
function p.library(frame) return select(2, pcall(mw.ext.ParserFunctions.expr, '1 /' .. frame.args[1])) end
return p"#;

const FIXED: [(&str, &str); 6] = [
    ("Template:Zero", "0"),
    ("Template:Share", "{{#expr: 1 / {{{1}}} }}"),
    ("Data", "{{Share|{{{1|5}}}}}"),
    ("Module:M", MODULE),
    (
        "Module:Tools",
        "return { share = function(frame) return frame:newChild{}:expandTemplate{ title = 'Sh' .. 'are', args = frame.args } end }",
    ),
    (
        "Module:Made",
        "return setmetatable({}, { __index = function(_, name) return function(frame)
           return frame:expandTemplate{ title = name, args = { frame.args[1] } } end end })",
    ),
];

/// Each language with some English names, and its own for them.
const LANGUAGES: [(&str, &[(&str, &str)]); 3] = [
    ("en", &[]),
    (
        "fr",
        &[
            ("#if:", "#si:"),
            ("#ifeq:", "#si=:"),
            ("ifexpr:", "siexpr:"),
            ("#iferror:", "#sierreur:"),
            ("#switch:", "#selon:"),
            ("#time:", "#heure:"),
            ("#invoke:", "#invoque:"),
            ("formatnum:", "FORMATNOMBRE:"),
            ("padleft:", "BOURRAGEGAUCHE:"),
        ],
    ),
    (
        "ru",
        &[
            ("#if:", "#если:"),
            ("#time:", "#время:"),
            ("#invoke:", "#вызвать:"),
            ("formatnum:", "ФОРМАТИРОВАТЬ_ЧИСЛО:"),
        ],
    ),
];

pub struct RandomWiki {
    random: Rng,
    pub language: &'static str,
    local_names: &'static [(&'static str, &'static str)],
}

impl RandomWiki {
    pub fn new(seed: u64) -> Self {
        let (language, local_names) = LANGUAGES[seed as usize % LANGUAGES.len()];
        Self {
            random: Rng::with_seed(seed),
            language,
            local_names,
        }
    }

    /// Titles and texts.
    pub fn pages(&mut self) -> Vec<(String, String)> {
        let mut pages = Vec::from(FIXED.map(|(title, text)| (title.into(), text.into())));
        for number in 0..TEMPLATES {
            let redirect = format!("#REDIRECT [[Template:T{number}]]");
            pages.push((format!("Template:Alias {number}"), redirect));
            pages.push((format!("Template:T{number}"), self.template(number)));
        }
        for number in 0..ARTICLES {
            let calls = [(); 2].map(|()| self.text(3, TEMPLATES));
            pages.push((format!("P{number}"), self.in_language(calls.join(" and "))));
        }
        pages
    }

    /// It calls only the templates before it.
    pub fn template(&mut self, number: usize) -> String {
        let text = self.text(2, number);
        format!("<includeonly>{}</includeonly>", self.in_language(text))
    }

    fn text(&mut self, depth: usize, level: usize) -> String {
        let choices = match self.random.u8(..8) {
            _ if depth == 0 && level < TEMPLATES && self.random.u8(..4) > 0 => &["{{{1|}}}"],
            _ if depth == 0 => VALUES,
            0..3 => READERS,
            3 => return self.text(depth - 1, level),
            _ => WRAPPERS,
        };
        let pattern = choices[self.random.usize(..choices.len())];
        if level == 0 && pattern.contains('%') {
            return self.text(depth, level);
        }
        let pattern = pattern.replace('%', &self.random.usize(..level.max(1)).to_string());
        let mut parts = pattern.split('@');
        let start = parts.next().unwrap().to_owned();
        parts.fold(start, |text, part| {
            text + &self.text(depth - 1, level) + part
        })
    }

    fn in_language(&self, text: String) -> String {
        (self.local_names.iter()).fold(text, |text, (english, own)| text.replace(english, own))
    }
}
