//! Scribunto's libraries, one test each.

use crate::compare::Comparison;
use crate::generate;
use crate::wiki::Wiki;

#[track_caller]
fn compare(library: &str, repeats: usize, least_percent_decided: usize) {
    let (pages, calls) = generate::lua::wiki(&mut generate::random(), library, repeats);
    let (wiki, mut comparison) = (Wiki::new("en", pages), Comparison::default());
    comparison.of_calls(&wiki, "Help talk:A/b c", calls.into_iter());
    comparison.assert_agreement(least_percent_decided);
}

macro_rules! libraries {
    ($($library:ident: $repeats:literal times, $percent:literal percent decided;)*) => {$(
        #[test]
        #[ignore = "needs MediaWiki"]
        fn $library() {
            compare(stringify!($library), $repeats, $percent);
        }
    )*};
}

libraries! {
    string: 25 times, 95 percent decided;
    ustring: 60 times, 95 percent decided;
    text: 40 times, 95 percent decided;
    html: 40 times, 95 percent decided;
    uri: 30 times, 85 percent decided;
    small_libraries: 20 times, 95 percent decided;
    frame: 20 times, 85 percent decided;
    title: 40 times, 80 percent decided;
    site: 40 times, 70 percent decided;
    language: 25 times, 70 percent decided;
    os: 25 times, 85 percent decided;
    package: 15 times, 85 percent decided;
}
