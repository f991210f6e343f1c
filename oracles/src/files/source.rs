//! Naming a graph, and opening it with the right reader.

use std::path::{Path, PathBuf};

use super::generator::{generate, is_generator};
use super::labels::Numbering;
use super::readers::{
    Dimacs, EdgeList, EdgeReader, Enumerated, GraphZeppelin, MatrixMarket, Metis,
};
use super::sgraph::Sgraph;
use super::text::decode::Bytes;
use super::text::lines::Lines;
use super::{Description, EdgeStream, Format, Loaded, Names, convert, pauli};
use crate::error::check_vertex_count;
use crate::{Error, Relation, Result};

/// Where a graph comes from: a path, `-` for standard input, or a generated graph such as
/// `regular:1000:10`. Nothing is opened until it is read.
///
/// A setting that does not apply to what the source turns out to hold is an error.
#[derive(Clone, Debug)]
pub struct Source {
    name: PathBuf,
    format: Option<Format>,
    header: Option<bool>,
    relation: Option<Relation>,
    vertices: Option<u32>,
}

/// A source is either read edge by edge, or is an oracle from the start.
pub(super) enum Opened {
    Edges(Box<dyn EdgeReader>),
    Oracle(Box<Loaded>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Whole,
    Stream,
    Shard,
}

impl Source {
    /// Names a source.
    pub fn new(name: impl Into<PathBuf>) -> Self {
        Self { name: name.into(), format: None, header: None, relation: None, vertices: None }
    }

    /// Reads it as `format`, rather than going by its content and extension.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Says whether the first row of an edge list is a header.
    #[must_use]
    pub fn header(mut self, present: bool) -> Self {
        self.header = Some(present);
        self
    }

    /// Says what Pauli terms of one color must do. The default is to commute.
    #[must_use]
    pub fn relation(mut self, relation: Relation) -> Self {
        self.relation = Some(relation);
        self
    }

    /// Declares the number of vertices. In an edge list, an id below it is then that vertex,
    /// and vertices in no edge are isolated. Other formats must agree with it.
    #[must_use]
    pub fn vertices(mut self, vertices: u32) -> Self {
        self.vertices = Some(vertices);
        self
    }

    /// The path, unless this is standard input or a generated graph.
    pub fn path(&self) -> Option<&Path> {
        (self.name != Path::new("-") && self.generator().is_none()).then_some(&self.name)
    }

    /// Whether it can be read more than once, as a pipe cannot.
    pub fn can_reread(&self) -> bool {
        self.generator().is_some() || self.path().is_some_and(Path::is_file)
    }

    /// Whether writing to `output` would replace this source, by any name or link.
    pub fn is_at(&self, output: &Path) -> bool {
        let own = match self.path() {
            Some(path) => path,
            None if self.generator().is_none() => Path::new("/dev/stdin"),
            None => return false,
        };
        let output = output.canonicalize().ok().filter(|output| output.is_file());
        output.is_some() && own.canonicalize().ok() == output
    }

    /// Makes the graph an oracle. Text is read into memory; an `.sgraph` file is only mapped.
    ///
    /// # Errors
    /// Names the file, the line and the cause, or the memory needed.
    pub fn load(&self) -> Result<Loaded> {
        self.load_opened(self.open(Purpose::Whole)?)
    }

    pub(super) fn load_opened(&self, opened: Opened) -> Result<Loaded> {
        match opened {
            Opened::Edges(reader) => Loaded::collect(EdgeStream::new(self.title(), reader)),
            Opened::Oracle(loaded) => Ok(*loaded),
        }
    }

    /// Streams the edges without holding them.
    ///
    /// # Errors
    /// If the source cannot be opened, or its header is wrong.
    pub fn edges(&self) -> Result<EdgeStream> {
        self.stream(Purpose::Stream)
    }

    /// Streams the edges once more, numbered as `first_pass` says.
    ///
    /// # Errors
    /// As [`edges`](Self::edges), and if the source cannot be read again.
    pub fn edges_again(&self, first_pass: &Description) -> Result<EdgeStream> {
        if !self.can_reread() {
            return Err(Error::InvalidArgument(format!("{} cannot be read twice", self.title())));
        }
        Ok(self.edges()?.numbered_as(first_pass))
    }

    /// Streams share `part` of `parts`: a byte range of plain text, or some vertices' edges of
    /// an oracle. What cannot be split goes whole to part 0. The ids of an edge list must be
    /// numbers, and are the vertices, so that separate readers agree.
    ///
    /// # Errors
    /// As [`edges`](Self::edges), and if `part` is not below `parts`.
    pub fn shard(&self, part: u32, parts: u32) -> Result<EdgeStream> {
        if part >= parts {
            return Err(Error::InvalidArgument(format!("there is no part {part} of {parts}")));
        }
        let is_pipe = !self.can_reread() && self.path().is_none_or(Path::exists);
        if part > 0 && is_pipe {
            // Even a look at a pipe would take bytes from the part that reads it.
            return Ok(EdgeStream::empty(self.title()));
        }
        let mut stream = self.stream(Purpose::Shard)?;
        if parts > 1 && self.can_reread() {
            stream.keep_share(&self.name, part, parts)?;
        }
        Ok(stream)
    }

