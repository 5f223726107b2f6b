//! Turns the errors of a file into one for each mistake, with a hint that names its cause.
//!
//! This runs after everything else, on the file's text, because a mistake often reaches over
//! several items. It only ever drops an error in favour of an earlier one, or of a syntax error, so
//! the exit status stays what the grammar and the type rules made it.

mod braces;
mod habit;
mod pattern;
mod phrase;
mod repair;

use std::cmp::Ordering;
use std::ops::Range;

use quern_db::{Category, Code, Diagnostic, Dialect, Label, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::split::scanner::{RawToken, Scanner};
use crate::{Syntax, closest, is_unrivalled, keywords};
use habit::{Habit, Section};
use pattern::Line;
pub use repair::repair;

pub(crate) const COMMON_HABITS: &str = include_str!("advice/common.habits");
pub(crate) const C_LIKE_HABITS: &str = include_str!("advice/c_like.habits");
pub(crate) const COMMON_REPAIRS: &str = include_str!("advice/common.repairs");
pub(crate) const C_LIKE_REPAIRS: &str = include_str!("advice/c_like.repairs");

/// Each error is held against every habit, and a reader gives up long before this many.
const MOST_ADVISED: usize = 200;

/// Gives the diagnostics to show, in the order of the file, for these in the same order.
pub fn advise(dialect: Dialect, text: &str, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    if !found.iter().any(|it| it.code.category() != Category::Warning) {
        return found;
    }
    if found.iter().any(is_syntactic) {
        braces::place_by_indentation(text, &mut found);
    }
    let unadvised = found.split_off(found.len().min(MOST_ADVISED));
    let (syntactic, semantic): (Vec<_>, Vec<_>) = found.into_iter().partition(is_syntactic);
    let mut adviser = Adviser {
        dialect,
        text,
        habits: habit::read(Syntax::of(dialect).habits),
        shown: Vec::new(),
        explained: Vec::new(),
        broken: Vec::new(),
        lost_names: FxHashSet::default(),
        first_with_hint: FxHashMap::default(),
    };
    syntactic.into_iter().for_each(|error| adviser.syntactic(error));
    semantic.into_iter().for_each(|diagnostic| adviser.semantic(diagnostic));
    adviser.shown.sort_by_cached_key(|it| it.primary.place.start);
    adviser.shown.extend(unadvised);
    adviser.shown
}

fn is_syntactic(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code.category(), Category::Lexical | Category::Syntax)
}

struct Adviser<'a> {
    dialect: Dialect,
    text: &'a str,
    habits: Vec<Habit>,
    shown: Vec<Diagnostic>,
    /// The text that an error's hint accounts for. Further errors in it say nothing new.
    explained: Vec<Range<usize>>,
    /// The statements with a syntax error, whose meaning is anyone's guess.
    broken: Vec<Range<usize>>,
    /// The words of the lines that a habit spoilt, any of which it may have meant to define.
    lost_names: FxHashSet<&'a str>,
    /// For a habit's hint, the index of the error that first had it.
    first_with_hint: FxHashMap<&'a str, usize>,
}

impl<'a> Adviser<'a> {
    fn syntactic(&mut self, mut error: Diagnostic) {
        let place = error.primary.place.range();
        if covers(&self.explained, place.start) {
            return;
        }
        let line = Line::around(self.text, place.start);
        let statement = line.statement(place.start);
        // The parser reads on as if an extension were on, so all that follows is sound.
        if error.code != Code::ExtensionOff {
            self.broken.push(statement.clone());
        }
        // These messages name their cause already, and their lines may read as anything.
        if matches!(
            error.code,
            Code::UnclosedBlock
                | Code::UnclosedComment
                | Code::UnclosedString
                | Code::InvalidEscape
                | Code::ExtensionOff
        ) {
            return self.shown.push(error);
        }
        let leads_to_error =
            |found: &Range<usize>| found.start <= place.end && found.end > statement.start;
        if let Some(habit) = self.habit(&[Section::Block, Section::Syntax], &line, leads_to_error) {
            let is_block = habit.section == Section::Block;
            self.spoil(if is_block { line.with_block() } else { line.range() });
            return self.show_once(habit, error);
        }
        if error.code.category() == Category::Syntax {
            // A lone word is weak evidence, as the program may have defined it.
            if let Some(word) = self.habit(&[Section::Word], &line, leads_to_error) {
                error.hint.get_or_insert_with(|| word.hint.to_owned());
            } else if let Some((word, meant)) = self.misspelt_keyword(&line, place.start) {
                self.respell(&mut error, word, meant);
                self.spoil(line.with_block());
            } else if error.hint.is_none() {
                error.hint = bracket_hint(&line, &error.primary).map(str::to_owned);
            }
        }
        self.shown.push(error);
    }

    /// Notes that one mistake accounts for all of this text.
    fn spoil(&mut self, range: Range<usize>) {
        self.lost_names.extend(pattern::words(&self.text[range.clone()]));
        self.explained.push(range);
    }

