//! Calls every function of the sandbox with extreme arguments. Each call must end, in a result, an
//! error or an unknown, and leave the engine sound.

use fastrand::Rng;

use super::Modules;

const BATCHES_PER_FUNCTION: usize = 8;
const STEPS_PER_BATCH: usize = 300_000;

#[test]
fn no_function_crashes_or_hangs() {
    let modules = Modules::new(&[
        ("M", include_str!("extremes.lua")),
        ("Data", "return { 1, { a = 2 } }"),
    ]);
    let (list, _) = modules.call("list", usize::MAX);
    let paths: Vec<&str> = list.lines().collect();
    for expected in [
        "_G/unpack",
        "_G/table/insert",
        "text/split",
        "frame/preprocess",
        "node/attr",
    ] {
        assert!(paths.contains(&expected), "{expected} is not among {list}");
    }
    let (mut random, mut ended) = (Rng::with_seed(1), 0);
    for path in &paths {
        let seeds = (1..BATCHES_PER_FUNCTION).map(|_| random.u32(1..1 << 30).to_string());
        for seed in seeds.chain(["ranges".into()]) {
            let batch = format!("{path} {seed}");
            let (text, _) = modules.call(&batch, STEPS_PER_BATCH);
            assert!(
                matches!(&*text, "ended" | "limit" | "unknown"),
                "{batch}: {text}"
            );
            ended += usize::from(text == "ended");
        }
    }
    // A limit or an unknown ends a batch early, which must not be the rule.
    assert!(2 * ended > paths.len() * BATCHES_PER_FUNCTION, "{ended}");
    assert_eq!(modules.call("list", usize::MAX).0, list);
}
