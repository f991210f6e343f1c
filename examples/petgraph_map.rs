//! Coloring a petgraph graph, with the result keyed by its own nodes.

use petgraph::graphmap::UnGraphMap;
use subcolor::oracles::PetgraphOracle;
use subcolor::{Algorithm, Options, color};

fn main() -> subcolor::Result<()> {
    let borders = UnGraphMap::<_, ()>::from_edges([
        ("Belgium", "France"),
        ("Belgium", "Germany"),
        ("Belgium", "Luxembourg"),
        ("Belgium", "Netherlands"),
        ("France", "Germany"),
        ("France", "Luxembourg"),
        ("Germany", "Luxembourg"),
        ("Germany", "Netherlands"),
    ]);
    let oracle = PetgraphOracle::new(&borders)?;
    let outcome = color(&oracle, &Options::new().algorithm(Algorithm::FirstFit))?;
    for (country, color) in oracle.by_node(&outcome.colors) {
        println!("{country}\t{color}");
    }
    Ok(())
}
