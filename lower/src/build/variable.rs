//! Defining, reading and assigning what holds a value: variables, fields and elements.

use quern_hir::{Binding, ExprId, ExprKind, LocalId, Shape};
use quern_ty::{Target, Ty};

use super::{Builder, PENDING, THIS};
use crate::mir::{Op, Operand, Symbol, Var};
use crate::symbols::name_symbol;

/// Where a name's value is kept.
enum Storage {
    Var(Var),
    Global(Symbol),
    /// A field of `this`, in its initialiser.
    OwnField(Symbol),
}

impl Builder<'_> {
    pub(super) fn define(&mut self, local: LocalId, init: Option<ExprId>) {
        let (variable, ty) = (self.body.locals[local], self.inference.locals[local]);
        let symbol = |class| name_symbol(self.db, class, variable.name.name);
        let storage = match (self.vars.get(local), self.item.class(self.db)) {
            (Some(&var), _) => Storage::Var(var),
            (None, None) => Storage::Global(symbol(None)),
            (None, class) => Storage::OwnField(symbol(class)),
        };
        let list = init.and_then(|init| match &self.body.exprs[init].kind {
            ExprKind::List(list) => Some(&list[..]),
            _ => None,
        });
        if let (Shape::Array(length), true) = (variable.ty.shape, list.is_some() || init.is_none())
        {
            let array = self.put(storage, ty, Op::NewArray(length));
            return self.fill(array, ty, list.unwrap_or_default());
        }
        // A field or a global holds its default already. An initialiser may read its own variable.
        if let Storage::Var(var) = storage
            && (init.is_none() || self.rules.top_down)
        {
            let default = self.graph.default_value(self.value_type(ty));
            self.graph.push(Some(var), Op::Copy(default));
        }
        if let Some(init) = init {
            self.store(storage, init, ty);
        }
    }

    pub(super) fn read(&mut self, name: ExprId) -> Op {
        match self.storage(name) {
            Storage::Var(var) => Op::Copy(var.into()),
            // Only its initialiser assigns a global array, so a loop need not fetch it on every pass.
            Storage::Global(global)
                if !self.loops.is_empty() && self.inference.exprs[name].element().is_some() =>
            {
                Op::Copy(self.graph.global_at_entry(global, self.type_of(name)).into())
            }
            Storage::Global(global) => Op::GetGlobal(global),
            Storage::OwnField(field) => Op::GetField(field, THIS.into()),
        }
    }

    /// Gives the value that was assigned.
    pub(super) fn assign(&mut self, target: ExprId, value: ExprId) -> Operand {
        let ty = self.inference.exprs[target];
        let (op, value) = match self.body.exprs[target].kind {
            ExprKind::Member { object, .. } => {
                let operands = [self.value(object), self.value_as(value, ty)];
                (Op::SetField(self.field(target), operands), operands[1])
            }
            ExprKind::Index { array, index } => {
                let (exprs, types) =
                    ([array, index, value], [self.inference.exprs[array], Ty::INT, ty]);
                let operands = self
                    .evaluate([PENDING; 3], |builder, it| builder.value_as(exprs[it], types[it]));
                (Op::SetElement(operands), operands[2])
            }
            _ if let Some(length) = self.length_to_overwrite(target) => {
                return self.overwrite(target, value, length);
            }
            _ => return self.store(self.storage(target), value, ty),
        };
        self.graph.site = self.body.exprs[target].site;
        self.graph.push(None, op);
        value
    }

    pub(super) fn field(&self, member: ExprId) -> Symbol {
        let Some(Target::Field(field)) = self.inference.target(member) else {
            unreachable!("it is used as a field")
        };
        name_symbol(self.db, Some(field.class), field.name)
    }

    fn storage(&self, name: ExprId) -> Storage {
        match (self.resolution.bindings[name], &self.body.exprs[name].kind) {
            (Binding::Local(local), _) => Storage::Var(self.vars[local]),
            (_, &ExprKind::Name(name)) => Storage::Global(name_symbol(self.db, None, name)),
            _ => unreachable!("only names are bound"),
        }
    }

    fn store(&mut self, storage: Storage, value: ExprId, ty: Ty) -> Operand {
        let op = self.op_as(value, ty);
        self.put(storage, ty, Builder::unshared(op, ty))
    }

    /// Stores the result of `op`, and gives where that can be read.
    fn put(&mut self, storage: Storage, ty: Ty, op: Op) -> Operand {
        match storage {
            Storage::Var(var) => {
                self.graph.push(Some(var), op);
                var.into()
            }
            Storage::Global(global) => {
                let value = self.settle(op, ty);
                self.graph.push(None, Op::SetGlobal(global, value));
                value
            }
            Storage::OwnField(field) => {
                let value = self.settle(op, ty);
                self.graph.push(None, Op::SetField(field, [THIS.into(), value]));
                value
            }
        }
    }
}
