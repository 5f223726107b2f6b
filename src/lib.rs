//! An incremental compiler for the languages of university compiler courses.
