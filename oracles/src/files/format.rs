//! The formats, and recognizing one from content and extension.

use std::path::Path;

use super::readers::{graph_zeppelin, metis};
use super::text::decode::Bytes;
use super::text::lines::Lines;
use super::text::table::opens_json_object;
use super::text::{is_comment, trim};
use super::{pauli, sgraph};
use crate::{Error, Result};

/// A way to write a graph down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One edge a row: SNAP, CSV, TSV or NetworkX.
    EdgeList,
    /// DIMACS: a `p edge n m` line, then `e u v` lines.
    Dimacs,
    /// A square Matrix Market coordinate matrix.
    MatrixMarket,
    /// METIS: `n m`, then one neighbor list a line.
    Metis,
    /// Pauli terms, as lines or as a JSON object.
    Pauli,
    /// The memory-mapped `.sgraph` file.
    Sgraph,
    /// A dynamic stream of `+ u v` and `- u v` lines.
    Updates,
    /// GraphZeppelin's binary dynamic stream.
    GraphZeppelin,
    /// No file: `gnp:N:P[:SEED]`, `regular:N:D` or `cliques:N:SIZE`.
    Generated,
}

impl Format {
    /// Whether the format can delete edges as well as insert them.
    pub fn is_dynamic(self) -> bool {
        matches!(self, Self::Updates | Self::GraphZeppelin)
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::EdgeList => "edge list",
            Self::Dimacs => "DIMACS",
            Self::MatrixMarket => "Matrix Market",
            Self::Metis => "METIS",
            Self::Pauli => "Pauli terms",
            Self::Sgraph => "sgraph",
            Self::Updates => "edge updates",
            Self::GraphZeppelin => "GraphZeppelin stream",
            Self::Generated => "generated",
        }
    }

    pub(super) fn of_extension(path: &Path) -> Option<Self> {
        Some(match extension(path).as_str() {
            "csv" | "tsv" | "edges" | "edgelist" | "el" => Self::EdgeList,
            "col" | "dimacs" | "clq" => Self::Dimacs,
            "mtx" => Self::MatrixMarket,
            "graph" | "metis" => Self::Metis,
            "pauli" => Self::Pauli,
            "sgraph" => Self::Sgraph,
            _ => return None,
        })
    }

    pub(super) fn of_binary(bytes: &Bytes, path: &Path) -> Option<Self> {
        if bytes.signature.starts_with(&sgraph::MAGIC)
            || Self::of_extension(path) == Some(Self::Sgraph)
        {
            Some(Self::Sgraph)
        } else {
            graph_zeppelin::is_signature(&bytes.signature).then_some(Self::GraphZeppelin)
        }
    }

    /// Content that can be only one format comes first, then the extension, then likely content.
    pub(super) fn of_text(lines: &Lines, path: &Path) -> Result<Self> {
        let head = lines.head();
        let filled = head.lines.iter().map(|line| trim(line)).filter(|line| !line.is_empty());
        let banner = filled.clone().next().unwrap_or_default().to_ascii_lowercase();
        let rows: Vec<&str> = filled.filter(|line| !is_comment(line)).collect();
        let by_extension = Self::of_extension(path);
        if banner.trim_start_matches('%').trim_start().starts_with("matrixmarket") {
            return Ok(Self::MatrixMarket);
        }
        if opens_json_object(lines.buffered()) || by_extension == Some(Self::Pauli) {
            return Ok(Self::Pauli);
        }
        if let Some(other) = foreign_format(&rows, path) {
            let cause = format!("this looks like {other}, which is not read; export an edge list");
            return Err(Error::malformed(lines.file(), None, cause));
        }
        Ok(match by_extension {
            _ if looks_like_dimacs(&rows) => Self::Dimacs,
            Some(format) if format != Self::EdgeList => format,
            _ if pauli::looks_like_terms(&rows[..rows.len().min(200)]) => Self::Pauli,
            _ if looks_like_updates(&rows) => Self::Updates,
            None if metis::looks_like_metis(&head) => Self::Metis,
            _ => Self::EdgeList,
        })
    }
}

/// In lower case, and looking past `.gz`.
pub(super) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

fn looks_like_dimacs(rows: &[&str]) -> bool {
    let is_count = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let is_remark = |row: &str| row.starts_with(['c', 'C']);
    let first = rows.iter().find(|row| !is_remark(row)).unwrap_or(&"");
    match first.split_whitespace().collect::<Vec<_>>()[..] {
        ["p" | "P", kind, vertices, _, ..] => !is_count(kind) && is_count(vertices),
        // A piece of a DIMACS file, without the problem line.
        ["e", u, v, ..] => {
            is_count(u)
                && is_count(v)
                && rows.iter().all(|row| row.starts_with("e ") || is_remark(row))
        }
        _ => false,
    }
}

fn looks_like_updates(rows: &[&str]) -> bool {
    let is_update = |row: &str| {
        let words = row.split(|it: char| it.is_whitespace() || it == ',' || it == ';');
        let mut words = words.filter(|word| !word.is_empty()).map(|word| word.trim_matches('"'));
        matches!(words.next(), Some("+" | "-")) && words.nth(1).is_some()
    };
    let updates = rows.iter().filter(|row| is_update(row)).count();
    updates > 0 && 2 * updates >= rows.len()
}

/// Formats whose lines would otherwise pass for edges between odd names.
fn foreign_format(rows: &[&str], path: &Path) -> Option<&'static str> {
    let first = rows.first()?.to_ascii_lowercase();
    let word = first.split([' ', '[', '{']).next()?;
    let opens_block =
        |mark| first.contains(mark) || rows.get(1).is_some_and(|row| row.starts_with(mark));
    Some(match (word, extension(path).as_str()) {
        ("<?xml" | "<graphml" | "<gexf" | "<!doctype" | "<html" | "<html>", _) => "XML or HTML",
        ("graph" | "digraph" | "strict", _) if opens_block('{') => "Graphviz DOT",
        ("graph", _) if opens_block('[') => "GML",
        (_, "gml") => "GML",
        ("*vertices" | "*network", _) => "Pajek",
        (_, "adjlist") => "an adjacency list",
        (_, "json") => "JSON other than an object of Pauli terms",
        _ if first == "[" || first.starts_with("[[") || first.starts_with("[{") => "a JSON array",
        _ => return None,
    })
}
