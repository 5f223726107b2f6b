//! The machine's memory: a stack of frames, all in one vector.

use std::ops::Range;

use super::{FaultKind, Slot};
use crate::machine::Meter;

/// A NaN that no arithmetic gives, which marks a slot that was never written.
const UNWRITTEN: u64 = 0x7ff4_dead_0000_0001;

#[derive(Clone)]
pub(super) struct Frames {
    slots: Vec<u64>,
    /// Where each frame starts. It ends where the next one does.
    starts: Vec<usize>,
    /// The last of `starts`, or past all slots if there is none.
    top: usize,
    max_slots: usize,
}

impl Frames {
    pub fn new(max_slots: usize) -> Frames {
        Frames { slots: Vec::new(), starts: Vec::new(), top: usize::MAX, max_slots }
    }

    #[inline]
    pub fn open(&mut self, size: usize) -> Result<(), FaultKind> {
        self.check_room(size)?;
        self.top = self.slots.len();
        self.starts.push(self.top);
        self.slots.resize(self.top + size, UNWRITTEN);
        Ok(())
    }

    #[inline]
    pub fn close(&mut self) -> Result<(), FaultKind> {
        self.slots.truncate(self.starts.pop().ok_or(FaultKind::NoSuchFrame(0))?);
        self.top = self.starts.last().copied().unwrap_or(usize::MAX);
        Ok(())
    }

    /// Adds slots to the end of a frame.
    pub fn grow(&mut self, level: u32, count: usize, meter: &mut Meter) -> Result<(), FaultKind> {
        let end = self.range(level)?.end;
        self.check_room(count)?;
        self.slots.resize(self.slots.len() + count, UNWRITTEN);
        meter.charge_bytes(size_of_val(&self.slots[end..]) + level as usize * size_of::<usize>());
        if level > 0 {
            self.slots[end..].rotate_right(count);
            self.starts.iter_mut().rev().take(level as usize).for_each(|start| *start += count);
            self.top += count;
        }
        Ok(())
    }

    fn check_room(&self, count: usize) -> Result<(), FaultKind> {
        let wanted = count.saturating_add(self.slots.len() + self.starts.len());
        if wanted > self.max_slots { Err(FaultKind::OutOfMemory) } else { Ok(()) }
    }

    /// A slot that exists in the top frame, which is what nearly every access is to.
    #[inline(always)]
    fn near(&mut self, Slot { index, level }: Slot) -> Option<&mut u64> {
        self.slots.get_mut(self.top.saturating_add(index as usize)).filter(|_| level == 0)
    }

    /// `None` if it was never written.
    #[inline(always)]
    pub fn get(&mut self, slot: Slot) -> Result<Option<f64>, FaultKind> {
        let bits = match self.near(slot) {
            Some(&mut bits) => Some(bits),
            None => self.slots[self.range(slot.level)?].get(slot.index as usize).copied(),
        };
        Ok(bits.filter(|&bits| bits != UNWRITTEN).map(f64::from_bits))
    }

    #[inline(always)]
    pub fn set(
        &mut self,
        slot @ Slot { index, level }: Slot,
        value: f64,
        meter: &mut Meter,
    ) -> Result<(), FaultKind> {
        if let Some(bits) = self.near(slot) {
            *bits = value.to_bits();
            return Ok(());
        }
        let (frame, index) = (self.range(level)?, index as usize);
        if index >= frame.len() {
            self.grow(level, (index - frame.len()).saturating_add(1), meter)?;
        }
        self.slots[frame.start + index] = value.to_bits();
        Ok(())
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.starts.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + size_of_val(&self.starts[..])
    }

    pub fn size(&self, level: u32) -> Option<usize> {
        self.range(level).ok().map(|frame| frame.len())
    }

    /// `None` if there is no such slot, and `Some(None)` if it was never written.
    pub fn peek(&self, Slot { index, level }: Slot) -> Option<Option<f64>> {
        let &bits = self.slots[self.range(level).ok()?].get(index as usize)?;
        Some(value(bits))
    }

    /// The top frame first.
    pub fn iter(&self) -> impl Iterator<Item = impl Iterator<Item = Option<f64>>> {
        (0..)
            .map_while(|level| self.range(level).ok())
            .map(|frame| self.slots[frame].iter().copied().map(value))
    }

    #[inline(always)]
    fn range(&self, level: u32) -> Result<Range<usize>, FaultKind> {
        let Some(frame) = self.starts.len().checked_sub(level as usize + 1) else {
            return Err(FaultKind::NoSuchFrame(level.into()));
        };
        Ok(self.starts[frame]..self.starts.get(frame + 1).copied().unwrap_or(self.slots.len()))
    }
}

/// What a slot holds, if it was ever written.
fn value(bits: u64) -> Option<f64> {
    (bits != UNWRITTEN).then_some(f64::from_bits(bits))
}
