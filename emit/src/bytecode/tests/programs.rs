//! Calls, the heap, limits and faults.

use quern_lower::mir::{Arithmetic, Class, Method, Storage};

use super::*;

const ARRAY: Type = Type::Array(Scalar::I64);

fn call(function: &str, args: &[Operand]) -> Op {
    Op::Call { function: function.into(), result: None, args: args.into() }
}

fn stressed() -> Options {
    Options { fixed_nursery: Some(0), ..Options::default() }
}

fn with_memory(max_memory: usize) -> Options {
    Options { max_memory, ..Options::default() }
}

/// `A`, with a field and a method, and its children `B` and `C`. `B` overrides the method.
fn classes() -> Outline {
    let class = |symbol: &str, parent: Option<usize>, function: Option<&str>| Class {
        symbol: symbol.into(),
        parent,
        fields: Vec::from_iter(
            parent.is_none().then(|| Storage { symbol: "A.next".into(), ty: Type::Object }),
        ),
        methods: Vec::from_iter(
            function.map(|it| Method { selector: "A.show".into(), function: it.into() }),
        ),
    };
    let show = |symbol: &str| {
        let mut method = Builder::new(symbol, &[Type::Object]);
        let name = method.string(symbol);
        method.print(name);
        method.0
    };
    Outline {
        classes: vec![
            class("A", None, Some("A.show")),
            class("B", Some(0), Some("B.show")),
            class("C", Some(0), None),
        ],
        builtin_methods: vec![show("A.show"), show("B.show")],
        constructor_chains: Vec::new(),
        ..Outline::default()
    }
}

/// Counts down to zero, or for ever from a negative number.
fn recursion(depth: i64) -> [Builder; 2] {
    let mut main = Builder::new("main", &[]);
    main.push(None, call("down:int", &[int(depth)]));
    let mut down = Builder::new("down:int", &[INT]);
    down.exit(branch(Comparison::Ne, [Var(0).into(), int(0)], 1, 2));
    let less = down.value(INT, Op::Arithmetic(Arithmetic::Sub, [Var(0).into(), int(1)]));
    down.push(None, call("down:int", &[less]));
    down.exit(Exit::Return(None));
    down.print(Var(0).into());
    [main, down]
}

#[test]
fn prints_fused_instructions() {
    let expected = "\
function down:int(i0) -> void
    0  JumpEqConst      i0, 0, @4
    1  AddConst         i1, i0, -1
    2  Call             _, down:int, i1
    3  ReturnConst      0
    4  Builtin          _, PrintInt, i0
    5  ReturnConst      0
";
    assert_eq!(translate(&recursion(0)[1].0).to_string(), expected);
}

#[test]
fn recursion_goes_a_million_deep() {
    let (output, result) = run(Outline::default(), &recursion(1_000_000), &Options::default());
    assert_eq!((output.as_str(), result.is_ok()), ("0", true));
}

#[test]
fn endless_recursion_overflows_and_blames_the_call() {
    let fault = run(Outline::default(), &recursion(-1), &with_memory(1 << 20)).1.unwrap_err();
    assert!(matches!(fault.kind, FaultKind::StackOverflow));
    let frame = &fault.frames[0];
    assert_eq!((frame.function, frame.name.as_str(), frame.site), (1, "down", 1));
    assert!(fault.omitted_frames > 30_000);
}

#[test]
fn loops_and_recursion_pause_when_their_fuel_runs_out() {
    let mut spin = Builder::new("main", &[]);
    spin.exit(Exit::Jump(BlockId(1)));
    spin.exit(Exit::Jump(BlockId(1)));
    for functions in [&[spin][..], &recursion(-1)] {
        let program = program(Outline::default(), functions);
        for engine in [Engine::Interpreter, Engine::Jit] {
            let mut machine =
                program.start(Console::default(), Options { engine, ..Options::default() });
            assert!(matches!(machine.run(1_000), Stop::OutOfFuel));
            assert!((1_000..1_100).contains(&machine.fuel_used()));
            assert!(!machine.out_of_time().frames.is_empty());
        }
    }
}

#[test]
fn a_growing_list_runs_out_of_memory() {
    let mut main = Builder::new("main", &[]);
    let head = main.value(Type::Object, Op::Copy(Const::Null.into()));
    main.exit(Exit::Jump(BlockId(1)));
    let node = main.value(Type::Object, Op::New("A".into()));
    main.push(None, Op::SetField("A.next".into(), [node, head]));
    main.push(head.as_var(), Op::Copy(node));
    main.exit(Exit::Jump(BlockId(1)));
    let fault = run(classes(), &[main], &with_memory(1 << 20)).1.unwrap_err();
    assert!(matches!(fault.kind, FaultKind::OutOfMemory));
}

