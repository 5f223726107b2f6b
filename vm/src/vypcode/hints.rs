//! What to tell someone whose VYPcode is wrong.

use super::{Fault, FaultKind, Opcode, Place, Program};
use crate::advice::{Advice, Habits, MOST_NAMES, did_you_mean};

const COMMENTS: (&str, &str) = ("//… /*… --…", "a comment starts with `#` or `;`");

/// What other languages call an instruction, and its name here.
const SYNONYMS: Habits =
    Habits(&[("mov move load store ld st li ldc iload istore", "SET"), ("jmp goto br", "JUMP")]);

const INSTRUCTIONS: Habits = Habits(&[
    (
        "push pushs pop pops",
        "there is no push or pop: move `$SP` with `ADDI` or `SUBI`, and reach `[$SP]` with `SET`",
    ),
    (
        "cmp test jz jnz je jne jl jg jle jge beq bne if… jumpif… jumpeq…",
        "compare into a register with `EQI`, `LTI` or `GTI`, then use `JUMPZ` or `JUMPNZ`",
    ),
    (
        "ne neq nei neqi le lei lte ltei leq leqi ge gei gte gtei geq geqi",
        "the comparisons are `EQI`, `LTI` and `GTI`; `NOT` gives their opposites",
    ),
    ("ret ireturn", "write `RETURN` with the stack word that `CALL` wrote, as in `RETURN [$SP]`"),
    ("exit halt hlt end stop", "to end the program, `JUMP` to a label on its last line"),
    (
        "print println printi prints write out",
        "write `WRITEI`, `WRITEF` or `WRITES`, by the value's type",
    ),
    ("read input", "write `READI`, `READF` or `READS`, by the value's type"),
    ("inc dec iinc", "write `ADDI $0, $0, 1` or `SUBI $0, $0, 1`"),
    ("neg negi ineg", "subtract from zero, as in `SUBI $0, 0, $0`"),
    ("mod modi rem irem", "compute a remainder with `DIVI`, `MULI` and `SUBI`"),
    ("iadd isub imul idiv", "the type comes last: `ADDI`, `SUBI`, `MULI`, `DIVI`"),
    ("concat adds", "to join strings, `RESIZE` a `COPY` of one and add the other's words"),
    ("strlen len length", "`GETSIZE` gives the length of a string"),
    ("getchar setchar", "a string is a chunk: use `GETWORD` and `SETWORD`"),
    ("new alloc malloc free delete", "`CREATE` makes a chunk, and `DESTROY` frees it"),
    (
        "defvar createframe pushframe popframe enter leave",
        "there are no variables or frames: keep values in registers and in stack words such as `[$SP+1]`",
    ),
    ("const equ define", "a constant is defined with `CONSTANT name value`"),
    ("func function proc def", "a function starts with `LABEL name`"),
    ("nop", "leave the line out"),
    (
        ".…",
        "there are no directives with a dot: the header is a comment, and a label is `LABEL name`",
    ),
]);

/// By the word at which a line stops making sense.
pub(super) const OPERANDS: Habits = Habits(&[
    COMMENTS,
    (
        "int@… float@… string@… bool@… nil@…",
        "a literal has no type before it: write `5`, `1.5` or `\"text\"`",
    ),
    (
        "gf@… lf@… tf@…",
        "there are no named variables: use a register such as `$0`, or a stack word",
    ),
    ("'…", "a string stands between double quotes, and a character is a string or a number"),
    ("true false", "true is 1, and false is 0"),
    ("null nil", "a null reference is usually 0, which is no chunk's id"),
    (
        "%… r0 r1 r2 r3 r4 r5 r6 r7 ax bx eax ebx ecx edx rax rbx sp esp rsp fp bp ebp rbp",
        "a register starts with `$`, as in `$0` and `$SP`",
    ),
    (
        "#0… #1… #2… #3… #4… #5… #6… #7… #8… #9… #-…",
        "`#` starts a comment, so a number is written without it",
    ),
    (
        ".0… .1… .2… .3… .4… .5… .6… .7… .8… .9…",
        "a float needs a digit before its point, as in 0.5",
    ),
]);

pub(super) fn unknown_instruction(name: &str) -> Option<Advice> {
    if name.ends_with(':') {
        return Some(Advice::hint("a label is written `LABEL name`, without a colon"));
    }
    if let Some(meant) = SYNONYMS.hint(name) {
        return Some(Advice::respell(meant));
    }
    if let Some(hint) = INSTRUCTIONS.hint(name) {
        return Some(Advice::hint(hint));
    }
    if let Some(on_integers) = Opcode::from_name(&format!("{name}I")) {
        // This is only a guess, because `ADD` is as likely to mean `ADDF` as `ADDI`.
        return Some(Advice::guess(on_integers.name()));
    }
    did_you_mean(name, Opcode::ALL.into_iter().map(Opcode::name).chain(["ALIAS", "CONSTANT"]))
}

