use std::cell::Cell;

use graph_oracles::conformance::{Coverage, Law, check, strategies};
use graph_oracles::{Error, Kinds, Oracle, Regular, Result, Vertex};
use proptest::prelude::*;
use proptest::test_runner::{TestError, TestRunner};

use crate::seeded;

/// A cycle that breaks one law at vertex 0.
struct Broken {
    cycle: Regular,
    law: Law,
    kinds: Kinds,
    flips: Cell<bool>,
}

impl Oracle for Broken {
    fn vertex_count(&self) -> u32 {
        self.cycle.vertex_count()
    }

    fn kinds(&self) -> Kinds {
        self.kinds
    }

    fn adjacent(&self, u: Vertex, v: Vertex) -> Result<bool> {
        match (self.law, u, v) {
            (Law::Answers, 0, 1) => Err(Error::custom("the service is down")),
            (Law::Symmetry, 1, 0) => Ok(false),
            (Law::NoLoops, 0, 0) => Ok(true),
            (Law::Stability, 0, 1) => Ok(self.flips.replace(!self.flips.get())),
            _ => self.cycle.adjacent(u, v),
        }
    }

    fn degree(&self, v: Vertex) -> Result<u32> {
        Ok(self.cycle.degree(v)? + u32::from(self.law == Law::Agreement && v == 0))
    }

    fn neighbor(&self, v: Vertex, index: u32) -> Result<Option<Vertex>> {
        match (self.law, v, index) {
            (Law::InRange, 0, 1) => Ok(Some(self.vertex_count())),
            (Law::NoRepeatedNeighbor, 0, 1..) => self.cycle.neighbor(0, 0),
            _ => self.cycle.neighbor(v, index),
        }
    }

    fn adjacent_batch(&self, v: Vertex, others: &[Vertex], answers: &mut [bool]) -> Result<()> {
        // Forgets the last of the batch.
        let length = others.len().saturating_sub(usize::from(self.law == Law::Batches));
        self.cycle.adjacent_batch(v, &others[..length], &mut answers[..length])
    }
}

#[test]
fn each_law_catches_its_own_broken_oracle_with_a_witness() {
    let cases = [
        (Law::Answers, "adjacent(0, 1) failed: the service is down"),
        (Law::Symmetry, "adjacent(0, 1) is true but adjacent(1, 0) is false"),
        (Law::NoLoops, "adjacent(0, 0) is true"),
        (Law::InRange, "neighbor(0, 1) is"),
        (Law::Agreement, "degree(0) is 3 but 0 has 2 neighbors"),
        (Law::NoRepeatedNeighbor, "neighbor(0, 0) and neighbor(0, 1) are both 1"),
        (Law::Stability, "adjacent(0, 1) was false and then true"),
        (Law::Batches, "adjacent_batch(0, ..) says"),
    ];
    for (law, witness) in cases {
        for n in [20, 100_000] {
            let broken = Broken {
                cycle: Regular::new(n, 2).unwrap(),
                law,
                kinds: Kinds::ALL,
                flips: false.into(),
            };
            let violation = check(&broken).unwrap_err();
            assert_eq!(violation.law, law, "{violation}");
            assert!(violation.witness.contains(witness), "{violation}");
        }
    }
}

#[test]
fn lists_alone_are_checked_for_symmetry() {
    struct OneWay;
    impl Oracle for OneWay {
        fn vertex_count(&self) -> u32 {
            2
        }
        fn kinds(&self) -> Kinds {
            Kinds::NEIGHBOR
        }
        fn neighbor(&self, v: Vertex, index: u32) -> Result<Option<Vertex>> {
            Ok((v == 0 && index == 0).then_some(1))
        }
    }
    assert_eq!(check(&OneWay).unwrap_err().witness, "0 lists 1 but 1 does not list 0");
}

#[test]
fn coverage_is_reported() {
    assert_eq!(check(&Regular::new(512, 4).unwrap()), Ok(Coverage::Exhaustive));
    assert_eq!(check(&Regular::new(1_000_000, 4).unwrap()), Ok(Coverage::Sampled));
}

#[test]
fn strategies_shrink_to_small_witnesses() {
    let families = [
        strategies::random(20).boxed(),
        strategies::bipartite(20).boxed(),
        strategies::regular(20).boxed(),
        strategies::cliques(20).boxed(),
        strategies::stars(20).boxed(),
    ];
    for family in families {
        let config = ProptestConfig { max_shrink_iters: 100_000, ..seeded(64) };
        let failure = TestRunner::new(config).run(&family, |case| {
            prop_assert!(case.max_degree() < 2);
            Ok(())
        });
        let Err(TestError::Fail(_, smallest)) = failure else {
            panic!("no case had a degree of 2")
        };
        assert!(smallest.edges.len() <= 3, "{smallest:?}");
    }
}
