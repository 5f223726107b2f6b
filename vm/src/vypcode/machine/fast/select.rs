//! Choosing an op's handler. An action is compiled once for each way that its operands can lie.

use super::actions::*;
use super::mode::{CELL, FRAME, POINTER, RESULT, STACK};
use super::{Action, Handler, Mode, action, both, threaded};
use crate::vypcode::machine::decode::Kind;
use crate::vypcode::machine::step::bits;

/// An op's kind, and the modes of its operands.
pub type Shape = (Kind, [Mode; 3]);

/// The handler for an op that has the ops `next` after it. `chained` is the same ops, with the
/// mode [`RESULT`] wherever it applies.
pub fn handler(shape: Shape, chained: &[Shape], next: &[Shape]) -> Handler {
    let (kind, [_, second, third]) = shape;
    let join = |next| match (second, third) {
        (CELL, CELL) => joined::<CELL, CELL>(shape, next),
        (CELL, FRAME) => joined::<CELL, FRAME>(shape, next),
        (FRAME, CELL) => joined::<FRAME, CELL>(shape, next),
        _ if kind == Kind::MovePointer => followed_by(move_pointer, next),
        _ => None,
    };
    join(chained).or_else(|| join(next)).unwrap_or_else(|| match second {
        FRAME => with_second::<FRAME>(shape),
        STACK => with_second::<STACK>(shape),
        _ => with_second::<CELL>(shape),
    })
}

/// Passing from one handler to the next costs as much as a simple instruction. So the commonest
/// ops take on the next few too, if they are among those that compilers put between all the others.
fn joined<const B: Mode, const C: Mode>(
    (kind, [first, ..]): Shape,
    next: &[Shape],
) -> Option<Handler> {
    match (kind, first) {
        (Kind::Set, CELL) => followed_by(set::<CELL, B>, next),
        (Kind::Set, FRAME) => followed_by(set::<FRAME, B>, next),
        (Kind::AddI, CELL) => followed_by(integers::<CELL, B, C>(i64::wrapping_add), next),
        (Kind::SubI, CELL) => followed_by(integers::<CELL, B, C>(i64::wrapping_sub), next),
        (Kind::MulI, CELL) => followed_by(integers::<CELL, B, C>(i64::wrapping_mul), next),
        (Kind::GetWord, CELL) => followed_by(get_word::<B, C>, next),
        _ => None,
    }
}

fn followed_by(first: impl Action, next: &[Shape]) -> Option<Handler> {
    // What is done with a result: it is kept in a variable, or is a chunk to look in.
    const STORE: Shape = (Kind::Set, [FRAME, RESULT, CELL]);
    const LOAD: Shape = (Kind::GetWord, [CELL, RESULT, CELL]);
    let (store, load) = (set::<FRAME, RESULT>, get_word::<RESULT, CELL>);
    let call_method = both(load, call_string::<FRAME, RESULT>);
    Some(match *next {
        [STORE, (Kind::JumpIfLess, [CELL, RESULT, CELL]), ..] => {
            threaded(both(first, both(store, if_less::<RESULT, CELL>())))
        }
        [STORE, (Kind::JumpIfLess, [CELL, CELL, RESULT]), ..] => {
            threaded(both(first, both(store, if_less::<CELL, RESULT>())))
        }
        [STORE, ..] => threaded(both(first, store)),
        [LOAD, LOAD, (Kind::CallString, [FRAME, RESULT, _]), ..] => {
            threaded(both(first, both(load, call_method)))
        }
        [LOAD, (Kind::CallString, [FRAME, RESULT, _]), ..] => threaded(both(first, call_method)),
        [LOAD, ..] => threaded(both(first, load)),
        [(Kind::JumpIfLess, [CELL, RESULT, CELL]), ..] => {
            threaded(both(first, if_less::<RESULT, CELL>()))
        }
        [(Kind::JumpUnlessLess, [CELL, RESULT, CELL]), ..] => {
            threaded(both(first, unless_less::<RESULT, CELL>()))
        }
        [(Kind::JumpUnlessLess, [CELL, CELL, RESULT]), ..] => {
            threaded(both(first, unless_less::<CELL, RESULT>()))
        }

        [(Kind::Set, [FRAME, CELL, _]), ..] => threaded(both(first, set::<FRAME, CELL>)),
        [(Kind::Set, [CELL, FRAME, _]), ..] => threaded(both(first, set::<CELL, FRAME>)),
        [(Kind::GetWord, [CELL, CELL, CELL]), ..] => threaded(both(first, get_word::<CELL, CELL>)),
        [(Kind::JumpIfLess, [CELL, CELL, CELL]), ..] => {
            threaded(both(first, if_less::<CELL, CELL>()))
        }
        [(Kind::JumpUnlessLess, [CELL, CELL, CELL]), ..] => {
            threaded(both(first, unless_less::<CELL, CELL>()))
        }
        [(Kind::JumpUnlessLess, [CELL, FRAME, CELL]), ..] => {
            threaded(both(first, unless_less::<FRAME, CELL>()))
        }
        [(Kind::Call, [FRAME, ..]), ..] => threaded(both(first, call::<FRAME>)),
        [(Kind::CallString, [FRAME, CELL, _]), ..] => {
            threaded(both(first, call_string::<FRAME, CELL>))
        }
        [(Kind::Return, [FRAME, ..]), ..] => threaded(both(first, leave::<FRAME>)),
        [(Kind::MovePointer, _), (Kind::Return, [FRAME, ..]), ..] => {
            threaded(both(first, both(move_pointer, leave::<FRAME>)))
        }
        _ => return None,
    })
}

