//! The machine's names and types for the things of a source program.

use quern_db::{Db, Name};
use quern_hir::{Primitive, Rules, Width};
use quern_parse::Item;
use quern_ty::{Function, Method, Ty};

use crate::mir::{Scalar, Symbol, Type};

pub(crate) fn function_symbol(db: &dyn Db, function: &Function<'_>) -> Symbol {
    symbol(db, function.class, function.name, function.params.iter().map(|param| param.text(db)))
}

pub(crate) fn selector(db: &dyn Db, method: &Method<'_>) -> Symbol {
    let Function { name, params, .. } = &method.function;
    symbol(db, Some(method.introduced_by), *name, params.iter().map(|param| param.text(db)))
}

/// The symbol of a class, a field or a global.
pub(crate) fn name_symbol(db: &dyn Db, class: Option<Name>, name: Name) -> Symbol {
    symbol(db, class, name, [])
}

/// The function that runs the initialisers of an item of variables.
pub(crate) fn initialiser_symbol(db: &dyn Db, item: Item<'_>) -> Symbol {
    symbol(db, item.class(db), item.name(db).expect("variables have a name"), ["init"])
}

fn symbol<'a>(
    db: &dyn Db,
    class: Option<Name>,
    name: Name,
    suffixes: impl IntoIterator<Item = &'a str>,
) -> Symbol {
    let mut text = String::with_capacity(48);
    text.extend(class.into_iter().flat_map(|class| [class.text(db), "."]));
    text.push_str(name.text(db));
    text.extend(suffixes.into_iter().flat_map(|suffix| [":", suffix]));
    Symbol::from(text.as_str())
}

/// `None` for `void`.
pub(crate) fn machine_type(rules: &Rules, ty: Ty) -> Option<Type> {
    let by_width =
        |width, narrow, wide| Type::Scalar(if width == Width::Bits32 { narrow } else { wide });
    Some(match ty {
        Ty::Primitive(Primitive::Int) => by_width(rules.int_width, Scalar::I32, Scalar::I64),
        Ty::Primitive(Primitive::Float) => by_width(rules.float_width, Scalar::F32, Scalar::F64),
        Ty::Primitive(Primitive::String) => Type::Str,
        Ty::Class(_) => Type::Object,
        Ty::Primitive(Primitive::Void) | Ty::Error => return None,
    })
}
