//! Rewrites a line of target code that is written as another language would have it.
//!
//! A rewrite is offered only if the language's own reader accepts the result.

use quern_vm::{ippe, parir, vypcode};

use crate::Repair;
use crate::target::Target;

/// How a language writes what others write differently.
struct Spelling {
    comment_sign: &'static str,
    foreign_comment_signs: &'static [&'static str],
    /// What stands before the name in the definition of a label.
    label_definition: &'static str,
    /// What a label's name starts with.
    label_sign: &'static str,
    /// The instructions whose first operand may be a label.
    takes_label: &'static [&'static str],
    has_commas: bool,
    /// Other names for an instruction, with blanks between them, and its name here.
    instructions: &'static [(&'static str, &'static str)],
    /// Other spellings of a part of an operand.
    operands: &'static [(&'static str, &'static str)],
    is_well_formed: fn(&str) -> bool,
}

const VYPCODE: Spelling = Spelling {
    comment_sign: "#",
    foreign_comment_signs: &["//", "--"],
    label_definition: "LABEL ",
    label_sign: "",
    takes_label: &[],
    has_commas: true,
    instructions: &[
        ("jz", "JUMPZ"),
        ("jnz", "JUMPNZ"),
        ("ret", "RETURN"),
        ("iadd", "ADDI"),
        ("isub", "SUBI"),
        ("imul", "MULI"),
        ("idiv", "DIVI"),
        ("strlen len length", "GETSIZE"),
        ("const", "CONSTANT"),
    ],
    operands: &[],
    is_well_formed: |line| {
        // A line by itself lacks the names of its file, so only its syntax counts.
        let problems = vypcode::read(&line.into(), vypcode::DEFAULT_REGISTERS).problems;
        problems.iter().all(|problem| !problem.kind.is_syntactic())
    },
};

const PARIR: Spelling = Spelling {
    comment_sign: "//",
    foreign_comment_signs: &["# ", ";", "--"],
    label_definition: ".",
    label_sign: ".",
    takes_label: &["push"],
    has_commas: true,
    instructions: &[
        ("jump goto", "jmp"),
        ("return", "ret"),
        ("hlt", "halt"),
        ("lte leq", "le"),
        ("gte geq", "ge"),
        ("println __print", "print"),
        ("rand random randi rnd random_int __random_int __randi", "irnd"),
        ("sleep wait __delay", "delay"),
        ("__write", "write"),
        ("write_box __write_box", "writebox"),
    ],
    operands: &[("#pc", "#PC"), (",", ":")],
    is_well_formed: parir::is_instruction,
};

const IPPECODE: Spelling = Spelling {
    comment_sign: "#",
    foreign_comment_signs: &["//", ";", "--"],
    label_definition: "LABEL @",
    label_sign: "@",
    takes_label: &["LABEL", "JUMP", "JUMPIFEQ", "JUMPIFLT", "CALL"],
    has_commas: false,
    instructions: &[
        ("move set", "MOV"),
        ("jmp goto", "JUMP"),
        ("ret", "RETURN"),
        ("pushs", "PUSH"),
        ("pops", "POP"),
        ("divi idiv", "DIV"),
        ("strlen length", "LEN"),
        ("getchar charat", "GETAT"),
    ],
    operands: &[],
    is_well_formed: |line| ippe::text::read(line).is_ok(),
};

/// The repair of the malformed line that holds `offset`.
pub(crate) fn repair_line(text: &str, target: Target, offset: usize) -> Option<Repair> {
    let spelling = match target {
        Target::VypCode { .. } => VYPCODE,
        Target::ParIr => PARIR,
        Target::IppeText => IPPECODE,
        Target::IppeXml => return None,
    };
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    let rest = text[start..].trim_start_matches([' ', '\t', '\u{feff}']);
    let line = rest.split(['\n', '\r']).next()?.trim_end();
    if (spelling.is_well_formed)(line) {
        return None;
    }
    let (code, comment) = spelling.split_comment(line)?;
    let mended =
        spelling.rewrite(code.trim_end(), text) + &code[code.trim_end().len()..] + &comment;
    let start = text.len() - rest.len();
    (spelling.is_well_formed)(&mended)
        .then(|| Repair { range: start..start + line.len(), text: mended })
}

