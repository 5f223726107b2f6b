//! `quern judge`: finds the bugs in a student's own compiler.

mod debugging;
mod human;
mod machine_readable;
mod saved;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use clap::{ArgGroup, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use quern_driver::Language;
use quern_judge::case::Subject;
use quern_judge::trial::{Role, Setup};
use quern_judge::{Plan, Progress, UserProgram};

use crate::commands::test::expectation::Expectation;
use crate::commands::vc::Stage;
use crate::files::draft;
use crate::files::input::{SourceText, name_of};
use crate::files::search::{Found, Selection};
use crate::options::language::ExtensionArgs;
use crate::options::limits::parse_seconds;
use crate::problem::Problem;
use crate::terminal::signals::{self, Run};
use crate::terminal::{messages, stdout};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("command").required(true))]
#[command(
    after_help = "In COMMAND, {in} stands for the source, {out} for the file to write, {dir} for a fresh \
    folder that holds both, and {name} for the source's name without its ending.\n\n\
    Example: quern judge --lang vyp --compiler './vypcomp {in} {out}'"
)]
pub struct Args {
    /// Your own programs to try as well, or findings that --save has kept, to try only those
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The language that your compiler reads
    #[arg(long, value_enum, ignore_case = true)]
    lang: Course,
    /// The shell command that runs your compiler, or your parser of IPPeCode
    #[arg(long, value_name = "COMMAND", group = "command")]
    compiler: Option<String>,
    /// The shell command that runs your interpreter of IPPeCode's XML
    #[arg(long, value_name = "COMMAND", group = "command")]
    interpreter: Option<String>,
    #[command(flatten)]
    extensions: ExtensionArgs,
    /// Judge one of the VC course's first four assignments instead of a whole compiler
    #[arg(long, value_enum)]
    stage: Option<Stage>,
    /// Also hold it to Quern's answer where the specification leaves the result open
    #[arg(long)]
    strict: bool,
    /// How many random programs to try [default: up to 200]
    #[arg(long, value_name = "N")]
    generated: Option<u32>,
    /// Which random programs to try
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How long each run of COMMAND may take
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, default_value = "10")]
    timeout: Duration,
    /// How many runs of COMMAND there may be at once
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Keep each finding in this folder, with its input, its expected results and your code
    #[arg(long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    save: Option<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Course {
    #[value(alias = "vyplanguage")]
    Vyp,
    Vc,
    Parl,
    Ippecode,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// For people
    Human,
    /// One line for each finding, and then a summary
    Json,
    /// JUnit's XML, with a result for each program of the suite
    Junit,
    /// Gradescope's results.json, with a mark for each program of the suite
    Gradescope,
}

/// More would only exhaust the system's processes.
const MAX_JOBS: usize = 256;

pub fn judge(args: &Args) -> Result<u8, Problem> {
    let (mut subject, (role, command)) = (args.subject()?, args.role()?);
    let plan = args.plan(&mut subject)?;
    // A folder that cannot be written should not cost a whole run.
    args.save.as_deref().map(draft::make_folder).transpose()?;

    let run = Run::start();
    let setup = Setup {
        subject: subject.clone(),
        role,
        command: command.clone(),
        timeout: args.timeout,
        jobs: args.jobs.get().min(MAX_JOBS),
        is_strict: args.strict,
        stop: Arc::clone(&run.stop),
    };
    signals::while_saving(|| {
        let bar = progress_bar();
        let verdict = quern_judge::judge(setup, plan, &|Progress { phase, done, total }| {
            bar.set_message(phase);
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        });
        bar.finish_and_clear();
        let verdict = verdict.map_err(|halt| Problem::wrong_use(halt.to_string()))?;

        // The report names saved files, but is printed even if they cannot be written.
        let folder = args.save.as_deref().filter(|_| !verdict.findings.is_empty());
        let saved = folder.map(|folder| saved::save(folder, &verdict.findings, &subject));
        let debug = |finding: &_| debugging::command(finding, folder);
        let report = match args.format {
            Format::Human => human::report(&verdict, debug),
            Format::Json => machine_readable::json(&verdict, debug),
            Format::Junit => machine_readable::junit(&verdict)?,
            Format::Gradescope => machine_readable::gradescope(&verdict),
        };
        stdout::print(report.as_bytes())?;
        messages::tell(&human::remarks(&verdict));
        saved.transpose()?;
        if let Some(folder) = folder {
            messages::tell(&format!("the findings are saved in {}\n", folder.display()));
        }
        Ok(u8::from(!verdict.findings.is_empty()))
    })
}

/// It draws nothing unless standard error is a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:>18} {wide_bar} {pos}/{len} {elapsed}");
    ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

impl Args {
    fn subject(&self) -> Result<Subject, Problem> {
        let language = match self.lang {
            Course::Vyp => Language::Vyp,
            Course::Vc => Language::Vc,
            Course::Parl => Language::Parl,
            Course::Ippecode => Language::IppeCode,
        };
        let extensions = self.extensions.chosen().to_vec();
        if language != Language::Vyp && !extensions.is_empty() {
            return Err(Problem::wrong_use("only VYPlanguage has extensions".to_owned()));
        }
        Ok(Subject { language, extensions })
    }

    fn role(&self) -> Result<(Role, &String), Problem> {
        let refuse = |message: &str| Err(Problem::wrong_use(message.to_owned()));
        match (&self.compiler, &self.interpreter, self.stage, self.lang) {
            (Some(command), _, None, _) => Ok((Role::Compiler, command)),
            (Some(command), _, Some(stage), Course::Vc) => Ok((Role::Stage(stage.into()), command)),
            (_, _, Some(_), _) => refuse("--stage is for --lang vc with --compiler"),
            (_, Some(command), _, Course::Ippecode) => Ok((Role::Interpreter, command)),
            _ => refuse("--interpreter is for --lang ippecode; a compiler takes --compiler"),
        }
    }

    /// Saved findings bring along the extensions that they were found with.
    fn plan(&self, subject: &mut Subject) -> Result<Plan, Problem> {
        let generated = self.generated.map(|count| count as usize);
        let mut plan = Plan { generated, seed: self.seed, ..Plan::default() };
        let selection = Selection::judged(subject.language);
        for Found { path, problem, .. } in selection.search(&self.paths).found {
            problem.map_or(Ok(()), Err)?;
            let note = saved::read_note(&path)?;
            if note.as_ref().is_some_and(|note| !note.is_about(&path)) {
                continue;
            }
            let (text, expectation) = (SourceText::read(&path)?.text, Expectation::beside(&path)?);
            let input = quern_driver::read_source(&expectation.input[..])?;
            match note {
                Some(note) => {
                    plan.saved.push(note.into_finding(text, input, expectation, subject)?)
                }
                None => plan.programs.push(UserProgram { name: name_of(&path), text, input }),
            }
        }
        Ok(plan)
    }
}
