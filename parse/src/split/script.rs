//! Splits a language whose functions start with a keyword, and stand among statements.

use super::Piece;
use super::scanner::{Rough, Scanner};
use crate::{ItemKind, TOP_LEVEL};

/// The functions, and then one piece of all the text between them.
pub(crate) fn split<'a>(text: &'a str, keyword: &str) -> Vec<Piece<'a>> {
    let mut scanner = Scanner::new(text);
    let mut pieces = Vec::new();
    let (mut earlier_ranges, mut rest_start) = (Vec::new(), scanner.offset);
    let mut is_balanced = true;
    loop {
        match scanner.next() {
            Rough::End => break,
            Rough::Symbol(b'{') => pass_block(&mut scanner, keyword, &mut is_balanced),
            Rough::Word(word) if word == keyword => {
                // The keyword stays among the statements too, or `if … {} fun … else {}` would parse.
                earlier_ranges.push(rest_start..scanner.offset);
                pieces.push(function(&mut scanner, keyword, &mut is_balanced));
                rest_start = scanner.offset;
            }
            _ => {}
        }
    }
    let top_level = Piece::new(ItemKind::TopLevel, Some(TOP_LEVEL), rest_start..text.len());
    pieces.push(Piece { earlier_ranges, ..top_level });
    pieces
}

/// The function whose keyword has just been passed.
fn function<'a>(scanner: &mut Scanner<'a>, keyword: &str, is_balanced: &mut bool) -> Piece<'a> {
    let start = scanner.offset - keyword.len();
    let name = match scanner.peek() {
        Rough::Word(name) => Some(name),
        _ => None,
    };
    let mut brackets = 0;
    while ![Rough::End, Rough::Word(keyword)].contains(&scanner.peek()) {
        match scanner.next() {
            Rough::Symbol(b'(') => brackets += 1,
            Rough::Symbol(b')') => brackets -= 1,
            Rough::Symbol(b';') if brackets <= 0 => break,
            Rough::Symbol(b'{') => {
                pass_block(scanner, keyword, is_balanced);
                break;
            }
            _ => {}
        }
    }
    Piece::new(ItemKind::Function, name, start..scanner.offset)
}

/// Once a block has run to the end of the file, it and all later ones end at the next function.
fn pass_block(scanner: &mut Scanner<'_>, keyword: &str, is_balanced: &mut bool) {
    let mut hasty = *scanner;
    *is_balanced = *is_balanced && hasty.close_block();
    if *is_balanced {
        *scanner = hasty;
        return;
    }
    let mut depth = 1;
    while depth > 0 && ![Rough::End, Rough::Word(keyword)].contains(&scanner.peek()) {
        match scanner.next() {
            Rough::Symbol(b'{') => depth += 1,
            Rough::Symbol(b'}') => depth -= 1,
            _ => {}
        }
    }
}
