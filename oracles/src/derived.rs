//! Each kind of query, answered from the kinds that an oracle does have.
//!
//! These call back into the oracle they are given, so on a metered oracle the meter sees
//! every query that the derivation takes.

use crate::error::{check_batch_lengths, check_vertex};
use crate::{Error, Kinds, Oracle, Result, Vertex};

const SCAN_BATCH: u32 = 4096;

/// Reaching a default for a declared kind would do the work beneath the meter, uncharged.
fn ensure_undeclared(oracle: &(impl Oracle + ?Sized), kind: Kinds, method: &str) -> Result<()> {
    let kinds = oracle.kinds();
    let cause = if kinds.contains(kind) {
        format!("its `kinds` promises `{method}`, which it does not implement")
    } else if !kinds.contains(Kinds::PAIR) && !kinds.contains(Kinds::NEIGHBOR) {
        "it answers neither pair nor neighbor queries".to_owned()
    } else {
        return Ok(());
    };
    Err(Error::Inconsistent(cause))
}

pub(crate) fn adjacent(oracle: &(impl Oracle + ?Sized), u: Vertex, v: Vertex) -> Result<bool> {
    ensure_undeclared(oracle, Kinds::PAIR, "adjacent")?;
    check_vertex(v, oracle.vertex_count())?;
    let mut list = Vec::new();
    neighbors(oracle, u, &mut list)?;
    Ok(list.contains(&v))
}

pub(crate) fn degree(oracle: &(impl Oracle + ?Sized), v: Vertex) -> Result<u32> {
    ensure_undeclared(oracle, Kinds::DEGREE, "degree")?;
    if oracle.kinds().contains(Kinds::NEIGHBOR) {
        let mut list = Vec::new();
        neighbors(oracle, v, &mut list)?;
        return Ok(list.len() as u32);
    }
    let mut degree = 0;
    scan(oracle, v, |_, answers| {
        degree += answers.iter().map(|&yes| u32::from(yes)).sum::<u32>();
    })?;
    Ok(degree)
}

pub(crate) fn neighbor(
    oracle: &(impl Oracle + ?Sized),
    v: Vertex,
    index: u32,
) -> Result<Option<Vertex>> {
    ensure_undeclared(oracle, Kinds::NEIGHBOR, "neighbor")?;
    let mut list = Vec::new();
    neighbors(oracle, v, &mut list)?;
    Ok(list.get(index as usize).copied())
}

pub(crate) fn adjacent_batch(
    oracle: &(impl Oracle + ?Sized),
    v: Vertex,
    others: &[Vertex],
    answers: &mut [bool],
) -> Result<()> {
    check_batch_lengths(others, answers)?;
    if oracle.kinds().contains(Kinds::PAIR) {
        for (answer, &other) in answers.iter_mut().zip(others) {
            *answer = oracle.adjacent(v, other)?;
        }
    } else if !others.is_empty() {
        let mut list = Vec::new();
        neighbors(oracle, v, &mut list)?;
        list.sort_unstable();
        for (answer, other) in answers.iter_mut().zip(others) {
            check_vertex(*other, oracle.vertex_count())?;
            *answer = list.binary_search(other).is_ok();
        }
    }
    Ok(())
}

pub(crate) fn neighbor_batch(
    oracle: &(impl Oracle + ?Sized),
    v: Vertex,
    count: u32,
    list: &mut Vec<Vertex>,
) -> Result<()> {
    if !oracle.kinds().contains(Kinds::NEIGHBOR) {
        neighbors(oracle, v, list)?;
        list.truncate(count as usize);
        return Ok(());
    }
    list.clear();
    for index in 0..count {
        list.extend(oracle.neighbor(v, index)?);
    }
    Ok(())
}

pub(crate) fn neighbors(
    oracle: &(impl Oracle + ?Sized),
    v: Vertex,
    list: &mut Vec<Vertex>,
) -> Result<()> {
    let (n, kinds) = (oracle.vertex_count(), oracle.kinds());
    check_vertex(v, n)?;
    list.clear();
    let endless = || Error::Inconsistent(format!("vertex {v} has more than {} neighbors", n - 1));
    if kinds.contains(Kinds::NEIGHBOR | Kinds::DEGREE) {
        match oracle.degree(v)? {
            degree if degree < n => oracle.neighbor_batch(v, degree, list),
            _ => Err(endless()),
        }
    } else if kinds.contains(Kinds::NEIGHBOR) {
        for index in 0..n {
            match oracle.neighbor(v, index)? {
                Some(neighbor) => list.push(neighbor),
                None => return Ok(()),
            }
        }
        Err(endless())
    } else {
        ensure_undeclared(oracle, Kinds::NEIGHBOR, "neighbor")?;
        scan(oracle, v, |others, answers| {
            // Branch-free, since the answers are as unpredictable as the graph.
            let mut end = list.len();
            list.resize(end + others.len(), 0);
            for (&other, &yes) in others.iter().zip(answers) {
                list[end] = other;
                end += usize::from(yes);
            }
            list.truncate(end);
        })
    }
}

/// Asks `v` against each of the other n − 1 vertices, a batch at a time.
fn scan(
    oracle: &(impl Oracle + ?Sized),
    v: Vertex,
    mut visit: impl FnMut(&[Vertex], &[bool]),
) -> Result<()> {
    let n = oracle.vertex_count();
    check_vertex(v, n)?;
    let (mut others, mut answers) = (Vec::new(), Vec::new());
    for side in [0..v, v + 1..n] {
        for start in side.clone().step_by(SCAN_BATCH as usize) {
            others.clear();
            others.extend(start..side.end.min(start.saturating_add(SCAN_BATCH)));
            answers.resize(others.len(), false);
            oracle.adjacent_batch(v, &others, &mut answers)?;
            visit(&others, &answers);
        }
    }
    Ok(())
}
