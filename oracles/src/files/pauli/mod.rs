//! Reading a Hamiltonian's Pauli terms.

mod coefficient;
mod json;
mod line;

use super::names::Texts;
use super::text::lines::Lines;
use super::text::table::{declared_delimiter, opens_json_object};
use super::text::{is_comment, shown, trim};
use super::{Description, Format, Loaded, Names};
use crate::error::check_vertex_count;
use crate::{PauliOracle, Relation, Result, Vertex};
use line::{Operator, Term};

/// The terms of a Hamiltonian as their file gives them. Term `v` is vertex `v`.
#[derive(Clone, Debug, Default)]
pub struct PauliTerms {
    operators: Texts,
    coefficients: Texts,
    magnitudes: Vec<f64>,
    /// Set by the first term.
    shape: Option<Shape>,
}

#[derive(Clone, Copy, Debug)]
enum Shape {
    Dense { qubits: usize },
    Sparse { qubits: usize },
}

impl PauliTerms {
    /// The operator as written, `XZI` or `[X0 Z1]`, or `None` past the last term.
    pub fn operator(&self, term: Vertex) -> Option<&str> {
        ((term as usize) < self.operators.len()).then(|| self.operators.get(term as usize))
    }

    /// The coefficient as written, if the term has one.
    pub fn coefficient(&self, term: Vertex) -> Option<&str> {
        self.operator(term)?;
        Some(self.coefficients.get(term as usize)).filter(|text| !text.is_empty())
    }

    /// The magnitude of each coefficient, and 1 where there is none.
    pub fn magnitudes(&self) -> &[f64] {
        &self.magnitudes
    }

    fn push(&mut self, term: &Term<'_>) -> Result<(), String> {
        check_vertex_count(self.magnitudes.len() as u64 + 1).map_err(|error| error.to_string())?;
        let (text, shape) = match term.operator {
            Operator::Dense(text) => (text, Shape::Dense { qubits: text.len() }),
            Operator::Sparse { text, qubits } => (text, Shape::Sparse { qubits }),
        };
        self.shape = Some(match (self.shape.unwrap_or(shape), shape) {
            (Shape::Dense { qubits: earlier }, Shape::Dense { qubits }) if earlier != qubits => {
                let cause = format!("has {qubits} qubits, but the terms before it have {earlier}");
                return Err(format!("{} {cause}", shown(text)));
            }
            (Shape::Dense { .. }, Shape::Dense { .. }) => shape,
            (Shape::Sparse { qubits: earlier }, Shape::Sparse { qubits }) => {
                Shape::Sparse { qubits: qubits.max(earlier) }
            }
            _ => return Err("terms like `XZ` and terms like `[X0 Z1]` cannot be mixed".to_owned()),
        });
        self.operators.push(text);
        self.coefficients.push(term.coefficient);
        self.magnitudes.push(term.magnitude);
        Ok(())
    }

    fn oracle(&self, relation: Relation) -> Result<PauliOracle> {
        let shape = self.shape.unwrap_or(Shape::Dense { qubits: 0 });
        let (Shape::Dense { qubits } | Shape::Sparse { qubits }) = shape;
        crate::ensure_memory("the Pauli terms", self.operators.len() as u64 * qubits as u64 / 4)?;
        let mut oracle = PauliOracle::empty(qubits, relation);
        for text in (0..self.operators.len()).map(|term| self.operators.get(term)) {
            match shape {
                Shape::Dense { .. } => oracle.push(text.bytes().enumerate())?,
                Shape::Sparse { .. } => oracle.push(line::factors(text).flatten())?,
            }
        }
        Ok(oracle)
    }
}

pub(super) fn looks_like_terms(rows: &[&str]) -> bool {
    let rows = rows.iter().filter(|row| !line::is_empty_row(row));
    let (terms, all) = rows.fold((0, 0), |(terms, all), row| {
        (terms + usize::from(line::resembles_term(row)), all + 1)
    });
    terms > 0 && 2 * terms >= all
}

pub(super) fn read(mut lines: Lines, relation: Relation) -> Result<Loaded> {
    let mut description = Description::new(Format::Pauli, 0, Names::counted(0, 0));
    let terms = if opens_json_object(lines.buffered()) {
        json::read(lines)?
    } else {
        let terms = read_lines(&mut lines, &mut description.warnings)?;
        lines.annotate(&mut description);
        description.name_file_in_warnings(lines.file());
        terms
    };
    let oracle = terms.oracle(relation)?;
    description.vertices = terms.magnitudes.len() as u32;
    description.names = Names::counted(description.vertices, 0);
    let rule = match relation {
        Relation::Commute => "commute",
        Relation::Qubitwise => "commute qubit-wise",
        Relation::Anticommute => "anticommute",
    };
    description.read_as += &format!(", {} qubits, in groups that {rule}", oracle.qubit_count());
    Ok(Loaded::new(Box::new(oracle), description).with_terms(terms))
}

fn read_lines(lines: &mut Lines, warnings: &mut Vec<String>) -> Result<PauliTerms> {
    const MAX_HEADINGS: usize = 3;
    let mut terms = PauliTerms::default();
    let mut first_heading_error = None;
    while lines.advance()? {
        let text = trim(lines.line());
        if is_comment(text) || line::is_empty_row(text) || declared_delimiter(text).is_some() {
            continue;
        }
        match line::parse(text) {
            Err(cause)
                if terms.shape.is_none()
                    && warnings.len() < MAX_HEADINGS
                    && line::is_heading(text) =>
            {
                warnings.push(format!(
                    "line {} ({}) was skipped as a heading",
                    lines.number(),
                    shown(text)
                ));
                first_heading_error.get_or_insert(lines.error(cause));
            }
            term => term.and_then(|term| terms.push(&term)).map_err(|cause| lines.error(cause))?,
        }
    }
    // A heading with nothing under it was not a heading.
    first_heading_error.filter(|_| terms.shape.is_none()).map_or(Ok(terms), Err)
}
