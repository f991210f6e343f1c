//! Finding every degree.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use fearless_simd::{Level, dispatch};
use graph_oracles::{Kinds, Oracle};

use super::probe::Probe;
use crate::error::inconsistent;
use crate::outcome::pair_count;
use crate::{Options, Result, Vertex};

/// A tile of the scan has few enough rows for byte counters, and its columns stay in cache.
const TILE_ROWS: u32 = 128;
const TILE_COLUMNS: u32 = 2048;

pub(super) struct Degrees {
    pub of: Vec<u32>,
    pub max: u32,
    pub edges: u64,
}

pub(super) fn find(probe: Probe<'_>, options: &Options) -> Result<Degrees> {
    let n = probe.oracle().vertex_count();
    let of = if probe.oracle().kinds() == Kinds::PAIR {
        scan_all_pairs(probe, options)?
    } else {
        let done = AtomicU64::new(0);
        let ask = |oracle: &dyn Oracle, vertices: Range<Vertex>| {
            options.progress(
                "asking degrees",
                done.fetch_add(vertices.len() as u64, Relaxed),
                Some(n.into()),
            );
            vertices.map(|v| Ok(oracle.degree(v)?)).collect::<Result<Vec<u32>>>()
        };
        probe.map_pieces(0..n, 4096, ask)?.concat()
    };
    if let Some((v, degree)) = of.iter().enumerate().find(|&(_, &degree)| degree >= n) {
        return Err(inconsistent(format!("vertex {v} has degree {degree}, among {n} vertices")));
    }
    let ends: u64 = of.iter().map(|&degree| u64::from(degree)).sum();
    if ends % 2 == 1 {
        return Err(inconsistent(format!("its degrees add up to {ends}, which is odd")));
    }
    Ok(Degrees { max: of.iter().copied().fold(0, u32::max), edges: ends / 2, of })
}

/// Asks each pair once and credits both ends. No row is ever held.
fn scan_all_pairs(probe: Probe<'_>, options: &Options) -> Result<Vec<u32>> {
    let n = probe.oracle().vertex_count();
    let everyone: Vec<Vertex> = (0..n).collect();
    let degrees: Vec<AtomicU32> = (0..n).map(|_| AtomicU32::new(0)).collect();
    let asked = AtomicU64::new(0);
    probe.map_pieces(0..n, TILE_ROWS, |oracle, rows| {
        let mut answers = [false; TILE_COLUMNS as usize];
        let mut row_sums = [0; TILE_ROWS as usize];
        for first in (rows.start..n).step_by(TILE_COLUMNS as usize) {
            let columns = &everyone[first as usize..n.min(first + TILE_COLUMNS) as usize];
            let mut column_sums = [0u8; TILE_COLUMNS as usize];
            for (v, row_sum) in rows.clone().zip(&mut row_sums) {
                let later =
                    ((v + 1).saturating_sub(first) as usize).min(columns.len())..columns.len();
                let answers = &mut answers[later.clone()];
                oracle.adjacent_batch(v, &columns[later.clone()], answers)?;
                *row_sum +=
                    dispatch!(Level::new(), _simd => tally(answers, &mut column_sums[later]));
            }
            credit(&degrees[first as usize..], column_sums.map(u32::from));
        }
        credit(&degrees[rows.start as usize..], row_sums);
        let pairs = pair_count(n - rows.start) - pair_count(n - rows.end);
        options.progress(
            "scanning all pairs for degrees",
            asked.fetch_add(pairs, Relaxed),
            Some(pair_count(n)),
        );
        Ok(())
    })?;
    Ok(degrees.into_iter().map(AtomicU32::into_inner).collect())
}

#[inline(always)]
fn tally(answers: &[bool], column_sums: &mut [u8]) -> u32 {
    let mut row_sum = 0u16;
    for (sum, &yes) in column_sums.iter_mut().zip(answers) {
        *sum += u8::from(yes);
        row_sum += u16::from(yes);
    }
    row_sum.into()
}

fn credit(degrees: &[AtomicU32], sums: impl IntoIterator<Item = u32>) {
    for (degree, sum) in degrees.iter().zip(sums) {
        degree.fetch_add(sum, Relaxed);
    }
}
