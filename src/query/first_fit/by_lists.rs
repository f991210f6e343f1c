//! One pass of first-fit over neighbor lists.

use super::preset::Preset;
use crate::query::greedy::LowestFree;
use crate::query::neighbor_lists::NeighborLists;
use crate::query::run::Run;
use crate::{Color, Error, Result, Vertex};

pub(super) fn color(
    run: &mut Run<'_>,
    preset: &Preset,
    sequence: &[Vertex],
    limit: u32,
) -> Result<Vec<Color>> {
    let (mut colors, mut lowest_free) = (preset.colors.clone(), LowestFree::default());
    let mut lists = NeighborLists::new(run, None);
    for (done, &v) in sequence.iter().enumerate() {
        let neighbors = lists.read(v)?;
        if preset.is_free(v) {
            colors[v as usize] = lowest_free.among(neighbors, &colors);
        }
        if colors[v as usize] >= limit {
            return Err(Error::PaletteExhausted { vertex: v, palette: limit });
        }
        run.tick("first-fit", done);
    }
    lists.finish(run, false)?;
    Ok(colors)
}
