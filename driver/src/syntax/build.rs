//! Joins the items' syntax trees, resolutions and types into the nodes of one tree.

use std::collections::HashMap;
use std::ops::Range;

use quern_db::{Db, SourceFile, Span, with_stack};
use quern_hir::{Binding, GlobalName, TypeRef, body, definitions, exprs_by_span, resolution};
use quern_parse::ast::{
    self, Ast, Definition, ExprId, ExprKind, Ident, Primitive, StmtId, StmtKind, Variable,
};
use quern_parse::{Item, ItemKind, item_tree, items, parse};
use quern_ty::{Target, Ty, inference};

use super::{Kind, Node, Role, Sort, Token, code_from};

pub(super) fn nodes(db: &dyn Db, file: SourceFile, text: &str, tokens: &[Token]) -> Vec<Node> {
    let mut nodes = vec![Node { range: 0..text.len(), ..Node::default() }];
    let mut add = |item, parent| {
        let (ast, lowered) = (&parse(db, item), exprs_by_span(db, item));
        Builder { db, item, ast, lowered, text, tokens, nodes: &mut nodes }.item(parent)
    };
    let mut members: &[Item<'_>] = &[];
    for &item in items(db, file).iter().rev() {
        if !members.contains(&item) {
            members = item.members(db);
            let class = add(item, 0);
            members.iter().for_each(|&member| _ = add(member, class));
        }
    }

    let starts: Vec<usize> = nodes.iter().map(|node| node.range.start).collect();
    nodes[0].children.sort_by_cached_key(|&child| starts[child]);
    // Until now, a node's definition has been the offset of the defining name.
    let defined = nodes.iter().filter(|node| node.is_definition());
    let defined: HashMap<_, _> = defined.map(|node| (node.name_range.start, node.id)).collect();
    for node in &mut nodes {
        node.definition = node.definition.and_then(|offset| defined.get(&offset).copied());
    }
    nodes
}

struct Builder<'a> {
    db: &'a dyn Db,
    item: Item<'a>,
    ast: &'a Ast,
    /// The HIR of the expression at each span of the file.
    lowered: HashMap<Span, quern_hir::ExprId>,
    text: &'a str,
    tokens: &'a [Token],
    nodes: &'a mut Vec<Node>,
}

