//! The operands that each opcode takes, and the addressing modes.

use super::Reader;
use super::cursor::is_in_name;
use super::expression::Constant;
use crate::advice::operand_count;
use crate::vypcode::program::{Argument, STACK_POINTER};
use crate::vypcode::types::Type;
use crate::vypcode::{Opcode, Problem, ProblemKind, hints};

const STACK_WORDS: &str =
    "a stack word is written [k], [$r], [$r + k] or [$r - k], where k is a constant";

/// What may stand in one position of an instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Register,
    Stack,
    RegisterOrStack,
    Value,
    Label,
    LabelOrValue,
}

impl Role {
    fn all_of(opcode: Opcode) -> &'static [Role] {
        use Opcode::*;
        match opcode {
            DumpRegs | DumpStack | DumpHeap => &[],
            Label | Jump => &[Role::Label],
            JumpZ | JumpNz => &[Role::Label, Role::Value],
            Call => &[Role::Stack, Role::LabelOrValue],
            Set => &[Role::RegisterOrStack, Role::Value],
            ReadS | ReadI | ReadF => &[Role::Register],
            Destroy | Return | WriteS | WriteI | WriteF => &[Role::Value],
            DPrintI | DPrintF | DPrintS | DumpChunk => &[Role::Value],
            Resize => &[Role::Value; 2],
            SetWord => &[Role::Value; 3],
            Create | Copy | GetSize | Not | Int2Float | Float2Int | Int2String | Float2String => {
                &[Role::Register, Role::Value]
            }
            GetWord | AddI | SubI | MulI | DivI | AddF | SubF | MulF | DivF | LtI | GtI | EqI
            | LtF | GtF | EqF | LtS | GtS | EqS | And | Or => {
                &[Role::Register, Role::Value, Role::Value]
            }
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Role::Register => "a register",
            Role::Stack => "a stack word",
            Role::RegisterOrStack => "a register or a stack word",
            Role::Value => "a value",
            Role::Label => "a label",
            Role::LabelOrValue => "a label or a string",
        }
    }
}

