//! Holds the bounded matcher to the one in Lua's C library, on seeded random patterns.

use std::rc::Rc;

use fastrand::Rng;
use mlua::{Function, Lua, LuaString};

use crate::lua::meter::{Allowance, Meter, TOO_MANY_STEPS};
use crate::lua::native;

/// Gives a function that describes what one of the implementations does with some arguments.
const DESCRIBER: &str = r#"
local native, loadPatterns, loadString = ...
local implementations = { c = {}, bytes = string, characters = native.ustring }
for name, original in pairs(string) do implementations.c[name] = original end
loadString(native, { libraries = { patterns = loadPatterns() } })

local function list(...)
    local values = { select('#', ...) }
    for index = 1, select('#', ...) do
        local value = select(index, ...)
        values[index + 1] = type(value) .. ' ' .. tostring(value)
    end
    return table.concat(values, '|')
end
local function odd(first) return #tostring(first) % 2 == 1 and 1.5 end
local computed = setmetatable({}, { __index = function (_, key) return odd(key) end })
local replacements = { list, odd, { a = 'A', b = false, ab = 7, ['('] = {} }, computed }

local function run(library, name, text, pattern, template, number)
    if name == 'gmatch' then
        local step, found = library.gmatch(text, pattern), {}
        repeat found[#found + 1] = list(step()) until found[#found] == '0'
        return table.concat(found, '/')
    elseif name == 'gsub' then
        return list(library.gsub(text, pattern, replacements[#template - 3] or template, number))
    end
    return list(library[name](text, pattern, number, name == 'find' and template == '' or nil))
end
return function (implementation, ...)
    local hasWorked, result = pcall(run, implementations[implementation], ...)
    return hasWorked and result or 'error'
end
"#;

struct Matchers {
    lua: Lua,
    meter: Rc<Meter>,
    describe: Function,
}

impl Matchers {
    fn with_steps(steps: usize) -> Self {
        let (lua, meter) = (Lua::new(), Rc::new(Meter::default()));
        meter.exchange(Allowance {
            steps,
            bytes: usize::MAX,
            halt: None,
        });
        let functions = lua.create_table().unwrap();
        native::install(&lua, &functions, &meter).unwrap();
        let [patterns, string] = [include_str!("patterns.lua"), include_str!("string.lua")]
            .map(|source| lua.load(source).into_function().unwrap());
        let describe = lua
            .load(DESCRIBER)
            .call((functions, patterns, string))
            .unwrap();
        Self {
            lua,
            meter,
            describe,
        }
    }

    fn describe(&self, implementation: &str, case: &Case) -> LuaString {
        let [text, pattern] =
            [&case.text, &case.pattern].map(|bytes| self.lua.create_string(bytes).unwrap());
        let arguments = (
            implementation,
            case.function,
            text,
            pattern,
            &*case.template,
            case.number,
        );
        self.describe.call(arguments).unwrap()
    }
}

#[derive(Debug)]
struct Case {
    function: &'static str,
    text: Vec<u8>,
    pattern: Vec<u8>,
    /// Its length also chooses the other kinds of replacement, and a plain search.
    template: String,
    number: Option<i32>,
}

fn some_of(random: &mut Rng, parts: &str, most: usize) -> String {
    let parts: Vec<&str> = parts.split(' ').collect();
    (0..random.usize(..=most))
        .map(|_| parts[random.usize(..parts.len())])
        .collect()
}

const PATTERN_PARTS: &str = "a a b b . . * * + - ? ( ) () (a*) (.-) (.) (%w+) [ ] [^ ^ $ % %a %A %d %s %S %w %p %l \
    %u %c %x %z %Z %1 %2 %0 %b() %baa %b %f[%w] %f[^a] %f[%z] %f [a-c] [^%s] []] [%]] [a-] [b-a] [a-%]] [%a-z] %( %% \0 é";
const TEXT_PARTS: &str = "a a a b b ab A 1 ( ) ] - ^ $ % . \t \n \0 é";

fn random_case(random: &mut Rng, pattern_parts: &str, text_parts: &str) -> Case {
    Case {
        function: ["find", "match", "gmatch", "gsub"][random.usize(..4)],
        text: some_of(random, text_parts, 10).into(),
        pattern: some_of(random, pattern_parts, 5).into(),
        template: some_of(random, "x % %0 %1 %2 %%", 4),
        number: random.bool().then(|| random.i32(-6..12)),
    }
}

#[test]
fn bytes_match_as_in_lua() {
    let (matchers, mut random) = (Matchers::with_steps(usize::MAX), Rng::with_seed(1));
    let mut errors = 0;
    for _ in 0..40_000 {
        let case = random_case(&mut random, PATTERN_PARTS, TEXT_PARTS);
        let expected = matchers.describe("c", &case);
        assert_eq!(matchers.describe("bytes", &case), expected, "{case:?}");
        errors += usize::from(expected == "error");
    }
    assert!((1000..10_000).contains(&errors), "{errors}");
}

#[test]
fn wide_letters_are_found_where_narrow_ones_would_be() {
    let (matchers, mut random) = (Matchers::with_steps(usize::MAX), Rng::with_seed(2));
    let widen = |bytes: &[u8]| {
        String::from_utf8_lossy(bytes)
            .replace('q', "ж")
            .replace('Q', "𐐀")
    };
    let parts = "q Q a . .- .* q+ Q? (.) (q*) () (%l-) %u %A [^q] [aQ]+ %bqQ %f[%u]";
    for _ in 0..10_000 {
        let narrow = Case {
            function: ["find", "match"][random.usize(..2)],
            ..random_case(&mut random, parts, "q q Q a 1")
        };
        let expected = widen(&matchers.describe("c", &narrow).as_bytes());
        let wide = Case {
            text: widen(&narrow.text).into(),
            pattern: widen(&narrow.pattern).into(),
            ..narrow
        };
        assert_eq!(matchers.describe("characters", &wide), expected, "{wide:?}");
    }
}

#[test]
fn endless_backtracking_runs_out_of_steps() {
    for implementation in ["bytes", "characters"] {
        let matchers = Matchers::with_steps(100_000);
        let case = Case {
            function: "match",
            text: "a".repeat(60).into(),
            pattern: ("a*".repeat(30) + "b").into(),
            template: String::new(),
            number: None,
        };
        assert_eq!(matchers.describe(implementation, &case), "error");
        assert_eq!(matchers.meter.halt(), Some(TOO_MANY_STEPS));
    }
}
