//! Keeps one mistake from giving many errors, and names the habit behind it.

use super::cursor::{Cursor, is_in_name};
use super::{MAX_PROBLEMS, Reader, UNDEFINED};
use crate::advice::{Advice, did_you_mean};
use crate::vypcode::{Problem, ProblemKind, hints};

impl<'t> Reader<'t> {
    /// Keeps the error of this line, unless its cause has been reported.
    pub(super) fn report(&mut self, error: Problem, line: Cursor<'t>) {
        let from_error = line.rest().get(error.span.start - line.at..).unwrap_or_default();
        let word = from_error.split([' ', '\t', ',', ']', '+']).next().unwrap_or_default();
        let habit = match error.kind {
            ProblemKind::UnknownInstruction => {
                let names = line.rest().split(|it| !u8::try_from(it).is_ok_and(is_in_name));
                self.excused.extend(names.map(|name| name.trim_end_matches(':')));
                self.excused.insert(word.trim_start_matches('.'));
                hints::unknown_instruction(&from_error[..error.span.len()])
            }
            ProblemKind::DuplicateDefinition => None,
            _ if self.register_without_sign(word).is_some() => None,
            _ => hints::OPERANDS.hint(word).map(Advice::hint),
        };
        let is_new = match (&habit, error.kind) {
            (Some(habit), _) => self.causes.is_new(&habit.hint),
            (_, ProblemKind::UnknownName | ProblemKind::UnknownRegister) => {
                let name = from_error[..error.span.len()].trim_start_matches('$');
                !self.excused.contains(name) && self.causes.is_new(&error.message)
            }
            (_, ProblemKind::MisplacedDirective) => self.causes.is_new(&error.message),
            _ => true,
        };
        if is_new {
            self.errors.push(error.advise(habit));
        }
    }

    /// The advice for a name that would be a register's if it had its `$`.
    pub(super) fn register_without_sign(&self, name: &str) -> Option<Advice> {
        (name == "SP" || self.aliases.contains_key(name)).then(|| {
            let register = format!("${name}");
            Advice::hint(format!("the register is written `{register}`")).mended_by(&register)
        })
    }

    pub(super) fn report_missing_labels(&mut self) {
        let labels = &self.program.labels;
        let mut defined: Option<Vec<&str>> = None;
        for (id, span) in self.label_uses.drain(..) {
            let (name, is_defined) =
                (&*labels[id as usize].name, labels[id as usize].target != UNDEFINED);
            if is_defined || self.excused.contains(name) || self.errors.len() == MAX_PROBLEMS {
                continue;
            }
            let message = format!("there is no label named `{name}`");
            if self.causes.is_new(&message) {
                let defined = defined.get_or_insert_with(|| {
                    labels.iter().filter(|it| it.target != UNDEFINED).map(|it| &*it.name).collect()
                });
                let problem = Problem::new(ProblemKind::UnknownLabel, span, message)
                    .hint(format!("define it with `LABEL {name}`"));
                self.errors.push(problem.advise(did_you_mean(name, defined.iter().copied())));
            }
        }
    }
}
