//! The rules and built-ins of VYPlanguage.

use quern_db::{Extension, Extensions};

use super::{Kind, Main, Overloading, Rules, Spelling, Width};
use crate::Intrinsic::{ObjectToString, PrintAll, Routine};
use crate::Primitive::{Float, Int, String, Void};
use crate::{BinaryOp, Builtin, BuiltinFunction};

pub(super) fn rules(extensions: Extensions) -> Rules {
    Rules {
        int_width: Width::Bits64,
        float_width: Width::Bits64,
        truth: Int,
        conditions: &[Kind::Int, Kind::Object],
        operands,
        casts: |from, to| matches!((from, to), (Int, String | Float) | (Float, Int | String)),
        widens_ints: false,
        arrays_are_values: false,
        short_circuit: extensions.has(Extension::ShortEval),
        right_to_left: false,
        nested_assignments: false,
        printers: &[
            (Int, Builtin::PrintInt),
            (Float, Builtin::PrintHexFloat),
            (String, Builtin::PrintString),
        ],

        top_down: false,
        locals_may_hide_globals: false,
        overloading: if extensions.has(Extension::Overload) {
            Overloading::Allowed
        } else {
            Overloading::TurnedOff
        },
        checks_miscounted_arguments: false,
        missing_return: None,
        warns_after_return: false,
        main: Main { name: "main", result: Void, header: "void main(void)", is_callable: true },
        root_class: Some("Object"),
        root_methods: OBJECT_METHODS,
        course_code: |_| None,
        spelling: Spelling::OF_C,
        types_follow_names: false,
        all_builtins: FUNCTIONS,
        extensions,
    }
}

fn operands(op: BinaryOp) -> &'static [Kind] {
    match op {
        BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Div => &[Kind::Int, Kind::Float],
        BinaryOp::Eq | BinaryOp::Ne => &[Kind::Int, Kind::Float, Kind::String, Kind::Object],
        _ => &[Kind::Int, Kind::Float, Kind::String],
    }
}

const FUNCTIONS: &[BuiltinFunction] = &[
    BuiltinFunction { takes_anything: true, ..BuiltinFunction::new("print", &[], Void, PrintAll) },
    BuiltinFunction::new("readInt", &[], Int, Routine(Builtin::ReadLineInt)),
    BuiltinFunction::new("readString", &[], String, Routine(Builtin::ReadLine)),
    BuiltinFunction::new("length", &[String], Int, Routine(Builtin::Length)),
    BuiltinFunction::new("subStr", &[String, Int, Int], String, Routine(Builtin::Substring)),
    BuiltinFunction {
        extension: Some(Extension::Float),
        ..BuiltinFunction::new("readFloat", &[], Float, Routine(Builtin::ReadLineFloat))
    },
];

const OBJECT_METHODS: &[BuiltinFunction] = &[
    BuiltinFunction::new("getClass", &[], String, Routine(Builtin::ClassName)),
    BuiltinFunction::new("toString", &[], String, ObjectToString),
];
