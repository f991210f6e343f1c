//! The degrees of a stream so far. Repeated edges count again, since one pass cannot tell.

use graph_oracles::ensure_memory;

use crate::error::ensure_vertex_limit;
use crate::{Edge, Error, Result, Vertex};

#[derive(Debug)]
pub(super) struct RunningDegrees {
    degrees: Vec<u64>,
    peak: u64,
}

impl RunningDegrees {
    pub fn new(vertices: u32) -> Result<Self> {
        ensure_vertex_limit(vertices)?;
        // The order and the colors follow, so a stream that cannot fit is refused at once.
        ensure_memory("the stream's vertices", 40 * u64::from(vertices))?;
        Ok(Self { degrees: vec![0; vertices as usize], peak: 0 })
    }

    /// Returns how many of the edges are not loops.
    #[inline]
    pub fn add(&mut self, edges: &[Edge]) -> u64 {
        let (mut added, mut peak) = (0, self.peak);
        for &(u, v) in edges.iter().filter(|(u, v)| u != v) {
            for end in [u, v] {
                self.degrees[end as usize] += 1;
                peak = peak.max(self.degrees[end as usize]);
            }
            added += 1;
        }
        self.peak = peak;
        added
    }

    /// Returns 1, or 0 for a loop.
    pub fn remove(&mut self, u: Vertex, v: Vertex) -> Result<u64> {
        if u == v {
            return Ok(0);
        }
        if self.degrees[u as usize] == 0 || self.degrees[v as usize] == 0 {
            return Err(Error::MissingEdge { u, v });
        }
        self.degrees[u as usize] -= 1;
        self.degrees[v as usize] -= 1;
        Ok(1)
    }

    /// The largest degree at any time.
    pub fn peak(&self) -> u32 {
        self.possible(self.peak)
    }

    /// The largest degree now.
    pub fn max(&self) -> u32 {
        self.possible(self.degrees.iter().copied().fold(0, u64::max))
    }

    fn possible(&self, degree: u64) -> u32 {
        degree.min(self.degrees.len().saturating_sub(1) as u64) as u32
    }
}
