//! Text with the markers that stand for tags, which most functions step over.

/// The stretches between the markers of tags, each with the marker that follows it.
pub(in crate::expand) fn split_at_markers(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        // Nearly all text has none, and a search for one character needs no setting up.
        if !text.contains('\x7F') {
            return Some((std::mem::take(&mut text), "")).filter(|(plain, _)| !plain.is_empty());
        }
        let start = text.find("\x7F'\"`UNIQ-").unwrap_or(text.len());
        let end = text[start..]
            .find("QINU`\"'\x7F")
            .map_or(text.len(), |end| start + end + "QINU`\"'\x7F".len());
        let parts = (&text[..start], &text[start..end]);
        text = &text[end..];
        (end > 0).then_some(parts)
    })
}

pub(in crate::expand) fn without_markers(text: &str) -> String {
    split_at_markers(text).map(|(plain, _)| plain).collect()
}

pub(in crate::expand) fn outside_markers(
    text: &str,
    change: impl Fn(&str) -> Option<String>,
) -> Option<String> {
    if !text.is_empty() && !text.as_bytes().contains(&0x7F) {
        return change(text);
    }
    split_at_markers(text)
        .map(|(plain, marker)| Some(change(plain)? + marker))
        .collect()
}
