//! The table of commands, from which they are recognised and explained.

use quern_driver::debug::Direction::{Backwards, Forwards};
use quern_driver::debug::{Motion, closest};

use super::session::{Outcome, Session};

pub struct Command {
    /// The full name, and then the others.
    names: &'static str,
    arguments: &'static str,
    help: &'static str,
    repeat: Repeat,
    pub run: fn(&mut Session<'_>, &str) -> Outcome,
}

/// What an empty line does after a command.
enum Repeat {
    Never,
    Whole,
    WithoutArguments,
}
use Repeat::{Never, Whole, WithoutArguments};

const fn command(
    [names, arguments, help]: [&'static str; 3],
    repeat: Repeat,
    run: fn(&mut Session<'_>, &str) -> Outcome,
) -> Command {
    Command { names, arguments, help, repeat, run }
}

#[rustfmt::skip]
const GROUPS: [(&str, &[Command]); 4] = [
    ("Going forwards", &[
        command(["run r", "", "Run from the start"], Never, |it, _| it.run()),
        command(["start", "", "Go to the start, and stay there"], Never, |it, _| it.go_to("0")),
        command(["continue c", "[N]", "Run to the next breakpoint, or the Nth"], Whole, |it, n| it.go(Motion::Continue, Forwards, n)),
        command(["step s stepi si", "[N]", "Do one instruction or statement"], Whole, |it, n| it.go(Motion::Step, Forwards, n)),
        command(["next n nexti ni", "[N]", "The same, but over any call"], Whole, |it, n| it.go(Motion::Next, Forwards, n)),
        command(["finish fin", "", "Run until this call returns"], Whole, |it, _| it.finish(Forwards)),
        command(["until u advance", "[PLACE]", "Run to PLACE, or to a later line"], Whole, |it, place| it.until(place)),
    ]),
    ("Going backwards", &[
        command(["who last-write", "[EXPR]", "Go back to who wrote a value, or printed"], Whole, |it, value| it.who(value)),
        command(["reverse-continue rc", "[N]", "Go back to the last breakpoint"], Whole, |it, n| it.go(Motion::Continue, Backwards, n)),
        command(["reverse-step rs reverse-stepi rsi", "[N]", "Undo one instruction or statement"], Whole, |it, n| it.go(Motion::Step, Backwards, n)),
        command(["reverse-next rn reverse-nexti rni", "[N]", "The same, but over any call"], Whole, |it, n| it.go(Motion::Next, Backwards, n)),
        command(["reverse-finish rf", "", "Go back to where this call was made"], Whole, |it, _| it.finish(Backwards)),
        command(["goto", "STEP", "Go to a step by its number"], Never, |it, step| it.go_to(step)),
    ]),
    ("Stopping", &[
        command(["break b", "[PLACE] [if COND]", "Stop at a line, label or function"], Never, |it, place| it.add_breakpoint(place, false)),
        command(["tbreak tb", "[PLACE] [if COND]", "The same, but only once"], Never, |it, place| it.add_breakpoint(place, true)),
        command(["watch w", "EXPR [if COND]", "Stop at each write of a value"], Never, |it, value| it.add_watch(value)),
        command(["delete d", "[N]...", "Remove these breakpoints, or all"], Never, |it, ids| it.delete(ids)),
    ]),
    ("Looking", &[
        command(["print p", "[/x] EXPR", "Show a value, with /x in hexadecimal"], Whole, |it, value| it.print(value)),
        command(["info i", "[NAME]", "Show breakpoints, locals, registers, ..."], Whole, |it, name| it.info(name)),
        command(["more", "", "Show more of what was cut short"], Whole, |it, _| it.more()),
        command(["display disp", "[EXPR]", "Show a value at every stop"], Never, |it, value| it.display(value)),
        command(["undisplay", "[N]...", "Stop showing these values, or all"], Never, |it, ids| it.undisplay(ids)),
        command(["backtrace bt where", "[N]", "Show the calls that are under way"], Never, |it, n| it.backtrace(n)),
        command(["up", "[N]", "Look at the caller"], Whole, |it, n| it.up(n)),
        command(["down", "[N]", "Look at the callee"], Whole, |it, n| it.down(n)),
        command(["frame f", "[N]", "Look at a call by its number"], Never, |it, n| it.select_frame(n)),
        command(["list l", "[PLACE[,LINE]]", "Show the program's text"], WithoutArguments, |it, place| it.list(place)),
        command(["picture screen", "", "Show the display of PArL or PArIR"], Never, |it, _| it.picture()),
        command(["help h ?", "[COMMAND]", "Show this list, or a command's names"], Never, help),
        command(["quit q exit", "", "Leave the debugger"], Never, quit),
    ]),
];

const FOOTNOTE: &str = "\
PLACE is a line's number, a label or a function. EXPR and COND are expressions,
such as `list.next`, `a[i] > 3`, `$SP`, `[$SP-1]` or `[0:1]`.
An empty line repeats the last command, and Ctrl-C pauses the program.";

/// Splits a line into its command and the rest.
pub fn parse(line: &str) -> Outcome<(&'static Command, &str)> {
    let (name, argument) = split_name(line);
    let (command, argument) = (find(name)?, argument.trim());
    let is_missing = argument.is_empty() && command.needs_argument();
    if is_missing || !argument.is_empty() && command.arguments.is_empty() {
        return Err(format!("write it as `{}`", command.usage(1)));
    }
    Ok((command, argument))
}

/// A number of times or of things, which is `default` if it is left out.
pub fn count(text: &str, default: usize) -> Outcome<usize> {
    if text.is_empty() {
        return Ok(default);
    }
    let count = text.parse().ok().filter(|&count| count > 0);
    count.ok_or_else(|| format!("expected a number above zero, not `{text}`"))
}

impl Command {
    /// What an empty line stands for after `line`, which is of this command.
    pub fn repetition<'l>(&self, line: &'l str) -> &'l str {
        match self.repeat {
            Never => "",
            Whole => line,
            WithoutArguments => split_name(line).0,
        }
    }

    fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.names.split(' ')
    }

