//! The query model of sublinear-time graph algorithms.
//!
//! An algorithm reaches a graph only through an [`Oracle`], and a [`Meter`] audits what it asks.
//!
//! | to | use |
//! | --- | --- |
//! | describe a graph by a rule | [`from_fn`], or implement [`Oracle`] |
//! | hold a graph in memory | [`Graph`], or `PetgraphOracle` (feature `petgraph`) |
//! | generate one | [`Gnp`], [`Regular`], [`Cliques`] |
//! | relate Pauli strings | [`PauliOracle`] |
//! | read or write one | [`files`] |
//! | count, limit or record queries | [`Counter`], [`Budget`], [`Transcript`] |
//! | test an oracle | `conformance` (feature `conformance`) |

#[cfg(feature = "conformance")]
pub mod conformance;
pub mod files;

mod derived;
mod error;
mod generated;
mod hash;
mod kernel;
mod memory;
mod meter;
mod oracle;
mod pauli;
#[cfg(feature = "petgraph")]
mod petgraph_oracle;
mod predicate;
mod stored;

pub use error::{Error, Result};
pub use generated::{Cliques, Gnp, Regular};
pub use memory::ensure_memory;
pub use meter::{Batch, Budget, Counter, Meter, Metered, Query, QueryCounts, Transcript};
pub use oracle::{Edge, Kinds, MAX_VERTICES, Oracle, SharedOracle, Vertex};
pub use pauli::{PauliOracle, Relation};
#[cfg(feature = "petgraph")]
pub use petgraph_oracle::PetgraphOracle;
pub use predicate::{Predicate, from_fn, from_local_fn};
pub use stored::{Graph, GraphBuilder, Layout};
