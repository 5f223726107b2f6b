//! What machine code calls for the instructions that are too long to spell out.

use super::context::Context;
use crate::bytecode::heap::Word;
use crate::bytecode::{Builtin, fuel};

pub extern "C" fn builtin(context: &mut Context, builtin: &Builtin, arg: Word) -> Word {
    context.serve_for_fuel(|machine| machine.builtin(*builtin, arg))
}

pub extern "C" fn new_array(context: &mut Context, length: Word) -> Word {
    context.serve(|machine| Ok(machine.heap.new_array(length as u32)?))
}

pub extern "C" fn concat(context: &mut Context, left: Word, right: Word) -> Word {
    context.serve(|machine| Ok(machine.heap.concat(left, right)?))
}

pub extern "C" fn substring(context: &mut Context, string: Word, start: i64, count: i64) -> Word {
    context.serve(|machine| Ok(machine.heap.substring(string, start, count)?))
}

pub extern "C" fn strings_are_equal(context: &mut Context, left: Word, right: Word) -> Word {
    context.serve_for_fuel(|machine| {
        machine.fuel -= fuel::for_comparison(&machine.heap, left, right);
        Ok(machine.heap.strings_are_equal(left, right).into())
    })
}

/// Gives a number that is less than, equal to or greater than zero.
pub extern "C" fn compare_strings(context: &mut Context, left: Word, right: Word) -> Word {
    context.serve_for_fuel(|machine| {
        machine.fuel -= fuel::for_comparison(&machine.heap, left, right);
        Ok((machine.heap.compare_strings(left, right) as i64).cast_unsigned())
    })
}
