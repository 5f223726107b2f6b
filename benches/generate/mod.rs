//! Valid VYPlanguage programs of any size.

use std::ops::Range;

/// How many functions one caller calls, and how many methods a class has.
const GROUP: usize = 50;

/// A program of so many functions, of 13 lines each with their call. Half of them are methods, of
/// classes in chains four deep. All are reachable, and number N alone holds `step = 1000000 + N;`.
pub fn program(functions: usize) -> String {
    let (text, calls) = groups(functions, |number| number % 2 == 1);
    format!("{text}void main(void) {{\n    int value;\n{calls}    print(value);\n}}\n")
}

/// As much C, with plain functions in place of the methods.
#[allow(dead_code, reason = "not every benchmark needs it")]
pub fn twin_in_c(functions: usize) -> String {
    let (text, calls) = groups(functions, |_| false);
    format!("{text}int main(void) {{\n    int value = 0;\n{calls}    return value;\n}}\n")
}

/// The definitions, and the statements that call them.
fn groups(functions: usize, is_class: fn(usize) -> bool) -> (String, String) {
    let (mut text, mut calls) = (String::new(), String::new());
    for number in 0..functions.div_ceil(GROUP) {
        text +=
            &group(number, number * GROUP..functions.min((number + 1) * GROUP), is_class(number));
        calls += &format!("    value = group{number}(value);\n");
    }
    (text, calls)
}

fn group(number: usize, members: Range<usize>, is_class: bool) -> String {
    let (mut text, mut calls) = (String::new(), String::new());
    for index in members {
        let name = if is_class { format!("method{}", index % GROUP) } else { format!("f{index}") };
        text += &function(&name, index);
        calls += &format!("    value = {}{name}(value);\n", if is_class { "object." } else { "" });
    }
    if is_class {
        let parent = if number % 8 == 1 { "Object".into() } else { format!("Class{}", number - 2) };
        text = format!("class Class{number} : {parent} {{\n    int field{number};\n{text}}}\n");
        calls = format!("    Class{number} object;\n    object = new Class{number};\n{calls}");
    }
    format!("{text}int group{number}(int value) {{\n{calls}    return value;\n}}\n")
}

fn function(name: &str, index: usize) -> String {
    let (rounds, weight) = (2 + index % 4, 2 + index % 5);
    format!(
        "int {name}(int seed) {{
    int round, total, step;
    step = 1000000 + {index};
    total = seed;
    round = 0;
    while (round < {rounds}) {{
        if (total < {index}) {{ total = total + round * {weight}; }} else {{ total = total * 5 + step; }}
        total = total - total / 8191 * 8191;
        round = round + 1;
    }}
    return total;
}}
"
    )
}
