//! Our checker's errors, in the course's order, with its positions and its words.
//!
//! This walks the syntax tree as the lecturer's checker does, but decides nothing about names and
//! types. At each node it asks whether our checker has reported there the error that belongs there.
//! Only where the two checkers differ does it add an error, or leave one out.

mod expression;

use std::collections::{HashMap, HashSet};

use quern_db::{Db, SourceFile, Span, with_stack};
use quern_hir::exprs_by_span;
use quern_parse::ast::{
    Ast, Definition, ExprId, ExprKind, FunctionDef, Primitive, StmtId, StmtKind, TypeName, Variable,
};
use quern_parse::{Item, items, parse};
use quern_ty::{Inference, Ty, inference, plain_diagnostics, signature_diagnostics};

use super::errors::{self, *};
use super::tokens::Tokens;
use expression::Value;

/// Each as `POSITION: *N: TEXT`. The file must have no syntax error.
pub fn errors(db: &dyn Db, file: SourceFile, tokens: &Tokens) -> Vec<String> {
    let found = plain_diagnostics(db, file, items(db, file), signature_diagnostics(db, file));
    let found: HashSet<(u8, Span)> =
        found.iter().filter_map(|it| Some((it.course_code?, it.primary.place))).collect();
    let mut lines = Vec::new();
    for &item in items(db, file) {
        let lowered = exprs_by_span(db, item);
        let (ast, inference) = (&parse(db, item), inference(db, item));
        let (found, lines) = (&found, &mut lines);
        Restater { db, item, ast, inference, lowered, tokens, found, lines }.definition();
    }
    let program = Span::from(0..file.text(db).len());
    let about_main = found.iter().map(|&(number, _)| number).filter(|&it| it <= MAIN_NOT_INT);
    lines.extend(about_main.map(|number| line(tokens, number, program, "")));
    lines
}

fn line(tokens: &Tokens, number: u8, span: Span, suffix: &str) -> String {
    format!("{}: *{number}: {}{suffix}", tokens.position(span), errors::text(number))
}

/// Its methods take spans that count from the item's start, as the syntax tree has them.
struct Restater<'a> {
    db: &'a dyn Db,
    item: Item<'a>,
    ast: &'a Ast,
    inference: &'a Inference<'a>,
    /// The HIR of the expression at each span of the file.
    lowered: HashMap<Span, quern_hir::ExprId>,
    tokens: &'a Tokens,
    /// The number and the place of each error that our checker has found.
    found: &'a HashSet<(u8, Span)>,
    lines: &'a mut Vec<String>,
}

