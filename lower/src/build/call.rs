//! Calls, built-ins and the making of objects.

use quern_hir::{ExprId, ExprKind, Intrinsic};
use quern_ty::{Class, FunctionDecl, Method, Origin, Target, Ty};

use super::graph::Graph;
use super::{Builder, PENDING, THIS};
use crate::construction::constructor_chain;
use crate::mir::{self, Builtin, Exit, Op, Operand, Scalar, Symbol, Type};
use crate::symbols::{function_symbol, machine_type, name_symbol, selector};

impl Builder<'_> {
    /// Evaluates the arguments, and gives the call itself unless nothing is left to do.
    pub(super) fn call(&mut self, id: ExprId, callee: ExprId, args: &[ExprId]) -> Option<Op> {
        let receiver = match self.body.exprs[callee].kind {
            ExprKind::Member { object, .. } => Some(object),
            _ => None,
        };
        let target = self.inference.target(id);
        let function = match target {
            Some(Target::Virtual(Method { function, .. }) | Target::Direct(function)) => function,
            Some(Target::Field(_)) | None => unreachable!("inference has chosen a callee"),
        };
        let types = |index: usize| {
            function.params.get(index).copied().unwrap_or(self.inference.exprs[args[index]])
        };
        let types: Vec<Ty> = (0..args.len()).map(types).collect();
        let receiver = receiver.map(|object| self.value(object));
        let mut values = self.evaluate(vec![PENDING; args.len()], |builder, it| {
            builder.value_as(args[it], types[it])
        });
        values.splice(..0, receiver);
        self.graph.site = self.body.exprs[id].site;

        match (target, function.origin) {
            (Some(Target::Virtual(method)), _) => {
                let result = machine_type(&self.rules, function.result);
                Some(Op::CallVirtual {
                    selector: selector(self.db, method),
                    result,
                    args: values.into(),
                })
            }
            (_, Origin::Source(_)) => Some(self.direct_call(function, values.into())),
            (_, Origin::Builtin(builtin)) => match builtin.intrinsic {
                printing @ (Intrinsic::PrintAll | Intrinsic::PrintLine) => {
                    types.into_iter().zip(values).for_each(|(ty, value)| self.print(ty, value));
                    let line_end =
                        (printing == Intrinsic::PrintLine).then(|| self.graph.string("\n"))?;
                    Some(Op::Builtin(Builtin::PrintString, [line_end].into()))
                }
                other => Some(intrinsic(&mut self.graph, other, values.into())),
            },
        }
    }

    fn direct_call(&self, function: &FunctionDecl<'_>, args: Box<[Operand]>) -> Op {
        let result = machine_type(&self.rules, function.result);
        Op::Call { function: function_symbol(self.db, function), result, args }
    }

    fn print(&mut self, ty: Ty, value: Operand) {
        if let Ty::Array(element, Some(length)) = ty {
            return self.for_each_index(length, |builder, index| {
                let element = Ty::Primitive(element);
                let value = builder.settle(Op::GetElement([value, index]), element);
                builder.print(element, value);
            });
        }
        let Ty::Primitive(primitive) = ty else {
            unreachable!("inference has checked what is printed")
        };
        let printer = self.rules.printer(primitive).expect("inference has checked what is printed");
        self.graph.push(None, Op::Builtin(printer, [value].into()));
    }

    pub(super) fn construct(&mut self, id: ExprId, args: &[ExprId]) -> Operand {
        let db = self.db;
        let Ty::Class(class) = self.inference.exprs[id] else {
            unreachable!("`new` gives an object")
        };
        let mut values: Vec<Operand> = args.iter().map(|&arg| self.value(arg)).collect();
        self.graph.site = self.body.exprs[id].site;
        let object = self.graph.temporary(Type::Object, Op::New(name_symbol(db, None, class)));
        for function in constructor_chain(db, Class::new(db, self.item.file(db), class)) {
            self.graph.push(
                None,
                Op::Call { function: function.clone(), result: None, args: [object].into() },
            );
        }
        if let Some(Target::Direct(constructor)) = self.inference.target(id) {
            values.insert(0, object);
            self.graph.push(None, self.direct_call(constructor, values.into()));
        }
        object
    }
}

fn intrinsic(graph: &mut Graph, intrinsic: Intrinsic, args: Box<[Operand]>) -> Op {
    match intrinsic {
        Intrinsic::Routine(routine) => Op::Builtin(routine, args),
        Intrinsic::ObjectToString => {
            let number =
                graph.temporary(Type::Scalar(Scalar::I64), Op::Builtin(Builtin::ObjectId, args));
            Op::Builtin(Builtin::IntToString, [number].into())
        }
        Intrinsic::PrintAll | Intrinsic::PrintLine => {
            unreachable!("printing depends on the types of the arguments")
        }
    }
}

/// A method of the root class as a function, for vtables to point at. Each gives a string.
pub(crate) fn builtin_method(symbol: Symbol, body: Intrinsic) -> mir::Function {
    let mut graph = Graph::new();
    graph.var(Type::Object);
    let op = intrinsic(&mut graph, body, [THIS.into()].into());
    let text = graph.temporary(Type::Str, op);
    graph.exit(Exit::Return(Some(text)));
    graph.finish(symbol, 1, Some(Type::Str))
}

/// A function that hands its one object to each of these functions in turn.
pub(crate) fn calling_each(symbol: Symbol, functions: &[Symbol]) -> mir::Function {
    let mut graph = Graph::new();
    graph.var(Type::Object);
    for function in functions.iter().cloned() {
        graph.push(None, Op::Call { function, result: None, args: [THIS.into()].into() });
    }
    graph.exit(Exit::Return(None));
    graph.finish(symbol, 1, None)
}
