//! Times exprlint beside tools that only read the same bytes, and prints the ratios.
//!
//! `cargo bench -- [DUMP.xml]...` takes plain exports. With none, it makes its own, in
//! which few articles calculate, all do, templates are many, and Lua draws the infoboxes. It needs
//! xmllint, lbzip2, ripgrep and GNU time.
//!
//! `cargo bench -- stalls` times only the inputs that are made to stall a run, and
//! `cargo bench -- game` only a wiki whose modules must run.

mod game;
mod stalls;
mod wiki;

use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use self::wiki::DrawnBy;

const EXPRLINT: &str = env!("CARGO_BIN_EXE_exprlint");
const OWN_DUMP_BYTES: usize = 300_000_000;
const WIDE_TEMPLATES: usize = 150_000;
const FAULTY_PAGES: usize = 200_000;
const RUNS: usize = 5;
/// As in Wikimedia's multistream dumps.
const PAGES_PER_STREAM: usize = 100;

struct Measurement {
    seconds: f64,
    megabytes: f64,
}

fn main() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let mut dumps: Vec<PathBuf> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .map(PathBuf::from)
        .collect();
    if dumps == [Path::new("stalls")] {
        return stalls::time_all(scratch.path());
    }
    if dumps == [Path::new("game")] {
        return time_game_wiki(scratch.path());
    }
    if dumps.is_empty() {
        for (name, share, drawn_by) in [
            ("few-calculate.xml", 0.05, DrawnBy::Wikitext),
            ("all-calculate.xml", 1.0, DrawnBy::Wikitext),
            ("few-calculate-in-lua.xml", 0.05, DrawnBy::Lua),
        ] {
            dumps.push(scratch.path().join(name));
            wiki::write_dump(&scratch.path().join(name), OWN_DUMP_BYTES, share, drawn_by)?;
        }
        let wide = scratch.path().join("many-templates.xml");
        wiki::write_wide_dump(&wide, WIDE_TEMPLATES)?;
        dumps.push(wide);
    }
    for dump in &dumps {
        compare_on(dump, scratch.path())?;
    }
    let repository = scratch.path().join("repository");
    wiki::write_repository(&repository, 1000)?;
    let [templates] = measure([&lint(&repository, &[])])?;
    println!(
        "\n1,000 templates, with witnesses: {:.2} s, {:.0} MB",
        templates.seconds, templates.megabytes
    );
    let faulty = scratch.path().join("faulty.xml");
    wiki::write_faulty_dump(&faulty, FAULTY_PAGES)?;
    let faults = run(&lint(&faulty, &[]))?;
    println!(
        "{FAULTY_PAGES} pages, each with a fault and its fix: {:.2} s, {:.0} MB",
        faults.seconds, faults.megabytes
    );
    time_game_wiki(scratch.path())?;
    stalls::time_all(scratch.path())
}

fn time_game_wiki(scratch: &Path) -> Result<()> {
    let (xml, cache) = (scratch.join("game.xml"), scratch.join("cache"));
    game::write_dump(&xml)?;
    let with_cache = lint(&xml, &["--cache", &cache.to_string_lossy()]);
    let filling = run(&with_cache)?;
    let [cold, cached] = measure([&lint(&xml, &[]), &with_cache])?;
    println!("\n| A wiki whose modules must run | Time | Peak memory |\n|---|---|---|");
    for (name, Measurement { seconds, megabytes }) in [
        ("Without a cache", cold),
        ("With an empty cache", filling),
        ("With a full cache", cached),
    ] {
        println!("| {name} | {seconds:.2} s | {megabytes:.0} MB |");
    }
    Ok(())
}

