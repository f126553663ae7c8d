//! The reports for people.

use super::{edited, template};
use crate::support::Folder;

fn wiki(titles: [&str; 4]) -> Folder {
    let [before, after] = ["{{{1}}} * 2", "{{{1}}} * 3"].map(|product| {
        template(&format!(
            "{{{{#expr: {product}}}}}\n{{{{#expr: 8 / ({product} - 3) * 0}}}}"
        ))
    });
    let calls = ["{{T|1}}", "{{T|2}}", "{{T|50}}", "{{T|7}}"];
    let mut pages = Vec::from_iter(titles.into_iter().zip(calls));
    pages.push(("Template:T", &before));
    edited(&pages, &[("Template/T.wiki", &after)])
}

#[test]
fn text_has_the_counts_then_what_breaks_then_the_largest() {
    let run =
        wiki(["A", "B", "Largest", "D"]).run(&["impact", "dump.xml", "edits", "--max-pages=2"]);
    assert_eq!(
        run.exits(1).stdout,
        "5 pages compared: 1 broken, 0 mended, 3 changed, 0 undecided.
Edited: Template:T.

Template:T:2, on 1 page
  {{#expr: 8 / ({{{1}}} * 3 - 3) * 0}}
    A  -0 → Division by zero. (broken)

Template:T:1, on 4 pages
  {{#expr: {{{1}}} * 3}}
    Largest  100 → 150 (+50.0%)
    D        14 → 21 (+50.0%)
    and 2 more
"
    );
}

#[test]
fn page_text_stays_text_in_markdown() {
    let folder = wiki(["@all *a*", "`` [a](b)", "&lt;img src=x>", "A\u{202E}"]);
    let run = folder.run(&["impact", "dump.xml", "edits", "--format=markdown"]);
    run.prints("**5 pages compared: 1 broken")
        .prints("- `@all *a*`: `2` → `3` (+50.0%)\n")
        .prints("- ``` `` [a](b) ```: `4` → `6`")
        .prints("- `<img src=x>`: ")
        .prints("- `A`: ");
}

#[test]
fn markdown_fits_a_comment() {
    let [before, after] =
        ["1", "2"].map(|number| format!("{{{{#expr: {number}}}}}\n").repeat(2000));
    let folder = edited(&[("A", &before)], &[("A.wiki", &after)]);
    let run = folder
        .run(&["impact", "dump.xml", "edits", "--format=markdown"])
        .prints("does not fit");
    assert!(run.stdout.len() < 65_536);
}
