//! A function as its callers see it.

use std::sync::Arc;

use quern_db::{Db, Name, SourceFile};
use quern_hir::{
    BuiltinFunction, Definition, FunctionSignature, Place, Rules, Visibility, signature,
};
use quern_parse::Item;

use crate::Ty;

/// The declaration of a function or a method, which may be written in the program or built in.
#[derive(Clone, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct FunctionDecl<'db> {
    pub origin: Origin<'db>,
    /// The class that defines it.
    pub class: Option<Name>,
    pub name: Name,
    pub visibility: Visibility,
    /// The types of the parameters, not counting `this`.
    pub params: Arc<[Ty]>,
    /// False if a syntax error hides some of the parameters, so that calls cannot be checked.
    pub params_known: bool,
    pub result: Ty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Origin<'db> {
    Source(Item<'db>),
    Builtin(&'static BuiltinFunction),
}

/// The function that an item defines, if it defines one. This is too cheap to be worth a query.
pub fn function<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<FunctionDecl<'db>> {
    let written = signature(db, item).as_function()?;
    let file = item.file(db);
    Some(FunctionDecl {
        origin: Origin::Source(item),
        class: item.class(db),
        name: written.name.name,
        visibility: written.visibility,
        params: if written.params.len() > MOST_UNSHARED_PARAMS {
            shared_params(db, item).clone()
        } else {
            params(db, file, written)
        },
        params_known: written.params_known,
        result: Ty::of(db, file, written.result),
    })
}

/// Each call keeps its callee's parameters, even if it has fewer arguments. So long lists are shared.
const MOST_UNSHARED_PARAMS: usize = 16;

#[salsa::tracked]
fn shared_params<'db>(db: &'db dyn Db, item: Item<'db>) -> Arc<[Ty]> {
    let written = signature(db, item).as_function();
    written.map(|written| params(db, item.file(db), written)).unwrap_or_default()
}

fn params(db: &dyn Db, file: SourceFile, written: &FunctionSignature) -> Arc<[Ty]> {
    written.params.iter().map(|param| Ty::of_variable(db, file, param.ty)).collect()
}

impl<'db> FunctionDecl<'db> {
    pub fn defined_by(db: &'db dyn Db, definition: Definition<'db>) -> Option<FunctionDecl<'db>> {
        match definition {
            Definition::Function(item) => function(db, item),
            Definition::BuiltinFunction(builtin) => Some(FunctionDecl::builtin(db, None, builtin)),
            _ => None,
        }
    }

    pub(crate) fn builtin(
        db: &dyn Db,
        class: Option<Name>,
        builtin: &'static BuiltinFunction,
    ) -> FunctionDecl<'db> {
        FunctionDecl {
            origin: Origin::Builtin(builtin),
            class,
            name: Name::new(db, builtin.name),
            visibility: Visibility::Public,
            params: builtin.params.iter().map(|&param| Ty::Primitive(param)).collect(),
            params_known: true,
            result: Ty::Primitive(builtin.result),
        }
    }

    pub fn item(&self) -> Option<Item<'db>> {
        match self.origin {
            Origin::Source(item) => Some(item),
            Origin::Builtin(_) => None,
        }
    }

    /// Where its name is written.
    pub fn place(&self, db: &'db dyn Db) -> Option<Place<'db>> {
        Definition::Function(self.item()?).place(db)
    }

    pub fn is_constructor(&self) -> bool {
        self.class == Some(self.name)
    }

    /// Whether it takes any printable values, whatever its parameters.
    pub fn takes_anything(&self) -> bool {
        matches!(self.origin, Origin::Builtin(builtin) if builtin.takes_anything)
    }

    /// Whether no error has left a gap in its parameters.
    pub(crate) fn is_sound(&self) -> bool {
        self.params_known && !self.params.contains(&Ty::Error)
    }

    /// `int area(int, string)`
    pub fn header(&self, db: &dyn Db, rules: &Rules) -> String {
        format!(
            "{} {}({})",
            self.result.spelt(db, rules),
            self.name.text(db),
            Ty::list(db, rules, &self.params)
        )
    }
}
