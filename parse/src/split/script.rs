//! Splits a language whose functions start with a keyword, and stand among statements.

use super::RawItem;
use super::scanner::{RawToken, Scanner};
use crate::{ItemKind, TOP_LEVEL};

/// The functions, and then one item of all the text between them.
pub(crate) fn split<'a>(text: &'a str, keyword: &str) -> Vec<RawItem<'a>> {
    let mut scanner = Scanner::new(text);
    let mut items = Vec::new();
    let (mut earlier_ranges, mut rest_start) = (Vec::new(), scanner.offset);
    let mut is_balanced = true;
    loop {
        match scanner.next() {
            RawToken::End => break,
            RawToken::Symbol(b'{') => pass_block(&mut scanner, keyword, &mut is_balanced),
            RawToken::Word(word) if word == keyword => {
                // The keyword stays among the statements too, or `if … {} fun … else {}` would parse.
                earlier_ranges.push(rest_start..scanner.offset);
                items.push(function(&mut scanner, keyword, &mut is_balanced));
                rest_start = scanner.offset;
            }
            _ => {}
        }
    }
    let top_level = RawItem::new(ItemKind::TopLevel, Some(TOP_LEVEL), rest_start..text.len());
    items.push(RawItem { earlier_ranges, ..top_level });
    items
}

/// The function whose keyword has just been passed.
fn function<'a>(scanner: &mut Scanner<'a>, keyword: &str, is_balanced: &mut bool) -> RawItem<'a> {
    let start = scanner.offset - keyword.len();
    let name = match scanner.peek() {
        RawToken::Word(name) => Some(name),
        _ => None,
    };
    let mut brackets = 0;
    while ![RawToken::End, RawToken::Word(keyword)].contains(&scanner.peek()) {
        match scanner.next() {
            RawToken::Symbol(b'(') => brackets += 1,
            RawToken::Symbol(b')') => brackets -= 1,
            RawToken::Symbol(b';') if brackets <= 0 => break,
            RawToken::Symbol(b'{') => {
                pass_block(scanner, keyword, is_balanced);
                break;
            }
            _ => {}
        }
    }
    RawItem::new(ItemKind::Function, name, start..scanner.offset)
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
    while depth > 0 && ![RawToken::End, RawToken::Word(keyword)].contains(&scanner.peek()) {
        match scanner.next() {
            RawToken::Symbol(b'{') => depth += 1,
            RawToken::Symbol(b'}') => depth -= 1,
            _ => {}
        }
    }
}