impl Restater<'_> {
    fn definition(&mut self) {
        match &self.ast.definition {
            Definition::Function(function) => self.function(function),
            Definition::Variables { variables, .. } => {
                variables.iter().for_each(|variable| self.variable(variable));
            }
            Definition::Class { .. } | Definition::Broken => {}
        }
    }

    fn function(&mut self, function: &FunctionDef) {
        self.restate_at_name(REDECLARED, function.name.span);
        // Our checker follows every path. The lecturer's looks only for an empty body.
        let body = &self.ast.stmts[function.body];
        if function.result.name != TypeName::Primitive(Primitive::Void)
            && matches!(&body.kind, StmtKind::Block(stmts) if stmts.is_empty())
        {
            self.report(RETURN_MISSING, function.result.span.to(body.span), "");
        }
        function.params.iter().for_each(|param| self.variable(param));
        self.stmt(function.body);
    }

    fn variable(&mut self, variable: &Variable) {
        let name = variable.name.span;
        for number in [REDECLARED, DECLARED_VOID, DECLARED_VOID_ARRAY, SIZE_MISSING] {
            self.restate_at_name(number, name);
        }
        let Some(init) = variable.init else { return };
        let declarator = name.to(self.ast.exprs[init].span);
        let ExprKind::List(elements) = &self.ast.exprs[init].kind else {
            let value = self.expr(init);
            if self.has(SCALAR_FOR_ARRAY, self.span(init)) {
                self.report(SCALAR_FOR_ARRAY, declarator, &self.name_suffix(name));
            } else if self.misfits(WRONG_ASSIGNMENT, init, value) {
                self.report(WRONG_ASSIGNMENT, declarator, "");
            }
            return;
        };
        if self.has(LIST_FOR_SCALAR, self.span(init)) {
            return self.report(LIST_FOR_SCALAR, self.span(init), "");
        }
        for (position, &element) in elements.iter().enumerate() {
            let value = self.expr(element);
            if self.misfits(WRONG_ELEMENT, element, value) {
                let suffix = format!(": at position {position}");
                self.report(WRONG_ELEMENT, self.span(element), &suffix);
            }
        }
        if elements.iter().any(|&element| self.has(EXCESS_ELEMENTS, self.span(element))) {
            self.report(EXCESS_ELEMENTS, declarator, &self.name_suffix(name));
        }
    }

    fn stmt(&mut self, id: StmtId) {
        let span = self.ast.stmts[id].span;
        with_stack(|| match self.ast.stmts[id].kind {
            StmtKind::Variables(ref variables) => variables.iter().for_each(|it| self.variable(it)),
            StmtKind::Expr(expr) => _ = self.expr(expr),
            StmtKind::Block(ref stmts) => self.block(stmts),
            StmtKind::If { condition, then, otherwise } => {
                self.condition(WRONG_IF, condition);
                [then].into_iter().chain(otherwise).for_each(|branch| self.stmt(branch));
            }
            StmtKind::While { condition, body } => {
                self.condition(WRONG_WHILE, condition);
                self.stmt(body);
            }
            StmtKind::For { init, condition, step, body } => {
                init.into_iter().for_each(|init| self.stmt(init));
                condition.into_iter().for_each(|condition| self.condition(WRONG_FOR, condition));
                step.into_iter().chain([body]).for_each(|stmt| self.stmt(stmt));
            }
            StmtKind::Break => self.restate(STRAY_BREAK, span),
            StmtKind::Continue => self.restate(STRAY_CONTINUE, span),
            StmtKind::Return(None) => self.restate(WRONG_RETURN, span),
            StmtKind::Return(Some(result)) => {
                let value = self.expr(result);
                // The lecturer lets a void function return the call of another.
                let is_void = [self.inference.result, self.ty(result)] == [Ty::VOID; 2];
                if self.misfits(WRONG_RETURN, result, value) && !is_void {
                    self.report(WRONG_RETURN, span, "");
                }
            }
            StmtKind::Broken => {}
        });
    }

    /// Our checker warns once a block, and the lecturer's after each `return`.
    fn block(&mut self, stmts: &[StmtId]) {
        for (index, &stmt) in stmts.iter().enumerate() {
            self.stmt(stmt);
            let rest = &stmts[index + 1..];
            if let StmtKind::Return(_) = self.ast.stmts[stmt].kind
                && let Some((&first, &last)) = rest.first().zip(rest.last())
            {
                let mut span = self.ast.stmts[first].span.to(self.ast.stmts[last].span);
                // The tree leaves out the `;` of an expression that is a statement.
                if let StmtKind::Expr(_) = self.ast.stmts[last].kind {
                    let end = self.in_file(span).end;
                    span.end += self.tokens.starting_at(end)[0].span.end - end;
                }
                self.report(NOT_REACHED, span, "");
            }
        }
    }

    fn condition(&mut self, number: u8, condition: ExprId) {
        let value = self.expr(condition);
        if self.misfits(number, condition, value) {
            // The course names an array's type as the JVM does.
            let found = match value {
                Value::Array(Primitive::Int) => "[I".into(),
                Value::Array(Primitive::Float) => "[F".into(),
                Value::Array(_) => "[Z".into(),
                _ => self.ty(condition).text(self.db),
            };
            self.report(number, self.span(condition), &format!(" (found: {found})"));
        }
    }

    fn has(&self, number: u8, span: Span) -> bool {
        self.found.contains(&(number, self.in_file(span)))
    }

    fn restate(&mut self, number: u8, span: Span) {
        if self.has(number, span) {
            self.report(number, span, "");
        }
    }

    fn restate_at_name(&mut self, number: u8, name: Span) {
        if self.has(number, name) {
            self.report(number, name, &self.name_suffix(name));
        }
    }

    fn report(&mut self, number: u8, span: Span, suffix: &str) {
        self.lines.push(line(self.tokens, number, self.in_file(span), suffix));
    }

    fn name_suffix(&self, name: Span) -> String {
        format!(": {}", &self.item.text(self.db)[name.range()])
    }

    fn in_file(&self, span: Span) -> Span {
        self.item.place_in_file(self.db, span)
    }
}
