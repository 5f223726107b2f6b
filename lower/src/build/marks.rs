//! Lowering for a debugger: a mark at the start of each step, and a note of what is in scope there.

use quern_db::{Db, Site, Span};
use quern_hir::{Body, ExprId, ExprKind, LocalId, StmtKind, site_spans};
use quern_parse::{Item, ItemKind, ast, parse};
use quern_ty::Ty;
use rustc_hash::FxHashSet;

use super::graph::Graph;
use super::{Builder, THIS};
use crate::mir::{Op, Var};
use crate::steps::{Local, Step, Steps};

pub(super) struct Marks {
    /// Those of the earlier functions, and of this one so far.
    pub noted: Steps,
    /// The last of the noted locals that are in scope here.
    scope: Option<usize>,
    /// The span of each site.
    spans: Vec<Span>,
    closing_brace: Option<usize>,
    /// Where each assignment that is part of a larger expression starts, in order.
    inner_assignments: Vec<usize>,
}

impl Marks {
    pub fn new<'db>(db: &'db dyn Db, item: Item<'db>, body: &Body, noted: Steps) -> Marks {
        let spans = site_spans(db, item);
        let whole = body.stmts.values().filter_map(|stmt| match stmt.kind {
            StmtKind::Expr(expr) => Some(expr),
            _ => None,
        });
        let whole: FxHashSet<ExprId> = whole.collect();
        let inner = body.exprs.iter().filter(|(id, expr)| {
            matches!(expr.kind, ExprKind::Assign { .. }) && !whole.contains(id)
        });
        let mut inner_assignments: Vec<usize> =
            inner.map(|(_, expr)| spans[expr.site.0 as usize].range().start).collect();
        inner_assignments.sort_unstable();
        let closing_brace = closing_brace(db, item);
        Marks { noted, scope: None, spans, closing_brace, inner_assignments }
    }

    fn step(&mut self, site: Site, is_midway: bool) -> Op {
        self.step_at(self.spans[site.0 as usize].range().start, is_midway)
    }

    fn step_at(&mut self, offset: usize, is_midway: bool) -> Op {
        self.noted.steps.push(Step { offset, is_midway, scope: self.scope });
        Op::Mark(self.noted.steps.len() as u32 - 1)
    }

    fn define(&mut self, local: Local) {
        self.scope = Some(self.noted.locals.len());
        self.noted.locals.push(local);
    }

    fn has_inner_assignment(&self, site: Site) -> bool {
        let range = self.spans[site.0 as usize].range();
        let first = self.inner_assignments.partition_point(|&start| start < range.start);
        self.inner_assignments.get(first).is_some_and(|start| range.contains(start))
    }
}

fn closing_brace<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<usize> {
    let tree = parse(db, item);
    match &tree.definition {
        ast::Definition::Function(function) if item.kind(db) == ItemKind::Function => {
            Some(item.place_in_file(db, tree.stmts[function.body].span).range().end - 1)
        }
        _ => None,
    }
}

impl Graph {
    /// The result goes to its variable only in the step after the call, as part of the statement.
    #[cold]
    pub(super) fn push_marked_call(&mut self, dst: Option<Var>, call: Op) {
        let Some(mut marks) = self.marks.take() else { return };
        let is_named = |var: &Var| var.index() < self.named_vars;
        let result = dst.filter(is_named).map(|dst| (dst, self.var_like(dst)));
        self.push(result.map(|(_, temporary)| temporary).or(dst), call);
        self.push(None, marks.step(self.site, true));
        if let Some((dst, temporary)) = result {
            self.push(Some(dst), Op::Copy(temporary.into()));
        }
        self.marks = Some(marks);
    }
}

/// These do nothing in an ordinary build.
impl Builder<'_> {
    /// Starts a step at `site`, which evaluates `expr`.
    pub(super) fn mark(&mut self, site: Site, expr: Option<ExprId>) {
        let Some(marks) = &mut self.graph.marks else { return };
        // No optimiser will remove the copies that are not needed, so they are not made.
        self.copies_operands =
            expr.is_some_and(|expr| marks.has_inner_assignment(self.body.exprs[expr].site));
        let mark = marks.step(site, false);
        self.graph.push(None, mark);
    }

    pub(super) fn mark_closing_brace(&mut self) {
        if let Some(marks) = &mut self.graph.marks
            && let Some(offset) = marks.closing_brace
        {
            let mark = marks.step_at(offset, false);
            self.graph.push(None, mark);
        }
    }

    pub(super) fn bring_parameters_into_scope(&mut self) {
        let Some(marks) = &mut self.graph.marks else { return };
        if let Some(class) = self.item.class(self.db) {
            marks.define(Local { name: None, ty: Ty::Class(class), var: THIS, outer: None });
        }
        for (param, _) in self.body.locals.iter().take(self.param_count) {
            self.bring_into_scope(param);
        }
    }

    pub(super) fn bring_into_scope(&mut self, local: LocalId) {
        if let Some(marks) = &mut self.graph.marks
            && let Some(&var) = self.vars.get(local)
        {
            let (name, ty) = (self.body.locals[local].name.name, self.inference.locals[local]);
            marks.define(Local { name: Some(name), ty, var, outer: marks.scope });
        }
    }

    /// What `lower` brings into scope leaves it afterwards.
    pub(super) fn scoped(&mut self, lower: impl FnOnce(&mut Self)) {
        let outer = self.graph.marks.as_ref().and_then(|marks| marks.scope);
        lower(self);
        if let Some(marks) = &mut self.graph.marks {
            marks.scope = outer;
        }
    }
}
