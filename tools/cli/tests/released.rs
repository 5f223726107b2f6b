//! Every released flag and JSON field. Add to this file at each release, and change nothing in it.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::Value;

use crate::{Folder, HELLO, UNKNOWN_NAME};

const COMMAND_LINES: &str = "
    quern --help
    quern -h
    quern --version
    quern -V
    quern run a.vyp --engine auto --timeout 600 --max-memory 64 --lang vyp --base
    quern run a.vyp --engine vm --lang vyplanguage
    quern run a.vyp --extensions FLOAT,FOR,IFONLY,INITVAR,MINUS,OVERLOAD,SHORTEVAL,visibility
    quern run a.parl --lang parl --display 8x8 --seed 1 --no-delay --png a.png --gif a.gif
    quern check a.vyp --format human --jobs 1 --lang vyp --base
    quern check a.vyp --format json -j 1 --extensions FOR
    quern check a.vc --lang vc
    quern build a.vyp a.parl --out-dir out --format json --jobs 1 --base
    quern build a.vyp -o out.vc --format human -j 1 --lang vyp --extensions FOR
    quern build a.ippecode --output a.xml --lang ippecode
    quern build a.vyp --emit tokens
    quern build a.vyp --emit ast
    quern build a.vyp --emit hir
    quern build a.vyp --emit layout
    quern build a.vyp --emit mir
    quern build a.vyp --emit bytecode
    quern run out.vc --lang vypcode --trace
    quern run out/a.parir --lang parir
    quern run a.xml --lang xml
    quern test a.vyp --format json --jobs 1 --timeout 600 --max-memory 64 --lang vyp --base
    quern test a.vyp --format human -j 1 --extensions FOR
    quern lsp --stdio --base --help
    quern lsp --extensions FOR --help
    quern run a.vyp --engine jit --help
    quern watch a.vyp -o out.vc --run --input a.in --clear --format human --lang vyp --base --help
    quern watch a.vyp --output out.vc --display 8x8 --seed 1 --no-delay --png a --gif b --help
    quern watch a.vyp --out-dir out --extensions FOR --help
    quern completions bash
    quern completions elvish
    quern completions fish
    quern completions powershell
    quern completions zsh
    vypcomp a.vyp --base
    vypcomp a.vyp out.vc --extensions FOR
    vypcomp --version
    vypint out.vc --regs=9 --stack 99 --verbose --silent --stats --timeout 600 --max-memory 64
    vypint -r 9 -s 99 -v -S out.vc
    vypint -V
    ippe-parser a.ippecode
    ippe-parser a.ippecode b.xml
    ippe-parser --version
    taci out.xml
    taci --input=a.in b.xml result --timeout 600 --max-memory 64
    taci --version";

#[test]
fn every_flag_is_accepted() {
    let folder = Folder::with("a.vyp", HELLO)
        .and("a.vc", "int main() { return 0; }")
        .and("a.parl", "__print 1;")
        .and("a.ippecode", "PRINT 1")
        .and("a.in", "");
    for line in COMMAND_LINES.trim().lines() {
        let (name, args) = line.trim().split_once(' ').unwrap();
        let binary = match name {
            "quern" => env!("CARGO_BIN_EXE_quern"),
            "vypcomp" => env!("CARGO_BIN_EXE_vypcomp"),
            "vypint" => env!("CARGO_BIN_EXE_vypint"),
            "ippe-parser" => env!("CARGO_BIN_EXE_ippe-parser"),
            _ => env!("CARGO_BIN_EXE_taci"),
        };
        let done = folder.run(binary, args);
        assert_eq!(done.status, 0, "{line}: {done:?}");
    }
}

const BUILD: &str = "event:text file:text exit_code:number elapsed_ms:number \
    executed/parse:number executed/resolve:number executed/layout:number executed/infer:number \
    executed/lower:number executed/emit:number diagnostics:list";
const DIAGNOSTIC: &str = "severity:text code:text message:text course_code:null line:number \
    column:number end_line:number end_column:number notes:list";
const TEST: &str = "event:text file:text passed:bool exit_code:number elapsed_ms:number \
    reason:text diff:text error:text";

#[test]
fn every_json_field_is_there() {
    let folder = Folder::with("a.vyp", UNKNOWN_NAME).and("a.out", "x").and("b.vyp", HELLO);
    let parse = |line: &str| serde_json::from_str::<Value>(line).unwrap();
    for command in ["check", "build"] {
        let report = parse(&folder.quern(&format!("{command} a.vyp --format json")).stdout);
        assert_fields(&report, BUILD);
        assert_fields(&report["diagnostics"][0], DIAGNOSTIC);
    }
    assert_fields(&parse(&folder.quern("test a.vyp --format json").stdout), TEST);

    let mut watch = folder.command("watch b.vyp --format json");
    let mut watch = watch.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(watch.stdout.take().unwrap()).lines().next();
    watch.kill().unwrap();
    watch.wait().unwrap();
    assert_fields(&parse(&line.unwrap().unwrap()), BUILD);
}

#[track_caller]
fn assert_fields(object: &Value, fields: &str) {
    for (path, kind) in fields.split(' ').map(|field| field.split_once(':').unwrap()) {
        let found = object.pointer(&format!("/{path}")).map(|value| match value {
            Value::Null => "null",
            Value::Bool(_) => "bool",
            Value::Number(_) => "number",
            Value::String(_) => "text",
            Value::Array(_) => "list",
            Value::Object(_) => "object",
        });
        assert_eq!(found, Some(kind), "{path} in {object}");
    }
}
