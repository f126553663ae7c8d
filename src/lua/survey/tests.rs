use super::sandbox::{FRAME, Fields, GLOBALS, MW};
use super::*;
use crate::lua::tests::result_of;

const TOOLS: &str = "
    local p = {}
    function p.tame(frame) return frame.args[1] end
    function p.wild(frame) return frame:expandTemplate{ title = 'Wild' } end
    return p";

fn survey_module(source: &str) -> Option<Survey> {
    let (own, tools) = (Code::of(source), Code::of(TOOLS));
    let load = |name: &Name| match name {
        Name::Whole(name) if name == "Module:M" => Some(vec![own.clone()]),
        Name::Whole(name) if name == "Module:Tools" => Some(vec![tools.clone()]),
        Name::Start(start) if "Module:Tools".starts_with(start) => Some(vec![tools.clone()]),
        _ => Some(vec![None]),
    };
    Survey::of("Module:M", Some("f"), &load)
}

fn survey(body: &str) -> Option<Survey> {
    survey_module(&format!("return {{ f = function(frame) {body} end }}"))
}

fn expanded(body: &str) -> Option<Vec<Expanded>> {
    survey(body).map(|survey| survey.expanded.into_iter().collect())
}

fn template(name: &str) -> Expanded {
    Expanded::Template(Name::Whole(name.into()))
}

#[test]
fn code_that_only_reads_its_arguments_expands_nothing() {
    for body in [
        "return frame.args[1] .. frame:getParent().args.x:upper()",
        "local args = frame == mw.getCurrentFrame() and frame:getParent().args or frame \
         for key, value in pairs(args) do mw.log(args[key], value) end",
        "if type(frame.getParent) == 'function' then return frame:getTitle() end",
        "require('libraryUtil').checkType('f', 1, frame, 'table') require('strict')",
        "local guard = getmetatable(_G) or {} function guard.__index() error() end \
         function guard.__newindex(t, k, v) rawset(t, k, v) end setmetatable(_G, guard) x = frame",
        "return require('Module:Tools').tame(frame)",
        "return mw.loadData('Module:Words/' .. mw.language.getContentLanguage().code)",
        "local function unused() frame:preprocess(frame.args[1]) end -- frame:preprocess(x)",
        "local own = { preprocess = function() end } own:preprocess(frame.args[1])",
        "return select(2, pcall(function() return frame.args[1] end))",
    ] {
        assert_eq!(expanded(body), Some(vec![]), "{body}");
    }
}

#[test]
fn a_frame_is_followed_wherever_it_goes() {
    for body in [
        "frame:@",
        "local m = 'expand' .. 'Template' frame[m](frame, { title = 'Wild' })",
        "local t = { [1] = { frame } } t[1][1]:@",
        "local t = {} t[frame.args[1]] = frame t.x:@",
        "for _, it in ipairs{ 1, frame } do it:@ end",
        "for _, it in next, { a = frame } do it:@ end",
        "for it in function(state) return state end, frame do it:@ end",
        "for it in function(_, last) return last end, nil, frame or nil do it:@ end",
        "saved = frame _G['saved']:@",
        "local function pass(...) return ... end local _, it = pass(1, frame) it:@",
        "local function old(...) arg[1]:@ end old(frame)",
        "local function many() return 1, 2, 3, 4, frame end local _, _, _, _, it = many() it:@",
        "local kept local function keep(it) kept = it end keep(frame) kept:@",
        "local function g() return g end local h = g g = frame h():@",
        "local it = not frame and 1 or frame it:@",
        "local it = frame or 1 if false then return end it:@",
        "local it for i = 1, 2 do if it then it:@ end it = frame end",
        "setmetatable({}, { __index = { it = frame } }).it:@",
        "setmetatable({}, { __index = function() return frame end }).it:@",
        "pcall(frame.expandTemplate, mw.getCurrentFrame(), { title = 'Wild' })",
        "assert(frame):newChild{}:getParent():@",
        "table.sort({}, function() frame:@ end)",
        "tostring(setmetatable({}, { __tostring = function() return frame:@ end }))",
        "require('Module:Tools').wild(frame)",
        "require('Module:T' .. frame.args[1])[frame.args[2]](frame)",
        "local t = {} rawset(t, 'it', frame) t.it:@",
        "setmetatable({}, { __newindex = function(_, _, it) it:@ end }).x = frame",
        "local load = require load('Module:Tools').wild(frame)",
    ] {
        let body = body.replace('@', "expandTemplate{ title = 'Wild' }");
        assert_eq!(expanded(&body), Some(vec![template("Wild")]), "{body}");
    }
}

