//! The command line, with `*.vyp` expanded where the shell has not done so, as on Windows.

use std::env;
use std::ffi::OsString;
use std::path::Path;

use clap::{Command, Parser};

/// The command's arguments. On wrong use it exits, with the status that this command has for that.
pub fn parse_or_exit<Args: Parser>(wrong_use: u8) -> Args {
    Args::try_parse_from(expanded::<Args>()).unwrap_or_else(|error| {
        let _ = error.print();
        std::process::exit(if error.use_stderr() { wrong_use.into() } else { 0 })
    })
}

fn expanded<Args: Parser>() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = Vec::new();
    let mut previous = OsString::new();
    for argument in env::args_os() {
        let pattern = argument.to_str().filter(|text| is_pattern(text));
        let pattern = pattern.filter(|_| !takes_value(&Args::command(), &previous));
        let matches = pattern.map(matches).unwrap_or_default();
        if matches.is_empty() {
            arguments.push(argument.clone());
        }
        arguments.extend(matches);
        previous = argument;
    }
    arguments
}

fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?']) && !text.starts_with('-') && !Path::new(text).exists()
}

/// An option's value is no pattern of paths, or is one that the command reads itself.
fn takes_value(command: &Command, option: &OsString) -> bool {
    let is_named = |argument: &clap::Arg| {
        argument.get_long().is_some_and(|long| *option == *format!("--{long}"))
            || argument.get_short().is_some_and(|short| *option == *format!("-{short}"))
    };
    command.get_arguments().any(|it| is_named(it) && it.get_action().takes_values())
        || command.get_subcommands().any(|subcommand| takes_value(subcommand, option))
}

fn matches(pattern: &str) -> Vec<OsString> {
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    // Brackets are ordinary characters in Windows' patterns.
    let paths = glob::glob_with(&pattern.replace('[', "[[]"), options);
    paths.into_iter().flatten().flatten().map(OsString::from).collect()
}
