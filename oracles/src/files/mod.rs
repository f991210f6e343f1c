//! Graphs in files.
