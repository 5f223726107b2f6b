//! The text of `--emit tokens` and `--emit ast`.

use std::fmt::Display;

use quern_db::{Db, Listing, SourceFile, Span, TreeWriter};

use crate::ast::{Ast, Definition, ExprId, ExprKind, Ident, StmtId, StmtKind, Type, Variable};
use crate::lexer::lex;
use crate::token::TokenKind;
use crate::{Item, Syntax, items, parse};

/// One token a line, with its line and column.
pub fn show_tokens(db: &dyn Db, file: SourceFile) -> Listing {
    let (text, dialect) = (file.text(db).trim_start_matches('\u{feff}'), file.dialect(db));
    let (mut shown, skipped) = (Listing::default(), file.text(db).len() - text.len());
    let (mut line, mut column, mut offset) = (1, 1, 0);
    for token in lex(text, &Syntax::of(dialect).lexicon, dialect.extensions).tokens {
        let start = token.span.start as usize;
        for (index, character) in text[offset..start].char_indices() {
            let ends_line = character == '\n'
                || character == '\r' && !text[offset + index..].starts_with("\r\n");
            (line, column) = if ends_line { (line + 1, 1) } else { (line, column + 1) };
        }
        offset = start;
        if token.kind != TokenKind::End {
            let (position, kind) = (format!("{line}:{column}"), format!("{:?}", token.kind));
            let first_line =
                text[token.span.range()].split(['\n', '\r']).next().unwrap_or_default();
            let origin = Span::from(skipped + start..skipped + token.span.end as usize);
            shown.push(&format!("{position:<8}{kind:<14}{first_line}\n"), [Some(origin)]);
        }
    }
    shown
}

/// The syntax tree of each item: a line for each statement, with its expressions in brackets.
pub fn show_ast(db: &dyn Db, file: SourceFile) -> Listing {
    let mut out = TreeWriter::default();
    for &item in items(db, file).iter().filter(|item| item.class(db).is_none()) {
        show_item(db, item, &mut out);
    }
    out.finish()
}

fn show_item<'db>(db: &'db dyn Db, item: Item<'db>, out: &mut TreeWriter) {
    let printer = Printer { db, item, ast: &parse(db, item) };
    printer.at(Span::default(), out);
    match &printer.ast.definition {
        Definition::Function(function) => {
            let (name, result) = (printer.name(function.name), printer.ty(function.result));
            out.line(format_args!("{} function {name} -> {result}", function.visibility));
            out.indented(|out| {
                function.params.iter().for_each(|param| printer.variable("parameter", param, out));
                printer.stmt(function.body, out);
            });
        }
        Definition::Class { name, parent } => {
            let parent = parent.map_or("?", |parent| printer.name(parent));
            out.line(format_args!("class {} : {parent}", printer.name(*name)));
            out.indented(|out| {
                item.members(db).iter().for_each(|&member| show_item(db, member, out))
            });
        }
        Definition::Variables { visibility, variables } => {
            for variable in variables {
                printer.variable(format_args!("{visibility} variable"), variable, out);
            }
        }
        Definition::Broken => out.line("broken"),
    }
}

struct Printer<'a> {
    db: &'a dyn Db,
    item: Item<'a>,
    ast: &'a Ast,
}

impl Printer<'_> {
    fn at(&self, span: Span, out: &mut TreeWriter) {
        out.origin = Some(self.item.place_in_file(self.db, span));
    }

    fn name(&self, ident: Ident) -> &str {
        ident.name.text(self.db)
    }

    fn ty(&self, ty: Type) -> String {
        format!("{}{}", ty.name.text(self.db), ty.shape)
    }

    fn variable(&self, role: impl Display, variable: &Variable, out: &mut TreeWriter) {
        self.at(variable.name.span, out);
        let head = format_args!("{role} {}: {}", self.name(variable.name), self.ty(variable.ty));
        self.node(head, variable.init, [], out);
    }

    fn stmt(&self, id: StmtId, out: &mut TreeWriter) {
        self.at(self.ast.stmts[id].span, out);
        match self.ast.stmts[id].kind {
            StmtKind::Variables(ref all) => {
                all.iter().for_each(|it| self.variable("variable", it, out))
            }
            StmtKind::Expr(expr) => self.node("do", Some(expr), [], out),
            StmtKind::Block(ref stmts) => self.node("block", None, stmts.iter().copied(), out),
            StmtKind::If { condition, then, otherwise } => {
                self.node("if", Some(condition), [then].into_iter().chain(otherwise), out);
            }
            StmtKind::While { condition, body } => self.node("while", Some(condition), [body], out),
            StmtKind::For { init, condition, step, body } => {
                out.line("for");
                out.indented(|out| {
                    self.node("init", None, init, out);
                    self.node("condition", condition, [], out);
                    self.node("step", None, step, out);
                    self.stmt(body, out);
                });
            }
            StmtKind::Break => out.line("break"),
            StmtKind::Continue => out.line("continue"),
            StmtKind::Return(value) => self.node("return", value, [], out),
            StmtKind::Broken => out.line("broken"),
        }
    }

    fn node(
        &self,
        head: impl Display,
        expr: Option<ExprId>,
        children: impl IntoIterator<Item = StmtId>,
        out: &mut TreeWriter,
    ) {
        out.node(
            head,
            expr,
            |expr, out| self.expr(expr, out),
            children,
            |stmt, out| self.stmt(stmt, out),
        );
    }

    fn expr(&self, id: ExprId, out: &mut TreeWriter) {
        let mut list = |head: &dyn Display, operands: &[ExprId]| {
            out.list(head, operands, |operand, out| self.expr(operand, out));
        };
        match self.ast.exprs[id].kind {
            ExprKind::Literal(ref literal) => list(literal, &[]),
            ExprKind::Name(name) => list(&name.text(self.db), &[]),
            ExprKind::This => list(&"this", &[]),
            ExprKind::Super => list(&"super", &[]),
            ExprKind::Paren(inner) => list(&"paren", &[inner]),
            ExprKind::Unary { op, operand } => list(&op, &[operand]),
            ExprKind::Binary { op, lhs, rhs, .. } => list(&op, &[lhs, rhs]),
            ExprKind::Assign { target, value } => list(&"=", &[target, value]),
            ExprKind::Cast { ref ty, operand } => {
                list(&format_args!("cast:{}", self.ty(**ty)), &[operand])
            }
            ExprKind::Member { object, member } => {
                list(&format_args!(".{}", self.name(member)), &[object])
            }
            ExprKind::Index { array, index } => list(&"index", &[array, index]),
            ExprKind::List(ref elements) => list(&"list", elements),
            ExprKind::Call { callee, ref args } => list(&"call", &[&[callee], &args[..]].concat()),
            ExprKind::New { ref class, ref args } => {
                list(&format_args!("new:{}", self.name(**class)), args)
            }
            ExprKind::Broken => list(&"broken", &[]),
        }
    }
}
