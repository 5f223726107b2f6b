//! Constant expressions, which are worked out as they are read.

use super::Reader;
use crate::advice::{Advice, did_you_mean};
use crate::vypcode::program::Text;
use crate::vypcode::{Problem, ProblemKind};

const MAX_PARENTHESES: u32 = 200;
/// The operators, from the loosest to the tightest.
const LEVELS: [&[u8]; 2] = [b"+-", b"*"];

#[derive(Clone, Copy, Debug)]
pub(in crate::vypcode) enum Constant {
    Int(i64),
    Float(f64),
    Str(Text),
    /// Stands in for a value whose error has been reported.
    Broken,
}

#[derive(Clone, Copy)]
struct Nesting {
    depth: u32,
    /// False in an operand outside parentheses, where a blank ends the operand.
    allows_blanks: bool,
}

impl Reader<'_> {
    pub(super) fn spaced_expression(&mut self) -> Result<Constant, Problem> {
        self.binary(0, Nesting { depth: 0, allows_blanks: true })
    }

    pub(super) fn operand_expression(&mut self) -> Result<Constant, Problem> {
        let (start, nesting) = (self.cursor.at, Nesting { depth: 0, allows_blanks: false });
        let is_parenthesised = self.cursor.peek() == Some(b'(');
        let first = self.primary(nesting)?;
        if !is_parenthesised && !matches!(self.cursor.peek(), Some(b'+' | b'-' | b'*')) {
            return Ok(first);
        }
        let product = self.continue_binary(first, 1, nesting)?;
        let value = self.continue_binary(product, 0, nesting)?;
        let hint = "give it a name with CONSTANT";
        self.not_portable(self.cursor.since(start), "an expression as an operand", hint);
        Ok(value)
    }

    pub(super) fn named_constant(&mut self, name: &str, start: usize) -> Constant {
        if let Some(&value) = self.constants.get(name) {
            return value;
        }
        let advice = if let Some(advice) = self.register_without_sign(name) {
            Some(advice)
        } else if self.program.label_ids.contains_key(name) {
            Some(Advice::hint(format!("a label is no value, but CALL takes the string \"{name}\"")))
        } else {
            did_you_mean(name, self.constants.keys().copied())
        };
        let message = format!("there is no constant named `{name}`");
        let problem = Problem::new(ProblemKind::UnknownName, self.cursor.since(start), message);
        let in_general =
            "a string needs quotes, a register needs `$`, and a constant needs a CONSTANT line";
        self.reject(problem.hint(in_general).advise(advice));
        Constant::Broken
    }

    fn binary(&mut self, level: usize, nesting: Nesting) -> Result<Constant, Problem> {
        if level == LEVELS.len() {
            return self.primary(nesting);
        }
        let left = self.binary(level + 1, nesting)?;
        self.continue_binary(left, level, nesting)
    }

    fn continue_binary(
        &mut self,
        mut left: Constant,
        level: usize,
        nesting: Nesting,
    ) -> Result<Constant, Problem> {
        loop {
            self.skip_inner_blanks(nesting);
            let at = self.cursor.at;
            let Some(&operator) = LEVELS[level].iter().find(|&&it| self.cursor.eat(it)) else {
                return Ok(left);
            };
            let right = self.binary(level + 1, nesting)?;
            left = self.apply(operator, left, right).unwrap_or_else(|message| {
                self.reject(Problem::new(ProblemKind::MismatchedTypes, at..at + 1, message));
                Constant::Broken
            });
        }
    }

    fn primary(&mut self, nesting: Nesting) -> Result<Constant, Problem> {
        self.skip_inner_blanks(nesting);
        let start = self.cursor.at;
        match self.cursor.peek() {
            Some(b'"') => self.string(),
            Some(b'0'..=b'9' | b'+' | b'-') => self.number(),
            Some(b'(') if nesting.depth == MAX_PARENTHESES => {
                let message = format!("parentheses may be nested {MAX_PARENTHESES} deep at most");
                Err(Problem::new(ProblemKind::TooDeep, start..start + 1, message))
            }
            _ if self.cursor.eat(b'(') => {
                let value =
                    self.binary(0, Nesting { depth: nesting.depth + 1, allows_blanks: true })?;
                if self.cursor.eat(b')') { Ok(value) } else { Err(self.cursor.expected("`)`")) }
            }
            _ => {
                let (name, _) = self.name("a value")?;
                Ok(self.named_constant(name, start))
            }
        }
    }

    fn apply(
        &mut self,
        operator: u8,
        left: Constant,
        right: Constant,
    ) -> Result<Constant, &'static str> {
        use Constant::{Broken, Float, Int, Str};
        Ok(match (left, operator, right) {
            (Broken, _, _) | (_, _, Broken) => Broken,
            (Int(a), b'+', Int(b)) => Int(a.wrapping_add(b)),
            (Int(a), b'-', Int(b)) => Int(a.wrapping_sub(b)),
            (Int(a), _, Int(b)) => Int(a.wrapping_mul(b)),
            (Float(a), b'+', Float(b)) => Float(a + b),
            (Float(a), b'-', Float(b)) => Float(a - b),
            (Float(a), _, Float(b)) => Float(a * b),
            (Str(a), b'+', Str(b)) => Str(self.program.strings.sum(a, b)),
            (Str(_), _, Str(_)) => return Err("the only operator on strings is `+`"),
            _ => return Err("the two sides of an operator must have the same type"),
        })
    }

    fn skip_inner_blanks(&mut self, nesting: Nesting) {
        if nesting.allows_blanks {
            self.cursor.skip_blanks();
        }
    }
}
