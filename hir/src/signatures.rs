//! What the rest of a program can see of an item.

use quern_db::{Db, Name, Site};
use quern_parse::Item;

use crate::{Shape, TypeName, Visibility, parsed};

#[salsa::tracked]
pub fn signature<'db>(db: &'db dyn Db, item: Item<'db>) -> Signature {
    parsed(db, item).signature.clone()
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Signature {
    Function(FunctionSignature),
    /// The parent is absent after a syntax error.
    Class {
        name: Ident,
        parent: Option<Ident>,
    },
    Variables {
        visibility: Visibility,
        variables: Box<[Variable]>,
    },
    Broken,
}

impl Signature {
    pub fn as_function(&self) -> Option<&FunctionSignature> {
        match self {
            Signature::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The parameters of a function, or the variables that an item defines.
    pub fn variables(&self) -> &[Variable] {
        match self {
            Signature::Function(function) => &function.params,
            Signature::Variables { variables, .. } => variables,
            Signature::Class { .. } | Signature::Broken => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionSignature {
    pub visibility: Visibility,
    pub name: Ident,
    pub params: Box<[Variable]>,
    /// False if a syntax error hides some of the parameters.
    pub params_known: bool,
    pub result: TypeRef,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub name: Ident,
    pub ty: TypeRef,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ident {
    pub name: Name,
    pub site: Site,
}

/// A type as it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeRef {
    pub name: TypeName,
    pub shape: Shape,
    pub site: Site,
}
