//! The one line that says what a build redid, and how long it took.

use quern_driver::Executed;

use crate::jobs::job::Outcome;

pub fn of(outcome: &Outcome) -> String {
    let Executed { parse, resolve, layout, infer, lower, emit, .. } = outcome.executed;
    let steps = [
        ("parsed", parse),
        ("resolved", resolve),
        ("laid out", layout),
        ("typed", infer),
        ("lowered", lower),
        ("emitted", emit),
    ];
    let redone = steps.iter().filter(|(_, count)| *count > 0);
    let redone: Vec<_> = redone.map(|(step, count)| format!("{step} {count}")).collect();
    let redone = if redone.is_empty() { "nothing recompiled".into() } else { redone.join(", ") };

    let verdict = if outcome.exit_status() == 0 { "ok" } else { "failed" };
    let milliseconds = outcome.elapsed.as_secs_f64() * 1000.0;
    format!("{}: {verdict} in {milliseconds:.1} ms ({redone})\n", outcome.source.display())
}
