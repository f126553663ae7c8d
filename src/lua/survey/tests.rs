use super::*;

fn survey(source: &str) -> Survey {
    Survey::of(source, |text| text.starts_with("Module:"))
}

/// Those of all the code that a use of the module can run.
fn effects(source: &str, usage: Usage) -> Effects {
    let (survey, mut all) = (survey(source), Effects::default());
    let joins = survey
        .effects_of(&usage)
        .any(|effects| effects.joins_wikitext);
    for effects in survey
        .effects_of(&usage)
        .chain(joins.then_some(&survey.as_wikitext))
    {
        all.expands_anything |= effects.expands_anything;
        all.calls.extend(effects.calls.iter().cloned());
        all.loads.extend(effects.loads.iter().cloned());
    }
    all
}

fn field(name: &str) -> Usage {
    Usage::Field(name.into())
}

fn whole(name: &str) -> Name {
    Name::Whole(name.into())
}

#[test]
fn only_code_counts() {
    let found = effects(
        "local function preprocess(x) end -- frame:preprocess(x)\n--[=[ ]] require(x) ]=] local a = require( 'Module:A' ), require \"B\", 'it\\'s expandTemplate'",
        Usage::Whole,
    );
    assert!(!found.expands_anything);
    let loads = ["Module:A", "B"].map(|name| (Target::Named(whole(name)), Usage::Whole));
    assert_eq!(found.loads, loads);
}

#[test]
fn calls_are_named_where_the_source_tells() {
    for (source, name) in [
        (
            "f:expandTemplate{ args = { title = 'B' }, title = 'A' }",
            whole("A"),
        ),
        (
            "pcall(frame.expandTemplate, frame, { title = 'Track/' .. x })",
            Name::Start("Track/".into()),
        ),
        ("f:callParserFunction('#expr', x)", whole("#expr:")),
        (
            "f:callParserFunction{ name = '#tag:' .. x }",
            whole("#tag:"),
        ),
        (
            "f:preprocess('{{#ifexist:' .. page .. '|1}}')",
            whole("#ifexist:"),
        ),
        (
            "f:preprocess('{{REVISIONID}}') return '{{' .. x .. '}}'",
            whole("REVISIONID"),
        ),
        (
            "f:preprocess(string.format('{{Flag|%s}}', x))",
            whole("Flag"),
        ),
    ] {
        let found = effects(source, Usage::Nothing);
        assert_eq!(
            (found.expands_anything, found.calls),
            (false, vec![name]),
            "{source}"
        );
    }
}

#[test]
fn what_only_running_tells_may_be_anything() {
    for source in [
        "f:preprocess(x)",
        "f:preprocess('{' .. '{A}}')",
        "f:preprocess('{{A<!-- -->|1}}')",
        "f:expandTemplate{ title = 'A', args = { '00e100' } }",
        "f:preprocess('{{' .. x .. '}}')",
        "f:preprocess('{{Flag ' .. x .. '}}')",
        "f:preprocess(('{{%s}}'):format(x))",
        "f:preprocess('' .. title:getContent())",
        "f:expandTemplate(call) local other = { title = 'A' }",
        "f:expandTemplate{ title = x and 'A' or 'B' }",
        "f:callParserFunction('#' .. x)",
        "f['preprocess'](f, x)",
        "mw.ext.ParserFunctions.expr(x)",
    ] {
        assert!(effects(source, Usage::Nothing).expands_anything, "{source}");
    }
}

#[test]
fn a_name_in_a_variable_is_among_the_mentions() {
    let source = "local name = 'Module:Data/' .. x local load = require require('Module:A')";
    assert_eq!(
        effects(source, Usage::Nothing).loads[0],
        (Target::InVariable, Usage::Whole)
    );
    let mentions = survey(source)
        .mentions
        .into_iter()
        .map(|it| (it.name, it.is_in_load));
    assert_eq!(
        Vec::from_iter(mentions),
        [
            (Name::Start("Module:Data/".into()), false),
            (whole("Module:A"), true)
        ]
    );
}

