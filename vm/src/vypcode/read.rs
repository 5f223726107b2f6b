//! From text to a [`Program`], one line at a time.

mod cursor;
mod expression;
mod literal;
mod operand;
mod recovery;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Argument, Label, STACK_POINTER, Statement};
use super::types::Type;
use super::{Opcode, Problem, ProblemKind, Program, flow, types};
use crate::advice::Causes;
use cursor::Cursor;
pub(super) use expression::Constant;
pub(super) use operand::has_destination;

/// How many errors are kept, and apart from them how many warnings.
const MAX_PROBLEMS: usize = 10_000;
const BYTE_ORDER_MARK: char = '\u{feff}';
/// The target of a label that is used, but not yet defined.
const UNDEFINED: u32 = u32::MAX;

#[derive(Debug)]
pub struct Reading {
    /// In the order of the text.
    pub problems: Vec<Problem>,
    /// The program, or the exit status that the errors call for.
    pub program: Result<Program, u8>,
}

/// Reads a text of under 1 GiB for a machine with this many general registers.
pub fn read(text: &Arc<str>, register_count: u64) -> Reading {
    assert!(text.len() < 1 << 30, "statements and labels are numbered in 30 bits");
    let program = Program {
        text: Arc::clone(text),
        registers: vec![0],
        register_count,
        ..Program::default()
    };
    let mut reader = Reader { program, ..Reader::default() };
    if text.starts_with(BYTE_ORDER_MARK) {
        reader.not_portable(
            0..BYTE_ORDER_MARK.len_utf8(),
            "a byte-order mark",
            "save the file without it",
        );
    }
    for (number, line) in (1..).zip(lines(text)) {
        reader.cursor = line;
        let syntax_error = reader.line(number).err();
        let semantic_error = reader.semantic_error.take();
        if let Some(error) = syntax_error.or(semantic_error) {
            reader.report(error, line);
        }
        if reader.errors.len() == MAX_PROBLEMS {
            reader.label_uses.clear();
            break;
        }
    }
    reader.finish()
}

/// Whether the first line that is neither blank nor a comment starts with an opcode or a directive.
pub fn starts_like_vypcode(text: &str) -> bool {
    let first_word = lines(text).find_map(|mut line| {
        line.skip_blanks();
        (!line.is_at_end()).then(|| line.name().unwrap_or_default())
    });
    first_word.and_then(Keyword::from_name).is_some()
}

fn lines(text: &str) -> impl Iterator<Item = Cursor<'_>> {
    let bytes = text.as_bytes();
    let mut start = text.len() - text.strip_prefix(BYTE_ORDER_MARK).unwrap_or(text).len();
    std::iter::from_fn(move || {
        let rest = bytes.get(start..)?;
        let end = start + memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let line = Cursor::new(&text[..end], start);
        start = end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(line)
    })
}

enum Keyword {
    Alias,
    Constant,
    Instruction(Opcode),
}

impl Keyword {
    fn from_name(name: &str) -> Option<Keyword> {
        match Opcode::from_name(name) {
            Some(opcode) => Some(Keyword::Instruction(opcode)),
            None if name.eq_ignore_ascii_case("ALIAS") => Some(Keyword::Alias),
            None => name.eq_ignore_ascii_case("CONSTANT").then_some(Keyword::Constant),
        }
    }
}

/// A method's `Err` is a syntax error, which ends its line.
#[derive(Default)]
struct Reader<'t> {
    cursor: Cursor<'t>,
    program: Program,
    register_ids: FxHashMap<u64, u32>,
    aliases: FxHashMap<&'t str, u32>,
    constants: FxHashMap<&'t str, Constant>,
    label_uses: Vec<(u32, Range<usize>)>,
    /// The first in this line. Reading goes on, because a later syntax error would outrank it.
    semantic_error: Option<Problem>,
    /// The type of the operand that was just read, if that is a constant.
    constant_type: Option<Type>,
    /// Where each alias, with its `$`, and each constant is defined.
    definitions: FxHashMap<String, Range<usize>>,
    /// The names on lines that made no sense, which may have been meant to define them.
    excused: FxHashSet<&'t str>,
    causes: Causes,
    errors: Vec<Problem>,
    warnings: Vec<Problem>,
}

impl<'t> Reader<'t> {
    fn line(&mut self, number: u32) -> Result<(), Problem> {
        self.cursor.skip_blanks();
        if self.cursor.is_at_end() {
            self.check_version(number);
            return Ok(());
        }
        let start = self.cursor.at;
        let name = self.cursor.name().ok_or_else(|| self.cursor.expected("an instruction"))?;
        let span = self.cursor.since(start);
        let Some(keyword) = Keyword::from_name(name) else {
            let message = format!("there is no instruction `{name}`");
            return Err(Problem::new(ProblemKind::UnknownInstruction, span, message));
        };
        if !self.cursor.skip_blanks() && !self.cursor.is_at_end() {
            return Err(self.cursor.expected("a blank"));
        }
        let is_directive = !matches!(keyword, Keyword::Instruction(_));
        match keyword {
            Keyword::Alias => self.alias()?,
            Keyword::Constant => self.constant()?,
            Keyword::Instruction(Opcode::Label) => self.label_definition()?,
            Keyword::Instruction(opcode) => self.instruction(opcode, start, number)?,
        }
        if is_directive && !self.program.addresses.is_empty() {
            let message = format!("`{name}` must come before the first instruction or label");
            return Err(Problem::new(ProblemKind::MisplacedDirective, span, message));
        }
        self.cursor.end_of_line()
    }