    /// If a statement fails at `offset` because its first word is nearly a keyword: that word's
    /// place, and the keyword.
    fn misspelt_keyword(&self, line: &Line<'_>, offset: usize) -> Option<(Span, &'static str)> {
        let word_of = |pattern| {
            let found =
                line.matches(pattern).find(|it| (it.start..=it.end + 1).contains(&offset))?;
            let word = pattern::words(&self.text[found.clone()]).next()?;
            let is_keyword = keywords(self.dialect).any(|keyword| keyword == word);
            let meant = closest(word, keywords(self.dialect)).filter(|_| !is_keyword)?;
            Some((Span::from(found.start..found.start + word.len()), meant))
        };
        // With its body on the next line, a header looks like a call that lacks its `;`.
        let is_header = |&(word, meant): &(Span, &str)| {
            matches!(meant, "if" | "while" | "for")
                && !is_defined(self.text, &self.text[word.range()])
        };
        word_of("START NAME NAME|NUMBER|STRING|{")
            .or_else(|| word_of("START NAME GROUP {"))
            .or_else(|| word_of("START NAME GROUP END").filter(is_header))
    }

    fn respell(&self, error: &mut Diagnostic, word: Span, meant: &str) {
        let written = &self.text[word.range()];
        error.hint = Some(format!("`{written}` is no keyword; did you mean `{meant}`?"));
        error.primary.text.clear();
        error.replacement = None;
        let is_certain = is_unrivalled(written, meant, keywords(self.dialect));
        error.respelling = is_certain.then(|| (word, meant.to_owned()));
    }

    fn semantic(&mut self, mut diagnostic: Diagnostic) {
        let place = diagnostic.primary.place.range();
        let written = &self.text[place.clone()];
        let is_unknown = matches!(diagnostic.code, Code::UnknownName | Code::UnknownClass);
        let follows_on = match diagnostic.code {
            Code::TooDeep | Code::TooLong => false,
            Code::MissingMain => self.lost_names.contains("main"),
            Code::UnknownMember if self.lost_names.contains(written) => true,
            _ if is_unknown && self.lost_names.contains(written) => true,
            _ if covers(&self.explained, place.start) || covers(&self.broken, place.start) => true,
            // A definition that did not parse is nothing to hold others against.
            _ => diagnostic
                .secondary
                .iter()
                .any(|it| !it.is_repeat() && covers(&self.explained, it.place.start as usize)),
        };
        if follows_on {
            return;
        }
        let line = Line::around(self.text, place.start);
        let habit = if is_unknown {
            // What the program itself defines elsewhere is a better guess than any habit.
            let is_defined = diagnostic.secondary.iter().any(|it| !it.is_repeat())
                || diagnostic.replacement.as_ref().is_some_and(|it| it.ends_with(written));
            let starts_at_name = |found: &Range<usize>| found.start == place.start && !is_defined;
            self.habit(&[Section::Name, Section::Word], &line, starts_at_name)
        } else if diagnostic.code.category() == Category::Type {
            let touches =
                |found: &Range<usize>| found.start <= place.end && found.end > place.start;
            let habit = self.habit(&[Section::Type], &line, touches);
            self.explained.extend(habit.map(|_| place.clone()));
            habit
        } else {
            None
        };
        match habit {
            // A course that numbers its errors counts each use of an unknown name.
            Some(habit) if diagnostic.course_code.is_some() => {
                self.shown.push(habit.explain(diagnostic))
            }
            Some(habit) => self.show_once(habit, diagnostic),
            None if diagnostic.code == Code::UnknownClass && diagnostic.hint.is_none() => {
                if let Some((word, meant)) = self.misspelt_keyword(&line, place.start) {
                    self.respell(&mut diagnostic, word, meant);
                    self.explained.push(line.range());
                }
                self.shown.push(diagnostic);
            }
            None => self.shown.push(diagnostic),
        }
    }

    /// The first habit of these sections that the line shows at a place that `fits`.
    fn habit(
        &self,
        sections: &[Section],
        line: &Line<'_>,
        fits: impl Fn(&Range<usize>) -> bool,
    ) -> Option<Habit> {
        let habits = self.habits.iter().filter(|it| sections.contains(&it.section));
        habits.copied().find(|it| line.matches(it.pattern).any(|found| fits(&found)))
    }

    /// Shows the error, or adds its place to an earlier one that the same habit caused.
    fn show_once(&mut self, habit: Habit, error: Diagnostic) {
        let first = *self.first_with_hint.entry(habit.hint).or_insert(self.shown.len());
        match self.shown.get_mut(first) {
            Some(first) => first.repeat(error),
            None => self.shown.push(habit.explain(error)),
        }
    }
}

/// Explains an error at a bracket or at the end of a statement, if the brackets of its line do not
/// pair up.
fn bracket_hint(line: &Line<'_>, error: &Label) -> Option<&'static str> {
    let is_at = |pattern| line.matches(pattern).any(|found| found == error.place.range());
    match line.matches("(").count().cmp(&line.matches(")").count()) {
        Ordering::Greater if is_at(";|{") => Some("a `(` of this line is never closed"),
        Ordering::Less if is_at(")") => Some("this line has a `)` too many, or lacks a `(`"),
        _ => None,
    }
}

/// Whether the name ever follows another word, as a function's does where it is defined.
fn is_defined(text: &str, name: &str) -> bool {
    let (mut scanner, mut last) = (Scanner::new(text), RawToken::End);
    loop {
        match (last, scanner.next()) {
            (_, RawToken::End) => return false,
            (RawToken::Word(ty), RawToken::Word(word)) if word == name && ty != "else" => {
                return true;
            }
            (_, token) => last = token,
        }
    }
}

fn covers(ranges: &[Range<usize>], offset: usize) -> bool {
    ranges.iter().any(|range| (range.start..=range.end).contains(&offset))
}
