//! Lays a tree out as text. Each program has its own habits of indenting and bracketing.

mod expression;

use fastrand::Rng;

use super::grammar::{Grammar, Spelling};
use super::tree::{ARRAY_LENGTH, Expr, Item, Program, Stmt, Type, Variable};
use expression::Brackets;

pub fn print(program: &Program, grammar: &Grammar, mut rng: Rng) -> String {
    let spelling = &grammar.spelling;
    let mut printer = Printer {
        spelling,
        class_names: &program.class_names,
        indent: ["    ", "    ", "  ", "\t"][rng.usize(..4)],
        brackets: match rng.u8(..8) {
            0 => Brackets::Redundant,
            1 | 2 => Brackets::Every,
            _ => Brackets::Needed,
        },
        print: spelling.prints[rng.usize(..spelling.prints.len())],
        omits_braces: grammar.has_bare_bodies && rng.bool(),
        omits_spaces: rng.u8(..6) == 0,
        joins_lines: rng.u8(..8) == 0,
        has_comments: rng.u8(..8) == 0,
        rng,
        depth: 0,
        text: String::new(),
    };
    program.items.iter().for_each(|item| printer.item("", item));
    printer.text.trim_start().to_owned() + "\n"
}

struct Printer<'a> {
    spelling: &'a Spelling,
    class_names: &'a [String],
    indent: &'static str,
    brackets: Brackets,
    print: fn(&str, Type) -> String,
    omits_braces: bool,
    omits_spaces: bool,
    joins_lines: bool,
    has_comments: bool,
    rng: Rng,
    depth: usize,
    text: String,
}

impl Printer<'_> {
    fn item(&mut self, modifier: &str, item: &Item) {
        match item {
            Item::Variable(variable, value) => {
                let definition = self.definition(&[(variable.clone(), value.clone())]);
                self.line(&format!("{modifier}{definition};"));
            }
            Item::Function(function) => {
                let declare = |it: &Variable| self.declaration(it, &brackets(it.ty));
                let params = function.params.iter().map(declare).collect::<Vec<_>>().join(", ");
                let params = if params.is_empty() { self.spelling.no_params } else { &params };
                let result = self.spell(function.result).to_owned() + &brackets(function.result);
                let header = (self.spelling.header)(&function.name, params, &result);
                self.braced(&format!("{modifier}{header} "), |it| it.statements(&function.body));
            }
            Item::Class(class, parent, members) => {
                let names = self.class_names;
                self.braced(&format!("class {} : {} ", names[*class], names[*parent]), |this| {
                    members.iter().for_each(|(modifier, member)| this.item(modifier, member));
                });
            }
            Item::Main(body) => match self.spelling.main {
                Some((header, last)) => self.braced(&format!("{header} "), |this| {
                    this.statements(body);
                    last.into_iter().for_each(|it| this.line(it));
                }),
                None => self.statements(body),
            },
            Item::Verbatim(lines) => lines.lines().for_each(|it| self.line(it)),
        }
    }

    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|it| self.statement(it));
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::If(condition, body, otherwise) => {
                self.body(&format!("if ({}) ", self.expression(condition)), body);
                match otherwise.as_deref() {
                    Some([chained @ Stmt::If(..)]) if self.omits_braces => {
                        self.line("else");
                        self.statement(chained);
                    }
                    Some(otherwise) => self.body("else ", otherwise),
                    None => {}
                }
            }
            Stmt::While(condition, body) => {
                self.body(&format!("while ({}) ", self.expression(condition)), body);
            }
            Stmt::For(start, condition, step, body) => {
                let start = start.as_ref().and_then(|it| self.simple(it)).unwrap_or(";".into());
                let step = step.as_ref().map(|it| self.expression(it)).unwrap_or_default();
                self.body(&format!("for ({start} {}; {step}) ", self.expression(condition)), body);
            }
            Stmt::Block(body) => self.braced("", |it| it.statements(body)),
            Stmt::Verbatim(lines) => lines.lines().for_each(|it| self.line(it)),
            _ => self.simple(statement).into_iter().for_each(|it| self.line(&it)),
        }
    }

    /// The text of a statement that holds no other.
    fn simple(&self, statement: &Stmt) -> Option<String> {
        Some(match statement {
            Stmt::Define(variables) => self.definition(variables) + ";",
            Stmt::Expr(value) => self.expression(value) + ";",
            Stmt::Print(value) => (self.print)(&self.expression(value), value.ty),
            Stmt::Keyword(word, operands) if operands.is_empty() => format!("{word};"),
            Stmt::Keyword(word, operands) => format!("{word} {};", self.list(operands)),
            _ => return None,
        })
    }

    fn body(&mut self, head: &str, body: &[Stmt]) {
        if self.omits_braces
            && let [only @ (Stmt::Expr(_) | Stmt::Print(_) | Stmt::Keyword(..))] = body
            && let Some(text) = self.simple(only).filter(|it| it.matches(';').count() == 1)
        {
            return self.line(&format!("{head}{text}"));
        }
        self.braced(head, |it| it.statements(body));
    }

    fn braced(&mut self, head: &str, write: impl FnOnce(&mut Self)) {
        self.line(&format!("{head}{{"));
        let opened = self.text.len();
        self.depth += 1;
        write(self);
        self.depth -= 1;
        if self.text.len() == opened { self.text += " }" } else { self.line("}") }
    }

    fn line(&mut self, text: &str) {
        if self.joins_lines && self.rng.u8(..3) > 0 {
            self.text += " ";
        } else {
            if self.has_comments && self.rng.u8(..4) == 0 {
                self.text += [" // a note", " /* a * note */"][self.rng.usize(..2)];
            }
            self.text += "\n";
            self.text += &self.indent.repeat(self.depth);
        }
        self.text += text;
    }

    fn definition(&self, variables: &[(Variable, Option<Expr>)]) -> String {
        let mut text = self.spelling.let_keyword.to_owned();
        for (index, (variable, value)) in variables.iter().enumerate() {
            let is_inferred = self.spelling.infers_lengths && matches!(variable.ty, Type::Array(_));
            text += &match index {
                0 if is_inferred => self.declaration(variable, "[]"),
                0 => self.declaration(variable, &brackets(variable.ty)),
                _ => format!(", {}", variable.name),
            };
            if let Some(value) = value {
                text += &format!(" = {}", self.expression(value));
            }
        }
        text
    }

    /// Such as `int a[4]` or `a:int[4]`.
    fn declaration(&self, variable: &Variable, brackets: &str) -> String {
        (self.spelling.declaration)(&variable.name, self.spell(variable.ty), brackets)
    }

    /// An array is spelled as its element is, and its brackets are added elsewhere.
    fn spell(&self, ty: Type) -> &str {
        match ty {
            Type::Void => "void",
            Type::Int => "int",
            Type::Float => "float",
            Type::Bool => self.spelling.bool_type,
            Type::Colour => "colour",
            Type::Str => "string",
            Type::Array(&element) => self.spell(element),
            Type::Object(class) => &self.class_names[class],
        }
    }
}

fn brackets(ty: Type) -> String {
    if matches!(ty, Type::Array(_)) { format!("[{ARRAY_LENGTH}]") } else { String::new() }
}
