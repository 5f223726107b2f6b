//! Plants a mistake whose verdict the specification decides.
//!
//! The mistakes are the [records](crate::record) in `mistakes/`. Each has faulty `statements`, and
//! any `definitions` that they need at the top level. So it can stand in any block, and is the
//! program's only error there.

use super::tree::{Item, Program, Stmt};
use super::{Generator, Mistake};
use crate::record::records;

impl Generator {
    pub(super) fn plant_mistake(&mut self, program: &mut Program) -> Mistake {
        let mistakes: Vec<_> = records(self.grammar.mistakes).collect();
        let mistake = &mistakes[self.rng.usize(..mistakes.len())];
        let bodies = program.items.iter_mut().filter_map(|item| match item {
            Item::Main(body) => Some(body),
            Item::Function(function) => Some(&mut function.body),
            _ => None,
        });
        let body = self.rng.choice(bodies.collect::<Vec<_>>()).expect("there is a `main`");
        self.plant(body, mistake.part("statements").expect(mistake.title));
        if let Some(definitions) = mistake.part("definitions") {
            program.items.insert(0, Item::Verbatim(definitions));
        }
        Mistake { title: mistake.title, section: mistake.field("section") }
    }

    fn plant(&mut self, block: &mut Vec<Stmt>, lines: &'static str) {
        let definitions = block.iter().take_while(|it| matches!(it, Stmt::Define(_))).count();
        let place = self.rng.usize(definitions..block.len().max(definitions + 1));
        match block.get_mut(place) {
            Some(
                Stmt::If(_, inner, _)
                | Stmt::While(_, inner)
                | Stmt::For(.., inner)
                | Stmt::Block(inner),
            ) => self.plant(inner, lines),
            _ if self.grammar.defines_first => {
                block.insert(place, Stmt::Block(vec![Stmt::Verbatim(lines)]));
            }
            _ => block.insert(place, Stmt::Verbatim(lines)),
        }
    }
}
