//! [`proptest`](mod@proptest) strategies for graphs. Each shrinks toward fewer vertices and
//! edges, and stays in its family as it does.
//!
//! ```
//! use graph_oracles::conformance::{check, strategies};
//! use proptest::prelude::*;
//!
//! proptest!(|(case in strategies::any_graph(12))| {
//!     prop_assert!(check(&case.graph()).is_ok());
//! });
//! ```

use proptest::collection::vec;
use proptest::prelude::*;

use crate::{Edge, Graph, Vertex};

/// A small graph as plain data, which is how a failing case prints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestGraph {
    /// The number of vertices.
    pub vertices: u32,
    /// The distinct edges, sorted, each with its smaller end first.
    pub edges: Vec<Edge>,
}

impl TestGraph {
    fn from_rule(vertices: u32, joined: impl Fn(Vertex, Vertex) -> bool) -> Self {
        let pairs = (0..vertices).flat_map(|u| (u + 1..vertices).map(move |v| (u, v)));
        let edges = pairs.filter(|&(u, v)| joined(u, v)).collect();
        Self { vertices, edges }
    }

    /// Whether `u` and `v` share an edge, by plain search: a reference to test against.
    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        self.edges.binary_search(&(u.min(v), u.max(v))).is_ok()
    }

    /// The largest degree, Δ.
    pub fn max_degree(&self) -> u32 {
        let mut degrees = vec![0; self.vertices as usize];
        for &(u, v) in &self.edges {
            degrees[u as usize] += 1;
            degrees[v as usize] += 1;
        }
        degrees.into_iter().max().unwrap_or(0)
    }

    /// The graph as an oracle.
    ///
    /// # Panics
    /// If the fields were changed so that an edge leaves `0..vertices`.
    pub fn graph(&self) -> Graph {
        Graph::from_edges(self.vertices, self.edges.iter().copied()).expect("edges are in range")
    }
}

/// Keeps each pair that `allowed` admits with one random probability. Each pair has its own
/// lot, so dropping a vertex or an edge while shrinking leaves the rest as it was.
fn thinned(
    max_vertices: u32,
    allowed: fn(Vertex, Vertex) -> bool,
) -> impl Strategy<Value = TestGraph> {
    let side = max_vertices as usize;
    let lots = vec(any::<u8>(), side * side.saturating_sub(1) / 2);
    (0..=max_vertices, 0..=256u32, lots).prop_map(move |(vertices, density, lots)| {
        TestGraph::from_rule(vertices, |u, v| {
            let lot = lots[v as usize * (v as usize - 1) / 2 + u as usize];
            allowed(u, v) && u32::from(lot) + density >= 256
        })
    })
}

/// Random graphs of every density.
pub fn random(max_vertices: u32) -> impl Strategy<Value = TestGraph> {
    thinned(max_vertices, |_, _| true)
}

/// Random graphs between the even and the odd vertices.
pub fn bipartite(max_vertices: u32) -> impl Strategy<Value = TestGraph> {
    thinned(max_vertices, |u, v| u % 2 != v % 2)
}

/// Regular graphs: each vertex is joined to its nearest around a cycle.
pub fn regular(max_vertices: u32) -> impl Strategy<Value = TestGraph> {
    (0..=max_vertices, 0..=max_vertices / 2).prop_map(|(vertices, reach)| {
        TestGraph::from_rule(vertices, |u, v| (v - u).min(vertices - (v - u)) <= reach)
    })
}

/// Disjoint cliques, from isolated vertices to the complete graph.
pub fn cliques(max_vertices: u32) -> impl Strategy<Value = TestGraph> {
    (0..=max_vertices, 1..=max_vertices.max(1))
        .prop_map(|(vertices, size)| TestGraph::from_rule(vertices, |u, v| u / size == v / size))
}

/// Stars, with any vertex as the center.
pub fn stars(max_vertices: u32) -> impl Strategy<Value = TestGraph> {
    (0..=max_vertices, 0..=max_vertices).prop_map(|(vertices, center)| {
        let center = center % vertices.max(1);
        TestGraph::from_rule(vertices, |u, v| u == center || v == center)
    })
}

/// Any of the families above.
pub fn any_graph(max_vertices: u32) -> impl Strategy<Value = TestGraph> {
    prop_oneof![
        3 => random(max_vertices),
        1 => regular(max_vertices),
        1 => cliques(max_vertices),
        1 => bipartite(max_vertices),
        1 => stars(max_vertices),
    ]
}