impl Builder<'_> {
    fn item(&mut self, parent: usize) -> usize {
        let (db, item) = (self.db, self.item);
        let range = item_tree(db, item.file(db)).span(item.order(db) as usize).range();
        match &self.ast.definition {
            Definition::Function(top_level) if item.kind(db) == ItemKind::TopLevel => {
                if let StmtKind::Block(stmts) = &self.ast.stmts[top_level.body].kind {
                    stmts.iter().for_each(|&stmt| self.stmt(stmt, parent, Role::Member));
                }
                parent
            }
            Definition::Function(function) => {
                let id = self.add(Kind::Function, range, parent, Role::Member);
                self.name(id, function.name);
                self.written_type(id, function.result);
                function.params.iter().for_each(|it| self.variable(it, id, Role::Parameter));
                self.stmt(function.body, id, Role::Body);
                id
            }
            Definition::Class { name, parent: superclass } => {
                let range = range.start..self.closing_brace(range.start).unwrap_or(range.end);
                let id = self.add(Kind::Class, range, parent, Role::Member);
                self.name(id, *name);
                if let Some(superclass) = superclass {
                    self.nodes[id].name_range = self.range(superclass.span);
                    self.nodes[id].ty = superclass.name.text(db).into();
                }
                id
            }
            Definition::Variables { variables, .. } => {
                let id = self.add(Kind::Declaration, range, parent, Role::Member);
                variables.iter().for_each(|it| self.variable(it, id, Role::Declarator));
                id
            }
            Definition::Broken => self.add(Kind::Broken, range, parent, Role::Member),
        }
    }

    fn variable(&mut self, variable: &Variable, parent: usize, role: Role) {
        let (name, ty) = (self.range(variable.name.span), self.range(variable.ty.span));
        let mut end = name.end.max(ty.end);
        let mut following = code_from(self.tokens, end).map(|token| &token.range);
        if following.next().is_some_and(|it| &self.text[it.clone()] == "[") {
            end = following.find(|&it| &self.text[it.clone()] == "]").map_or(end, |it| it.end);
        }
        let end = variable.init.map_or(end, |init| self.range(self.ast.exprs[init].span).end);
        let id = match role {
            Role::Parameter => {
                self.add(Kind::Parameter, name.start.min(ty.start)..end, parent, role)
            }
            _ => self.add(Kind::Variable, name.start..end, parent, role),
        };
        self.name(id, variable.name);
        self.written_type(id, variable.ty);
        self.exprs(variable.init.as_slice(), id, Role::Value);
    }

    fn stmt(&mut self, stmt: StmtId, parent: usize, role: Role) {
        let ast::Stmt { kind, span } = &self.ast.stmts[stmt];
        let mut range = self.range(*span);
        // Some statements are parsed without their `;`.
        if !matches!(role, Role::Start | Role::Step)
            && !self.text[range.clone()].ends_with(';')
            && (!self.text[range.clone()].ends_with('}') || matches!(kind, StmtKind::Expr(_)))
            && let Some(next) = code_from(self.tokens, range.end).next()
            && &self.text[next.range.clone()] == ";"
        {
            range.end = next.range.end;
        }
        let id = self.add(Kind::Broken, range, parent, role);
        self.nodes[id].kind = with_stack(|| match *kind {
            StmtKind::Variables(ref variables) => {
                variables.iter().for_each(|it| self.variable(it, id, Role::Declarator));
                Kind::Declaration
            }
            StmtKind::Expr(expr) => {
                self.expr(expr, id, Role::Effect);
                Kind::ExpressionStatement
            }
            StmtKind::Block(ref stmts) => {
                stmts.iter().for_each(|&it| self.stmt(it, id, Role::Member));
                Kind::Block
            }
            StmtKind::If { condition, then, otherwise } => {
                self.expr(condition, id, Role::Condition);
                self.stmt(then, id, Role::Body);
                otherwise.into_iter().for_each(|it| self.stmt(it, id, Role::Else));
                Kind::If
            }
            StmtKind::While { condition, body } => {
                self.expr(condition, id, Role::Condition);
                self.stmt(body, id, Role::Body);
                Kind::While
            }
            StmtKind::For { init, condition, step, body } => {
                init.into_iter().for_each(|it| self.stmt(it, id, Role::Start));
                self.exprs(condition.as_slice(), id, Role::Condition);
                step.into_iter().for_each(|it| self.stmt(it, id, Role::Step));
                self.stmt(body, id, Role::Body);
                Kind::For
            }
            StmtKind::Return(value) => {
                self.exprs(value.as_slice(), id, Role::Value);
                Kind::Return
            }
            StmtKind::Break => Kind::Break,
            StmtKind::Continue => Kind::Continue,
            StmtKind::Broken => Kind::Broken,
        });
    }

    fn exprs(&mut self, exprs: &[ExprId], parent: usize, role: Role) {
        exprs.iter().for_each(|&expr| _ = self.expr(expr, parent, role));
    }

    fn expr(&mut self, expr: ExprId, parent: usize, role: Role) -> usize {
        let ast::Expr { kind, span } = &self.ast.exprs[expr];
        let id = self.add(Kind::Broken, self.range(*span), parent, role);
        if let Some(&lowered) = self.lowered.get(&self.item.place_in_file(self.db, *span)) {
            let ty = inference(self.db, self.item).exprs.get(lowered);
            self.set_type(id, ty.copied().unwrap_or(Ty::Error));
            self.nodes[id].definition = self.defining_name(lowered).map(|it| it.start as usize);
        }
        self.nodes[id].kind = with_stack(|| match *kind {
            ExprKind::Literal(_) => Kind::Literal,
            ExprKind::This => Kind::This,
            ExprKind::Super => Kind::Super,
            ExprKind::Broken => Kind::Broken,
            ExprKind::Name(name) => {
                self.name(id, Ident { name, span: *span });
                Kind::Name
            }
            ExprKind::Paren(inner) => {
                let inner = self.expr(inner, id, Role::Operand);
                self.nodes[id].ty = self.nodes[inner].ty.clone();
                self.nodes[id].sort = self.nodes[inner].sort;
                Kind::Brackets
            }
            ExprKind::Unary { op, operand } => {
                self.nodes[id].name = op.to_string();
                self.expr(operand, id, Role::Operand);
                Kind::Unary
            }
            ExprKind::Binary { op, op_span, lhs, rhs } => {
                self.nodes[id].name = op.to_string();
                self.nodes[id].name_range = self.range(op_span);
                self.exprs(&[lhs, rhs], id, Role::Operand);
                Kind::Binary
            }
            ExprKind::Assign { target, value } => {
                self.expr(target, id, Role::Target);
                self.expr(value, id, Role::Value);
                Kind::Assignment
            }
            ExprKind::Cast { ref ty, operand } => {
                self.written_type(id, **ty);
                self.expr(operand, id, Role::Operand);
                Kind::Cast
            }
            ExprKind::Member { object, member } => {
                self.name(id, member);
                self.expr(object, id, Role::Receiver);
                Kind::Field
            }
            ExprKind::Index { array, index } => {
                self.expr(array, id, Role::Receiver);
                self.expr(index, id, Role::Subscript);
                Kind::Index
            }
            ExprKind::List(ref elements) => {
                self.exprs(elements, id, Role::Element);
                Kind::List
            }
            ExprKind::Call { callee, ref args } => {
                let kind = self.callee(callee, id);
                self.exprs(args, id, Role::Argument);
                kind
            }
            ExprKind::New { ref class, ref args } => {
                self.name(id, **class);
                self.exprs(args, id, Role::Argument);
                Kind::New
            }
        });
        id
    }

    fn callee(&mut self, callee: ExprId, call: usize) -> Kind {
        let ast::Expr { ref kind, span } = self.ast.exprs[callee];
        match *kind {
            ExprKind::Member { object, member } => {
                self.name(call, member);
                self.expr(object, call, Role::Receiver);
                return Kind::MethodCall;
            }
            ExprKind::Name(name) => self.name(call, Ident { name, span }),
            _ => {}
        }
        Kind::Call
    }

    fn defining_name(&self, expr: quern_hir::ExprId) -> Option<Span> {
        let (db, item) = (self.db, self.item);
        let body = body(db, item);
        let place = match body.exprs[expr].kind {
            quern_hir::ExprKind::Name(name) => match *resolution(db, item).bindings.get(expr)? {
                Binding::Local(local) => {
                    quern_hir::Place { item, site: body.locals[local].name.site }
                }
                Binding::Global(index) => definitions(db, GlobalName::new(db, item.file(db), name))
                    [index as usize]
                    .place(db)?,
                Binding::Function => return None,
            },
            _ => match inference(db, item).target(expr)? {
                Target::Field(field) => field.place,
                Target::Direct(function) => function.place(db)?,
                Target::Virtual(method) => method.function.place(db)?,
            },
        };
        Some(place.span(db))
    }

    fn add(&mut self, kind: Kind, range: Range<usize>, parent: usize, role: Role) -> usize {
        let id = self.nodes.len();
        self.nodes[parent].children.push(id);
        self.nodes.push(Node { id, kind, role, range, parent, ..Node::default() });
        id
    }

    fn name(&mut self, id: usize, ident: Ident) {
        self.nodes[id].name = ident.name.text(self.db).into();
        self.nodes[id].name_range = self.range(ident.span);
    }

    fn written_type(&mut self, id: usize, ty: ast::Type) {
        let written = TypeRef { name: ty.name, shape: ty.shape, site: Default::default() };
        self.set_type(id, Ty::of(self.db, self.item.file(self.db), written));
    }

    fn set_type(&mut self, id: usize, ty: Ty) {
        self.nodes[id].ty = ty.text(self.db).into();
        self.nodes[id].sort = match ty {
            Ty::Primitive(Primitive::Void) => Sort::Void,
            Ty::Primitive(Primitive::Bool) => Sort::Bool,
            Ty::Primitive(Primitive::Int) => Sort::Int,
            Ty::Primitive(Primitive::Float) => Sort::Float,
            Ty::Primitive(Primitive::Colour) => Sort::Colour,
            Ty::Primitive(Primitive::String) => Sort::String,
            Ty::Array(..) => Sort::Array,
            Ty::Class(_) => Sort::Object,
            Ty::Error => Sort::Unknown,
        };
    }

    /// The end of the `}` that matches the first `{` from an offset.
    fn closing_brace(&self, offset: usize) -> Option<usize> {
        let mut depth = 0;
        let closing = code_from(self.tokens, offset).find(|token| {
            let text = &self.text[token.range.clone()];
            depth += i32::from(text == "{") - i32::from(text == "}");
            text == "}" && depth == 0
        });
        closing.map(|token| token.range.end)
    }

    fn range(&self, span: Span) -> Range<usize> {
        let range = self.item.place_in_file(self.db, span).range();
        let end = range.end.min(self.text.len());
        range.start.min(end)..end
    }
}
