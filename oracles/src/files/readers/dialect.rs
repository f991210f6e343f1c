//! Working out, from the first rows of an edge list, its separator, columns, title and header.

use crate::files::text::fields::Delimiter;
use crate::files::text::lines::Lines;
use crate::files::text::numbers::{canonical_id, is_number};
use crate::files::text::table::{declared_delimiter, guess_delimiter};
use crate::files::text::{is_comment, shown, trim};
use crate::files::{Description, Format};
use crate::{MAX_VERTICES, Result};

/// A header is looked for in this many rows. Any rows above it are a title.
const MAX_HEADER_DEPTH: usize = 6;
const SAMPLE_ROWS: usize = 2000;

pub(super) struct Dialect {
    pub delimiter: Delimiter,
    pub columns: [usize; 2],
    /// The title and the header end on this line.
    pub skipped_lines: u64,
    pub header: Option<[String; 2]>,
    /// From SNAP's `# Nodes: n Edges: m`.
    pub vertices_in_comment: Option<u32>,
    assumption: Option<String>,
    /// The first row, if it could be `n m` rather than an edge.
    possible_counts: Option<(u64, u64)>,
    has_names: bool,
}

struct Row {
    line: u64,
    fields: Vec<String>,
}

impl Row {
    fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", String::as_str)
    }
}

impl Dialect {
    pub fn detect(
        lines: &Lines,
        format: Format,
        header: Option<bool>,
        insist: bool,
    ) -> Result<Self> {
        let head = lines.head();
        let declared = head.lines.first().and_then(|line| declared_delimiter(line));
        let texts = head.rows();
        let delimiter = declared.unwrap_or_else(|| guess_delimiter(&texts));
        let numbered = texts.into_iter().skip(declared.iter().count());
        let rows = numbered.filter(|(_, text)| !is_comment(text)).map(|(line, text)| Row {
            line,
            fields: delimiter.split(&text).map(String::from).collect(),
        });
        let rows = rows.filter(|row| row.fields.iter().any(|field| !field.is_empty()));
        let rows: Vec<Row> = rows.take(SAMPLE_ROWS).collect();
        if !insist && looks_like_adjacency_matrix(&rows) {
            let cause = "this looks like an adjacency matrix, not an edge list; save one edge a \
                         row, or pass --format edge-list if it is one";
            return Err(lines.error_at(rows[0].line, cause));
        }
        // A sheet may start in its second column.
        let is_used = |&column: &usize| rows.iter().any(|row| !row.field(column).is_empty());
        let first = (0..16).find(is_used).unwrap_or(0) + usize::from(format == Format::Updates);
        let mut comments =
            head.lines.iter().take_while(|line| is_comment(line) || trim(line).is_empty());
        let mut dialect = Self {
            delimiter,
            columns: [first, first + 1],
            skipped_lines: declared.iter().count() as u64,
            header: None,
            vertices_in_comment: comments.clone().find_map(|line| snap_vertex_count(line)),
            assumption: None,
            possible_counts: None,
            has_names: false,
        };
        let is_named_in_comment = comments.any(|line| line.contains("FromNodeId"));
        let first_edge = match header.or(is_named_in_comment.then_some(false)) {
            Some(false) => 0,
            Some(true) => dialect.take_header(
                &rows,
                dialect.named_header(&rows).unwrap_or(dialect.title_rows(&rows)),
            ),
            None => dialect.guess_first_edge(&rows),
        };
        if let Some(last) = first_edge.checked_sub(1).and_then(|last| rows.get(last)) {
            dialect.skipped_lines = last.line;
        }
        dialect.has_names = rows
            .iter()
            .skip(first_edge)
            .any(|row| !dialect.is_numeric(row) && !dialect.ends(row).contains(&""));
        Ok(dialect)
    }

