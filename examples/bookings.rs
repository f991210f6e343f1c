//! Rooms for overlapping bookings: an oracle for a graph that is never built.

use subcolor::oracles::{Kinds, Result, SharedOracle};
use subcolor::{Algorithm, Options, Oracle, Vertex, color, verify};

/// Two bookings conflict when they overlap in time.
struct Bookings {
    /// Each starts before it ends.
    spans: Vec<(u32, u32)>,
    sorted_starts: Vec<u32>,
    sorted_ends: Vec<u32>,
}

impl Bookings {
    fn new(spans: Vec<(u32, u32)>) -> Self {
        let (mut sorted_starts, mut sorted_ends): (Vec<u32>, Vec<u32>) =
            spans.iter().copied().unzip();
        sorted_starts.sort_unstable();
        sorted_ends.sort_unstable();
        Self { spans, sorted_starts, sorted_ends }
    }

    /// Bookings of up to two weeks, in minutes, scattered over a quarter.
    fn scattered(count: u64) -> Self {
        let span = |index: u64| (index * 104_729 % 129_600, 30 + index * 7_919 % 20_160);
        Self::new(
            (0..count)
                .map(span)
                .map(|(start, length)| (start as u32, (start + length) as u32))
                .collect(),
        )
    }
}

impl Oracle for Bookings {
    fn vertex_count(&self) -> u32 {
        self.spans.len() as u32
    }

    fn kinds(&self) -> Kinds {
        Kinds::PAIR | Kinds::DEGREE
    }

    fn adjacent(&self, u: Vertex, v: Vertex) -> Result<bool> {
        let (a, b) = (self.spans[u as usize], self.spans[v as usize]);
        Ok(u != v && a.0 < b.1 && b.0 < a.1)
    }

    fn degree(&self, v: Vertex) -> Result<u32> {
        let (start, end) = self.spans[v as usize];
        let begun = self.sorted_starts.partition_point(|&other| other < end);
        let over = self.sorted_ends.partition_point(|&other| other <= start);
        Ok((begun - over - 1) as u32)
    }

    fn shared(&self) -> Option<SharedOracle<'_>> {
        Some(Box::new(self))
    }
}

fn main() -> subcolor::Result<()> {
    let bookings = Bookings::scattered(20_000);
    for algorithm in [Algorithm::Adaptive, Algorithm::FirstFit] {
        let outcome = color(&bookings, &Options::new().algorithm(algorithm).budget(200_000_000))?;
        verify(&bookings, &outcome.colors)?;
        let (rooms, queries) = (outcome.report.colors_used, outcome.report.queries.total());
        println!("{}: {rooms} rooms from {queries} queries", algorithm.name());
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use subcolor::oracles::conformance::check;

    use super::Bookings;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn any_bookings_obey_the_oracle_laws(spans in prop::collection::vec((0..20u32, 1..9u32), 0..20)) {
            let spans = spans.into_iter().map(|(start, length)| (start, start + length)).collect();
            check(&Bookings::new(spans))?;
        }
    }
}
