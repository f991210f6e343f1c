//! Meters see every query on its way to an oracle, and may refuse it.

mod budget;
mod counter;
mod transcript;

use std::fmt;

pub use budget::Budget;
pub use counter::{Counter, QueryCounts};
pub use transcript::Transcript;

use crate::{Kinds, Oracle, Result, SharedOracle, Vertex, derived};

/// One query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Query {
    /// The degree of a vertex.
    Degree(Vertex),
    /// The neighbor of a vertex at an index.
    Neighbor(Vertex, u32),
    /// Whether two vertices are adjacent, the smaller first.
    Pair(Vertex, Vertex),
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Degree(v) => write!(f, "degree {v}"),
            Self::Neighbor(v, index) => write!(f, "neighbor {v} {index}"),
            Self::Pair(u, v) => write!(f, "pair {u} {v}"),
        }
    }
}

/// Queries of one kind about one vertex, asked together. A single query is a batch of one.
#[derive(Clone, Copy, Debug)]
pub struct Batch<'a>(Vertex, Asked<'a>);

#[derive(Clone, Copy, Debug)]
enum Asked<'a> {
    Degree,
    Neighbors { first: u32, count: u32 },
    Pairs(&'a [Vertex]),
}

impl Batch<'_> {
    /// How many queries there are.
    #[inline]
    pub fn count(&self) -> u64 {
        match self.1 {
            Asked::Degree => 1,
            Asked::Neighbors { count, .. } => count.into(),
            Asked::Pairs(others) => others.len() as u64,
        }
    }

    /// The queries, one by one.
    pub fn queries(&self) -> impl Iterator<Item = Query> {
        let Self(v, asked) = *self;
        (0..self.count() as usize).map(move |i| match asked {
            Asked::Degree => Query::Degree(v),
            Asked::Neighbors { first, .. } => Query::Neighbor(v, first + i as u32),
            Asked::Pairs(others) => Query::Pair(v.min(others[i]), v.max(others[i])),
        })
    }
}

/// Something that audits queries. Meters stack: watch an oracle that is already watched.
///
/// ```
/// use graph_oracles::{Counter, Meter, Oracle, from_fn};
///
/// let counter = Counter::new();
/// let oracle = counter.watch(from_fn(100, |u, v| u % 2 != v % 2));
/// assert_eq!(oracle.degree(0)?, 50);
/// // The oracle has no degree query, so the meter saw the scan.
/// assert_eq!((counter.counts().degree, counter.counts().pair), (0, 99));
/// # Ok::<(), graph_oracles::Error>(())
/// ```
pub trait Meter: Sync {
    /// Sees `batch` before the oracle does.
    ///
    /// # Errors
    /// An error refuses the whole batch, and goes to whoever asked.
    fn admit(&self, batch: Batch<'_>) -> Result<()>;

    /// Puts this meter in front of `oracle`.
    fn watch<O: Oracle>(&self, oracle: O) -> Metered<'_, O, Self>
    where
        Self: Sized,
    {
        Metered { kinds: oracle.kinds(), oracle, meter: self }
    }
}

/// An oracle behind a meter, from [`Meter::watch`].
///
/// Only the kinds that the oracle answers itself pass through. The others are derived here,
/// above the meter, so that they are charged at their real cost.
#[derive(Debug)]
pub struct Metered<'m, O, M> {
    oracle: O,
    kinds: Kinds,
    meter: &'m M,
}

impl<O: Oracle, M: Meter> Oracle for Metered<'_, O, M> {
    fn vertex_count(&self) -> u32 {
        self.oracle.vertex_count()
    }

    fn kinds(&self) -> Kinds {
        self.kinds
    }

    #[inline]
    fn adjacent(&self, u: Vertex, v: Vertex) -> Result<bool> {
        if !self.kinds.contains(Kinds::PAIR) {
            return derived::adjacent(self, u, v);
        }
        self.meter.admit(Batch(u, Asked::Pairs(&[v])))?;
        self.oracle.adjacent(u, v)
    }

    #[inline]
    fn degree(&self, v: Vertex) -> Result<u32> {
        if !self.kinds.contains(Kinds::DEGREE) {
            return derived::degree(self, v);
        }
        self.meter.admit(Batch(v, Asked::Degree))?;
        self.oracle.degree(v)
    }

    fn neighbor(&self, v: Vertex, index: u32) -> Result<Option<Vertex>> {
        if !self.kinds.contains(Kinds::NEIGHBOR) {
            return derived::neighbor(self, v, index);
        }
        self.meter.admit(Batch(v, Asked::Neighbors { first: index, count: 1 }))?;
        self.oracle.neighbor(v, index)
    }

    fn adjacent_batch(&self, v: Vertex, others: &[Vertex], answers: &mut [bool]) -> Result<()> {
        if !self.kinds.contains(Kinds::PAIR) {
            return derived::adjacent_batch(self, v, others, answers);
        }
        self.meter.admit(Batch(v, Asked::Pairs(others)))?;
        self.oracle.adjacent_batch(v, others, answers)
    }

    fn neighbor_batch(&self, v: Vertex, count: u32, list: &mut Vec<Vertex>) -> Result<()> {
        if !self.kinds.contains(Kinds::NEIGHBOR) {
            return derived::neighbor_batch(self, v, count, list);
        }
        self.meter.admit(Batch(v, Asked::Neighbors { first: 0, count }))?;
        self.oracle.neighbor_batch(v, count, list)
    }

    fn shared(&self) -> Option<SharedOracle<'_>> {
        Some(Box::new(self.meter.watch(self.oracle.shared()?)))
    }
}
