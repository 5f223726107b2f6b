//! The operations that only vectors have.

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, Endianness, InstBuilder, MemFlagsData};

use super::{Generator, machine_type};
use crate::bytecode::jit::graph::{Op, Value};

impl Generator<'_> {
    pub(super) fn across_lanes(&mut self, value: Value) -> ir::Value {
        let ty = machine_type(self.graph[value].ty);
        match self.graph[value].op {
            Op::Splat => {
                let [number] = self.args(value);
                let number = self.narrow(number, ty.lane_type());
                self.builder.ins().splat(ty, number)
            }
            Op::LaneNumbers => {
                let bytes = ty.lane_type().bytes() as u8;
                let byte = |index: u8| if index.is_multiple_of(bytes) { index / bytes } else { 0 };
                let numbers: Vec<u8> = (0..ty.bytes() as u8).map(byte).collect();
                let constant = self.builder.func.dfg.constants.insert(numbers.into());
                self.builder.ins().vconst(ty, constant)
            }
            Op::SumOfLanes => {
                let [vector] = self.args(value);
                let ty = self.builder.func.dfg.value_type(vector);
                (0..ty.lane_count() as u8).fold(self.integer(0), |sum, lane| {
                    let number = self.builder.ins().extractlane(vector, lane);
                    let number = if ty.lane_type() == I64 {
                        number
                    } else {
                        self.builder.ins().sextend(I64, number)
                    };
                    self.builder.ins().iadd(sum, number)
                })
            }
            op => unreachable!("{op:?} does not work across lanes"),
        }
    }

    pub(super) fn select_lanes(&mut self, value: Value) -> ir::Value {
        let ([mask, then, otherwise], ty) = (self.args(value), machine_type(self.graph[value].ty));
        let flags = MemFlagsData::new().with_endianness(Endianness::Little);
        let mask = self.builder.ins().bitcast(ty, flags, mask);
        self.builder.ins().bitselect(mask, then, otherwise)
    }
}