/// `name` comes without its `$`.
pub(super) fn unknown_register<'a>(
    name: &str,
    aliases: impl Iterator<Item = &'a str>,
    last: u64,
) -> Advice {
    let registers: Vec<_> =
        aliases.chain(["SP"]).take(MOST_NAMES).map(|it| format!("${it}")).collect();
    if let Some(advice) = did_you_mean(&format!("${name}"), registers.iter().map(String::as_str)) {
        return advice;
    }
    let known = format!("the registers are $0 to ${last}, $SP, and the names given by ALIAS");
    Advice::hint(match name {
        "PC" => "`$PC` cannot be named: `CALL` stores it, and `RETURN` sets it".to_owned(),
        _ if name.starts_with(|it: char| it.is_ascii_digit()) => known,
        _ => format!("{known}, as with `ALIAS {name} ${last}` before the first instruction"),
    })
}

impl Program {
    /// The likely cause of a fault.
    pub fn hint(&self, fault: &Fault) -> Option<String> {
        use Opcode::*;
        let Some(frame) = fault.frames.first() else {
            return matches!(fault.kind, FaultKind::OutOfMemory)
                .then(|| "the program's strings do not fit".to_owned());
        };
        let opcode = self.statements.iter().find(|it| it.span == frame.span)?.opcode;
        let hint = match (&fault.kind, opcode) {
            (FaultKind::UnknownLabel(name), _) => {
                let labels = self.labels.iter().map(|label| &*label.name);
                return did_you_mean(name, labels).map(|advice| advice.hint);
            }
            (
                FaultKind::NeverWritten(_)
                | FaultKind::BadReturn { .. }
                | FaultKind::OutsideStack { .. },
                Return,
            ) if frame.label.is_none() => {
                "no `CALL` is under way: did the run fall into this function, or `JUMP` to it?"
            }
            (FaultKind::NeverWritten(_) | FaultKind::OutsideStack { .. }, Return) => {
                "`RETURN` needs the return address, in the word that `CALL` wrote: is $SP restored, and is the offset right?"
            }
            (FaultKind::BadReturn { .. }, _) => {
                "was the word that CALL stored written over? `RETURN` takes the return address, not a result"
            }
            (FaultKind::NeverWritten(Place::Chunk { .. }), _) => {
                "the words that CREATE and RESIZE add hold nothing, not even 0; `SETWORD` writes one"
            }
            (FaultKind::NeverWritten(Place::Stack(_)), _) => {
                "is the offset right? The stack grows upwards, only `ADDI` and `SUBI` move $SP, and `CALL` does not"
            }
            (FaultKind::NeverWritten(_), _) => {
                "only $SP has a value from the start, and an instruction's destination comes first"
            }
            (FaultKind::OutsideStack { index: 0.., .. }, _) => {
                "is a recursion endless, or is $SP not restored?"
            }
            (FaultKind::OutsideStack { .. }, _) => {
                "$SP starts at 0 and the stack grows upwards: is more subtracted from it than was added?"
            }
            (FaultKind::NoSuchChunk(_), WriteS) => {
                "`WRITES` takes a string; a number is printed with `WRITEI` or `WRITEF`"
            }
            (FaultKind::NoSuchChunk(_), LtS | GtS | EqS) => {
                "this compares strings; integers have `EQI`, `LTI` and `GTI`"
            }
            (FaultKind::NoSuchChunk(0), GetWord | SetWord) => {
                "0 is no chunk's id: is this a null reference, or does the index stand before the chunk?"
            }
            (FaultKind::NoSuchChunk(0), _) => "0 is no chunk's id: is this a null reference?",
            (FaultKind::NoSuchChunk(_), Call) => "`CALL` takes a label, or a string that names one",
            (FaultKind::NoSuchChunk(_), _) => {
                "a chunk's id comes from `CREATE`, `COPY` or a string, and stands before the index or size"
            }
            (FaultKind::OutsideChunk { .. }, _) => {
                "indices run from 0 to one less than the size, and `RESIZE` makes a chunk larger"
            }
            (FaultKind::OutOfTime, _) => {
                "is a loop endless, or does a `RETURN` use an address that was written over?"
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
