//! Tidies the graph after a pass, so that each pass need only say what it has found out.

use fixedbitset::FixedBitSet;

use super::{End, Flow, Graph, Op, Value};

impl Graph {
    /// Drops needless parameters, folds, joins blocks that follow each other, and removes dead
    /// code. Afterwards no value has a replacement that its users have not seen.
    pub fn clean(&mut self) -> Flow {
        let mut flow = Flow::new(self);
        loop {
            while self.replace_constant_params(&flow) {}
            let has_lost_edge = self.fold_all(&flow);
            if has_lost_edge {
                flow = Flow::new(self);
            } else if !self.replace_constant_params(&flow) {
                break;
            }
        }
        self.remove_dead_code(&flow);
        if self.join_blocks(&flow) { Flow::new(self) } else { flow }
    }

    /// Replaces each parameter that only ever gets one value, apart from itself.
    fn replace_constant_params(&mut self, flow: &Flow) -> bool {
        let mut has_changed = false;
        // A join depends on the blocks before it, and a loop's header on the loops inside it.
        let headers = flow.order.iter().rev().filter(|&&block| flow.starts_cycle(block));
        for &block in flow.order.iter().chain(headers) {
            for index in 0..self[block].params.len() {
                let param = self[block].params[index];
                let args = flow.predecessors(block).iter().map(|&it| self[it].end.args()[index]);
                let mut args = args.map(|arg| self.resolve(arg)).filter(|&arg| arg != param);
                if self[param].replacement.is_none()
                    && let Some(only) = args.next()
                    && args.all(|arg| arg == only)
                {
                    self.replace(param, only);
                    has_changed = true;
                }
            }
        }
        has_changed
    }

    /// Tells whether a branch has become a jump.
    fn fold_all(&mut self, flow: &Flow) -> bool {
        let mut has_lost_edge = false;
        for &block in &flow.order {
            self[block].nodes = std::mem::take(&mut self[block].nodes)
                .into_iter()
                .filter(|&value| self[value].replacement.is_none())
                .collect();
            self.rewrite(block, |graph, value| {
                let args = std::mem::take(&mut graph[value].args);
                let folded = graph.fold(block, graph[value].op, graph[value].ty, &args);
                graph[value].args = args;
                folded
            });
            if let End::Branch { condition, targets, .. } = self[block].end
                && let Some(constant) = self.as_int(self.resolve(condition))
            {
                self[block].end = End::Jump(targets[usize::from(constant == 0)], Vec::new());
                has_lost_edge = true;
            }
        }
        has_lost_edge
    }

    fn remove_dead_code(&mut self, flow: &Flow) {
        let is_live = self.live_values(flow);
        for &block in &flow.order {
            self[block].nodes.retain(|value| is_live.contains(value.index()));
            let mut end = std::mem::take(&mut self[block].end);
            match &mut end {
                End::Jump(target, args) => {
                    let mut params = self[*target].params.iter();
                    args.retain(|_| params.next().is_some_and(|it| is_live.contains(it.index())));
                    self.resolve_all(args);
                }
                End::Branch { condition, .. } => self.resolve_all([condition]),
                End::Return(args) => self.resolve_all(args),
                End::Exit(exit) => self.resolve_all(exit.values_mut()),
                End::Open => {}
            }
            self[block].end = end;
        }
        for &block in &flow.order {
            self[block].params.retain(|param| is_live.contains(param.index()));
        }
    }

    /// Also brings the operands and the exit of each live node up to date.
    fn live_values(&mut self, flow: &Flow) -> FixedBitSet {
        let mut pending = Vec::new();
        for &block in &flow.order {
            let (nodes, end) = (&self[block].nodes, &self[block].end);
            pending.extend(nodes.iter().filter(|&&value| self[value].op.has_effect()));
            pending.extend(end.exit().iter().flat_map(|exit| exit.values()));
            if !matches!(end, End::Jump(..)) {
                pending.extend(end.args());
            }
        }
        let mut is_live = FixedBitSet::with_capacity(self.value_count());
        while let Some(value) = pending.pop().map(|value| self.resolve(value)) {
            if is_live.put(value.index()) {
                continue;
            }
            if self[value].op == Op::Param {
                let predecessors = flow.predecessors(self[value].block).iter();
                pending.extend(predecessors.map(|&from| self.jump_arg(from, value)));
            }
            let (mut args, mut exit) =
                (std::mem::take(&mut self[value].args), self[value].exit.take());
            self.resolve_all(args.iter_mut().chain(exit.iter_mut().flat_map(|it| it.values_mut())));
            pending.extend(args.iter().copied().chain(exit.iter().flat_map(|it| it.values())));
            (self[value].args, self[value].exit) = (args, exit);
        }
        is_live
    }

    fn resolve_all<'v>(&self, values: impl IntoIterator<Item = &'v mut Value>) {
        values.into_iter().for_each(|value| *value = self.resolve(*value));
    }

    fn join_blocks(&mut self, flow: &Flow) -> bool {
        let mut has_joined = false;
        for &block in &flow.order {
            while let End::Jump(next, _) = self[block].end
                && flow.predecessors(next).len() == 1
            {
                self[block].end = std::mem::take(&mut self[next].end);
                self.move_nodes(next, block);
                has_joined = true;
            }
        }
        has_joined
    }
}
