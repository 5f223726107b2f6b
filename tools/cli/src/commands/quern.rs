//! `quern` and its subcommands.

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use crate::commands::{build, check, dap, debug, fmt, judge, lsp, run, test, vc, watch};
use crate::options::arguments::parse_or_exit;
use crate::problem::{Problem, WRONG_USE, contain_panics};
use crate::terminal::{signals, stdout};

/// Compiles and runs the languages of university compiler courses
#[derive(Parser)]
#[command(name = "quern", version)]
enum Command {
    /// Compile a program and run it
    Run(run::Args),
    /// Step through a program, forwards and backwards
    Debug(debug::Args),
    /// Report the errors of programs without running them
    Check(check::Args),
    /// Compile programs to their course's target code
    Build(build::Args),
    /// Build programs again whenever they are saved
    Watch(watch::Args),
    /// Run programs and compare them with the expected results beside them
    Test(test::Args),
    /// Format programs in VYPlanguage, VC and PArL
    Fmt(fmt::Args),
    /// Find the bugs in your own compiler
    Judge(judge::Args),
    /// Print what one of the VC course's first four assignments should print
    Vc(vc::Args),
    /// Serve an editor, with the Language Server Protocol on standard input and output
    Lsp(lsp::Args),
    /// Debug in an editor, with the Debug Adapter Protocol on standard input and output
    Dap,
    /// Print a script that completes quern's arguments in a shell
    Completions { shell: Shell },
}

pub fn main() -> ExitCode {
    signals::install();
    let outcome = contain_panics(|| match parse_or_exit(WRONG_USE) {
        Command::Run(args) => run::run(&args),
        Command::Debug(args) => debug::debug(&args),
        Command::Check(args) => check::check(&args),
        Command::Build(args) => build::build(&args),
        Command::Watch(args) => watch::watch(&args),
        Command::Test(args) => test::test(&args),
        Command::Fmt(args) => fmt::fmt(&args),
        Command::Judge(args) => judge::judge(&args),
        Command::Vc(args) => vc::vc(&args),
        Command::Lsp(args) => lsp::serve(&args),
        Command::Dap => dap::serve(),
        Command::Completions { shell } => completions(shell),
    });
    ExitCode::from(outcome.unwrap_or_else(|problem| problem.tell()))
}

fn completions(shell: Shell) -> Result<u8, Problem> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "quern", &mut script);
    stdout::print(&script)?;
    Ok(0)
}
