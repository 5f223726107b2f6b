//! Splitting a file into items, and a lexer and a parser for each source language.
//!
//! Internal to Quern: depend on the `quern` crate instead.
