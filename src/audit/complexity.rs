//! Measuring an algorithm's queries against a claimed bound.

use std::fmt;

use graph_oracles::{Counter, Meter, Oracle};
use rand::RngExt;

use crate::randomness::{Purpose, Seed};
use crate::{Error, Result};

/// A mean fails its bound when it is over by more than this many standard errors.
const STANDARD_ERRORS: f64 = 3.0;

/// A claim about how many queries an algorithm asks, and the experiment that tests it.
///
/// The claim fails if the queries exceed the bound at some size, or grow faster than it does.
///
/// ```
/// use subcolor::audit::{Audit, Verdict};
/// use subcolor::{Options, color, oracles::Regular};
///
/// let report = Audit::expected(|n| 3.0 * n * n.ln()).sizes([500, 1000, 2000]).run(
///     |n, _seed| Regular::new(n, n / 2),
///     |oracle, seed| color(oracle, &Options::new().seed(seed)),
/// )?;
/// assert_eq!(report.verdict, Verdict::Pass);
/// # Ok::<(), subcolor::Error>(())
/// ```
#[must_use]
pub struct Audit<'a> {
    bound: Box<dyn Fn(f64) -> f64 + 'a>,
    in_expectation: bool,
    sizes: Vec<u32>,
    trials: u32,
    seed: u64,
    exponent_tolerance: f64,
}

/// The result of an [`Audit`]. It prints as a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AuditReport {
    /// One for each size, in ascending order.
    pub measurements: Vec<Measurement>,
    /// The least-squares slope of log mean queries against log n. It takes two sizes.
    pub exponent: Option<f64>,
    /// The same slope for the bound, which takes in its log factors.
    pub bound_exponent: Option<f64>,
    /// Whether the claim stands.
    pub verdict: Verdict,
}

/// The queries at one size, over all trials.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Measurement {
    /// The size, n.
    pub vertices: u32,
    /// The mean.
    pub mean: f64,
    /// The sample standard deviation.
    pub spread: f64,
    /// The most in any trial.
    pub worst: u64,
    /// The bound at this size.
    pub bound: f64,
    /// The mean over the bound or, for a worst-case claim, the worst over the bound.
    pub ratio: f64,
}

/// What an [`Audit`] concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The measurements agree with the claim.
    Pass,
    /// The queries exceed the bound.
    #[non_exhaustive]
    OverBound {
        /// The first size at which they do.
        vertices: u32,
    },
    /// The queries are within the bound at these sizes, but grow faster than it.
    GrowsTooFast,
}

impl<'a> Audit<'a> {
    /// Claims that the mean over seeds is at most `bound(n)`. One run may exceed it: the claim
    /// fails when the mean over the trials is more than three standard errors above.
    pub fn expected(bound: impl Fn(f64) -> f64 + 'a) -> Self {
        Self { in_expectation: true, ..Self::worst_case(bound) }
    }

    /// Claims that no run exceeds `bound(n)`.
    pub fn worst_case(bound: impl Fn(f64) -> f64 + 'a) -> Self {
        let (bound, sizes) = (Box::new(bound), vec![1000, 2000, 4000, 8000]);
        Self { bound, in_expectation: false, sizes, trials: 10, seed: 0, exponent_tolerance: 0.15 }
    }

    /// The numbers of vertices to try. The default is 1000, 2000, 4000 and 8000.
    pub fn sizes(self, sizes: impl IntoIterator<Item = u32>) -> Self {
        let mut sizes: Vec<u32> = sizes.into_iter().collect();
        sizes.sort_unstable();
        sizes.dedup();
        Self { sizes, ..self }
    }

    /// The runs at each size. The default is 10, and an expectation needs at least 2.
    pub fn trials(self, trials: u32) -> Self {
        Self { trials, ..self }
    }

    /// The seed from which each trial's seeds are derived. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How far the fitted exponent may exceed the bound's. The default is 0.15.
    pub fn exponent_tolerance(self, exponent_tolerance: f64) -> Self {
        Self { exponent_tolerance, ..self }
    }

