//! Drawing the permutation and the lists.

use std::sync::Arc;

use graph_oracles::ensure_memory;
use rayon::prelude::*;

use super::subset::random_subset;
use super::{ListSizes, Plan, Rank};
use crate::error::ensure_vertex_limit;
use crate::outcome::pair_count;
use crate::randomness::{Purpose, Seed};
use crate::{Color, Options, Result, Vertex};

/// The lists that [`Algorithm::Apst`](crate::Algorithm::Apst), a [`Stream`](crate::Stream) and
/// an MPC run draw in their first attempt. They depend on n, Δ and the options, and on no graph.
///
/// ```
/// use subcolor::{Options, PaletteLists};
///
/// let lists = PaletteLists::draw(10_000, 5_000, &Options::new())?;
/// let length = |vertex| lists.list(vertex).map(<[_]>::len);
/// assert_eq!(lists.order().next().and_then(length), Some(17));
/// assert_eq!(lists.order().last().and_then(length), Some(5_001));
///
/// let share = PaletteLists::expected_pairs(10_000, 5_000, &Options::new())? / 49_995_000.0;
/// assert_eq!((100.0 * share).round(), 37.0);
/// # Ok::<(), subcolor::Error>(())
/// ```
#[derive(Debug)]
pub struct PaletteLists {
    lists: Lists,
}

impl PaletteLists {
    /// Draws by the seed, colors, list rule and failure probability of `options`.
    ///
    /// # Errors
    /// If one of those is invalid, or the lists cannot fit in memory.
    pub fn draw(vertices: u32, max_degree: u32, options: &Options) -> Result<Self> {
        ensure_vertex_limit(vertices)?;
        options.check_values()?;
        let sizes = ListSizes::new(vertices, max_degree, options);
        Ok(Self { lists: Lists::draw(&sizes, options.seed, 0)? })
    }

    /// The list of `vertex` in ascending order, or `None` if there is no such vertex.
    pub fn list(&self, vertex: Vertex) -> Option<&[Color]> {
        Some(self.lists.at(*self.lists.ranking.rank_of.get(vertex as usize)?))
    }

    /// The vertices in the order in which they are colored: shortest lists first.
    pub fn order(&self) -> impl ExactSizeIterator<Item = Vertex> {
        self.lists.ranking.vertex_at.iter().rev().copied()
    }

    /// The size of the palette.
    pub fn palette(&self) -> u32 {
        self.lists.palette
    }

    /// The expected number of pairs whose lists would meet. It draws nothing.
    ///
    /// # Errors
    /// If an option is invalid.
    pub fn expected_pairs(vertices: u32, max_degree: u32, options: &Options) -> Result<f64> {
        ensure_vertex_limit(vertices)?;
        options.check_values()?;
        Ok(ListSizes::new(vertices, max_degree, options).expected_pairs())
    }
}

/// The random permutation, both ways.
#[derive(Debug)]
pub(crate) struct Ranking {
    pub vertex_at: Vec<Vertex>,
    pub rank_of: Vec<Rank>,
}

impl Ranking {
    pub fn draw(seed: Seed, vertices: u32) -> Result<Arc<Self>> {
        ensure_memory("the vertex order", 24 * u64::from(vertices))?;
        let vertex_at = seed.permutation(vertices);
        let mut rank_of = vec![0; vertex_at.len()];
        (0..).zip(&vertex_at).for_each(|(rank, &v)| rank_of[v as usize] = rank);
        Ok(Arc::new(Self { vertex_at, rank_of }))
    }
}

/// A sorted list of colors for each rank.
#[derive(Debug)]
pub(crate) struct Lists {
    pub ranking: Arc<Ranking>,
    pub palette: u32,
    starts: Vec<usize>,
    colors: Vec<Color>,
}

