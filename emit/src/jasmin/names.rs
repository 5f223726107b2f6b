//! How the class, its members and their types are spelled.

use std::hash::BuildHasher;

use quern_lower::mir::{Scalar, Symbol, Type};
use rustc_hash::FxBuildHasher;

/// The mnemonics and keywords, which Jasmin does not take for names.
const RESERVED: &str = include_str!("reserved.txt");
/// The methods that the class has from `Object` and `Runnable`, as far as a function could clash.
const INHERITED: [&str; 6] = ["finalize", "hashCode", "notify", "notifyAll", "run", "wait"];
/// Jasmin 1.06 reads a class, a member and a descriptor together into 512 characters.
const MAX_NAME_BYTES: usize = 100;

/// The nearest thing to `wanted` that both Jasmin and Java take for a class's name.
pub fn class_name(wanted: &str) -> String {
    let mut name = wanted.replace(|it: char| !it.is_ascii_alphanumeric(), "_");
    if name.is_empty() {
        return "Main".to_owned();
    }
    if name.starts_with(|it: char| it.is_ascii_digit())
        || RESERVED.split_whitespace().any(|word| word == name)
    {
        name.insert(0, '_');
    }
    name
}

/// No source name has a `$`. A method's name may be reserved, as its descriptor is joined to it.
pub fn method_name(function: &Symbol) -> String {
    shortened(match function.source_name() {
        name if function.as_str().ends_with(":init") => format!("{name}$init"),
        name if INHERITED.contains(&name) => format!("{name}$"),
        name => name.to_owned(),
    })
}

/// A field's name stands alone, so it is kept apart from the reserved words.
pub fn field_name(global: &Symbol) -> String {
    shortened(format!("_{global}"))
}

/// The end of a long name gives way to a hash of the whole.
fn shortened(name: String) -> String {
    match name.get(..MAX_NAME_BYTES).filter(|start| start.len() < name.len()) {
        Some(start) => format!("{start}${:x}", FxBuildHasher.hash_one(&name)),
        None => name,
    }
}

/// Such as `(I[F)V`.
pub fn descriptor(params: impl Iterator<Item = Type>, result: Option<Type>) -> String {
    let params: String = params.map(type_descriptor).collect();
    format!("({params}){}", result.map_or("V", type_descriptor))
}

pub fn type_descriptor(ty: Type) -> &'static str {
    match ty {
        Type::Scalar(Scalar::Bool) => "Z",
        Type::Scalar(Scalar::I32) => "I",
        Type::Scalar(Scalar::F32) => "F",
        Type::Array(Scalar::Bool) => "[Z",
        Type::Array(Scalar::I32) => "[I",
        Type::Array(Scalar::F32) => "[F",
        other => unreachable!("VC has no {other:?}"),
    }
}

/// The letter that starts the mnemonics for values of a type.
pub fn prefix(ty: Type) -> char {
    match ty {
        Type::Scalar(Scalar::F32) => 'f',
        Type::Scalar(_) => 'i',
        _ => 'a',
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_a_class_name() {
        assert_eq!(
            ["gcd", "my-test.v2", "01", "swap", "é", ""].map(class_name),
            ["gcd", "my_test_v2", "_01", "_swap", "_", "Main"]
        );
    }
}