    /// For each size and trial, runs `algorithm(oracle, seed)` on `family(n, seed)` behind a
    /// counter. The two seeds are independent.
    ///
    /// # Errors
    /// Those of the closures, and if the experiment could not fail: no sizes, too few trials, a
    /// graph of the wrong size, or a bound that is not a positive finite number.
    pub fn run<O: Oracle, T>(
        &self,
        mut family: impl FnMut(u32, u64) -> graph_oracles::Result<O>,
        mut algorithm: impl FnMut(&dyn Oracle, u64) -> Result<T>,
    ) -> Result<AuditReport> {
        self.check()?;
        let mut measurements = Vec::new();
        for &n in &self.sizes {
            let mut seeds = Seed::new(self.seed).derive(Purpose::Trial, n).rng();
            let trial = |_| {
                let (counter, graph) = (Counter::new(), family(n, seeds.random())?);
                if graph.vertex_count() != n {
                    let cause =
                        format!("the family gave {} vertices for size {n}", graph.vertex_count());
                    return Err(Error::InvalidArgument(cause));
                }
                algorithm(&counter.watch(graph), seeds.random())?;
                Ok(counter.counts().total())
            };
            measurements
                .push(self.measure(n, &(0..self.trials).map(trial).collect::<Result<Vec<_>>>()?));
        }
        Ok(self.judge(measurements))
    }

    fn check(&self) -> Result<()> {
        let is_usable = |bound: f64| bound.is_finite() && bound > 0.0;
        let cause = match self.sizes.iter().find(|&&n| n == 0 || !is_usable((self.bound)(n.into())))
        {
            Some(n) => format!(
                "the size and the bound must be positive and finite, and at n = {n} are not"
            ),
            None if self.sizes.is_empty() => "an audit needs at least one size".to_owned(),
            None if self.exponent_tolerance.is_nan() => {
                "the exponent tolerance is not a number".to_owned()
            }
            None if self.trials <= u32::from(self.in_expectation) => {
                "an audit needs a trial, and two for an expectation".to_owned()
            }
            None => return Ok(()),
        };
        Err(Error::InvalidArgument(cause))
    }

    fn measure(&self, vertices: u32, counts: &[u64]) -> Measurement {
        let (trials, bound) = (counts.len() as f64, (self.bound)(vertices.into()));
        let mean = counts.iter().map(|&count| count as f64).sum::<f64>() / trials;
        let squares: f64 = counts.iter().map(|&count| (count as f64 - mean).powi(2)).sum();
        let (spread, worst) =
            ((squares / (trials - 1.0).max(1.0)).sqrt(), counts.iter().copied().fold(0, u64::max));
        let ratio = if self.in_expectation { mean } else { worst as f64 } / bound;
        Measurement { vertices, mean, spread, worst, bound, ratio }
    }

    fn judge(&self, measurements: Vec<Measurement>) -> AuditReport {
        let is_over = |it: &&Measurement| match self.in_expectation {
            true => {
                it.mean - STANDARD_ERRORS * it.spread / f64::from(self.trials).sqrt() > it.bound
            }
            false => it.ratio > 1.0,
        };
        let (exponent, bound_exponent) =
            (slope(&measurements, |it| it.mean), slope(&measurements, |it| it.bound));
        let verdict = match (measurements.iter().find(is_over), exponent.zip(bound_exponent)) {
            (Some(over), _) => Verdict::OverBound { vertices: over.vertices },
            (_, Some((fitted, claimed))) if fitted > claimed + self.exponent_tolerance => {
                Verdict::GrowsTooFast
            }
            _ => Verdict::Pass,
        };
        AuditReport { measurements, exponent, bound_exponent, verdict }
    }
}

fn slope(measurements: &[Measurement], value: fn(&Measurement) -> f64) -> Option<f64> {
    let point = |it: &Measurement| (f64::from(it.vertices).ln(), value(it).max(1.0).ln());
    let points: Vec<(f64, f64)> = measurements.iter().map(point).collect();
    let center = points.iter().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
    let rise: f64 = points.iter().map(|(x, y)| (x - center) * y).sum();
    let run: f64 = points.iter().map(|(x, _)| (x - center).powi(2)).sum();
    (points.len() > 1).then(|| rise / run)
}

impl fmt::Debug for Audit<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Audit");
        fields.field("sizes", &self.sizes).field("trials", &self.trials).finish_non_exhaustive()
    }
}

impl fmt::Display for AuditReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{:>8} {:>13} {:>10} {:>13} {:>14} {:>6}",
            "n", "mean", "spread", "worst", "bound", "ratio"
        )?;
        for Measurement { vertices, mean, spread, worst, bound, ratio } in &self.measurements {
            writeln!(
                f,
                "{vertices:>8} {mean:>13.0} {spread:>10.0} {worst:>13} {bound:>14.0} {ratio:>6.3}"
            )?;
        }
        if let Some((fitted, claimed)) = self.exponent.zip(self.bound_exponent) {
            write!(f, "queries grow as n^{fitted:.2} and the bound as n^{claimed:.2}: ")?;
        }
        match self.verdict {
            Verdict::Pass => write!(f, "pass"),
            Verdict::OverBound { vertices } => write!(f, "FAIL, over the bound at n = {vertices}"),
            Verdict::GrowsTooFast => write!(f, "FAIL, growing faster than the bound"),
        }
    }
}
