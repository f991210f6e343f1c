//! Tables about vertices, such as colorings: read as leniently as graphs, and safely written.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;
use std::path::Path;

use super::decode::Bytes;
use super::fields::{Delimiter, needs_formula_guard};
use super::lines::Lines;
use super::{is_comment, trim};
use crate::{Error, Result};

/// Rows of fields in a text file, in any encoding and with any separator that an edge list
/// may have. Empty rows and `#` comments are passed over.
pub struct Table {
    lines: Lines,
    delimiter: Delimiter,
}

impl Table {
    /// Opens `path`, or standard input for `-`.
    ///
    /// # Errors
    /// If it cannot be read or is not text.
    pub fn open(path: &Path) -> Result<Self> {
        let mut lines = Lines::new(Bytes::open(path)?)?;
        let head = lines.head();
        let declared = head.lines.first().and_then(|line| declared_delimiter(line));
        if declared.is_some() {
            lines.advance()?;
        }
        let delimiter = declared.unwrap_or_else(|| guess_delimiter(&head.rows()));
        Ok(Self { lines, delimiter })
    }

    /// The next row, without empty fields at its end.
    ///
    /// # Errors
    /// Names the line that is not text, or is too long.
    pub fn next_row(&mut self) -> Result<Option<Vec<String>>> {
        while self.delimiter.advance_row(&mut self.lines)? {
            let mut row: Vec<String> =
                self.delimiter.split(self.lines.line()).map(Cow::into_owned).collect();
            row.truncate(
                row.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1),
            );
            if !row.is_empty() && !trim(self.lines.line()).starts_with('#') {
                return Ok(Some(row));
            }
        }
        Ok(None)
    }

    /// An error that names the file and the line of the last row.
    pub fn error(&self, cause: impl ToString) -> Error {
        self.lines.error(cause)
    }

    /// Whether the text opens like a JSON object rather than a table.
    pub fn is_json(&self) -> bool {
        opens_json_object(self.lines.buffered())
    }

    /// The rest of the text, decompressed, with UTF-16 turned into UTF-8.
    pub fn into_reader(self) -> impl Read {
        self.lines.into_reader()
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("file", &self.lines.file()).finish_non_exhaustive()
    }
}

/// `text` as a quoted CSV field. Text that starts like a formula gets a leading apostrophe, so
/// that it stays text in a spreadsheet; the readers here take it off again.
pub fn csv_field(text: &str) -> String {
    let guard = if needs_formula_guard(text) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// `text` as a field among tabs, quoted only if it would otherwise read back differently.
pub fn tsv_field(text: &str) -> Cow<'_, str> {
    let is_plain = trim(text) == text
        && !is_comment(text)
        && !text.contains(['\t', '\n', '\r', '"', '{'])
        && !text.ends_with([',', ';'])
        && !text.contains(" # ");
    if is_plain { text.into() } else { format!("\"{}\"", text.replace('"', "\"\"")).into() }
}

pub(crate) fn opens_json_object(bytes: &[u8]) -> bool {
    let inside = bytes.trim_ascii_start().strip_prefix(b"{");
    inside.is_some_and(|it| matches!(it.trim_ascii_start().first(), None | Some(b'"' | b'}')))
}

/// The `sep=;` line that spreadsheets write.
pub(crate) fn declared_delimiter(line: &str) -> Option<Delimiter> {
    let mark = line.trim_matches(['"', ' ']).strip_prefix("sep=")?.chars().next()?;
    Delimiter::MARKS.contains(&mark).then_some(Delimiter::Mark(mark))
}

/// The first separator that splits most rows.
pub(crate) fn guess_delimiter(rows: &[(u64, String)]) -> Delimiter {
    let rows =
        rows.iter().map(|(_, row)| row).filter(|row| !trim(row).is_empty() && !is_comment(row));
    // NetworkX attributes are free text.
    let rows = rows
        .map(|row| row.split_once(" {").filter(|it| it.0.contains(' ')).map_or(&**row, |it| it.0));
    let rows: Vec<&str> = rows.take(200).collect();
    let splits = |row: &str, mark: char| {
        let delimiter = Delimiter::Mark(mark);
        // In `a b 0,5` and in `"a, b" c`, the comma is not what separates.
        let words: Vec<Cow<'_, str>> = Delimiter::Blanks.split(row).take(3).collect();
        let is_in_weight = mark != '\t'
            && words.len() == 3
            && !words[..2].iter().any(|word| word.contains(mark))
            && (super::numbers::is_number(&words[2])
                || words[..2].iter().all(|it| super::numbers::is_number(it)))
            && !words[2].starts_with(mark);
        let outside_quotes = row.split('"').step_by(2).any(|part| part.contains(mark));
        let is_padding = mark == '\t' && words.len() > 1 && !trim(row).contains(mark);
        outside_quotes && !is_in_weight && !is_padding && delimiter.split(row).nth(1).is_some()
    };
    let splits_most = |&mark: &char| {
        let split = rows.iter().filter(|row| splits(row, mark)).count();
        split > 0 && 2 * split >= rows.len()
    };
    // A tab after a comma is padding.
    let is_padded = |mark: &char| {
        *mark == '\t' && rows.iter().all(|row| row.contains(",\t") || row.contains(";\t"))
    };
    let mut marks = Delimiter::MARKS.into_iter().filter(|mark| !is_padded(mark));
    marks.find(splits_most).map_or(Delimiter::Blanks, Delimiter::Mark)
}
