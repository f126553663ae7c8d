//! Small inputs that stall a run unless its work is bounded, each with the time that it may take on
//! two cores.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::wiki::{MODULE, write_page};
use crate::{lint, run};

const TEMPLATE: u32 = 10;
const SLIP: &str = ",000,000";

struct Stall {
    name: &'static str,
    /// Its ending says whether the input is an export or a page file.
    file: &'static str,
    write: fn(&Path) -> io::Result<()>,
    flags: &'static [&'static str],
    max_seconds: f64,
}

const STALLS: [Stall; 5] = [
    Stall {
        name: "A module that loops for ever, called from 2,000 pages",
        file: "loop.xml",
        write: |path| write_endless_loop(path, "n = n + 1"),
        flags: &[],
        max_seconds: 30.0,
    },
    Stall {
        name: "The same, with a string that grows in the loop",
        file: "growing.xml",
        write: |path| write_endless_loop(path, r#"s = s .. "item""#),
        flags: &[],
        max_seconds: 30.0,
    },
    Stall {
        name: "400 pages that each load one of 30 data modules of 12,000 rows",
        file: "data.xml",
        write: write_data_modules,
        flags: &[],
        max_seconds: 6.0,
    },
    Stall {
        name: "5,000 missing templates as operands, among 50,000 templates",
        file: "missing.xml",
        write: write_missing_templates,
        flags: &["--whole-wiki"],
        max_seconds: 10.0,
    },
    Stall {
        name: "`--fix` on 3,000 slips inside one call",
        file: "Slips.wiki",
        write: write_slips,
        flags: &["--fix"],
        max_seconds: 15.0,
    },
];

/// Runs each input once, and prints its wall time beside its limit.
pub fn time_all(scratch: &Path) -> Result<()> {
    println!("\n| Input | Time | At most | Peak memory |\n|---|---|---|---|");
    for stall in STALLS {
        let path = scratch.join(stall.file);
        (stall.write)(&path)?;
        let measured = run(&lint(&path, stall.flags))?;
        let is_mended =
            !stall.flags.contains(&"--fix") || !fs::read_to_string(&path)?.contains(SLIP);
        ensure!(is_mended, "--fix left slips in {}", stall.file);
        let excess = if measured.seconds > stall.max_seconds {
            ", too slow"
        } else {
            ""
        };
        println!(
            "| {} | {:.2} s{excess} | {} s | {:.0} MB |",
            stall.name, measured.seconds, stall.max_seconds, measured.megabytes
        );
    }
    Ok(())
}

/// Each page is a namespace, a title and a text.
fn write_export(path: &Path, pages: impl Iterator<Item = (u32, String, String)>) -> io::Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "<mediawiki xml:lang=\"en\">")?;
    for (namespace, title, text) in pages {
        write_page(&mut out, namespace, &title, &text)?;
    }
    writeln!(out, "</mediawiki>")?;
    out.flush()
}

/// An article that calculates with what a call gives.
fn article(number: usize, call: &str) -> (u32, String, String) {
    (
        0,
        format!("Page {number}"),
        format!("{{{{#expr: {{{{{call}}}}} * 2}}}}"),
    )
}

/// Each page passes an argument of its own, which the module reads before it loops.
fn write_endless_loop(path: &Path, statement: &str) -> io::Result<()> {
    let source = format!(
        "return {{ run = function(frame)
            local n, s = tonumber(frame.args[1]), ''
            while n >= 0 do {statement} end
            return n + #s
        end }}"
    );
    let articles = (0..2000).map(|number| article(number, &format!("#invoke:Loop|run|{number}")));
    write_export(
        path,
        articles.chain([(MODULE, "Module:Loop".into(), source)]),
    )
}

/// Neighbouring pages read different modules, which is the worst order for a cache.
fn write_data_modules(path: &Path) -> io::Result<()> {
    const MODULES: usize = 30;
    const READER: &str = "return { price = function(frame)
        return mw.loadData('Module:Data/' .. frame.args[1])['item ' .. frame.args[2]].price
    end }";
    let data = (0..MODULES).map(|module| {
        let row = |row| format!("['item {row}'] = {{ name = 'Item {row} of {module}', price = {}, weight = {} }},\n", row + module, row % 50);
        let rows: String = (0..12_000).map(row).collect();
        (MODULE, format!("Module:Data/{module}"), format!("return {{\n{rows}}}"))
    });
    let articles = (0..400).map(|number| {
        article(
            number,
            &format!("#invoke:Shop|price|{}|{number}", number % MODULES),
        )
    });
    let reader = (MODULE, "Module:Shop".into(), READER.into());
    write_export(path, articles.chain(data).chain([reader]))
}

/// Every other missing name is a slip for one that exists.
fn write_missing_templates(path: &Path) -> io::Result<()> {
    let mut random = Rng::with_seed(1);
    let mut name = || {
        format!(
            "Population of {}",
            String::from_iter((0..10).map(|_| random.lowercase()))
        )
    };
    let names: Vec<String> = (0..50_000).map(|_| name()).collect();
    let articles = (0..5000).map(|number| match number % 2 {
        0 => article(number, &name()),
        _ => article(number, &format!("{}s", names[number])),
    });
    let templates = names
        .iter()
        .map(|name| (TEMPLATE, format!("Template:{name}"), "1".into()));
    write_export(path, articles.chain(templates))
}

fn write_slips(path: &Path) -> io::Result<()> {
    let row = |number| format!("* {{{{#expr: {}{SLIP} / 2}}}}\n", 1 + number % 999);
    let rows: String = (0..3000).map(row).collect();
    fs::write(path, format!("{{{{#if: shown|\n{rows}}}}}"))
}
