//! What a module finds when it starts, as the survey sees it. A test holds these lists to the real
//! sandbox.

use super::graph::Graph;
use super::value::BuiltIn::{self, *};
use super::value::{FrameMethod, TableId, Value};

/// Some names of a table's fields, with spaces between them, and what each holds.
pub(super) type Fields = [(&'static str, Value)];

const fn method(method: FrameMethod) -> Value {
    Value::BuiltIn(BuiltIn::FrameMethod(method))
}

const fn function(name: &'static str) -> Value {
    Value::BuiltIn(ParserFunction(name))
}

/// Beside `_G` and `mw`.
pub(super) const GLOBALS: &Fields = &[
    ("require", Value::BuiltIn(Load)),
    ("package", Value::BuiltIn(Forbidden)),
    ("rawequal tonumber tostring type", Value::BuiltIn(Inspect)),
    ("assert", Value::BuiltIn(Assert)),
    ("pcall", Value::BuiltIn(ProtectedCall)),
    ("ipairs pairs", Value::BuiltIn(Pairs)),
    ("next", Value::BuiltIn(Next)),
    ("rawset", Value::BuiltIn(RawSet)),
    ("getmetatable", Value::BuiltIn(GetMetatable)),
    ("setmetatable", Value::BuiltIn(SetMetatable)),
    (
        "_VERSION debug error math os rawget select string table unpack xpcall",
        Value::Untracked,
    ),
];

/// Beside `ext` and `language`.
pub(super) const MW: &Fields = &[
    ("getCurrentFrame", Value::BuiltIn(CurrentFrame)),
    ("getContentLanguage", Value::BuiltIn(ContentLanguage)),
    ("loadData", Value::BuiltIn(Load)),
    ("loadJsonData message title", Value::BuiltIn(PageReader)),
    (
        "addWarning allToString clone dumpObject getLanguage getPlainText hash \
         html incrementExpensiveFunctionCount isSubsting log logObject site svg text uri \
         ustring wikibase",
        Value::Untracked,
    ),
];

/// Beside `args`.
pub(super) const FRAME: &Fields = &[
    ("getParent newChild", method(FrameMethod::OtherFrame)),
    ("getTitle", method(FrameMethod::Title)),
    ("argumentPairs getArgument", method(FrameMethod::Arguments)),
    ("expandTemplate", method(FrameMethod::Template)),
    ("callParserFunction", method(FrameMethod::Function)),
    ("extensionTag", method(FrameMethod::Tag)),
    ("preprocess", method(FrameMethod::Preprocess)),
    (
        "newParserValue newTemplateParserValue",
        method(FrameMethod::Forbidden),
    ),
];

const VARIABLES: &Fields = &[
    ("var var_final varexists", function("#var")),
    ("vardefine vardefineecho", function("#vardefine")),
];

const LIBRARY_UTIL: &Fields = &[(
    "checkType checkTypeForIndex checkTypeForNamedArg checkTypeMulti",
    Value::BuiltIn(Inspect),
)];

const PLAIN_MODULES: &[&str] = &["bit32", "debug", "math", "os", "string", "table", "ustring"];
const WAYS_TO_WIKI: &[&str] = &["_G", "mw", "package"];

/// Makes the tables of the sandbox in a graph that has none yet.
pub(super) fn install(graph: &mut Graph) {
    let (globals, frame) = (graph.new_table(), graph.new_table());

    let arguments = graph.new_table();
    let any_argument = graph.table(arguments).under_unknown_key;
    graph.add(any_argument, Value::SomeText);
    fill(graph, frame, FRAME);
    fill(graph, frame, &[("args", Value::Table(arguments))]);

    let foreign = Value::BuiltIn(Foreign);
    let parser_functions = library(graph, &[("expr", function("#expr"))], foreign);
    let variables = library(graph, VARIABLES, foreign);
    let extensions = [
        ("ParserFunctions", parser_functions),
        ("VariablesLua", variables),
    ];
    let ext = library(graph, &extensions, foreign);
    let of_content = [("getContentLanguage", Value::BuiltIn(ContentLanguage))];
    let language = library(graph, &of_content, Value::Untracked);
    let mw = library(
        graph,
        &[MW, &[("ext", ext), ("language", language)]].concat(),
        foreign,
    );
    fill(graph, globals, GLOBALS);
    fill(graph, globals, &[("_G", Value::Table(globals)), ("mw", mw)]);
}

/// Modules join its code to the names of their data.
pub(super) fn new_language(graph: &mut Graph) -> Value {
    library(graph, &[("code", Value::SomeText)], Value::Untracked)
}

/// What `require` gives for a name without a namespace. None for a library that is not here.
pub(super) fn built_in_module(name: &str, graph: &mut Graph) -> Option<Value> {
    Some(match name {
        "libraryUtil" => library(graph, LIBRARY_UTIL, Value::Untracked),
        "strict" => {
            let metatable = graph.table(TableId::GLOBALS).metatable;
            graph.add(metatable, Value::BuiltIn(Forbidden));
            Value::Untracked
        }
        _ if PLAIN_MODULES.contains(&name) => Value::Untracked,
        _ if WAYS_TO_WIKI.contains(&name.split('.').next()?) => Value::BuiltIn(Forbidden),
        _ => return None,
    })
}

pub(super) fn may_start_built_in_module(start: &str) -> bool {
    let start = start.split('.').next().unwrap_or_default();
    let mut names = [&["libraryUtil", "strict"], PLAIN_MODULES, WAYS_TO_WIKI]
        .into_iter()
        .flatten();
    names.any(|name| name.starts_with(start))
}

/// `others` is what any field holds that is not listed.
fn library(graph: &mut Graph, fields: &Fields, others: Value) -> Value {
    let id = graph.new_table();
    fill(graph, id, fields);
    let table = graph.table(id);
    table.default = Some(others);
    let any_field = table.under_any_key;
    graph.add(any_field, others);
    Value::Table(id)
}

fn fill(graph: &mut Graph, table: TableId, fields: &Fields) {
    for (names, value) in fields {
        for name in names.split(' ') {
            let field = graph.named_field(table, name);
            graph.add(field, *value);
        }
    }
}
