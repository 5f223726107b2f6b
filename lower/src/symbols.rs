//! The machine's names and types for the things of a source program.

use std::borrow::Cow;

use quern_db::{Db, Name, abbreviated};
use quern_hir::{Primitive, Rules, Width};
use quern_parse::Item;
use quern_ty::{FunctionDecl, Method, Ty};

use crate::mir::{Scalar, Symbol, Type};

pub(crate) fn function_symbol(db: &dyn Db, function: &FunctionDecl<'_>) -> Symbol {
    symbol(db, function.class, function.name, function.params.iter().map(|param| param.text(db)))
}

pub(crate) fn selector(db: &dyn Db, method: &Method<'_>) -> Symbol {
    let FunctionDecl { name, params, .. } = &method.function;
    symbol(db, Some(method.introduced_by), *name, params.iter().map(|param| param.text(db)))
}

/// The symbol of a class, a field or a global. Programs can ask for a class's name, so it is whole.
pub(crate) fn name_symbol(db: &dyn Db, class: Option<Name>, name: Name) -> Symbol {
    match class {
        Some(_) => symbol(db, class, name, [""; 0]),
        None => Symbol::from(name.text(db)),
    }
}

/// The function that runs the initialisers of an item of variables.
pub(crate) fn initialiser_symbol(db: &dyn Db, item: Item<'_>) -> Symbol {
    symbol(db, item.class(db), item.name(db).expect("variables have a name"), ["init"])
}

/// The function that stands for a long chain of initialisers and constructors.
pub(crate) fn chain_symbol(db: &dyn Db, class: Name) -> Symbol {
    symbol(db, None, class, ["new"])
}

fn symbol(
    db: &dyn Db,
    class: Option<Name>,
    name: Name,
    suffixes: impl IntoIterator<Item = impl AsRef<str>>,
) -> Symbol {
    let mut text = String::with_capacity(48);
    text.extend(class.into_iter().flat_map(|class| [class.short_text(db), "."]));
    text.push_str(name.short_text(db));
    let name_end = text.len();
    suffixes.into_iter().for_each(|suffix| text.extend([":", suffix.as_ref()]));
    // Each label in a function's target code repeats its symbol.
    if let Cow::Owned(suffixes) = abbreviated(&text[name_end..]) {
        text.replace_range(name_end.., &suffixes);
    }
    Symbol::from(text.as_str())
}

/// `None` for `void`.
pub(crate) fn machine_type(rules: &Rules, ty: Ty) -> Option<Type> {
    match ty {
        Ty::STRING => Some(Type::Str),
        Ty::Primitive(primitive) => scalar(rules, primitive).map(Type::Scalar),
        Ty::Array(element, None) => scalar(rules, element).map(Type::Array),
        Ty::Array(element, Some(length)) => Some(Type::FixedArray(scalar(rules, element)?, length)),
        Ty::Class(_) => Some(Type::Object),
        Ty::Error => None,
    }
}

fn scalar(rules: &Rules, primitive: Primitive) -> Option<Scalar> {
    Some(match (primitive, rules.int_width, rules.float_width) {
        (Primitive::Bool, ..) => Scalar::Bool,
        (Primitive::Int, Width::Bits32, _) => Scalar::I32,
        (Primitive::Int, Width::Bits64, _) | (Primitive::Colour, ..) => Scalar::I64,
        (Primitive::Float, _, Width::Bits32) => Scalar::F32,
        (Primitive::Float, _, Width::Bits64) => Scalar::F64,
        (Primitive::Void | Primitive::String, ..) => return None,
    })
}
