//! Statements become blocks and the jumps between them.

use quern_db::with_stack;
use quern_hir::{ExprId, StmtId, StmtKind};

use super::{Builder, Loop};
use crate::mir::Exit;

impl Builder<'_> {
    pub(super) fn stmt(&mut self, id: StmtId) {
        let stmt = &self.body.stmts[id];
        self.graph.site = stmt.site;
        match stmt.kind {
            StmtKind::Block(_) | StmtKind::Loop { .. } => {}
            StmtKind::Expr(expr) | StmtKind::If { condition: expr, .. } => {
                self.mark(stmt.site, Some(expr))
            }
            StmtKind::Let { init: expr, .. } | StmtKind::Return(expr) => self.mark(stmt.site, expr),
            StmtKind::Break | StmtKind::Continue | StmtKind::Broken => self.mark(stmt.site, None),
        }
        with_stack(|| match stmt.kind {
            StmtKind::Let { local, init } => {
                self.define(local, init);
                self.bring_into_scope(local);
            }
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::Block(ref stmts) => {
                self.scoped(|builder| stmts.iter().for_each(|&stmt| builder.stmt(stmt)))
            }
            StmtKind::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise)
            }
            StmtKind::Loop { condition, step, body, .. } => self.any_loop(condition, step, body),
            StmtKind::Break => self.graph.exit(Exit::Jump(self.innermost_loop().on_break)),
            StmtKind::Continue => self.graph.exit(Exit::Jump(self.innermost_loop().on_continue)),
            StmtKind::Return(value) => {
                let value = value.map(|value| self.returned_value(value));
                self.mark_closing_brace();
                self.graph.exit(Exit::Return(value));
            }
            StmtKind::Broken => unreachable!("only a program without errors is lowered"),
        });
    }

    fn if_statement(&mut self, condition: ExprId, then: StmtId, otherwise: Option<StmtId>) {
        let (on_true, on_false, end) = (self.graph.label(), self.graph.label(), self.graph.label());
        self.branch(condition, on_true, on_false);
        self.graph.place(on_true);
        self.stmt(then);
        if otherwise.is_some() {
            self.graph.exit(Exit::Jump(end));
        }
        self.graph.place(on_false);
        otherwise.into_iter().for_each(|otherwise| self.stmt(otherwise));
        self.graph.place(end);
    }

    /// The test stands below the body, so that a pass through the loop takes one jump, not two.
    fn any_loop(&mut self, condition: Option<ExprId>, step: Option<StmtId>, body: StmtId) {
        let site = self.graph.site;
        let [top, on_continue, test, on_break] = [(); 4].map(|()| self.graph.label());
        self.graph.exit(Exit::Jump(test));

        self.graph.place(top);
        self.loops.push(Loop { on_continue, on_break });
        self.stmt(body);
        self.loops.pop();
        self.graph.place(on_continue);
        step.into_iter().for_each(|step| self.stmt(step));

        self.graph.site = site;
        self.graph.place(test);
        self.mark(condition.map_or(site, |condition| self.body.exprs[condition].site), condition);
        match condition {
            Some(condition) => self.branch(condition, top, on_break),
            None => self.graph.exit(Exit::Jump(top)),
        }
        self.graph.place(on_break);
    }

    fn innermost_loop(&self) -> &Loop {
        self.loops.last().expect("resolution has checked that this is inside a loop")
    }
}
