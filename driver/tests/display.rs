//! What PArL programs draw, as bytecode and as PArIR.

use std::time::Duration;

use quern::{Compiler, DisplayEvent, Language, Pace, Picture, Program};

/// The program on our machine, and as PArIR.
fn both_ways(text: &str) -> [Program; 2] {
    let mut compiler = Compiler::new();
    compiler.set_file("source", text, Language::Parl).unwrap();
    compiler.set_file("target", &compiler.target_code("source").unwrap(), Language::ParIr).unwrap();
    ["source", "target"].map(|name| compiler.program(name).unwrap())
}

/// The log, with any warning of the machine after it, and the last picture.
fn run(program: &Program, (width, height): (usize, usize), seed: u64) -> (String, Picture) {
    let (mut log, mut warnings) = (Vec::new(), Vec::new());
    let runner = program.runner().display(width, height).seed(seed).delays(false);
    let mut runner = runner.output(&mut log).debug_output(&mut warnings);
    runner.run().unwrap();
    let picture = runner.picture().unwrap().clone();
    drop(runner);
    (String::from_utf8([log, warnings].concat()).unwrap(), picture)
}

#[test]
fn boxes_grow_right_and_up_from_the_bottom_left_and_are_clipped() {
    let text =
        "__clear #000001; __write_box 2, 1, 99, 99, #000002; __write_box -5, -5, 6, 6, #000003;
        __write 1, 2, #000004; __write 4, 0, #000005; __write_box 1, 1, -1, 1, #000006;
        __print __read 3, 2; __print __read 4, 0; __print __width * 10 + __height;";
    for program in both_ways(text) {
        let (log, picture) = run(&program, (4, 3), 0);
        // The PArIR machine also warns of the pixel that misses the display.
        assert_eq!(log.split("warning: line").next(), Some("2\n0\n43\n"));
        assert_eq!(picture.pixels(), [[1, 4, 2, 2], [1, 1, 2, 2], [3, 1, 1, 1]].concat());
    }
}

#[test]
fn one_seed_gives_one_log_and_one_picture_on_both_machines() {
    let text = "for (let i:int = 0; i < 50; i = i + 1) {
        __write_box __randi __width, __randi __height, __randi 9, 2, (__randi 16777216) as colour;
        __print (__randi 100) - (__randi 10);
    }";
    let [source, target] = both_ways(text);
    assert_eq!(run(&source, (20, 10), 7), run(&target, (20, 10), 7));
    assert_ne!(run(&source, (20, 10), 7), run(&source, (20, 10), 8));

    let [source, target] = both_ways(include_str!("../../examples/mandelbrot.parl"));
    assert_eq!(run(&source, (18, 12), 0), run(&target, (18, 12), 0));
}

#[test]
fn a_timeout_cuts_a_delay_short() {
    for program in both_ways("__delay 99999999; __print 1;") {
        let outcome = program.runner().timeout(Duration::from_millis(5)).run();
        assert_eq!(outcome.unwrap_err().exit_status(), 30);
    }
}

#[test]
fn a_viewer_can_step_through_parir() {
    let text = ".main\npush 1\nclear\npush 2\ndrop\nhalt";
    let mut compiler = Compiler::new();
    compiler.set_file("a", text, Language::ParIr).unwrap();
    let (program, mut steps) = (compiler.program("a").unwrap(), Vec::new());
    let viewer = |_: &Picture, event| {
        if let DisplayEvent::Step(offset) = event {
            steps.extend(text[offset..].lines().next());
        }
        if steps.len() < 2 { Pace::Step } else { Pace::Run }
    };
    program.runner().viewer(viewer).run().unwrap();
    assert_eq!(steps, ["push 2", "drop"]);
}
