//! Two rounds that find n and Δ. Each worker sums the degrees of every `peers`-th vertex.

use graph_oracles::{MAX_VERTICES, ensure_memory};

use super::job::Job;
use super::link::{COORDINATOR, Link, Message, accept};
use crate::error::ensure_in_range;
use crate::{Result, Vertex};

const DEGREES_PER_MESSAGE: usize = 1 << 16;

pub(super) struct Survey {
    pub vertices: u32,
    /// Repeated edges inflate it.
    pub max_degree: u32,
    /// Known to the coordinator only.
    pub unmentioned: Vec<Vertex>,
}

/// One more than the degree of each vertex, and zero for a vertex never mentioned.
#[derive(Default)]
struct Mentions(Vec<u32>);

impl Mentions {
    fn cover(&mut self, length: usize) -> Result<()> {
        if length > self.0.capacity() {
            ensure_memory("the degrees", 4 * length.max(2 * self.0.capacity()) as u64)?;
        }
        self.0.resize(length.max(self.0.len()), 0);
        Ok(())
    }

    #[inline]
    fn add(&mut self, index: usize, degree: u32) {
        self.0[index] = self.0[index].max(1).saturating_add(degree);
    }
}

pub(super) fn survey(link: &mut Link<'_>, job: &Job) -> Result<Survey> {
    send_degrees(link, job)?;
    let (mut sums, mut vertices, mut senders) = (Mentions::default(), 0, 0);
    while senders < link.peers {
        match link.wait(accept!(it @ (Message::Degrees(_) | Message::DegreesSent { .. }) => it))?.1
        {
            Message::Degrees(degrees) => {
                for (v, degree) in degrees {
                    let index = (v / link.peers) as usize;
                    sums.cover(index + 1)?;
                    sums.add(index, degree);
                }
            }
            Message::DegreesSent { vertices: found } => {
                (vertices, senders) = (vertices.max(found), senders + 1)
            }
            _ => {}
        }
    }
    ensure_memory("the vertices", 40 * u64::from(vertices))?;
    let own = (link.index..vertices).step_by(link.peers as usize);
    sums.cover(own.len())?;
    let unmentioned = own.zip(&sums.0).filter(|&(_, &sum)| sum == 0).map(|(v, _)| v).collect();
    link.send(COORDINATOR, Message::Unmentioned(unmentioned));
    link.broadcast(&Message::MaxDegree(sums.0.into_iter().fold(1, u32::max) - 1));

    let mut survey = Survey { vertices, max_degree: 0, unmentioned: Vec::new() };
    for _ in 0..link.peers {
        let (_, degree) = link.wait(accept!(Message::MaxDegree(degree) => degree))?;
        survey.max_degree = survey.max_degree.max(degree.min(vertices.saturating_sub(1)));
        if link.index == COORDINATOR {
            survey.unmentioned.extend(link.wait(accept!(Message::Unmentioned(it) => it))?.1);
        }
    }
    survey.unmentioned.sort_unstable();
    Ok(survey)
}

fn send_degrees(link: &mut Link<'_>, job: &Job) -> Result<()> {
    let mut local = Mentions::default();
    let info = job.read(link, "counting degrees", |_, edges| {
        ensure_in_range(edges, job.vertices.unwrap_or(MAX_VERTICES))?;
        local.cover(edges.iter().map(|&(u, v)| u.max(v) as usize + 1).fold(0, usize::max))?;
        for &(u, v) in edges {
            local.add(u as usize, u32::from(u != v));
            local.add(v as usize, u32::from(u != v));
        }
        Ok(())
    })?;
    for owner in 0..link.peers {
        let owned = (0..).zip(&local.0).skip(owner as usize).step_by(link.peers as usize);
        let degrees: Vec<(Vertex, u32)> =
            owned.filter_map(|(v, count)| Some((v, count.checked_sub(1)?))).collect();
        degrees
            .chunks(DEGREES_PER_MESSAGE)
            .for_each(|degrees| link.send(owner, Message::Degrees(degrees.to_vec())));
    }
    let vertices = job.vertices.unwrap_or(info.vertices.max(local.0.len() as u32));
    link.broadcast(&Message::DegreesSent { vertices });
    Ok(())
}
