//! The routines behind the `Builtin` and `Convert` instructions.

use super::fuel;
use super::heap::{NULL, Word};
use super::machine::{Machine, Trap};
use super::{Builtin, Conversion, FaultKind};
use crate::machine::NoInput;
use crate::{decimal, number};

impl Machine<'_> {
    /// Runs a routine and charges for it. One that must be tried again costs nothing yet, so the
    /// total does not depend on when the input arrives.
    #[inline(never)]
    pub(super) fn builtin(&mut self, builtin: Builtin, arg: Word) -> Result<Word, Trap> {
        if self.fuel <= 0 {
            return Err(Trap::OutOfFuel);
        }
        let outcome = self.run_builtin(builtin, arg);
        if !matches!(outcome, Err(Trap::WantsInput | Trap::HeapFull(_))) {
            self.fuel -= fuel::ROUTINE;
        }
        outcome
    }

    #[inline(always)]
    fn run_builtin(&mut self, builtin: Builtin, arg: Word) -> Result<Word, Trap> {
        let (int, float) = (arg.cast_signed(), f64::from_bits(arg));
        Ok(match builtin {
            Builtin::PrintInt => self.print(itoa::Buffer::new().format(int))?,
            Builtin::PrintHexFloat => self.print(&number::hex_float(float))?,
            Builtin::PrintJavaFloat => self.print(&decimal::java_float(float as f32))?,
            Builtin::PrintBoolWord => self.print(if arg == 0 { "false" } else { "true" })?,
            Builtin::ReadWordInt => {
                i64::from(self.next_word("an int", decimal::parse_int)?).cast_unsigned()
            }
            Builtin::ReadWordFloat => {
                f64::from(self.next_word("a float", decimal::parse_float)?).to_bits()
            }
            Builtin::PrintString => {
                self.fuel -= fuel::for_bytes(self.heap.string_length(arg) as usize);
                self.heap.write_string(arg, |piece| self.console.output.write(piece));
                self.finish_printing()?
            }
            Builtin::ReadLineInt => number::int_of_line(&self.next_line()?).cast_unsigned(),
            Builtin::ReadLineFloat => number::float_of_line(&self.next_line()?).to_bits(),
            Builtin::ReadLine => {
                let line = self.next_line()?;
                self.heap.new_string(&line).inspect_err(|_| self.pending_line = Some(line))?
            }
            Builtin::IntToString => self.heap.new_string(itoa::Buffer::new().format(int))?,
            Builtin::FloatToHexString => self.heap.new_string(&number::hex_float(float))?,
            Builtin::ObjectId | Builtin::ClassName if arg == NULL => Err(FaultKind::NullReference)?,
            Builtin::ObjectId => self.heap.object_id(arg).ok_or(FaultKind::OutOfMemory)?,
            Builtin::ClassName => self.program.classes.info(self.heap.shape(arg)).name_string,
            Builtin::CopyArray => self.heap.copy_array(arg)?,
            Builtin::PrintIntLine => self.print(&format!("{int}\n"))?,
            Builtin::PrintFloatLine => self.print(&(number::js_float(float) + "\n"))?,
            Builtin::Hold => {
                self.held.rotate_left(1);
                self.held[3] = int;
                0
            }
            Builtin::DisplayWidth => self.console.display.size().0.cast_unsigned(),
            Builtin::DisplayHeight => self.console.display.size().1.cast_unsigned(),
            Builtin::RandomInt => self.console.random(int).cast_unsigned(),
            Builtin::ReadPixel => self.console.display.read(self.held[3], int).cast_unsigned(),
            Builtin::WritePixel => self.paint([self.held[2], self.held[3], 1, 1], int)?,
            Builtin::WriteBox => self.paint(self.held, int)?,
            Builtin::Clear => self.paint([0, 0, i64::MAX, i64::MAX], int)?,
            Builtin::Delay => return Err(Trap::Delay { milliseconds: int }),
        })
    }

    fn paint(&mut self, [x, y, width, height]: [i64; 4], colour: i64) -> Result<Word, Trap> {
        self.fuel -= self.console.display.paint((x, y), (width, height), colour).cast_signed();
        if self.console.display.is_watched() { Err(Trap::Drawn) } else { Ok(0) }
    }

    fn print(&mut self, text: &str) -> Result<Word, Trap> {
        self.console.output.write(text.as_bytes());
        self.finish_printing()
    }

    fn finish_printing(&self) -> Result<Word, Trap> {
        if self.console.output.is_due() { Err(Trap::HasOutput) } else { Ok(0) }
    }

    fn next_word<T>(
        &mut self,
        expected: &'static str,
        parse: fn(&str) -> Option<T>,
    ) -> Result<T, Trap> {
        let word = self.console.input.read_word(self.options.max_memory / 2)?;
        let word = word.ok_or(FaultKind::EndOfInput { expected })?;
        Ok(parse(&word).ok_or(FaultKind::BadInput { expected, word })?)
    }

    fn next_line(&mut self) -> Result<String, Trap> {
        if let Some(line) = self.pending_line.take() {
            return Ok(line);
        }
        // The line is held twice while it is copied into the heap.
        Ok(self.console.input.read_line(self.options.max_memory / 2)?.unwrap_or_default())
    }
}

impl From<NoInput> for Trap {
    fn from(reason: NoInput) -> Trap {
        match reason {
            NoInput::NotYet => Trap::WantsInput,
            NoInput::TooLong => FaultKind::OutOfMemory.into(),
        }
    }
}

impl Conversion {
    #[inline]
    pub(super) fn apply(self, value: Word) -> Word {
        let (int, float) = (value.cast_signed(), f64::from_bits(value));
        match self {
            Conversion::IntToI32 => i64::from(int as i32).cast_unsigned(),
            Conversion::IntToF32 => f64::from(int as f32).to_bits(),
            Conversion::IntToF64 => (int as f64).to_bits(),
            Conversion::FloatToI32 => i64::from(float as i32).cast_unsigned(),
            Conversion::FloatToI64 => (float as i64).cast_unsigned(),
            Conversion::FloatToF32 => f64::from(float as f32).to_bits(),
        }
    }
}
