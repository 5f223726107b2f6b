//! The debugger on programs in the source languages.

use quern_driver::debug::{self, Debugger, Direction, Motion, Place, Reason, Variable};
use quern_driver::{Engine, Error, Execution, Language, Program, Settings, Stop};

use crate::common::Case;
use crate::{calls, go, line, load};

use Direction::{Backwards, Forwards};

/// With a collection at every allocation, so that objects move all the time.
fn start(program: &Program) -> Debugger<'_> {
    Debugger::start(program, &Settings { fixed_nursery: Some(0), ..Settings::default() }).unwrap()
}

fn run_to(debugger: &mut Debugger<'_>, place: Place, condition: Option<&str>) {
    let id = debugger.add_breakpoint(&place, condition).unwrap().id;
    let reason = go(debugger, Motion::Continue, Forwards);
    assert!(matches!(reason, Reason::Breakpoint(_)), "{reason:?}");
    debugger.remove_breakpoint(id);
}

fn listing(debugger: &Debugger<'_>, group: &Variable) -> String {
    let children = debugger.children(group.children.unwrap(), 0..usize::MAX);
    children.iter().map(|it| format!("{}={}", it.name, it.value)).collect::<Vec<_>>().join(" ")
}

fn locals(debugger: &Debugger<'_>, frame: usize) -> String {
    listing(debugger, &debugger.scopes(frame)[0])
}

/// The lines at which a watch on `expression` stops, until the run's start or its end.
fn writes(debugger: &mut Debugger<'_>, expression: &str, direction: Direction) -> Vec<usize> {
    let (time, variable) = (debugger.time(), debugger.evaluate(expression, 0).unwrap());
    let id = debugger.add_watch(&variable, None).unwrap().id;
    let mut lines = Vec::new();
    while let Reason::Watched(_) = go(debugger, Motion::Continue, direction) {
        lines.push(line(debugger));
    }
    debugger.remove_breakpoint(id);
    debugger.go_to_time(time);
    lines
}

const SHAPES: &str = r#"class Shape : Object { int id; string name; }
class Box : Shape {
  Box next;
  void grow(int by) {
    this.id = this.id + by;
  }
}
void main(void) {
  Box junk = new Box;
  Box box = new Box;
  junk = new Box;
  box.name = "a name of more than " + (string)(7) + " characters";
  box.grow(2);
  junk.id = 5;
  junk = new Box;
  box.id = 2;
  print(1 / junk.id);
}"#;

const SUMS: &str = "int total; boolean seen[2];
int sum(int n) {
  int rest = 0;
  if (n > 0)
    rest = sum(n - 1);
  return n + rest;
}
int main() {
  float x = 0.1;
  int i;
  for (i = 0; i < 2; i = i + 1) {
    boolean x = true;
    seen[i] = x;
  }
  total = sum(2);
  i = i;
  return 0;
}";

#[test]
fn steps_by_statements_and_by_each_test_of_a_loop() {
    let program = load(SUMS, Language::Vc);
    let mut debugger = start(&program);
    run_to(&mut debugger, Place::Name("main".into()), None);
    let mut lines = vec![line(&debugger)];
    while let Reason::Arrived = go(&mut debugger, Motion::Next, Forwards) {
        lines.push(line(&debugger));
    }
    assert_eq!(lines, [9, 10, 11, 11, 12, 13, 11, 11, 12, 13, 11, 11, 15, 16, 17, 18]);
}

#[test]
fn shows_only_what_is_in_scope_by_its_type() {
    let program = load(SUMS, Language::Vc);
    let mut debugger = start(&program);
    for (line, expected) in [(9, ""), (12, "x=0.1 i=0"), (13, "i=0 x=true"), (15, "x=0.1 i=2")] {
        run_to(&mut debugger, Place::Line(line), None);
        assert_eq!(locals(&debugger, 0), expected);
    }
    assert_eq!(listing(&debugger, &debugger.scopes(0)[1]), "total=0 seen=boolean[2]");
    assert_eq!(listing(&debugger, &debugger.evaluate("seen", 0).unwrap()), "[0]=true [1]=true");

    run_to(&mut debugger, Place::Name("sum".into()), Some("n == 1"));
    assert_eq!(calls(&debugger), ["sum:3", "sum:5", "main:15"]);
    assert_eq!([0, 1, 2].map(|it| locals(&debugger, it)), ["n=1", "n=2 rest=0", "x=0.1 i=2"]);
}

#[test]
fn a_watched_local_belongs_to_one_call_and_any_write_counts() {
    let program = load(SUMS, Language::Vc);
    let mut debugger = start(&program);
    run_to(&mut debugger, Place::Line(6), Some("n == 1"));
    assert_eq!(writes(&mut debugger, "rest", Backwards), [5, 3]);
    assert_eq!(writes(&mut debugger, "rest", Forwards), []);
    run_to(&mut debugger, Place::Line(17), None);
    assert_eq!(writes(&mut debugger, "i", Backwards), [16, 11, 11, 11, 10]);
    assert_eq!(writes(&mut debugger, "total", Backwards), [15]);
    assert_eq!(writes(&mut debugger, "seen[1]", Backwards), [13, 1]);
}

