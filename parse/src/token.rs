//! The tokens of all source languages. Each language's lexicon says which of them it has.

use logos::Logos;
use quern_db::Span;

use crate::ast::Primitive;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// For a literal, the index of its value among the lexer's.
    pub literal: u32,
}

/// The DFA finds where comments, numbers and strings start, and the lexer finishes them.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
pub(crate) enum TokenKind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name,
    #[regex(r"\.?[0-9]")]
    Number,
    #[token("#")]
    Hash,
    #[token("\"")]
    Text,
    #[token("//")]
    #[token("/*")]
    Comment,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("=")]
    Assign,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("==")]
    Equal,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,
    #[token("!")]
    Not,
    #[token("&&")]
    And,
    #[token("||")]
    Or,

    As,
    Bool,
    Break,
    Class,
    Colour,
    Continue,
    Else,
    False,
    Float,
    For,
    Fun,
    If,
    Int,
    Let,
    New,
    Private,
    Protected,
    Public,
    Return,
    String,
    Super,
    This,
    True,
    Void,
    While,
    /// Built-ins that are keywords, and take their operands without brackets.
    BuiltinStatement,
    BuiltinValue,

    /// Holds a lexical error, which has been reported. The parser says no more about it.
    Invalid,
    /// An `Invalid` string or comment that swallowed whatever followed it.
    Unclosed,
    End,
}

impl TokenKind {
    pub fn is_faulty(self) -> bool {
        matches!(self, TokenKind::Invalid | TokenKind::Unclosed)
    }

    pub fn is_type_keyword(self) -> bool {
        self.primitive().is_some()
    }

    pub fn primitive(self) -> Option<Primitive> {
        Some(match self {
            TokenKind::Void => Primitive::Void,
            TokenKind::Bool => Primitive::Bool,
            TokenKind::Int => Primitive::Int,
            TokenKind::Float => Primitive::Float,
            TokenKind::Colour => Primitive::Colour,
            TokenKind::String => Primitive::String,
            _ => return None,
        })
    }

    /// How a message asks for a token of this kind.
    pub fn expectation(self) -> &'static str {
        match self {
            TokenKind::OpenParen => "`(`",
            TokenKind::CloseParen => "`)`",
            TokenKind::OpenBrace => "`{`",
            TokenKind::CloseBrace => "`}`",
            TokenKind::OpenBracket => "`[`",
            TokenKind::CloseBracket => "`]`",
            TokenKind::Comma => "`,`",
            TokenKind::Semicolon => "`;`",
            TokenKind::Colon => "`:`",
            TokenKind::Dot => "`.`",
            TokenKind::Assign => "`=`",
            TokenKind::Let => "`let`",
            TokenKind::Name => "a name",
            _ => "something else",
        }
    }
}