    /// Writes the graph to `output`, atomically, in the format of its extension: `.sgraph`,
    /// DIMACS (`.col`, `.dimacs`) or an edge list (`.edges`, `.edgelist`, `.txt`, `.tsv`, `.csv`).
    /// Text is gzipped if the name ends in `.gz`.
    ///
    /// # Errors
    /// As [`load`](Self::load), and if `output` is the source or cannot be written.
    pub fn convert(&self, output: &Path) -> Result<Description> {
        convert::convert(self, output)
    }

    pub(super) fn title(&self) -> String {
        if self.name == Path::new("-") {
            "standard input".to_owned()
        } else {
            self.name.display().to_string()
        }
    }

    fn generator(&self) -> Option<&str> {
        self.name.to_str().filter(|name| is_generator(name))
    }

    pub(super) fn stream(&self, purpose: Purpose) -> Result<EdgeStream> {
        let reader = match self.open(purpose)? {
            Opened::Edges(reader) => reader,
            Opened::Oracle(loaded) => Box::new(Enumerated::new((*loaded).into())),
        };
        Ok(EdgeStream::new(self.title(), reader))
    }

    pub(super) fn open(&self, purpose: Purpose) -> Result<Opened> {
        self.vertices.map(|vertices| check_vertex_count(vertices.into())).transpose()?;
        let opened = match self.generator() {
            Some(name) => {
                self.check_settings(Format::Generated)?;
                let (oracle, edges) = generate(name)?;
                let n = oracle.vertex_count();
                let description = Description::new(Format::Generated, n, Names::counted(n, 0));
                Opened::Oracle(Loaded::new(oracle, Description { edges, ..description }).into())
            }
            None => self.open_bytes(Bytes::open(&self.name)?, purpose)?,
        };
        let found = match &opened {
            Opened::Edges(reader) => reader.declared_vertices(),
            Opened::Oracle(loaded) => Some(loaded.description().vertices),
        };
        match self.vertices.zip(found) {
            Some((given, found)) if given != found => {
                let cause = format!("it has {found} vertices, not the {given} given");
                Err(Error::malformed(self.title(), None, cause))
            }
            _ => Ok(opened),
        }
    }

    fn open_bytes(&self, bytes: Bytes, purpose: Purpose) -> Result<Opened> {
        let known = self.format.or_else(|| Format::of_binary(&bytes, &self.name));
        known.map(|format| self.check_settings(format)).transpose()?;
        let lines = match known {
            Some(Format::Sgraph) => {
                let plain = self.path().filter(|_| self.can_reread() && !bytes.gzipped);
                return Ok(Opened::Oracle(Loaded::mapped(Sgraph::open(plain, bytes)?).into()));
            }
            Some(Format::GraphZeppelin) => {
                return Ok(Opened::Edges(Box::new(GraphZeppelin::new(bytes)?)));
            }
            _ => Lines::new(bytes)?,
        };
        let format = match known {
            Some(format) => format,
            // Only an edge list has a header row to speak of.
            None => match Format::of_text(&lines, &self.name)? {
                Format::Metis if self.header.is_some() => Format::EdgeList,
                format => format,
            },
        };
        self.check_settings(format)?;
        Ok(Opened::Edges(match format {
            Format::Dimacs => Box::new(Dimacs::new(lines, self.vertices)?),
            Format::MatrixMarket => Box::new(MatrixMarket::new(lines)?),
            Format::Metis => Box::new(Metis::new(lines)?),
            Format::Pauli => {
                return Ok(Opened::Oracle(
                    pauli::read(lines, self.relation.unwrap_or_default())?.into(),
                ));
            }
            _ => {
                let numbering = |in_comment: Option<u32>| match purpose {
                    Purpose::Shard => Numbering::Literal(self.vertices),
                    // A comment may be stale, so it counts only where n is needed in advance.
                    _ => {
                        match self.vertices.or(in_comment.filter(|_| purpose == Purpose::Stream)) {
                            Some(vertices) => Numbering::Declared(vertices),
                            None => Numbering::Discovered,
                        }
                    }
                };
                Box::new(EdgeList::new(
                    lines,
                    format,
                    self.header,
                    self.format.is_some(),
                    numbering,
                )?)
            }
        }))
    }

    fn check_settings(&self, format: Format) -> Result<()> {
        let cause = if self.relation.is_some() && format != Format::Pauli {
            "a relation applies only to Pauli terms"
        } else if self.header.is_some() && !matches!(format, Format::EdgeList | Format::Updates) {
            "a header setting applies only to an edge list"
        } else if self
            .format
            .is_some_and(|it| (it == Format::Generated) != self.generator().is_some())
        {
            "the format given does not apply"
        } else {
            return Ok(());
        };
        Err(Error::InvalidArgument(format!("{cause}, and {} is {}", self.title(), format.title())))
    }
}
