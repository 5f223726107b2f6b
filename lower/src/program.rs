//! What a program consists of: its functions, its classes, and where it starts.

use std::sync::Arc;

use quern_db::{Db, Name, SourceFile};
use quern_hir::{Rules, Shape, StmtKind, body, signature};
use quern_parse::{Item, ItemKind, items};
use quern_ty::{Class, Origin, Ty, class_layout, hierarchy, own_members};
use rustc_hash::FxHashMap;

use crate::build::builtin_method;
use crate::construction::chain_functions;
use crate::mir::{self, Outline, Storage, Symbol};
use crate::symbols::{function_symbol, initialiser_symbol, machine_type, name_symbol, selector};

/// The items that have code, in source order.
#[salsa::tracked(returns(deref))]
pub fn functions(db: &dyn Db, file: SourceFile) -> Vec<Item<'_>> {
    items(db, file).iter().copied().filter(|&item| has_code(db, item)).collect()
}

/// Whether an item is one of the [`functions`].
pub fn has_code<'db>(db: &'db dyn Db, item: Item<'db>) -> bool {
    match item.kind(db) {
        ItemKind::Function | ItemKind::TopLevel => true,
        ItemKind::Variables => {
            let body = body(db, item);
            body.locals.values().any(|variable| variable.ty.shape != Shape::Single)
                || body
                    .stmts
                    .values()
                    .any(|stmt| matches!(stmt.kind, StmtKind::Let { init: Some(_), .. }))
        }
        _ => false,
    }
}

/// The classes, globals and entry points of a file, which must have no errors.
#[salsa::tracked]
pub fn outline(db: &dyn Db, file: SourceFile) -> Arc<Outline> {
    let rules = Rules::of(file.dialect(db));
    let hierarchy = hierarchy(db, file);
    let indices: FxHashMap<Name, usize> = hierarchy.order.iter().copied().zip(0..).collect();
    let mut outline = Outline::default();
    for &item in items(db, file)
        .iter()
        .filter(|it| it.kind(db) == ItemKind::Variables && it.class(db).is_none())
    {
        outline.globals.extend(signature(db, item).variables().iter().map(|variable| Storage {
            symbol: name_symbol(db, None, variable.name.name),
            ty: machine_type(&rules, Ty::of(db, file, variable.ty)).expect("a global has a value"),
        }));
        outline.entry.extend(has_code(db, item).then(|| initialiser_symbol(db, item)));
    }
    outline.entry.push(Symbol::from(rules.main.name));

    for &name in &hierarchy.order {
        let class = Class::new(db, file, name);
        let own = own_members(db, class);
        let fields = own.fields.iter().map(|field| Storage {
            symbol: name_symbol(db, Some(field.class), field.name),
            ty: machine_type(&rules, field.ty).expect("a field has a value"),
        });
        let parent = hierarchy.parent(name).map(|parent| indices[&parent]);
        let methods = class_layout(db, class).own_methods(db).map(|(_, method)| mir::Method {
            selector: selector(db, &method),
            function: function_symbol(db, &method.function),
        });
        let (fields, methods) = (fields.collect(), methods.collect());
        let symbol = name_symbol(db, None, name);
        outline.classes.push(mir::Class { symbol, parent, fields, methods });
        for method in &own.methods {
            if let Origin::Builtin(builtin) = method.origin {
                outline
                    .builtin_methods
                    .push(builtin_method(function_symbol(db, method), builtin.intrinsic));
            }
        }
    }
    outline.constructor_chains = chain_functions(db, file);
    Arc::new(outline)
}