impl Lists {
    /// The lists of one attempt. They are drawn again while more than twice the expected number
    /// of pairs meet, which turns that expectation into a worst-case bound.
    pub fn draw(sizes: &ListSizes, seed: u64, attempt: u32) -> Result<Self> {
        let seed = Seed::new(seed).derive(Purpose::Attempt, attempt);
        let (limit, total) = (Self::pair_limit(sizes), sizes.total());
        ensure_memory("the palette lists", Self::bytes_needed(sizes.vertices, total))?;
        // Each draw passes with probability over one half, by Markov's inequality.
        let mut redraws = 0;
        loop {
            let seed = seed.derive(Purpose::Redraw, redraws);
            let (ranking, list_seed) =
                (Ranking::draw(seed, sizes.vertices)?, seed.derive(Purpose::Lists, 0));
            let list = |rank, v| {
                random_subset(&mut list_seed.vertex_rng(v), sizes.palette, sizes.of(rank))
            };
            let lists = Self::generate(ranking, sizes.palette, total, list)?;
            if limit == pair_count(sizes.vertices)
                || lists.pair_bound() <= limit
                || Plan::new(&lists)?.count() <= limit
            {
                return Ok(lists);
            }
            redraws += 1;
        }
    }

    /// The most pairs that meet in lists from [`Self::draw`].
    pub fn pair_limit(sizes: &ListSizes) -> u64 {
        ((2.0 * sizes.expected_pairs()) as u64).min(pair_count(sizes.vertices))
    }

    fn bytes_needed(vertices: u32, total: u64) -> u64 {
        total.saturating_mul(4).saturating_add(16 * u64::from(vertices))
    }

    /// Collects `list(rank, vertex)` on all cores. The lists hold at most `total` colors.
    pub(super) fn generate(
        ranking: Arc<Ranking>,
        palette: u32,
        total: u64,
        list: impl Fn(Rank, Vertex) -> Vec<Color> + Sync,
    ) -> Result<Self> {
        let vertices = ranking.vertex_at.len();
        ensure_memory("the palette lists", Self::bytes_needed(vertices as u32, total))?;
        let (mut starts, mut colors) = (vec![0], Vec::with_capacity(total as usize));
        let (mut first, mut last_size) = (0, palette as usize);
        while first < vertices {
            // In waves, so that few lists are held twice.
            let end = vertices.min(first + ((1 << 18) / (last_size + 8)).max(16));
            let wave = (first..end)
                .into_par_iter()
                .map(|rank| list(rank as Rank, ranking.vertex_at[rank]));
            for list in wave.collect::<Vec<_>>() {
                last_size = list.len();
                colors.extend(list);
                starts.push(colors.len());
            }
            first = end;
        }
        Ok(Self { ranking, palette, starts, colors })
    }

    pub fn vertices(&self) -> u32 {
        self.ranking.vertex_at.len() as u32
    }

    #[inline]
    pub fn at(&self, rank: Rank) -> &[Color] {
        self.of_ranks(rank..rank + 1)
    }

    /// The lists of consecutive ranks, end to end.
    #[inline]
    pub fn of_ranks(&self, ranks: std::ops::Range<Rank>) -> &[Color] {
        &self.colors[self.starts[ranks.start as usize]..self.starts[ranks.end as usize]]
    }

    pub fn bytes(&self) -> u64 {
        Self::bytes_needed(self.vertices(), self.colors.len() as u64)
    }

    /// A bound, in linear time, on the pairs that meet: it counts a pair once for each color
    /// shared, but no list as meeting more lists than there are.
    pub fn pair_bound(&self) -> u64 {
        let mut holders = vec![0u32; self.palette as usize];
        let mut bound = 0;
        for (earlier, rank) in (0..).zip((0..self.vertices()).rev()) {
            let mut shared = 0u64;
            for &color in self.at(rank) {
                shared += u64::from(holders[color as usize]);
                holders[color as usize] += 1;
            }
            bound += shared.min(earlier);
        }
        bound
    }
}
