//! The algorithms of the query model.

mod adaptive;
mod apst;
mod degrees;
mod first_fit;
mod greedy;
mod neighbor_lists;
mod nonadaptive;
mod probe;
mod run;
mod warmup;

use std::time::Instant;

use graph_oracles::{Budget, Counter, Meter, Oracle, ensure_memory};

use crate::error::ensure_vertex_limit;
use crate::options::groups::{FIRST_FIT, LISTS, PALETTE, QUERIES};
use crate::{Algorithm, Options, Outcome, Result};
use probe::Probe;
use run::Run;

/// What any of the algorithms needs for each vertex, before lists and classes.
const BYTES_PER_VERTEX: u64 = 32;

/// Colors the graph behind `oracle`, and counts every query that it takes.
///
/// See [`Algorithm`] for each guarantee and query bound. An oracle that is
/// [shared](Oracle::shared) is queried from all threads of the current rayon pool; the result
/// and the counts are the same for any number of them.
///
/// ```
/// use subcolor::{Options, color, oracles::Regular};
///
/// let outcome = color(&Regular::new(10_000, 5_000)?, &Options::new())?;
/// assert!(outcome.colors.iter().all(|&color| color <= 5_000));
/// assert!(outcome.report.queries.total() < 100_000);
/// # Ok::<(), subcolor::Error>(())
/// ```
///
/// # Errors
/// If a query fails, the budget or the palette runs out, the oracle contradicts itself, an
/// option does not apply, or the run cannot fit in memory.
pub fn color(oracle: &(impl Oracle + ?Sized), options: &Options) -> Result<Outcome> {
    let algorithm = options.chosen_algorithm();
    check(algorithm, options, oracle.vertex_count())?;
    let (started, counter) = (Instant::now(), Counter::new());
    let run = |probe: Probe<'_>| {
        let mut run = Run::new(probe, &counter, options);
        let colors = match algorithm {
            Algorithm::Adaptive => adaptive::color(&mut run),
            Algorithm::Greedy => greedy::color(&mut run),
            Algorithm::Warmup => warmup::color(&mut run),
            Algorithm::Apst => apst::color(&mut run),
            Algorithm::Nonadaptive => nonadaptive::color(&mut run),
            Algorithm::FirstFit => first_fit::color(&mut run),
        }?;
        run.report.queries = counter.counts();
        Ok(Outcome::new(colors, run.report, started))
    };
    // The budget stands in front, so that a refused query is not counted.
    let counted = counter.watch(oracle);
    match options.budget {
        Some(limit) => Probe::with(&Budget::new(limit).watch(counted), run),
        None => Probe::with(&counted, run),
    }
}

fn check(algorithm: Algorithm, options: &Options, vertices: u32) -> Result<()> {
    let name = algorithm.name();
    match algorithm {
        Algorithm::Apst if options.allowed.is_some() => {
            options.check("coloring from allowed lists", &[QUERIES, LISTS, &["allowed"]])
        }
        Algorithm::Apst | Algorithm::Nonadaptive => options.check(name, &[QUERIES, PALETTE, LISTS]),
        Algorithm::FirstFit => options.check(name, &[QUERIES, FIRST_FIT]),
        _ => options.check(name, &[QUERIES, PALETTE]),
    }?;
    ensure_vertex_limit(vertices)?;
    Ok(ensure_memory("the coloring", BYTES_PER_VERTEX * u64::from(vertices))?)
}