fn with_second<const B: Mode>(shape: Shape) -> Handler {
    match shape.1[2] {
        FRAME => single::<B, FRAME>(shape),
        STACK => single::<B, STACK>(shape),
        _ => single::<B, CELL>(shape),
    }
}

fn single<const B: Mode, const C: Mode>((kind, [first, ..]): Shape) -> Handler {
    match (kind, first) {
        (Kind::Set, CELL) => threaded(set::<CELL, B>),
        (Kind::Set, POINTER) => threaded(set::<POINTER, B>),
        (Kind::Set, FRAME) => threaded(set::<FRAME, B>),
        (Kind::Set, _) => threaded(set::<STACK, B>),
        (Kind::MovePointer, _) => threaded(move_pointer),
        (Kind::AddI, POINTER) => threaded(integers::<POINTER, B, C>(i64::wrapping_add)),
        (Kind::SubI, POINTER) => threaded(integers::<POINTER, B, C>(i64::wrapping_sub)),

        (Kind::SetWord, CELL | POINTER) => threaded(set_word::<CELL, B, C>),
        (Kind::SetWord, FRAME) => threaded(set_word::<FRAME, B, C>),
        (Kind::SetWord, _) => threaded(set_word::<STACK, B, C>),

        (Kind::Jump, _) => threaded(jump),
        (Kind::JumpZ, _) => threaded(branch::<B, true>),
        (Kind::JumpNz, _) => threaded(branch::<B, false>),
        (Kind::Call, FRAME) => threaded(call::<FRAME>),
        (Kind::Call, _) => threaded(call::<STACK>),
        (Kind::CallString, FRAME) => threaded(call_string::<FRAME, B>),
        (Kind::CallString, _) => threaded(call_string::<STACK, B>),
        (Kind::Return, CELL | POINTER) => threaded(leave::<CELL>),
        (Kind::Return, FRAME) => threaded(leave::<FRAME>),
        (Kind::Return, _) => threaded(leave::<STACK>),

        (_, CELL) => into_register::<B, C>(kind),
        _ => slow(),
    }
}

fn into_register<const B: Mode, const C: Mode>(kind: Kind) -> Handler {
    match kind {
        Kind::Create => threaded(create::<B>),
        Kind::Copy => threaded(copy::<B>),
        Kind::GetSize => threaded(get_size::<B>),
        Kind::GetWord => threaded(get_word::<B, C>),

        Kind::AddI => threaded(integers::<CELL, B, C>(i64::wrapping_add)),
        Kind::SubI => threaded(integers::<CELL, B, C>(i64::wrapping_sub)),
        Kind::MulI => threaded(integers::<CELL, B, C>(i64::wrapping_mul)),
        Kind::DivI => threaded(divide::<B, C>),
        Kind::AddF => threaded(floats::<B, C>(|a, b| bits(a + b))),
        Kind::SubF => threaded(floats::<B, C>(|a, b| bits(a - b))),
        Kind::MulF => threaded(floats::<B, C>(|a, b| bits(a * b))),
        Kind::DivF => threaded(floats::<B, C>(|a, b| bits(a / b))),
        Kind::Int2Float => threaded(integers::<CELL, B, CELL>(|a, _| bits(a as f64))),
        Kind::Float2Int => threaded(floats::<B, CELL>(|a, _| a as i64)),

        Kind::LtI => threaded(test::<B, C>(|a, b| a < b)),
        Kind::EqI => threaded(test::<B, C>(|a, b| a == b)),
        Kind::LtF => threaded(floats::<B, C>(|a, b| (a < b).into())),
        Kind::EqF => threaded(floats::<B, C>(|a, b| (a == b).into())),
        Kind::And => threaded(test::<B, C>(|a, b| a != 0 && b != 0)),
        Kind::Or => threaded(test::<B, C>(|a, b| a != 0 || b != 0)),

        Kind::JumpIfLess => threaded(if_less::<B, C>()),
        Kind::JumpUnlessLess => threaded(unless_less::<B, C>()),
        Kind::JumpIfEqual => threaded(compare::<B, C, 1>(|a, b| a == b)),
        Kind::JumpUnlessEqual => threaded(compare::<B, C, 0>(|a, b| a != b)),
        _ => slow(),
    }
}

fn if_less<const B: Mode, const C: Mode>() -> impl Action {
    compare::<B, C, 1>(|a, b| a < b)
}

fn unless_less<const B: Mode, const C: Mode>() -> impl Action {
    compare::<B, C, 0>(|a, b| a >= b)
}

fn slow() -> Handler {
    threaded(action(|_, _| None))
}
