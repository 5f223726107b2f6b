//! The option that chooses between a report for people and one for programs.

use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people, with messages on standard error
    Human,
    /// One line for each file, on standard output
    Json,
}
