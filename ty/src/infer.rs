//! Type inference: the type of each expression of a body, and what its calls and members mean.

mod call;
mod drawing;
mod expression;
mod flow;
mod member;
mod mismatch;
mod statement;
mod variable;

use std::borrow::Cow;

use la_arena::ArenaMap;
use quern_db::{Db, Diagnostic, Name, Site, SourceFile};
use quern_hir::{
    Body, ExprId, LocalId, Place, Resolution, Rules, TypeRef, body, resolution, signature,
};
use quern_parse::Item;

use crate::inheritance::descends_from;
use crate::{Field, FunctionDecl, Method, Ty};

#[salsa::tracked]
pub fn inference<'db>(db: &'db dyn Db, item: Item<'db>) -> Inference<'db> {
    let (file, body) = (item.file(db), body(db, item));
    let function = signature(db, item).as_function();
    let written_result = function.map(|function| function.result);
    let mut checker = Checker {
        db,
        file,
        item,
        rules: Rules::of(item.dialect(db)),
        body,
        resolution: resolution(db, item),
        written_result,
        inference: Inference {
            result: written_result.map_or(Ty::VOID, |result| Ty::of(db, file, result)),
            locals: body
                .locals
                .iter()
                .map(|(id, local)| (id, Ty::of_variable(db, file, local.ty)))
                .collect(),
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            targets: Vec::new(),
            diagnostics: Vec::new(),
        },
    };
    checker.block(&body.root);
    if let Some(function) = function {
        body.locals
            .iter()
            .take(function.params.len())
            .for_each(|(param, _)| checker.check_declared_type(param));
        checker.check_returns(function);
    }
    checker.inference.targets.sort_by_key(|it| it.expr);
    checker.inference
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Inference<'db> {
    pub result: Ty,
    pub locals: ArenaMap<LocalId, Ty>,
    /// The type of every expression, except for the names of called functions.
    pub exprs: ArenaMap<ExprId, Ty>,
    /// Sorted by expression. Few have one.
    targets: Vec<Use<'db>>,
    pub diagnostics: Vec<Diagnostic<Place<'db>>>,
}

impl<'db> Inference<'db> {
    pub fn target(&self, expr: ExprId) -> Option<&Target<'db>> {
        let index = self.targets.binary_search_by_key(&expr, |it| it.expr).ok()?;
        Some(&self.targets[index].target)
    }
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
struct Use<'db> {
    expr: ExprId,
    target: Target<'db>,
}

/// What a `Member`, a `Call` or a `New` refers to.
#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Target<'db> {
    Field(Field<'db>),
    /// A function, a method through `super`, or a constructor.
    Direct(FunctionDecl<'db>),
    Virtual(Method<'db>),
}

struct Checker<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    item: Item<'db>,
    rules: Rules,
    body: &'db Body,
    resolution: &'db Resolution<'db>,
    written_result: Option<TypeRef>,
    inference: Inference<'db>,
}

impl<'db> Checker<'db> {
    /// Whether a value of type `found` may stand where `expected` is due.
    fn fits(&self, found: Ty, expected: Ty) -> bool {
        found.fits(self.db, self.file, &self.rules, expected)
    }

    fn descends_from(&self, class: Name, ancestor: Name) -> bool {
        descends_from(self.db, self.file, class, ancestor)
    }

    fn ty(&self, written: TypeRef) -> Ty {
        Ty::of(self.db, self.file, written)
    }

    fn spell(&self, ty: Ty) -> Cow<'db, str> {
        ty.spelt(self.db, &self.rules)
    }

    fn place(&self, site: Site) -> Place<'db> {
        Place { item: self.item, site }
    }

    fn place_of(&self, expr: ExprId) -> Place<'db> {
        self.place(self.body.exprs[expr].site)
    }

    fn refer(&mut self, expr: ExprId, target: Target<'db>) {
        self.inference.targets.push(Use { expr, target });
    }

    /// Gives the type of the faulty expression.
    fn report(&mut self, diagnostic: Diagnostic<Place<'db>>) -> Ty {
        self.inference.diagnostics.push(diagnostic);
        Ty::Error
    }
}