fn compare_on(xml: &Path, scratch: &Path) -> Result<()> {
    let (single, multi) = (scratch.join("single.bz2"), scratch.join("multi.bz2"));
    let compressed = Command::new("lbzip2")
        .arg("-c")
        .arg(xml)
        .stdout(File::create(&single)?)
        .status();
    ensure!(
        compressed.context("cannot run lbzip2")?.success(),
        "lbzip2 failed on {}",
        xml.display()
    );
    write_multistream(xml, &multi)?;
    println!(
        "\n{} ({} MB)\n",
        xml.file_name().unwrap_or_default().display(),
        xml.metadata()?.len() / 1_000_000
    );
    println!("| Run | exprlint | Reference | Ratio | Peak memory |\n|---|---|---|---|---|");
    for (name, ours, reference_name, reference) in [
        (
            "plain XML",
            lint(xml, &[]),
            "xmllint",
            command("xmllint", &["--stream", "--noout"], xml),
        ),
        (
            "`.bz2`, single stream",
            lint(&single, &[]),
            "lbzip2",
            command("lbzip2", &["-dc"], &single),
        ),
        (
            "`.bz2`, multistream",
            lint(&multi, &[]),
            "lbzip2",
            command("lbzip2", &["-dc"], &multi),
        ),
        (
            "plain XML, `--no-expand`",
            lint(xml, &["--no-expand"]),
            "ripgrep",
            command("rg", &["-ci", "#(if)?expr"], xml),
        ),
        (
            "`.bz2`, `--jobs 1`",
            lint(&single, &["--jobs", "1"]),
            "`--jobs 2`",
            lint(&single, &["--jobs", "2"]),
        ),
    ] {
        let [ours, reference] = measure([&ours, &reference])?;
        let (seconds, other) = (ours.seconds, reference.seconds);
        println!(
            "| {name} | {seconds:.2} s | {reference_name} {other:.2} s | {:.2}× | {:.0} MB |",
            seconds / other,
            ours.megabytes
        );
    }
    Ok(())
}

fn command(program: &str, flags: &[&str], path: &Path) -> Vec<String> {
    [program]
        .iter()
        .chain(flags)
        .map(|word| word.to_string())
        .chain([path.display().to_string()])
        .collect()
}

fn lint(path: &Path, flags: &[&str]) -> Vec<String> {
    command(
        EXPRLINT,
        &[
            &["--format", "json", "--now", "2026-01-02T03:04:05Z"],
            flags,
        ]
        .concat(),
        path,
    )
}

/// The median time and the highest memory of each command. They take turns, so that a slow spell
/// hits all alike.
fn measure<const COUNT: usize>(commands: [&[String]; COUNT]) -> Result<[Measurement; COUNT]> {
    let mut runs = [(); COUNT].map(|()| Vec::new());
    for _ in 0..RUNS {
        for (command, runs) in commands.iter().zip(&mut runs) {
            runs.push(run(command)?);
        }
    }
    Ok(runs.map(|mut runs| {
        runs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        Measurement {
            seconds: runs[RUNS / 2].seconds,
            megabytes: runs.iter().map(|run| run.megabytes).fold(0.0, f64::max),
        }
    }))
}

fn run(command: &[String]) -> Result<Measurement> {
    let start = Instant::now();
    let output = Command::new("time")
        .args(["-f", "%M"])
        .args(command)
        .stdout(Stdio::null())
        .output()
        .context("cannot run GNU time")?;
    let (seconds, messages) = (
        start.elapsed().as_secs_f64(),
        String::from_utf8_lossy(&output.stderr),
    );
    ensure!(
        matches!(output.status.code(), Some(0 | 1)),
        "{} failed: {messages}",
        command.join(" ")
    );
    let kibibytes: f64 = messages.lines().last().unwrap_or_default().parse()?;
    Ok(Measurement {
        seconds,
        megabytes: kibibytes * 1024.0 / 1e6,
    })
}

fn write_multistream(xml: &Path, target: &Path) -> Result<()> {
    let (mut input, mut out) = (
        BufReader::new(File::open(xml)?),
        BufWriter::new(File::create(target)?),
    );
    while !input.fill_buf()?.is_empty() {
        let mut stream = bzip2::write::BzEncoder::new(&mut out, bzip2::Compression::best());
        let (mut line, mut pages) = (Vec::new(), 0);
        while pages < PAGES_PER_STREAM && input.read_until(b'\n', &mut line)? > 0 {
            pages += usize::from(line.trim_ascii_end().ends_with(b"</page>"));
            stream.write_all(&line)?;
            line.clear();
        }
        stream.finish()?;
    }
    Ok(out.flush()?)
}
