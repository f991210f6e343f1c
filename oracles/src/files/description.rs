//! What reading a graph found out.

use std::sync::Arc;

use super::{Format, Names};
use crate::Vertex;

/// What a [`Source`](super::Source) turned out to hold.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The format that was read.
    pub format: Format,
    /// The same for people, with the choices made: "edge list, comma-separated, with a header".
    pub read_as: String,
    /// The number of vertices.
    pub vertices: u32,
    /// The number of distinct edges, where it is known.
    pub edges: Option<u64>,
    /// What the source calls each vertex.
    pub names: Names,
    /// What was dropped or assumed. Show these to the user.
    pub warnings: Vec<String>,
    /// Takes the vertices of a first pass, numbered as they appeared, to their final numbers.
    pub(super) renumbering: Option<Arc<[Vertex]>>,
}

impl Description {
    pub(super) fn name_file_in_warnings(&mut self, file: &str) {
        let prefix = format!("{file}: ");
        self.warnings
            .iter_mut()
            .filter(|it| !it.starts_with(&prefix))
            .for_each(|it| it.insert_str(0, &prefix));
    }

    pub(super) fn new(format: Format, vertices: u32, names: Names) -> Self {
        Self {
            format,
            read_as: format.title().to_owned(),
            vertices,
            edges: None,
            names,
            warnings: Vec::new(),
            renumbering: None,
        }
    }
}
