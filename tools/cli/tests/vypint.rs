//! `vypint`, and `quern` on VYPcode.

use crate::{Done, Folder, VYPINT};

fn vypint(text: impl AsRef<[u8]>, args: &str) -> Done {
    Folder::with("a.vc", text).run(VYPINT, args)
}

#[test]
fn wrong_use_is_status_20() {
    for args in ["", "a.vc a.vc", "absent.vc", "a.vc --regs=0", "a.vc -s x", "a.vc --fast"] {
        vypint("WRITEI 1", args).assert_exits(20, &["error"]);
    }
}

#[test]
fn sizes_may_be_huge_and_the_last_one_wins() {
    let text = "SET $5000000000, 7\nSET [0x100000000000], $5000000000\nWRITEI [0x100000000000]";
    let huge = "-r 1 --regs=9223372036854775807 a.vc --stack 9223372036854775807 --max-memory 1";
    vypint(text, huge).assert_prints("7");
    vypint(text, "a.vc").assert_exits(22, &["$5000000000"]);
    vypint(text, "a.vc -r 5000000001").assert_exits(28, &["outside the stack of 65535"]);
}

#[test]
fn stats_leave_out_labels() {
    let text = "SET $0, 3\nLABEL a\nLABEL b\nSUBI $0, $0, 1\nGTI $1, $0, 0\nJUMPNZ a, $1";
    assert_eq!(vypint(text, "--stats a.vc").stderr, "instructions: 10\n");
}

#[test]
fn debugging_goes_to_standard_error_unless_silent() {
    let text = "SET [2], \"A\"\nDPRINTS [2]\nDPRINTI $1\nDUMPSTACK\nDUMPREGS\nDUMPHEAP\nWRITEI 5";
    let expected = "[DPRINTS:2] A\n[DPRINTI:3] (register $1 is read, but was never written)\n\
        [DUMPSTACK:4] [2]=1\n[DUMPREGS:5] $SP=0 $1=?\n[DUMPHEAP:6]\n  chunk 1, size 1: [0]=65\n";
    assert_eq!(vypint(text, "a.vc").stderr, expected);
    vypint(text, "a.vc -v").assert_exits(0, &["[TRACE:7] WRITEI 5\n"]);
    vypint(text, "a.vc -v -S").assert_prints("5");
}

#[test]
fn a_fault_shows_the_word_and_the_calls() {
    let text = "CALL [0], outer\nLABEL outer\nCALL [1], \"inner\"\nLABEL inner\nADDI $0, [7], 1";
    let done = vypint(text, "a.vc");
    done.assert_exits(28, &["stack word 7 is read, but was never written", "ADDI $0, [7], 1"]);
    done.assert_exits(28, &["inner, at a.vc:5:1", "outer, at a.vc:3:1", "<start>, at a.vc:1:1"]);

    let text = "CREATE $0, 1\nDESTROY $0\nSETWORD $0, 0, 1";
    vypint(text, "a.vc").assert_exits(28, &["chunk 1 was destroyed", "DESTROY $0"]);
}

#[test]
fn limits_end_with_status_30() {
    for endless in ["LABEL a\nJUMP a", "RETURN 0", "LABEL a\nCALL [0], a"] {
        vypint(endless, "a.vc --timeout 0.05").assert_exits(30, &["out of time"]);
    }
    let doublings = (0..99).map(|n| format!("CONSTANT s{} s{n} + s{n}\n", n + 1));
    let doubled = format!("CONSTANT s0 \"x\"\n{}WRITES s99", doublings.collect::<String>());
    let far = "LABEL a\nADDI $SP, $SP, 1000\nSET [$SP], 1\nJUMP a";
    for greedy in
        ["LABEL a\nCREATE $0, 0\nJUMP a", "LABEL a\nCOPY $0, \"ab\"\nJUMP a", far, &doubled]
    {
        vypint(greedy, "a.vc --max-memory 1 -s 9000000000").assert_exits(30, &["out of memory"]);
    }
}

#[test]
fn destroyed_chunks_give_their_memory_back() {
    let text = "SET $2, 5000\nCREATE $1, 500\nLABEL a\nCREATE $0, 500\nDESTROY $1\nSET $1, $0\n\
        SUBI $2, $2, 1\nJUMPNZ a, $2\nWRITEI $0";
    vypint(text, "a.vc --max-memory 1").assert_prints("5001");
}

#[test]
fn a_byte_order_mark_warns_and_a_bad_byte_is_replaced() {
    let done = vypint(b"\xEF\xBB\xBFWRITES \"\xE9\"", "a.vc");
    done.assert_exits(0, &["byte-order mark", "save the file as UTF-8"]);
    assert_eq!(done.stdout, "\u{FFFD}");
}

#[test]
fn quern_runs_and_checks_vypcode() {
    let folder = Folder::with("code/out.vc", "; a comment\nwritei 4")
        .and("code/other.vc", "int main() {}")
        .and("code/wrong.vypcode", "JUMP away");
    folder.quern("run code/out.vc").assert_prints("4");
    folder.quern("build code/out.vc").assert_exits(2, &["already target code"]);
    let done = folder.quern("check code --format json");
    assert_eq!((done.status, done.stdout.lines().count()), (22, 3));
    assert!(done.stdout.contains(r#""code":"unknown-label""#));
}
