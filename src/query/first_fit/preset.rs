//! Colors that the caller has fixed.

use std::collections::BTreeMap;

use graph_oracles::Kinds;

use crate::outcome::{UNCOLORED, pair_count};
use crate::query::run::Run;
use crate::{Color, Error, Result, Vertex};

pub(super) struct Preset {
    /// `UNCOLORED` where a vertex is free.
    pub colors: Vec<Color>,
    classes: BTreeMap<Color, Vec<Vertex>>,
}

impl Preset {
    /// Checks that the preset colors are proper among themselves.
    pub fn new(run: &mut Run<'_>) -> Result<Self> {
        let mut preset =
            Self { colors: vec![UNCOLORED; run.vertices as usize], classes: BTreeMap::new() };
        for &(v, color) in run.options.preset.iter().flat_map(|colors| colors.iter()) {
            let fault = match preset.colors.get_mut(v as usize) {
                None => "there is no such vertex",
                Some(_) if color == UNCOLORED => "that color is too large",
                Some(slot) if *slot == color => continue,
                Some(slot) if *slot != UNCOLORED => "it has another already",
                Some(slot) => {
                    *slot = color;
                    preset.classes.entry(color).or_default().push(v);
                    continue;
                }
            };
            return Err(Error::InvalidArgument(format!(
                "cannot preset color {color} for vertex {v}: {fault}"
            )));
        }
        preset.check(run)?;
        Ok(preset)
    }

    pub fn class(&self, color: Color) -> &[Vertex] {
        self.classes.get(&color).map_or(&[], Vec::as_slice)
    }

    pub fn is_free(&self, v: Vertex) -> bool {
        self.classes.is_empty() || self.colors[v as usize] == UNCOLORED
    }

    fn check(&self, run: &mut Run<'_>) -> Result<()> {
        let (before, mut answers) = (run.spent().total(), Vec::new());
        for (&color, class) in &self.classes {
            // A large class is cheaper to check along its edges.
            let list_queries = run.known_degrees.as_ref().filter(|_| run.answers(Kinds::NEIGHBOR));
            let list_queries = list_queries
                .map(|degrees| class.iter().map(|&v| u64::from(degrees.of[v as usize])).sum());
            let uses_lists =
                list_queries.is_some_and(|queries: u64| queries < pair_count(class.len() as u32));
            for (position, &u) in class.iter().enumerate() {
                let mut neighbors = Vec::new();
                if uses_lists {
                    run.oracle.neighbors(u, &mut neighbors)?;
                } else {
                    neighbors.extend(&class[position + 1..]);
                    answers.resize(neighbors.len(), false);
                    run.oracle.adjacent_batch(u, &neighbors, &mut answers)?;
                    crate::select::retain_where(&mut neighbors, &answers, true);
                }
                if let Some(&v) =
                    neighbors.iter().find(|&&v| self.colors.get(v as usize) == Some(&color))
                {
                    return Err(Error::Conflict { u, v, color });
                }
            }
        }
        let cost = run.spent().total() - before;
        run.account(u64::from(cost > 0), cost);
        Ok(())
    }
}
