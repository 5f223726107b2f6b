//! What to tell someone whose PArIR is wrong.

use super::fuse::Op;
use super::{FaultKind, Opcode};
use crate::advice::{Advice, Habits, did_you_mean};

const COMMENTS: (&str, &str) = (";… #… /*… --…", "a comment starts with `//`");

const INSTRUCTIONS: Habits = Habits(&[
    COMMENTS,
    ("pop", "`drop` discards the top value, and `st` stores it"),
    ("store sto istore fstore mov move set", "push the value, the index and the level, then `st`"),
    ("load ld lda iload fload get", "a variable is read with `push [index:level]`"),
    ("ldc bipush sipush iconst… const pushi pushf pushs", "a constant is pushed with `push 5`"),
    ("jump goto br", "push the address, as in `push #PC+4`, then `jmp`"),
    (
        "jz jnz je jne jl jg jle jge jmpz jmpf jumpz jumpif… cjump beq bne if…",
        "push the condition and then the address; `cjmp` jumps if the condition is not 0",
    ),
    ("cmp test", "the comparisons are `eq`, `lt`, `le`, `gt` and `ge`"),
    ("ne noteq", "write `eq`, then `not`"),
    ("lte leq gte geq", "write `le` or `ge`"),
    ("neg ineg", "to negate the top value, write `push 0`, then `sub`"),
    (
        "iadd fadd addi addf isub imul idiv subi muli divi",
        "there is one type: write `add`, `sub`, `mul` or `div`",
    ),
    ("plus minus times sum mult divide", "write `add`, `sub`, `mul` or `div`"),
    ("rem irem", "write `mod`"),
    (
        "round floor trunc i2f f2i cast",
        "all numbers are floats; subtract `x mod 1` to truncate `x`",
    ),
    ("return ireturn", "write `ret`"),
    ("invoke… jsr", "push the arguments, their count and `.name`, then `call`"),
    ("exit end stop hlt", "a program ends with `halt`"),
    ("label func function fun def proc", "a label is written `.name`, on a line of its own"),
    (
        "enter leave openframe closeframe pushframe popframe createframe",
        "`oframe` opens a frame, and `cframe` closes it",
    ),
    ("println printi out", "write `print`"),
    ("rand random randi rnd random_int", "write `irnd`"),
    ("sleep wait", "write `delay`"),
    ("write_box box", "write `writebox`"),
    ("swap", "there is no way to swap: push the operands in the other order"),
    (
        "__…",
        "this is PArL's spelling; PArIR has `print`, `write`, `writebox`, `delay`, `width`, `height` and `irnd`",
    ),
]);

const OPERANDS: Habits = Habits(&[
    ("true false", "true is `push 1`, and false is `push 0`"),
    ("\"… '…", "PArIR has no strings or characters, only numbers"),
    ("0x…", "a hexadecimal number is written as a colour, such as `#00ff00`"),
    ("pc… #pc… $pc…", "a relative address is written `#PC+4` or `#PC-4`, in capitals"),
    ("[… +[… (…", "a slot is `[index:level]`: two whole numbers from 0 up, with a colon between"),
    ("width height __width __height", "`width` and `height` are instructions, which push the size"),
]);