    fn check_version(&mut self, line: u32) {
        let comment = self.cursor.rest();
        let version = comment.strip_prefix('#').and_then(|it| it.trim().strip_prefix("VYPcode:"));
        let is_header = line <= 3 && self.program.addresses.is_empty();
        if is_header && version.is_some_and(|version| version.trim() != "1.0") {
            let span = self.cursor.at..self.cursor.at + comment.len();
            let message = "this machine runs version 1.0 of VYPcode";
            self.warnings.push(Problem::new(ProblemKind::UnknownVersion, span, message));
        }
    }

    fn alias(&mut self) -> Result<(), Problem> {
        let (name, span) = self.name("the alias's name, without `$`")?;
        if matches!(name, "SP" | "PC") || self.aliases.contains_key(name) {
            self.duplicate(&format!("${name}"), span.clone());
        }
        self.definitions.entry(format!("${name}")).or_insert(span);
        let register = self.cursor.separator("a register").and_then(|()| self.register());
        // A broken definition still defines its name, so that its uses raise no further errors.
        self.aliases.entry(name).or_insert(*register.as_ref().unwrap_or(&STACK_POINTER));
        self.program.aliases.push((name.into(), register?));
        Ok(())
    }

    fn constant(&mut self) -> Result<(), Problem> {
        let (name, span) = self.name("the constant's name")?;
        if self.constants.contains_key(name) {
            self.duplicate(name, span.clone());
        }
        self.definitions.entry(name.to_owned()).or_insert(span);
        let value = self.cursor.separator("a value").and_then(|()| self.spaced_expression());
        self.constants.entry(name).or_insert(*value.as_ref().unwrap_or(&Constant::Broken));
        self.program.constants.insert(name.into(), value?);
        Ok(())
    }

    fn label_definition(&mut self) -> Result<(), Problem> {
        let (name, span) = self.name("the label's name")?;
        let id = self.label_id(name) as usize;
        if self.program.labels[id].target != UNDEFINED || self.constants.contains_key(name) {
            self.duplicate(name, span);
        } else {
            self.program.labels[id].span = span;
        }
        self.program.labels[id].target = self.program.statements.len() as u32;
        self.next_address();
        Ok(())
    }

    fn instruction(&mut self, opcode: Opcode, start: usize, line: u32) -> Result<(), Problem> {
        let address = self.next_address();
        let (operands, types) = self.operands(opcode)?;
        let span = self.cursor.since(start);
        self.program.statements.push(Statement { opcode, operands, types, address, line, span });
        Ok(())
    }

    fn next_address(&mut self) -> u32 {
        self.program.addresses.push(self.program.statements.len() as u32);
        self.program.addresses.len() as u32 - 1
    }

    fn name(&mut self, what: &str) -> Result<(&'t str, Range<usize>), Problem> {
        let start = self.cursor.at;
        let name = self.cursor.name().ok_or_else(|| self.cursor.expected(what))?;
        Ok((name, self.cursor.since(start)))
    }

    fn label_use(&mut self, name: &str, span: Range<usize>) -> Argument {
        let id = self.label_id(name);
        if self.program.labels[id as usize].target == UNDEFINED {
            self.label_uses.push((id, span));
        }
        Argument::Label(id)
    }

    fn label_id(&mut self, name: &str) -> u32 {
        if let Some(&id) = self.program.label_ids.get(name) {
            return id;
        }
        let (name, id) = (Arc::<str>::from(name), self.program.labels.len() as u32);
        self.program.label_ids.insert(Arc::clone(&name), id);
        self.program.labels.push(Label { name, target: UNDEFINED, span: 0..0 });
        id
    }

    fn duplicate(&mut self, name: &str, span: Range<usize>) {
        let message = format!("the name `{name}` is already taken");
        let label = || Some(&self.program.labels[*self.program.label_ids.get(name)? as usize].span);
        let first_definition = self.definitions.get(name).or_else(label).cloned();
        self.reject(Problem {
            first_definition,
            ..Problem::new(ProblemKind::DuplicateDefinition, span, message)
        });
    }

    fn reject(&mut self, semantic_error: Problem) {
        self.semantic_error.get_or_insert(semantic_error);
    }

    fn not_portable(&mut self, span: Range<usize>, what: &str, hint: &str) {
        let message = format!("the course's interpreter would refuse {what}");
        self.warn(Problem::new(ProblemKind::NotPortable, span, message).hint(hint));
    }

    fn warn(&mut self, warning: Problem) {
        if self.warnings.len() < MAX_PROBLEMS {
            self.warnings.push(warning);
        }
    }

    fn finish(mut self) -> Reading {
        self.next_address();
        // Missing labels come last, so any other error decides the status.
        self.report_missing_labels();
        let mut problems = self.errors;
        if problems.is_empty() {
            self.warnings.extend(
                types::check(&self.program).chain(flow::check(&self.program)).take(MAX_PROBLEMS),
            );
            self.warnings.truncate(MAX_PROBLEMS);
        }
        let status = problems.first().map(|first| first.kind.exit_status());
        problems.extend(self.warnings);
        problems.sort_by_cached_key(|problem| problem.span.start);
        Reading { problems, program: status.map_or(Ok(self.program), Err) }
    }
}
