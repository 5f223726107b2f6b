//! Name resolution: what each name in an item stands for. Members need types, and wait for `ty`.

mod scopes;

use la_arena::ArenaMap;
use quern_db::{Code, Db, Diagnostic, Name, Site, with_stack};
use quern_parse::{Item, closest};

use crate::globals::source_order;
use crate::{
    Body, Definition, ExprId, ExprKind, GlobalName, LocalId, Place, Rules, Signature, StmtId,
    StmtKind, TypeName, TypeRef, body, definitions, precedes, signature,
};
use scopes::Scopes;

#[salsa::tracked]
pub fn resolution<'db>(db: &'db dyn Db, item: Item<'db>) -> Resolution<'db> {
    let body = body(db, item);
    let class = item.class(db).map(|class| GlobalName::new(db, item.file(db), class));
    let mut resolver = Resolver {
        db,
        item,
        body,
        scopes: Scopes::with_capacity(body.locals.len()),
        top_down: Rules::of(item.dialect(db)).top_down,
        own_variables: 0,
        loop_depth: 0,
        resolution: Resolution {
            bindings: ArenaMap::with_capacity(body.exprs.len()),
            class,
            unknown: Vec::new(),
            diagnostics: Vec::new(),
        },
    };
    resolver.item(signature(db, item));
    resolver.resolution
}

#[derive(Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Resolution<'db> {
    /// What each `Name` expression stands for. A name that is in error has no entry.
    pub bindings: ArenaMap<ExprId, Binding>,
    /// The class that `this` belongs to.
    pub class: Option<GlobalName<'db>>,
    /// These become diagnostics later: a good hint takes every name of the program into account,
    /// and this query must not depend on them all.
    pub unknown: Vec<Unknown>,
    pub diagnostics: Vec<Diagnostic<Place<'db>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    Local(LocalId),
    /// One of the functions among the name's [`definitions`]; the arguments decide which.
    Function,
    /// The one with this index among the name's [`definitions`], whatever its kind.
    Global(u32),
}

/// A use of a name that nothing has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unknown {
    pub name: Name,
    pub site: Site,
    pub role: Role,
    pub similar_local: Option<Name>,
}

/// What a name has to be, going by where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Function,
    Class,
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Role::Variable => "variable",
            Role::Function => "function",
            Role::Class => "class",
        }
    }

    pub fn fits(self, definition: Definition<'_>) -> bool {
        match self {
            Role::Variable => matches!(definition, Definition::Variable(..)),
            Role::Function => definition.is_function(),
            Role::Class => definition.is_class(),
        }
    }
}

struct Resolver<'db> {
    db: &'db dyn Db,
    item: Item<'db>,
    body: &'db Body,
    scopes: Scopes,
    top_down: bool,
    /// In an item of global variables, how many of them have been reached.
    own_variables: usize,
    loop_depth: usize,
    resolution: Resolution<'db>,
}

impl<'db> Resolver<'db> {
    fn item(&mut self, signature: &Signature) {
        let body = self.body;
        match signature {
            Signature::Function(function) => {
                self.type_ref(function.result);
                // The parameters share a scope with the outermost block.
                for (param, variable) in body.locals.iter().take(function.params.len()) {
                    self.type_ref(variable.ty);
                    self.define(param);
                }
                body.root.iter().for_each(|&stmt| self.stmt(stmt));
            }
            Signature::Class { parent: Some(parent), .. } => {
                _ = self.global(parent.name, parent.site, Role::Class)
            }
            Signature::Variables { .. } => {
                for stmt in body.stmts.values() {
                    if let StmtKind::Let { local, init } = stmt.kind {
                        self.own_variables += 1;
                        self.type_ref(body.locals[local].ty);
                        self.exprs(init.as_slice());
                    }
                }
            }
            Signature::Class { parent: None, .. } | Signature::Broken => {}
        }
    }

