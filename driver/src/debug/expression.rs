//! The expressions that a user can print, watch and stop on. They are the same in all six languages,
//! and cannot call or change anything.

mod parse;

use std::cmp::Ordering;

use quern_vm::machine::debuggee::{Inspect, Value, Variable};

#[derive(Debug)]
pub(super) enum Expression {
    Literal(Value),
    Name(String),
    /// `[a]` is a word of VYPcode's stack, and `[a:b]` a slot of one of PArIR's frames.
    Bracketed(Vec<Expression>),
    Element(Box<[Expression; 2]>),
    Member(Box<Expression>, String),
    Not(Box<Expression>),
    Binary(&'static str, Box<[Expression; 2]>),
}

/// The error is a sentence for the user.
type Evaluated<T> = Result<T, String>;

impl Expression {
    pub fn evaluate(&self, machine: &dyn Inspect, frame: usize) -> Evaluated<Variable> {
        let evaluate = |part: &Expression| part.evaluate(machine, frame);
        let index = |part: &Expression| match evaluate(part)?.value {
            Value::Int(index) => Ok(index),
            Value::Float(index) if index.fract() == 0.0 => Ok(index as i64),
            other => Err(format!("an index must be a whole number, not {other}")),
        };
        let value = match self {
            Expression::Literal(value) => value.clone(),
            Expression::Name(name) => {
                return machine
                    .named(frame, name)
                    .ok_or_else(|| format!("there is no `{name}` here"));
            }
            Expression::Bracketed(parts) => {
                let indices = parts.iter().map(index).collect::<Evaluated<Vec<i64>>>()?;
                let spelt = indices.iter().map(i64::to_string).collect::<Vec<_>>().join(":");
                return machine
                    .bracketed(&indices)
                    .ok_or_else(|| format!("there is no `[{spelt}]` here"));
            }
            Expression::Element(parts) => {
                let (whole, index) = (evaluate(&parts[0])?, index(&parts[1])?);
                let element =
                    usize::try_from(index).ok().and_then(|index| machine.element(&whole, index));
                return element
                    .ok_or_else(|| format!("{} has no element {index}", describe(&whole)));
            }
            Expression::Member(object, name) => {
                let object = evaluate(object)?;
                let fields = object.children.filter(|children| !children.are_indexed);
                let fields =
                    fields.map(|it| machine.children(it.parent, 0..it.count)).unwrap_or_default();
                let field = fields.into_iter().rfind(|field| field.name == *name);
                return field.ok_or_else(|| format!("{} has no field `{name}`", describe(&object)));
            }
            Expression::Not(operand) => Value::Bool(!operand.holds(machine, frame)?),
            Expression::Binary("&&", parts) => {
                Value::Bool(parts[0].holds(machine, frame)? && parts[1].holds(machine, frame)?)
            }
            Expression::Binary("||", parts) => {
                Value::Bool(parts[0].holds(machine, frame)? || parts[1].holds(machine, frame)?)
            }
            Expression::Binary(operator, parts) => {
                apply(operator, &evaluate(&parts[0])?, &evaluate(&parts[1])?)?
            }
        };
        Ok(Variable::new("", value, None))
    }

    pub fn holds(&self, machine: &dyn Inspect, frame: usize) -> Evaluated<bool> {
        Ok(match self.evaluate(machine, frame)?.value {
            Value::Bool(truth) => truth,
            Value::Int(int) => int != 0,
            Value::Float(float) => float != 0.0,
            Value::Colour(colour) => colour != 0,
            Value::Unset | Value::Null => false,
            Value::Text(_) | Value::Other(_) => true,
        })
    }
}

fn apply(operator: &str, left: &Variable, right: &Variable) -> Evaluated<Value> {
    let mismatch = || format!("`{operator}` does not work on {} and {}", left.value, right.value);
    let order = || compare(&left.value, &right.value);
    let is_equal = || match (left.children, right.children) {
        (Some(one), Some(other)) if matches!(left.value, Value::Other(_)) => {
            one.parent == other.parent
        }
        _ => order().map_or(left.value == right.value, Ordering::is_eq),
    };
    let holds = match operator {
        "==" => is_equal(),
        "!=" => !is_equal(),
        // What has not been written yet is neither large nor small, so a condition can wait for it.
        "<" | "<=" | ">" | ">=" if [left, right].iter().any(|it| it.value == Value::Unset) => false,
        "<" => order().ok_or_else(mismatch)?.is_lt(),
        "<=" => order().ok_or_else(mismatch)?.is_le(),
        ">" => order().ok_or_else(mismatch)?.is_gt(),
        ">=" => order().ok_or_else(mismatch)?.is_ge(),
        _ => {
            return calculate(operator, &left.value, &right.value)
                .unwrap_or_else(|| Err(mismatch()));
        }
    };
    Ok(Value::Bool(holds))
}

fn calculate(operator: &str, left: &Value, right: &Value) -> Option<Evaluated<Value>> {
    if let (&Value::Int(left), &Value::Int(right)) = (left, right) {
        return Some(Ok(Value::Int(match operator {
            "+" => left.wrapping_add(right),
            "-" => left.wrapping_sub(right),
            "*" => left.wrapping_mul(right),
            _ if right == 0 => return Some(Err("division by zero".to_owned())),
            "/" => left.wrapping_div(right),
            _ => left.wrapping_rem(right),
        })));
    }
    let (left, right) = (number(left)?, number(right)?);
    Some(Ok(Value::Float(match operator {
        "+" => left + right,
        "-" => left - right,
        "*" => left * right,
        "/" => left / right,
        _ => left % right,
    })))
}

fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Some(left.cmp(right)),
        (Value::Text(left), Value::Text(right)) => Some(left.cmp(right)),
        _ => number(left)?.partial_cmp(&number(right)?),
    }
}

fn number(value: &Value) -> Option<f64> {
    match *value {
        Value::Int(int) => Some(int as f64),
        Value::Float(float) => Some(float),
        Value::Colour(colour) => Some(colour.into()),
        Value::Bool(truth) => Some(f64::from(u8::from(truth))),
        _ => None,
    }
}

fn describe(variable: &Variable) -> String {
    match variable.name.as_str() {
        "" => variable.value.to_string(),
        // A group, such as a machine's stack, has no value of its own.
        name if variable.value.to_string().is_empty() => format!("`{name}`"),
        name => format!("`{name}`, which is {},", variable.value),
    }
}
