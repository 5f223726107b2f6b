//! The walk that turns a syntax tree into HIR, and each of its spans into a [`Site`].
//!
//! Sites are numbered in the order of the walk, the signature's first. So they depend on the shape
//! of the tree alone, and the same walk can be run again to learn their spans.

use la_arena::Arena;
use quern_db::{Site, Span, with_stack};
use quern_parse::ast::{self, Ast};

use crate::{
    Body, Expr, ExprId, ExprKind, FunctionSignature, Ident, LoopKeyword, Shape, Signature, Stmt,
    StmtId, StmtKind, TypeName, TypeRef, Variable,
};

pub(crate) struct Lowering<'a> {
    ast: &'a Ast,
    next_site: u32,
    /// Where to record the span of each site, if anyone wants them.
    spans: Option<&'a mut Vec<Span>>,
    locals: Arena<Variable>,
    exprs: Arena<Expr>,
    stmts: Arena<Stmt>,
}

impl<'a> Lowering<'a> {
    pub fn new(ast: &'a Ast, spans: Option<&'a mut Vec<Span>>) -> Lowering<'a> {
        let (locals, exprs, stmts) = Default::default();
        Lowering { ast, next_site: 0, spans, locals, exprs, stmts }
    }

    fn signature(&mut self) -> Signature {
        match &self.ast.definition {
            ast::Definition::Function(function) => Signature::Function(FunctionSignature {
                visibility: function.visibility,
                name: self.ident(function.name),
                params: function.params.iter().map(|param| self.variable(param)).collect(),
                params_known: function.params_known,
                result: self.type_ref(function.result),
            }),
            ast::Definition::Class { name, parent } => Signature::Class {
                name: self.ident(*name),
                parent: parent.map(|it| self.ident(it)),
            },
            ast::Definition::Variables { visibility, variables } => Signature::Variables {
                visibility: *visibility,
                variables: variables.iter().map(|variable| self.variable(variable)).collect(),
            },
            ast::Definition::Broken => Signature::Broken,
        }
    }

    pub fn item(mut self) -> (Signature, Body) {
        let signature = self.signature();
        // A body is kept for long, and vectors that grow by doubling would waste much room.
        let (own, local) = (signature.variables(), self.local_count());
        self.locals = Arena::with_capacity(own.len() + local);
        own.iter().for_each(|&variable| _ = self.locals.alloc(variable));
        self.exprs = Arena::with_capacity(self.ast.exprs.len());
        self.stmts = Arena::with_capacity(self.ast.stmts.len() + local);
        let mut root = Vec::with_capacity(self.ast.stmts.len());
        match &self.ast.definition {
            ast::Definition::Function(function) => match &self.ast.stmts[function.body].kind {
                ast::StmtKind::Block(stmts) => {
                    stmts.iter().for_each(|&it| self.push(it, &mut root))
                }
                _ => self.push(function.body, &mut root),
            },
            ast::Definition::Variables { variables, .. } => {
                let locals: Vec<_> = self.locals.iter().map(|(local, _)| local).collect();
                for (variable, local) in variables.iter().zip(locals) {
                    let init = variable.init.map(|init| self.expr(init));
                    root.push(self.alloc(StmtKind::Let { local, init }, variable.name.span));
                }
            }
            ast::Definition::Class { .. } | ast::Definition::Broken => {}
        }
        let Lowering { locals, exprs, stmts, .. } = self;
        (signature, Body { locals, exprs, stmts, root: root[..].into() })
    }

    fn local_count(&self) -> usize {
        let count = |stmt: &ast::Stmt| match &stmt.kind {
            ast::StmtKind::Variables(variables) => variables.len(),
            _ => 0,
        };
        self.ast.stmts.values().map(count).sum()
    }

    fn site(&mut self, span: Span) -> Site {
        if let Some(spans) = &mut self.spans {
            spans.push(span);
        }
        self.next_site += 1;
        Site(self.next_site - 1)
    }

    fn ident(&mut self, ident: ast::Ident) -> Ident {
        Ident { name: ident.name, site: self.site(ident.span) }
    }

    fn type_ref(&mut self, ty: ast::Type) -> TypeRef {
        TypeRef { name: ty.name, shape: ty.shape, site: self.site(ty.span) }
    }

    fn variable(&mut self, variable: &ast::Variable) -> Variable {
        Variable { name: self.ident(variable.name), ty: self.type_ref(variable.ty) }
    }

    fn alloc(&mut self, kind: StmtKind, span: Span) -> StmtId {
        let site = self.site(span);
        self.stmts.alloc(Stmt { kind, site })
    }

    /// Appends a statement to a block. A definition of several variables becomes several.
    fn push(&mut self, id: ast::StmtId, block: &mut Vec<StmtId>) {
        let ast::StmtKind::Variables(variables) = &self.ast.stmts[id].kind else {
            return block.push(self.stmt(id));
        };
        for variable in variables {
            let lowered = self.variable(variable);
            let local = self.locals.alloc(lowered);
            let init = variable.init.map(|init| self.expr(init));
            block.push(self.alloc(StmtKind::Let { local, init }, variable.name.span));
        }
    }

    fn block(&mut self, stmts: &[ast::StmtId]) -> Vec<StmtId> {
        let mut block = Vec::with_capacity(stmts.len());
        stmts.iter().for_each(|&stmt| self.push(stmt, &mut block));
        block
    }

    fn stmt(&mut self, id: ast::StmtId) -> StmtId {
        let ast::Stmt { ref kind, span } = self.ast.stmts[id];
        let kind = with_stack(|| match *kind {
            ast::StmtKind::Variables(_) => StmtKind::Block(self.block(&[id]).into()),
            ast::StmtKind::Expr(expr) => StmtKind::Expr(self.expr(expr)),
            ast::StmtKind::Block(ref stmts) => StmtKind::Block(self.block(stmts).into()),
            ast::StmtKind::If { condition, then, otherwise } => StmtKind::If {
                condition: self.expr(condition),
                then: self.stmt(then),
                otherwise: otherwise.map(|otherwise| self.stmt(otherwise)),
            },
            ast::StmtKind::While { condition, body } => {
                self.any_loop(LoopKeyword::While, Some(condition), None, body)
            }
            // The block ends the scope of the variables that `init` defines.
            ast::StmtKind::For { init, condition, step, body } => {
                let mut block = self.block(init.as_slice());
                let repeat = self.any_loop(LoopKeyword::For, condition, step, body);
                block.push(self.alloc(repeat, span));
                StmtKind::Block(block.into())
            }
            ast::StmtKind::Break => StmtKind::Break,
            ast::StmtKind::Continue => StmtKind::Continue,
            ast::StmtKind::Return(value) => StmtKind::Return(value.map(|value| self.expr(value))),
            ast::StmtKind::Broken => StmtKind::Broken,
        });
        self.alloc(kind, span)
    }

    fn any_loop(
        &mut self,
        keyword: LoopKeyword,
        condition: Option<ast::ExprId>,
        step: Option<ast::StmtId>,
        body: ast::StmtId,
    ) -> StmtKind {
        StmtKind::Loop {
            keyword,
            condition: condition.map(|condition| self.expr(condition)),
            step: step.map(|step| self.stmt(step)),
            body: self.stmt(body),
        }
    }

    fn expr(&mut self, mut id: ast::ExprId) -> ExprId {
        while let ast::ExprKind::Paren(inner) = self.ast.exprs[id].kind {
            id = inner;
        }
        let ast::Expr { ref kind, span } = self.ast.exprs[id];
        let kind = with_stack(|| match *kind {
            ast::ExprKind::Literal(ref literal) => ExprKind::Literal(literal.clone()),
            ast::ExprKind::Name(name) => ExprKind::Name(name),
            ast::ExprKind::This => ExprKind::This,
            ast::ExprKind::Super => ExprKind::Super,
            ast::ExprKind::Unary { op, operand } => {
                ExprKind::Unary { op, operand: self.expr(operand) }
            }
            ast::ExprKind::Binary { op, op_span, lhs, rhs } => ExprKind::Binary {
                op,
                op_site: self.site(op_span),
                lhs: self.expr(lhs),
                rhs: self.expr(rhs),
            },
            ast::ExprKind::Assign { target, value } => {
                ExprKind::Assign { target: self.expr(target), value: self.expr(value) }
            }
            ast::ExprKind::Cast { ref ty, operand } => {
                ExprKind::Cast { ty: self.type_ref(**ty), operand: self.expr(operand) }
            }
            ast::ExprKind::Member { object, member } => {
                ExprKind::Member { object: self.expr(object), member: self.ident(member) }
            }
            ast::ExprKind::Index { array, index } => {
                ExprKind::Index { array: self.expr(array), index: self.expr(index) }
            }
            ast::ExprKind::List(ref elements) => ExprKind::List(self.exprs(elements)),
            ast::ExprKind::Call { callee, ref args } => {
                ExprKind::Call { callee: self.expr(callee), args: self.exprs(args) }
            }
            ast::ExprKind::New { ref class, ref args } => {
                let class = ast::Type {
                    name: TypeName::Class(class.name),
                    shape: Shape::Single,
                    span: class.span,
                };
                ExprKind::New { class: Box::new(self.type_ref(class)), args: self.exprs(args) }
            }
            ast::ExprKind::Paren(_) | ast::ExprKind::Broken => ExprKind::Broken,
        });
        let site = self.site(span);
        self.exprs.alloc(Expr { kind, site })
    }

    fn exprs(&mut self, exprs: &[ast::ExprId]) -> Box<[ExprId]> {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }
}
