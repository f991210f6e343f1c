//! Sublinear coloring.