#[test]
fn what_is_expanded_is_named() {
    let function =
        |name: &str, first: Option<&str>| Expanded::Function(name.into(), first.map(String::from));
    for (body, found) in [
        (
            "frame:expandTemplate{ title = 'Flag/' .. frame.args[1] }",
            Expanded::Template(Name::Start("Flag/".into())),
        ),
        ("frame:callParserFunction('#if', x)", function("#if", None)),
        (
            "frame:callParserFunction{ name = '#ifexist:' .. frame.args[1] }",
            function("#ifexist", None),
        ),
        (
            "frame:extensionTag('ref', x)",
            function("#tag", Some("ref")),
        ),
        ("mw.ext.ParserFunctions.expr(x)", function("#expr", None)),
        (
            "frame:preprocess{ text = '{' .. '{A}}' }",
            Expanded::Wikitext("{{A}}".into()),
        ),
    ] {
        assert_eq!(expanded(body), Some(vec![found]), "{body}");
    }
}

#[test]
fn what_cannot_be_proved_has_no_survey() {
    for body in [
        "frame:preprocess(frame.args[1])",
        "frame:preprocess('<b>' .. mw.title.new('Data').content)",
        "frame[frame.args[1]](frame, frame.args[2])",
        "frame:expandTemplate{ title = ('A'):rep(2) }",
        "local call = { title = 'A' } mw.log(call) frame:expandTemplate(call)",
        "getmetatable(mw).__index({}, 'ext')",
        "require('strict') getmetatable(_G).__newindex(string, 'kept', frame)",
        "frame:callParserFunction('#' .. frame.args[1])",
        "frame:newParserValue('a')",
        "require(frame.args[1])",
        "require('m' .. frame.args[1])",
        "require('mw.' .. frame.args[1])",
        "local it = mw.getContentLanguage() it.code = mw.text require('Module:T' .. it.code)",
        "local it = mw.getContentLanguage() it.kept = frame it:formatNum(1)",
        "require('Module:T' .. setmetatable({}, { __concat = print }))",
        "require('mw').getCurrentFrame()",
        "package.loaded['Module:Tools'].wild(frame)",
        "mw.clone(frame)",
        "mw.clone(mw)",
        "rawget(_G, 'mw')",
        "error{ frame }",
        "assert(false, frame)",
        "local t = { [frame] = true }",
        "string.kept = frame",
        "local t = setmetatable({}, { __newindex = mw.log }) t.x = frame",
        "setmetatable({}, { __call = print })(frame)",
        "local _ = setmetatable({}, { __add = print }) + frame",
        "local step = pairs(setmetatable({}, { __pairs = print })) step(frame)",
        "string.gsub('a', '.', require)",
        "xpcall(mw.getCurrentFrame, print)",
    ] {
        let body = body.replace("print", "function() end");
        assert_eq!(survey(&body), None, "{body}");
    }
}

#[test]
fn a_function_that_a_metatable_makes_is_found() {
    let source = "return setmetatable({}, { __index = function(_, name)
        return function(frame) return frame:expandTemplate{ title = name } end end })";
    let found = survey_module(source).unwrap().expanded;
    assert_eq!(Vec::from_iter(found), [template("f")]);
}

#[test]
fn pages_and_code_that_are_not_followed_are_noted() {
    let notes = |body| survey(body).map(|it| (it.reads_pages, it.runs_unknown_code));
    assert_eq!(notes("mw.title.new('A')"), Some((true, false)));
    assert_eq!(notes("require('Module:Absent')"), Some((false, true)));
    assert_eq!(
        notes("require('local-' .. frame.args[1])"),
        Some((false, true))
    );
    assert_eq!(notes("mw.ext.Other.run()"), Some((false, true)));
    assert_eq!(notes("mw.text.trim('A')"), Some((false, false)));
}

#[test]
fn much_data_does_not_spoil_a_proof() {
    let rows: String = (0..30_000)
        .map(|row| format!("{{ name = 'n{row}' }},"))
        .collect();
    let body = format!("local rows = {{ {rows} }} return rows[frame.args[1]].name");
    assert_eq!(expanded(&body), Some(vec![]));
}

#[test]
fn every_name_in_the_sandbox_is_listed() {
    let tables: [(&str, &Fields, &[&str]); 3] = [
        ("_G", GLOBALS, &["_G", "mw"]),
        ("mw", MW, &["ext", "language"]),
        ("mw.getCurrentFrame()", FRAME, &["args"]),
    ];
    for (table, fields, others) in tables {
        let body = format!(
            "local all = '' for name in next, {table} do all = all .. ' ' .. name end return all"
        );
        let names = result_of(&body);
        let listed = Vec::from_iter(fields.iter().flat_map(|(names, _)| names.split(' ')));
        for name in names.split_whitespace() {
            assert!(listed.contains(&name) || others.contains(&name), "{name}");
        }
        assert!(names.len() > 50, "{names}");
    }
}
