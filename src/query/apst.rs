//! Asymmetric palette sparsification: ask the pairs whose lists meet, and color from the lists.

use std::ops::Range;

use graph_oracles::{Kinds, Oracle};

use super::run::{Run, understated_degree};
use crate::error::ensure_one_each;
use crate::palette::{
    AllowedColors, Conflict, ListColoring, ListGreedy, ListSizes, Lists, Plan, Rank, Scratch,
};
use crate::select::retain_where;
use crate::{Color, Error, Result, Vertex};

pub(super) fn color(run: &mut Run<'_>) -> Result<Vec<Color>> {
    let options = run.options;
    run.report.method = "apst";
    let Some(allowed) = &options.allowed else {
        let sizes = ListSizes::new(run.vertices, run.max_degree()?, options);
        run.report.palette = Some(sizes.palette);
        return attempt_until_colored(run, |attempt| {
            Ok((Lists::draw(&sizes, options.seed, attempt)?, Lists::pair_limit(&sizes)))
        });
    };
    ensure_one_each("lists of allowed colors", allowed.len(), run.vertices)?;
    let degrees = run.degrees()?;
    let allowed = AllowedColors::new(allowed, &degrees.of)?;
    let mut colors = attempt_until_colored(run, |attempt| {
        let lists = allowed.draw(options, attempt)?;
        let most_pairs = lists.pair_bound();
        Ok((lists, most_pairs))
    })?;
    allowed.restore(&mut colors);
    Ok(colors)
}

/// `draw` gives the lists of an attempt, and a bound on the pairs that meet in them.
fn attempt_until_colored(
    run: &mut Run<'_>,
    draw: impl Fn(u32) -> Result<(Lists, u64)>,
) -> Result<Vec<Color>> {
    if !run.answers(Kinds::PAIR) {
        run.report.query_bound = None;
    }
    loop {
        run.options.progress("drawing palette lists", 0, None);
        let (lists, most_pairs) = draw(run.report.attempts - 1)?;
        run.account(1, most_pairs);
        let ListColoring { colors, failed } = ask_and_color(run, &lists)?;
        let Some(&vertex) = failed.first() else {
            return Ok(colors);
        };
        failed.iter().try_for_each(|&v| ensure_could_fail(run, &lists, v))?;
        if run.report.attempts == run.options.max_attempts() {
            return Err(Error::PaletteExhausted { vertex, palette: lists.palette });
        }
        run.report.attempts += 1;
    }
}

/// A list longer than the degree cannot fail, unless the oracle understated that degree.
fn ensure_could_fail(run: &Run<'_>, lists: &Lists, v: Vertex) -> Result<()> {
    let size = lists.at(lists.ranking.rank_of[v as usize]).len() as u32;
    match run.known_degrees.as_ref().map(|degrees| degrees.of[v as usize]) {
        Some(degree) if degree < size => Err(understated_degree(v, degree, size)),
        _ => Ok(()),
    }
}

/// Runs the whole plan even if a list fails, so that no query depends on an answer.
fn ask_and_color(run: &Run<'_>, lists: &Lists) -> Result<ListColoring> {
    let (plan, ranking) = (Plan::new(lists)?, &lists.ranking);
    let mut greedy = ListGreedy::new(run.vertices, lists.palette);
    for block in plan.blocks() {
        let ask = |oracle: &dyn Oracle, pivots: Range<Rank>| {
            let (mut scratch, mut answers) = (Scratch::default(), Vec::new());
            let mut conflicts: Vec<Conflict> = Vec::new();
            for pivot in pivots {
                block.find_partners(pivot, &mut scratch);
                let partners = &mut scratch.partners;
                answers.resize(partners.len(), false);
                if !partners.is_empty() {
                    oracle.adjacent_batch(
                        ranking.vertex_at[pivot as usize],
                        partners,
                        &mut answers,
                    )?;
                }
                retain_where(partners, &answers, true);
                // An edge to a colored pivot matters only to a vertex that could take its color.
                let matters = block.may_hold(greedy.color_at(pivot));
                let ranks = partners.iter().map(|&v| ranking.rank_of[v as usize]);
                conflicts.extend(
                    ranks
                        .filter(|&rank| matters(rank))
                        .map(|rank| (rank.min(pivot), rank.max(pivot))),
                );
            }
            Ok(conflicts)
        };
        let conflicts = run.probe.map_pieces(block.pivots(), block.pivots_per_task(), ask)?;
        greedy.color_block(block.ranks.clone(), conflicts.iter().flatten().copied(), |rank| {
            lists.at(rank)
        });
        // A block costs about as much as the colors listed before it.
        let done = lists.of_ranks(block.ranks.start..run.vertices).len() as u64;
        run.options.progress(
            "asking planned pairs",
            done,
            Some(lists.of_ranks(0..run.vertices).len() as u64),
        );
    }
    Ok(greedy.finish(ranking))
}
