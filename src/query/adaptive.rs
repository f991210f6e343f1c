//! Greedy or the warm-up, whichever has the lower bound: O(n·√(n log n)) queries.

use graph_oracles::Kinds;

use super::run::Run;
use super::warmup::Palette;
use super::{greedy, warmup};
use crate::{Color, Result};

pub(super) fn color(run: &mut Run<'_>) -> Result<Vec<Color>> {
    if !run.answers(Kinds::PAIR) {
        return greedy::color(run);
    }
    let palette = warmup::choose_palette(run)?;
    let (Palette::Fixed(size) | Palette::Growing(size)) = palette;
    let n = u64::from(run.vertices);
    let greedy_bound = match &run.known_degrees {
        Some(degrees) => 2 * degrees.edges,
        None => n + n * u64::from(run.options.max_degree.unwrap_or(size - 1)),
    };
    if run.answers(Kinds::NEIGHBOR) && greedy_bound <= warmup::expected_bound(run.vertices, size) {
        greedy::color(run)
    } else {
        warmup::color_from(run, palette)
    }
}
