//! The routines behind the `Builtin`, `WriteBox` and `Convert` instructions.

use super::fuel;
use super::heap::{NULL, Word, short_ascii, short_decimal};
use super::machine::{Machine, Trap};
use super::{Builtin, Conversion, FaultKind};
use crate::machine::NoInput;
use crate::{decimal, number};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn builtin(&mut self, builtin: Builtin, arg: Word) -> Result<Word, Trap> {
        self.routine(|machine| machine.run_builtin(builtin, arg))
    }

    #[inline(never)]
    pub(super) fn write_box(
        &mut self,
        x: i64,
        y: i64,
        width: i64,
        height: i64,
        colour: i64,
    ) -> Result<Word, Trap> {
        self.routine(|machine| machine.paint([x, y, width, height], colour))
    }

    /// Runs a routine and charges for it. One that must be tried again costs nothing yet, so the
    /// total does not depend on when the input arrives or the heap fills.
    #[inline(always)]
    fn routine(&mut self, run: impl FnOnce(&mut Self) -> Result<Word, Trap>) -> Result<Word, Trap> {
        if self.fuel <= 0 {
            return Err(Trap::OutOfFuel);
        }
        let outcome = run(self);
        if !matches!(outcome, Err(Trap::WantsInput | Trap::HeapFull(_))) {
            self.fuel -= fuel::ROUTINE;
        }
        outcome
    }

    #[inline(always)]
    fn run_builtin(&mut self, builtin: Builtin, arg: Word) -> Result<Word, Trap> {
        let (int, float) = (arg.cast_signed(), f64::from_bits(arg));
        Ok(match builtin {
            Builtin::PrintInt => self.print_int(int)?,
            Builtin::PrintHexFloat => self.print(&number::hex_float(float))?,
            Builtin::PrintJavaFloat => self.print(&decimal::java_float(float as f32))?,
            Builtin::PrintBoolWord => self.print(if arg == 0 { "false" } else { "true" })?,
            Builtin::ReadWordInt => {
                i64::from(self.next_word("an int", decimal::parse_int)?).cast_unsigned()
            }
            Builtin::ReadWordFloat => {
                f64::from(self.next_word("a float", decimal::parse_float)?).to_bits()
            }
            Builtin::PrintString => self.print_string(arg)?,
            Builtin::ReadLineInt => number::int_of_line(&self.next_line()?).cast_unsigned(),
            Builtin::ReadLineFloat => number::float_of_line(&self.next_line()?).to_bits(),
            Builtin::ReadLine => {
                let line = self.next_line()?;
                self.new_string(&line).inspect_err(|_| self.pending_line = Some(line))?
            }
            Builtin::IntToString => self.allocate(|heap| heap.int_to_string(int))?,
            Builtin::FloatToHexString => self.new_string(&number::hex_float(float))?,
            Builtin::ObjectId | Builtin::ClassName if arg == NULL => Err(FaultKind::NullReference)?,
            Builtin::ObjectId => self.heap.object_id(arg).ok_or(FaultKind::OutOfMemory)?,
            Builtin::ClassName => self.program.classes.info(self.heap.shape(arg)).name_string,
            Builtin::CopyArray => self.allocate(|heap| heap.copy_array(arg))?,
            Builtin::PrintIntLine => self.print(&format!("{int}\n"))?,
            Builtin::PrintFloatLine => self.print(&(number::js_float(float) + "\n"))?,
            Builtin::RandomInt => self.console.random(int).cast_unsigned(),
            Builtin::Clear => self.paint([0, 0, i64::MAX, i64::MAX], int)?,
            Builtin::Delay if !self.console.stops_for_delay() => 0,
            Builtin::Delay => return Err(Trap::Delay { milliseconds: int }),
        })
    }

    fn new_string(&mut self, text: &str) -> Result<Word, Trap> {
        self.allocate(|heap| heap.new_string(text))
    }

    #[inline(always)]
    fn paint(&mut self, [x, y, width, height]: [i64; 4], colour: i64) -> Result<Word, Trap> {
        self.fuel -= self.console.display.paint((x, y), (width, height), colour).cast_signed();
        self.finish_drawing()
    }

    #[inline(always)]
    pub(super) fn write_pixel(&mut self, x: i64, y: i64, colour: i64) -> Result<Word, Trap> {
        self.console.display.write(x, y, colour);
        self.finish_drawing()
    }

    #[inline(always)]
    fn finish_drawing(&self) -> Result<Word, Trap> {
        if self.console.display.is_watched() { Err(Trap::Drawn) } else { Ok(0) }
    }

    #[inline(always)]
    fn print_int(&mut self, int: i64) -> Result<Word, Trap> {
        let Some((bytes, count)) = short_decimal(int).and_then(short_ascii) else {
            return self.print(itoa::Buffer::new().format(int));
        };
        self.console.output.write_few(bytes, count);
        self.finish_printing()
    }

    #[inline(always)]
    fn print_string(&mut self, string: Word) -> Result<Word, Trap> {
        self.fuel -= fuel::for_bytes(self.heap.string_length(string) as usize);
        match short_ascii(string) {
            Some((bytes, count)) => self.console.output.write_few(bytes, count),
            None => self.heap.write_string(string, |piece| self.console.output.write(piece)),
        }
        self.finish_printing()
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
