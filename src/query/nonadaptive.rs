//! APST or every neighbor list, whichever is fewer: Õ(n^1.5) queries, all fixed in advance.

use graph_oracles::Kinds;

use super::run::Run;
use super::{apst, greedy};
use crate::palette::ListSizes;
use crate::{Color, Result};

pub(super) fn color(run: &mut Run<'_>) -> Result<Vec<Color>> {
    let max_degree = run.max_degree()?;
    // A Δ that is only given gets one query more, to see that each list really ends there.
    let count = max_degree + u32::from(run.options.max_degree.is_some());
    let list_queries = f64::from(run.vertices) * f64::from(count);
    let pair_queries = || ListSizes::new(run.vertices, max_degree, run.options).expected_pairs();
    if run.answers(Kinds::NEIGHBOR) && (!run.answers(Kinds::PAIR) || list_queries <= pair_queries())
    {
        greedy::color_with_fixed_count(run, Some(count))
    } else {
        apst::color(run)
    }
}
