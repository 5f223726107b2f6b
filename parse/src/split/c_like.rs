//! Splits a language whose definitions start with a type and a name.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::RawItem;
use super::scanner::{RawToken, Scanner};
use crate::ItemKind;

/// The words that a splitter has to know.
#[derive(Clone, Copy)]
pub(crate) struct Words {
    pub class: Option<&'static str>,
    pub modifiers: &'static [&'static str],
    /// Keywords that may stand before `name (` inside a body.
    pub before_call: &'static [&'static str],
}

/// This limit, counted in items, keeps a file full of stray braces from taking quadratic time.
const LONGEST_CUT_OFF_BODY: usize = 200;

/// Each unclosed definition is followed to the end of the file, so after this many none is.
const MAX_UNCLOSED: usize = 4;

pub(crate) fn split(text: &str, words: Words) -> Vec<RawItem<'_>> {
    let scanner = Scanner::new(text);
    let start = Splitter {
        scanner,
        words,
        careful: false,
        unclosed: 0,
        has_odd_end: false,
        strays: 0,
        surplus: 0,
    };
    let mut first = start;
    let items = first.items(None);
    // Where one `}` is missing, another may be missing too, and be made up for by a later one.
    let careful = first.unclosed > 0 && first.has_odd_end;
    if !careful && first.strays == 0 {
        return items;
    }
    Splitter { careful, surplus: first.strays, ..start }.items(None)
}

#[derive(Clone, Copy)]
struct Splitter<'a> {
    scanner: Scanner<'a>,
    words: Words,
    /// Whether to end a body at the next definition. That is slower than matching braces, and
    /// keeps one missing `}` from swallowing the rest of the file.
    careful: bool,
    /// How many functions and classes have been found to lack a `}`.
    unclosed: usize,
    /// Whether some definition of several lines has ended elsewhere than at the start of a line.
    has_odd_end: bool,
    /// How many `}` have closed nothing so far.
    strays: usize,
    /// How many `}` the whole file is known to have too many.
    surplus: usize,
}

/// The start of a definition.
struct Header<'a> {
    name: &'a str,
    /// For a function, the offset after its `(`.
    parameters: Option<usize>,
}

