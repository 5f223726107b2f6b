//! What the VC course's first four assignments print, in the course's own formats.
//!
//! These are views of the one lexer, parser and checker. [`tokens`] gives each token the course's
//! number and position, [`unparse`] prints the syntax tree, and [`restate`] puts the checker's
//! errors into the course's words.

mod errors;
mod restate;
mod tokens;
mod unparse;

use std::fmt::Write;

use quern_db::{Category, Diagnostic, Dialect, Extensions, Language, SourceFile};
use quern_hir::parsed;
use quern_parse::{items, too_long};

use crate::database::Database;
use crate::error::contain_panics;
use crate::source::{Source, check_size};
use crate::{Error, Report};
use tokens::Tokens;

const BANNER: &str = "======= The VC compiler =======\n";
const VC: Dialect = Dialect { language: Language::Vc, extensions: Extensions::NONE };

/// One of the assignments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assignment {
    /// Prints a line for each token.
    Scanner,
    /// Says whether the syntax is right.
    Recogniser,
    /// Prints the syntax tree as a program, with every operation in brackets.
    Parser,
    /// Lists the semantic errors by their numbers.
    Checker,
}

/// What an assignment makes of a file.
#[derive(Debug)]
pub struct Solution {
    /// The text that the course expects.
    pub text: String,
    /// Whether there was no error.
    pub is_successful: bool,
}

/// Solves an assignment for the file with this name and text. Fails only past one of Quern's limits.
pub fn solve(assignment: Assignment, name: &str, text: &str) -> Result<Solution, Error> {
    check_size(text.len())?;
    // The course's scanner takes a NUL for the end of the file.
    let text = text.split('\0').next().unwrap_or_default();
    contain_panics(|| {
        let db = Database::default();
        let file = SourceFile::new(&db, text.into(), VC);
        let refusal = |error| {
            let source = Source { name: name.into(), text: text.into() };
            Err(Error::Rejected(Report::new(vec![error], source)))
        };
        if let Some(error) = first_too_long(&db, file) {
            return refusal(error);
        }
        let tokens = Tokens::scan(text);
        if assignment == Assignment::Scanner {
            let is_successful = tokens.first_error().is_none();
            return Ok(Solution { text: format!("{BANNER}{}", tokens.dump()), is_successful });
        }
        let syntax_error = match first_syntax_error(&db, file) {
            Some(error) if error.code.category() == Category::Limit => return refusal(error),
            error => tokens.explain(error),
        };

        let mut out = BANNER.to_owned();
        if assignment == Assignment::Checker {
            out += "\nPass 1: Lexical and syntactic Analysis\n";
        }
        let errors = match (syntax_error, assignment) {
            (Some(error), _) => vec![error],
            (None, Assignment::Parser) => {
                let text = unparse::program(&db, file, &tokens);
                return Ok(Solution { text, is_successful: true });
            }
            (None, Assignment::Checker) => {
                out += "Pass 2: Semantic Analysis\n";
                restate::errors(&db, file, &tokens)
            }
            (None, _) => Vec::new(),
        };
        errors.iter().for_each(|error| _ = writeln!(out, "ERROR: {error}"));
        let is_successful = errors.is_empty();
        let verdict = if is_successful { "successful" } else { "unsuccessful" };
        Ok(Solution { text: format!("{out}Compilation was {verdict}.\n"), is_successful })
    })
}

fn first_too_long(db: &Database, file: SourceFile) -> Option<Diagnostic> {
    items(db, file)
        .iter()
        .find_map(|&item| Some(too_long(db, item)?.map_places(|span| item.place_in_file(db, span))))
}

/// Our parser recovers and goes on, but the course's stops.
fn first_syntax_error(db: &Database, file: SourceFile) -> Option<Diagnostic> {
    let errors = items(db, file).iter().flat_map(|&item| {
        let in_file = move |span| item.place_in_file(db, span);
        parsed(db, item).diagnostics.iter().map(move |error| error.clone().map_places(in_file))
    });
    errors.min_by_key(|error| error.primary.place.start)
}
