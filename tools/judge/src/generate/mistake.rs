//! Mistakes whose verdict the specifications decide. Each brings the names that it needs, so it
//! can stand in any block, and is the program's only error there.

use super::tree::{Item, Program, Stmt};
use super::{Generator, Mistake};

/// A title, a section, the statements, and a definition that they need at the top level.
pub struct Planted(&'static str, &'static str, &'static str, &'static str);

impl Generator {
    pub(super) fn plant_mistake(&mut self, program: &mut Program) -> Mistake {
        let mistakes = self.grammar.mistakes;
        let &Planted(title, section, lines, needs) = &mistakes[self.rng.usize(..mistakes.len())];
        let bodies = program.items.iter_mut().filter_map(|item| match item {
            Item::Main(body) => Some(body),
            Item::Function(function) => Some(&mut function.body),
            _ => None,
        });
        let body = self.rng.choice(bodies.collect::<Vec<_>>()).expect("there is a `main`");
        self.plant(body, lines);
        if !needs.is_empty() {
            program.items.insert(0, Item::Verbatim(needs));
        }
        Mistake { title, section }
    }

    fn plant(&mut self, block: &mut Vec<Stmt>, lines: &'static str) {
        let definitions = block.iter().take_while(|it| matches!(it, Stmt::Define(_))).count();
        let place = self.rng.usize(definitions..block.len().max(definitions + 1));
        match block.get_mut(place) {
            Some(
                Stmt::If(_, inner, _)
                | Stmt::While(_, inner)
                | Stmt::For(.., inner)
                | Stmt::Block(inner),
            ) => self.plant(inner, lines),
            _ if self.grammar.defines_first => {
                block.insert(place, Stmt::Block(vec![Stmt::Verbatim(lines)]));
            }
            _ => block.insert(place, Stmt::Verbatim(lines)),
        }
    }
}

const TAKES_INT: &str = "int takesInt(int n) { return n; }";
const FAMILY: &str = "class Base : Object { int held; }\nclass Derived : Base { int extra; }";

#[rustfmt::skip]
pub const VYP: &[Planted] = &[
    Planted("a character that starts no token", "3.1", "int odd;\nodd = 1 $ ;", ""),
    Planted("a missing semicolon", "4.6", "int odd;\nodd = 1\nodd = 2;", ""),
    Planted("a missing operand", "4.7", "int odd;\nodd = 1 * ;", ""),
    Planted("an unclosed bracket", "4.7.3", "int odd;\nodd = (1 + 2;", ""),
    Planted("a string assigned to an int", "4.6", "int odd;\nodd = \"a\";", ""),
    Planted("an int assigned to a string", "4.6", "string odd;\nodd = 1;", ""),
    Planted("an int added to a string", "4.7.1", "print(\"a\" + 1);", ""),
    Planted("subtracting strings", "4.7.1", "print(\"a\" - \"b\");", ""),
    Planted("an int compared with a string", "4.7.1", "print(1 < \"a\");", ""),
    Planted("a parent assigned to its subclass", "4.4", "Derived odd;\nodd = new Base;", FAMILY),
    Planted("an undefined variable", "4.6", "missing = 1;", ""),
    Planted("an undefined function", "4.2", "missing(1);", ""),
    Planted("a variable defined twice", "4.6", "int odd;\nint odd;", ""),
    Planted("a variable named like a function", "4.6", "int takesInt;", TAKES_INT),
    Planted("a variable used after its block", "4.6", "if (1) { int odd; } else { }\nodd = 1;", ""),
];

#[rustfmt::skip]
pub const VC: &[Planted] = &[
    Planted("a missing semicolon", "8", "putIntLn(1)\nputIntLn(2);", ""),
    Planted("a missing operand", "7", "putIntLn(1 * );", ""),
    Planted("an undeclared variable", "11", "missing = 1;", ""),
    Planted("a variable declared twice", "11", "int odd;\nint odd;", ""),
    Planted("a variable used after its block", "11", "{ int odd; }\nodd = 1;", ""),
    Planted("a void variable", "5.1", "void odd;", ""),
    Planted("a float assigned to an int", "7.1", "int odd;\nodd = 1.5;", ""),
    Planted("an int assigned to a boolean", "5.2", "boolean odd;\nodd = 1;", ""),
    Planted("an int as a condition", "8", "if (1) putLn();", ""),
    Planted("a boolean added to an int", "7", "putIntLn(1 + true);", ""),
    Planted("a scalar with an index", "5.4", "int odd;\nodd[0] = 1;", ""),
    Planted("a float as an index", "5.4", "int odd[2];\nodd[1.0] = 1;", ""),
    Planted("too many arguments", "9", "takesInt(1, 2);", TAKES_INT),
    Planted("too few arguments", "9", "takesInt();", TAKES_INT),
    Planted("an argument of the wrong type", "9", "takesInt(true);", TAKES_INT),
];

const FUN_TAKES_INT: &str = "fun takesInt(n:int) -> int { return n; }";

#[rustfmt::skip]
pub const PARL: &[Planted] = &[
    Planted("a missing semicolon", "Task 2", "__print 1\n__print 2;", ""),
    Planted("a missing operand", "Task 2", "__print 1 * ;", ""),
    Planted("a variable without a type", "Task 2", "let odd = 1;", ""),
    Planted("an undeclared variable", "Task 3", "missing = 1;", ""),
    Planted("an undeclared function", "Task 3", "__print missing(1);", ""),
    Planted("a variable declared twice", "Task 3", "let odd:int = 1;\nlet odd:int = 2;", ""),
    Planted("a variable used after its block", "Task 3", "{ let odd:int = 1; }\nodd = 2;", ""),
    Planted("a float assigned to an int", "Task 3", "let odd:int = 1.5;", ""),
    Planted("a bool added to an int", "Task 3", "__print 1 + true;", ""),
    Planted("too many arguments", "Task 3", "__print takesInt(1, 2);", FUN_TAKES_INT),
    Planted("an argument of the wrong type", "Task 3", "__print takesInt(true);", FUN_TAKES_INT),
];
