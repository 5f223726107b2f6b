//! What an instruction has written. This is worked out from its operands, so that the instructions
//! themselves need not record anything.

use std::ops::Range;

use super::Opcode;
use super::fuse::Op;
use super::inspect::Space;
use super::machine::Machine;
use crate::machine::debuggee::Location;

/// Of the places that one instruction writes, so many are noted besides those that are watched.
const MOST_NOTED: usize = 64;

/// The operand stack as it was before an instruction.
pub(super) struct Operands {
    /// The topmost first. A missing one is zero, as it is for the instruction.
    top: [f64; 4],
    count: usize,
}

impl Operands {
    pub fn of(stack: &[f64]) -> Operands {
        let top = std::array::from_fn(|depth| stack.iter().nth_back(depth).copied().unwrap_or(0.0));
        Operands { top, count: stack.len() }
    }
}

/// Whether `op` writes to places of the same kind as `location`.
pub(super) fn may_write(op: Op, location: Location) -> bool {
    use Opcode::*;
    match Space::of(location) {
        Some(Space::Operands) => true,
        Some(Space::Returns) => matches!(op, Op::Plain(Call)),
        Some(Space::Slots) => matches!(op, Op::Plain(Store | StoreArray | Call)),
        Some(Space::Pixels) => matches!(op, Op::Plain(Write | WriteBox | Clear)),
        _ => false,
    }
}

impl Machine<'_> {
    /// `op` is the single instruction that has just been completed.
    pub(super) fn note_writes(&mut self, op: Op, operands: &Operands, watched: &[Location]) {
        let [a, b, c, d] = operands.top;
        let size = self.console.display.size();
        let pushed = match op {
            Op::LoadArray(_) | Op::Plain(Opcode::ReturnArray) => a as usize,
            Op::Plain(Opcode::DupArray) => b as usize,
            Op::Plain(Opcode::Dup) => self.stack.len() - operands.count,
            Op::Plain(opcode) => super::operands::operand_count(opcode).map_or(0, |_| 1),
            _ => 1,
        };
        let top = self.stack.len() as u64;
        self.note(Space::Operands, 0..1, top - pushed as u64..top, watched);
        let Op::Plain(opcode) = op else { return };
        // A store does nothing once the stack is empty.
        let stored = |wanted: usize, others| wanted.min(operands.count.saturating_sub(others));
        match opcode {
            Opcode::Store => self.note_slots(a, b, stored(1, 2), watched),
            Opcode::StoreArray => self.note_slots(a, b, stored(c as usize, 3), watched),
            Opcode::Call => {
                let top = self.returns.len() as u64;
                self.note(Space::Returns, 0..1, top - 1..top, watched);
                self.note_slots(0.0, 0.0, b as usize, watched);
            }
            Opcode::Write => self.note_box((a as i64, b as i64), (1, 1), watched),
            Opcode::WriteBox => self.note_box((a as i64, b as i64), (c as i64, d as i64), watched),
            Opcode::Clear => self.note_box((0, 0), size, watched),
            _ => {}
        }
    }

    fn note_slots(&mut self, level: f64, first: f64, count: usize, watched: &[Location]) {
        let Some(opening) = self.opening(level as usize) else { return };
        let indices = first as u64..(first as u64).saturating_add(count as u64);
        self.note(Space::Slots, opening..opening + 1, indices, watched);
    }

    fn note_box(&mut self, corner: (i64, i64), size: (i64, i64), watched: &[Location]) {
        let (columns, rows) = self.console.display.clip(corner, size);
        let [columns, rows] = [columns, rows].map(|it| it.start as u64..it.end as u64);
        self.note(Space::Pixels, rows, columns, watched);
    }

    fn note(
        &mut self,
        space: Space,
        owners: Range<u64>,
        indices: Range<u64>,
        watched: &[Location],
    ) {
        let written = &mut self.debugging.written;
        let of_owner = |owner| indices.clone().map(move |index| space.at(owner, index));
        written.extend(owners.clone().flat_map(of_owner).take(MOST_NOTED));
        for &place @ Location { owner, index, .. } in watched {
            let is_written =
                place.space == space as u8 && owners.contains(&owner) && indices.contains(&index);
            if is_written && !written.contains(&place) {
                written.push(place);
            }
        }
    }
}
