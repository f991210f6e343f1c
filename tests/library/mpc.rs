use proptest::prelude::*;
use subcolor::mpc::{self, Cluster};
use subcolor::oracles::Cliques;
use subcolor::oracles::conformance::strategies::any_graph;
use subcolor::{Edge, Options};

use crate::streams::stream;
use crate::{edges_of, seeded};

fn dealt(edges: &[Edge], shards: usize) -> Vec<Vec<Edge>> {
    (0..shards).map(|shard| edges.iter().copied().skip(shard).step_by(shards).collect()).collect()
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn any_sharding_gives_the_coloring_of_the_stream(case in any_graph(60), shards in 1..6usize, workers in 1..5u32, seed: u64) {
        let options = Options::new().seed(seed).failure_probability(0.9);
        let outcome = mpc::color(dealt(&case.edges, shards), &Cluster::new(workers), &options).unwrap().unwrap();
        let n = case.edges.iter().map(|edge| edge.1 + 1).max().unwrap_or(0);
        prop_assert_eq!(outcome.colors, stream(n, &case.edges, &options.max_degree(case.max_degree())).unwrap().colors);
        prop_assert_eq!(outcome.report.rounds, 1 + 2 * u64::from(outcome.report.attempts));
    }
}

#[test]
fn retries_and_private_seeds_match_the_stream_too() {
    let edges = edges_of(&Cliques::new(600, 60).unwrap());
    let options = |seed| Options::new().max_degree(59).failure_probability(0.99).seed(seed);
    let unlucky = (0..500)
        .find(|&seed| stream(600, &edges, &options(seed)).unwrap().report.attempts > 1)
        .unwrap();
    for cluster in [Cluster::new(3), Cluster::new(3).private_seed(true)] {
        let outcome = mpc::color(dealt(&edges, 4), &cluster, &options(unlucky)).unwrap().unwrap();
        let expected = stream(600, &edges, &options(outcome.report.seed)).unwrap();
        assert_eq!(
            (outcome.colors, outcome.report.attempts),
            (expected.colors, expected.report.attempts)
        );
    }
}

#[test]
fn every_byte_sent_is_received_and_an_edge_takes_eight() {
    let edges = edges_of(&Cliques::new(2000, 2000).unwrap());
    let report =
        mpc::color(dealt(&edges, 2), &Cluster::new(2), &Options::new()).unwrap().unwrap().report;
    let [coordinator, worker] = report.workers[..] else { panic!("{report:?}") };
    assert_eq!(
        (coordinator.bytes_received, coordinator.edges_read + worker.edges_read),
        (worker.bytes_sent, 2 * edges.len() as u64)
    );
    assert!((8 * worker.edges_sent..17 * worker.edges_sent / 2).contains(&worker.bytes_sent));
}
