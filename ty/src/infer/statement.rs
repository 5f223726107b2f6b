//! The type rules of statements.

use quern_db::{Code, Diagnostic, Site, with_stack};
use quern_hir::{ExprId, LoopKeyword, StmtId, StmtKind};
use quern_parse::ItemKind;

use super::Checker;
use crate::Ty;

impl Checker<'_> {
    pub(super) fn block(&mut self, stmts: &[StmtId]) {
        stmts.iter().for_each(|&stmt| self.stmt(stmt));
        self.check_after_return(stmts);
    }

    fn stmt(&mut self, id: StmtId) {
        let stmt = &self.body.stmts[id];
        with_stack(|| match stmt.kind {
            StmtKind::Let { local, init } => self.define(local, init),
            StmtKind::Expr(expr) => _ = self.expr(expr),
            StmtKind::Block(ref stmts) => self.block(stmts),
            StmtKind::If { condition, then, otherwise } => {
                self.condition(condition, Code::InvalidIfCondition);
                [then].into_iter().chain(otherwise).for_each(|branch| self.stmt(branch));
            }
            StmtKind::Loop { keyword, condition, step, body } => {
                let code = match keyword {
                    LoopKeyword::For => Code::InvalidForCondition,
                    LoopKeyword::While => Code::InvalidWhileCondition,
                };
                condition.into_iter().for_each(|condition| self.condition(condition, code));
                step.into_iter().chain([body]).for_each(|stmt| self.stmt(stmt));
            }
            StmtKind::Return(value) => self.return_statement(value, stmt.site),
            StmtKind::Break | StmtKind::Continue | StmtKind::Broken => {}
        });
    }

    fn condition(&mut self, condition: ExprId, code: Code) {
        let ty = self.expr(condition);
        if ty != Ty::Error && !ty.is_among(self.rules.conditions) {
            let message = format!("a condition cannot be `{}`", self.spell(ty));
            let diagnostic = Diagnostic::new(code, self.place_of(condition), message);
            self.report(diagnostic.maybe_hint(self.condition_hint(ty)));
        }
    }

    fn return_statement(&mut self, value: Option<ExprId>, site: Site) {
        if self.item.kind(self.db) == ItemKind::TopLevel {
            value.into_iter().for_each(|value| _ = self.expr(value));
            let diagnostic = Diagnostic::new(
                Code::OutsideFunction,
                self.place(site),
                "`return` is outside any function",
            );
            self.report(diagnostic.hint("a program ends after its last statement"));
            return;
        }
        let due = self.inference.result;
        let declared = self.written_result.map(|result| self.place(result.site));
        let (place, message) = match (value, value.map(|value| self.expr(value))) {
            (Some(value), _) if due != Ty::VOID => {
                return self.require(value, due, Code::InvalidReturn, declared);
            }
            (Some(value), _) => {
                (self.place_of(value), "a `void` function returns no value".to_owned())
            }
            (None, _) if matches!(due, Ty::VOID | Ty::Error) => return,
            (None, _) => (
                self.place(site),
                format!("this `return` needs a value of type `{}`", self.spell(due)),
            ),
        };
        let diagnostic = Diagnostic::new(Code::InvalidReturn, place, message);
        self.report(diagnostic.maybe_also(declared, "the result type"));
    }
}
