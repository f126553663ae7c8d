use crate::testing::Case;

/// Each line of a manual's `reported` block must fire its rule, and each line of a `quiet` block
/// nothing at all.
#[test]
fn examples_in_the_manuals() {
    let mut failures = Vec::new();
    for &rule in super::all() {
        let manual = rule.manual();
        for (kind, expected) in [("reported", vec![rule.name]), ("quiet", vec![])] {
            let block = manual
                .split(&format!("```wikitext {kind}\n"))
                .nth(1)
                .expect(rule.name)
                .split("```")
                .next()
                .unwrap();
            let lines: Vec<&str> = block.lines().collect();
            let is_called = |line: &&str| {
                let name = line
                    .strip_prefix("Template:")
                    .and_then(|rest| rest.split(" = ").next());
                line.starts_with("Module:")
                    || name.is_some_and(|name| {
                        block.contains(&format!("{{{{{}", &name[..name.len().min(6)]))
                    })
            };
            let (templates, examples): (Vec<&str>, Vec<&str>) =
                lines.iter().partition(|line| is_called(line));
            assert!(!examples.is_empty(), "{}", rule.name);
            for example in examples {
                let case = Case::new(&[&templates[..], &[example]].concat().join("\n"));
                let found = case
                    .with(|settings| settings.rules.extra = vec![rule])
                    .rules();
                if found != expected {
                    failures.push(format!("{}: {example} gives {found:?}", rule.name));
                }
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
