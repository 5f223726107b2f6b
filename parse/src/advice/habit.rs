//! What people bring along from other languages, and what to tell them.
//!
//! Each language lists its tables, which are the `.habits` files. A table has `[section]` lines and
//! entries. An entry is one or more [patterns](super::pattern), a line each, and then its hint on an
//! indented line. The first entry that fits wins, so the more particular ones come first.

use quern_db::Diagnostic;

#[derive(Clone, Copy)]
pub(super) struct Habit {
    pub section: Section,
    pub pattern: &'static str,
    pub hint: &'static str,
}

/// Which errors a habit can explain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Section {
    /// A syntax error, and all others in its line. No valid program may match such a pattern.
    Syntax,
    /// The same, and also those in the lines that are indented under it.
    Block,
    /// An unknown name that starts the pattern.
    Name,
    /// The same, and also a syntax error after it that has no other hint.
    Word,
    /// A type error that touches the pattern.
    Type,
}

impl Habit {
    pub fn explain(self, diagnostic: Diagnostic) -> Diagnostic {
        Diagnostic { replacement: None, ..diagnostic.hint(self.hint) }
    }
}

pub(super) fn read(tables: &[&'static str]) -> Vec<Habit> {
    let (mut habits, mut patterns, mut section) = (Vec::new(), Vec::new(), Section::Syntax);
    for line in tables.iter().flat_map(|table| table.lines()) {
        match line {
            "" => {}
            "[syntax]" => section = Section::Syntax,
            "[block]" => section = Section::Block,
            "[name]" => section = Section::Name,
            "[word]" => section = Section::Word,
            "[type]" => section = Section::Type,
            _ if line.starts_with(' ') => {
                let hint = line.trim_start();
                habits.extend(patterns.drain(..).map(|pattern| Habit { section, pattern, hint }));
            }
            _ => patterns.push(line),
        }
    }
    habits
}
