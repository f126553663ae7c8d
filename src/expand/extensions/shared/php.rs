//! Ways of PHP's that several functions share.

/// The range that PHP's `substr` and `array_slice` take; a length of 0 means the rest.
pub(in crate::expand) fn php_range(
    total: usize,
    start: i64,
    length: i64,
) -> std::ops::Range<usize> {
    let total = total as i64;
    let start = if start < 0 {
        total.saturating_add(start).max(0)
    } else {
        start.min(total)
    };
    let end = if length > 0 {
        start.saturating_add(length)
    } else {
        total.saturating_add(length)
    };
    start as usize..end.clamp(start, total) as usize
}

/// Whether the first letter is one that releases of MediaWiki and their settings capitalise
/// differently.
pub(in crate::expand) fn has_disputed_capital(text: &str) -> bool {
    text.starts_with(|first: char| {
        first.to_uppercase().len() > 1 || matches!(first, 'Ǆ'..='ǌ' | 'Ǳ'..='ǳ' | 'ა'..='ჿ')
    })
}
