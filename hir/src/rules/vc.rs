//! The rules and built-ins of VC.

use quern_db::{Code, Extensions};

use super::{Kind, Main, Overloading, Rules, Spelling, Width};
use crate::Intrinsic::{PrintAll, PrintLine, Routine};
use crate::Primitive::{Bool, Float, Int, String, Void};
use crate::{BinaryOp, Builtin, BuiltinFunction};

pub(super) const RULES: Rules = Rules {
    int_width: Width::Bits32,
    float_width: Width::Bits32,
    truth: Bool,
    conditions: &[Kind::Bool],
    operands,
    casts: |_, _| false,
    widens_ints: true,
    arrays_are_values: false,
    short_circuit: true,
    right_to_left: false,
    nested_assignments: true,
    printers: &[
        (Bool, Builtin::PrintBoolWord),
        (Int, Builtin::PrintInt),
        (Float, Builtin::PrintJavaFloat),
        (String, Builtin::PrintString),
    ],

    top_down: true,
    locals_may_hide_globals: true,
    overloading: Overloading::Never,
    checks_miscounted_arguments: true,
    missing_return: Some(Code::MayEndWithoutReturn),
    warns_after_return: true,
    main: Main { name: "main", result: Int, header: "int main()", is_callable: false },
    root_class: None,
    root_methods: &[],
    course_code,
    spelling: Spelling::OF_C,
    types_follow_names: false,
    all_builtins: FUNCTIONS,
    extensions: Extensions::NONE,
};

fn operands(op: BinaryOp) -> &'static [Kind] {
    match op {
        BinaryOp::Eq | BinaryOp::Ne => &[Kind::Int, Kind::Float, Kind::Bool],
        _ => &[Kind::Int, Kind::Float],
    }
}

const FUNCTIONS: &[BuiltinFunction] = &[
    BuiltinFunction::new("getInt", &[], Int, Routine(Builtin::ReadWordInt)),
    BuiltinFunction::new("getFloat", &[], Float, Routine(Builtin::ReadWordFloat)),
    BuiltinFunction::new("putInt", &[Int], Void, PrintAll),
    BuiltinFunction::new("putIntLn", &[Int], Void, PrintLine),
    BuiltinFunction::new("putFloat", &[Float], Void, PrintAll),
    BuiltinFunction::new("putFloatLn", &[Float], Void, PrintLine),
    BuiltinFunction::new("putBool", &[Bool], Void, PrintAll),
    BuiltinFunction::new("putBoolLn", &[Bool], Void, PrintLine),
    BuiltinFunction::new("putString", &[String], Void, PrintAll),
    BuiltinFunction::new("putStringLn", &[String], Void, PrintLine),
    BuiltinFunction::new("putLn", &[], Void, PrintLine),
];

fn course_code(code: Code) -> Option<u8> {
    Some(match code {
        Code::MissingMain => 0,
        Code::InvalidMainResult => 1,
        Code::DuplicateDefinition => 2,
        Code::VoidVariable => 3,
        Code::VoidArray => 4,
        Code::UnknownName => 5,
        Code::MismatchedTypes => 6,
        Code::InvalidAssignment => 7,
        Code::InvalidReturn => 8,
        Code::InvalidOperands => 9,
        Code::InvalidUnaryOperand => 10,
        Code::NotAValue => 11,
        Code::NotAnArray => 12,
        Code::MismatchedElement => 13,
        Code::ListForScalar => 14,
        Code::ScalarForArray => 15,
        Code::TooManyElements => 16,
        Code::InvalidIndex => 17,
        Code::MissingLength => 18,
        Code::WrongKindOfName => 19,
        Code::InvalidIfCondition => 20,
        Code::InvalidForCondition => 21,
        Code::InvalidWhileCondition => 22,
        Code::BreakOutsideLoop => 23,
        Code::ContinueOutsideLoop => 24,
        Code::TooManyArguments => 25,
        Code::TooFewArguments => 26,
        Code::InvalidArgument => 27,
        Code::UnreachableStatement => 30,
        Code::MayEndWithoutReturn => 31,
        _ => return None,
    })
}
