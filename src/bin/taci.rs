//! The `taci` command.

#[path = "../cli/mod.rs"]
pub mod cli;

fn main() -> std::process::ExitCode {
    cli::taci::main()
}
