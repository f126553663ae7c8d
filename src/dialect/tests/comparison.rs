//! A comparison with math.js itself. `docs/dialects.md` tells how to run it, and what it finds.

use super::random::MATHJS;
use crate::dialect::failure::Cause;
use crate::dialect::{Dialect, agree, evaluate, to_expr};
use std::collections::BTreeMap;
use std::io::{Seek, Write};
use std::process::Command;

const EXPRESSIONS: usize = 10_000;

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
        (Err(_), "error" | "rich") => "agree: neither gives a scalar",
        (Err(failure), _) if matches!(failure.cause, Cause::Rich(_)) => {
            "refused: a rich value on the way"
        }
        (Err(failure), _) if failure.message.contains("too large") => "refused: a huge factorial",
        (Err(_), _) => "differ: only math.js gives a scalar",
        (Ok(_), "error" | "rich") => "differ: only exprlint gives a scalar",
        (Ok(ours), _) if ours.display == theirs => "agree: the same text",
        (Ok(ours), _) => match theirs.parse() {
            Ok(number) if ours.type_name == "number" && agree(ours.number(), number) => {
                "agree: but for the last digits"
            }
            _ => "differ: in value",
        },
    }
}

#[test]
#[ignore = "needs Node.js, with mathjs on NODE_PATH"]
fn random_expressions_agree_with_mathjs() {
    let mut random = fastrand::Rng::with_seed(1);
    let texts: Vec<_> = (0..EXPRESSIONS)
        .map(|_| MATHJS.expression(&mut random, 3))
        .collect();
    let answers = ask_mathjs(&texts);
    assert_eq!(answers.lines().count(), EXPRESSIONS);
    let mut counts = BTreeMap::<_, usize>::new();
    for (text, theirs) in texts.iter().zip(answers.lines()) {
        let relation = relation(text, theirs);
        *counts.entry(relation).or_default() += 1;
        let ours = evaluate(Dialect::MathJs, text);
        if relation.starts_with("differ") {
            println!(
                "{relation}\t{text}\t{theirs}\t{:?}",
                ours.as_ref()
                    .map(|it| &it.display)
                    .map_err(|it| &it.message)
            );
        }
        if ours.is_ok_and(|outcome| outcome.number().is_finite()) {
            let rewritten = to_expr(Dialect::MathJs, text);
            *counts
                .entry(if rewritten.is_ok() {
                    "finite: rewritten"
                } else {
                    "finite: no #expr form"
                })
                .or_default() += 1;
            if let Err(failure) = rewritten {
                println!("no #expr form\t{text}\t{failure}");
            }
        }
    }
    println!("{counts:#?}");
    let differing: usize = counts
        .iter()
        .filter(|(name, _)| name.starts_with("differ"))
        .map(|(_, count)| count)
        .sum();
    assert!(differing < EXPRESSIONS / 400);
}
