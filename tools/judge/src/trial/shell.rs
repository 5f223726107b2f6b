//! Putting paths into the user's command so that they stay text, and handing it to a shell.

use std::process::Command;

/// Replaces each placeholder by its value, in one pass, quoted to suit the quotes it stands in.
pub fn substitute(command: &str, values: &[(&str, &str)]) -> String {
    let mut line = String::new();
    let mut open_quote = None;
    let mut rest = command;
    while let Some(next) = rest.chars().next() {
        if let Some((placeholder, value)) = values.iter().find(|it| rest.starts_with(it.0)) {
            line += &quote(value, open_quote);
            rest = &rest[placeholder.len()..];
            continue;
        }
        let mut length = next.len_utf8();
        match (next, open_quote) {
            ('\\', None | Some('"')) if cfg!(unix) => {
                length += usize::from(rest[1..].starts_with(['\\', '"', '\'']));
            }
            // `${name}` is the shell's own variable.
            ('$', None | Some('"')) if cfg!(unix) => {
                length += usize::from(rest[1..].starts_with('{'));
            }
            ('\'', None) if cfg!(unix) => open_quote = Some(next),
            ('"', None) => open_quote = Some(next),
            _ if open_quote == Some(next) => open_quote = None,
            _ => {}
        }
        line += &rest[..length];
        rest = &rest[length..];
    }
    line
}

/// Quotes `value` if the shell would not take it as one word that means itself.
pub fn quote_word(value: &str) -> String {
    quote(value, None)
}

fn quote(value: &str, open_quote: Option<char>) -> String {
    if value.chars().all(|it| it.is_ascii_alphanumeric() || "/._-".contains(it)) {
        return value.to_owned();
    }
    if cfg!(windows) {
        // No path on Windows holds a double quote.
        return if open_quote.is_some() { value.to_owned() } else { format!("\"{value}\"") };
    }
    let quoted = format!("'{}'", value.replace('\'', r"'\''"));
    open_quote.map_or_else(|| quoted.clone(), |mark| format!("{mark}{quoted}{mark}"))
}

/// The user's shell if it quotes as `sh` does, or else `sh`.
#[cfg(not(windows))]
pub fn command(line: &str) -> Command {
    let is_like_sh = |path: &String| {
        ["/bash", "/zsh", "/ksh", "/dash"].iter().any(|name| path.ends_with(name))
            && std::path::Path::new(path).exists()
    };
    let shell = std::env::var("SHELL").ok().filter(is_like_sh);
    let mut command = Command::new(shell.as_deref().unwrap_or("/bin/sh"));
    command.arg("-c").arg(line);
    command
}

#[cfg(windows)]
pub fn command(line: &str) -> Command {
    use std::os::windows::process::CommandExt;

    let mut command = Command::new("cmd");
    command.raw_arg(format!("/D /S /C \"{line}\""));
    command
}
