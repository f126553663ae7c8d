//! Sets of words, written as one string.

/// Whether `word` is one of the space-separated `words`.
pub(super) fn lists(words: &str, word: &str) -> bool {
    words
        .as_bytes()
        .split(|&byte| byte == b' ')
        .any(|listed| listed == word.as_bytes())
}
