//! PArL's functions, its variables, and the statements outside any function.

use quern_db::Span;

use crate::ast::{
    Definition, FunctionDef, Primitive, Shape, StmtKind, Type, TypeName, Variable, Visibility,
};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;
use crate::{ItemKind, TOP_LEVEL};

pub(super) fn item(parser: &mut Parser<'_>, kind: ItemKind) -> Parsed<Definition> {
    let function = if kind == ItemKind::TopLevel { top_level(parser) } else { function(parser)? };
    Ok(Definition::Function(function))
}

/// The statements outside any function, as a function of their own.
fn top_level(parser: &mut Parser<'_>) -> FunctionDef {
    let span = Span::default();
    let mut statements = Vec::new();
    while !parser.at(T::End) {
        // The splitter leaves the keyword of each function behind, to mark where it stood.
        if !parser.eat(T::Fun) {
            parser.statement(&mut statements);
        }
    }
    FunctionDef {
        visibility: Visibility::default(),
        result: Type { name: TypeName::Primitive(Primitive::Void), shape: Shape::Single, span },
        name: parser.unwritten_ident(TOP_LEVEL),
        params: Box::default(),
        params_known: true,
        body: parser.stmt(span, StmtKind::Block(statements.into())),
    }
}

pub(super) fn function(parser: &mut Parser<'_>) -> Parsed<FunctionDef> {
    parser.bump();
    let name = parser.ident()?;
    parser.expect(T::OpenParen)?;
    let params = parser.until_close_paren(|parser| match parser.peek() {
        T::CloseParen => Ok(Box::default()),
        _ => parser.comma_separated(|parser| typed_name(parser, sized_type)),
    });
    if parser.text_ahead().starts_with("->") {
        parser.bump();
        parser.bump();
    } else {
        let hint = "every function gives a value, and names its type: `fun f() -> int`";
        return Err(parser.stop(parser.expected("`->`").hint(hint)));
    }
    let result = sized_type(parser)?;
    Ok(parser.finish_function(Visibility::default(), result, name, params))
}

/// `let name:type = value`, without the `;`.
pub(super) fn variable(parser: &mut Parser<'_>) -> Parsed<Variable> {
    parser.expect(T::Let)?;
    let mut variable = typed_name(parser, any_type)?;
    parser.declare(variable);
    if !parser.eat(T::Assign) {
        return Err(
            parser.stop(parser.expected("`=`").hint("a variable is defined with its first value"))
        );
    }
    let is_list = variable.ty.shape != Shape::Single && parser.at(T::OpenBracket);
    let init = if is_list { parser.list(T::CloseBracket)? } else { parser.expression()? };
    parser.initialise(&mut variable, init);
    Ok(variable)
}

fn typed_name(
    parser: &mut Parser<'_>,
    ty: fn(&mut Parser<'_>) -> Parsed<Type>,
) -> Parsed<Variable> {
    let name = parser.ident()?;
    parser.expect(T::Colon)?;
    Ok(Variable { name, ty: ty(parser)?, init: None })
}

/// The type of a parameter or a result.
fn sized_type(parser: &mut Parser<'_>) -> Parsed<Type> {
    if parser.ahead(1) == T::OpenBracket && parser.ahead(2) == T::CloseBracket {
        parser.primitive_type()?;
        parser.bump();
        return Err(
            parser.stop(parser.expected("a length").hint("an array's length is part of its type"))
        );
    }
    any_type(parser)
}

fn any_type(parser: &mut Parser<'_>) -> Parsed<Type> {
    let element = parser.primitive_type()?;
    Ok(Type { shape: parser.shape()?, span: parser.span_from(element.span), ..element })
}
