//! One reader for each format that lists edges.

mod dialect;
mod dimacs;
mod edge_list;
mod enumerated;
pub(super) mod graph_zeppelin;
mod matrix_market;
pub(super) mod metis;
mod numbered;

use std::path::Path;

pub(super) use dimacs::Dimacs;
pub(super) use edge_list::{EdgeList, VERTEX_COMMENT};
pub(super) use enumerated::Enumerated;
pub(super) use graph_zeppelin::GraphZeppelin;
pub(super) use matrix_market::MatrixMarket;
pub(super) use metis::Metis;

use super::{Description, EdgeBatch, Format};
use crate::Result;

/// A reader that has passed its header.
pub(super) trait EdgeReader: Send {
    fn format(&self) -> Format;

    fn declared_vertices(&self) -> Option<u32>;

    /// Adds edges until `batch` is full or the input ends. Returns whether more may follow.
    fn read(&mut self, batch: &mut EdgeBatch) -> Result<bool>;

    /// Limits reading to one share of the file at `path`. Returns false if it cannot be split.
    fn keep_share(&mut self, _path: &Path, _part: u32, _parts: u32) -> Result<bool> {
        Ok(false)
    }

    fn finish(self: Box<Self>) -> Result<Description>;
}
