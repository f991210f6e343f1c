//! The query model.
//!
//! A simple undirected graph on the vertices `0..n` is reached through three kinds of
//! query: the degree of a vertex, its i-th neighbor, and whether a pair is adjacent.

use std::ops::BitOr;
use std::rc::Rc;
use std::sync::Arc;

use crate::{Result, derived};

/// A vertex, in `0..n`.
pub type Vertex = u32;

/// The two ends of an edge, in either order.
pub type Edge = (Vertex, Vertex);

/// The most vertices that a graph may have.
pub const MAX_VERTICES: u32 = i32::MAX as u32;

/// A view of an oracle that many threads may query at once.
pub type SharedOracle<'a> = Box<dyn Oracle + Sync + 'a>;

/// A graph that answers queries.
///
/// Write [`vertex_count`](Self::vertex_count) and [`adjacent`](Self::adjacent), and the other
/// queries are derived. If the graph knows degrees or neighbors, write those methods too and
/// name them in [`kinds`](Self::kinds). A [meter](crate::Meter) charges a derived query as
/// the queries that it took.
///
/// ```
/// use graph_oracles::{Oracle, Result, Vertex};
///
/// struct Intervals(Vec<(u32, u32)>);
///
/// impl Oracle for Intervals {
///     fn vertex_count(&self) -> u32 {
///         self.0.len() as u32
///     }
///     fn adjacent(&self, u: Vertex, v: Vertex) -> Result<bool> {
///         let (a, b) = (self.0[u as usize], self.0[v as usize]);
///         Ok(u != v && a.0 < b.1 && b.0 < a.1)
///     }
/// }
///
/// assert_eq!(Intervals(vec![(0, 3), (2, 5), (4, 6)]).degree(1)?, 2);
/// # Ok::<(), graph_oracles::Error>(())
/// ```
pub trait Oracle {
    /// The number of vertices, n. This is not a query.
    fn vertex_count(&self) -> u32;

    /// The kinds of query that this oracle answers itself. By default, pair queries only.
    fn kinds(&self) -> Kinds {
        Kinds::PAIR
    }

    /// Whether `u` and `v` share an edge. The default reads the neighbor list of `u`.
    fn adjacent(&self, u: Vertex, v: Vertex) -> Result<bool> {
        derived::adjacent(self, u, v)
    }

    /// The number of neighbors of `v`. The default walks its neighbor list, or else asks
    /// n − 1 pairs.
    fn degree(&self, v: Vertex) -> Result<u32> {
        derived::degree(self, v)
    }

    /// The neighbor of `v` at `index`, or `None` past the end. The order is the oracle's own,
    /// and fixed. The default asks n − 1 pairs.
    fn neighbor(&self, v: Vertex, index: u32) -> Result<Option<Vertex>> {
        derived::neighbor(self, v, index)
    }

    /// One pair query for each of `others`: sets `answers[i]` to `adjacent(v, others[i])`.
    /// The slices have the same length. The default loops.
    fn adjacent_batch(&self, v: Vertex, others: &[Vertex], answers: &mut [bool]) -> Result<()> {
        derived::adjacent_batch(self, v, others, answers)
    }

    /// `count` neighbor queries: replaces `list` with the neighbors of `v` at `0..count`.
    /// The default loops.
    fn neighbor_batch(&self, v: Vertex, count: u32, list: &mut Vec<Vertex>) -> Result<()> {
        derived::neighbor_batch(self, v, count, list)
    }

    /// Replaces `list` with all neighbors of `v`, from its degree and a neighbor batch where
    /// the oracle has them. There is no need to override it: meters use this default.
    fn neighbors(&self, v: Vertex, list: &mut Vec<Vertex>) -> Result<()> {
        derived::neighbors(self, v, list)
    }

    /// Lets algorithms query from all cores. A `Sync` oracle returns `Some(Box::new(self))`.
    /// The default keeps every query on the calling thread.
    fn shared(&self) -> Option<SharedOracle<'_>> {
        None
    }
}

/// A set of query kinds. Combine them with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    /// [`Oracle::degree`].
    pub const DEGREE: Self = Self(1);
    /// [`Oracle::neighbor`].
    pub const NEIGHBOR: Self = Self(2);
    /// [`Oracle::adjacent`].
    pub const PAIR: Self = Self(4);
    /// All three kinds.
    pub const ALL: Self = Self(7);

    /// Whether every kind in `other` is in this set.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Writes the query methods of [`Oracle`] as calls on the oracle that an expression gives.
macro_rules! forward_queries {
    ($this:ident => $inner:expr) => {
        fn vertex_count(&$this) -> u32 {
            $inner.vertex_count()
        }
        fn kinds(&$this) -> $crate::Kinds {
            $inner.kinds()
        }
        fn adjacent(&$this, u: u32, v: u32) -> $crate::Result<bool> {
            $inner.adjacent(u, v)
        }
        fn degree(&$this, v: u32) -> $crate::Result<u32> {
            $inner.degree(v)
        }
        fn neighbor(&$this, v: u32, index: u32) -> $crate::Result<Option<u32>> {
            $inner.neighbor(v, index)
        }
        fn adjacent_batch(&$this, v: u32, others: &[u32], answers: &mut [bool]) -> $crate::Result<()> {
            $inner.adjacent_batch(v, others, answers)
        }
        fn neighbor_batch(&$this, v: u32, count: u32, list: &mut Vec<u32>) -> $crate::Result<()> {
            $inner.neighbor_batch(v, count, list)
        }
    };
}
pub(crate) use forward_queries;

macro_rules! oracle_behind_pointers {
    ($($pointer:ty),*) => {$(
        impl<O: Oracle + ?Sized> Oracle for $pointer {
            forward_queries!(self => (**self));

            fn shared(&self) -> Option<SharedOracle<'_>> {
                (**self).shared()
            }
        }
    )*};
}
oracle_behind_pointers!(&O, &mut O, Box<O>, Rc<O>, Arc<O>);
