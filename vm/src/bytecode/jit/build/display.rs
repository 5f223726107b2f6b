//! Pixels, which machine code reads and writes like the elements of an array.

use super::Builder;
use crate::bytecode::jit::graph::Type;
use crate::bytecode::jit::graph::{End, Op, Place, Value};
use crate::bytecode::{Element, Slot};
use crate::machine::Display;

const PIXEL: Place = Place::Element(Element::Int32, 0);
const COLOUR_BITS: i64 = 0xff_ffff;

/// What machine code takes for constant about the display.
#[derive(Clone, Copy, PartialEq)]
pub struct DisplayState {
    pub width: i64,
    pub height: i64,
    /// Otherwise drawing is left to the interpreter, which stops the machine to show it.
    pub is_unwatched: bool,
}

impl DisplayState {
    pub fn of(display: &Display) -> DisplayState {
        let (width, height) = display.size();
        assert_eq!(display.pixels.len() as i64, width * height, "a display has lost pixels");
        DisplayState { width, height, is_unwatched: !display.is_watched() }
    }
}

impl Builder<'_> {
    pub(super) fn read_pixel(&mut self, x: Slot, y: Slot) -> Value {
        self.at_pixel(x, y, |this, place| {
            let pixel = this.push(Op::Load(PIXEL), place);
            this.push_with(Op::And, pixel, COLOUR_BITS)
        })
    }

    pub(super) fn write_pixel(&mut self, x: Slot, y: Slot, colour: Slot) {
        self.at_pixel(x, y, |this, [pixels, index]| {
            let colour = this.word(colour);
            let colour = this.push_with(Op::And, colour, COLOUR_BITS);
            this.push(Op::Store(PIXEL), [pixels, index, colour]);
            this.graph.int(0)
        });
    }

    /// Gives what `access` makes of the pixel's place, or zero outside the display.
    fn at_pixel(
        &mut self,
        x: Slot,
        y: Slot,
        access: impl FnOnce(&mut Self, [Value; 2]) -> Value,
    ) -> Value {
        let DisplayState { width, height, .. } = self.env.display;
        let [x, y] = [x, y].map(|slot| self.word(slot));
        let (join, zero) = (self.graph.add_block(), self.graph.int(0));
        for (coordinate, size) in [(y, height), (x, width)] {
            let is_inside = self.push_with(Op::Below, coordinate, size);
            let [inside, outside] = self.graph.branch(self.way.block, is_inside, Some(0.99));
            self.graph[outside].end = End::Jump(join, vec![zero]);
            self.way.block = inside;
        }
        // Rows are stored from the top, and `y` counts from the bottom.
        let from_bottom = self.push_with(Op::Mul, y, -width);
        let row = self.push_with(Op::Add, from_bottom, (height - 1) * width);
        let place = [self.push(Op::Pixels, []), self.push(Op::Add, [row, x])];
        let result = access(self, place);
        self.end(End::Jump(join, vec![result]));
        self.way.block = join;
        self.graph.add_param(join, Type::Int)
    }
}
