//! What machine code calls for the work that is too long to spell out.
//!
//! Each routine takes the context and the fuel, and returns its result and the fuel that is left.

use super::context::{Context, Returned};
use super::graph::Routine;
use crate::bytecode::Builtin;
use crate::bytecode::fuel::{self, Fuel};
use crate::bytecode::heap::Word;

pub fn address_of(routine: Routine) -> *const () {
    match routine {
        Routine::Builtin(_) => builtin as *const (),
        Routine::WriteBox => write_box as *const (),
        Routine::Concat => concat as *const (),
        Routine::Substring => substring as *const (),
        Routine::CompareStrings => compare_strings as *const (),
        Routine::StringsDiffer => strings_differ as *const (),
    }
}

/// Gives functions the calling convention of [`Code`](super::context::Code).
macro_rules! routines {
    ($($(#[$doc:meta])* $visibility:vis fn $name:ident $params:tt $body:block)*) => {$(
        $(#[$doc])*
        #[cfg(not(all(windows, target_arch = "x86_64")))]
        $visibility extern "C" fn $name $params -> Returned $body

        $(#[$doc])*
        #[cfg(all(windows, target_arch = "x86_64"))]
        $visibility extern "sysv64" fn $name $params -> Returned $body
    )*};
}

routines! {
    /// Returns no fuel, which makes the unit's caller exit too.
    pub fn note_exit(context: &mut Context, record: usize, frame: *mut Word) {
        context.note_exit(record, frame);
        Returned { result: 0, fuel: 0 }
    }

    fn builtin(context: &mut Context, fuel: Fuel, arg: Word, builtin: Builtin) {
        context.serve(fuel, |machine| machine.builtin(builtin, arg))
    }

    fn write_box(context: &mut Context, fuel: Fuel, x: i64, y: i64, width: i64, height: i64, colour: i64) {
        context.serve(fuel, |machine| machine.write_box(x, y, width, height, colour))
    }

    fn concat(context: &mut Context, fuel: Fuel, left: Word, right: Word) {
        context.serve(fuel, |machine| machine.allocate(|heap| heap.concat(left, right)))
    }

    fn substring(context: &mut Context, fuel: Fuel, string: Word, start: i64, count: i64) {
        context.serve(fuel, |machine| machine.allocate(|heap| heap.substring(string, start, count)))
    }

    /// Gives a number that is less than, equal to or greater than zero.
    fn compare_strings(context: &mut Context, fuel: Fuel, left: Word, right: Word) {
        let heap = context.heap();
        let fuel = fuel - fuel::for_comparison(heap, left, right);
        Returned { result: (heap.compare_strings(left, right) as i64).cast_unsigned(), fuel }
    }

    fn strings_differ(context: &mut Context, fuel: Fuel, left: Word, right: Word) {
        let heap = context.heap();
        let fuel = fuel - fuel::for_comparison(heap, left, right);
        Returned { result: (!heap.strings_are_equal(left, right)).into(), fuel }
    }
}
