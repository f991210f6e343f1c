//! The order `best`: try the others, then improve the winner, within a fixed amount of work.

use graph_oracles::Kinds;

use super::{Coloring, FirstFit, missing_for};
use crate::outcome::pair_count;
use crate::{Error, Order, Result};

/// In pair queries. Trying orders may take half of it.
const WORK_LIMIT: u64 = 1 << 33;
/// A neighbor query and the work on its answer take about as long as this many batched pairs.
const NEIGHBOR_COST: u64 = 32;
const MAX_PASSES: u32 = 20;

/// Those that most often win come first, since a large graph may get no further.
const CANDIDATES: [Order; 6] = [
    Order::Dsatur,
    Order::Degree,
    Order::Natural,
    Order::Random,
    Order::SmallestLast,
    Order::Weight,
];

pub(super) fn search(fit: &mut FirstFit<'_, '_>) -> Result<Coloring> {
    // Under a budget, a scan of all pairs may be more than the caller can pay.
    let may_scan = fit.run.options.budget.is_none()
        && fit.can_afford(fit.ordering_cost(Order::Degree), WORK_LIMIT / 2);
    let first =
        if may_scan || fit.run.known_degrees.is_some() { Order::Degree } else { Order::Natural };
    let before = fit.work() + fit.ordering_cost(first);
    let first_coloring = fit.color_in(first, None)?;
    let pass_cost = fit.work().saturating_sub(before);

    // How well an order takes to recoloring says more than its first count, so each gets a pass.
    let passes = fit.run.options.passes;
    let trial_passes = passes.unwrap_or(1).min(1);
    let mut best = improve(fit, first_coloring, trial_passes, pass_cost)?;
    for order in CANDIDATES.into_iter().filter(|&order| order != first) {
        let cost = pass_cost.saturating_add(fit.ordering_cost(order));
        if missing_for(fit.run, order).is_none()
            && !fit.is_optimal(&best)
            && fit.can_afford(cost, WORK_LIMIT / 2)
            && let Some(coloring) =
                unless_out_of_budget(fit, cost, |fit| fit.color_in(order, None))?
        {
            let coloring = improve(fit, coloring, trial_passes, pass_cost)?;
            best = std::cmp::min_by_key(best, coloring, |coloring| coloring.count);
        }
    }
    improve(fit, best, passes.unwrap_or(MAX_PASSES), pass_cost)
}

/// Recolors until there have been `passes` passes. The limit on work yields to passes asked for.
fn improve(
    fit: &mut FirstFit<'_, '_>,
    mut coloring: Coloring,
    passes: u32,
    pass_cost: u64,
) -> Result<Coloring> {
    let is_asked_for = fit.run.options.passes.is_some();
    while coloring.passes < passes
        && (is_asked_for || !fit.is_optimal(&coloring) && fit.can_afford(pass_cost, WORK_LIMIT))
    {
        match unless_out_of_budget(fit, pass_cost, |fit| fit.recolor(&coloring))? {
            Some(recolored) => coloring = recolored,
            None => break,
        }
    }
    Ok(coloring)
}

/// With a coloring in hand, the end of the budget is the end of the search, not a failure.
fn unless_out_of_budget(
    fit: &mut FirstFit<'_, '_>,
    work: u64,
    step: impl FnOnce(&mut FirstFit<'_, '_>) -> Result<Coloring>,
) -> Result<Option<Coloring>> {
    let Some(budget) = fit.run.options.budget else {
        return step(fit).map(Some);
    };
    let queries = if fit.uses_lists { work / NEIGHBOR_COST } else { work };
    if fit.is_out_of_budget || fit.run.spent().total().saturating_add(queries) > budget {
        return Ok(None);
    }
    match step(fit) {
        Err(Error::Oracle(graph_oracles::Error::BudgetExhausted { .. })) => {
            fit.is_out_of_budget = true;
            fit.run.account(1, budget);
            Ok(None)
        }
        result => result.map(Some),
    }
}

impl FirstFit<'_, '_> {
    fn can_afford(&self, cost: u64, limit: u64) -> bool {
        self.work().saturating_add(cost) <= limit
    }

    fn work(&self) -> u64 {
        let spent = self.run.spent();
        spent.pair + NEIGHBOR_COST * (spent.neighbor + spent.degree)
    }

    /// The work that `order` takes beyond a plain pass.
    fn ordering_cost(&self, order: Order) -> u64 {
        match (order, &self.run.known_degrees) {
            (Order::Degree, None) if self.run.oracle.kinds() == Kinds::PAIR => {
                pair_count(self.run.vertices)
            }
            (Order::Dsatur | Order::SmallestLast, Some(degrees)) => {
                degrees.edges.saturating_mul(2 * NEIGHBOR_COST)
            }
            _ => 0,
        }
    }

    /// First-fit opens a second class only for an edge, and an edge needs two.
    fn is_optimal(&self, coloring: &Coloring) -> bool {
        coloring.count <= 2 && self.run.options.preset.is_none()
    }
}