    /// An optional argument is in brackets.
    fn needs_argument(&self) -> bool {
        self.arguments.ends_with(char::is_uppercase)
            || self.arguments.starts_with(char::is_uppercase)
    }

    fn usage(&self, most_names: usize) -> String {
        let names: Vec<_> = self.names().take(most_names).collect();
        format!("{} {}", names.join(", "), self.arguments).trim_end().to_owned()
    }
}

/// No blank is needed after the name in `p/x`, `p$1` or `p[0]`.
fn split_name(line: &str) -> (&str, &str) {
    let end = line.find(|it: char| it.is_whitespace() || "/$[(".contains(it));
    line.split_at(end.filter(|&end| end > 0).unwrap_or(line.len()))
}

/// Any start of a name will do, if it is that of no other command.
fn find(written: &str) -> Outcome<&'static Command> {
    let all = || GROUPS.iter().flat_map(|group| group.1);
    if let Some(command) = all().find(|it| it.names().any(|name| name == written)) {
        return Ok(command);
    }
    let begun: Vec<_> = all().filter(|it| it.names().any(|it| it.starts_with(written))).collect();
    let meant: Vec<_> = match begun[..] {
        [command] => return Ok(command),
        [] => closest(written, all().flat_map(Command::names)).into_iter().collect(),
        _ => begun.iter().filter_map(|it| it.names().find(|it| it.starts_with(written))).collect(),
    };
    let hint = match &meant[..] {
        [] => "`help` lists them".to_owned(),
        names => format!("did you mean `{}`?", names.join("` or `")),
    };
    Err(format!("there is no command `{written}`; {hint}"))
}

fn help(session: &mut Session<'_>, name: &str) -> Outcome {
    if !name.is_empty() {
        let command = find(name)?;
        session.prompt.say(&format!("{}\n  {}", command.usage(usize::MAX), command.help));
        return Ok(());
    }
    for (heading, commands) in GROUPS {
        session.prompt.stress(heading);
        for command in commands {
            session.prompt.say(&format!("  {:<30}{}", command.usage(2), command.help));
        }
    }
    session.prompt.say(FOOTNOTE);
    Ok(())
}

fn quit(session: &mut Session<'_>, _: &str) -> Outcome {
    session.has_quit = true;
    Ok(())
}
