//! Runs the same programs here and in Lua's own interpreter. They must say the same.

use fastrand::Rng;

use super::Modules;

/// `say` notes its arguments as one line, and `try` the results or the error of a call. Lines come
/// back in hexadecimal, since a module can return only UTF-8.
const PRELUDE: &str = "local said = {} \
    local function say(...) local line = {} for i = 1, select('#', ...) do local v = select(i, ...) \
    line[i] = (type(v) == 'table' or type(v) == 'function') and type(v) or tostring(v) end \
    said[#said + 1] = table.concat(line, ' '):gsub('.', function (c) return ('%02x'):format(c:byte()) end) end \
    local function try(...) say(pcall(...)) end ";

fn body_of(program: &str) -> String {
    format!("{PRELUDE} do {program}\nend return table.concat(said, ',')")
}

fn decoded(said: &str) -> Vec<Vec<u8>> {
    let byte = |pair| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).expect(said);
    said.split(',')
        .map(|line| line.as_bytes().chunks(2).map(byte).collect())
        .collect()
}

pub(super) fn lines_of(program: &str) -> Vec<Vec<u8>> {
    decoded(
        &Modules::with_function(&body_of(program), &[])
            .call("f", usize::MAX)
            .0,
    )
}

pub(super) fn lines_in_c(program: &str) -> Vec<Vec<u8>> {
    let lua = mlua::Lua::new();
    // The collector would drop dead keys at moments of its own.
    lua.gc_stop();
    decoded(
        &lua.load(body_of(program))
            .set_name("=Module:M")
            .eval::<String>()
            .unwrap(),
    )
}

pub(super) fn literal(bytes: &[u8]) -> String {
    format!(
        "'{}'",
        String::from_iter(bytes.iter().map(|byte| format!("\\{byte:03}")))
    )
}

/// The program may count on saying a line for each of its own.
#[track_caller]
fn assert_alike(program: &str) {
    let (own, expected) = (lines_of(program), lines_in_c(program));
    for (number, (own, expected)) in own.iter().zip(&expected).enumerate() {
        let [own, expected] = [own, expected].map(|line| line.escape_ascii().to_string());
        assert_eq!(
            own,
            expected,
            "{number}: {}",
            program.lines().nth(number).unwrap_or_default()
        );
    }
    assert_eq!(own.len(), expected.len());
}

fn one_of<'a>(random: &mut Rng, choices: &'a str) -> &'a str {
    random.choice(Vec::from_iter(choices.split(" | "))).unwrap()
}

fn assert_lines_alike(seed: u64, count: usize, line: impl Fn(&mut Rng) -> String) {
    let mut random = Rng::with_seed(seed);
    let in_function = |_| {
        format!(
            "try(function (...) {} end, 1, nil, 'v')\n",
            line(&mut random)
        )
    };
    assert_alike(&String::from_iter((0..count).map(in_function)));
}

const VALUES: &str = "nil | true | false | 0 | -zero | 1 | 2 | 3 | -1 | -2 | 2.5 | -0.5 | 255 | 1e15 | 123456789012345678 | 1e-5 \
    | 1/3 | 1/zero | -1/zero | 2^31 | 2^53 | 2^63 | '' | 'a' | 'abc' | '10' | ' 0x1F ' | '1e1' | 'a\\0b' | {} | {3, 1, 2} \
    | {'b', 'a'} | {1, nil, 3} | type";

#[test]
fn the_language_means_the_same() {
    assert_alike(include_str!("language.lua"));
}

#[test]
fn tables_have_the_same_order_and_borders() {
    let keys = "1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 16 | 17 | 33 | 0 | -1 | 0.5 | 1e10 | true | false | 'a' | 'b' | 'name' \
        | 'level' | 'x1' | ('long'):rep(20) | 'k' .. #t | #t + 1 | #t + 1 | #t";
    assert_lines_alike(1, 1500, |random| {
        let field = |random: &mut Rng| match random.u8(..3) {
            0 => format!("[{}] = 1,", one_of(random, keys).replace("#t", "2")),
            _ => one_of(random, "1, | 1, | nil, | ...,").into(),
        };
        let fields = String::from_iter((0..random.usize(..12)).map(|_| field(random)));
        let change = |random: &mut Rng| match random.u8(..12) {
            0 => "table.insert(t, 1) ".into(),
            1 => format!("table.insert(t, {}, 1) ", random.i8(-1..9)),
            2 => format!("table.remove(t, {}) ", random.u8(..4)),
            3..6 => format!("t[{}] = nil ", one_of(random, keys)),
            _ => format!("t[{}] = 1 ", one_of(random, keys)),
        };
        let changes = String::from_iter((0..random.usize(..60)).map(|_| change(random)));
        let last = one_of(random, " | ...");
        format!(
            "local t, s = {{{fields} {last}}}, '' {changes} for k in pairs(t) do s = s .. ' ' .. tostring(k) end return #t, s"
        )
    });
}

