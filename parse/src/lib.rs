//! Splitting a file into items, and a lexer and a parser for each source language.
//!
//! [`item_tree`] reads the whole file on every edit, so it only matches braces. [`parse`] then runs on
//! the items whose text changed. A language is a [`Syntax`] value in a module of its own.
//!
//! Internal to Quern: depend on the `quern` crate instead.

mod advice;
pub mod ast;
mod format;
mod item;
mod length;
mod lexeme;
mod lexer;
mod literal;
mod parl;
mod parser;
mod show;
mod spelling;
mod split;
mod token;
mod vc;
mod vyp;

use quern_db::{Code, Db, Diagnostic, Dialect, Extension, Extensions, Language, Span};

pub use advice::{advise, repair};
pub use format::format;
pub use item::{Item, ItemKind, ItemTree, TOP_LEVEL, item_tree, items};
pub use length::too_long;
pub use lexeme::{Lexeme, LexemeKind, keywords, lexemes, plain_lexemes};
pub use lexer::{is_blank, is_word_byte, string_length};
pub use show::{show_ast, show_tokens};
pub use spelling::{closest, is_unrivalled};
pub use vc::VC_ESCAPES;

use ast::{Ast, Definition, ExprId, StmtId};
use lexer::Lexicon;
use parser::{Parsed, Parser};
use token::TokenKind;

/// The syntax tree of one item, with spans that count from the item's start.
///
/// Not a query: the tree is as large as its HIR, so its few other users parse the item again.
pub fn parse<'db>(db: &'db dyn Db, item: Item<'db>) -> Ast {
    if let Some(error) = too_long(db, item) {
        return Ast::refused(error);
    }
    let syntax = Syntax::of(item.dialect(db));
    let mut parser = Parser::new(db, item.text(db), syntax, item.dialect(db).extensions);
    let definition = (syntax.item)(&mut parser, item.kind(db), item.class(db).is_some());
    parser.finish(definition)
}

/// The error for an [`ItemKind::UnclosedClass`], which no one item's text shows.
pub fn unclosed_class<'db>(db: &'db dyn Db, class: Item<'db>) -> Diagnostic {
    let whole = |item: Item<'db>| item.place_in_file(db, Span::from(0..item.text(db).len()));
    let end = whole(class.members(db).last().copied().unwrap_or(class)).end;
    let diagnostic =
        Diagnostic::new(Code::UnclosedBlock, Span { start: end, end }, "a `}` is missing");
    diagnostic.also(whole(class), "this class is still open")
}

/// Advice on a word that would mean something if an extension were on.
pub fn extension_hint(dialect: Dialect, word: &str) -> Option<String> {
    Syntax::of(dialect).extension_hint(word, dialect.extensions)
}

/// What the shared splitter, lexer and parser need to be told about a language.
struct Syntax {
    split: fn(&str) -> Vec<split::RawItem<'_>>,
    lexicon: Lexicon,
    /// Parses an item of this kind, which stands in a class or does not.
    item: fn(&mut Parser<'_>, ItemKind, bool) -> Parsed<Definition>,
    statement: fn(&mut Parser<'_>) -> Parsed<StmtId>,
    expression: fn(&mut Parser<'_>) -> Parsed<ExprId>,
    /// Parses what stands beside a binary operator.
    operand: fn(&mut Parser<'_>) -> Parsed<ExprId>,
    /// The binary operators, from the loosest level to the tightest.
    precedence: &'static [&'static [TokenKind]],
    /// The extension that gives a word its meaning.
    extension_of: fn(&str) -> Option<Extension>,
    /// The tables of what people bring from other languages, the most particular first.
    habits: &'static [&'static str],
    /// The tables of the mistakes that have one certain repair, in the same order.
    repairs: &'static [&'static str],
}

impl Syntax {
    fn extension_hint(&self, word: &str, extensions: Extensions) -> Option<String> {
        (self.extension_of)(word).filter(|&it| !extensions.has(it)).map(Extension::hint)
    }

    fn of(dialect: Dialect) -> &'static Syntax {
        match dialect.language {
            Language::Vyp => &vyp::SYNTAX,
            Language::Vc => &vc::SYNTAX,
            Language::Parl => &parl::SYNTAX,
        }
    }
}
