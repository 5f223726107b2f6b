//! What each instruction means, with every check spelled out.

use std::cmp::Ordering;
use std::mem;

use super::Machine;
use super::calls::Call;
use super::decode::Op;
use super::heap::MAX_QUICK_WORDS;
use super::memory::BLANK;
use crate::machine::Stream;
use crate::number::{float_of_line, hex_float, int_of_line};
use crate::vypcode::program::{Argument, Statement};
use crate::vypcode::{FaultKind, Opcode, Place};

impl Machine<'_> {
    /// Runs `statement`, and gives the index of the one to follow it.
    pub(super) fn step(&mut self, statement: &Statement) -> Result<usize, FaultKind> {
        let [first, second, third] = statement.operands;
        match statement.opcode {
            Opcode::Jump => return self.target(first),
            Opcode::JumpZ | Opcode::JumpNz => {
                if (self.read(second)? == 0) == (statement.opcode == Opcode::JumpZ) {
                    return self.target(first);
                }
            }
            Opcode::Call => {
                let label = self.label(second)?;
                let return_address = statement.address + 1;
                self.write(first, return_address.into())?;
                let op_offset = self.next * size_of::<Op>();
                self.calls.enter(Call { op_offset, label, return_address });
                return self.target(Argument::Label(label));
            }
            Opcode::Return => return self.return_to(self.read(first)?),

            Opcode::Resize => {
                let (id, size) = (self.read(first)?, self.read(second)?);
                let before = self.dense_size(id);
                self.heap.resize(id, size, &mut self.budget)?;
                self.charge_words(self.dense_size(id).abs_diff(before));
            }
            Opcode::SetWord => {
                let (id, index, word) = (self.read(first)?, self.read(second)?, self.read(third)?);
                self.heap.set(id, index, word, &mut self.budget)?;
            }
            Opcode::Destroy => {
                self.heap.destroy(self.read(first)?, self.next as u32, &mut self.budget)
            }

            Opcode::WriteS => self.write_string(self.read(first)?)?,
            Opcode::WriteI => {
                self.print(itoa::Buffer::new().format(self.read(first)?));
            }
            Opcode::WriteF => self.print(&hex_float(float(self.read(first)?))),

            Opcode::DPrintI | Opcode::DPrintF | Opcode::DPrintS | Opcode::DumpRegs => {
                self.debug(statement)
            }
            // A dump may take several slices, so it is printed before this step completes it.
            Opcode::DumpStack | Opcode::DumpHeap | Opcode::DumpChunk => {}

            opcode => {
                let word = self.compute(opcode, self.read(second)?, self.read(third)?)?;
                self.write(first, word)?;
            }
        }
        Ok(self.next + 1)
    }

    /// The result of an instruction that has a destination.
    fn compute(&mut self, opcode: Opcode, a: i64, b: i64) -> Result<i64, FaultKind> {
        Ok(match opcode {
            Opcode::Set => a,
            Opcode::Create => {
                let id = self.heap.create(a, &mut self.budget)?;
                self.charge_words(self.dense_size(id));
                id
            }
            Opcode::Copy => {
                let left = self.budget.left;
                let id = self.heap.copy(a, &mut self.budget)?;
                // Only the memory that it took tells how much a sparse chunk holds.
                let taken = left.saturating_sub(self.budget.left) / size_of::<i64>();
                self.charge_words(self.dense_size(id).max(taken));
                id
            }
            Opcode::GetSize => self.heap.size(a).map_or(-1, u64::cast_signed),
            Opcode::GetWord => self.heap.get(a, b)?,

            Opcode::ReadS => {
                let line = mem::take(&mut self.line);
                self.new_string(&line)?
            }
            Opcode::ReadI => int_of_line(&mem::take(&mut self.line)),
            Opcode::ReadF => bits(float_of_line(&mem::take(&mut self.line))),

            Opcode::AddI => a.wrapping_add(b),
            Opcode::SubI => a.wrapping_sub(b),
            Opcode::MulI => a.wrapping_mul(b),
            Opcode::DivI if b == 0 => return Err(FaultKind::DivisionByZero),
            Opcode::DivI => a.wrapping_div(b),
            Opcode::AddF => bits(float(a) + float(b)),
            Opcode::SubF => bits(float(a) - float(b)),
            Opcode::MulF => bits(float(a) * float(b)),
            Opcode::DivF => bits(float(a) / float(b)),

            Opcode::LtI => (a < b).into(),
            Opcode::GtI => (a > b).into(),
            Opcode::EqI => (a == b).into(),
            Opcode::LtF => (float(a) < float(b)).into(),
            Opcode::GtF => (float(a) > float(b)).into(),
            Opcode::EqF => (float(a) == float(b)).into(),
            Opcode::LtS => self.compare_strings(a, b)?.is_lt().into(),
            Opcode::GtS => self.compare_strings(a, b)?.is_gt().into(),
            Opcode::EqS => self.compare_strings(a, b)?.is_eq().into(),
            Opcode::And => (a != 0 && b != 0).into(),
            Opcode::Or => (a != 0 || b != 0).into(),
            Opcode::Not => (a == 0).into(),

            Opcode::Int2Float => bits(a as f64),
            Opcode::Float2Int => float(a) as i64,
            Opcode::Int2String => self.new_string(itoa::Buffer::new().format(a))?,
            Opcode::Float2String => self.new_string(&hex_float(float(a)))?,
            _ => unreachable!("{} has no destination", opcode.name()),
        })
    }

    pub(super) fn read(&self, operand: Argument) -> Result<i64, FaultKind> {
        match operand {
            Argument::Word(word) => Ok(word),
            Argument::Stack { base, offset } => self.stack.get(self.address(base, offset)?),
            Argument::Register(register) => self.register(register),
            Argument::Absent | Argument::Label(_) => Ok(0),
        }
    }

    fn register(&self, register: u32) -> Result<i64, FaultKind> {
        let word = self.cells[register as usize];
        if word == BLANK && !self.written_blanks.contains(&register) {
            let number = self.program.registers[register as usize];
            return Err(FaultKind::NeverWritten(Place::Register(number)));
        }
        Ok(word)
    }

    fn write(&mut self, operand: Argument, word: i64) -> Result<(), FaultKind> {
        match operand {
            Argument::Stack { base, offset } => {
                self.stack.set(self.address(base, offset)?, word, &mut self.budget)?;
            }
            Argument::Register(register) => {
                self.cells[register as usize] = word;
                if word == BLANK {
                    self.written_blanks.insert(register);
                }
            }
            _ => unreachable!("the reader allows no other destination"),
        }
        Ok(())
    }

    pub(super) fn address(&self, base: Option<u32>, offset: i64) -> Result<i64, FaultKind> {
        Ok(base.map_or(Ok(0), |base| self.register(base))?.wrapping_add(offset))
    }

    fn label(&mut self, operand: Argument) -> Result<u32, FaultKind> {
        match operand {
            Argument::Label(label) => Ok(label),
            string => self.heap.label(self.read(string)?, &mut self.budget),
        }
    }

    fn target(&mut self, operand: Argument) -> Result<usize, FaultKind> {
        let label = self.label(operand)?;
        Ok(self.program.labels[label as usize].target as usize)
    }

    fn return_to(&mut self, address: i64) -> Result<usize, FaultKind> {
        let addresses = &self.program.addresses;
        let target = usize::try_from(address).ok().and_then(|address| addresses.get(address));
        let target = target.ok_or(FaultKind::BadReturn { address, last: addresses.len() - 1 })?;
        if self.calls.is_first_stray(address) {
            self.warn_of_stray_return();
        }
        self.calls.leave();
        Ok(*target as usize)
    }

    /// Once for a run, because the calls and returns do not pair up after it.
    fn warn_of_stray_return(&mut self) {
        self.calls.has_strayed = true;
        if self.debugs {
            let line = self.program.statements[self.next].line;
            let warning = format!(
                "warning: line {line}: this RETURN does not go back to the latest CALL; was the \
                 return address written over, or is $SP not restored?\n"
            );
            self.console.output.write_urgent(Stream::Warning, warning);
            self.meter.heed(&self.console.output);
        }
    }

    /// Zero for a chunk of another form.
    fn dense_size(&self, id: i64) -> usize {
        self.heap.try_size(id).unwrap_or(0) as usize
    }

    /// A small chunk is free here, as it is in the fast loop, so that both use the same fuel.
    fn charge_words(&mut self, words: usize) {
        if words > MAX_QUICK_WORDS {
            self.meter.charge_bytes(words * size_of::<i64>());
        }
    }

    fn print(&mut self, text: &str) {
        self.console.output.write(text.as_bytes());
        self.meter.heed(&self.console.output);
    }

    fn new_string(&mut self, text: &str) -> Result<i64, FaultKind> {
        let code_points = text.chars().map(|character| u32::from(character).into());
        self.heap.create_string(text.chars().count() as u64, code_points, &mut self.budget)
    }

    fn write_string(&mut self, id: i64) -> Result<(), FaultKind> {
        let words = self.heap.string(id, &self.budget)?;
        for character in characters(&words) {
            self.console.output.write(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        self.meter.charge(words.len() as u64);
        self.meter.heed(&self.console.output);
        Ok(())
    }

    fn compare_strings(&mut self, a: i64, b: i64) -> Result<Ordering, FaultKind> {
        let (a, b) = (self.heap.string(a, &self.budget)?, self.heap.string(b, &self.budget)?);
        self.meter.charge_bytes(size_of_val(&*a) + size_of_val(&*b));
        Ok(a.cmp(&b))
    }
}

/// Words as text. A pair of UTF-16 surrogates is one character, as on the course's interpreter,
/// and any other word that is no character is U+FFFD.
pub fn characters(words: &[i64]) -> impl Iterator<Item = char> {
    let mut rest = words;
    std::iter::from_fn(move || {
        let (code_point, length) = match *rest {
            [] => return None,
            [high @ 0xD800..0xDC00, low @ 0xDC00..0xE000, ..] => {
                (0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00), 2)
            }
            [word, ..] => (word, 1),
        };
        rest = &rest[length..];
        let character = u32::try_from(code_point).ok().and_then(char::from_u32);
        Some(character.unwrap_or(char::REPLACEMENT_CHARACTER))
    })
}

#[inline(always)]
pub fn float(word: i64) -> f64 {
    f64::from_bits(word.cast_unsigned())
}

#[inline(always)]
pub fn bits(value: f64) -> i64 {
    value.to_bits().cast_signed()
}