    fn stmt(&mut self, id: StmtId) {
        let stmt = &self.body.stmts[id];
        with_stack(|| match stmt.kind {
            StmtKind::Let { local, init } => {
                self.type_ref(self.body.locals[local].ty);
                let (before, after) = if self.top_down { (None, init) } else { (init, None) };
                self.exprs(before.as_slice());
                self.define(local);
                self.exprs(after.as_slice());
            }
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Block(ref stmts) => {
                let outer = self.scopes.enter();
                stmts.iter().for_each(|&stmt| self.stmt(stmt));
                self.scopes.leave(outer);
            }
            StmtKind::If { condition, then, otherwise } => {
                self.expr(condition);
                [then].into_iter().chain(otherwise).for_each(|branch| self.stmt(branch));
            }
            StmtKind::Loop { condition, step, body, .. } => {
                self.exprs(condition.as_slice());
                self.loop_depth += 1;
                step.into_iter().chain([body]).for_each(|stmt| self.stmt(stmt));
                self.loop_depth -= 1;
            }
            StmtKind::Break => self.require_loop(Code::BreakOutsideLoop, "break", stmt.site),
            StmtKind::Continue => {
                self.require_loop(Code::ContinueOutsideLoop, "continue", stmt.site)
            }
            StmtKind::Return(value) => self.exprs(value.as_slice()),
            StmtKind::Broken => {}
        });
    }

    fn expr(&mut self, id: ExprId) {
        let expr = &self.body.exprs[id];
        with_stack(|| match expr.kind {
            ExprKind::Literal(_) | ExprKind::Broken => {}
            ExprKind::Name(name) => self.name(id, name, Role::Variable),
            ExprKind::This => self.require_class("this", expr.site),
            ExprKind::Super => self.require_class("super", expr.site),
            ExprKind::Unary { operand, .. } | ExprKind::Member { object: operand, .. } => {
                self.expr(operand)
            }
            ExprKind::Binary { lhs, rhs, .. }
            | ExprKind::Assign { target: lhs, value: rhs }
            | ExprKind::Index { array: lhs, index: rhs } => {
                self.exprs(&[lhs, rhs]);
            }
            ExprKind::List(ref elements) => self.exprs(elements),
            ExprKind::Cast { ty, operand } => {
                self.type_ref(ty);
                self.expr(operand);
            }
            ExprKind::Call { callee, ref args } => {
                match self.body.exprs[callee].kind {
                    ExprKind::Name(name) => self.name(callee, name, Role::Function),
                    _ => self.expr(callee),
                }
                self.exprs(args);
            }
            ExprKind::New { ref class, ref args } => {
                self.type_ref(**class);
                self.exprs(args);
            }
        });
    }

    fn exprs(&mut self, exprs: &[ExprId]) {
        exprs.iter().for_each(|&expr| self.expr(expr));
    }

    fn type_ref(&mut self, ty: TypeRef) {
        if let TypeName::Class(name) = ty.name {
            self.global(name, ty.site, Role::Class);
        }
    }

    fn name(&mut self, expr: ExprId, name: Name, role: Role) {
        let site = self.body.exprs[expr].site;
        let binding = match self.scopes.get(name) {
            Some(local) if role == Role::Variable || self.top_down => Some(Binding::Local(local)),
            _ if self.top_down => self.nearest_above(name, site, role),
            _ => self.global(name, site, role).map(|_| Binding::Function),
        };
        if let Some(binding) = binding {
            self.resolution.bindings.insert(expr, binding);
        }
    }

