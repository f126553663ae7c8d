//! Calls of `#expr` and `#ifexpr`, about a fifth of them malformed.

use fastrand::Rng;

use super::{digits, pick};

const PREFIXES: &str =
    "-¦-¦+¦not¦abs¦trunc¦trunc¦floor¦ceil¦sqrt¦ln¦exp¦sin¦cos¦tan¦asin¦acos¦atan";
const INFIXES: &str = "+¦+¦-¦-¦*¦*¦/¦/¦div¦mod¦fmod¦^¦e¦round¦round¦=¦<>¦!=¦<¦>¦<=¦>=¦and¦or";
const EDGES: &str = "0¦1¦2¦10¦.¦.5¦12.¦007¦1.2.3¦pi¦e¦2^53¦2^63¦2^64¦1e14¦1e15¦1e308¦1e309¦0.0001\
    ¦0.00001¦1.005¦2.5¦99999999999999.5¦9007199254740993¦9223372036854775807¦0.49999999999999994";
const STRAYS: &str = "¦¦(¦)¦,¦%¦&¦&lt;¦&minus;¦&nbsp;¦−¦×¦==¦!¦\"¦'¦x¦log¦E¦PI¦Mod¦3¦é¦٣¦*¦not¦\n";

pub fn call(random: &mut Rng) -> String {
    let depth = random.usize(1..6);
    let mut tokens = tokens(random, depth);
    if random.usize(..5) == 0 {
        let at = random.usize(..tokens.len());
        tokens.splice(at..at + random.usize(..2), [pick(random, STRAYS).into()]);
    }
    let mut text = String::new();
    for token in tokens {
        let joins_words =
            text.ends_with(char::is_alphabetic) && token.starts_with(char::is_alphabetic);
        // At the start of a line, an equals sign would open a heading.
        if joins_words || text.ends_with('\n') || random.bool() {
            text.push(' ');
        }
        text += &token;
    }
    if random.usize(..200) == 0 {
        let depth = random.usize(30..36);
        text = "(1+(".repeat(depth) + &text + &"))".repeat(depth);
    }
    if random.usize(..8) == 0 {
        ["{{#ifexpr:", &text, "|yes|no}}"].concat()
    } else {
        ["{{#expr:", &text, "}}"].concat()
    }
}

fn tokens(random: &mut Rng, depth: usize) -> Vec<String> {
    match if depth == 0 { 0 } else { random.usize(..7) } {
        0 => vec![number(random)],
        1 => [
            vec![pick(random, PREFIXES).into()],
            tokens(random, depth - 1),
        ]
        .concat(),
        2 => [
            vec!["(".into()],
            tokens(random, depth - 1),
            vec![")".into()],
        ]
        .concat(),
        _ => [
            tokens(random, depth - 1),
            vec![pick(random, INFIXES).into()],
            tokens(random, depth - 1),
        ]
        .concat(),
    }
}

fn number(random: &mut Rng) -> String {
    match random.usize(..8) {
        0 | 1 => pick(random, EDGES).into(),
        2 => digits(random, 18),
        3..6 => digits(random, 2),
        _ => format!("{}.{}", digits(random, 5), digits(random, 7)),
    }
}
