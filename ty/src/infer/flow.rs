//! Where control can and cannot get to.

use quern_db::{Code, Diagnostic, with_stack};
use quern_hir::{ExprKind, FunctionSignature, Literal, StmtId, StmtKind};

use super::Checker;
use crate::Ty;

/// The ways in which a statement can end, other than by `return` or `continue`.
#[derive(Clone, Copy, Default)]
struct Ways {
    goes_on: bool,
    breaks: bool,
}

impl Checker<'_> {
    pub(super) fn check_returns(&mut self, function: &FunctionSignature) {
        let Some(code) = self.rules.missing_return else { return };
        let name = function.name.name.short_text(self.db);
        let is_exempt = self.inference.result == Ty::VOID || name == self.rules.main.name;
        if !is_exempt && self.block_ways(&self.body.root).goes_on {
            self.report(
                Diagnostic::new(
                    code,
                    self.place(function.name.site),
                    format!("`{name}` can end without a result"),
                )
                .hint("every path through it should reach a `return`"),
            );
        }
    }

    pub(super) fn check_after_return(&mut self, block: &[StmtId]) {
        let is_return = |stmt: StmtId| matches!(self.body.stmts[stmt].kind, StmtKind::Return(_));
        if self.rules.warns_after_return
            && let Some(pair) = block.windows(2).find(|pair| is_return(pair[0]))
        {
            let [returns, unreachable] =
                [pair[0], pair[1]].map(|it| self.place(self.body.stmts[it].site));
            let diagnostic = Diagnostic::new(
                Code::UnreachableStatement,
                unreachable,
                "this statement never runs",
            );
            self.report(diagnostic.also(returns, "the function has returned here"));
        }
    }

    fn block_ways(&self, block: &[StmtId]) -> Ways {
        let mut all = Ways { goes_on: true, breaks: false };
        for &stmt in block {
            if all.goes_on {
                let ways = self.ways(stmt);
                all = Ways { goes_on: ways.goes_on, breaks: all.breaks || ways.breaks };
            }
        }
        all
    }

    fn ways(&self, stmt: StmtId) -> Ways {
        with_stack(|| match self.body.stmts[stmt].kind {
            StmtKind::Let { .. } | StmtKind::Expr(_) => Ways { goes_on: true, breaks: false },
            StmtKind::Block(ref stmts) => self.block_ways(stmts),
            StmtKind::If { then, otherwise, .. } => {
                let (then, otherwise) = (self.ways(then), self.block_ways(otherwise.as_slice()));
                Ways {
                    goes_on: then.goes_on || otherwise.goes_on,
                    breaks: then.breaks || otherwise.breaks,
                }
            }
            StmtKind::Loop { condition, body, .. } => {
                let is_endless = condition.is_none_or(|it| {
                    self.body.exprs[it].kind == ExprKind::Literal(Literal::Bool(true))
                });
                Ways { goes_on: !is_endless || self.ways(body).breaks, breaks: false }
            }
            StmtKind::Break => Ways { goes_on: false, breaks: true },
            // What did not parse may have been a `return`.
            StmtKind::Continue | StmtKind::Return(_) | StmtKind::Broken => Ways::default(),
        })
    }
}