#[test]
fn a_function_that_nothing_names_does_not_count() {
    for definition in [
        "function p.wild(f) return f:preprocess(x) end",
        "function p:wild() if x then repeat self:preprocess(x) until y end end",
        "p.wild = function(f) for _ in x do f:preprocess(x) end end",
        "local function help(f) f:preprocess(x) end function p.wild(f) help(f) end",
        "local help = function(f) f:preprocess(x) end function p.wild(f) return x.. help(f) end",
        "local q = {} function q.help(f) f:preprocess(x) end function p.wild() return q end",
        "function p.wild(f) f:preprocess('' .. x .. '{') end",
    ] {
        let source =
            format!("local p = {{}} {definition} function p.tame(f) return f.wild end return p");
        let expands = |usage| effects(&source, usage).expands_anything;
        assert!(expands(field("wild")) && expands(Usage::Whole), "{source}");
        assert!(
            !expands(field("tame")) && !expands(Usage::Nothing),
            "{source}"
        );
    }
}

#[test]
fn a_function_counts_wherever_it_may_get_to() {
    let wild = "(f) return f:preprocess(x) end";
    for source in [
        "local p = {} function p.wild# function p.main(f) return p.wild(f) end return p",
        "local p = {} function p.wild# function p.main(f) return p[f.args[1]](f) end return p",
        "local p = {} function p.wild# function p.main(f) return p:other(f) end return p",
        "local p = {} function p.wild# function p.main(f) return call(p, f) end return p",
        "local p = {} function p.wild# function p.main(...) local f = ... p.wild(f) end return p",
        "local p = {} function p.wild# function p.main(f) local x = 1. p.wild(f) end return p",
        "local p = {} function p.wild# p.main = p.wild return p",
        "local p = {} function p.wild# return setmetatable({}, { __index = p })",
        "local p = {} function p.__index# setmetatable(p, p) return p",
        "local p = {} local function wild# p.main = wrap(wild) return p",
        "local p = {} function wild# return p",
        "local p = {} p.main, p.wild = function# return p",
        "local p = {} other.p.wild = function# return p",
        "local p = {} function p.sub.wild# return p",
        "local p = {} local p = other function p.wild# return p",
        "local p = {} local a, p = 1, other function p.wild# return p",
        "local p = {} p = other function p.wild# return p",
        "local p = require('Module:Base') function p.wild# return p",
        "p = {} function p.wild# return p",
        "local p = { wild = function# } return p",
    ] {
        let source = source.replace('#', wild);
        assert!(effects(&source, field("main")).expands_anything, "{source}");
    }
}

#[test]
fn of_a_loaded_module_only_what_is_used_counts() {
    for (top_level, body, usage) in [
        ("", "require('Module:A').f()", field("f")),
        ("local a = require 'Module:A'", "a.f()", field("f")),
        ("", "local a = require('Module:A'); a.f()", field("f")),
        ("local a = require('Module:A').f", "", field("f")),
        (
            "",
            "local ok, a = pcall(require, 'Module:A') if a ~= nil and type(a) then a.f() else error(a) end",
            field("f"),
        ),
        (
            "local a = require('Module:A')",
            "return a or b",
            Usage::Whole,
        ),
        ("local a = require('Module:A')", "a:f()", Usage::Whole),
        ("local a = require('Module:A')", "return a", Usage::Whole),
        ("local a = require('Module:A') or b", "", Usage::Whole),
        ("a = require('Module:A')", "", Usage::Whole),
        ("", "require('Module:A')[name]()", Usage::Whole),
        ("", "pcall(require, 'Module:A')", Usage::Whole),
    ] {
        let unused = "function p.other() require('Module:B').g() a.g() end";
        let source =
            format!("local p = {{}} {top_level} function p.main() {body} end {unused} return p");
        let mut loads = effects(&source, field("main")).loads;
        loads.retain(|(_, usage)| *usage != Usage::Nothing);
        assert_eq!(
            loads,
            [(Target::Named(whole("Module:A")), usage)],
            "{source}"
        );
    }
}

#[test]
fn any_text_can_be_surveyed() {
    let words = Vec::from_iter(
        "local function end p . f = ( ) { } return require 'M:A' ; , do :".split(' '),
    );
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let chosen = (0..random.usize(..16)).map(|_| words[random.usize(..words.len())]);
        let source = format!("local p = {{}} {}", Vec::from_iter(chosen).join(" "));
        assert!(!effects(&source, Usage::Whole).expands_anything, "{source}");
    }
}
