//! Random IPPeCode. It has no nesting and no expressions, so it is written line by line.

use fastrand::Rng;

use super::{Generated, Mistake, Options};

const INTS: &[&str] = &["a", "count", "_b2", "$c", "%d", "&e"];
const STRINGS: &[&str] = &["\"\"", "\"word\"", "\"two words\"", "\"a<b&c>\"", "\"line\\n\""];
/// A title, and the line that has the mistake.
const MISTAKES: &[(&str, &str)] = &[
    ("An unknown operation code", "MOVE a 1"),
    ("A missing operand", "ADD a 1"),
    ("An extra operand", "PUSH 1 2"),
    ("A label in place of a variable", "MOV @a 1"),
    ("A variable in place of a label", "JUMP a"),
];
/// What a program may do beside arithmetic. Each program draws some of these.
const STEPS: &[fn(&mut Writer)] =
    &[Writer::branch, Writer::call, Writer::read, Writer::repeat, Writer::stack, Writer::string];

pub fn generate(mut rng: Rng, options: &Options) -> Generated {
    let mut steps: Vec<_> =
        STEPS.iter().copied().filter(|_| rng.usize(..16) < 4 + options.size).collect();
    steps.push(Writer::arithmetic);
    // The specification does not say how a negative quotient is rounded.
    let divides = rng.u8(..3) == 0;
    let least = if divides && !options.is_strict { 0 } else { -9 };
    if divides {
        steps.push(Writer::divide);
    }
    let ints = &INTS[..rng.usize(1..=INTS.len().min(2 + options.size))];
    let mut writer = Writer { rng, least, ints, lines: Vec::new(), input: String::new() };
    for name in ints {
        writer.lines.push(format!("MOV {name} {}", writer.rng.u8(..20)));
    }
    for _ in 0..2 + 3 * options.size {
        steps[writer.rng.usize(..steps.len())](&mut writer);
    }
    let Writer { mut rng, mut lines, input, .. } = writer;
    lines.extend(ints.iter().map(|name| format!("PRINTLN {name}")));
    let mistake = options.plants_mistake.then(|| {
        let (title, line) = MISTAKES[rng.usize(..MISTAKES.len())];
        lines.insert(rng.usize(..=lines.len()), line.to_owned());
        Mistake { title, section: "3" }
    });
    Generated { program: lay_out(&lines, &mut rng), input, mistake }
}

fn lay_out(lines: &[String], rng: &mut Rng) -> String {
    let is_lower_case = rng.u8(..5) == 0;
    let gap = [" ", " ", " ", "\t", "   "][rng.usize(..5)];
    let end = ["\n", "\n", "\n", "\n\n", " # a note\n"][rng.usize(..5)];
    let lay_out_line = |line: &String| {
        let (opcode, operands) = line.split_once(' ').unwrap_or((line, ""));
        let opcode = if is_lower_case { opcode.to_lowercase() } else { opcode.to_owned() };
        format!("{opcode}{gap}{operands}").trim_end().to_owned() + end
    };
    lines.iter().map(lay_out_line).collect()
}

struct Writer {
    rng: Rng,
    /// The least literal. If it is zero, no value is ever negative.
    least: i32,
    ints: &'static [&'static str],
    lines: Vec<String>,
    input: String,
}

impl Writer {
    /// The second operand is a literal, so that numbers grow slowly.
    fn arithmetic(&mut self) {
        let (target, source) = (self.variable(), self.operand());
        let (opcode, amount) = match self.rng.u8(..5) {
            0 => ("MUL", self.rng.i32(self.least.signum()..=2)),
            1 | 2 if self.least < 0 => ("SUB", self.rng.i32(self.least..100)),
            _ => ("ADD", self.rng.i32(self.least..100)),
        };
        self.lines.push(format!("{opcode} {target} {source} {amount}"));
    }

    fn divide(&mut self) {
        let (target, source) = (self.variable(), self.operand());
        self.lines.push(format!("DIV {target} {source} {}", self.rng.u8(1..10)));
    }

    fn branch(&mut self) {
        let (label, left, right) = (self.label(), self.operand(), self.operand());
        let opcode = if self.rng.bool() { "JUMPIFEQ" } else { "JUMPIFLT" };
        self.lines.push(format!("{opcode} {label} {left} {right}"));
        self.lines.extend([format!("PRINTLN {left}"), format!("LABEL {label}")]);
    }

    fn repeat(&mut self) {
        let (label, shown) = (self.label(), self.variable());
        self.lines.extend(["MOV pass 0".to_owned(), format!("LABEL {label}")]);
        self.lines.extend([format!("ADD {shown} {shown} pass"), "ADD pass pass 1".to_owned()]);
        self.lines.push(format!("JUMPIFLT {label} pass {}", self.rng.u8(1..6)));
    }

    fn call(&mut self) {
        let label = self.label();
        self.lines.extend([format!("JUMP {label}_end"), format!("LABEL {label}")]);
        self.arithmetic();
        self.lines.extend(["RETURN".into(), format!("LABEL {label}_end"), format!("CALL {label}")]);
    }

    fn stack(&mut self) {
        let pushes = [(); 2].map(|()| format!("PUSH {}", self.operand()));
        let pops = [(); 2].map(|()| format!("POP {}", self.variable()));
        self.lines.extend(pushes.into_iter().chain(pops));
    }

    fn read(&mut self) {
        let target = self.variable();
        self.input += &format!("{}\nsome text\n", self.rng.i32(self.least..50));
        self.lines.extend([
            format!("READINT {target}"),
            "READSTR text".into(),
            "PRINTLN text".into(),
        ]);
    }

    fn string(&mut self) {
        let string = STRINGS[self.rng.usize(..STRINGS.len())];
        self.lines.extend([format!("MOV text {string}"), "PRINT text".to_owned()]);
    }

    fn variable(&mut self) -> &'static str {
        self.ints[self.rng.usize(..self.ints.len())]
    }

    fn operand(&mut self) -> String {
        match self.rng.u8(..8) {
            0 | 1 => self.rng.i32(self.least..10).to_string(),
            _ => self.variable().to_owned(),
        }
    }

    fn label(&self) -> String {
        format!("@l{}", self.lines.len())
    }
}
