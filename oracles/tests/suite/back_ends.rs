use std::collections::BTreeSet;

use graph_oracles::conformance::check;
use graph_oracles::conformance::strategies::any_graph;
use graph_oracles::{
    Cliques, Error, Gnp, Graph, GraphBuilder, Layout, Oracle, PetgraphOracle, Regular, from_fn,
};
use petgraph::csr::Csr;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::graphmap::UnGraphMap;
use petgraph::matrix_graph::UnMatrix;
use petgraph::stable_graph::StableDiGraph;
use proptest::prelude::*;

use crate::{edges_of, seeded};

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_back_end_holds_the_same_lawful_graph(case in any_graph(70)) {
        let (n, edges) = (case.vertices, &case.edges);
        let messy: Vec<_> = edges.iter().flat_map(|&(u, v)| [(v, u), (u, u), (u, v)]).collect();
        let stored = |layout| {
            let mut builder = GraphBuilder::new(n).layout(layout);
            builder.add_edges(messy.iter().copied()).unwrap();
            let graph = builder.build().unwrap();
            assert_eq!((graph.layout(), graph.edge_count()), (layout, edges.len() as u64));
            graph
        };
        let mut directed = DiGraph::<(), ()>::new();
        let mut matrix = UnMatrix::<(), ()>::default();
        let mut map = UnGraphMap::<u32, ()>::new();
        let mut csr = Csr::<(), ()>::with_nodes(n as usize);
        for v in 0..n {
            directed.add_node(());
            matrix.add_node(());
            map.add_node(1000 - v);
        }
        directed.extend_with_edges(&messy);
        for &(u, v) in edges {
            matrix.add_edge((u as u16).into(), (v as u16).into(), ());
            map.add_edge(1000 - u, 1000 - v, ());
            csr.add_edge(v, u, ());
        }
        let oracles: [&dyn Oracle; 7] = [
            &stored(Layout::AdjacencyArrays),
            &stored(Layout::BitMatrix),
            &from_fn(n, |u, v| case.has_edge(u, v)),
            &PetgraphOracle::new(&directed).unwrap(),
            &PetgraphOracle::new(&matrix).unwrap(),
            &PetgraphOracle::new(&map).unwrap(),
            &PetgraphOracle::new(&csr).unwrap(),
        ];
        for oracle in oracles {
            prop_assert_eq!((oracle.vertex_count(), &edges_of(oracle)), (n, edges));
            prop_assert!(check(oracle).is_ok(), "{:?}", check(oracle));
            prop_assert!(oracle.degree(n).is_err() && oracle.adjacent(0, n).is_err());
            prop_assert!(oracle.adjacent_batch(0, &[n], &mut [false]).is_err());
        }
    }

    #[test]
    fn generated_graphs_are_lawful(n in 0..80u32, parameter in 0..80u32) {
        let degree = parameter % n.max(1) / 2 * 2;
        let regular = Regular::new(n, degree).unwrap();
        prop_assert!((0..n).all(|v| regular.degree(v).unwrap() == degree));
        let (cliques, gnp) = (Cliques::new(n, parameter + 1).unwrap(), Gnp::new(n, 0.3, parameter.into()).unwrap());
        for oracle in [&regular as &dyn Oracle, &cliques, &gnp] {
            prop_assert!(check(oracle).is_ok(), "{:?}", check(oracle));
        }
    }
}

#[test]
fn removed_nodes_leave_no_holes() {
    let mut graph = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (4, 2)]);
    graph.remove_node(NodeIndex::new(1));
    let oracle = PetgraphOracle::new(&graph).unwrap();
    let degrees: Vec<u32> = (0..4).map(|v| oracle.degree(v).unwrap()).collect();
    let by_index: Vec<_> =
        oracle.by_node(&degrees).map(|(node, degree)| (node.index(), degree)).collect();
    assert_eq!(by_index, [(0, 0), (2, 2), (3, 1), (4, 1)]);

    let mut matrix = UnMatrix::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
    matrix.remove_node(1.into());
    assert_eq!(edges_of(&PetgraphOracle::new(&matrix).unwrap()), [(1, 2)]);
}

#[test]
fn the_layout_follows_the_density_of_distinct_edges() {
    let layout = |edges: Vec<(u32, u32)>| Graph::from_edges(1000, edges).unwrap().layout();
    assert_eq!(layout((1..1000).map(|v| (0, v)).collect()), Layout::AdjacencyArrays);
    assert_eq!(layout((0..100_000).map(|i| (i % 1000, i / 1000)).collect()), Layout::BitMatrix);
    assert_eq!(layout(vec![(1, 2); 100_000]), Layout::AdjacencyArrays);
}

#[test]
fn large_arrays_hold_exactly_the_distinct_edges() {
    let edges: Vec<(u32, u32)> =
        (0..60_000u32).map(|i| (i.wrapping_mul(i) % 5003, i * 7 % 4001)).collect();
    let graph = Graph::from_edges(5003, edges.iter().chain(&edges[..999]).copied()).unwrap();
    let expected: BTreeSet<_> =
        edges.iter().filter(|(u, v)| u != v).flat_map(|&(u, v)| [(u, v), (v, u)]).collect();
    let listed = (0..5003).flat_map(|u| {
        (0..).map_while(|i| graph.neighbor(u, i).unwrap()).map(|v| (u, v)).collect::<Vec<_>>()
    });
    assert_eq!(graph.layout(), Layout::AdjacencyArrays);
    assert!(listed.eq(expected));
}

#[test]
fn impossible_graphs_are_refused() {
    assert!(matches!(Graph::from_edges(3, [(0, 3)]), Err(Error::NoSuchVertex { vertex: 3, .. })));
    let error = GraphBuilder::new(2_000_000_000).layout(Layout::BitMatrix).build().unwrap_err();
    assert!(error.to_string().contains("it needs 500000.0 TB"), "{error}");
    assert_eq!(
        Graph::from_edges(2_000_000_000, [(0, 1)]).unwrap().degree(1_999_999_999).unwrap(),
        0
    );
    assert!(Regular::new(10, 3).is_err() && Regular::new(10, 10).is_err());
    assert!(Cliques::new(10, 0).is_err() && Gnp::new(10, f64::NAN, 0).is_err());
}
