//! Work that runs no instruction still costs steps.

use super::Modules;

const STEPS: usize = 1_000_000;

/// `long` has 100,000 bytes, `list` 5,000 items, and `sparse` few items but a huge length.
const VALUES: &str = "
    local long, list, sparse = ('1'):rep(1e5), {}, { 1, 1, nil, 1 }
    for index = 1, 5000 do list[index] = '' end
    for power = 0, 27 do sparse[5 * 2 ^ power] = 1 end
    assert(#sparse > 2 ^ 29)";

fn repeated(work: &str) -> String {
    let body = format!("{VALUES} for _ = 1, 1000 do {work} end return 'ended'");
    Modules::with_function(&body, &[]).call("f", STEPS).0
}

#[test]
fn work_on_much_is_charged() {
    for work in [
        "string.rep('', 1e9)",
        "string.rep('', 1e9 - 2^32)",
        "mw.ustring.rep('', '1e9')",
        "long:upper()",
        "long:lower()",
        "long:reverse()",
        "long:sub(2)",
        "long:byte(1, 7000)",
        "string.format('%d', long)",
        "pcall(string.format, long)",
        "pcall(string.char, long, 1, 1, 1, 1)",
        "math.max(1, 1, 1, 1, long)",
        "math.min(1, 1, 1, 1, long)",
        "tonumber(long)",
        "tonumber(long, 2)",
        "unpack(list)",
        "table.concat(list)",
        "table.concat({ 1, 2 }, long)",
        "pcall(table.concat, list, '', 1, 5001)",
        "pcall(table.concat, { long, true })",
        "table.insert({}, 2^31, 1)",
        "table.insert(list, 2^32 + 1, 1)",
        "table.remove(list, 2^32 + 1)",
        "table.remove(sparse, 1)",
        "table.sort({ long, long .. 1 })",
        "table.sort(list)",
        "for index = 1, 5000 do list[index] = index end for _ = 1, 50 do table.sort(list, rawequal) end return 'ended'",
        "table.foreach(list, function () end)",
        "table.foreachi(sparse, math.randomseed)",
        "table.maxn(list)",
        "pcall(error, long)",
        "for _ = 1, 8 do long:find('1', 1, true) end",
        "os.date(('%c'):rep(50), 0)",
    ] {
        assert_eq!(repeated(work), "limit", "{work}");
    }
}

#[test]
fn work_on_little_is_cheap() {
    for work in [
        "long:sub(5, 9)",
        "long:byte(5, 9)",
        "table.insert(list, 1) table.remove(list)",
        "table.concat(list, '', 5, 9)",
        "unpack(list, 5, 9)",
        "table.remove(list, -1e9)",
        "string.rep(long, -1)",
    ] {
        assert_eq!(repeated(work), "ended", "{work}");
    }
}

#[test]
fn choosing_among_many_arguments_is_charged() {
    let body =
        "local function f(...) for _ = 1, 1000 do select(1, ...) end end f(unpack({}, 1, 7000))";
    assert_eq!(
        Modules::with_function(body, &[]).call("f", STEPS).0,
        "limit"
    );
}

#[test]
fn a_range_that_overflows_is_an_error() {
    for range in [
        "0, 2^31 - 1",
        "-2^31 + 1, 0",
        "0/0, 2^31 - 1",
        "'0', '2147483647'",
    ] {
        let modules = Modules::with_function(&format!("local _ = unpack({{}}, {range})"), &[]);
        let (text, _) = modules.call("f", STEPS);
        assert_eq!(
            text, "error: Module:M:1: too many results to unpack",
            "{range}"
        );
    }
}

#[test]
fn an_error_in_a_metered_function_names_the_module_s_line() {
    let (text, _) =
        Modules::with_function("\n\nlocal _ = string.sub(nil, 1)", &[]).call("f", STEPS);
    assert_eq!(
        text,
        "error: Module:M:3: bad argument #1 to 'sub' (string expected, got nil)"
    );
}

#[test]
fn a_source_that_is_slow_to_compile_passes_the_limit() {
    for (times, expected) in [(2000, "1"), (200_000, "limit")] {
        let body = format!("return a{} or 1", " or a".repeat(times));
        assert_eq!(
            Modules::with_function(&body, &[]).call("f", STEPS).0,
            expected
        );
    }
}
