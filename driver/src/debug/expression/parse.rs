//! Reads an expression, by recursive descent.

use quern_vm::machine::debuggee::Value;

use super::{Evaluated, Expression};

/// From the loosest level to the tightest. An operator comes before any that it starts with.
const PRECEDENCE: [&[&str]; 6] =
    [&["||"], &["&&"], &["==", "!="], &["<=", ">=", "<", ">"], &["+", "-"], &["*", "/", "%"]];
/// This also bounds the depth of the tree.
const MAX_BYTES: usize = 400;

impl Expression {
    pub fn parse(text: &str) -> Evaluated<Expression> {
        if text.len() > MAX_BYTES {
            return Err(format!("an expression may have at most {MAX_BYTES} bytes"));
        }
        let mut parser = Parser { rest: text.trim() };
        let expression = parser.binary(0)?;
        match parser.rest.chars().next() {
            None => Ok(expression),
            Some('=') => Err("a value cannot be changed; `==` compares".to_owned()),
            Some('(') => Err("a function cannot be called here".to_owned()),
            Some(_) => Err(parser.expected("an operator")),
        }
    }
}

struct Parser<'a> {
    /// It never starts with a blank.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn binary(&mut self, level: usize) -> Evaluated<Expression> {
        let Some(operators) = PRECEDENCE.get(level) else { return self.unary() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            left = Expression::Binary(operator, Box::new([left, self.binary(level + 1)?]));
        }
        Ok(left)
    }

    fn unary(&mut self) -> Evaluated<Expression> {
        if self.eat("!") {
            return Ok(Expression::Not(Box::new(self.unary()?)));
        }
        if self.eat("-") {
            return Ok(Expression::Binary(
                "-",
                Box::new([Expression::Literal(Value::Int(0)), self.unary()?]),
            ));
        }
        let mut expression = quern_db::with_stack(|| self.atom())?;
        loop {
            expression = if self.eat(".") {
                let name = Some(self.take_while(is_in_name)).filter(|name| !name.is_empty());
                Expression::Member(
                    Box::new(expression),
                    name.ok_or_else(|| self.expected("a field"))?.into(),
                )
            } else if self.eat("[") {
                Expression::Element(Box::new([expression, self.up_to("]")?]))
            } else {
                return Ok(expression);
            };
        }
    }

    fn atom(&mut self) -> Evaluated<Expression> {
        if self.eat("(") {
            return self.up_to(")");
        }
        if self.eat("[") {
            let first = self.binary(0)?;
            let second = self.eat(":").then(|| self.binary(0)).transpose()?;
            self.expect("]")?;
            return Ok(Expression::Bracketed([first].into_iter().chain(second).collect()));
        }
        let value = match self.rest.chars().next() {
            Some('"') => Value::Text(self.string()?),
            Some('0'..='9' | '#') => self.number()?,
            _ => match self.take_while(is_in_name) {
                "" => return Err(self.expected("a name or a value")),
                "true" => Value::Bool(true),
                "false" => Value::Bool(false),
                "null" => Value::Null,
                name => return Ok(Expression::Name(name.to_owned())),
            },
        };
        Ok(Expression::Literal(value))
    }

    /// A colour such as `#ff0000` is a number too.
    fn number(&mut self) -> Evaluated<Value> {
        let text = self.take_while(|it| it.is_ascii_alphanumeric() || matches!(it, '.' | '#'));
        let int = match text.strip_prefix("0x").or(text.strip_prefix('#')) {
            Some(digits) => i64::from_str_radix(digits, 16).ok(),
            None => text.parse().ok(),
        };
        int.map(Value::Int)
            .or(text.parse().ok().map(Value::Float))
            .ok_or(format!("`{text}` is no number"))
    }

    fn string(&mut self) -> Evaluated<String> {
        let (mut characters, mut text) = (self.rest[1..].chars(), String::new());
        loop {
            match characters.next().ok_or("a string is not closed")? {
                '"' => break,
                '\\' => text.extend(characters.next().map(|escaped| match escaped {
                    'n' => '\n',
                    't' => '\t',
                    other => other,
                })),
                other => text.push(other),
            }
        }
        self.rest = characters.as_str().trim_start();
        Ok(text)
    }

    fn up_to(&mut self, closing: &str) -> Evaluated<Expression> {
        let inner = self.binary(0)?;
        self.expect(closing).and(Ok(inner))
    }

    fn expect(&mut self, sign: &str) -> Evaluated<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|it| !belongs(it)).unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        taken
    }

    fn expected(&self, what: &str) -> String {
        match self.rest {
            "" => format!("expected {what} at the end"),
            rest => format!("expected {what} before `{rest}`"),
        }
    }
}

/// `$` starts VYPcode's registers, and `@` may be part of an alias.
fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$' | '@')
}