    fn ends<'a>(&self, row: &'a Row) -> [&'a str; 2] {
        self.columns.map(|column| row.field(column))
    }

    fn is_numeric(&self, row: &Row) -> bool {
        self.ends(row).into_iter().all(is_number)
    }

    /// Leading rows too short to be edges. A lone number is a broken edge, not a title.
    fn title_rows(&self, rows: &[Row]) -> usize {
        let is_title =
            |row: &&Row| self.ends(row).contains(&"") && !row.fields.iter().any(|it| is_number(it));
        let titles = rows.iter().take(MAX_HEADER_DEPTH).take_while(is_title).count();
        if titles == rows.len() { 0 } else { titles }
    }

    fn named_header(&self, rows: &[Row]) -> Option<usize> {
        let mut above_data =
            rows.iter().take(MAX_HEADER_DEPTH).take_while(|row| !self.is_numeric(row));
        let index = above_data.position(|row| named_columns(row).is_some())?;
        // Vertices may be called "source" and "target" too, but then they come up again.
        let names = named_columns(&rows[index])?.map(|column| rows[index].field(column));
        let others = rows.iter().filter(|row| row.fields != rows[index].fields);
        let recurs = others.flat_map(|row| self.ends(row)).any(|label| names.contains(&label));
        (!recurs).then_some(index)
    }

    /// Makes row `index` the header, and returns the index of the first edge.
    fn take_header(&mut self, rows: &[Row], index: usize) -> usize {
        if let Some(row) = rows.get(index) {
            self.columns = named_columns(row).unwrap_or(self.columns);
            self.header = Some(self.ends(row).map(String::from));
        }
        index + 1
    }

    fn guess_first_edge(&mut self, rows: &[Row]) -> usize {
        if let Some(index) = self.named_header(rows) {
            self.note_title(&rows[..index]);
            return self.take_header(rows, index);
        }
        // Words above a column that is otherwise all numbers are a header.
        let width = rows.last().map_or(0, |row| row.fields.len().min(self.columns[1] + 3));
        let header_above = |column: usize| {
            let is_word = |row: &&Row| !is_number(row.field(column));
            let words = rows.iter().take_while(is_word).count();
            let numbers_follow = words < rows.len()
                && !rows[words..].iter().any(|row| is_word(&row) && !row.field(column).is_empty());
            let header =
                rows[..words].last().filter(|row| !self.ends(row).into_iter().any(is_number))?;
            let recurs = rows[words..]
                .iter()
                .flat_map(|row| self.ends(row))
                .any(|it| self.ends(header).contains(&it));
            (numbers_follow
                && !recurs
                && words <= MAX_HEADER_DEPTH
                && !header.field(column).is_empty())
            .then_some(words - 1)
        };
        if let Some(index) = (self.columns[0]..width).find_map(header_above) {
            self.assumption = Some(format!(
                "line {} ({}) was taken for a header{}; pass --no-header if it is an edge",
                rows[index].line,
                shown(&self.ends(&rows[index]).join(" ")),
                if index > 0 { ", and the rows above it for a title" } else { "" },
            ));
            return self.take_header(rows, index);
        }
        let titles = self.title_rows(rows);
        self.note_title(&rows[..titles]);
        if let Some((first, later)) = rows[titles..].split_first() {
            let ends = self.ends(first);
            let recurs =
                later.iter().flat_map(|row| self.ends(row)).any(|label| ends.contains(&label));
            if !recurs && !self.is_numeric(first) {
                self.assumption = Some(format!(
                    "line {} ({}) was taken for an edge; pass --header if it is a header, or \
                     --no-header to confirm",
                    first.line,
                    shown(&ends.join(" ")),
                ));
            }
            self.possible_counts = canonical_id(ends[0]).zip(canonical_id(ends[1]));
        }
        titles
    }

    fn note_title(&mut self, title: &[Row]) {
        // One row above a header is plainly a title. More could be data.
        if let [first, .., last] = title {
            self.assumption =
                Some(format!("lines {} to {} were skipped as a title", first.line, last.line));
        }
    }

    /// Whether the rows at hand all start with their two vertices, as numbers.
    pub fn is_two_id_columns(&self) -> bool {
        self.columns == [0, 1] && !self.has_names
    }

    /// Whether a comment could instead be an edge from a name like `#tag`.
    pub fn could_be_edge(&self, comment: &str) -> bool {
        let fields: Vec<_> = self.delimiter.split(comment).take(4).collect();
        let after_mark = fields[0].chars().nth(1).filter(|it| it.is_alphanumeric());
        // Among numbers, `#1,2` is an edge commented out, but `#N/A,2` is a broken one.
        let is_broken = after_mark.is_some_and(char::is_alphabetic)
            && fields.get(1).is_some_and(|it| is_number(it));
        (2..=3).contains(&fields.len()) && (self.has_names && after_mark.is_some() || is_broken)
    }

    pub fn annotate(&self, description: &mut Description, rows: u64, labels: u64) {
        description.read_as += &format!(", {}", self.delimiter.title());
        description.read_as += if self.header.is_some() { ", with a header" } else { "" };
        description.warnings.extend(self.assumption.clone());
        let are_counts = |&(n, m): &(u64, u64)| {
            m > 1 && m == rows.wrapping_sub(1) && n.saturating_add(2) >= labels && n <= 2 * m
        };
        if let Some((n, m)) = self.possible_counts.filter(are_counts) {
            description.warnings.push(format!(
                "the first row was taken for an edge, but could say {n} vertices and {m} edges; \
                 pass --header if so, or --no-header to confirm"
            ));
        }
    }
}

