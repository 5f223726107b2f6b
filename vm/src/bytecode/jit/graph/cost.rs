//! Measures of a graph that predict how long Cranelift will take over it.

use super::{Flow, Graph, Op, Value, flow};

/// About so many values can be live at once without troubling the register allocator.
const EASILY_LIVE: usize = 16;

impl Graph {
    /// A plain node counts two.
    pub fn size(&self) -> usize {
        let weight = |value: Value| if self[value].op.spends_fuel() { 10 } else { 2 };
        let blocks = flow::reverse_postorder(self)
            .into_iter()
            .map(|block| 3 + 2 * self[block].end.args().len());
        let exits = self.exits().map(|exit| 5 + exit.values().count());
        self.nodes().map(weight).chain(blocks).chain(exits).sum()
    }

    /// The *register pressure*: how many values too many are live, summed over all branches.
    pub fn pressure(&self) -> usize {
        let Lifetimes { spans, branches } = Lifetimes::of(self);
        let mut changes = vec![0; branches + 1];
        for (first, last) in spans.into_iter().flatten() {
            changes[first] += 1;
            changes[last] -= 1;
        }
        let live = changes.into_iter().scan(0, |live: &mut isize, change| {
            *live += change;
            Some(live.cast_unsigned())
        });
        live.map(|live| live.saturating_sub(EASILY_LIVE)).sum()
    }
}

/// Where each value is live, if the blocks are laid out in order. A place is the number of the
/// branches before it, and each guard and each end of a block counts as a branch.
struct Lifetimes {
    /// For each value but the constants, its definition and its last use.
    spans: Vec<Option<(usize, usize)>>,
    branches: usize,
}

impl Lifetimes {
    fn of(graph: &Graph) -> Lifetimes {
        let flow = Flow::new(graph);
        let mut lifetimes = Lifetimes { spans: vec![None; graph.value_count()], branches: 0 };
        let (mut starts, mut loops) = (vec![0; graph.block_count()], Vec::new());
        for &block in &flow.order {
            starts[block.index()] = lifetimes.branches;
            for &value in graph[block].params.iter().chain(&graph[block].nodes) {
                let node = &graph[value];
                lifetimes.note_uses(node.args.iter().copied());
                lifetimes.note_uses(node.exit.iter().flat_map(|exit| exit.values()));
                lifetimes.branches +=
                    usize::from(node.exit.is_some() || matches!(node.op, Op::Routine(_)));
                lifetimes.spans[value.index()] = Some((lifetimes.branches, lifetimes.branches));
            }
            let end = &graph[block].end;
            lifetimes.note_uses(end.args().iter().copied());
            lifetimes.note_uses(end.exit().iter().flat_map(|exit| exit.values()));
            lifetimes.branches += 1;
            let headers = end.successors().iter().filter(|&&to| flow.leads_backwards(block, to));
            loops.extend(headers.map(|header| (starts[header.index()], lifetimes.branches)));
        }
        lifetimes.extend_over(loops);
        lifetimes
    }

    fn note_uses(&mut self, values: impl Iterator<Item = Value>) {
        for value in values {
            if let Some((_, last)) = &mut self.spans[value.index()] {
                *last = self.branches;
            }
        }
    }

    /// A value that is defined before a loop and used in it is live until that loop's end.
    fn extend_over(&mut self, mut loops: Vec<(usize, usize)>) {
        loops.sort_unstable();
        let started_by = |place: usize| loops.partition_point(|&(start, _)| start <= place);
        for (first, last) in self.spans.iter_mut().flatten() {
            let entered = &loops[started_by(*first)..started_by(*last)];
            *last = entered.iter().map(|&(_, end)| end).fold(*last, usize::max);
        }
    }
}
