//! The elements of a [pattern](super::pattern) that stand for a part of an expression.
//!
//! | Element | Stands for |
//! |---|---|
//! | `PLACE` | A variable, a field or an element that it does no harm to evaluate twice |
//! | `OPERAND` | What needs no brackets beside any operator, such as `-f(a).b` |
//! | `PRODUCT` | Operands with `*`, `/` or `%` between them, or just one |
//! | `COMPARISON` | Two sums and the sign that compares them |
//! | `TEST` | A comparison, or just one sum |
//! | `EXPRESSION` | All up to a `;`, a `,`, a brace or a `)` that closes something earlier |

use super::pattern::BEFORE_OPERAND;
use crate::split::scanner::RawToken::{End, Other, Symbol, Word};
use crate::split::scanner::Scanner;

/// Passes as much as it can, and tells whether that was a whole phrase.
type Phrase = fn(&mut Scanner<'_>) -> bool;

pub(super) fn named(element: &str) -> Option<Phrase> {
    Some(match element {
        "PLACE" => place,
        "OPERAND" => operand,
        "PRODUCT" => |it| chain(it, b"*/%"),
        "COMPARISON" => |it| sum(it) && comparator(it) && sum(it),
        "TEST" => |it| sum(it) && (!comparator(it) || sum(it)),
        "EXPRESSION" => expression,
        _ => return None,
    })
}

pub(super) fn is_operand(text: &str) -> bool {
    let mut scanner = Scanner::new(text);
    operand(&mut scanner) && scanner.next() == End
}

fn place(scanner: &mut Scanner<'_>) -> bool {
    let member: Phrase = |it| it.eat(b'.') && word(it) && it.peek() != Symbol(b'(');
    let index: Phrase = |it| {
        let start = it.offset;
        it.eat(b'[') && closes_group(it) && !it.text_since(start).contains(['(', '='])
    };
    let is_name = word(scanner);
    while attempt(scanner, member) || attempt(scanner, index) {}
    is_name
}

fn operand(scanner: &mut Scanner<'_>) -> bool {
    while attempt(scanner, |it| matches!(it.next(), Symbol(b'-' | b'!' | b'#') | Word("not"))) {}
    let is_whole = attempt(scanner, group) || attempt(scanner, word) || scanner.next() == Other;
    while attempt(scanner, group) || attempt(scanner, |it| it.eat(b'.') && word(it)) {}
    is_whole
}

fn sum(scanner: &mut Scanner<'_>) -> bool {
    chain(scanner, b"+-*/%")
}

fn chain(scanner: &mut Scanner<'_>, operators: &[u8]) -> bool {
    while operand(scanner) {
        if !operators.iter().any(|&operator| scanner.eat(operator)) {
            return true;
        }
    }
    false
}

fn comparator(scanner: &mut Scanner<'_>) -> bool {
    attempt(scanner, |it| matches!(it.next(), Symbol(b'<' | b'>' | b'=' | b'!')) && it.eat(b'='))
        || scanner.eat(b'<')
        || scanner.eat(b'>')
}

fn expression(scanner: &mut Scanner<'_>) -> bool {
    let start = scanner.offset;
    let plain: Phrase =
        |it| !matches!(it.next(), End | Symbol(b';' | b',' | b'{' | b'}' | b'(' | b')'));
    while attempt(scanner, group) || attempt(scanner, plain) {}
    scanner.offset > start
}

fn word(scanner: &mut Scanner<'_>) -> bool {
    matches!(scanner.next(), Word(word) if !BEFORE_OPERAND.contains(&word))
}

fn group(scanner: &mut Scanner<'_>) -> bool {
    matches!(scanner.next(), Symbol(b'(' | b'[')) && closes_group(scanner)
}

/// Passes the bracket that closes the one just read, and tells whether there was one.
pub(super) fn closes_group(scanner: &mut Scanner<'_>) -> bool {
    let mut depth = 1;
    while depth > 0 {
        match scanner.next() {
            End => return false,
            Symbol(b'(' | b'[') => depth += 1,
            Symbol(b')' | b']') => depth -= 1,
            _ => {}
        }
    }
    true
}

/// Passes the phrase if it comes next, and otherwise nothing.
fn attempt(scanner: &mut Scanner<'_>, phrase: Phrase) -> bool {
    let mut ahead = *scanner;
    let found = phrase(&mut ahead);
    if found {
        *scanner = ahead;
    }
    found
}
