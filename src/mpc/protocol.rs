//! What each worker does, round by round.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

use rand::TryRng;
use rand::rngs::SysRng;

use super::link::{COORDINATOR, Link, Message, Tally, accept};
use super::survey::survey;
use super::{ShardInfo, Shards};
use crate::error::ensure_in_range;
use crate::palette::{Conflict, ConflictFilter, ConflictGraph, ListSizes, Lists, Threads};
use crate::{Edge, Error, Options, Outcome, Report, Result, StreamReport};

/// A worker has at most `WINDOW` batches under way, which bounds its memory however slow the
/// coordinator or the network is. Batches are large enough for framing not to matter.
const BATCH_EDGES: usize = 1 << 15;
const WINDOW: u32 = 16;

/// What the workers of one process share.
pub(super) struct Job {
    shards: Box<dyn Shards>,
    pub vertices: Option<u32>,
    private_seed: bool,
    options: Options,
    /// They would all derive the same lists, so one does it for all.
    lists: Mutex<Option<(u32, Arc<Lists>)>>,
    edges_read: AtomicU64,
    started: Instant,
}

pub(super) fn work(link: &mut Link<'_>, job: &Job) -> Result<Option<Outcome>> {
    let mut report = agree_on_parameters(link, job)?;
    let sizes = ListSizes::new(report.vertices, report.max_degree.unwrap_or(0), &job.options);
    loop {
        let lists = job.lists(&sizes, report.seed, report.attempts - 1)?;
        report.rounds += 1;
        if link.index != COORDINATOR {
            send_conflicts(link, job, &lists)?;
            if !link.wait(accept!(Message::Verdict { retry } => retry))?.1 {
                return Ok(None);
            }
        } else {
            let (graph, tallies) = gather_conflicts(link, job, &lists)?;
            let (edges_kept, edge_bytes) = (graph.edges(), graph.bytes());
            let coloring = graph.color(&lists.ranking, lists.palette, |rank| lists.at(rank));
            let retry = !coloring.failed.is_empty() && report.attempts < job.options.max_attempts();
            (1..link.peers).for_each(|to| link.send(to, Message::Verdict { retry }));
            if !retry {
                let measured = StreamReport {
                    edges_kept,
                    edge_bytes,
                    list_bytes: lists.bytes(),
                    ..report.stream.unwrap_or_default()
                };
                record(&mut report, measured, tallies);
                report.palette = Some(lists.palette);
                report.extra_colors = coloring.failed.len() as u32;
                return Ok(Some(Outcome::new(coloring.colors, report, job.started)));
            }
        }
        // Calling for a retry is a round too.
        (report.attempts, report.rounds) = (report.attempts + 1, report.rounds + 1);
    }
}

/// Settles the seed, n and Δ, with the rounds that takes.
fn agree_on_parameters(link: &mut Link<'_>, job: &Job) -> Result<Report> {
    let mut report = Report::new("mpc", job.vertices.unwrap_or(0), job.options.seed);
    report.max_degree = job.options.max_degree;
    if job.private_seed {
        if link.index == COORDINATOR {
            // 53 bits survive a reader of the JSON report that takes numbers for doubles.
            link.broadcast(&Message::Seed(
                SysRng.try_next_u64().map_err(graph_oracles::Error::custom)? >> 11,
            ));
        }
        report.seed = link.wait(accept!(Message::Seed(seed) => seed))?.1;
        report.rounds += 1;
    }
    if job.vertices.is_none() || report.max_degree.is_none() {
        let found = survey(link, job)?;
        (report.vertices, report.unmentioned) = (found.vertices, found.unmentioned);
        report.max_degree.get_or_insert(found.max_degree);
        report.stream = Some(StreamReport {
            passes: 1,
            counted_max_degree: Some(found.max_degree),
            ..StreamReport::default()
        });
        report.rounds += 2;
    }
    Ok(report)
}

fn send_conflicts(link: &mut Link<'_>, job: &Job, lists: &Lists) -> Result<()> {
    let (mut batch, mut under_way) = (Vec::new(), 0);
    let mut send = |link: &mut Link<'_>, batch: Vec<Conflict>, window: u32| {
        link.tally.edges_sent += batch.len() as u64;
        link.send(COORDINATOR, Message::Conflicts(batch));
        under_way += 1;
        while under_way > window {
            link.wait(accept!(Message::Stored => ()))?;
            under_way -= 1;
        }
        Ok(())
    };
    job.read_conflicts(link, lists, |link, conflicts| {
        batch.extend_from_slice(conflicts);
        if batch.len() < BATCH_EDGES {
            Ok(())
        } else {
            send(link, std::mem::take(&mut batch), WINDOW)
        }
    })?;
    send(link, batch, 0)?;
    link.send_tally();
    Ok(())
}

