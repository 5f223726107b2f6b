//! The judge's reports for programs: JSON lines, JUnit's XML and Gradescope's results.

use quern_judge::{Finding, Mark, Verdict};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};

use super::human;
use crate::problem::Problem;
use crate::terminal::excerpt::visible;

pub fn json(verdict: &Verdict, debug: impl Fn(&Finding) -> Option<String>) -> String {
    let finding = |finding: &Finding| {
        let Finding { title, section, case, failure, cases, .. } = finding;
        let output = failure.expected_output.as_ref().unwrap_or(&case.expected.output);
        json!({
            "event": "finding",
            "kind": failure.kind.name(),
            "title": title,
            "program": case.program,
            "input": case.input,
            "expected": { "status": case.expected.statuses.first(), "output": output },
            "actual": { "status": failure.status, "output": failure.output },
            "cases": cases,
            "section": section,
            "summary": failure.summary,
            "debug": debug(finding),
        })
    };
    let summary = json!({
        "event": "summary",
        "passed": verdict.passed,
        "failed": verdict.failed,
        "findings": verdict.findings.len(),
        "calls": verdict.calls,
    });
    verdict.findings.iter().map(finding).chain([summary]).map(|line| format!("{line}\n")).collect()
}

/// A test suite for each topic, and one more for the findings.
pub fn junit(verdict: &Verdict) -> Result<String, Problem> {
    let failed = |message: &str, description: String| {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Failure);
        status.set_message(visible(message.as_bytes())).set_description(description);
        status
    };
    let mut report = Report::new("quern judge");
    for marks in verdict.marks.chunk_by(|one, next| one.topic == next.topic) {
        let mut suite = TestSuite::new(&marks[0].topic);
        for Mark { topic, title, section, fault } in marks {
            let status = fault.as_ref().map_or_else(TestCaseStatus::success, |fault| {
                failed(fault, format!("Specification: {section}"))
            });
            let mut case = TestCase::new(title, status);
            case.set_classname(topic);
            suite.add_test_case(case);
        }
        report.add_test_suite(suite);
    }
    if !verdict.findings.is_empty() {
        let mut suite = TestSuite::new("findings");
        suite.add_test_cases(verdict.findings.iter().map(|finding| {
            TestCase::new(
                &finding.title,
                failed(&finding.failure.summary, human::describe(finding)),
            )
        }));
        report.add_test_suite(suite);
    }
    report.to_string().map_err(|error| Problem::unwritable("the JUnit report", error))
}

/// One point for each program of the suite, and the findings as the text above the marks.
pub fn gradescope(verdict: &Verdict) -> String {
    let test = |Mark { topic, title, section, fault }: &Mark| {
        json!({
            "name": format!("{topic}: {title}"),
            "name_format": "text",
            "tags": [topic],
            "score": u8::from(fault.is_none()),
            "max_score": 1,
            "status": if fault.is_none() { "passed" } else { "failed" },
            "output": fault.as_ref().map_or(String::new(), |it| format!("{it} (specification: {section})")),
            "output_format": "text",
        })
    };
    let tests: Vec<Value> = verdict.marks.iter().map(test).collect();
    // A mark sheet is read on another computer, where no command would find its files.
    let output = human::report(verdict, |_| None);
    format!("{:#}\n", json!({ "output": output, "output_format": "text", "tests": tests }))
}
