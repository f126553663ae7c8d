//! Holds the bounded matcher to the one in Lua's C library, on seeded random patterns.

use fastrand::Rng;

use super::Modules;
use super::against_lua::{lines_in_c, lines_of, literal};

/// Describes what a `library` does with each of the `cases`.
const DESCRIBER: &str = r#"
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

local function run(name, text, pattern, template, number)
    if name == 'gmatch' then
        local step, found = library.gmatch(text, pattern), {}
        repeat found[#found + 1] = list(step()) until found[#found] == '0'
        return table.concat(found, '/')
    elseif name == 'gsub' then
        return list(library.gsub(text, pattern, replacements[#template - 3] or template, number))
    end
    return list(library[name](text, pattern, number, name == 'find' and template == '' or nil))
end
for _, case in ipairs(cases) do
    local hasWorked, result = pcall(run, unpack(case, 1, 5))
    say(hasWorked and result or 'error')
end
"#;

fn describer(library: &str, cases: &[Case]) -> String {
    let written = |case: &Case| {
        let [text, pattern, template] =
            [&case.text, &case.pattern, case.template.as_bytes()].map(literal);
        let number = case
            .number
            .map_or("nil".into(), |number| number.to_string());
        format!(
            "{{'{}', {text}, {pattern}, {template}, {number}}},",
            case.function
        )
    };
    let cases = String::from_iter(cases.iter().map(written));
    format!("local library, cases = {library}, {{{cases}}} {DESCRIBER}")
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
    let (mut random, mut errors) = (Rng::with_seed(1), 0);
    for _ in 0..8 {
        let cases =
            Vec::from_iter((0..5000).map(|_| random_case(&mut random, PATTERN_PARTS, TEXT_PARTS)));
        let program = describer("string", &cases);
        for ((case, own), expected) in cases
            .iter()
            .zip(lines_of(&program))
            .zip(lines_in_c(&program))
        {
            assert_eq!(own, expected, "{case:?}");
            errors += usize::from(expected == b"error");
        }
    }
    assert!((1000..10_000).contains(&errors), "{errors}");
}

#[test]
fn wide_letters_are_found_where_narrow_ones_would_be() {
    let mut random = Rng::with_seed(2);
    let widen = |bytes: &[u8]| {
        Vec::from(
            String::from_utf8_lossy(bytes)
                .replace('q', "ж")
                .replace('Q', "𐐀"),
        )
    };
    let parts = "q Q a . .- .* q+ Q? (.) (q*) () (%l-) %u %A [^q] [aQ]+ %bqQ %f[%u]";
    let narrow = Vec::from_iter((0..10_000).map(|_| Case {
        function: ["find", "match"][random.usize(..2)],
        ..random_case(&mut random, parts, "q q Q a 1")
    }));
    let expected = lines_in_c(&describer("string", &narrow));
    let wide = Vec::from_iter(narrow.into_iter().map(|it| Case {
        text: widen(&it.text),
        pattern: widen(&it.pattern),
        ..it
    }));
    let own = lines_of(&describer("mw.ustring", &wide));
    assert_eq!(own.len(), wide.len());
    for ((case, own), expected) in wide.iter().zip(own).zip(expected) {
        assert_eq!(own, widen(&expected), "{case:?}");
    }
}

#[test]
fn endless_backtracking_runs_out_of_steps() {
    for library in ["string", "mw.ustring"] {
        let body = format!("return pcall({library}.match, ('a'):rep(60), ('a*'):rep(30) .. 'b')");
        assert_eq!(
            Modules::with_function(&body, &[]).call("f", 100_000).0,
            "limit"
        );
    }
}
