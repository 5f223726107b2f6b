//! Runs each program in `programs/` on its `.in`, and compares with its `.out` and `.code`.

mod common;

use common::Case;

#[test]
fn programs_print_and_exit_as_expected() {
    for case in Case::all("programs") {
        let program = case.compiler().program(&case.name).unwrap();
        let (input, mut output) = (case.beside("in").unwrap_or_default(), Vec::new());
        let outcome = program.runner().input(input.as_bytes()).output(&mut output).run();

        assert_eq!(
            String::from_utf8(output).unwrap(),
            case.beside("out").unwrap(),
            "{}",
            case.name
        );
        let status = case.beside("code").map_or(0, |code| code.trim().parse().unwrap());
        assert_eq!(
            outcome.map_or_else(|error| error.exit_status(), |()| 0),
            status,
            "{}",
            case.name
        );
    }
}