#[test]
fn methods_dispatch_and_casts_check() {
    let mut main = Builder::new("main", &[]);
    main.value(Type::Object, Op::Downcast("B".into(), Const::Null.into()));
    for class in ["B", "C"] {
        let object = main.value(Type::Object, Op::New(class.into()));
        let object = main.value(Type::Object, Op::Downcast("A".into(), object));
        let args = [object].into();
        main.push(None, Op::CallVirtual { selector: "A.show".into(), result: None, args });
        main.value(Type::Object, Op::Downcast("B".into(), object));
    }
    let (output, result) = run(classes(), &[main], &stressed());
    assert_eq!(output, "B.showA.show");
    assert_eq!(result.unwrap_err().to_string(), "cannot cast an object of class `C` to `B`");
}

#[test]
fn null_has_no_fields_or_methods() {
    let null = Operand::from(Const::Null);
    for op in [
        Op::GetField("A.next".into(), null),
        Op::SetField("A.next".into(), [null, null]),
        Op::CallVirtual { selector: "A.show".into(), result: None, args: [null].into() },
    ] {
        let mut main = Builder::new("main", &[]);
        main.push(None, op);
        let fault = run(classes(), &[main], &Options::default()).1.unwrap_err();
        assert!(matches!(fault.kind, FaultKind::NullReference));
    }
}

#[test]
fn a_global_array_survives_collections_and_checks_its_index() {
    for bad_index in [-1, 3] {
        let mut main = Builder::new("main", &[]);
        main.value(ARRAY, Op::NewArray(5));
        let array = main.value(ARRAY, Op::NewArray(3));
        main.push(None, Op::SetElement([array, int(2), int(7)]));
        main.push(None, Op::SetGlobal("g".into(), array));
        main.value(ARRAY, Op::NewArray(9));
        let array = main.value(ARRAY, Op::GetGlobal("g".into()));
        for index in [0, 2, bad_index] {
            let element = main.value(INT, Op::GetElement([array, Const::I32(index).into()]));
            main.print(element);
        }
        let globals = vec![Storage { symbol: "g".into(), ty: ARRAY }];
        let (output, result) = run(Outline { globals, ..Outline::default() }, &[main], &stressed());
        assert_eq!(output, "07");
        assert_eq!(
            result.unwrap_err().to_string(),
            format!("index {bad_index} is out of range for an array of length 3")
        );
    }
}

#[test]
fn a_line_is_read_once_though_the_heap_is_full() {
    let mut main = Builder::new("main", &[]);
    let line = main.value(Type::Str, Op::Builtin(Builtin::ReadLine, [].into()));
    main.print(line);
    assert_eq!(run(Outline::default(), &[main], &stressed()).0, "a line that is not short");
}

#[test]
fn thousands_of_references_live_across_thousands_of_blocks_are_passed_on() {
    const COUNT: u32 = 10_000;
    let number = |index: u32| 1_000_000_000 + i64::from(index);
    let mut main = Builder::new("main", &[]);
    let mut show = Builder::new("show", &[Type::Str; COUNT as usize]);
    let mut strings = Vec::new();
    for index in 0..COUNT {
        main.value(ARRAY, Op::NewArray(20));
        let op = Op::Builtin(Builtin::IntToString, [int(number(index))].into());
        strings.push(main.value(Type::Str, op));
        main.exit(Exit::Jump(BlockId(index + 1)));
        show.value(ARRAY, Op::NewArray(200));
        show.print(Var(index).into());
    }
    main.push(None, call("show", &strings));
    assert!(translate(&main.0).clears_references);
    let expected: String = (0..COUNT).map(|index| number(index).to_string()).collect();
    assert!(run(Outline::default(), &[main, show], &Options::default()).0 == expected);
}

#[test]
fn a_limit_in_fuel_gives_the_same_verdict_on_both_engines() {
    let program = program(Outline::default(), &recursion(20));
    let (_, _, needed) = run_in_slices(&program, Options::default(), u64::MAX);
    for engine in [Engine::Interpreter, Engine::Jit] {
        for limit in 1..needed + 5 {
            let mut machine =
                program.start(Console::default(), Options { engine, ..Options::default() });
            assert_eq!(matches!(machine.run(limit), Stop::Finished), limit >= needed);
        }
    }
}

#[test]
#[should_panic(expected = "resumed after its run had ended")]
fn a_finished_machine_cannot_be_resumed() {
    let program = program(Outline::default(), &recursion(0));
    let mut machine = program.start(Console::default(), Options::default());
    assert!(matches!(machine.run(u64::MAX), Stop::Finished));
    machine.run(1);
}
