//! Joins the methods into a class, with its fields, its start and the routines that it uses.

use std::collections::BTreeSet;
use std::fmt::Write;

use quern_lower::mir::{Outline, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::{class_name, field_name, method_name, type_descriptor};
use super::routines::template;
use super::{CLASS, Constant, JasminMethod, Routine};
use crate::link_error::TooLarge;

const MAX_POOL_ENTRIES: usize = 65_534;
/// More than the start and all routines take together.
const RESERVED_POOL_ENTRIES: usize = 400;

/// Gives the offset of the first method.
pub fn link(
    outline: &Outline,
    functions: &[&JasminMethod],
    name: &str,
    out: &mut String,
) -> Result<usize, TooLarge> {
    let constants = constant_pool(functions)?;
    let used = functions.iter().flat_map(|function| function.routines.iter().copied());
    let routines: BTreeSet<_> = used.flat_map(|it| [Some(it), it.callee()]).flatten().collect();

    let class = class_name(name);
    let mut text = format!(
        ".class public {class}\n.super java/lang/Object\n.implements java/lang/Runnable\n\n\
         .field private static io$out Ljava/io/Writer;\n"
    );
    if routines.contains(&Routine::ReadWord) {
        text += ".field private static io$in Ljava/io/Reader;\n";
    }
    for global in &outline.globals {
        let name = field_name(&global.symbol);
        if constants.contains(&Constant::Member(name.clone())) {
            _ = writeln!(text, ".field private static {name} {}", type_descriptor(global.ty));
        }
    }
    let start = out.len() + text.len();
    text.extend(functions.iter().map(|function| function.text.as_str()));
    text += "\n";
    text += &template(include_str!("routines/start.j"))
        .replace("{ENTRY}\n", &calls(&outline.entry, functions));
    for routine in routines {
        _ = write!(text, "\n{}", routine.text());
    }
    *out += &text.replace(CLASS, &class);
    Ok(start)
}

/// All constants, unless a function is too large by itself or is the one that overfills the pool.
fn constant_pool<'a>(functions: &[&'a JasminMethod]) -> Result<FxHashSet<&'a Constant>, TooLarge> {
    let mut pool = FxHashSet::default();
    let mut entries = RESERVED_POOL_ENTRIES;
    for (index, function) in functions.iter().enumerate() {
        let new = function.constants.iter().filter(|&constant| pool.insert(constant));
        entries += new.map(Constant::pool_entries).sum::<usize>();
        let overflow = (entries > MAX_POOL_ENTRIES).then(|| {
            format!(
                "here the program's names and constants outgrow the {MAX_POOL_ENTRIES} entries \
                 of a JVM class's constant pool"
            )
        });
        if let Some(reason) = function.excess.clone().or(overflow) {
            return Err(TooLarge { function: index, reason });
        }
    }
    Ok(pool)
}

/// The code that calls each function of `entry`. Its size needs no check, because so many calls
/// that they overfill a method would have overfilled the constant pool.
fn calls(entry: &[Symbol], functions: &[&JasminMethod]) -> String {
    let results: FxHashMap<_, _> =
        functions.iter().filter_map(|function| function.signature.split_once("()")).collect();
    let mut text = String::new();
    for name in entry.iter().map(method_name) {
        let result = results[name.as_str()];
        _ = writeln!(text, "    invokestatic {CLASS}/{name}(){result}");
        if result != "V" {
            text += "    pop\n";
        }
    }
    text
}
