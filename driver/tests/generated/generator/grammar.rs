//! What each language has, and how it spells it.

use quern::Language;

use super::types::Type::{self, Bool, Colour, Float, Int, Str};

pub struct Grammar {
    /// The functions that keep a divisor from zero, an index in range, and so on.
    pub prelude: &'static str,
    /// Repeats make a type more likely.
    pub scalars: &'static [Type],
    /// The pairs of scalar types that a cast leads from and to.
    pub casts: fn(Type, Type) -> bool,
    pub edge_ints: &'static [&'static str],
    pub edge_floats: &'static [&'static str],
    pub most_functions: usize,

    /// And overloads, in place of arrays.
    pub has_classes: bool,
    pub has_globals: bool,
    /// `break`, `continue`, `else if`, `void`, and calls as statements.
    pub has_c_statements: bool,
    pub has_nested_assignments: bool,
    pub widens_ints: bool,
    pub arrays_are_values: bool,
    pub target_can_fail: bool,
    /// If so, ints must stay small enough for a double to hold them.
    pub target_has_only_doubles: bool,

    pub bool_type: &'static str,
    pub bools: [&'static str; 2],
    pub and_or: [&'static str; 2],
    pub not: &'static str,
    pub let_keyword: &'static str,
    pub list_brackets: [char; 2],
    /// From the name, the type and an array's brackets.
    pub declaration: fn(&str, &str, &str) -> String,
    /// From the name, the parameters and the result.
    pub header: fn(&str, &str, &str) -> String,
    /// From the value and the type.
    pub cast: fn(&str, &str) -> String,
    pub print: fn(&str, Type) -> String,
    pub main: fn(&str) -> String,
}

impl Grammar {
    pub fn of(language: Language) -> &'static Grammar {
        match language {
            Language::Vyp => &VYP,
            Language::Vc => &VC,
            Language::Parl => &PARL,
            _ => panic!("{language:?} is no source language"),
        }
    }
}

const VYP: Grammar = Grammar {
    prelude: include_str!("prelude/vyp.txt"),
    scalars: &[Int, Int, Str, Str, Float, Bool],
    casts: |from, to| matches!((from, to), (Int, Str | Float) | (Float, Int | Str)),
    edge_ints: &[
        "255",
        "32768",
        "2147483647",
        "2147483648",
        "4294967296",
        "9007199254740993",
        "9223372036854775807",
        "(-9223372036854775807 - 1)",
    ],
    edge_floats: &["1e308", "5e-324", "0x1.8p62", "9223372036854775808.0"],
    most_functions: 1,

    has_classes: true,
    has_globals: false,
    has_c_statements: true,
    has_nested_assignments: false,
    widens_ints: false,
    arrays_are_values: false,
    target_can_fail: true,
    target_has_only_doubles: false,

    bool_type: "int",
    bools: ["0", "1"],
    and_or: ["&&", "||"],
    not: "!",
    let_keyword: "",
    list_brackets: ['{', '}'],
    declaration: |name, ty, brackets| format!("{ty} {name}{brackets}"),
    header: |name, params, result| format!("{result} {name}({params})"),
    cast: |value, ty| format!("(({ty}) {value})"),
    print: |value, _| format!("print({value}, \"\\n\");\n"),
    main: |body| format!("void main(void) {{\n{body}}}\n"),
};

const VC: Grammar = Grammar {
    prelude: include_str!("prelude/vc.txt"),
    scalars: &[Int, Int, Float, Bool],
    casts: |_, _| false,
    edge_ints: &["127", "128", "32767", "32768", "16777217", "2147483647", "(-2147483647 - 1)"],
    edge_floats: &["3.4028235e38", "1e-45", "16777216.0", "1e7", "9e-4"],
    most_functions: 3,

    has_classes: false,
    has_globals: true,
    has_nested_assignments: true,
    widens_ints: true,

    bool_type: "boolean",
    bools: ["false", "true"],
    print: |value, ty| match ty {
        Int => format!("putIntLn({value});\n"),
        Float => format!("putFloatLn({value});\n"),
        Bool => format!("putBoolLn({value});\n"),
        _ => format!("putStringLn({value});\n"),
    },
    main: |body| format!("int main() {{\n{body}return 0;\n}}\n"),
    ..VYP
};

const PARL: Grammar = Grammar {
    prelude: include_str!("prelude/parl.txt"),
    scalars: &[Int, Int, Float, Bool, Colour],
    casts: |_, _| true,
    edge_ints: &["255", "32767", "32768", "65536", "999999"],
    edge_floats: &["0.0000001", "1000000000000000000000.0", "9007199254740993.0"],
    most_functions: 3,

    has_classes: false,
    has_globals: false,
    has_c_statements: false,
    has_nested_assignments: false,
    widens_ints: false,
    arrays_are_values: true,
    target_can_fail: false,
    target_has_only_doubles: true,

    bool_type: "bool",
    bools: ["false", "true"],
    and_or: ["and", "or"],
    not: "not ",
    let_keyword: "let ",
    list_brackets: ['[', ']'],
    declaration: |name, ty, brackets| format!("{name}:{ty}{brackets}"),
    header: |name, params, result| format!("fun {name}({params}) -> {result}"),
    cast: |value, ty| format!("({value} as {ty})"),
    print: |value, _| format!("__print {value};\n"),
    main: str::to_owned,
};
