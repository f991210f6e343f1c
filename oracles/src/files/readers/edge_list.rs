//! Edge lists, and the `+ u v` / `- u v` updates that are written like them.

use std::path::Path;

use super::EdgeReader;
use super::dialect::Dialect;
use crate::Result;
use crate::files::labels::{Labels, Numbering};
use crate::files::text::fields::Delimiter;
use crate::files::text::lines::Lines;
use crate::files::text::numbers::{canonical_id, scan_pairs};
use crate::files::text::{is_comment, shown};
use crate::files::{Description, EdgeBatch, Format};

/// Declares a vertex that is in no edge; its name follows as a JSON string. Other programs see
/// a comment.
pub(crate) const VERTEX_COMMENT: &str = "# vertex: ";

pub(crate) struct EdgeList {
    lines: Lines,
    format: Format,
    dialect: Dialect,
    labels: Labels,
    /// Ids are parsed in one loop and looked up in another, so that cache misses overlap.
    ids: Vec<(u64, u64)>,
    rows: u64,
    /// How many comments could be edges from a name like `#tag`, and the line of the first.
    edge_like_comments: Option<(u64, u64)>,
}

impl EdgeList {
    /// `insist` reads even what looks like an adjacency matrix. `numbering` is told of any
    /// vertex count that a comment gives.
    pub fn new(
        mut lines: Lines,
        format: Format,
        header: Option<bool>,
        insist: bool,
        numbering: impl FnOnce(Option<u32>) -> Numbering,
    ) -> Result<Self> {
        let dialect = Dialect::detect(&lines, format, header, insist)?;
        while lines.number() < dialect.skipped_lines && lines.advance()? {}
        let labels = Labels::new(numbering(dialect.vertices_in_comment));
        Ok(Self {
            lines,
            format,
            dialect,
            labels,
            ids: Vec::new(),
            rows: 0,
            edge_like_comments: None,
        })
    }

    fn read_plain_rows(&mut self, batch: &mut EdgeBatch) -> Result<()> {
        let (before, delimiter) = (self.lines.number(), self.dialect.delimiter);
        let mut keep = |u, v| {
            self.ids.push((u, v));
            true
        };
        if self.format == Format::Updates && self.dialect.columns == [1, 2] {
            let deleted = self.lines.buffered().starts_with(b"-");
            let gap = if let Delimiter::Mark(mark) = delimiter { mark as u8 } else { b' ' };
            scan_pairs(
                &mut self.lines,
                &[if deleted { b'-' } else { b'+' }, gap],
                delimiter,
                batch.room(),
                &mut keep,
            );
            batch.deleted.resize(batch.deleted.len() + self.ids.len(), deleted);
        } else if self.dialect.columns == [0, 1] {
            scan_pairs(&mut self.lines, b"", delimiter, batch.room(), keep);
        }
        for (line, (u, v)) in (before + 1..).zip(self.ids.drain(..)) {
            let mut vertex =
                |id| self.labels.id(id).map_err(|cause| self.lines.error_at(line, cause));
            batch.edges.push((vertex(u)?, vertex(v)?));
        }
        Ok(())
    }

    fn read_row(&mut self, batch: &mut EdgeBatch) -> Result<()> {
        let (lines, line) = (&self.lines, self.lines.line());
        let mut vertex = |label: &str| self.labels.label(label).map_err(|cause| lines.error(cause));
        let mut delimiter = self.dialect.delimiter;
        if is_comment(line) {
            let declared = line.strip_prefix(VERTEX_COMMENT).map(serde_json::from_str::<String>);
            if let Some(Ok(name)) = declared {
                vertex(&name)?;
            } else if self.dialect.could_be_edge(line) {
                self.edge_like_comments.get_or_insert((0, lines.number())).0 += 1;
            }
            return Ok(());
        }
        // Numeric files often mix tabs and spaces, or line their columns up with several.
        let ids = || Delimiter::Blanks.split(line).take(2).filter_map(|word| canonical_id(&word));
        if delimiter == Delimiter::Mark('\t')
            && self.dialect.is_two_id_columns()
            && ids().count() == 2
        {
            delimiter = Delimiter::Blanks;
        }
        let field = |column| delimiter.split(line).nth(column).filter(|field| !field.is_empty());
        let [Some(u), Some(v)] = self.dialect.columns.map(field) else {
            if delimiter.split(line).all(|field| field.is_empty()) {
                return Ok(());
            }
            let cause =
                format!("expected two {} vertices, found {}", delimiter.title(), shown(line));
            return Err(lines.error(cause));
        };
        if self.dialect.header.as_ref().is_some_and(|[from, to]| *from == u && *to == v) {
            // Files joined end to end repeat their header.
            return Ok(());
        }
        if self.format == Format::Updates {
            batch.deleted.push(match field(0).as_deref() {
                Some("+") => false,
                Some("-") => true,
                _ => {
                    return Err(
                        lines.error(format!("expected `+ u v` or `- u v`, found {}", shown(line)))
                    );
                }
            });
        }
        batch.edges.push((vertex(&u)?, vertex(&v)?));
        Ok(())
    }
}

impl EdgeReader for EdgeList {
    fn format(&self) -> Format {
        self.format
    }

    fn declared_vertices(&self) -> Option<u32> {
        self.labels.declared()
    }

    fn read(&mut self, batch: &mut EdgeBatch) -> Result<bool> {
        let mut more = true;
        while more && batch.room() > 0 {
            self.read_plain_rows(batch)?;
            more = self.dialect.delimiter.advance_row(&mut self.lines)?;
            self.read_row(batch)?;
        }
        self.rows += batch.edges.len() as u64;
        Ok(more)
    }

    fn keep_share(&mut self, path: &Path, part: u32, parts: u32) -> Result<bool> {
        self.lines.keep_share(path, part, parts)
    }

    fn finish(self: Box<Self>) -> Result<Description> {
        let labels = u64::from(self.labels.count());
        let mut description = self.labels.describe(self.format)?;
        self.dialect.annotate(&mut description, self.rows, labels);
        self.lines.annotate(&mut description);
        if let Some((count, first)) = self.edge_like_comments {
            description.warnings.push(format!(
                "{count} comment line(s), the first on line {first}, could be edges; quote a name \
                 that starts with # or %"
            ));
        }
        if self.rows == 0 && labels == 0 {
            description.warnings.push("no edges were found".to_owned());
        }
        Ok(description)
    }
}
