//! Making arrays, and the copies that turn them into values where a language wants that.
//!
//! Such an array belongs to one variable. An argument is only lent, so a function copies a
//! parameter before it changes or returns it, and no other copy is needed for a call.

use quern_hir::{Binding, ExprId, ExprKind, LocalId};
use quern_ty::Ty;

use super::Builder;
use crate::mir::{Arithmetic, Builtin, Comparison, Condition, Exit, Op, Operand};

impl Builder<'_> {
    /// Stores the elements of `list`. An array that is a value and has only one repeats it.
    pub(super) fn fill(&mut self, array: Operand, ty: Ty, list: &[ExprId]) {
        let element_type = ty.element().expect("it is an array");
        if let (Ty::Array(_, Some(length @ (0 | 2..))), &[only]) = (ty, list) {
            let value = self.value(only);
            return self.for_each_index(length, |builder, index| {
                builder.graph.push(None, Op::SetElement([array, index, value]))
            });
        }
        for index in self.evaluation_order(list.len()) {
            let value = self.value_as(list[index], element_type);
            self.graph.push(None, Op::SetElement([array, self.int(index as i64), value]));
        }
    }

    /// A loop over the indices of an array.
    pub(super) fn for_each_index(&mut self, length: u32, body: impl FnOnce(&mut Self, Operand)) {
        if length == 0 {
            return;
        }
        let index = self.graph.var(self.value_type(Ty::INT));
        let (top, end) = (self.graph.label(), self.graph.label());
        self.graph.push(Some(index), Op::Copy(self.int(0)));
        self.graph.place(top);
        body(self, index.into());
        self.graph.push(Some(index), Op::Arithmetic(Arithmetic::Add, [index.into(), self.int(1)]));
        let condition = Condition {
            comparison: Comparison::Lt,
            operands: [index.into(), self.int(length.into())],
        };
        self.graph.exit(Exit::Branch { condition, then: top, otherwise: end });
        self.graph.place(end);
    }

    /// `op`, made to give an array that nothing else holds if `ty` is an array that is a value.
    pub(super) fn unshared(op: Op, ty: Ty) -> Op {
        match (op, ty) {
            (Op::Copy(array), Ty::Array(_, Some(_))) => {
                Op::Builtin(Builtin::CopyArray, [array].into())
            }
            (op, _) => op,
        }
    }

    /// The length of `target`, if it is an array that an assignment must change in its place. A
    /// debugger needs that, to see a write to an element that it watches.
    pub(super) fn length_to_overwrite(&self, target: ExprId) -> Option<u32> {
        match self.inference.exprs[target] {
            Ty::Array(_, length) if self.graph.marks.is_some() => length,
            _ => None,
        }
    }

    pub(super) fn overwrite(&mut self, target: ExprId, value: ExprId, length: u32) -> Operand {
        let ty = self.inference.exprs[target];
        let (source, array) = (self.value(value), self.value(target));
        self.for_each_index(length, |builder, index| {
            let element = ty.element().expect("it is an array");
            let value = builder.settle(Op::GetElement([source, index]), element);
            builder.graph.push(None, Op::SetElement([array, index, value]));
        });
        let Some(var) = array.as_var() else { return array };
        // The variable itself counts as written too.
        self.graph.push(Some(var), Op::Copy(array));
        array
    }

    pub(super) fn copy_changed_params(&mut self) {
        let changed_array = |kind: &ExprKind| match *kind {
            ExprKind::Assign { target, .. } => match self.body.exprs[target].kind {
                ExprKind::Index { array, .. } => self.param(array),
                _ => self.length_to_overwrite(target).and(self.param(target)),
            },
            _ => None,
        };
        let mut changed: Vec<LocalId> =
            self.body.exprs.values().filter_map(|it| changed_array(&it.kind)).collect();
        changed.sort();
        changed.dedup();
        for param in changed {
            let var = self.vars[param];
            self.graph.push(
                Some(var),
                Builder::unshared(Op::Copy(var.into()), self.inference.locals[param]),
            );
        }
    }

    pub(super) fn returned_value(&mut self, value: ExprId) -> Operand {
        let ty = self.inference.result;
        let op = self.op_as(value, ty);
        let op = if self.param(value).is_some() { Builder::unshared(op, ty) } else { op };
        self.settle(op, ty)
    }

    /// The parameter that `expr` names, if it does.
    fn param(&self, expr: ExprId) -> Option<LocalId> {
        match *self.resolution.bindings.get(expr)? {
            Binding::Local(local) if (local.into_raw().into_u32() as usize) < self.param_count => {
                Some(local)
            }
            _ => None,
        }
    }
}