    /// The last global definition of `name` above here, or in this very item. If there is none, says so.
    fn nearest_above(&mut self, name: Name, site: Site, role: Role) -> Option<Binding> {
        let db = self.db;
        let is_above = |definition: Definition<'db>| match (definition, definition.item()) {
            (Definition::Variable(item, index), _) if item == self.item => {
                index < self.own_variables
            }
            (_, Some(item)) => item == self.item || precedes(db, item, self.item),
            (_, None) => true,
        };
        let global = GlobalName::new(db, self.item.file(db), name);
        let found = definitions(db, global);
        // Nearly every name has one definition, which needs no query to put it in order.
        let order = if found.len() == 1 { &[0] } else { source_order(db, global) };
        let above = order.partition_point(|&index| is_above(found[index as usize]));
        let nearest = order[..above].last().copied();
        if nearest.is_none() {
            self.unknown(name, site, role);
        }
        nearest.map(Binding::Global)
    }

    /// A definition of `name` that can play `role`. If there is none, says so.
    fn global(&mut self, name: Name, site: Site, role: Role) -> Option<Definition<'db>> {
        let found = self.definitions(name);
        // They are sorted by kind: a built-in one, then the functions, and the classes last.
        let mut one_of_each_kind = found.iter().take(2).chain(found.last());
        if let Some(&fitting) = one_of_each_kind.find(|&&definition| role.fits(definition)) {
            return Some(fitting);
        }
        let (noun, place) = match (self.scopes.get(name), found.first()) {
            (Some(local), _) => ("a variable", Some(self.place_of(local))),
            (None, Some(other)) => (other.noun(), other.place(self.db)),
            (None, None) => {
                self.unknown(name, site, role);
                return None;
            }
        };
        let text = name.text(self.db);
        let hint = match found.first() {
            Some(other) if other.is_class() => Some(format!("`new {text}` makes an object")),
            Some(_) if role == Role::Variable => {
                Some(format!("a call needs brackets: `{text}(…)`"))
            }
            _ => None,
        };
        let message = format!("`{text}` is {noun}, not a {}", role.noun());
        let diagnostic = Diagnostic::new(Code::WrongKindOfName, self.place(site), message);
        self.report(diagnostic.maybe_also(place, "defined here").maybe_hint(hint));
        None
    }

    fn unknown(&mut self, name: Name, site: Site, role: Role) {
        // Comparing with every local is slow, and a reader gives up long before this many errors.
        const MOST_SUGGESTIONS: usize = 50;
        let db = self.db;
        let similar_local = (role == Role::Variable
            && self.resolution.unknown.len() < MOST_SUGGESTIONS)
            .then(|| closest(name.text(db), self.scopes.names().map(|local| local.text(db))))
            .flatten()
            .map(|text| Name::new(db, text));
        self.resolution.unknown.push(Unknown { name, site, role, similar_local });
    }

    fn define(&mut self, local: LocalId) {
        let name = self.body.locals[local].name.name;
        if let Some(earlier) = self.scopes.define(name, local) {
            let message = format!("`{}` is defined twice in one scope", name.text(self.db));
            self.report(
                Diagnostic::new(Code::DuplicateDefinition, self.place_of(local), message)
                    .label("defined again here")
                    .also(self.place_of(earlier), "first defined here"),
            );
        }
    }

    fn require_loop(&mut self, code: Code, keyword: &str, site: Site) {
        if self.loop_depth == 0 {
            let message = format!("`{keyword}` is outside any loop");
            self.report(Diagnostic::new(code, self.place(site), message));
        }
    }

    fn require_class(&mut self, keyword: &str, site: Site) {
        if self.resolution.class.is_none() {
            let message = format!("`{keyword}` is outside any class");
            self.report(Diagnostic::new(Code::OutsideClass, self.place(site), message));
        }
    }

    fn definitions(&self, name: Name) -> &'db [Definition<'db>] {
        definitions(self.db, GlobalName::new(self.db, self.item.file(self.db), name))
    }

    fn place(&self, site: Site) -> Place<'db> {
        Place { item: self.item, site }
    }

    fn place_of(&self, local: LocalId) -> Place<'db> {
        self.place(self.body.locals[local].name.site)
    }

    fn report(&mut self, diagnostic: Diagnostic<Place<'db>>) {
        self.resolution.diagnostics.push(diagnostic);
    }
}
