//! What every query algorithm works with, and the report that it fills in.

use std::rc::Rc;

use graph_oracles::{Counter, Kinds, Oracle};

use super::degrees::{self, Degrees};
use super::probe::Probe;
use crate::error::inconsistent;
use crate::{Error, Options, QueryBound, Report, Result, Vertex};

pub(super) struct Run<'a> {
    pub probe: Probe<'a>,
    pub oracle: &'a dyn Oracle,
    pub options: &'a Options,
    pub vertices: u32,
    pub report: Report,
    pub known_degrees: Option<Rc<Degrees>>,
    counter: &'a Counter,
}

impl<'a> Run<'a> {
    pub fn new(probe: Probe<'a>, counter: &'a Counter, options: &'a Options) -> Self {
        let (oracle, vertices) = (probe.oracle(), probe.oracle().vertex_count());
        let mut report = Report::new(options.chosen_algorithm().name(), vertices, options.seed);
        report.max_degree = options.max_degree;
        report.query_bound = Some(QueryBound { queries: 0, in_expectation: false });
        Self { probe, oracle, options, vertices, report, known_degrees: None, counter }
    }

    pub fn answers(&self, kinds: Kinds) -> bool {
        self.oracle.kinds().contains(kinds)
    }

    pub fn spent(&self) -> graph_oracles::QueryCounts {
        self.counter.counts()
    }

    /// All degrees. The first call costs a round.
    pub fn degrees(&mut self) -> Result<Rc<Degrees>> {
        if let Some(degrees) = &self.known_degrees {
            return Ok(Rc::clone(degrees));
        }
        let before = self.spent().total();
        let degrees = Rc::new(degrees::find(self.probe, self.options)?);
        // Walking lists to their ends waits for each answer.
        let walked = !self.answers(Kinds::DEGREE) && self.answers(Kinds::NEIGHBOR);
        self.account(
            1 + if walked { degrees.max.into() } else { 0 },
            self.spent().total() - before,
        );
        (self.report.max_degree, self.report.edges) = (Some(degrees.max), Some(degrees.edges));
        Ok(Rc::clone(self.known_degrees.insert(degrees)))
    }

    /// Δ as given, or else from the degrees, whatever they cost.
    pub fn max_degree(&mut self) -> Result<u32> {
        match self.options.max_degree {
            Some(given) => Ok(given.min(self.vertices.saturating_sub(1))),
            None => Ok(self.degrees()?.max),
        }
    }

    /// Δ, if it costs at most n degree queries.
    pub fn cheap_max_degree(&mut self) -> Result<Option<u32>> {
        let is_cheap = self.options.max_degree.is_some() || self.answers(Kinds::DEGREE);
        is_cheap.then(|| self.max_degree()).transpose()
    }

    /// Adds a step's rounds, and its bound on queries, to the report.
    pub fn account(&mut self, rounds: u64, most_queries: u64) {
        self.report.rounds += rounds;
        if let Some(bound) = &mut self.report.query_bound {
            bound.queries = bound.queries.saturating_add(most_queries);
        }
    }

    /// Reports progress now and then, in a loop over the vertices.
    #[inline]
    pub fn tick(&self, stage: &'static str, done: usize) {
        if done.is_multiple_of(1024) {
            self.options.progress(stage, done as u64, Some(self.vertices.into()));
        }
    }

    /// The error for a vertex that has a neighbor of every color.
    pub fn no_color_free(&self, vertex: Vertex, palette: u32) -> Error {
        match self.known_degrees.as_ref().map(|degrees| degrees.of[vertex as usize]) {
            Some(degree) if degree < palette => understated_degree(vertex, degree, palette),
            _ => Error::PaletteExhausted { vertex, palette },
        }
    }
}

pub(super) fn understated_degree(vertex: Vertex, degree: u32, colors: u32) -> Error {
    inconsistent(format!("vertex {vertex} has degree {degree}, but neighbors of {colors} colors"))
}
