//! Checking a coloring. This shares no logic with any algorithm.

use graph_oracles::{Kinds, Oracle};
use rayon::prelude::*;

use crate::error::{ensure_one_each, inconsistent};
use crate::{Color, Error, Result, Vertex};

/// Checks that no edge joins two vertices of one color.
///
/// It asks the pairs inside each color class, or reads every neighbor list, whichever the oracle
/// can do in fewer queries.
///
/// ```
/// use subcolor::{Error, oracles::Graph, verify};
///
/// let path = Graph::from_edges(3, [(0, 1), (1, 2)])?;
/// assert!(verify(&path, &[0, 1, 0]).is_ok());
/// assert!(matches!(verify(&path, &[0, 1, 1]), Err(Error::Conflict { u: 1, v: 2, .. })));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Error::Conflict`] names an edge. There must be one color for each vertex.
pub fn verify(oracle: &(impl Oracle + ?Sized), colors: &[Color]) -> Result<()> {
    let oracle: &dyn Oracle = &oracle;
    ensure_one_each("colors", colors.len(), oracle.vertex_count())?;
    let mut by_color: Vec<u64> =
        colors.iter().zip(0..).map(|(&c, v)| u64::from(c) << 32 | v).collect();
    by_color.par_sort_unstable();
    let members: Vec<Vertex> = by_color.into_iter().map(|key| key as Vertex).collect();
    let classes = || members.chunk_by(|&u, &v| colors[u as usize] == colors[v as usize]);
    let inside_pairs =
        classes().map(|class| class.len() as u64 * (class.len() as u64 - 1) / 2).sum();
    if are_lists_cheaper(oracle, inside_pairs)? {
        along_edges(oracle, colors)
    } else {
        inside_classes(oracle, colors, classes())
    }
}

/// Checks that each vertex `v` has one of the colors in `allowed[v]`. It asks no queries.
///
/// # Errors
/// [`Error::NotAllowed`] names a vertex. There must be one list for each vertex.
pub fn verify_allowed(colors: &[Color], allowed: &[Vec<Color>]) -> Result<()> {
    ensure_one_each("lists of allowed colors", allowed.len(), colors.len() as u32)?;
    match (0..).zip(colors).zip(allowed).find(|((_, color), list)| !list.contains(color)) {
        Some(((vertex, &color), _)) => Err(Error::NotAllowed { vertex, color }),
        None => Ok(()),
    }
}

fn are_lists_cheaper(oracle: &dyn Oracle, inside_pairs: u64) -> Result<bool> {
    let (n, kinds) = (oracle.vertex_count(), oracle.kinds());
    if !kinds.contains(Kinds::NEIGHBOR | Kinds::PAIR) {
        return Ok(!kinds.contains(Kinds::PAIR));
    }
    // Stopping once the lists cost more keeps this choice cheaper than the check.
    let mut list_queries = u64::from(n);
    for v in 0..n {
        if list_queries >= inside_pairs {
            break;
        }
        list_queries += u64::from(oracle.degree(v)?);
    }
    Ok(list_queries < inside_pairs)
}

fn along_edges(oracle: &dyn Oracle, colors: &[Color]) -> Result<()> {
    let mut neighbors = Vec::new();
    for (u, &color) in (0..).zip(colors) {
        oracle.neighbors(u, &mut neighbors)?;
        for &v in &neighbors {
            match colors.get(v as usize) {
                Some(&other) if other != color => {}
                Some(_) if v != u => return Err(Error::Conflict { u, v, color }),
                _ => return Err(inconsistent(format!("vertex {u} lists {v} as a neighbor"))),
            }
        }
    }
    Ok(())
}

fn inside_classes<'a>(
    oracle: &dyn Oracle,
    colors: &[Color],
    classes: impl Iterator<Item = &'a [Vertex]>,
) -> Result<()> {
    let mut answers = Vec::new();
    for mut class in classes {
        while let [u, later @ ..] = class
            && !later.is_empty()
        {
            answers.resize(later.len(), false);
            oracle.adjacent_batch(*u, later, &mut answers)?;
            // Folding first vectorizes, and nearly every batch has no conflict.
            if answers.iter().fold(false, |any, &adjacent| any | adjacent) {
                let v = later[answers.iter().take_while(|&&adjacent| !adjacent).count()];
                return Err(Error::Conflict { u: *u, v, color: colors[v as usize] });
            }
            class = later;
        }
    }
    Ok(())
}
