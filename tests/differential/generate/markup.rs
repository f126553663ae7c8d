//! Brackets, tags and comments in any order, to see that both sides split the text alike.

use fastrand::Rng;

use super::pick;
use crate::wiki::Page;

const MARKS: &str = "{{Echo|¦{{Echo|¦{{Echo|¦{{#if:1|¦{{{a|¦{{{b|¦{{¦{¦}}¦}}¦}}¦}}}¦}¦|¦|¦=¦==¦a¦a=\
    ¦ ¦\t¦\n¦\n¦\n=¦\n==¦[[¦]]¦[¦]¦-{¦}-¦-¦*¦<!--¦-->¦<!--c-->¦\n<!--c-->¦<!--c-->\n¦<nowiki>\
    ¦</nowiki>¦<nowiki/>¦<pre ¦</pre>¦>¦<noinclude>¦</noinclude>¦<includeonly>¦</includeonly>\
    ¦<onlyinclude>¦</onlyinclude>¦<NoInclude>¦<noinclude/>";

pub fn text(random: &mut Rng) -> String {
    let marks: String = (0..random.usize(2..14))
        .map(|_| pick(random, MARKS))
        .collect();
    // A saved page never ends in white space.
    if random.bool() {
        ["{{Echo|", &marks, "}}."].concat()
    } else {
        marks + "."
    }
}

/// Shows how its call was split into arguments.
pub fn echo() -> Page {
    Page::new(
        "Template:Echo",
        "(1:{{{1|}}},2:{{{2|}}},3:{{{3|}}},a:{{{a|}}},none:{{{|}}})",
    )
}
