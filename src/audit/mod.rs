//! Auditing any algorithm that works through an oracle: how many queries it asks, and whether
//! they depend on the answers.

mod adaptivity;
mod complexity;

pub use adaptivity::{Adaptivity, Divergence, check_adaptivity};
pub use complexity::{Audit, AuditReport, Measurement, Verdict};
