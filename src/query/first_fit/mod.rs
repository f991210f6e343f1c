//! First-fit: each vertex joins the first class that admits it.

mod best;
mod by_lists;
mod by_pairs;
mod dsatur;
mod orders;
mod preset;
mod tournament;

use graph_oracles::Kinds;

use super::run::Run;
use crate::error::ensure_one_each;
use crate::outcome::{count_distinct, pair_count};
use crate::{Color, Error, Order, Result, Vertex};
use preset::Preset;

pub(super) fn color(run: &mut Run<'_>) -> Result<Vec<Color>> {
    let (order, limit) = (run.options.order.unwrap_or(Order::Best), run.options.colors);
    check_order(run, order)?;
    let mut fit = FirstFit::new(run, order)?;
    let coloring = match (order, fit.run.options.passes.unwrap_or(0)) {
        (Order::Best, _) => best::color(&mut fit)?,
        (_, 0) => fit.color_in(order, limit)?,
        // Recoloring may still reach the limit, so it is too early to stop.
        (_, passes) => {
            let first = fit.color_in(order, None)?;
            let passes = if first.count > 1 { passes } else { 0 };
            (0..passes).try_fold(first, |coloring, _| fit.recolor(&coloring))?
        }
    };
    (run.report.order, run.report.recoloring_passes) = (Some(coloring.order), coloring.passes);
    run.report.palette = limit.or(run.report.max_degree.map(|degree| degree + 1));
    let beyond = |palette| {
        (0..).zip(&coloring.colors).find(|&(_, &color)| color >= palette).map(|it| (it.0, palette))
    };
    match limit.and_then(beyond) {
        Some((vertex, palette)) => Err(Error::PaletteExhausted { vertex, palette }),
        None => Ok(coloring.colors),
    }
}

fn check_order(run: &Run<'_>, order: Order) -> Result<()> {
    if let Some(weights) = &run.options.weights {
        if !matches!(order, Order::Best | Order::Weight) {
            return Err(Error::NotApplicable { option: "weights", run: "this order" });
        }
        ensure_one_each("weights", weights.len(), run.vertices)?;
        if let Some(v) = weights.iter().position(|weight| weight.is_nan()) {
            return Err(Error::InvalidArgument(format!(
                "the weight of vertex {v} is not a number"
            )));
        }
    }
    match missing_for(run, order) {
        Some(need) => {
            Err(Error::InvalidArgument(format!("the order {} needs {need}", order.name())))
        }
        None => Ok(()),
    }
}

fn missing_for(run: &Run<'_>, order: Order) -> Option<&'static str> {
    match order {
        Order::Weight if run.options.weights.is_none() => {
            Some("weights, such as Pauli coefficients")
        }
        Order::SmallestLast | Order::Dsatur if !run.answers(Kinds::NEIGHBOR) => {
            Some("neighbor lists, and this graph answers only pairs")
        }
        _ => None,
    }
}

struct FirstFit<'r, 'a> {
    run: &'r mut Run<'a>,
    preset: Preset,
    /// Lists and pairs give the same coloring, at different costs.
    uses_lists: bool,
}

struct Coloring {
    colors: Vec<Color>,
    count: u32,
    /// The order of its first pass.
    order: Order,
    /// The recoloring passes since.
    passes: u32,
}

impl<'r, 'a> FirstFit<'r, 'a> {
    fn new(run: &'r mut Run<'a>, order: Order) -> Result<Self> {
        let uses_lists = match (run.answers(Kinds::NEIGHBOR), run.answers(Kinds::PAIR)) {
            (true, true)
                if run.answers(Kinds::DEGREE) || matches!(order, Order::Degree | Order::Best) =>
            {
                are_lists_cheaper(run.vertices, run.degrees()?.edges)
            }
            (true, false) if run.answers(Kinds::DEGREE) => run.degrees().map(|_| true)?,
            (has_lists, _) => has_lists,
        };
        Ok(Self { preset: Preset::new(run)?, run, uses_lists })
    }

    /// Fails with [`Error::PaletteExhausted`] as soon as a color reaches `limit`.
    fn color_in(&mut self, order: Order, limit: Option<u32>) -> Result<Coloring> {
        let limit = limit.unwrap_or(Color::MAX);
        let colors = match order {
            Order::Dsatur => dsatur::color(self.run, &self.preset, limit)?,
            _ => {
                let sequence = orders::sequence(self.run, order)?;
                self.pass(&sequence, limit)?
            }
        };
        Ok(Coloring { count: count_distinct(&colors), colors, order, passes: 0 })
    }

    /// One more pass with the classes kept together, which needs no more colors than they are.
    fn recolor(&mut self, before: &Coloring) -> Result<Coloring> {
        let sequence = orders::class_by_class(&before.colors, self.run.options.seed, before.passes);
        let mut colors = self.pass(&sequence, Color::MAX)?;
        let mut count = count_distinct(&colors);
        // Preset colors cannot move with their classes, so with them a pass can do worse.
        if count > before.count || colors.iter().max() > before.colors.iter().max() {
            colors.clone_from(&before.colors);
            count = before.count;
        }
        Ok(Coloring { colors, count, order: before.order, passes: before.passes + 1 })
    }

    fn pass(&mut self, sequence: &[Vertex], limit: u32) -> Result<Vec<Color>> {
        match self.uses_lists {
            true => by_lists::color(self.run, &self.preset, sequence, limit),
            false => by_pairs::color(self.run, &self.preset, sequence, limit),
        }
    }
}

/// Lists take 2m queries. The pairs are estimated as in a random graph of the same density,
/// where a class ends with about ln(np) / −ln(1−p) members and refuses a vertex after 1/p.
fn are_lists_cheaper(vertices: u32, edges: u64) -> bool {
    let all_pairs = pair_count(vertices) as f64;
    let density = (edges as f64 / all_pairs).min(0.999);
    let log_degree = libm::log(f64::from(vertices) * density).max(1.0);
    let share_asked = (-libm::log1p(-density) / density / log_degree).min(1.0);
    edges == 0 || 2.0 * (edges as f64) <= share_asked * all_pairs
}
