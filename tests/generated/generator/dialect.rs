//! What the generator must know of each language.

use quern::Language;

pub const ARRAY_LENGTH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Ty {
    Int,
    Float,
    Bool,
    Colour,
    String,
    Class(usize),
    Array(&'static Ty),
}

impl Ty {
    pub fn is_class(self) -> bool {
        matches!(self, Ty::Class(_))
    }
}

/// A result, how it is written with `_` for each operand, and the types of those.
pub type Form = (Ty, &'static str, &'static [Ty]);

pub struct Dialect {
    language: Language,
    pub scalars: &'static [Ty],
    pub elements: &'static [Ty],
    pub truth: Ty,
    pub literals: &'static [(Ty, &'static str)],
    pub forms: &'static [Form],
    /// Forms that may end the program with an error.
    pub reckless_forms: &'static [Form],
    /// The functions that the forms use.
    pub helpers: &'static str,
    pub main: &'static str,
    pub has_classes: bool,
    pub has_globals: bool,
    pub has_jumps: bool,
    pub assigns_in_expressions: bool,
    pub arrays_are_values: bool,
    /// Whether its target can end with an error, and computes every integer exactly.
    pub can_fail: bool,
}

use Ty::{Bool, Colour, Float, Int, String as Text};

const VYP: Dialect = Dialect {
    language: Language::Vyp,
    scalars: &[Int, Int, Float, Text, Text],
    elements: &[],
    truth: Int,
    literals: &[
        (
            Int,
            "0 1 2 3 7 10 (-1) (-8) 255 4294967296 2147483648 9223372036854775807 (-9223372036854775807-1)",
        ),
        (Float, "0.0 (-0.0) 1.5 0.1 (-3.0) 1e308 5e-324 1e19"),
        (
            Text,
            r#""" "a" "ab" "abcdefg" "abcdefgh" "é\x000000" "žluť" "😀;#" "\"\\\t" "0123456789abcdefghij0123456789abcdefghij""#,
        ),
    ],
    forms: &[
        (Int, "(_ + _)|(_ - _)|(_ * _)|(_ / nonzero(_))|(_ && _)|(_ OR _)|(_ CMP _)", &[Int, Int]),
        (Int, "(-_)|(!_)|(_ / 7)|(_ / -1)|(_ / 4)|traced(_)|down(_ - 9)", &[Int]),
        (Int, "(_ CMP _)", &[Float, Float]),
        (Int, "(_ CMP _)", &[Text, Text]),
        (Int, "((int) _)", &[Float]),
        (Int, "length(_)", &[Text]),
        (Float, "(_ + _)|(_ - _)|(_ * _)|(_ / _)", &[Float, Float]),
        (Float, "(-_)", &[Float]),
        (Float, "((float) _)", &[Int]),
        (Text, "(_ + _)", &[Text, Text]),
        (Text, "subStr(_, _, _)", &[Text, Int, Int]),
        (Text, "subStr(_, 1, 1)|subStr(_, 0, 7)|subStr(_, 2, 35)", &[Text]),
        (Text, "((string) _)", &[Int]),
        (Text, "((string) _)", &[Float]),
    ],
    reckless_forms: &[(Int, "(_ / _)", &[Int, Int])],
    helpers: "int nonzero(int n) { if (n == 0) { return -1; } return n; }
int traced(int n) { print(n, \"\\n\"); return n; }
int down(int n) { if (n < -9 || n > 9) { return n; } return n - 2 * down(n - 3); }
",
    main: "void main(void) {\nBODY}\n",
    has_classes: true,
    has_globals: false,
    has_jumps: true,
    assigns_in_expressions: false,
    arrays_are_values: false,
    can_fail: true,
};

const VC: Dialect = Dialect {
    language: Language::Vc,
    scalars: &[Int, Int, Float, Bool],
    elements: &[Int, Float, Bool],
    truth: Bool,
    literals: &[
        (Int, "0 1 2 3 7 10 (-1) (-8) 128 32768 16777217 2147483647 (-2147483647-1)"),
        (Float, "0.0 (-0.0) 1.5 0.1 (-3.0) 3e38 1e-44 1e7"),
        (Bool, "true false"),
    ],
    forms: &[
        (Int, "(_ + _)|(_ - _)|(_ * _)|(_ / nonzero(_))", &[Int, Int]),
        (Int, "(-_)|(+_)|(_ / 7)|(_ / -1)|(_ / 4)|traced(_)|down(_ - 9)", &[Int]),
        (Float, "(_ + _)|(_ - _)|(_ * _)|(_ / _)", &[Float, Float]),
        (Float, "(_ + _)|(_ / _)", &[Int, Float]),
        (Float, "(_ - _)|(_ * _)", &[Float, Int]),
        (Float, "(-_)", &[Float]),
        (Bool, "(_ CMP _)", &[Int, Int]),
        (Bool, "(_ CMP _)", &[Float, Float]),
        (Bool, "(_ CMP _)", &[Int, Float]),
        (Bool, "(_ && _)|(_ OR _)|(_ == _)|(_ != _)", &[Bool, Bool]),
        (Bool, "(!_)", &[Bool]),
    ],
    reckless_forms: &[(Int, "(_ / _)", &[Int, Int])],
    helpers: "int nonzero(int n) { if (n == 0) return -1; return n; }
int traced(int n) { putIntLn(n); return n; }
int down(int n) { if (n < -9 || n > 9) return n; return n - 2 * down(n - 3); }
int index(int n) { n = n - n / 3 * 3; if (n < 0) return -n; return n; }
",
    main: "int main() {\nBODYreturn 0;\n}\n",
    has_classes: false,
    has_globals: true,
    has_jumps: true,
    assigns_in_expressions: true,
    arrays_are_values: false,
    can_fail: true,
};

/// PArIR has only doubles, so every integer is kept small, and no NaN or infinity becomes one.
const PARL: Dialect = Dialect {
    language: Language::Parl,
    scalars: &[Int, Int, Float, Bool, Colour],
    elements: &[Int, Float, Bool],
    truth: Bool,
    literals: &[
        (Int, "0 1 2 3 7 10 (-1) (-8) 255 65536 16777215"),
        (Float, "0.0 (-0.0) 1.5 0.1 (-3.0) 1000000000000000000000.0 0.0000001"),
        (Bool, "true false"),
        (Colour, "#000000 #ffffff #00ff7f"),
    ],
    forms: &[
        (
            Int,
            "((_ + _) % 1000003)|((_ - _) % 999983)|((_ * _) % 65537)|(_ / nonzero(_))|(_ % nonzero(_))",
            &[Int, Int],
        ),
        (Int, "(-_)|(_ / 7)|(_ / -1)|(_ % 4)|traced(_)|down(_ % 9)", &[Int]),
        (Int, "(small(_) as int)", &[Float]),
        (Int, "(_ as int)", &[Bool]),
        (Int, "(((_ + _) as int) % 4099)|(((_ * _) as int) % 4099)", &[Colour, Colour]),
        (Float, "(_ + _)|(_ - _)|(_ * _)|(_ / _)", &[Float, Float]),
        (Float, "(-_)", &[Float]),
        (Float, "(_ as float)", &[Int]),
        (Float, "(_ / nonzero(_) as float)", &[Int, Int]),
        (Colour, "(_ as colour)", &[Int]),
        (Bool, "(_ CMP _)", &[Int, Int]),
        (Bool, "(_ CMP _)", &[Float, Float]),
        (Bool, "(_ CMP _)", &[Colour, Colour]),
        (Bool, "(_ and _)|(_ or _)|(_ == _)|(_ != _)", &[Bool, Bool]),
        (Bool, "(not _)", &[Bool]),
        (Bool, "(_ as bool)", &[Int]),
        (Bool, "(_ as bool)", &[Float]),
    ],
    reckless_forms: &[],
    helpers: "fun nonzero(n:int) -> int { if (n == 0) { return -1; } return n; }
fun traced(n:int) -> int { __print n; return n; }
fun down(n:int) -> int { if (n < -9) { return n; } return n - 2 * down(n - 3); }
fun index(n:int) -> int { return (n % 3 + 3) % 3; }
fun small(x:float) -> float { if ((x < 99999.0) and (x > -99999.0)) { return x; } return 0.5; }
",
    main: "BODY",
    has_classes: false,
    has_globals: false,
    has_jumps: false,
    assigns_in_expressions: false,
    arrays_are_values: true,
    can_fail: false,
};

impl Dialect {
    pub fn of(language: Language) -> &'static Dialect {
        [&VYP, &VC, &PARL].into_iter().find(|it| it.language == language).unwrap()
    }

    pub fn type_name(&self, ty: Ty) -> String {
        match ty {
            Int => "int".to_owned(),
            Float => "float".to_owned(),
            Bool if self.language == Language::Vc => "boolean".to_owned(),
            Bool => "bool".to_owned(),
            Colour => "colour".to_owned(),
            Text => "string".to_owned(),
            Ty::Class(index) => format!("C{index}"),
            Ty::Array(&element) => format!("{}[{ARRAY_LENGTH}]", self.type_name(element)),
        }
    }

    pub fn typed(&self, name: &str, ty: Ty) -> String {
        match (self.language, ty) {
            (Language::Parl, _) => format!("{name}:{}", self.type_name(ty)),
            (_, Ty::Array(&element)) => {
                format!("{} {name}[{ARRAY_LENGTH}]", self.type_name(element))
            }
            _ => format!("{} {name}", self.type_name(ty)),
        }
    }

    pub fn definition(&self, name: &str, ty: Ty, value: &str) -> String {
        let keyword = if self.language == Language::Parl { "let " } else { "" };
        format!("{keyword}{} = {value};\n", self.typed(name, ty))
    }

    pub fn list(&self, elements: &[String]) -> String {
        let [open, close] = if self.language == Language::Parl { ['[', ']'] } else { ['{', '}'] };
        format!("{open}{}{close}", elements.join(", "))
    }

    pub fn header(&self, name: &str, params: &[String], result: Ty) -> String {
        let (params, result) = (params.join(", "), self.type_name(result));
        match self.language {
            Language::Parl => format!("fun {name}({params}) -> {result}"),
            Language::Vyp if params.is_empty() => format!("{result} {name}(void)"),
            _ => format!("{result} {name}({params})"),
        }
    }

    pub fn print(&self, value: &str, ty: Ty) -> String {
        match (self.language, ty) {
            (Language::Parl, _) => format!("__print {value};\n"),
            (_, Ty::Array(&element)) => (0..ARRAY_LENGTH)
                .map(|index| self.print(&format!("{value}[{index}]"), element))
                .collect(),
            (Language::Vc, Int) => format!("putIntLn({value});\n"),
            (Language::Vc, Float) => format!("putFloatLn({value});\n"),
            (Language::Vc, _) => format!("putBoolLn({value});\n"),
            (_, Ty::Class(_)) => format!("print({value}.getClass(), {value}.id, \"\\n\");\n"),
            _ => format!("print({value}, \"\\n\");\n"),
        }
    }
}
