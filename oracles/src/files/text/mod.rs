//! From bytes to lines, fields and numbers: the one place that knows how people save text.

pub(super) mod decode;
pub(super) mod fields;
pub(super) mod lines;
pub(super) mod numbers;
pub(super) mod table;

/// Quotes a user's text for a message: short, and with control characters escaped.
pub(super) fn shown(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("{:?}…", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// Trims white space and the invisible marks that editors and joined files leave.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

pub(super) fn is_comment(line: &str) -> bool {
    let line = trim(line);
    line.starts_with(['#', '%']) || line.starts_with("//")
}
