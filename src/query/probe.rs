//! The metered oracle, on as many threads as it allows.

use std::ops::Range;

use graph_oracles::Oracle;
use rayon::prelude::*;

use crate::Result;

#[derive(Clone, Copy)]
pub(super) enum Probe<'a> {
    Local(&'a dyn Oracle),
    Shared(&'a (dyn Oracle + Sync)),
}

impl<'a> Probe<'a> {
    pub fn with<T: Send>(oracle: &dyn Oracle, run: impl FnOnce(Probe<'_>) -> T + Send) -> T {
        match oracle.shared() {
            // From inside the pool, starting parallel work does not have to wake a thread.
            Some(shared) => rayon::scope(|_| run(Probe::Shared(&*shared))),
            None => run(Probe::Local(oracle)),
        }
    }

    pub fn oracle(self) -> &'a dyn Oracle {
        match self {
            Self::Local(oracle) => oracle,
            Self::Shared(oracle) => oracle,
        }
    }

    /// Runs `task` on each item, and returns the results in order.
    pub fn map<Item: Send, T: Send>(
        self,
        items: Vec<Item>,
        task: impl Fn(&dyn Oracle, Item) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        match self {
            Self::Shared(oracle) if items.len() > 1 => {
                items.into_par_iter().with_max_len(1).map(|item| task(oracle, item)).collect()
            }
            _ => items.into_iter().map(|item| task(self.oracle(), item)).collect(),
        }
    }

    /// The same for the pieces of a range. They do not depend on the number of threads, so neither
    /// do the queries.
    pub fn map_pieces<T: Send>(
        self,
        range: Range<u32>,
        piece_size: u32,
        task: impl Fn(&dyn Oracle, Range<u32>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let piece = |start: u32| start..range.end.min(start.saturating_add(piece_size));
        self.map(range.clone().step_by(piece_size as usize).map(piece).collect(), task)
    }
}
