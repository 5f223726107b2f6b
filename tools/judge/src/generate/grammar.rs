//! What each language has, and how it spells it. What only our rulings decide depends on
//! `is_strict`.

use quern_driver::Extension;

use super::features::Feature::{self, *};
use super::tree::Type::{self, Bool, Float, Int, Str};

pub struct Grammar {
    pub features: Vec<Feature>,
    /// The data file of the mistakes that may be planted.
    pub mistakes: &'static str,
    /// The helper functions, one a line.
    pub helpers: &'static str,
    /// The pairs of scalar types that a cast leads from and to.
    pub casts: fn(Type, Type) -> bool,
    /// The functions that read input.
    pub readers: &'static [(&'static str, Type)],
    pub edge_ints: &'static [&'static str],
    pub edge_floats: &'static [&'static str],
    /// Pieces of strings, beside the plain ones.
    pub escapes: &'static [&'static str],

    /// `void`, and calls as statements.
    pub has_procedures: bool,
    pub has_break: bool,
    pub has_lone_if: bool,
    /// Whether a body may be one statement without braces.
    pub has_bare_bodies: bool,
    pub has_nested_assignments: bool,
    pub has_remainder: bool,
    pub needs_initialisers: bool,
    /// Whether a block's definitions must stand before its statements.
    pub defines_first: bool,
    pub defines_in_for: bool,
    /// Whether a variable without a first value is zero again in each pass of a loop.
    pub resets_locals: bool,
    pub returns_defaults: bool,
    pub orders_operands: bool,
    pub orders_arguments: bool,
    pub short_circuits: bool,
    pub widens_ints: bool,
    /// Whether it is decided how a negative quotient is rounded.
    pub divides_negatives: bool,
    pub arrays_are_values: bool,
    /// If not, ints must stay small.
    pub defines_overflow: bool,
    /// If not, floats must stay finite.
    pub defines_infinity: bool,

    pub spelling: Spelling,
}

