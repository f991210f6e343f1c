//! The paper's warm-up (its Algorithm 1): random order, random color, check that color's class.

use graph_oracles::{Kinds, Oracle, ensure_memory};
use rand::RngExt;

use super::run::{Run, understated_degree};
use crate::outcome::UNCOLORED;
use crate::palette::palette_size;
use crate::randomness::{Purpose, Seed};
use crate::{Color, Result, Vertex};

/// Each costs n − 1 pair queries, and more of them rarely raise the estimate.
const SAMPLED_DEGREES: u32 = 4;

#[derive(Clone, Copy)]
pub(super) enum Palette {
    Fixed(u32),
    /// Starts at most at Δ+1, and grows to fit a vertex that finds it full.
    Growing(u32),
}

pub(super) fn color(run: &mut Run<'_>) -> Result<Vec<Color>> {
    let palette = choose_palette(run)?;
    color_from(run, palette)
}

pub(super) fn color_from(run: &mut Run<'_>, palette: Palette) -> Result<Vec<Color>> {
    let (Palette::Fixed(size) | Palette::Growing(size)) = palette;
    let seed = Seed::new(run.options.seed);
    let mut rng = seed.derive(Purpose::Warmup, 0).rng();
    let mut classes = Classes::new(size, run.vertices)?;
    let mut colors = vec![UNCOLORED; run.vertices as usize];

    for (done, v) in seed.permutation(run.vertices).into_iter().enumerate() {
        colors[v as usize] = loop {
            let color = rng.random_range(0..classes.palette());
            if classes.try_join(run.oracle, v, color)? {
                break color;
            }
            if classes.all_refused() {
                classes.grow_to(palette_to_fit(run, palette, v, classes.palette())?)?;
            }
        };
        run.tick("coloring", done);
    }
    account(run, &classes);
    Ok(colors)
}

pub(super) fn choose_palette(run: &mut Run<'_>) -> Result<Palette> {
    let (n, max_degree) = (run.vertices, run.cheap_max_degree()?);
    if max_degree.is_some() || run.options.colors.is_some() {
        return Ok(Palette::Fixed(palette_size(n, max_degree.unwrap_or(n), run.options)));
    }
    let mut rng = Seed::new(run.options.seed).derive(Purpose::Warmup, 1).rng();
    let (before, mut largest) = (run.spent().total(), 0);
    // On a small graph the samples would cost more than they save.
    for _ in 0..SAMPLED_DEGREES.min(n / 8) {
        largest = largest.max(run.oracle.degree(rng.random_range(0..n))?);
    }
    let cost = run.spent().total() - before;
    run.account(u64::from(cost > 0), cost);
    Ok(Palette::Growing(largest + 1))
}

/// A larger palette for `v`, which has a neighbor in each of `size` classes.
fn palette_to_fit(run: &mut Run<'_>, palette: Palette, v: Vertex, size: u32) -> Result<u32> {
    if let Palette::Fixed(_) = palette {
        return Err(run.no_color_free(v, size));
    }
    run.report.rounds += 1;
    match run.oracle.degree(v)? {
        degree if degree < size => Err(understated_degree(v, degree, size)),
        degree => Ok(degree + 1),
    }
}

/// The paper's bound on the expected number of pair queries, n²·H(q)/q.
pub(super) fn expected_bound(vertices: u32, palette: u32) -> u64 {
    let q = f64::from(palette);
    let harmonic = match palette {
        0..1000 => (1..=palette).map(|term| 1.0 / f64::from(term)).sum(),
        _ => libm::log(q) + 0.577_215_664_901_533 + 0.5 / q,
    };
    (f64::from(vertices) * f64::from(vertices) * harmonic / q).ceil() as u64
}

fn account(run: &mut Run<'_>, classes: &Classes) {
    let palette = classes.palette();
    (run.report.method, run.report.palette) = ("warmup", Some(palette));
    run.account(classes.batches, expected_bound(run.vertices, palette));
    let is_safe =
        run.report.max_degree.is_some_and(|it| it.min(run.vertices.saturating_sub(1)) < palette);
    let is_proven = is_safe && run.answers(Kinds::PAIR);
    run.report.query_bound.take_if(|_| !is_proven);
    run.report.query_bound.iter_mut().for_each(|bound| bound.in_expectation = true);
}

struct Classes {
    classes: Vec<Class>,
    /// How many classes have refused the current vertex.
    refusals: usize,
    answers: Vec<bool>,
    batches: u64,
}

#[derive(Clone, Default)]
struct Class {
    members: Vec<Vertex>,
    /// Drawing this color again then costs no query, and a full palette is noticed.
    last_refused: Option<Vertex>,
}

impl Classes {
    fn new(palette: u32, vertices: u32) -> Result<Self> {
        // Each class in use takes an allocation of its own.
        let in_use = u64::from(palette.min(vertices));
        ensure_memory(
            "the color classes",
            32 * (u64::from(palette) + in_use) + 16 * u64::from(vertices),
        )?;
        Ok(Self {
            classes: vec![Class::default(); palette as usize],
            refusals: 0,
            answers: Vec::new(),
            batches: 0,
        })
    }

    fn palette(&self) -> u32 {
        self.classes.len() as u32
    }

    fn all_refused(&self) -> bool {
        self.refusals == self.classes.len()
    }

    fn grow_to(&mut self, palette: u32) -> Result<()> {
        ensure_memory("the color classes", 64 * u64::from(palette - self.palette()))?;
        self.classes.resize(palette as usize, Class::default());
        Ok(())
    }

    /// Adds `v` to the class, unless it has a neighbor there.
    fn try_join(&mut self, oracle: &dyn Oracle, v: Vertex, color: Color) -> Result<bool> {
        let class = &mut self.classes[color as usize];
        if class.last_refused == Some(v) {
            return Ok(false);
        }
        // A derived pair query reads a whole list, which answers for the whole class.
        let is_native = oracle.kinds().contains(Kinds::PAIR);
        let mut asked = 0;
        while let [next, ..] = class.members[asked..] {
            self.batches += 1;
            // One by one wastes no query. Once a neighbor looks rare, growing batches waste few.
            let has_neighbor = if asked < 16 && is_native {
                asked += 1;
                oracle.adjacent(v, next)?
            } else {
                let rest = &class.members[asked..];
                let batch = if is_native { &rest[..rest.len().min(asked / 2)] } else { rest };
                asked += batch.len();
                self.answers.resize(batch.len(), false);
                oracle.adjacent_batch(v, batch, &mut self.answers)?;
                self.answers.iter().fold(false, |any, &yes| any | yes)
            };
            if has_neighbor {
                (class.last_refused, self.refusals) = (Some(v), self.refusals + 1);
                return Ok(false);
            }
        }
        class.members.push(v);
        self.refusals = 0;
        Ok(true)
    }
}
