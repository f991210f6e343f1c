//! Whether an algorithm's queries depend on the answers.

use std::fmt;

use graph_oracles::{Kinds, Meter, Oracle, Query, Transcript, Vertex};

use crate::{Error, Result};

/// What [`check_adaptivity`] saw.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Adaptivity {
    /// Every graph was asked the same queries, in whatever order.
    #[non_exhaustive]
    NonAdaptive {
        /// How many.
        queries: u64,
    },
    /// Two graphs were asked different queries.
    Adaptive(Divergence),
}

/// The first query that differs between two runs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Divergence {
    /// The graph, by its index, whose run departs from that on the first graph.
    pub graph: usize,
    /// How many queries the two runs share before that.
    pub position: usize,
    /// What the first graph was asked there, or `None` if that run had ended.
    pub first: Option<Query>,
    /// What the other graph was asked there.
    pub other: Option<Query>,
}

impl fmt::Display for Divergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, other] = [self.first, self.other]
            .map(|it| it.map_or("nothing".to_owned(), |it| format!("`{it}`")));
        write!(
            f,
            "query {} is {first} on graph 0 but {other} on graph {}",
            self.position, self.graph
        )
    }
}

/// Runs `algorithm` on each graph, on one thread, and compares what it asked. The closure must
/// use one seed, and the graphs must agree in n, Δ and the kinds of query that they answer.
///
/// A round of n degree queries is the same on every graph, so it passes as long as only Δ is taken
/// from it. A retry follows from answers, so it counts as adaptive: judge one attempt with
/// [`Options::attempts`](crate::Options::attempts). Passing is evidence, not proof.
///
/// ```
/// use subcolor::audit::{Adaptivity, check_adaptivity};
/// use subcolor::oracles::{Cliques, Regular};
/// use subcolor::{Algorithm, Options, color};
///
/// let (cycle, cliques) = (Regular::new(60, 14)?, Cliques::new(60, 15)?);
/// let check = |algorithm| {
///     let options = Options::new().algorithm(algorithm);
///     check_adaptivity(&[&cycle, &cliques], |oracle| color(oracle, &options))
/// };
/// assert!(matches!(check(Algorithm::Apst)?, Adaptivity::NonAdaptive { .. }));
/// assert!(matches!(check(Algorithm::Warmup)?, Adaptivity::Adaptive(_)));
/// # Ok::<(), subcolor::Error>(())
/// ```
///
/// # Errors
/// Those of `algorithm`, and if there are not two comparable graphs.
pub fn check_adaptivity<T>(
    graphs: &[&dyn Oracle],
    mut algorithm: impl FnMut(&dyn Oracle) -> Result<T>,
) -> Result<Adaptivity> {
    ensure_comparable(graphs)?;
    let mut record = |graph: &dyn Oracle| -> Result<(u128, Vec<Query>)> {
        let transcript = Transcript::whole();
        algorithm(&transcript.watch(OneThread(graph)))?;
        Ok((transcript.digest(), transcript.queries().unwrap_or_default()))
    };
    let (digest, first) = record(graphs[0])?;
    for (graph, oracle) in graphs.iter().enumerate().skip(1) {
        let (other_digest, other) = record(*oracle)?;
        if other_digest != digest {
            let position = first.iter().zip(&other).take_while(|(a, b)| a == b).count();
            let (first, other) = (first.get(position).copied(), other.get(position).copied());
            return Ok(Adaptivity::Adaptive(Divergence { graph, position, first, other }));
        }
    }
    Ok(Adaptivity::NonAdaptive { queries: first.len() as u64 })
}

fn ensure_comparable(graphs: &[&dyn Oracle]) -> Result<()> {
    let shape = |graph: &&dyn Oracle| {
        let n = graph.vertex_count();
        let max_degree =
            (0..n).try_fold(0, |max, v| graph.degree(v).map(|degree| degree.max(max)))?;
        Ok((n, max_degree, graph.kinds()))
    };
    let shapes = graphs.iter().map(shape).collect::<Result<Vec<_>>>()?;
    let cause = match shapes.iter().position(|shape| *shape != shapes[0]) {
        _ if shapes.len() < 2 => "comparing queries takes at least two graphs".to_owned(),
        Some(other) if shapes[other].2 != shapes[0].2 => {
            format!("graphs 0 and {other} answer different kinds of query")
        }
        Some(other) => {
            let [(n, degree, _), (other_n, other_degree, _)] = [shapes[0], shapes[other]];
            format!(
                "graph 0 has n = {n} and Δ = {degree}, but graph {other} has {other_n} and {other_degree}"
            )
        }
        None => return Ok(()),
    };
    Err(Error::InvalidArgument(cause))
}

/// Hides that an oracle is shared, so that its queries arrive in a fixed order.
struct OneThread<'a>(&'a dyn Oracle);

impl Oracle for OneThread<'_> {
    fn vertex_count(&self) -> u32 {
        self.0.vertex_count()
    }

    fn kinds(&self) -> Kinds {
        self.0.kinds()
    }

    fn adjacent(&self, u: Vertex, v: Vertex) -> graph_oracles::Result<bool> {
        self.0.adjacent(u, v)
    }

    fn degree(&self, v: Vertex) -> graph_oracles::Result<u32> {
        self.0.degree(v)
    }

    fn neighbor(&self, v: Vertex, index: u32) -> graph_oracles::Result<Option<Vertex>> {
        self.0.neighbor(v, index)
    }
}