/// The columns that a header row calls the two ends.
fn named_columns(row: &Row) -> Option<[usize; 2]> {
    const ENDS: [(&str, &str); 14] = [
        ("source", "target"),
        ("source", "destination"),
        ("source", "dest"),
        ("src", "dst"),
        ("src", "dest"),
        ("src", "tgt"),
        ("from", "to"),
        ("start", "end"),
        ("origin", "destination"),
        ("head", "tail"),
        ("tail", "head"),
        ("1", "2"),
        ("a", "b"),
        ("u", "v"),
    ];
    // "FromNodeId", "source_id" and "Node 1" are "from", "source" and "1".
    let stem = |field: &String| {
        let word: String = field.to_lowercase().chars().filter(|it| it.is_alphanumeric()).collect();
        let stem =
            ["node", "vertex", "id"].iter().fold(word.clone(), |it, noise| it.replace(noise, ""));
        // Alone, "1" or "a" is a vertex.
        if word.len() > 1 { stem } else { String::new() }
    };
    let stems: Vec<String> = row.fields.iter().map(stem).collect();
    let column = |name: &str| stems.iter().position(|stem| stem == name);
    ENDS.iter().find_map(|&(from, to)| Some([column(from)?, column(to)?]))
}

fn snap_vertex_count(comment: &str) -> Option<u32> {
    let (_, after) = comment.split_once("Nodes:")?;
    after.split_whitespace().next()?.parse().ok().filter(|&count| count <= MAX_VERTICES)
}

fn looks_like_adjacency_matrix(rows: &[Row]) -> bool {
    let is_labelled = |rows: &[Row]| {
        let Some((header, body @ [first, ..])) = rows.split_first() else { return false };
        // The corner may be empty, hold a word, or be left out.
        let size = first.fields.len() - 1;
        let Some(corner @ 0..=1) = header.fields.len().checked_sub(size) else { return false };
        let labels = &header.fields[corner..];
        let is_edge_itself =
            corner == 1 && size < 4 && header.fields.iter().all(|it| is_number(it));
        size >= 2
            && !is_edge_itself
            && (2..=size).contains(&body.len())
            && body.iter().zip(labels).all(|(row, label)| row.field(0) == label)
    };
    let is_bare = |rows: &[Row]| {
        let size = rows.first().map_or(0, |row| row.fields.len());
        let value = |row: usize, column: usize| rows[row].field(column).parse::<f64>().ok();
        let cells = || (0..rows.len()).flat_map(|row| (0..size).map(move |column| (row, column)));
        // Only the first rows of a large matrix are at hand.
        let is_square = size >= 3 && (rows.len() == size || (size > 100 && rows.len() < size));
        is_square
            && rows.iter().all(|row| row.fields.len() == size)
            && (cells().all(|(row, column)| matches!(value(row, column), Some(0.0 | 1.0)))
                || cells().all(|(row, column)| {
                    value(row, column).is_some()
                        && (column >= rows.len() || value(row, column) == value(column, row))
                }) && (0..rows.len()).all(|row| value(row, row) == Some(0.0)))
    };
    // It may stand under a title or a header.
    (0..rows.len().min(2)).any(|skipped| {
        let is_under_words = rows[..skipped].iter().all(|row| !is_number(row.field(1)));
        is_under_words && (is_labelled(&rows[skipped..]) || is_bare(&rows[skipped..]))
    })
}
