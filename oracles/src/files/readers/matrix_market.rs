//! Matrix Market coordinate files: each stored entry off the diagonal is an edge.

use std::path::Path;

use super::EdgeReader;
use super::numbered::{Numbered, count, vertex_count, words};
use crate::files::text::lines::Lines;
use crate::files::text::{is_comment, trim};
use crate::files::{Description, EdgeBatch, Format};
use crate::{Error, Result};

pub(crate) struct MatrixMarket(Numbered);

fn content(lines: &Lines) -> Option<&str> {
    Some(trim(lines.line())).filter(|line| !line.is_empty() && !is_comment(line))
}

impl MatrixMarket {
    pub fn new(mut lines: Lines) -> Result<Self> {
        while lines.advance()? {
            let line = lines.line().to_ascii_lowercase();
            let is_banner = line.contains("%matrixmarket");
            if is_banner && !words(&line).any(|word| word == "coordinate") {
                return Err(lines.error("only coordinate matrices are graphs, and this is not one"));
            }
            if content(&lines).is_none() {
                continue;
            }
            let mut sizes = words(&line);
            let rows = vertex_count(&lines, sizes.next())?;
            let columns = count(&lines, sizes.next(), "number of columns")?;
            let entries = count(&lines, sizes.next(), "number of entries")?;
            if columns != u64::from(rows) {
                let cause = format!("the matrix is {rows} × {columns}: not square, so not a graph");
                return Err(lines.error(cause));
            }
            return Ok(Self(Numbered::new(lines, rows, Some(entries))));
        }
        Err(Error::malformed(lines.file(), None, "there is no line with the matrix's size"))
    }
}

impl EdgeReader for MatrixMarket {
    fn format(&self) -> Format {
        Format::MatrixMarket
    }

    fn declared_vertices(&self) -> Option<u32> {
        Some(self.0.vertices)
    }

    fn read(&mut self, batch: &mut EdgeBatch) -> Result<bool> {
        self.0.read_pairs(batch, b"", |lines| Ok(content(lines)))
    }

    fn keep_share(&mut self, path: &Path, part: u32, parts: u32) -> Result<bool> {
        self.0.keep_share(path, part, parts)
    }

    fn finish(self: Box<Self>) -> Result<Description> {
        Ok(self.0.describe(Format::MatrixMarket, "entries"))
    }
}
