//! The `ippe-parser` command.

#[path = "../cli/mod.rs"]
pub mod cli;

fn main() -> std::process::ExitCode {
    cli::ippe_parser::main()
}