#[test]
fn operators_give_the_same_values_and_errors() {
    assert_lines_alike(2, 4000, |random| {
        let [first, second] = [(); 2].map(|()| one_of(random, VALUES));
        let places = "a | b | t.a | t[1] | t.t.x | g | up | (a or b) | 2 | 'x' | a[b] | a.x | a() | t:a() | -a | #b | (...)";
        let [left, right] = [(); 2].map(|()| one_of(random, places));
        let operator = one_of(
            random,
            "+ | - | * | / | % | ^ | .. | .. 1 .. | < | <= | > | == | ~= | and | or",
        );
        let statement = one_of(
            random,
            "return E | local x = E return x | t[E] = 1 | a[1] = E | for i = 1, E, 2^62 do return i end | for k in E do break end",
        );
        let statement = statement.replace('E', &format!("({left} {operator} {right})"));
        format!(
            "local zero = 0 local up = {second} return (function (...) local a, b = {first}, {second} local t = {{ b, a = a }} {statement} end)()"
        )
    });
}

#[test]
fn library_functions_give_the_same_values_and_errors() {
    let functions = "assert | error | ipairs | next | pairs | rawequal | rawget | rawset | select | setmetatable \
        | tonumber | type | unpack | string.byte | string.char | string.len | string.lower | string.reverse | string.sub \
        | string.upper | ('ab'):sub | ('ab'):byte | table.concat | table.getn | table.maxn | table.remove | table.sort | math.abs \
        | math.ceil | math.floor | math.fmod | math.frexp | math.ldexp | math.log | math.log10 | math.max | math.min \
        | math.modf | math.pow | math.sqrt | math.deg | math.rad | math.atan2 | math.exp | math.sinh";
    assert_lines_alike(3, 6000, |random| {
        let function = one_of(random, functions);
        // With such a range, C writes past its stack.
        let is_fit =
            |value: &&str| function != "unpack" || !value.contains(['^', 'e']) && value.len() < 12;
        // Scribunto wraps `unpack`, and so has other words than Lua for what is no table.
        let table = (function == "unpack").then_some("{ 1, 2, 3 }");
        let others = (0..random.usize(..4)).map(|_| one_of(random, VALUES));
        let arguments = Vec::from_iter(table.into_iter().chain(others.filter(is_fit)));
        format!(
            "local zero = 0 local all = {{ {function}({}) }} return #all, unpack(all, 1, 4)",
            arguments.join(", ")
        )
    });
}

#[test]
fn numbers_are_printed_and_read_alike() {
    assert_lines_alike(4, 4000, |random| {
        let flags =
            String::from_iter((0..random.usize(..3)).map(|_| one_of(random, "- | + |   | # | 0")));
        let size = [" | 1 | 8 | 25", " | . | .0 | .2 | .14 | .30"]
            .map(|it| one_of(random, it))
            .concat();
        let conversion = one_of(
            random,
            "d | i | c | o | u | x | X | e | E | f | g | G | s | q | y",
        );
        let number = format!(
            "{:e}",
            (random.f64() - 0.3) * 10_f64.powi(random.i32(-20..20))
        );
        let value = if random.bool() {
            &number
        } else {
            one_of(random, VALUES)
        };
        let text = String::from_iter((0..random.usize(..5)).map(|_| {
            one_of(
                random,
                "0 | 1 | 9 | . | e | - | + | 0x | F | p | inf | nan |   | z",
            )
        }));
        format!(
            "local zero = 0 return {number}, tonumber('{text}'), tonumber('{text}', 16), string.format('<%{flags}{size}{conversion}>', {value})"
        )
    });
}

#[test]
fn sorting_leaves_equal_items_in_the_same_order() {
    assert_lines_alike(5, 500, |random| {
        let items = String::from_iter(
            (0..random.usize(..40)).map(|place| format!("{}.{place:02},", random.u8(..6))),
        );
        let order = one_of(
            random,
            "math.floor(a) < math.floor(b) | math.floor(a) <= math.floor(b) | a > b | true",
        );
        format!(
            "local t = {{{items}}} local _, e = pcall(table.sort, t, function (a, b) return {order} end) return e, table.concat(t, ' ')"
        )
    });
}
