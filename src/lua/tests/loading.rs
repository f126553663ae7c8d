//! `require` and `mw.loadData`, with what the thread and the wiki keep for them.

use super::Modules;

const STEPS: usize = 5_000_000;

const DATA: &str = "
    local data = { 'a', 'b', [0] = -1 * 0, [2.5] = 1e-17, [true] = false, [-2^60] = 1/0, ['\\0\\255'] = '', rows = {} }
    for index = 1, 9000 do data.rows['k' .. index] = { index, odd = index % 2 == 1 } end
    data.rows.k7, data.self, data.again = nil, data, data.rows
    return data";

#[test]
fn loaded_data_is_like_its_table() {
    let body = "
        local seen = {}
        local function compare(loaded, plain)
            if type(plain) ~= 'table' then return assert(loaded == plain and tostring(loaded) == tostring(plain)) end
            if seen[plain] then return assert(seen[plain] == loaded) end
            seen[plain] = loaded
            local last
            for key, value in pairs(loaded) do
                last = next(plain, last)
                assert(key == last and value == loaded[key])
                compare(value, plain[key])
            end
            assert(next(plain, last) == nil)
        end
        local data = mw.loadData('Module:Data')
        compare(data, require('Module:Data'))
        assert(data[-1 * 0] == 0 and data[3] == nil and data['1'] == nil and data[0/0] == nil and data[data] == nil)
        return 'alike'";
    let modules = Modules::with_function(body, &[("Data", DATA)]);
    assert_eq!(modules.call("f", STEPS).0, "alike");
}

#[test]
fn only_plain_data_can_be_loaded() {
    for data in [
        "1",
        "{ { type } }",
        "{ [{}] = 1 }",
        "{ setmetatable({}, {}) }",
        "{",
    ] {
        let source = format!("return {data}");
        let body = "return pcall(mw.loadData, 'Module:Data') and 'loaded' or 'refused'";
        let modules = Modules::with_function(body, &[("Data", &source)]);
        assert_eq!(modules.call("f", STEPS).0, "refused", "{data}");
    }
}

#[test]
fn rawset_changes_one_load_of_the_data() {
    let body = "
        local first, second = mw.loadData('Module:Data'), mw.loadData('Module:Data')
        rawset(first, 1, 'b')
        local step = pairs(first)
        return first[1], select(2, step(first)), second[1], mw.loadData('Module:Data')[1]";
    let modules = Modules::with_function(body, &[("Data", "return { 'a' }")]);
    assert_eq!(modules.call("f", STEPS).0, "bbaa");
}

#[test]
fn a_page_is_loaded_once_and_costs_the_same_on_any_thread() {
    let body = "
        local count = require('Module:Code') + mw.loadData('Module:Outer').count + mw.loadJsonData('Module:A.json')[1]
        for _ in pairs(mw.loadData('Module:Data').rows) do count = count + 1 end
        return count, (pcall(require, 'Module:Broken'))";
    let others = [
        ("A.json", "[100]"),
        ("Broken", "return return"),
        ("Code", "return 1"),
        ("Data", DATA),
        (
            "Outer",
            "return { count = mw.loadData('Module:Data').rows.k10[1] }",
        ),
    ];
    let modules = Modules::with_function(body, &others);
    let first = modules.call("f", STEPS);
    assert_eq!(first.0, "9110false");
    assert_eq!(modules.call("f", STEPS), first);
    let elsewhere = std::thread::scope(|scope| scope.spawn(|| modules.call("f", STEPS)).join());
    assert_eq!(elsewhere.unwrap(), first);
    let reads = modules.reads.lock().unwrap();
    assert_eq!(*reads, ["M", "Code", "Outer", "Data", "A.json", "Broken"]);
}

#[test]
fn more_than_a_thread_keeps_is_not_loaded_again() {
    let body = "local sum = 0 for index = 1, 8 do sum = sum + mw.loadData('Module:D' .. index)[1] end return sum";
    let source = "local text = 'x' for _ = 1, 22 do text = text .. text end return { 1, text }";
    let names: Vec<_> = (1..=8).map(|index| format!("D{index}")).collect();
    let others: Vec<_> = names.iter().map(|name| (name.as_str(), source)).collect();
    let modules = Modules::with_function(body, &others);
    let first = modules.call("f", STEPS);
    assert_eq!(first.0, "8");
    assert_eq!(modules.call("f", STEPS), first);
    assert_eq!(modules.reads.lock().unwrap().len(), 9);
}

#[test]
fn endless_loading_passes_a_limit() {
    let costly = "local text = 'x' for _ = 1, 22 do text = text .. text end return { text }";
    for work in [
        "mw.loadData('Module:Data')",
        "mw.loadData('Module:Data#' .. count)",
        "pcall(require, 'Module:Absent')",
        "mw.site = nil local _ = mw.site.namespaces",
    ] {
        let body = format!("for count = 1, 1/0 do {work} end");
        let modules = Modules::with_function(&body, &[("Data", costly)]);
        assert_eq!(modules.call("f", STEPS / 10).0, "limit", "{work}");
    }
}

#[test]
fn data_that_never_finishes_loading_is_tried_once() {
    let endless = "local _ = mw.title.new('Module:M'):getContent() local s = 'x' while true do s = s .. s end";
    let modules = Modules::with_function("return mw.loadData('Module:Data')", &[("Data", endless)]);
    let first = modules.call("f", STEPS);
    assert_eq!(first.0, "limit");
    let reads = modules.reads.lock().unwrap().len();
    assert_eq!(modules.call("f", STEPS), first);
    assert_eq!(modules.reads.lock().unwrap().len(), reads);
}
