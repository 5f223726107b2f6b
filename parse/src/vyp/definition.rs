//! VYPlanguage's classes, functions and variables.

use quern_db::Extension;

use crate::ItemKind;
use crate::ast::{Definition, FunctionDef, Ident, Shape, Type, TypeName, Variable, Visibility};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

pub(super) fn item(parser: &mut Parser<'_>, kind: ItemKind, in_class: bool) -> Parsed<Definition> {
    if parser.eat(T::Class) {
        return class(parser);
    }
    let visibility = visibility(parser, in_class);
    parser.refuse_misplaced_start(
        "a function starts with its result type, and a constructor with `void`",
    )?;
    if !parser.at(T::Name) && !parser.peek().is_type_keyword() {
        return Err(parser.unexpected(if in_class {
            "a field or a method"
        } else {
            "a function or a class"
        }));
    }
    if in_class && kind != ItemKind::Function {
        let variables = variables(parser)?;
        parser.semicolon()?;
        return Ok(Definition::Variables { visibility, variables });
    }
    function(parser, visibility).map(Definition::Function)
}

/// The header of a class, after the keyword. The members are items of their own.
fn class(parser: &mut Parser<'_>) -> Parsed<Definition> {
    let name = parser.ident()?;
    let mut parent = || {
        if parser.at(T::OpenBrace) {
            let hint = "every class has a parent; write `: Object` if there is no other";
            return Err(parser.stop(parser.expected("`:`").hint(hint)));
        }
        parser.expect(T::Colon)?;
        let parent = parser.ident()?;
        parser.expect(T::OpenBrace).map(|()| parent)
    };
    let parent = parent().ok();
    while !parser.at(T::End) {
        parser.bump();
    }
    Ok(Definition::Class { name, parent })
}

fn visibility(parser: &mut Parser<'_>, in_class: bool) -> Visibility {
    let visibility = match parser.peek() {
        T::Public => Visibility::Public,
        T::Protected => Visibility::Protected,
        T::Private => Visibility::Private,
        _ => return Visibility::default(),
    };
    if !in_class {
        let hint = "only the members of a class have a visibility";
        parser.report(parser.expected("a function or a class").hint(hint));
    }
    parser.bump();
    visibility
}

fn function(parser: &mut Parser<'_>, visibility: Visibility) -> Parsed<FunctionDef> {
    let result = any_type(parser)?;
    let name = parser.ident()?;
    if matches!(parser.peek(), T::Semicolon | T::Comma | T::Assign) {
        let hint = "there are no global variables: define it in a function or a class";
        return Err(parser.stop(parser.expected("`(`").hint(hint)));
    }
    parser.expect(T::OpenParen)?;
    let params = parser.until_close_paren(parameters);
    Ok(parser.finish_function(visibility, result, name, params))
}

fn parameters(parser: &mut Parser<'_>) -> Parsed<Box<[Variable]>> {
    if parser.at(T::CloseParen) {
        let hint = "a function without parameters is defined with `(void)`";
        parser.report(parser.expected("a parameter or `void`").hint(hint));
        return Ok(Box::default());
    }
    if parser.at(T::Void) && parser.ahead(1) != T::Name {
        parser.bump();
        return Ok(Box::default());
    }
    parser.comma_separated(|parser| {
        Ok(Variable { ty: data_type(parser)?, name: parser.ident()?, init: None })
    })
}

/// `type a, b = 1`, without the `;`.
pub(super) fn variables(parser: &mut Parser<'_>) -> Parsed<Box<[Variable]>> {
    let ty = data_type(parser)?;
    parser.comma_separated(|parser| {
        let mut variable = Variable { ty, name: parser.ident()?, init: None };
        parser.declare(variable);
        if parser.at(T::Assign) {
            parser.require(Extension::InitVar, "initialisers");
            parser.bump();
            variable.init = Some(parser.expression()?);
        }
        Ok(variable)
    })
}

/// Any type but `void`.
pub(super) fn data_type(parser: &mut Parser<'_>) -> Parsed<Type> {
    if parser.at(T::Void) {
        let hint = "`void` has no values, so only a function's result can have it";
        return Err(parser.stop(parser.expected("a type").hint(hint)));
    }
    any_type(parser)
}

fn any_type(parser: &mut Parser<'_>) -> Parsed<Type> {
    if !parser.at(T::Name) {
        return parser.primitive_type();
    }
    let Ident { name, span } = parser.ident()?;
    Ok(Type { name: TypeName::Class(name), shape: Shape::Single, span })
}
