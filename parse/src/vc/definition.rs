//! VC's functions and variables.

use crate::ItemKind;
use crate::ast::{Definition, Type, Variable, Visibility};
use crate::parser::{Parsed, Parser};
use crate::token::TokenKind as T;

pub(super) fn item(parser: &mut Parser<'_>, kind: ItemKind) -> Parsed<Definition> {
    let visibility = Visibility::default();
    parser.refuse_misplaced_start("a function starts with its result type: `int main()`")?;
    if kind != ItemKind::Function {
        return Ok(Definition::Variables { visibility, variables: variables(parser)? });
    }
    let (result, name) = (parser.primitive_type()?, parser.ident()?);
    parser.expect(T::OpenParen)?;
    let params = parser.until_close_paren(parameters);
    Ok(Definition::Function(parser.finish_function(visibility, result, name, params)))
}

fn parameters(parser: &mut Parser<'_>) -> Parsed<Box<[Variable]>> {
    if parser.at(T::Void) && parser.ahead(1) == T::CloseParen {
        parser.bump();
        let hint = "a function without parameters has empty brackets: `()`, not `(void)`";
        parser.report(parser.expected("a name").hint(hint));
    }
    if parser.at(T::CloseParen) {
        return Ok(Box::default());
    }
    parser.comma_separated(|parser| {
        let ty = parser.primitive_type()?;
        slot(parser, ty)
    })
}

/// `type a, b[3] = {1, 2}, c = 1;`
pub(super) fn variables(parser: &mut Parser<'_>) -> Parsed<Box<[Variable]>> {
    let ty = parser.primitive_type()?;
    let variables = parser.comma_separated(|parser| {
        let mut variable = slot(parser, ty)?;
        parser.declare(variable);
        if parser.eat(T::Assign) {
            let init = if parser.at(T::OpenBrace) {
                parser.list(T::CloseBrace)?
            } else {
                parser.expression()?
            };
            parser.initialise(&mut variable, init);
        }
        Ok(variable)
    })?;
    parser.semicolon().map(|()| variables)
}

/// A name, and the brackets that make it an array.
fn slot(parser: &mut Parser<'_>, ty: Type) -> Parsed<Variable> {
    if parser.at(T::OpenBracket) {
        return Err(
            parser.stop(parser.expected("a name").hint("the brackets follow the name: `int a[3]`"))
        );
    }
    let name = parser.ident()?;
    Ok(Variable { ty: Type { shape: parser.shape()?, ..ty }, name, init: None })
}
