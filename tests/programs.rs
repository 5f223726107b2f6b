//! Runs each program in `programs/` on its `.in`, and compares with its `.out` and `.code`.

mod common;

use common::Case;
use quern::{Compiler, Engine, Language, Runner};

#[test]
fn programs_print_and_exit_as_expected() {
    for case in Case::all("programs") {
        let program = case.compiler().program(&case.name).unwrap();
        let jit = cfg!(feature = "jit").then_some(Engine::Jit);
        for engine in [Engine::Auto, Engine::Vm].into_iter().chain(jit) {
            assert_behaves(&case, program.runner().engine(engine));
        }
    }
}

#[test]
fn their_target_code_does_the_same_and_draws_no_warning() {
    for case in Case::all("programs") {
        let target = match Language::detect(&case.path, &case.text) {
            Some(Language::Vyp) => Language::VypCode,
            Some(Language::Parl) => Language::ParIr,
            Some(Language::IppeCode) => Language::IppeXml,
            _ => continue,
        };
        let mut compiler = Compiler::new();
        compiler
            .set_file("out", &case.compiler().target_code(&case.name).unwrap(), target)
            .unwrap();
        assert_eq!(compiler.check("out").unwrap().to_string(), "", "{}", case.name);
        assert_behaves(&case, compiler.program("out").unwrap().runner());
    }
}

fn assert_behaves(case: &Case, runner: Runner<'_>) {
    let (input, mut output) = (case.beside("in").unwrap_or_default(), Vec::new());
    let outcome = runner.input(input.as_bytes()).output(&mut output).run();
    let found =
        (String::from_utf8(output).ok(), outcome.map_or_else(|error| error.exit_status(), |()| 0));
    let status = case.beside("code").map_or(0, |code| code.trim().parse().unwrap());
    assert_eq!(found, (case.beside("out"), status), "{}", case.name);
}
