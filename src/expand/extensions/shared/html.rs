//! The markup of errors.

pub(in crate::expand) fn red(message: &str) -> String {
    format!("<strong class=\"error\">{}</strong>", escape_html(message))
}

pub(in crate::expand) fn escape_html(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('"', "&quot;")
        .replace('\'', "&#039;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
