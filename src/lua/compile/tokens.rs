//! Splits Lua's source into words, strings and single signs.

use memchr::memmem;

/// Without blanks and comments.
pub(super) fn tokens(mut source: &[u8]) -> impl Iterator<Item = &[u8]> {
    let all = std::iter::from_fn(move || {
        let token;
        (token, source) = source.split_at(token_length(source).min(source.len()));
        (!token.is_empty()).then_some(token)
    });
    all.filter(|token| !token.starts_with(b"--") && !matches!(token, [b'\t'..=b'\r' | b' ']))
}

/// False only if neither a module nor any that it requires has the word `getParent`. `source_of`
/// takes a module's full name.
pub(crate) fn may_read_parent_frame(
    module: &str,
    source_of: impl Fn(&str) -> Option<String>,
) -> bool {
    let (mut modules, mut next) = (vec![module.to_owned()], 0);
    while let Some(name) = modules.get(next) {
        next += 1;
        let source = match source_of(name) {
            Some(source) if !source.contains("getParent") => source,
            // Scribunto's own libraries have no namespace.
            None if !name.contains(':') => continue,
            _ => return true,
        };
        let tokens = Vec::from_iter(tokens(source.as_bytes()));
        for (at, _) in tokens
            .iter()
            .enumerate()
            .filter(|(_, token)| **token == b"require")
        {
            let ([b"(", [b'"' | b'\'', name @ .., _], b")", ..]
            | [[b'"' | b'\'', name @ .., _], ..]) = &tokens[at + 1..]
            else {
                return true;
            };
            let name = String::from_utf8_lossy(name).into_owned();
            if !modules.contains(&name) {
                modules.push(name);
            }
        }
    }
    false
}

/// False for a source that has no operator of arithmetic, and names nothing that reads a number.
pub(crate) fn may_calculate(source: &str) -> bool {
    let mut follows_operand = false;
    tokens(source.as_bytes()).any(|token| {
        let ends_operand = token
            .last()
            .is_some_and(|it| is_in_word(it) || b")]\"'".contains(it));
        let is_binary = std::mem::replace(&mut follows_operand, ends_operand);
        match token {
            b"-" => is_binary,
            _ => matches!(
                token,
                b"+" | b"*" | b"/" | b"%" | b"^" | b"math" | b"tonumber"
            ),
        }
    })
}

/// The source with `.. __seam ..` for each `..`, which `library/watch.lua` explains.
pub(in crate::lua) fn with_seams(source: &str) -> String {
    let (mut seamed, mut end) = (String::new(), 0);
    for operator in tokens(source.as_bytes()).filter(|token| *token == b"..") {
        let at = operator.as_ptr().addr() - source.as_ptr().addr();
        seamed.extend([&source[end..at], ".. __seam "]);
        end = at;
    }
    seamed + &source[end..]
}

pub(super) fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

/// A comment counts as a token, and so does each blank. An unfinished one may end past the source.
fn token_length(source: &[u8]) -> usize {
    let count = |is_part: &dyn Fn(&u8) -> bool| source.iter().take_while(|b| is_part(b)).count();
    match source {
        [b'-', b'-', comment @ ..] => long_string_length(comment).map_or_else(
            || count(&|byte| !matches!(byte, b'\n' | b'\r')),
            |length| 2 + length,
        ),
        [b'.', ..] => count(&|byte| *byte == b'.').min(3),
        [b'[', ..] => long_string_length(source).unwrap_or(1),
        [quote @ (b'"' | b'\''), ..] => {
            let mut at = 1;
            while let Some(byte) = source.get(at).filter(|byte| *byte != quote) {
                at += 1 + usize::from(*byte == b'\\');
            }
            at + 1
        }
        _ => count(&is_in_word).max(1),
    }
}

/// The length of `[[…]]` or `[==[…]==]`, if the source starts with one.
fn long_string_length(source: &[u8]) -> Option<usize> {
    let after_bracket = source.strip_prefix(b"[")?;
    let level = after_bracket.iter().take_while(|&&byte| byte == b'=');
    let (level, rest) = after_bracket.split_at(level.count());
    let body = rest.strip_prefix(b"[")?;
    let end = [b"]", level, b"]"].concat();
    Some(memmem::find(body, &end).unwrap_or(body.len()) + 2 * end.len())
}

#[cfg(test)]
mod tests {
    use super::may_calculate;

    #[test]
    fn data_and_comments_calculate_nothing() {
        assert!(!may_calculate(
            "return { a = -1, ['b/c'] = [[2 * 3]] } -- 1 + 1"
        ));
        for source in ["return a[1] - 1", "return n*2", "return math.floor(n)"] {
            assert!(may_calculate(source), "{source}");
        }
    }
}
