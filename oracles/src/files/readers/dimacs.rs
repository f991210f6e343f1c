//! DIMACS graphs: `c` comments, one `p edge n m` line, and `e u v` lines.

use std::path::Path;

use super::EdgeReader;
use super::numbered::{Numbered, count, vertex_count, words};
use crate::files::text::lines::Lines;
use crate::files::text::{is_comment, shown, trim};
use crate::files::{Description, EdgeBatch, Format};
use crate::{Error, Result};

pub(crate) struct Dimacs(Numbered);

enum Line<'a> {
    Problem(&'a str),
    Edge(&'a str),
    Other,
}

fn classify(lines: &Lines) -> Result<Line<'_>> {
    let line = trim(lines.line());
    let tag = words(line).next().unwrap_or("c");
    match tag {
        "p" | "P" => Ok(Line::Problem(&line[1..])),
        "e" | "E" | "a" => Ok(Line::Edge(&line[1..])),
        // Vertex weights and generator parameters.
        "n" | "N" | "v" | "d" | "x" => Ok(Line::Other),
        _ if tag.starts_with(['c', 'C']) || is_comment(line) => Ok(Line::Other),
        _ => Err(lines.error(format!("expected a DIMACS line (c, p or e), found {}", shown(line)))),
    }
}

impl Dimacs {
    /// `given` stands in for the problem line in a piece of a file that has none.
    pub fn new(mut lines: Lines, given: Option<u32>) -> Result<Self> {
        let has_problem = || {
            lines
                .head()
                .lines
                .iter()
                .any(|line| matches!(words(line).next(), Some("p" | "P" | "c")))
        };
        if let Some(vertices) = given.filter(|_| !has_problem()) {
            return Ok(Self(Numbered::new(lines, vertices, None)));
        }
        while lines.advance()? {
            let mut problem = match classify(&lines)? {
                Line::Problem(problem) => words(problem),
                Line::Edge(_) => return Err(lines.error("an edge comes before the `p edge` line")),
                Line::Other => continue,
            };
            let kind = problem.next().unwrap_or_default().to_ascii_lowercase();
            if !matches!(&*kind, "edge" | "edges" | "col" | "clq" | "graph" | "sp") {
                return Err(lines.error(format!("the problem is {}, not a graph", shown(&kind))));
            }
            let vertices = vertex_count(&lines, problem.next())?;
            let edges = count(&lines, problem.next(), "number of edges")?;
            drop(problem);
            return Ok(Self(Numbered::new(lines, vertices, Some(edges))));
        }
        Err(Error::malformed(lines.file(), None, "there is no `p edge` line"))
    }
}

impl EdgeReader for Dimacs {
    fn format(&self) -> Format {
        Format::Dimacs
    }

    fn declared_vertices(&self) -> Option<u32> {
        Some(self.0.vertices)
    }

    fn read(&mut self, batch: &mut EdgeBatch) -> Result<bool> {
        self.0.read_pairs(batch, b"e ", |lines| match classify(lines)? {
            Line::Problem(_) => Err(lines.error("there is a second `p` line")),
            Line::Edge(ends) => Ok(Some(ends)),
            Line::Other => Ok(None),
        })
    }

    fn keep_share(&mut self, path: &Path, part: u32, parts: u32) -> Result<bool> {
        self.0.keep_share(path, part, parts)
    }

    fn finish(self: Box<Self>) -> Result<Description> {
        Ok(self.0.describe(Format::Dimacs, "edges"))
    }
}
