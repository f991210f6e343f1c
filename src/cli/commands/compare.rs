//! `subcolor compare`

use std::path::PathBuf;

use serde_json::{Value, json};
use subcolor::oracles::files::Loaded;
use subcolor::oracles::{self, Kinds};
use subcolor::{Algorithm, Error, PaletteLists, Report};

use super::color::with_weights;
use super::info::max_degree_and_edges;
use crate::args::{INPUT_HELP, Palette, Reading, Running};
use crate::failure::Failure;
use crate::numbers::{all_pairs, count, seconds};
use crate::progress::Spinner;
use crate::{console, summary};

/// Run every algorithm on one graph, and print one table
#[derive(clap::Args)]
#[command(after_help = "Example:\n  subcolor compare regular:20000:10000")]
pub struct Compare {
    #[arg(help = INPUT_HELP)]
    input: PathBuf,
    /// Skip an algorithm that looks like needing more queries than this, and stop one that does
    #[arg(long, value_name = "QUERIES", default_value_t = 2_000_000_000)]
    budget: u64,
    #[command(flatten)]
    palette: Palette,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    running: Running,
}

pub fn run(args: &Compare) -> Result<(), Failure> {
    args.running.start_threads()?;
    let loaded = console::load(&args.reading.source(&args.input))?;
    let (graph, degrees) = (loaded.description(), max_degree_and_edges(loaded.oracle())?);
    let mut summary = summary::of_graph(&args.input.to_string_lossy(), graph);
    summary.json["max_degree"] = degrees.map(|(max_degree, _)| max_degree).into();
    degrees.into_iter().for_each(|(max_degree, _)| summary.row("Δ+1", count(max_degree + 1)));
    summary.text += &format!(
        "\n{}",
        row(
            "algorithm",
            ["colors", "degree", "neighbor", "pair", "rounds", "time"].map(String::from)
        )
    );
    let mut rows: Vec<Value> = Vec::new();
    for &algorithm in Algorithm::ALL {
        match args.attempt(algorithm, &loaded, degrees)? {
            Ok(report) => {
                let Report { queries, .. } = report;
                let counts = [
                    report.colors_used.into(),
                    queries.degree,
                    queries.neighbor,
                    queries.pair,
                    report.rounds,
                ];
                let [colors, degree, neighbor, pair, rounds] = counts.map(count);
                summary.text += &row(
                    algorithm.name(),
                    [colors, degree, neighbor, pair, rounds, seconds(report.elapsed)],
                );
                rows.push(summary::to_json(&report, graph.edges));
            }
            Err(reason) => {
                summary.text += &format!("{:<12}skipped: {reason}\n", algorithm.name());
                rows.push(json!({ "algorithm": algorithm.name(), "skipped": reason }));
            }
        }
    }
    summary.json["algorithms"] = rows.into();
    summary.print(args.running.json)
}

fn row(name: &str, [colors, degree, neighbor, pair, rounds, time]: [String; 6]) -> String {
    format!(
        "{name:<12}{colors:>9} {degree:>11} {neighbor:>14} {pair:>14} {rounds:>11} {time:>10}\n"
    )
}

impl Compare {
    /// The report of a verified run, or the reason that there is none.
    fn attempt(
        &self,
        algorithm: Algorithm,
        loaded: &Loaded,
        degrees: Option<(u32, u64)>,
    ) -> Result<Result<Report, String>, Failure> {
        let estimate = self.estimate(algorithm, loaded, degrees)?;
        if estimate > self.budget {
            return Ok(Err(format!(
                "it would take about {} queries, over --budget",
                count(estimate)
            )));
        }
        let takes_lists = matches!(algorithm, Algorithm::Apst | Algorithm::Nonadaptive);
        let options = self.palette.options_where(algorithm != Algorithm::FirstFit, takes_lists);
        let options = with_weights(options.algorithm(algorithm).budget(self.budget), None, loaded);
        let spinner = Spinner::new(algorithm.name());
        let named = |error| Failure::naming(error, &loaded.description().names);
        match subcolor::color(loaded.oracle(), &spinner.follow(options)) {
            Ok(outcome) => subcolor::verify(loaded.oracle(), &outcome.colors)
                .map(|()| Ok(outcome.report))
                .map_err(named),
            Err(error @ Error::Oracle(oracles::Error::OutOfMemory { .. })) => {
                Ok(Err(error.to_string()))
            }
            Err(error) => match named(error) {
                Failure::Promise(reason) => Ok(Err(reason)),
                failure => Err(failure),
            },
        }
    }

    /// Roughly the queries of a run. Zero where only running it can tell.
    fn estimate(
        &self,
        algorithm: Algorithm,
        loaded: &Loaded,
        degrees: Option<(u32, u64)>,
    ) -> Result<u64, Failure> {
        let (n, has_lists) =
            (loaded.description().vertices, loaded.oracle().kinds().contains(Kinds::NEIGHBOR));
        let (pairs, max_degree) =
            (all_pairs(n), self.palette.max_degree.or(degrees.map(|it| it.0)));
        let lists =
            degrees.filter(|_| has_lists).map_or(2 * pairs, |(_, edges)| u64::from(n) + 2 * edges);
        let scan = if has_lists || self.palette.max_degree.is_some() { 0 } else { pairs };
        let plan = max_degree
            .map(|degree| PaletteLists::expected_pairs(n, degree, &self.palette.options()));
        let plan = plan.transpose()?.unwrap_or(0.0) as u64;
        Ok(match algorithm {
            Algorithm::Greedy => lists,
            Algorithm::Warmup => max_degree.map_or(0, |degree| pairs / (u64::from(degree) + 1)),
            Algorithm::Nonadaptive if has_lists => {
                plan.min(u64::from(n) * u64::from(max_degree.unwrap_or(n)))
            }
            Algorithm::Apst | Algorithm::Nonadaptive => scan + plan,
            Algorithm::FirstFit => lists.min(pairs / u64::from(n.max(2).ilog2())),
            _ => 0,
        })
    }
}
