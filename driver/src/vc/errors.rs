//! The course's numbered errors. Its marking searches for these very words.

pub const MAIN_MISSING: u8 = 0;
pub const MAIN_NOT_INT: u8 = 1;
pub const REDECLARED: u8 = 2;
pub const DECLARED_VOID: u8 = 3;
pub const DECLARED_VOID_ARRAY: u8 = 4;
pub const UNDECLARED: u8 = 5;
pub const WRONG_ASSIGNMENT: u8 = 6;
pub const INVALID_LVALUE: u8 = 7;
pub const WRONG_RETURN: u8 = 8;
pub const WRONG_OPERANDS: u8 = 9;
pub const WRONG_OPERAND: u8 = 10;
pub const NOT_A_SCALAR: u8 = 11;
pub const NOT_AN_ARRAY: u8 = 12;
pub const WRONG_ELEMENT: u8 = 13;
pub const LIST_FOR_SCALAR: u8 = 14;
pub const SCALAR_FOR_ARRAY: u8 = 15;
pub const EXCESS_ELEMENTS: u8 = 16;
pub const WRONG_SUBSCRIPT: u8 = 17;
pub const SIZE_MISSING: u8 = 18;
pub const NOT_A_FUNCTION: u8 = 19;
pub const WRONG_IF: u8 = 20;
pub const WRONG_FOR: u8 = 21;
pub const WRONG_WHILE: u8 = 22;
pub const STRAY_BREAK: u8 = 23;
pub const STRAY_CONTINUE: u8 = 24;
pub const TOO_MANY_ARGUMENTS: u8 = 25;
pub const TOO_FEW_ARGUMENTS: u8 = 26;
pub const WRONG_ARGUMENT: u8 = 27;
pub const NOT_REACHED: u8 = 30;
pub const RETURN_MISSING: u8 = 31;

pub fn text(number: u8) -> &'static str {
    match number {
        MAIN_MISSING => "main function is missing",
        MAIN_NOT_INT => "return type of main is not int",
        REDECLARED => "identifier redeclared",
        DECLARED_VOID => "identifier declared void",
        DECLARED_VOID_ARRAY => "identifier declared void[]",
        UNDECLARED => "identifier undeclared",
        WRONG_ASSIGNMENT => "incompatible type for =",
        INVALID_LVALUE => "invalid lvalue in assignment",
        WRONG_RETURN => "incompatible type for return",
        WRONG_OPERANDS => "incompatible type for this binary operator",
        WRONG_OPERAND => "incompatible type for this unary operator",
        NOT_A_SCALAR => "attempt to use an array/function as a scalar",
        NOT_AN_ARRAY => "attempt to use a scalar/function as an array",
        WRONG_ELEMENT => "wrong type for element in array initialiser",
        LIST_FOR_SCALAR => "invalid initialiser: array initialiser for scalar",
        SCALAR_FOR_ARRAY => "invalid initialiser: scalar initialiser for array",
        EXCESS_ELEMENTS => "excess elements in array initialiser",
        WRONG_SUBSCRIPT => "array subscript is not an integer",
        SIZE_MISSING => "array size missing",
        NOT_A_FUNCTION => "attempt to reference a scalar/array as a function",
        WRONG_IF => "if conditional is not boolean",
        WRONG_FOR => "for conditional is not boolean",
        WRONG_WHILE => "while conditional is not boolean",
        STRAY_BREAK => "break must be in a while/for",
        STRAY_CONTINUE => "continue must be in a while/for",
        TOO_MANY_ARGUMENTS => "too many actual parameters",
        TOO_FEW_ARGUMENTS => "too few actual parameters",
        WRONG_ARGUMENT => "wrong type for actual parameter",
        NOT_REACHED => "statement(s) not reached",
        RETURN_MISSING => "missing return statement",
        _ => "",
    }
}
