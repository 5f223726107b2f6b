//! A whole program: its globals, classes and functions, and `main`.

use super::features::Feature;
use super::tree::{Item, Program, Stmt, Type};
use super::{Context, Generator};

impl Generator {
    pub(super) fn program(&mut self) -> Program {
        let size = self.options.size;
        let mut items = Vec::new();
        if self.has(Feature::Globals) {
            items.extend((0..=size / 3).map(|_| self.global()));
        }
        if self.has(Feature::Classes) {
            self.declare_classes();
        }
        let methods = self.functions.len();
        if self.has(Feature::Functions) {
            let most = if methods > 0 { 1 } else { 1 + size / 4 };
            (0..self.rng.usize(1..=most)).for_each(|_| self.declare_overloads(None));
        }
        items.extend((1..self.classes.len()).map(|class| self.class(class)));
        let mut functions: Vec<_> = (methods..self.functions.len())
            .map(|index| Item::Function(self.function(index, None)))
            .collect();
        functions.push(Item::Main(self.scoped(Self::main)));
        if self.has(Feature::ForwardCalls) {
            functions.reverse();
        }
        let is_used = |line: &&str| {
            let header = line.split('(').next().unwrap_or_default();
            self.helpers.iter().any(|name| header.ends_with(name))
        };
        let helpers = self.grammar.helpers.lines().filter(is_used).map(Item::Verbatim);
        Program {
            items: helpers.chain(items).chain(functions).collect(),
            class_names: self.classes.iter().map(|it| it.name.clone()).collect(),
        }
    }

    fn main(&mut self) -> Vec<Stmt> {
        let size = self.options.size;
        self.context = Context {
            callee_depth: Some(3),
            callable: self.functions.len(),
            calls_left: 12,
            ..Context::default()
        };
        let mut body = self.main_variables();
        if self.has(Feature::Classes) && self.has(Feature::Casts) {
            body.extend(self.downcast().unwrap_or_default());
        }
        body.extend(self.statements(2 + size, if size < 3 { 1 } else { 2 }));
        if self.options.is_hot {
            body.extend(self.hot_loop());
        } else if self.has(Feature::LongLoop) {
            body.extend(self.long_loop());
        }
        for function in self.functions.clone() {
            for _ in 0..=usize::from(function.member.is_some()) {
                body.extend(self.call_statement(&function));
            }
        }
        body.extend(self.scope.visible.iter().flat_map(|it| self.print_variable(it)));
        body
    }

    fn main_variables(&mut self) -> Vec<Stmt> {
        let size = self.options.size;
        let mut body = Vec::new();
        if self.has(Feature::Input) {
            body.extend((0..=size / 4).flat_map(|_| self.read()));
        }
        let ints = if self.has(Feature::ManyLocals) { 6 + 2 * size } else { 1 };
        let mut types = vec![Type::Int; ints];
        // Every method needs a receiver, and every array parameter an argument.
        types.extend((1..self.classes.len()).map(Type::Object));
        for &ty in self.functions.iter().flat_map(|it| &it.params) {
            if matches!(ty, Type::Array(_)) && !types.contains(&ty) {
                types.push(ty);
            }
        }
        body.extend(types.into_iter().flat_map(|ty| self.definition(ty)));
        body.extend(self.definitions(size.div_ceil(3)));
        body
    }
}
