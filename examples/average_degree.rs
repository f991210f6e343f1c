//! A sublinear algorithm that is not coloring, written and audited through the public API.
//!
//! Plain sampling of degrees misses a few huge vertices. Following Eden, Ron and Seshadhri, each
//! edge is credited to its end of lower degree, which bounds the variance on any graph.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use subcolor::audit::{Audit, Verdict};
use subcolor::oracles::Graph;
use subcolor::{Oracle, Result};

/// Estimates 2m/n from 100·√n samples of at most three queries each. It needs m ≥ n/2 or so.
fn average_degree(graph: &dyn Oracle, seed: u64) -> Result<f64> {
    let (n, mut rng) = (graph.vertex_count(), ChaCha8Rng::seed_from_u64(seed));
    let samples = (100.0 * f64::from(n).sqrt()) as u32;
    let mut credited = 0.0;
    for _ in 0..samples {
        let v = rng.random_range(0..n);
        let degree = graph.degree(v)?;
        if degree > 0
            && let Some(u) = graph.neighbor(v, rng.random_range(0..degree))?
            && (degree, v) < (graph.degree(u)?, u)
        {
            credited += f64::from(degree);
        }
    }
    Ok(2.0 * credited / f64::from(samples.max(1)))
}

/// A hub joined to every vertex of a path. It holds a quarter of all degree.
fn fan(n: u32) -> subcolor::oracles::Result<Graph> {
    Graph::from_edges(n, (1..n).flat_map(|v| [(0, v), (v - 1, v)]))
}

fn main() -> Result<()> {
    let graph = fan(1_000_000)?;
    let (estimate, exact) = (average_degree(&graph, 0)?, graph.edge_count() as f64 / 500_000.0);
    println!("estimated {estimate:.3}, exactly {exact:.3}");
    assert!((estimate / exact - 1.0).abs() < 0.05);

    let audit = Audit::worst_case(|n| 300.0 * n.sqrt()).sizes([10_000, 40_000, 160_000]);
    let report = audit.run(|n, _| fan(n), average_degree)?;
    println!("{report}");
    assert_eq!(report.verdict, Verdict::Pass);
    Ok(())
}