pub struct Spelling {
    pub bool_type: &'static str,
    pub bools: [&'static str; 2],
    pub and_or: [&'static str; 2],
    pub not: &'static str,
    pub let_keyword: &'static str,
    pub no_params: &'static str,
    pub list_brackets: [char; 2],
    /// The binary operators, from those that bind least.
    pub precedence: &'static [&'static [&'static str]],
    /// Whether signs, casts and comparisons need brackets when they are operands.
    pub has_loose_operators: bool,
    /// Whether an array with a full list must leave out its length.
    pub infers_lengths: bool,
    /// From the name, the type and an array's brackets.
    pub declaration: fn(&str, &str, &str) -> String,
    /// From the name, the parameters and the result.
    pub header: fn(&str, &str, &str) -> String,
    /// From the value and the type.
    pub cast: fn(&str, &str) -> String,
    /// The ways to print a value.
    pub prints: &'static [fn(&str, Type) -> String],
    /// The header of `main` and its last statement, unless statements stand at the top level.
    pub main: Option<(&'static str, Option<&'static str>)>,
}

impl Grammar {
    pub fn vyp(extensions: &[Extension], is_strict: bool) -> Grammar {
        let has = |extension| extensions.contains(&extension);
        let mut features = vec![Casts, Classes, Constructors, Defaults, Division, Escapes];
        features.extend([ForwardCalls, Input, RunTimeErrors, SharedDefinitions]);
        features.extend([StringFunctions, Strings, Super]);
        let optional = [
            (has(Extension::Float), Floats),
            (has(Extension::For), ForLoops),
            (has(Extension::IfOnly) && is_strict, Blocks),
            (has(Extension::InitVar), Initialisers),
            (has(Extension::Minus), Negation),
            (has(Extension::Overload), Overloads),
            (has(Extension::Visibility), Visibility),
        ];
        features.extend(optional.iter().filter(|it| it.0).map(|it| it.1));
        Grammar {
            features,
            mistakes: include_str!("mistakes/vyp.txt"),
            helpers: include_str!("helpers/vyp.txt"),
            casts: if is_strict {
                |from, to| matches!((from, to), (Int, Str | Float) | (Float, Int | Str))
            } else {
                |from, to| (from, to) == (Int, Str)
            },
            readers: &[("readInt", Int), ("readString", Str)],
            edge_ints: &[
                "255",
                "32768",
                "2147483647",
                "2147483648",
                "4294967296",
                "9007199254740993",
                "9223372036854775807",
            ],
            edge_floats: if is_strict {
                &["1e308", "5e-324", "0x1.8p62", "9223372036854775808.0"]
            } else {
                &["1024.0", "0.125"]
            },
            escapes: if is_strict {
                &["\\t", "\\\"", "\\\\", "\\n", "#", ";", "ž", "€", "😀"]
            } else {
                &["\\t", "\\\"", "\\\\", "\\n"]
            },

            has_procedures: true,
            has_break: has(Extension::For),
            has_lone_if: has(Extension::IfOnly),
            has_bare_bodies: has(Extension::IfOnly),
            has_nested_assignments: false,
            has_remainder: false,
            needs_initialisers: false,
            defines_first: false,
            defines_in_for: is_strict && has(Extension::InitVar),
            resets_locals: is_strict,
            returns_defaults: true,
            orders_operands: is_strict,
            orders_arguments: true,
            short_circuits: has(Extension::ShortEval),
            widens_ints: false,
            divides_negatives: is_strict,
            arrays_are_values: false,
            defines_overflow: is_strict,
            defines_infinity: is_strict,
            spelling: VYP,
        }
    }

    pub fn vc(is_strict: bool) -> Grammar {
        let mut features = vec![Arrays, Blocks, Division, Escapes, Floats, ForLoops, Globals];
        features.extend([Negation, SharedDefinitions]);
        if is_strict {
            features.extend([Defaults, Input, RunTimeErrors]);
        }
        Grammar {
            features,
            mistakes: include_str!("mistakes/vc.txt"),
            helpers: include_str!("helpers/vc.txt"),
            casts: |_, _| false,
            readers: &[("getInt", Int)],
            edge_ints: &["127", "128", "32767", "32768", "16777217", "2147483647"],
            edge_floats: if is_strict {
                &["3.4028235e38", "1e-45", "16777216.0", "1e7", "9e-4"]
            } else {
                &["1e2", ".25", "3.", "1.5E+1"]
            },
            escapes: if is_strict {
                &["\\t", "\\\"", "\\\\", "#", "ž", "€", "😀"]
            } else {
                &["\\t", "\\\""]
            },

            has_break: true,
            has_lone_if: true,
            has_bare_bodies: true,
            has_nested_assignments: true,
            needs_initialisers: true,
            defines_first: true,
            returns_defaults: false,
            orders_operands: true,
            short_circuits: true,
            widens_ints: true,
            divides_negatives: true,
            defines_overflow: true,
            defines_infinity: true,
            spelling: VC,
            ..Grammar::vyp(&[], is_strict)
        }
    }

    pub fn parl(is_strict: bool) -> Grammar {
        let mut features = vec![Arrays, Blocks, Casts, Colours, Drawing, Floats, ForLoops];
        features.extend([ForwardCalls, Negation]);
        features.extend(is_strict.then_some(Division));
        Grammar {
            features,
            mistakes: include_str!("mistakes/parl.txt"),
            helpers: include_str!("helpers/parl.txt"),
            casts: if is_strict { |_, _| true } else { |from, to| (from, to) == (Int, Float) },
            readers: &[],
            edge_ints: &["255", "32767", "32768", "65536", "999999"],
            edge_floats: if is_strict {
                &["0.0000001", "1000000000000000000000.0", "9007199254740993.0"]
            } else {
                &["1024.0", "0.125"]
            },

            has_procedures: false,
            has_lone_if: true,
            has_remainder: is_strict,
            needs_initialisers: true,
            defines_in_for: true,
            returns_defaults: false,
            orders_arguments: is_strict,
            arrays_are_values: true,
            // PArIR has only doubles.
            defines_overflow: false,
            spelling: Spelling { infers_lengths: !is_strict, ..PARL },
            ..Grammar::vyp(&[], is_strict)
        }
    }
}

const VYP: Spelling = Spelling {
    bool_type: "int",
    bools: ["0", "1"],
    and_or: ["&&", "||"],
    not: "!",
    let_keyword: "",
    no_params: "void",
    list_brackets: ['{', '}'],
    precedence: &[
        &["="],
        &["||"],
        &["&&"],
        &["==", "!="],
        &["<", "<=", ">", ">="],
        &["+", "-"],
        &["*", "/"],
    ],
    has_loose_operators: false,
    infers_lengths: false,
    declaration: |name, ty, brackets| format!("{ty} {name}{brackets}"),
    header: |name, params, result| format!("{result} {name}({params})"),
    cast: |value, ty| format!("({ty}){value}"),
    prints: &[
        |value, _| format!("print({value}, \"\\n\");"),
        |value, _| format!("print({value}); print(\"\\n\");"),
        |value, _| format!("print({value}, \" \");"),
    ],
    main: Some(("void main(void)", None)),
};

const VC: Spelling = Spelling {
    bool_type: "boolean",
    bools: ["false", "true"],
    no_params: "",
    prints: &[|value, ty| match ty {
        Int => format!("putIntLn({value});"),
        Float => format!("putFloatLn({value});"),
        Bool => format!("putBoolLn({value});"),
        _ => format!("putStringLn({value});"),
    }],
    main: Some(("int main()", Some("return 0;"))),
    ..VYP
};

const PARL: Spelling = Spelling {
    bool_type: "bool",
    and_or: ["and", "or"],
    not: "not ",
    let_keyword: "let ",
    list_brackets: ['[', ']'],
    precedence: &[
        &["="],
        &["==", "!=", "<", "<=", ">", ">="],
        &["+", "-", "or"],
        &["*", "/", "%", "and"],
    ],
    has_loose_operators: true,
    declaration: |name, ty, brackets| format!("{name}:{ty}{brackets}"),
    header: |name, params, result| format!("fun {name}({params}) -> {result}"),
    cast: |value, ty| format!("{value} as {ty}"),
    prints: &[|value, _| format!("__print {value};")],
    main: None,
    ..VC
};
