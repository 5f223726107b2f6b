//! The text of `--emit hir`.

use std::fmt::Display;

use quern_db::{Db, Listing, SourceFile, Span, TreeWriter};
use quern_parse::{Item, items};

use crate::{
    Binding, Body, ExprId, ExprKind, LocalId, Resolution, Signature, StmtId, StmtKind, TypeRef,
    body, resolution, signature,
};

/// Gives the span of each of an item's sites, or none at all if nobody will look at them.
pub type SiteSpans = for<'db> fn(&'db dyn Db, Item<'db>) -> Vec<Span>;

/// The HIR of each item, with its names resolved: `x#2` is the item's third variable.
pub fn show_hir(db: &dyn Db, file: SourceFile, spans_of: SiteSpans) -> Listing {
    let mut out = TreeWriter::default();
    for &item in items(db, file).iter().filter(|item| item.class(db).is_none()) {
        show_item(db, item, spans_of, &mut out);
    }
    out.finish()
}

fn show_item<'db>(db: &'db dyn Db, item: Item<'db>, spans_of: SiteSpans, out: &mut TreeWriter) {
    let printer = Printer {
        db,
        body: body(db, item),
        resolution: resolution(db, item),
        spans: spans_of(db, item),
    };
    out.origin = Some(item.place_in_file(db, Span::default()));
    match signature(db, item) {
        Signature::Function(function) => {
            let params = printer.body.locals.iter().take(function.params.len());
            let params: Vec<_> = params.map(|(param, _)| printer.typed_local(param)).collect();
            let (name, result) = (function.name.name.text(db), printer.ty(function.result));
            out.line(format_args!("function {name}({}) -> {result}", params.join(", ")));
        }
        Signature::Class { name, parent } => {
            let parent = parent.map_or("?", |parent| parent.name.text(db));
            out.line(format_args!("class {} : {parent}", name.name.text(db)));
        }
        Signature::Variables { .. } => out.line("variables"),
        Signature::Broken => out.line("broken"),
    }
    out.indented(|out| {
        printer.body.root.iter().for_each(|&stmt| printer.stmt(stmt, out));
        item.members(db).iter().for_each(|&member| show_item(db, member, spans_of, out));
    });
}

struct Printer<'db> {
    db: &'db dyn Db,
    body: &'db Body,
    resolution: &'db Resolution<'db>,
    /// The span of each site.
    spans: Vec<Span>,
}

impl Printer<'_> {
    fn local(&self, local: LocalId) -> String {
        format!("{}#{}", self.body.locals[local].name.name.text(self.db), local.into_raw())
    }

    fn ty(&self, ty: TypeRef) -> String {
        format!("{}{}", ty.name.text(self.db), ty.shape)
    }

    fn typed_local(&self, local: LocalId) -> String {
        format!("{}: {}", self.local(local), self.ty(self.body.locals[local].ty))
    }

    fn stmt(&self, id: StmtId, out: &mut TreeWriter) {
        out.origin = self.spans.get(self.body.stmts[id].site.0 as usize).copied();
        let mut node = |head: &dyn Display, expr: Option<ExprId>, children: &[&[StmtId]]| {
            let write_expr = |expr, out: &mut _| self.expr(expr, out);
            out.node(head, expr, write_expr, children.concat(), |stmt, out| self.stmt(stmt, out));
        };
        match self.body.stmts[id].kind {
            StmtKind::Let { local, init } => {
                node(&format_args!("let {}", self.typed_local(local)), init, &[])
            }
            StmtKind::Expr(expr) => node(&"do", Some(expr), &[]),
            StmtKind::Block(ref stmts) => node(&"block", None, &[stmts]),
            StmtKind::If { condition, then, otherwise } => {
                node(&"if", Some(condition), &[&[then], otherwise.as_slice()])
            }
            StmtKind::Loop { condition, step, body, .. } => {
                node(&"loop", condition, &[&[body], step.as_slice()])
            }
            StmtKind::Break => node(&"break", None, &[]),
            StmtKind::Continue => node(&"continue", None, &[]),
            StmtKind::Return(value) => node(&"return", value, &[]),
            StmtKind::Broken => node(&"broken", None, &[]),
        }
    }

    fn expr(&self, id: ExprId, out: &mut TreeWriter) {
        let db = self.db;
        let (head, operands) = match self.body.exprs[id].kind {
            ExprKind::Literal(ref literal) => (literal.to_string(), vec![]),
            ExprKind::Name(name) => match self.resolution.bindings.get(id) {
                Some(&Binding::Local(local)) => (self.local(local), vec![]),
                Some(_) => (name.text(db).to_owned(), vec![]),
                None => (format!("{}?", name.text(db)), vec![]),
            },
            ExprKind::This => ("this".into(), vec![]),
            ExprKind::Super => ("super".into(), vec![]),
            ExprKind::Unary { op, operand } => (op.to_string(), vec![operand]),
            ExprKind::Binary { op, lhs, rhs, .. } => (op.to_string(), vec![lhs, rhs]),
            ExprKind::Assign { target, value } => ("=".into(), vec![target, value]),
            ExprKind::Cast { ty, operand } => (format!("cast:{}", self.ty(ty)), vec![operand]),
            ExprKind::Member { object, member } => {
                (format!(".{}", member.name.text(db)), vec![object])
            }
            ExprKind::Index { array, index } => ("index".into(), vec![array, index]),
            ExprKind::List(ref elements) => ("list".into(), elements.to_vec()),
            ExprKind::Call { callee, ref args } => ("call".into(), [&[callee], &args[..]].concat()),
            ExprKind::New { ref class, ref args } => {
                (format!("new:{}", class.name.text(db)), args.to_vec())
            }
            ExprKind::Broken => ("broken".into(), vec![]),
        };
        out.list(&head, &operands, |operand, out| self.expr(operand, out));
    }
}
