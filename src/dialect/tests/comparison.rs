//! A comparison with math.js itself. `docs/dialects.md` tells how to run it, and what it finds.

use super::likeness::are_alike;
use super::random::MATHJS;
use super::themes::{self, THEMES};
use crate::dialect::{Dialect, evaluate, to_expr};
use std::collections::BTreeMap;
use std::io::{Seek, Write};
use std::process::Command;

const SCALAR_EXPRESSIONS: usize = 10_000;
const EXPRESSIONS_PER_THEME: usize = 2_000;

fn ask_mathjs(texts: &[String]) -> String {
    let mut input = tempfile::tempfile().unwrap();
    input.write_all(texts.join("\n").as_bytes()).unwrap();
    input.rewind().unwrap();
    let script = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/data/dialects/ask-mathjs.js"
    );
    let output = Command::new("node")
        .arg(script)
        .stdin(input)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn relation(text: &str, theirs: &str) -> &'static str {
    match (evaluate(Dialect::MathJs, text), theirs) {
        (Err(_), "error") => "both refuse",
        (Err(failure), _) if failure.message.contains("too large") => "past a limit",
        (Err(_), _) => "differ: only math.js answers",
        (Ok(_), "error") => "differ: only exprlint answers",
        (Ok(ours), _) if ours.display == theirs => "same text",
        (Ok(ours), _) if are_alike(&ours.display, theirs, 1e-9) => "same but for noise",
        _ => "differ: in value",
    }
}

/// Prints each difference and the counts, and returns the number of differences.
fn compare(name: &str, texts: &[String]) -> usize {
    let answers = ask_mathjs(texts);
    assert_eq!(answers.lines().count(), texts.len());
    let (mut counts, mut differences) = (BTreeMap::<_, usize>::new(), 0);
    for (text, theirs) in texts.iter().zip(answers.lines()) {
        let relation = relation(text, theirs);
        *counts.entry(relation).or_default() += 1;
        let ours = evaluate(Dialect::MathJs, text);
        if relation.starts_with("differ") {
            differences += 1;
            let ours = ours
                .as_ref()
                .map_or_else(|it| &it.message, |it| &it.display);
            println!("{relation}\t{text}\t{theirs}\t{ours}");
        }
        if ours.is_ok_and(|outcome| outcome.number().is_finite()) {
            *counts.entry("finite").or_default() += 1;
            match to_expr(Dialect::MathJs, text) {
                Ok(_) => *counts.entry("rewritten").or_default() += 1,
                Err(failure) => println!("no #expr form\t{text}\t{failure}"),
            }
        }
    }
    println!("{name}: {counts:?}");
    differences
}

#[test]
#[ignore = "needs Node.js, with mathjs on NODE_PATH"]
fn random_expressions_agree_with_mathjs() {
    let mut random = fastrand::Rng::with_seed(1);
    let scalars: Vec<_> = (0..SCALAR_EXPRESSIONS)
        .map(|_| MATHJS.expression(&mut random, 3))
        .collect();
    let mut groups = vec![("plain numbers", scalars)];
    let alone = THEMES.chunks(1).map(|theme| (theme[0].name, theme));
    for (name, themes) in alone.chain([("all types mixed", &THEMES[..])]) {
        let texts = (0..EXPRESSIONS_PER_THEME).map(|_| themes::expression(themes, &mut random, 2));
        groups.push((name, texts.collect()));
    }
    let differences: Vec<_> = groups
        .iter()
        .map(|(name, texts)| compare(name, texts))
        .collect();
    assert!(differences[0] < SCALAR_EXPRESSIONS / 400);
    assert!(
        differences[1..]
            .iter()
            .all(|&count| count < EXPRESSIONS_PER_THEME / 50)
    );
}