/// For a line that does not parse. Lines with the same hint have the same cause. Only the line's
/// first word is ever respelt.
pub(super) fn malformed(line: &str) -> Option<Advice> {
    let mut words = line.split_whitespace();
    let (word, operand) = (words.next()?, words.next().unwrap_or_default());
    let last = words.find(|word| word.starts_with([';', '#']));
    let hint = match Opcode::named(word) {
        _ if word.ends_with(':') => "a label is written `.name`, without a colon",
        _ if line.contains(';') && !line.ends_with(';') || last.is_some() => COMMENTS.1,
        _ if line.ends_with(';') => "a line of PArIR does not end in `;`",
        Some(_) if operand == "#" => COMMENTS.1,
        Some(opcode) => return usage(opcode).map(Advice::hint),
        None if word.eq_ignore_ascii_case("push") || word.eq_ignore_ascii_case("pusha") => {
            let is_name = operand.starts_with(char::is_alphabetic);
            OPERANDS.hint(operand).or(is_name.then_some(
                "a label needs its dot, as in `.name`, and a variable is a slot, as in `[0:0]`",
            ))?
        }
        None if word.eq_ignore_ascii_case("main") => "a label starts with a dot: `.main`",
        None => {
            let names = Opcode::names().chain(["push", "pusha"]);
            return INSTRUCTIONS.hint(word).map(Advice::hint).or_else(|| did_you_mean(word, names));
        }
    };
    Some(Advice::hint(hint))
}

/// What has to be pushed for an instruction, in order.
pub(super) fn usage(opcode: Opcode) -> Option<String> {
    use Opcode::*;
    let operands = match opcode {
        Nop | Halt | Return | CloseFrame | Width | Height => return None,
        Drop | Dup | Inc | Dec | Not | Print => "one value",
        Add | Mul | Max | Min | And | Or | Equal | NotEqual => "two values",
        Sub | Div | Mod | Less | LessEqual | Greater | GreaterEqual => {
            "the right operand, then the left one"
        }
        Random => "the upper bound",
        Jump => "the address",
        JumpIf => "the condition, then the address",
        Call => "the arguments, their count, then the address",
        ReturnArray | PrintArray => "the values, then their count",
        DupArray => "the count, then the value",
        OpenFrame | Alloc => "the number of slots",
        Store => "the value, the slot's index, then the frame's level",
        StoreArray => "the values, their count, the first slot's index, then the frame's level",
        Delay => "the milliseconds",
        Write => "the colour, y, then x",
        WriteBox => "the colour, the height, the width, y, then x",
        Read => "y, then x",
        Clear => "the colour",
    };
    Some(format!("before `{}`, push {operands}", opcode.name()))
}

/// What an instruction that found the operand stack empty was looking for.
pub(super) fn missing_operand(op: Op) -> Option<String> {
    match op {
        Op::Plain(opcode) => usage(opcode),
        Op::LoadIndexed(_) => Some("before `push +[i:l]`, push the offset".to_owned()),
        Op::LoadArray(_) => Some("before `pusha`, push the count of elements".to_owned()),
        _ => None,
    }
}

/// The likely cause of a fault in `op`.
pub(super) fn fault(kind: &FaultKind, op: Op, has_frames: bool) -> Option<String> {
    const LEVELS: &str = "level 0 is the newest frame, and each `oframe` or `call` adds one";
    let hint = match (kind, op) {
        (FaultKind::NoSuchFrame(_), Op::Plain(Opcode::CloseFrame | Opcode::Return)) => {
            "more frames were closed than opened: each `cframe` needs its own `oframe`"
        }
        (FaultKind::NoSuchFrame(_), _) if !has_frames => {
            "no frame is open: push the number of slots, then `oframe`"
        }
        (FaultKind::NoSuchFrame(_) | FaultKind::BadIndex(_), Op::Plain(opcode)) => {
            return Some(format!("{}; {LEVELS}", usage(opcode)?));
        }
        (FaultKind::NoSuchFrame(_), _) => {
            return Some(format!("a slot is `[index:level]`, in that order; {LEVELS}"));
        }
        (FaultKind::BadJump(_), Op::Plain(opcode)) => {
            let offsets = "`#PC` is the `push` itself, and blank lines and comments do not count";
            return Some(format!("{}; {offsets}", usage(opcode)?));
        }
        (FaultKind::OutOfTime, _) => "is a loop endless? `cjmp` jumps when its condition is true",
        (FaultKind::OutOfMemory, _) => {
            "is a recursion endless, or does a loop leave values or frames behind?"
        }
        _ => return None,
    };
    Some(hint.to_owned())
}