impl Spelling {
    /// The line's code, and its comment with the right sign. There is no answer if the sign may
    /// as well mean something else, as a `;` between two instructions does.
    fn split_comment<'l>(&self, line: &'l str) -> Option<(&'l str, String)> {
        let signs = || self.foreign_comment_signs.iter().chain([&self.comment_sign]);
        let found = outside_strings(line).find_map(|(at, _)| {
            let sign = signs().find(|sign| line[at..].starts_with(**sign))?.trim_end();
            // In `4//2`, the sign is more likely an operator.
            let stands_apart = at == 0 || line[..at].ends_with([' ', '\t', ';']);
            (stands_apart || sign.len() == 1).then_some((at, sign))
        });
        let Some((at, sign)) = found else { return Some((line, String::new())) };
        let (code, remark) = (&line[..at], &line[at + sign.len()..]);
        let ends_instruction = sign == ";" && at > 0;
        if ends_instruction && remark.is_empty() {
            return Some((code.trim_end(), String::new()));
        }
        let next = || self.rewrite(remark.split(';').next().unwrap_or(remark).trim(), "");
        let is_separator =
            ends_instruction && (!code.ends_with([' ', '\t']) || (self.is_well_formed)(&next()));
        let is_decrement = sign == "--" && at > 0 && remark.is_empty();
        if is_separator || is_decrement {
            return None;
        }
        Some((code, format!("{}{remark}", self.comment_sign)))
    }

    fn rewrite(&self, code: &str, file: &str) -> String {
        if let Some(label) = code.strip_suffix(':').filter(|it| !it.contains(char::is_whitespace)) {
            return format!("{}{}", self.label_definition, label.trim_start_matches(['.', '@']));
        }
        let (written, rest) = code.split_at(code.find([' ', '\t']).unwrap_or(code.len()));
        let is_written = |name: &str| name.eq_ignore_ascii_case(written);
        let synonym = self.instructions.iter().find(|(names, _)| names.split(' ').any(is_written));
        let instruction = synonym.map_or(written, |&(_, name)| name);

        let mut operands = with_double_quotes(rest);
        for (foreign, own) in self.operands {
            operands = operands.replace(foreign, own);
        }
        if !self.has_commas {
            operands = without_commas(&operands);
        }
        if self.takes_label.iter().any(|it| it.eq_ignore_ascii_case(instruction))
            && let Some(name) = operands.split_whitespace().next()
            && !name.starts_with(self.label_sign)
            && self.defines_label(file, name)
        {
            operands = operands.replacen(name, &format!("{}{name}", self.label_sign), 1);
        }
        format!("{instruction}{operands}")
    }

    /// Whether a line defines the label, even if it too lacks the sign.
    fn defines_label(&self, file: &str, name: &str) -> bool {
        file.split(['\n', '\r']).any(|line| {
            let mut words = line.split_whitespace();
            match words.next() {
                Some(first) if first.eq_ignore_ascii_case("LABEL") => {
                    words.next().is_some_and(|it| it.trim_start_matches(self.label_sign) == name)
                }
                first => first.and_then(|it| it.strip_prefix(self.label_sign)) == Some(name),
            }
        })
    }
}

/// Each character that is in no string, with its offset. Either kind of quote makes a string.
fn outside_strings(line: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut quote, mut is_escaped) = (None, false);
    line.char_indices().filter(move |&(_, character)| {
        let was_outside = quote.is_none();
        match quote {
            None if matches!(character, '"' | '\'') => quote = Some(character),
            Some(open) if character == open && !is_escaped => quote = None,
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
        was_outside && quote.is_none()
    })
}

/// For one string in single quotes. A lone character stays, as its number may be meant.
fn with_double_quotes(operands: &str) -> String {
    match operands.split('\'').collect::<Vec<_>>()[..] {
        [before, text, after] if text.chars().count() > 1 && !operands.contains(['"', '\\']) => {
            format!("{before}\"{text}\"{after}")
        }
        _ => operands.to_owned(),
    }
}

fn without_commas(operands: &str) -> String {
    let (mut mended, mut copied) = (String::new(), 0);
    for (at, _) in outside_strings(operands).filter(|&(_, it)| it == ',') {
        // In `1,5`, the comma may be a decimal one.
        let is_digit = |it: char| it.is_ascii_digit();
        let (before, after) = (&operands[copied..at], &operands[at + 1..]);
        if !(before.ends_with(is_digit) && after.starts_with(is_digit)) {
            mended.extend([before, if after.starts_with(' ') { "" } else { " " }]);
            copied = at + 1;
        }
    }
    mended + &operands[copied..]
}
