//! Typed HIR to MIR, in the plainest way: tidying up is left to the optimiser.

mod array;
mod call;
mod condition;
mod expression;
mod graph;
mod marks;
mod statement;
mod variable;

use la_arena::ArenaMap;
use quern_db::Db;
use quern_hir::{Body, ExprId, LocalId, Resolution, Rules, body, resolution};
use quern_parse::Item;
use quern_ty::{Inference, Ty, inference};

pub(crate) use call::{builtin_method, calling_each};

use crate::mir::{Block, BlockId, Const, Exit, Function, Op, Operand, Type, Var};
use crate::steps::Steps;
use crate::symbols::{function_symbol, initialiser_symbol, machine_type};
use graph::Graph;
use marks::Marks;

/// The code of an item without errors, as it was written.
pub fn build<'db>(db: &'db dyn Db, item: Item<'db>) -> Function {
    lower(db, item, None).function
}

/// Code that is not to be optimised, with a mark before each of its steps.
pub struct Marked {
    pub function: Function,
    /// How many variables are those of the source. They come before the temporaries.
    pub named_vars: usize,
}

impl Marked {
    /// The number of the step that a call of it starts with.
    pub fn first_step(&self) -> Option<usize> {
        let blocks = &self.function.blocks;
        // Only the copying of arrays and the jump to a loop's test come before it.
        let next = |block: &&Block| Some(&blocks[block.exit.successors().next()?.index()]);
        let mut instrs = std::iter::successors(blocks.first(), next).flat_map(|it| &it.instrs);
        instrs.find_map(|instr| match instr.op {
            Op::Mark(step) => Some(step as usize),
            _ => None,
        })
    }
}

/// The code of an item for a debugger. Its steps and its variables are added to `steps`.
pub fn build_marked<'db>(db: &'db dyn Db, item: Item<'db>, steps: &mut Steps) -> Marked {
    let mut marked = lower(db, item, Some(steps));
    crate::optimise::tidy(&mut marked.function);
    marked
}

fn lower<'db>(db: &'db dyn Db, item: Item<'db>, mut steps: Option<&mut Steps>) -> Marked {
    let function = quern_ty::function(db, item);
    let body = body(db, item);
    let rules = Rules::of(item.dialect(db));
    let mut builder = Builder {
        db,
        item,
        copies_operands: rules.nested_assignments,
        rules,
        body,
        resolution: resolution(db, item),
        inference: inference(db, item),
        graph: Graph::new(),
        vars: ArenaMap::with_capacity(body.locals.len()),
        param_count: function.as_ref().map_or(0, |function| function.params.len()),
        loops: Vec::new(),
    };
    let has_receiver = item.class(db).is_some();
    if has_receiver {
        builder.graph.var(Type::Object);
    }
    // The variables of an item that is no function are fields or globals, and need no `Var`.
    if function.is_some() {
        for (local, &ty) in builder.inference.locals.iter() {
            let var = builder.graph.var(builder.value_type(ty));
            builder.vars.insert(local, var);
        }
    }
    let named_vars = builder.graph.close_named_vars();
    let marks = |steps: &mut Steps| Marks::new(db, item, builder.body, std::mem::take(steps));
    builder.graph.marks = steps.as_deref_mut().map(marks).map(Box::new);
    builder.bring_parameters_into_scope();

    if builder.rules.arrays_are_values {
        builder.copy_changed_params();
    }
    builder.body.root.iter().for_each(|&stmt| builder.stmt(stmt));
    let result = machine_type(&builder.rules, builder.inference.result);
    let default = result.map(|ty| builder.graph.default_value(ty));
    builder.mark_closing_brace();
    builder.graph.exit(Exit::Return(default));
    if let Some((steps, marks)) = steps.zip(builder.graph.marks.take()) {
        *steps = marks.noted;
    }

    let symbol =
        function.map_or_else(|| initialiser_symbol(db, item), |it| function_symbol(db, &it));
    let param_count = builder.param_count + usize::from(has_receiver);
    Marked { function: builder.graph.finish(symbol, param_count, result), named_vars }
}

/// The receiver of a method or of a field's initialiser.
const THIS: Var = Var(0);
/// Holds the place of an operand that is yet to be evaluated.
const PENDING: Operand = Operand::Const(Const::Null);

struct Builder<'db> {
    db: &'db dyn Db,
    item: Item<'db>,
    rules: Rules,
    body: &'db Body,
    resolution: &'db Resolution<'db>,
    inference: &'db Inference<'db>,
    graph: Graph,
    vars: ArenaMap<LocalId, Var>,
    /// The number of parameters, not counting `this`.
    param_count: usize,
    /// The loops around the current statement, innermost last.
    loops: Vec<Loop>,
    /// Whether an operand is copied from its variable, because a later operand may assign to that.
    copies_operands: bool,
}

struct Loop {
    on_continue: BlockId,
    on_break: BlockId,
}

impl Builder<'_> {
    fn value_type(&self, ty: Ty) -> Type {
        machine_type(&self.rules, ty).expect("inference has checked that this has a value")
    }

    /// The indices of this many operands, in the order that the language evaluates them.
    fn evaluation_order(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let right_to_left = self.rules.right_to_left;
        (0..count).map(move |step| if right_to_left { count - 1 - step } else { step })
    }

    /// Sets each of `values` to what `evaluate` gives for its index, in the language's order.
    fn evaluate<V: AsMut<[Operand]>>(
        &mut self,
        mut values: V,
        mut evaluate: impl FnMut(&mut Self, usize) -> Operand,
    ) -> V {
        for index in self.evaluation_order(values.as_mut().len()) {
            values.as_mut()[index] = evaluate(self, index);
        }
        values
    }

    fn type_of(&self, expr: ExprId) -> Type {
        self.value_type(self.inference.exprs[expr])
    }
}
