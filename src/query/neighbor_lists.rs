//! One sweep over all neighbor lists, which checks that they describe a simple graph.

use std::rc::Rc;

use fearless_simd::{Level, dispatch};
use graph_oracles::{Kinds, Oracle};

use super::degrees::Degrees;
use super::run::Run;
use crate::error::inconsistent;
use crate::{Result, Vertex};

/// Read each vertex once, in any order, and then [`finish`](Self::finish).
pub(super) struct NeighborLists<'a> {
    oracle: &'a dyn Oracle,
    vertices: u32,
    degrees: Option<Rc<Degrees>>,
    /// Asks this many of every vertex, so that the queries do not depend on the degrees.
    fixed_count: Option<u32>,
    list: Vec<Vertex>,
    longest: u32,
    ends: u64,
    /// Each edge adds a hash from one end and takes it away from the other.
    imbalance: u32,
}

impl<'a> NeighborLists<'a> {
    pub fn new(run: &Run<'a>, fixed_count: Option<u32>) -> Self {
        Self {
            oracle: run.oracle,
            vertices: run.vertices,
            degrees: run.known_degrees.clone().filter(|_| run.answers(Kinds::NEIGHBOR)),
            fixed_count,
            list: Vec::new(),
            longest: 0,
            ends: 0,
            imbalance: 0,
        }
    }

    /// The neighbors of `v`, all in range.
    pub fn read(&mut self, v: Vertex) -> Result<&[Vertex]> {
        let degree = self.degrees.as_ref().map(|degrees| degrees.of[v as usize]);
        match self.fixed_count.or(degree) {
            Some(count) => self.oracle.neighbor_batch(v, count, &mut self.list)?,
            None => self.oracle.neighbors(v, &mut self.list)?,
        }
        let (list, n) = (&self.list[..], self.vertices);
        if let Some(degree) = degree.filter(|&degree| degree as usize != list.len()) {
            return Err(inconsistent(format!(
                "vertex {v} has degree {degree}, but lists {} neighbors",
                list.len()
            )));
        }
        let (is_valid, balance) = dispatch!(Level::new(), _simd => inspect(v, list, n));
        if let Some(u) = list.iter().take_while(|_| !is_valid).find(|&&u| u == v || u >= n) {
            return Err(inconsistent(format!(
                "vertex {v} lists {u} as a neighbor, among {n} vertices"
            )));
        }
        self.imbalance = self.imbalance.wrapping_add(balance.wrapping_mul(scramble(v)));
        self.longest = self.longest.max(list.len() as u32);
        self.ends += list.len() as u64;
        Ok(list)
    }

    /// Checks symmetry, without which a coloring could be improper, and accounts for the sweep.
    /// A sweep whose order follows from the answers takes a round for each vertex.
    pub fn finish(self, run: &mut Run<'_>, is_adaptive: bool) -> Result<()> {
        if self.imbalance != 0 {
            let cause =
                "an edge is listed from only one of its ends; `conformance::check` names it";
            return Err(inconsistent(cause.to_owned()));
        }
        (run.report.max_degree, run.report.edges) = (Some(self.longest), Some(self.ends / 2));
        let n = u64::from(self.vertices);
        let (rounds, queries) = match (self.fixed_count, &self.degrees) {
            (Some(count), _) => (1, n * u64::from(count)),
            (None, Some(_)) => (1, self.ends),
            _ if run.answers(Kinds::NEIGHBOR) => (u64::from(self.longest) + 1, n + self.ends),
            _ => (1, n * n.saturating_sub(1)),
        };
        run.account(if is_adaptive { n } else { rounds }, queries);
        Ok(())
    }
}

#[inline(always)]
fn inspect(v: Vertex, list: &[Vertex], vertices: u32) -> (bool, u32) {
    let (mut faults, mut balance) = (0, 0u32);
    for &u in list {
        faults |= u32::from((u == v) | (u >= vertices));
        balance =
            balance.wrapping_add(if u < v { scramble(u) } else { scramble(u).wrapping_neg() });
    }
    (faults == 0, balance)
}

/// Odd, so that a product of two is never zero.
#[inline(always)]
fn scramble(vertex: Vertex) -> u32 {
    let hash = vertex.wrapping_add(1).wrapping_mul(0x9e37_79b1);
    let hash = (hash ^ hash >> 15).wrapping_mul(0x85eb_ca77);
    hash ^ hash >> 13 | 1
}
