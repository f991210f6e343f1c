//! Each law, checked at one vertex.

use std::fmt::Debug;

use super::{Law, Violation};
use crate::{Error, Kinds, Oracle, Vertex};

type Checked<T = ()> = Result<T, Violation>;

macro_rules! require {
    ($holds:expr, $law:ident, $($witness:tt)*) => {
        let holds: bool = $holds;
        if !holds {
            return Err(Violation { law: Law::$law, witness: format!($($witness)*) });
        }
    };
}

/// Checks `v` against `others`, and against about `spot_checks` of its own neighbors.
pub(super) fn check_vertex(
    oracle: &dyn Oracle,
    v: Vertex,
    others: &[Vertex],
    spot_checks: usize,
) -> Checked {
    let kinds = oracle.kinds();
    let mut others = others.to_vec();
    let mut list = Vec::new();
    if kinds.contains(Kinds::NEIGHBOR) {
        list = check_list(oracle, v)?;
        others.extend(list.iter().step_by(1 + list.len() / spot_checks));
        list.sort_unstable();
    }
    if kinds.contains(Kinds::PAIR) {
        for &u in &others {
            let adjacent = check_pair(oracle, v, u)?;
            let listed = list.binary_search(&u).is_ok();
            require!(
                !kinds.contains(Kinds::NEIGHBOR) || adjacent == listed,
                Agreement,
                "adjacent({v}, {u}) is {adjacent} but the list of {v} {} {u}",
                if listed { "has" } else { "lacks" }
            );
        }
        check_pair_batches(oracle, v, &others)?;
    } else {
        for &u in list.iter().step_by(1 + list.len() / spot_checks) {
            let mirrored = answered(oracle.adjacent(u, v), || format!("adjacent({u}, {v})"))?;
            require!(mirrored, Symmetry, "{v} lists {u} but {u} does not list {v}");
        }
    }
    if kinds.contains(Kinds::DEGREE) || !kinds.contains(Kinds::PAIR) {
        let degree = asked_twice(|| oracle.degree(v), || format!("degree({v})"))?;
        if !kinds.contains(Kinds::NEIGHBOR) {
            answered(oracle.neighbors(v, &mut list), || format!("neighbors({v})"))?;
        }
        let found = list.len();
        require!(
            degree as usize == found,
            Agreement,
            "degree({v}) is {degree} but {v} has {found} neighbors"
        );
    }
    Ok(())
}

fn answered<T>(answer: Result<T, Error>, query: impl Fn() -> String) -> Checked<T> {
    answer.map_err(|error| Violation {
        law: Law::Answers,
        witness: format!("{} failed: {error}", query()),
    })
}

fn asked_twice<T: PartialEq + Debug>(
    ask: impl Fn() -> Result<T, Error>,
    query: impl Fn() -> String,
) -> Checked<T> {
    let (first, second) = (answered(ask(), &query)?, answered(ask(), &query)?);
    require!(first == second, Stability, "{} was {first:?} and then {second:?}", query());
    Ok(first)
}

fn check_pair(oracle: &dyn Oracle, v: Vertex, u: Vertex) -> Checked<bool> {
    let ask = |a, b| asked_twice(|| oracle.adjacent(a, b), || format!("adjacent({a}, {b})"));
    let (there, back) = (ask(v, u)?, ask(u, v)?);
    require!(!(there && u == v), NoLoops, "adjacent({v}, {v}) is true");
    require!(
        there == back,
        Symmetry,
        "adjacent({v}, {u}) is {there} but adjacent({u}, {v}) is {back}"
    );
    Ok(there)
}

fn check_pair_batches(oracle: &dyn Oracle, v: Vertex, others: &[Vertex]) -> Checked {
    let shared = oracle.shared();
    let views = [Some(("", oracle)), shared.as_ref().map(|view| ("shared ", view as &dyn Oracle))];
    let reversed: Vec<Vertex> = others.iter().rev().copied().collect();
    // Odd lengths and starts reach the ends of vector loops.
    let batches = [others, &reversed, &others[others.len() / 3..], &others[..1], &[]];
    for (name, view) in views.into_iter().flatten() {
        for (batch, stale) in batches.into_iter().zip([false, true].into_iter().cycle()) {
            let mut answers = vec![stale; batch.len()];
            let query = || format!("{name}adjacent_batch({v}, ..)");
            answered(view.adjacent_batch(v, batch, &mut answers), query)?;
            for (&u, batched) in batch.iter().zip(answers) {
                let single = answered(oracle.adjacent(v, u), || format!("adjacent({v}, {u})"))?;
                require!(
                    batched == single,
                    Batches,
                    "{} says {batched} for {u} but adjacent({v}, {u}) is {single}",
                    query()
                );
            }
        }
    }
    Ok(())
}

/// Walks the list of `v` to its end, and returns it.
fn check_list(oracle: &dyn Oracle, v: Vertex) -> Checked<Vec<Vertex>> {
    let n = oracle.vertex_count();
    let ask = |index: usize| {
        asked_twice(|| oracle.neighbor(v, index as u32), || format!("neighbor({v}, {index})"))
    };
    let (mut list, mut index_of) = (Vec::new(), hashbrown::HashMap::new());
    while let Some(u) = ask(list.len())? {
        let index = list.len();
        require!(u < n, InRange, "neighbor({v}, {index}) is {u} in a graph of {n} vertices");
        require!(u != v, NoLoops, "neighbor({v}, {index}) is {v}");
        let first = *index_of.entry(u).or_insert(index);
        require!(
            first == index,
            NoRepeatedNeighbor,
            "neighbor({v}, {first}) and neighbor({v}, {index}) are both {u}"
        );
        list.push(u);
    }
    let end = list.len();
    require!(
        ask(end + 1)?.is_none(),
        Agreement,
        "neighbor({v}, {end}) is None but neighbor({v}, {}) is not",
        end + 1
    );
    for count in [end, end / 2, end + 1] {
        let mut batch = vec![v];
        let query = || format!("neighbor_batch({v}, {count})");
        answered(oracle.neighbor_batch(v, count as u32, &mut batch), query)?;
        let expected = &list[..count.min(end)];
        let index = batch.iter().zip(expected).take_while(|(a, b)| a == b).count();
        require!(
            batch == expected,
            Batches,
            "{} has {:?} at {index}, where single queries give {:?}",
            query(),
            batch.get(index),
            expected.get(index)
        );
    }
    Ok(list)
}