#[test]
fn breakpoints_count_again_however_the_search_for_a_write_ends() {
    let program = load("void main(void) {\nint n = 1;\nn = 2;\nprint(n);\n}", Language::Vyp);
    let endings: [fn(&mut Debugger<'_>); 3] = [
        |debugger| while !matches!(debugger.run(), debug::Event::Stopped(_)) {},
        |debugger| debugger.pause(),
        |debugger| debugger.go_to_time(0),
    ];
    for end_search in endings {
        let mut debugger = start(&program);
        run_to(&mut debugger, Place::Line(4), None);
        for line in 2..=4 {
            debugger.add_breakpoint(&Place::Line(line), None).unwrap();
        }
        debugger.go_to_last_write(&debugger.evaluate("n", 0).unwrap()).unwrap();
        end_search(&mut debugger);
        assert!(matches!(debugger.breakpoint_here(), Some(Reason::Breakpoint(_))));
    }
}

#[test]
fn follows_objects_that_the_collector_moves_up_to_a_fault_and_back() {
    let program = load(SHAPES, Language::Vyp);
    let mut debugger = start(&program);
    run_to(&mut debugger, Place::Name("Box.grow".into()), None);
    assert_eq!(locals(&debugger, 0), "this=Box by=2");
    assert_eq!(
        debugger.evaluate("id", 0).unwrap().location,
        debugger.evaluate("box.id", 1).unwrap().location
    );

    let Reason::Failed(error) = go(&mut debugger, Motion::Continue, Forwards) else { panic!() };
    assert_eq!(error.to_string(), program.runner().run().unwrap_err().to_string());
    assert_eq!(line(&debugger), 17);
    assert_eq!(
        listing(&debugger, &debugger.evaluate("box", 0).unwrap()),
        r#"id=2 name="a name of more than 7 characters" next=null"#
    );
    assert_eq!(writes(&mut debugger, "box.id", Backwards), [16, 5, 10]);
    let changes = debugger.changes_at(debugger.time() - 1);
    assert_eq!(changes.iter().map(|it| &it.after.name).collect::<Vec<_>>(), ["box.id"]);
}

#[test]
fn assigning_an_array_writes_its_elements_and_not_the_callers() {
    let text = "fun first(a: colour[2], b: colour[2]) -> colour { a = b; return a[0]; }
        let a: colour[2] = [#000001, #000002];
        let b: colour[2] = [#ff0000, #00ff00];
        let c: colour = first(b, a);
        a = b;
        __print 1;";
    let program = load(text, Language::Parl);
    let mut debugger = start(&program);
    run_to(&mut debugger, Place::Line(6), None);
    let notes = ["a[0]", "c"].map(|it| debugger.evaluate(it, 0).unwrap().note.unwrap());
    assert_eq!(notes, ["#ff0000", "#000001"]);
    assert_eq!(writes(&mut debugger, "a[1]", Backwards), [5, 2]);
}

#[test]
fn stands_at_the_call_that_overflows_the_stack() {
    let text = "void f(int n) {\n f(n + 1);\n}\nvoid main(void) { f(1); }";
    let program = load(text, Language::Vyp);
    let settings = Settings { max_memory: 1 << 18, ..Settings::default() };
    let mut debugger = Debugger::start(&program, &settings).unwrap();
    assert!(matches!(go(&mut debugger, Motion::Continue, Forwards), Reason::Failed(_)));
    assert_eq!((line(&debugger), locals(&debugger, 0)), (2, format!("n={}", debugger.depth() - 1)));
}

#[test]
fn a_run_may_end_before_its_first_step() {
    let program = load("fun f() -> int { return 1; }", Language::Parl);
    assert!(matches!(go(&mut start(&program), Motion::Step, Forwards), Reason::Finished));

    let settings = Settings { max_memory: 8, ..Settings::default() };
    let mut debugger = Debugger::start(&program, &settings).unwrap();
    assert!(matches!(go(&mut debugger, Motion::Step, Forwards), Reason::Failed(Error::Failed(_))));
}

#[test]
fn programs_print_and_fail_as_in_ordinary_runs() {
    let mut compared = 0;
    for case in Case::all("programs") {
        let program = debug::program(&case.compiler(), &case.name).unwrap();
        let input = case.beside("in").unwrap_or_default().into_bytes();

        let settings = Settings { engine: Engine::Vm, ..Settings::default() };
        let mut plain = Execution::start(&program, &settings).unwrap();
        plain.feed(&input);
        plain.close_input();
        let expected = match plain.run(1_000_000) {
            Stop::Finished => None,
            Stop::Failed(error) => Some(error.to_string()),
            _ => continue,
        };
        let mut debugger = Debugger::start(&program, &settings).unwrap();
        debugger.feed(&input);
        let error = match go(&mut debugger, Motion::Continue, Forwards) {
            Reason::Failed(error) => Some(error.to_string()),
            _ => None,
        };
        let output: Vec<u8> = debugger.take_output().into_iter().flat_map(|it| it.1).collect();
        assert_eq!((output, error), (plain.take_output(), expected), "{}", case.name);
        compared += 1;
    }
    assert!(compared > 10, "only {compared} programs were compared");
}

#[test]
fn a_call_writes_its_parameters_and_new_writes_the_fields() {
    let text = "class Cell : Object { int n; }\nint f(Cell cell, int k) {\nreturn cell.n / k; }
        void main(void) {\nCell cell = new Cell;\nprint(f(cell, 1));\n}";
    let program = load(text, Language::Vyp);
    let mut debugger = start(&program);
    run_to(&mut debugger, Place::Line(3), None);
    assert_eq!(writes(&mut debugger, "k", Backwards), [6]);
    assert_eq!(writes(&mut debugger, "cell.n", Backwards), [5]);

    let text =
        "fun f(a:int[2]) -> int { a[0] = 0;\nreturn a[1]; }\nlet b:int[2] = [3, 4];\n__print f(b);";
    let program = load(text, Language::Parl);
    let mut debugger = start(&program);
    run_to(&mut debugger, Place::Line(2), None);
    assert_eq!(writes(&mut debugger, "a[1]", Backwards), [4]);
}
