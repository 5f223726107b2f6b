//! Checking or building many files: the plan, each job, and the report on it.

pub mod batch;
pub mod job;
pub mod json;
pub mod plan;
pub mod report;