impl Reader<'_> {
    /// Reads an instruction's operands, and gives the types of those that are constants too.
    pub(super) fn operands(
        &mut self,
        opcode: Opcode,
    ) -> Result<([Argument; 3], [Option<Type>; 3]), Problem> {
        let (mut operands, mut types) = ([Argument::Absent; 3], [None; 3]);
        let with_usage = |problem: Problem| match problem.kind {
            ProblemKind::InvalidOperand | ProblemKind::UnexpectedToken
                if problem.hint.is_none() =>
            {
                problem.hint(usage(opcode))
            }
            _ => problem,
        };
        for (index, &role) in Role::all_of(opcode).iter().enumerate() {
            if index > 0 {
                self.cursor.separator(role.describe()).map_err(with_usage)?;
            }
            operands[index] = self.operand(role).map_err(with_usage)?;
            types[index] = self.constant_type.take();
        }
        let mut after = self.cursor;
        after.end_of_line().map_err(with_usage)?;
        Ok((operands, types))
    }

    fn operand(&mut self, role: Role) -> Result<Argument, Problem> {
        let start = self.cursor.at;
        let operand = match self.cursor.peek() {
            _ if self.cursor.is_at_end() => return Err(self.cursor.expected(role.describe())),
            Some(b'$') => Argument::Register(self.register()?),
            Some(b'[') => self.stack_word()?,
            _ => match self.label(role) {
                Some(label) => label,
                None => self.immediate()?,
            },
        };
        match (role, operand) {
            (Role::Value | Role::LabelOrValue, _)
            | (Role::Register | Role::RegisterOrStack, Argument::Register(_))
            | (Role::Stack | Role::RegisterOrStack, Argument::Stack { .. })
            | (Role::Label, Argument::Label(_)) => Ok(operand),
            _ => {
                let message = format!("this operand must be {}", role.describe());
                let is_stack = role == Role::Register && matches!(operand, Argument::Stack { .. });
                let hint = is_stack.then_some(
                    "only `SET` and `CALL` write to the stack: put the result in a register first",
                );
                Err(Problem::new(ProblemKind::InvalidOperand, self.cursor.since(start), message)
                    .maybe_hint(hint))
            }
        }
    }

    fn label(&mut self, role: Role) -> Option<Argument> {
        if !matches!(role, Role::Label | Role::LabelOrValue) {
            return None;
        }
        let (start, mut after) = (self.cursor.at, self.cursor);
        let name = after.name().filter(|name| !self.constants.contains_key(name))?;
        self.cursor = after;
        Some(self.label_use(name, after.since(start)))
    }

    fn immediate(&mut self) -> Result<Argument, Problem> {
        let constant = self.operand_expression()?;
        self.constant_type = match constant {
            Constant::Int(value) => Type::of_integer(value),
            Constant::Float(_) => Some(Type::Float),
            Constant::Str(_) => Some(Type::Str),
            Constant::Broken => None,
        };
        Ok(Argument::Word(match constant {
            Constant::Int(value) => value,
            Constant::Float(value) => value.to_bits().cast_signed(),
            Constant::Str(text) => {
                self.program.literals.push(text);
                self.program.literals.len() as i64
            }
            Constant::Broken => 0,
        }))
    }

    pub(super) fn register(&mut self) -> Result<u32, Problem> {
        let start = self.cursor.at;
        if !self.cursor.eat(b'$') {
            return Err(self.cursor.expected("a register"));
        }
        let name = self.cursor.name();
        let name = name.unwrap_or_else(|| self.cursor.take_while(|byte| byte.is_ascii_digit()));
        if name.is_empty() || self.cursor.peek().is_some_and(is_in_name) {
            self.cursor.at = start + 1;
            return Err(self.cursor.expected("a register's number or name"));
        }
        let number = name.parse().ok().filter(|_| name == "0" || !name.starts_with('0'));
        let found = match number {
            Some(number) if number < self.program.register_count => Some(self.register_id(number)),
            _ if name == "SP" => Some(STACK_POINTER),
            _ => self.aliases.get(name).copied(),
        };
        if found.is_none() {
            let (span, last) =
                (self.cursor.since(start), self.program.register_count.saturating_sub(1));
            let message = format!("there is no register `${name}`");
            let advice = hints::unknown_register(name, self.aliases.keys().copied(), last);
            let problem = Problem::new(ProblemKind::UnknownRegister, span, message);
            self.reject(problem.advise(Some(advice)));
        }
        Ok(found.unwrap_or(STACK_POINTER))
    }

    fn register_id(&mut self, number: u64) -> u32 {
        *self.register_ids.entry(number).or_insert_with(|| {
            self.program.registers.push(number);
            self.program.registers.len() as u32 - 1
        })
    }

    fn stack_word(&mut self) -> Result<Argument, Problem> {
        self.cursor.eat(b'[');
        self.cursor.skip_blanks();
        let mut first = self.cursor;
        let base = if self.cursor.peek() == Some(b'$') { Some(self.register()?) } else { None };
        self.cursor.skip_blanks();
        let offset = match base {
            None => self.offset()?,
            Some(_) if self.cursor.eat(b'+') => self.unsigned_offset()?,
            Some(_) if self.cursor.eat(b'-') => self.unsigned_offset()?.wrapping_neg(),
            Some(_) => 0,
        };
        self.cursor.skip_blanks();
        if !self.cursor.eat(b']') {
            // In `[FP-1]`, the mistake lies before the place where the syntax fails.
            let start = first.at;
            let advice = first.name().and_then(|name| self.register_without_sign(name));
            let problem = self.cursor.expected("`]`").hint(STACK_WORDS);
            return Err(problem.advise_on(first.since(start), advice));
        }
        Ok(Argument::Stack { base, offset })
    }

    fn unsigned_offset(&mut self) -> Result<i64, Problem> {
        self.cursor.skip_blanks();
        if matches!(self.cursor.peek(), Some(b'+' | b'-')) {
            return Err(self.cursor.expected("an integer without a sign").hint(STACK_WORDS));
        }
        self.offset()
    }

    fn offset(&mut self) -> Result<i64, Problem> {
        let start = self.cursor.at;
        let (value, kind) = match (self.cursor.name(), self.cursor.peek()) {
            (Some(name), _) => (self.named_constant(name, start), ProblemKind::MismatchedTypes),
            (_, Some(b'0'..=b'9' | b'+' | b'-')) => (self.number()?, ProblemKind::InvalidNumber),
            _ => {
                return Err(self
                    .cursor
                    .expected("an integer or a constant's name")
                    .hint(STACK_WORDS));
            }
        };
        let problem =
            || Problem::new(kind, self.cursor.since(start), "an offset must be an integer");
        match value {
            Constant::Int(offset) => return Ok(offset),
            Constant::Broken => {}
            _ if kind == ProblemKind::InvalidNumber => return Err(problem()),
            _ => self.reject(problem()),
        }
        Ok(0)
    }
}

/// Whether it writes a result to its first operand.
pub fn has_destination(opcode: Opcode) -> bool {
    matches!(Role::all_of(opcode), [Role::Register | Role::RegisterOrStack, ..])
}

fn usage(opcode: Opcode) -> String {
    let (name, roles) = (opcode.name(), Role::all_of(opcode));
    let takes = format!("{name} takes {}", operand_count(roles.len()));
    let operands = match opcode {
        Opcode::Call => {
            "a stack word for the return address, then a label, as in `CALL [$SP], name`".to_owned()
        }
        Opcode::Return => "the return address that CALL stored, as in `RETURN [$SP]`".to_owned(),
        _ if roles.is_empty() => return takes,
        _ => roles.iter().map(|role| role.describe()).collect::<Vec<_>>().join(", then "),
    };
    let order = if has_destination(opcode) { "; the first is the destination" } else { "" };
    format!("{takes}: {operands}{order}")
}
