//! The rules and built-ins of PArL.

use quern_db::{Code, Extensions};
use quern_parse::TOP_LEVEL;

use super::{Kind, Main, Overloading, Rules, Spelling, Width};
use crate::Intrinsic::{PrintAll, Routine};
use crate::Primitive::{Bool, Colour, Float, Int, Void};
use crate::{BinaryOp, Builtin, BuiltinFunction, Primitive};

pub(super) const RULES: Rules = Rules {
    int_width: Width::Bits64,
    float_width: Width::Bits64,
    truth: Bool,
    conditions: &[Kind::Bool],
    operands,
    casts: |from, to| is_value(from) && is_value(to),
    widens_ints: false,
    arrays_are_values: true,
    short_circuit: false,
    right_to_left: true,
    nested_assignments: false,
    printers: &[
        (Bool, Builtin::PrintNumberLine),
        (Int, Builtin::PrintNumberLine),
        (Float, Builtin::PrintNumberLine),
        (Colour, Builtin::PrintNumberLine),
    ],

    top_down: false,
    locals_may_hide_globals: true,
    overloading: Overloading::Never,
    checks_miscounted_arguments: false,
    missing_return: Some(Code::MissingReturn),
    warns_after_return: false,
    main: Main { name: TOP_LEVEL, result: Void, header: "", is_callable: false },
    root_class: None,
    root_methods: &[],
    course_code: |_| None,
    spelling: Spelling {
        boolean: "bool",
        and: "and",
        or: "or",
        not: "not",
        cast: |ty| format!("value as {ty}"),
    },
    types_follow_names: true,
    all_builtins: FUNCTIONS,
    extensions: Extensions::NONE,
};

fn is_value(primitive: Primitive) -> bool {
    matches!(primitive, Bool | Int | Float | Colour)
}

fn operands(op: BinaryOp) -> &'static [Kind] {
    match op {
        BinaryOp::Rem => &[Kind::Int],
        BinaryOp::Div | BinaryOp::ExactDiv => &[Kind::Int, Kind::Float],
        BinaryOp::Eq | BinaryOp::Ne => &[Kind::Int, Kind::Float, Kind::Colour, Kind::Bool],
        _ => &[Kind::Int, Kind::Float, Kind::Colour],
    }
}

const FUNCTIONS: &[BuiltinFunction] = &[
    BuiltinFunction {
        takes_anything: true,
        ..BuiltinFunction::new("__print", &[], Void, PrintAll)
    },
    BuiltinFunction::new("__delay", &[Int], Void, Routine(Builtin::Delay)),
    BuiltinFunction::new("__clear", &[Colour], Void, Routine(Builtin::Clear)),
    BuiltinFunction::new("__write", &[Int, Int, Colour], Void, Routine(Builtin::WritePixel)),
    BuiltinFunction::new(
        "__write_box",
        &[Int, Int, Int, Int, Colour],
        Void,
        Routine(Builtin::WriteBox),
    ),
    BuiltinFunction::new("__read", &[Int, Int], Colour, Routine(Builtin::ReadPixel)),
    BuiltinFunction::new("__width", &[], Int, Routine(Builtin::DisplayWidth)),
    BuiltinFunction::new("__height", &[], Int, Routine(Builtin::DisplayHeight)),
    BuiltinFunction::new("__random_int", &[Int], Int, Routine(Builtin::RandomInt)),
    // The names of the 2023 assignment.
    BuiltinFunction::new("__pixel", &[Int, Int, Colour], Void, Routine(Builtin::WritePixel)),
    BuiltinFunction::new(
        "__pixelr",
        &[Int, Int, Int, Int, Colour],
        Void,
        Routine(Builtin::WriteBox),
    ),
    BuiltinFunction::new("__randi", &[Int], Int, Routine(Builtin::RandomInt)),
];
