//! The `.vcu` file: the syntax tree as a program, with every operation in brackets.

use quern_db::{Db, SourceFile, Span, with_stack};
use quern_parse::ast::{
    Ast, Definition, ExprId, ExprKind, Literal, Shape, StmtId, StmtKind, Variable,
};
use quern_parse::{Item, VC_ESCAPES, items, parse};

use super::tokens::Tokens;

/// The file must have no syntax error.
pub fn program(db: &dyn Db, file: SourceFile, tokens: &Tokens) -> String {
    let mut out = String::new();
    for &item in items(db, file) {
        Unparser { db, item, ast: &parse(db, item), tokens, out: &mut out }.definition();
    }
    out + "\n"
}

struct Unparser<'a> {
    db: &'a dyn Db,
    item: Item<'a>,
    ast: &'a Ast,
    tokens: &'a Tokens,
    out: &'a mut String,
}

/// Where an `if` starts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum IfStarts {
    OnNewLine,
    /// As in `else if`. The course's unparser also does this within a loop that follows `else`.
    OnSameLine,
}

impl Unparser<'_> {
    fn definition(&mut self) {
        match &self.ast.definition {
            Definition::Function(function) => {
                self.line(0, function.result.name.text(self.db));
                self.write(&[" ", function.name.name.text(self.db), "("]);
                self.list(&function.params, ", ", Self::declarator);
                self.write(&[")"]);
                self.stmt(function.body, 0, IfStarts::OnNewLine);
            }
            Definition::Variables { variables, .. } => self.variables(variables, 0),
            Definition::Class { .. } | Definition::Broken => {}
        }
    }

    fn variables(&mut self, variables: &[Variable], level: usize) {
        for variable in variables {
            self.line(level, "");
            self.declarator(variable);
            if let Some(init) = variable.init {
                self.write(&[" = "]);
                self.expr(init);
            }
            self.write(&[";"]);
        }
    }

    fn declarator(&mut self, Variable { ty, name, .. }: &Variable) {
        self.write(&[ty.name.text(self.db), " ", name.name.text(self.db)]);
        if ty.shape != Shape::Single {
            // The tree has the length as a number, even where a list of elements gave it.
            let after = self.tokens.starting_at(self.in_file(name.span).end);
            let length = Some(&*after[1].spelling).filter(|&spelling| spelling != "]");
            self.write(&["[", length.unwrap_or_default(), "]"]);
        }
    }

    fn stmt(&mut self, id: StmtId, level: usize, ifs: IfStarts) {
        with_stack(|| match self.ast.stmts[id].kind {
            StmtKind::Variables(ref variables) => self.variables(variables, level),
            StmtKind::Expr(expr) => self.phrase(level, "", Some(expr), ";"),
            StmtKind::Block(_) if self.is_empty_statement(id) => self.line(level, ";"),
            StmtKind::Block(ref stmts) => {
                self.line(level, "{");
                stmts.iter().for_each(|&stmt| self.stmt(stmt, level + 1, ifs));
                self.line(level, "}");
            }
            StmtKind::If { condition, then, otherwise } => {
                match ifs {
                    IfStarts::OnNewLine => self.line(level, "if ("),
                    IfStarts::OnSameLine => self.write(&[" if ("]),
                }
                self.expr(condition);
                self.write(&[")"]);
                self.body(then, level, IfStarts::OnNewLine);
                otherwise.into_iter().for_each(|otherwise| self.otherwise(otherwise, level));
            }
            StmtKind::While { condition, body } => {
                self.phrase(level, "while (", Some(condition), ")");
                self.body(body, level, ifs);
            }
            StmtKind::For { init, condition, step, body } => {
                let [init, step] = [init, step].map(|part| match self.ast.stmts[part?].kind {
                    StmtKind::Expr(expr) => Some(expr),
                    _ => None,
                });
                self.line(level, "for (");
                self.list(&[init, condition, step], ";", |this, part| {
                    part.iter().for_each(|&expr| this.expr(expr));
                });
                self.write(&[")"]);
                self.body(body, level, ifs);
            }
            StmtKind::Break => self.line(level, "break;"),
            StmtKind::Continue => self.line(level, "continue;"),
            StmtKind::Return(value) => self.phrase(level, "return ", value, ";"),
            StmtKind::Broken => {}
        });
    }

    fn otherwise(&mut self, id: StmtId, level: usize) {
        self.line(level, "else");
        match self.ast.stmts[id].kind {
            StmtKind::If { .. } => self.stmt(id, level, IfStarts::OnSameLine),
            StmtKind::While { .. } | StmtKind::For { .. } => {
                self.body(id, level, IfStarts::OnSameLine);
            }
            _ => self.body(id, level, IfStarts::OnNewLine),
        }
    }

    /// A block with something in it stays at the level of the line that governs it.
    fn body(&mut self, id: StmtId, level: usize, ifs: IfStarts) {
        let stays = matches!(&self.ast.stmts[id].kind, StmtKind::Block(stmts) if !stmts.is_empty());
        self.stmt(id, if stays { level } else { level + 1 }, ifs);
    }

    /// The tree has a lone `;` as an empty block.
    fn is_empty_statement(&self, id: StmtId) -> bool {
        self.tokens.within(self.in_file(self.ast.stmts[id].span)).len() == 1
    }

    fn expr(&mut self, id: ExprId) {
        with_stack(|| match self.ast.exprs[id].kind {
            ExprKind::Literal(Literal::Str(ref text)) => self.string(text),
            // A negative number is two tokens.
            ExprKind::Literal(_) | ExprKind::Name(_) => {
                let tokens = self.tokens.within(self.in_file(self.ast.exprs[id].span));
                tokens.iter().for_each(|token| self.write(&[&token.spelling]));
            }
            ExprKind::Paren(inner) => self.expr(inner),
            ExprKind::Unary { op, operand } => {
                self.write(&[&op.to_string()]);
                self.expr(operand);
            }
            ExprKind::Binary { op, lhs, rhs, .. } => {
                self.bracketed("(", &[lhs, rhs], &op.to_string(), ")");
            }
            ExprKind::Assign { target, value } => self.bracketed("(", &[target, value], "=", ")"),
            ExprKind::Index { array, index } => {
                self.expr(array);
                self.bracketed("[", &[index], "", "]");
            }
            ExprKind::List(ref elements) => self.bracketed("{", elements, ",", "}"),
            ExprKind::Call { callee, ref args } => {
                self.expr(callee);
                self.bracketed("(", args, ", ", ")");
            }
            // The other kinds are not VC's.
            _ => {}
        });
    }

    fn string(&mut self, text: &str) {
        self.out.push('"');
        for character in text.chars() {
            match VC_ESCAPES.iter().find(|&&(_, meaning)| meaning == character) {
                Some(&(letter, _)) => self.out.extend(['\\', letter]),
                None => self.out.push(character),
            }
        }
        self.out.push('"');
    }

    fn bracketed(&mut self, open: &str, exprs: &[ExprId], separator: &str, close: &str) {
        self.write(&[open]);
        self.list(exprs, separator, |this, &expr| this.expr(expr));
        self.write(&[close]);
    }

    fn list<T>(&mut self, elements: &[T], separator: &str, write: impl Fn(&mut Self, &T)) {
        for (index, element) in elements.iter().enumerate() {
            if index > 0 {
                self.write(&[separator]);
            }
            write(self, element);
        }
    }

    fn phrase(&mut self, level: usize, before: &str, expr: Option<ExprId>, after: &str) {
        self.line(level, "");
        self.bracketed(before, expr.as_slice(), "", after);
    }

    fn line(&mut self, level: usize, start: &str) {
        let line_break = if self.out.is_empty() { "" } else { "\n" };
        self.write(&[line_break, &"  ".repeat(level), start]);
    }

    fn write(&mut self, pieces: &[&str]) {
        self.out.extend(pieces.iter().copied());
    }

    fn in_file(&self, span: Span) -> Span {
        self.item.place_in_file(self.db, span)
    }
}
