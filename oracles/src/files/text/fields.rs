//! Splitting a row into fields.

use std::borrow::Cow;

use super::lines::Lines;
use super::{is_blank, trim};
use crate::Result;

/// A quoted field may hold this many line breaks. More means that a quote was left open.
pub(super) const MAX_QUOTED_LINES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delimiter {
    /// Any run of white space.
    Blanks,
    Mark(char),
}

impl Delimiter {
    pub const MARKS: [char; 4] = ['\t', ';', ',', '|'];

    pub fn title(self) -> &'static str {
        match self {
            Self::Blanks => "space-separated",
            Self::Mark('\t') => "tab-separated",
            Self::Mark(';') => "semicolon-separated",
            Self::Mark(',') => "comma-separated",
            Self::Mark(_) => "bar-separated",
        }
    }

    fn matches(self, character: char) -> bool {
        match self {
            Self::Blanks => is_blank(character),
            Self::Mark(mark) => character == mark,
        }
    }

    /// The fields of `row`, trimmed and unquoted.
    pub fn split(self, row: &str) -> Fields<'_> {
        Fields { rest: Some(row), delimiter: self, quote_left_open: false }
    }

    /// Moves `lines` to the next row, which spans several lines if a quoted field does.
    pub fn advance_row(self, lines: &mut Lines) -> Result<bool> {
        if !lines.advance()? {
            return Ok(false);
        }
        let first = lines.number();
        let mut joined = 0;
        while lines.line().contains('"') && !super::is_comment(lines.line()) {
            let mut fields = self.split(lines.line());
            // Past two words, free text such as a NetworkX attribute may hold any quotes.
            let checked = if self == Self::Blanks { 2 } else { usize::MAX };
            fields.by_ref().take(checked).for_each(drop);
            if !fields.quote_left_open {
                break;
            }
            joined += 1;
            if joined > MAX_QUOTED_LINES || !lines.extend()? {
                return Err(lines.error_at(first, "a quote is opened and never closed"));
            }
        }
        Ok(true)
    }
}

pub(crate) struct Fields<'a> {
    rest: Option<&'a str>,
    delimiter: Delimiter,
    quote_left_open: bool,
}

impl<'a> Fields<'a> {
    fn skip_padding(&self, text: &'a str) -> &'a str {
        text.trim_start_matches(|it| is_blank(it) && self.delimiter != Delimiter::Mark(it))
    }

    /// The field that `text` opens with a quote, and what follows its delimiter.
    fn quoted(&mut self, text: &'a str) -> Option<(Cow<'a, str>, Option<&'a str>)> {
        let body = text.strip_prefix('"')?;
        let mut end = 0;
        loop {
            let Some(quote) = body[end..].find('"') else {
                self.quote_left_open = true;
                return None;
            };
            end += quote;
            if !body[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let (field, after) = (&body[..end], &body[end + 1..]);
        let after =
            if self.delimiter == Delimiter::Blanks { after } else { self.skip_padding(after) };
        let rest = after.strip_prefix(|it| self.delimiter.matches(it));
        if rest.is_none() && !after.is_empty() {
            // As in `"Big" Joe`, the quotes are part of the text, unless they swallowed rows.
            self.quote_left_open |= field.contains('\n');
            return None;
        }
        Some((
            if field.contains('"') { field.replace("\"\"", "\"").into() } else { field.into() },
            rest,
        ))
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = Cow<'a, str>;

    fn next(&mut self) -> Option<Self::Item> {
        let text = self.skip_padding(self.rest?);
        if text.is_empty() && self.delimiter == Delimiter::Blanks {
            return None;
        }
        let field;
        (field, self.rest) = self.quoted(text).unwrap_or_else(|| {
            match text.split_once(|it| self.delimiter.matches(it)) {
                Some((field, rest)) => (trim(field).into(), Some(rest)),
                None => (trim(text.split_once(" # ").map_or(text, |it| it.0)).into(), None),
            }
        });
        let is_spreadsheet = matches!(self.delimiter, Delimiter::Mark(',' | ';'));
        if is_spreadsheet && field.starts_with('\'') && needs_formula_guard(&field) {
            return Some(field[1..].to_owned().into());
        }
        Some(field)
    }
}

/// Whether a spreadsheet would run `text`. Text that only looks guarded is guarded again, so
/// that removing one apostrophe always restores it.
pub(crate) fn needs_formula_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@'])
}