impl<'a> Splitter<'a> {
    /// The members of the class that starts at the offset `class`, or else the file's definitions.
    fn items(&mut self, class: Option<usize>) -> Vec<RawItem<'a>> {
        let mut items: Vec<RawItem<'a>> = Vec::new();
        loop {
            self.scanner.skip_trivia();
            let item = match self.scanner.peek() {
                RawToken::End => return items,
                RawToken::Symbol(b'}') if class.is_some_and(|class| self.closes(class)) => {
                    return items;
                }
                RawToken::Symbol(b'}') => self.stray_brace(&mut items),
                first if self.is_class(first) && class.is_some() => return items,
                first if self.is_class(first) => self.carefully_if_unclosed(Splitter::class),
                _ => match self.header() {
                    Some(Header { name, parameters: Some(start) }) if class.is_none() => {
                        self.carefully_if_unclosed(|it| it.function(name, start))
                    }
                    Some(Header { name, parameters: Some(start) }) => self.function(name, start),
                    Some(Header { name, .. }) => self.plain(ItemKind::Variables, Some(name)),
                    None => self.plain(ItemKind::Junk, None),
                },
            };
            match items.last_mut() {
                // One mistake, such as a `}` too many, leaves a run of junk: report it once.
                Some(last) if last.kind == ItemKind::Junk && item.kind == ItemKind::Junk => {
                    last.range.end = item.range.end;
                }
                _ => items.push(item),
            }
        }
    }

    /// Passes a definition by matching its braces, and if they do not match, again with care.
    fn carefully_if_unclosed(&mut self, pass: impl Fn(&mut Self) -> RawItem<'a>) -> RawItem<'a> {
        let before = *self;
        let item = pass(self);
        if before.careful || self.unclosed == before.unclosed {
            let text = self.scanner.text_since(before.scanner.offset);
            self.has_odd_end |=
                !self.scanner.follows_unindented_brace() && text.contains(['\n', '\r']);
            return item;
        }
        *self = Splitter { careful: true, unclosed: self.unclosed, ..before };
        let item = pass(self);
        self.careful = self.unclosed >= MAX_UNCLOSED;
        item
    }

    /// Whether the `}` that comes next closes this class. With one too many, indentation decides.
    fn closes(&self, class: usize) -> bool {
        self.strays >= self.surplus
            || self.scanner.indentation(self.scanner.offset) <= self.scanner.indentation(class)
    }

    /// Passes a `}` that closes nothing. If a function stands above it, that ended too early, and
    /// is taken out of `items` to be given back with all that was meant as its body.
    fn stray_brace(&mut self, items: &mut Vec<RawItem<'a>>) -> RawItem<'a> {
        self.strays += 1;
        let start = self.scanner.offset;
        self.scanner.next();
        let could_be_statement =
            |item: &RawItem<'_>| matches!(item.kind, ItemKind::Junk | ItemKind::Variables);
        let mut recent = items.iter().rev().take(LONGEST_CUT_OFF_BODY);
        match recent.position(|item| !could_be_statement(item)).map(|it| items.len() - 1 - it) {
            Some(index) if items[index].kind == ItemKind::Function => {
                let function = items.swap_remove(index);
                items.truncate(index);
                RawItem { range: function.range.start..self.scanner.offset, ..function }
            }
            _ => RawItem::new(ItemKind::Junk, None, start..self.scanner.offset),
        }
    }

    fn is_class(&self, token: RawToken<'_>) -> bool {
        self.words.class.is_some_and(|class| token == RawToken::Word(class))
    }

    /// The `type name` that comes next, if any.
    fn header(&self) -> Option<Header<'a>> {
        let mut ahead = self.scanner;
        let RawToken::Word(first) = ahead.next() else { return None };
        let RawToken::Word(second) = ahead.next() else { return None };
        let (name, has_parameters) = match ahead.next() {
            RawToken::Word(third) if self.words.modifiers.contains(&first) => {
                (third, ahead.eat(b'('))
            }
            _ if self.words.before_call.contains(&first) => return None,
            after => (second, after == RawToken::Symbol(b'(')),
        };
        Some(Header { name, parameters: has_parameters.then_some(ahead.offset) })
    }

    /// Whether a function or a class comes next. No statement starts like either.
    fn at_definition(&self) -> bool {
        let mut ahead = self.scanner;
        let is_class = self.is_class(ahead.next()) && matches!(ahead.next(), RawToken::Word(_));
        let parameters = || self.header()?.parameters;
        is_class || parameters().is_some_and(|start| self.is_parameter_list(start))
    }

    /// A half-typed word above a call or an `if` looks like a header too, up to the `(`.
    fn is_parameter_list(&self, start: usize) -> bool {
        let mut ahead = self.scanner;
        ahead.offset = start;
        match [ahead.next(), ahead.next(), ahead.next()] {
            [RawToken::Word("void"), RawToken::Symbol(b')'), _] => true,
            [RawToken::Symbol(b')'), after, _] => after != RawToken::Symbol(b';'),
            [RawToken::Word(first), RawToken::Word(_), after] => {
                !self.words.before_call.contains(&first)
                    && !matches!(after, RawToken::Symbol(b'=' | b';'))
            }
            _ => false,
        }
    }

    fn class(&mut self) -> RawItem<'a> {
        let start = self.scanner.offset;
        self.scanner.next();
        let RawToken::Word(name) = self.scanner.peek() else {
            self.scanner.offset = start;
            return self.plain(ItemKind::Junk, None);
        };
        self.scanner.next();
        while !self.at_definition() {
            if matches!(self.scanner.next(), RawToken::Symbol(b'{' | b';') | RawToken::End) {
                break;
            }
        }
        let mut class = RawItem::new(ItemKind::Class, Some(name), start..self.scanner.offset);
        class.members = self.items(Some(start));
        if self.scanner.peek() == RawToken::Symbol(b'}') {
            self.scanner.next();
        } else {
            class.kind = ItemKind::UnclosedClass;
            self.unclosed += 1;
        }
        class
    }

    /// The function that comes next, whose parameters start at this offset.
    fn function(&mut self, name: &'a str, parameters: usize) -> RawItem<'a> {
        let start = self.scanner.offset;
        self.scanner.offset = parameters;
        let overload = self.parameters();
        if !self.careful && self.scanner.eat(b'{') {
            self.unclosed += usize::from(!self.scanner.close_block());
        } else if !self.scanner.eat(b';') {
            self.body_with_care();
        }
        RawItem {
            overload,
            ..RawItem::new(ItemKind::Function, Some(name), start..self.scanner.offset)
        }
    }

    /// Passes the parameters and their `)`, and hashes the word that starts each.
    fn parameters(&mut self) -> u64 {
        let mut types = FxHasher::default();
        let mut at_start = true;
        loop {
            let before = self.scanner;
            let token = self.scanner.next();
            match token {
                RawToken::Symbol(b'{' | b'}') | RawToken::End => {
                    self.scanner = before;
                    break;
                }
                RawToken::Symbol(b')') => break,
                RawToken::Word(word) if at_start => word.hash(&mut types),
                _ => {}
            }
            at_start = token == RawToken::Symbol(b',');
        }
        types.finish()
    }

    /// Passes a body that may lack either brace.
    fn body_with_care(&mut self) {
        let mut depth = 1;
        let mut has_statement = false;
        let mut opened = false;
        let mut landmark = 0;
        while depth > 0 {
            // Within the braces, all that counts is other braces and what may start a definition.
            if opened && self.scanner.offset > landmark {
                landmark = self.scanner.leap_to_landmark(self.words.class);
            }
            let before = self.scanner;
            match self.scanner.next() {
                // Every definition starts with two words, and few statements do.
                RawToken::Word(_)
                    if self.scanner.at_word()
                        && Splitter { scanner: before, ..*self }.at_definition() =>
                {
                    self.scanner = before;
                    return;
                }
                RawToken::End => {
                    self.scanner = before;
                    return;
                }
                RawToken::Symbol(b';') => has_statement = true,
                RawToken::Symbol(b'{') if opened || has_statement => depth += 1,
                RawToken::Symbol(b'{') => opened = true,
                RawToken::Symbol(b'}') => depth -= 1,
                _ => {}
            }
        }
    }

    /// An item that runs to its `;`, or else as far as it can without eating into another.
    fn plain(&mut self, kind: ItemKind, name: Option<&'a str>) -> RawItem<'a> {
        let start = self.scanner.offset;
        let mut depth = 0;
        loop {
            match self.scanner.next() {
                RawToken::Symbol(b';') if depth == 0 => break,
                RawToken::Symbol(b'{') => depth += 1,
                RawToken::Symbol(b'}') if depth > 0 => depth -= 1,
                _ => {}
            }
            match self.scanner.peek() {
                RawToken::End => break,
                RawToken::Symbol(b'}') if depth == 0 => break,
                _ if depth == 0 && self.at_definition() => break,
                _ => {}
            }
        }
        RawItem::new(kind, name, start..self.scanner.offset)
    }
}
