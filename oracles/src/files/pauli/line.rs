//! One Pauli term on one line.

use super::coefficient::magnitude;
use crate::files::text::numbers::is_number;
use crate::files::text::{is_blank, shown};
use crate::pauli::is_pauli_string;

/// The sparse form names qubits by number, and each term takes room for all of them.
const MAX_QUBITS: usize = 1 << 24;

pub(super) struct Term<'a> {
    pub operator: Operator<'a>,
    /// As written, or empty.
    pub coefficient: &'a str,
    pub magnitude: f64,
}

pub(super) enum Operator<'a> {
    /// `XZI`
    Dense(&'a str),
    /// OpenFermion's `[X0 Z1]`, with one more than its highest qubit.
    Sparse { text: &'a str, qubits: usize },
}

fn is_separator(character: char) -> bool {
    is_blank(character) || matches!(character, ',' | ';' | ':' | '|' | '*' | '"' | '\'')
}

pub(super) fn is_empty_row(line: &str) -> bool {
    line.chars().all(is_separator)
}

/// Words such as `coefficient,term`, as opposed to a term with a mistake in it.
pub(super) fn is_heading(line: &str) -> bool {
    let is_nearly_pauli = |word: &str| {
        word.len() > 1
            && 2 * word.bytes().filter(|&letter| is_pauli_string(&[letter])).count() > word.len()
    };
    let words = || line.split(is_separator).filter(|word| !word.is_empty());
    let starts_with_word = words().next().is_some_and(|word| word.starts_with(char::is_alphabetic));
    starts_with_word && !line.contains('[') && !words().any(is_nearly_pauli)
}

/// Also true of a term with a column too many, so that it is refused rather than read as an edge.
pub(super) fn resembles_term(line: &str) -> bool {
    let words = || line.split(is_separator);
    let mut strings = words().filter(|word| word.len() > 1 && is_pauli_string(word.as_bytes()));
    parse(line).is_ok()
        || (strings.next().is_some() && strings.next().is_none() && words().any(is_number))
}

pub(super) fn parse(line: &str) -> Result<Term<'_>, String> {
    let line = line.split_once('#').map_or(line, |(term, _)| term).trim_end();
    let line = line.strip_suffix('+').unwrap_or(line);
    let (before, operator, after) = match line.find('[').zip(line.rfind(']')) {
        Some((open, close)) if open < close => {
            (&line[..open], sparse(&line[open..=close])?, &line[close + 1..])
        }
        _ => split_at_string(line)?,
    };
    let coefficient = match [before, after].map(|side| side.trim_matches(is_separator)) {
        [coefficient, ""] | ["", coefficient] => coefficient,
        _ => {
            return Err(format!(
                "expected one coefficient and one Pauli string, found {}",
                shown(line)
            ));
        }
    };
    // In `XX,1,5` the commas separate, so that is not the number 1.5.
    let allows_comma = line.matches(',').count() == 1 || line.contains([';', '\t', '"']);
    let magnitude = match coefficient {
        "" | "+" | "-" => Some(1.0),
        _ => magnitude(coefficient).filter(|_| allows_comma || !coefficient.contains(',')),
    };
    let magnitude =
        magnitude.ok_or_else(|| format!("{} is not a coefficient", shown(coefficient)))?;
    Ok(Term { operator, coefficient, magnitude })
}

fn split_at_string(line: &str) -> Result<(&str, Operator<'_>, &str), String> {
    let mut start = 0;
    for piece in line.split_inclusive(is_separator) {
        let word = piece.trim_end_matches(is_separator);
        let letters = word.trim_start_matches(['+', '-']);
        if is_pauli_string(letters.as_bytes()) {
            let end = start + word.len();
            return Ok((&line[..end - letters.len()], Operator::Dense(letters), &line[end..]));
        }
        start += piece.len();
    }
    Err(format!("expected a string of I, X, Y and Z, found {}", shown(line)))
}

fn sparse(text: &str) -> Result<Operator<'_>, String> {
    let mut qubits =
        factors(text).map(|factor| Ok(factor?.0)).collect::<Result<Vec<_>, String>>()?;
    qubits.sort_unstable();
    match qubits.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(format!("qubit {} appears twice in {}", pair[0], shown(text))),
        None => Ok(Operator::Sparse { text, qubits: qubits.last().map_or(0, |last| last + 1) }),
    }
}

/// The qubit and the letter of each factor of `[X0 Z1]`.
pub(super) fn factors(text: &str) -> impl Iterator<Item = Result<(usize, u8), String>> {
    text[1..text.len() - 1].split_whitespace().map(|factor| {
        let parts =
            factor.split_at_checked(1).filter(|(letter, _)| is_pauli_string(letter.as_bytes()));
        match parts.map(|(letter, qubit)| (qubit.parse::<usize>(), letter.as_bytes()[0])) {
            Some((Ok(qubit), letter)) if qubit < MAX_QUBITS => Ok((qubit, letter)),
            Some((Ok(qubit), _)) => Err(format!("qubit {qubit} is over the limit of {MAX_QUBITS}")),
            _ => Err(format!("{} is not a factor like X0", shown(factor))),
        }
    })
}
