//! Takes a hot unit from bytecode to machine code, unless it should wait or cannot have any.

use super::build::{self, Environment, MAX_SIZE};
use super::codegen::{Entry, Surroundings};
use super::context::{Code, MAX_SAVED};
use super::graph::Graph;
use super::unit::{MAX_INSTRUCTIONS, Unit};
use super::workload::Workload;
use super::{HOT_VISITS, Jit, optimise};
use crate::bytecode::Program;
use crate::bytecode::machine::Machine;
use crate::bytecode::profile::Profile;

/// A trivial function is usually inlined, so it gets code of its own only when machine code needs
/// that, or when the interpreter has had to call it this often.
const CALLS_IF_TRIVIAL: u32 = 30_000;

/// Why a hot unit gets no machine code.
enum Refusal {
    NotYet,
    /// The loop or function around it, at this address, should be compiled in its place.
    BetterWithOuter(usize),
    TooLarge,
}

impl Jit {
    /// Fails with the reason why this system cannot have machine code.
    pub(super) fn compile(
        &mut self,
        address: usize,
        machine: &mut Machine<'_>,
    ) -> Result<(), String> {
        let Some(profile) = &machine.profile else { return Ok(()) };
        let chosen = self.choose_unit(address, machine.program, profile);
        let refusal = match chosen.and_then(|it| Ok((self.graph_of(&it, machine, profile)?, it))) {
            Ok((graph, unit)) => return self.install(&unit, &graph, machine, profile),
            Err(refusal) => refusal,
        };
        let Some(profile) = &mut machine.profile else { return Ok(()) };
        profile.reset(address);
        match refusal {
            Refusal::NotYet => {}
            Refusal::BetterWithOuter(outer) => _ = profile.add_visits(outer, HOT_VISITS),
            Refusal::TooLarge => {
                profile.exclude(address);
                self.too_large.insert(address);
            }
        }
        Ok(())
    }

    fn choose_unit(
        &mut self,
        address: usize,
        program: &Program,
        profile: &Profile,
    ) -> Result<Unit, Refusal> {
        if let Some(budget) = &mut self.budget {
            if !budget.may_try(address, profile) {
                return Err(Refusal::NotYet);
            }
            let rest_of_function = program.addresses_of_function_at(address).end - address;
            budget.pay_for_search(rest_of_function.min(MAX_INSTRUCTIONS));
        }
        let unit = Unit::starting_at(address, program).ok_or(Refusal::TooLarge)?;
        let is_needed =
            self.missed_call == Some(address) || profile.entries(address) >= CALLS_IF_TRIVIAL;
        if self.budget.is_some() && !is_needed && unit.is_trivial(program) {
            return Err(Refusal::NotYet);
        }
        match unit.better_with_outer(program, profile) {
            Some(outer) => Err(Refusal::BetterWithOuter(outer)),
            None => Ok(unit),
        }
    }

    /// Builds and optimises the unit's graph. The budget is asked before each step, and pays for
    /// making machine code too.
    fn graph_of(
        &mut self,
        unit: &Unit,
        machine: &Machine<'_>,
        profile: &Profile,
    ) -> Result<Graph, Refusal> {
        let limit = match &mut self.budget {
            Some(budget) => budget.size_limit(unit, profile).ok_or(Refusal::NotYet)?.min(MAX_SIZE),
            None => MAX_SIZE,
        };
        let environment = Environment {
            program: machine.program,
            survey: &self.survey,
            profile,
            heap: &machine.heap,
            globals: &machine.globals,
            display: self.display,
            lessons: &self.lessons,
            tuning: machine.options.tuning,
        };
        let built = build::build(unit, &environment, limit);
        if let Some(budget) = &mut self.budget {
            budget.pay_for_building(unit.entry(), built.as_ref().map_or(limit, |it| it.1));
        }
        let refusal = if limit == MAX_SIZE { Refusal::TooLarge } else { Refusal::NotYet };
        let (mut graph, size) = built.ok_or(refusal)?;
        optimise::optimise(&mut graph, &environment);
        if graph.exits().any(|exit| exit.values().count() > MAX_SAVED) {
            return Err(Refusal::TooLarge);
        }
        let budget = self.budget.as_mut();
        let is_paid =
            budget.is_none_or(|it| it.try_pay_for_code(unit.entry(), &graph, size, profile));
        is_paid.then_some(graph).ok_or(Refusal::NotYet)
    }

    fn install(
        &mut self,
        unit: &Unit,
        graph: &Graph,
        machine: &Machine<'_>,
        profile: &Profile,
    ) -> Result<(), String> {
        let (program, address) = (machine.program, unit.entry());
        if let Some(observer) = machine.options.tuning.observer {
            observer(&program.functions[unit.function].symbol, graph);
        }
        let function = unit.is_function.then_some(unit.function);
        let register_args = function.map_or(0, |index| program.functions[index].param_count);
        let code = self.make_code(graph, Entry { function, register_args }, program)?;
        self.owners.resize(self.context.records().len(), address);
        self.entries.set(address, Some(code), program);
        self.payoff.open_account(address, Workload::of(unit, program, profile));
        Ok(())
    }

    pub(super) fn make_code(
        &mut self,
        graph: &Graph,
        entry: Entry,
        program: &Program,
    ) -> Result<Code, String> {
        let (context, first_record) = (self.context.address(), self.context.records().len());
        let (survey, entries) = (&self.survey, &self.entries);
        let surroundings = Surroundings { program, survey, entries, context, first_record };
        let compiled = self.backend.compile(graph, entry, &surroundings)?;
        self.context.records().extend(compiled.records);
        self.stack_use.add(graph, compiled.frame_bytes);
        Ok(compiled.code)
    }
}
