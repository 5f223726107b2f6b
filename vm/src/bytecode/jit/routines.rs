//! What machine code calls for the instructions that are too long to spell out.

use super::context::Context;
use crate::bytecode::heap::Word;
use crate::bytecode::{Builtin, Element, fuel};

pub extern "C" fn builtin(context: &mut Context, builtin: &Builtin, arg: Word) -> Word {
    context.serve_for_fuel(|machine| machine.builtin(*builtin, arg))
}

pub extern "C" fn new_array(context: &mut Context, element: &Element, length: Word) -> Word {
    context.serve_for_fuel(|machine| machine.new_array(*element, length as u32))
}

pub extern "C" fn concat(context: &mut Context, left: Word, right: Word) -> Word {
    context.serve_for_fuel(|machine| machine.concat(left, right))
}

pub extern "C" fn substring(context: &mut Context, string: Word, start: i64, count: i64) -> Word {
    context.serve_for_fuel(|machine| machine.substring(string, start, count))
}

pub extern "C" fn display_width(context: &mut Context) -> Word {
    context.serve(|machine| Ok(machine.console.display.size().0.cast_unsigned()))
}

pub extern "C" fn display_height(context: &mut Context) -> Word {
    context.serve(|machine| Ok(machine.console.display.size().1.cast_unsigned()))
}

pub extern "C" fn read_pixel(context: &mut Context, x: i64, y: i64) -> Word {
    context.serve(|machine| Ok(machine.console.display.read(x, y).cast_unsigned()))
}

pub extern "C" fn write_pixel(context: &mut Context, x: i64, y: i64, colour: i64) -> Word {
    context.serve(|machine| machine.write_pixel(x, y, colour))
}

pub extern "C" fn write_box(
    context: &mut Context,
    x: i64,
    y: i64,
    width: i64,
    height: i64,
    colour: i64,
) -> Word {
    context.serve_for_fuel(|machine| machine.write_box(x, y, width, height, colour))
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
