//! The functions that a language provides, and the machines' routines behind them.

use quern_db::Extension;

use crate::Primitive;

/// A function or method that programs call without defining it.
#[derive(Debug, PartialEq, Eq)]
pub struct BuiltinFunction {
    pub name: &'static str,
    pub params: &'static [Primitive],
    /// Whether it takes one or more values of any printable types, in place of `params`.
    pub takes_anything: bool,
    pub result: Primitive,
    pub intrinsic: Intrinsic,
    /// The extension without which it does not exist.
    pub extension: Option<Extension>,
}

impl BuiltinFunction {
    pub(crate) const fn new(
        name: &'static str,
        params: &'static [Primitive],
        result: Primitive,
        intrinsic: Intrinsic,
    ) -> BuiltinFunction {
        BuiltinFunction { name, params, takes_anything: false, result, intrinsic, extension: None }
    }
}

/// What a built-in function does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intrinsic {
    /// Hands its arguments to one routine.
    Routine(Builtin),
    /// Prints each argument.
    PrintAll,
    /// Prints each argument, and then ends the line.
    PrintLine,
    /// The number of the receiver, as a string.
    ObjectToString,
}

/// A routine that every machine provides. Each is named for what it does, not for a language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// `(I32 or I64)`, in decimal.
    PrintInt,
    /// `(F64)`, as `0x1.8p1`.
    PrintHexFloat,
    /// `(F32)`, with the shortest digits in Java's format: `0.1`, `1.0E7`.
    PrintJavaFloat,
    /// `(Bool)`, as `true` or `false`.
    PrintBoolWord,
    /// `() -> I32`: the next word of the input. Fails on junk and at the end of the input.
    ReadWordInt,
    /// `() -> F32`: the next word of the input. Fails on junk and at the end of the input.
    ReadWordFloat,
    /// `(Str)`
    PrintString,
    /// `() -> I64`: the first word of the next line, or zero.
    ReadLineInt,
    /// `() -> F64`: the first word of the next line, or zero.
    ReadLineFloat,
    /// `() -> Str`: the next line without its end; empty at the end of the input.
    ReadLine,
    /// `(Str, Str) -> Str`
    Concat,
    /// `(Str) -> I64`, in code points.
    Length,
    /// `(Str, start: I64, count: I64) -> Str`: empty if `start` is outside or `count` negative.
    Substring,
    /// `(I64) -> Str`
    IntToString,
    /// `(F64) -> Str`, as `PrintHexFloat` prints it.
    FloatToHexString,
    /// `(Bool, I64 or F64)`, as JavaScript prints the number, on a line of its own.
    PrintNumberLine,
    /// `() -> I64`. This and the next seven use the display, and take only `I64`s.
    DisplayWidth,
    DisplayHeight,
    /// `(x, y) -> I64`
    ReadPixel,
    /// `(x, y, colour)`
    WritePixel,
    /// `(x, y, width, height, colour)`
    WriteBox,
    /// `(colour)`
    Clear,
    /// `(milliseconds)`
    Delay,
    /// `(bound) -> I64`
    RandomInt,
    /// `(FixedArray) -> FixedArray`
    CopyArray,
    /// `(Object) -> I64`: positive, the same for one object and different for two. Never null.
    ObjectId,
    /// `(Object) -> Str`: the name of its class. Never null.
    ClassName,
}