fn gather_conflicts(
    link: &mut Link<'_>,
    job: &Job,
    lists: &Lists,
) -> Result<(ConflictGraph, Vec<Tally>)> {
    let vertices = lists.vertices();
    let mut graph = ConflictGraph::new(vertices);
    let store =
        |graph: &mut ConflictGraph, link: &mut Link<'_>, from: u32, conflicts: &[Conflict]| {
            link.send(from, Message::Stored);
            ensure_in_range(conflicts, vertices)?;
            graph.extend(conflicts)
        };
    job.read_conflicts(link, lists, |link, own| {
        while let Some((from, conflicts)) = link.poll(accept!(Message::Conflicts(it) => it))? {
            store(&mut graph, link, from, &conflicts)?;
        }
        graph.extend(own)
    })?;
    let (mut tallies, mut finished) = (vec![Tally::default(); link.peers as usize], 1);
    while finished < link.peers {
        match link.wait(accept!(it @ (Message::Conflicts(_) | Message::ConflictsSent(_)) => it))? {
            (from, Message::Conflicts(conflicts)) => store(&mut graph, link, from, &conflicts)?,
            (from, Message::ConflictsSent(tally)) => {
                (tallies[from as usize], finished) = (tally, finished + 1)
            }
            _ => {}
        }
    }
    tallies[COORDINATOR as usize] = link.tally;
    let first_ids = || tallies.iter().filter_map(|tally| tally.first_id);
    if let Some((low, high)) =
        first_ids().min().zip(first_ids().max()).filter(|(low, high)| low != high)
    {
        return Err(Error::Cluster(format!(
            "some shards number their vertices from {low}, and others from {high}"
        )));
    }
    Ok((graph, tallies))
}

fn record(report: &mut Report, measured: StreamReport, tallies: Vec<Tally>) {
    let edges_seen = tallies.iter().map(|tally| tally.edges_in_pass).sum();
    report.stream =
        Some(StreamReport { passes: measured.passes + report.attempts, edges_seen, ..measured });
    report.workers = tallies.into_iter().map(Into::into).collect();
}

impl Job {
    pub fn new(
        shards: Box<dyn Shards>,
        vertices: Option<u32>,
        private_seed: bool,
        options: Options,
    ) -> Self {
        let (lists, edges_read, started) = (Mutex::default(), AtomicU64::default(), Instant::now());
        Self { shards, vertices, private_seed, options, lists, edges_read, started }
    }

    /// One pass over the worker's shards, which stops as soon as another worker fails.
    pub fn read(
        &self,
        link: &mut Link<'_>,
        stage: &'static str,
        mut visit: impl FnMut(&mut Link<'_>, &[Edge]) -> Result<()>,
    ) -> Result<ShardInfo> {
        link.tally.edges_in_pass = 0;
        let info = self.shards.read(link.index, link.peers, &mut |edges| {
            let count = edges.iter().filter(|(u, v)| u != v).count() as u64;
            link.tally.edges_read += count;
            link.tally.edges_in_pass += count;
            self.options.progress(stage, self.edges_read.fetch_add(count, Relaxed), None);
            link.check()?;
            visit(link, edges)
        })?;
        link.tally.first_id = info.first_id;
        Ok(info)
    }

    /// Passes the worker's conflict edges to `visit`. It is also called, with none, after each batch
    /// read, so that the coordinator keeps up with its mail.
    fn read_conflicts(
        &self,
        link: &mut Link<'_>,
        lists: &Lists,
        mut visit: impl FnMut(&mut Link<'_>, &[Conflict]) -> Result<()>,
    ) -> Result<()> {
        let mut filter = ConflictFilter::new(lists.vertices());
        self.read(link, "filtering edges", |link, edges| {
            ensure_in_range(edges, lists.vertices())?;
            if filter.add(lists, edges)? {
                filter.drain(lists, Threads::One, |conflicts| visit(link, conflicts))?;
            }
            visit(link, &[])
        })?;
        filter.drain(lists, Threads::One, |conflicts| visit(link, conflicts))
    }

    fn lists(&self, sizes: &ListSizes, seed: u64, attempt: u32) -> Result<Arc<Lists>> {
        let mut shared = self.lists.lock().unwrap_or_else(PoisonError::into_inner);
        let lists = match shared.take().filter(|(drawn_for, _)| *drawn_for == attempt) {
            Some((_, lists)) => lists,
            None => Arc::new(Lists::draw(sizes, seed, attempt)?),
        };
        *shared = Some((attempt, Arc::clone(&lists)));
        Ok(lists)
    }
}
