// The programs are read from files.
#![allow(clippy::disallowed_methods)]

use super::*;
use crate::{Compiler, Language};

#[test]
#[cfg(feature = "jit")]
fn programs_survive_a_collection_at_every_allocation() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/programs");
    let files = ["vyp", "vc", "parl"].map(|folder| root.join(folder).read_dir().unwrap());
    let mut runs = 0;
    for path in files.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let beside = |ending| std::fs::read_to_string(path.with_extension(ending));
        let (Some(language), Err(_)) = (Language::detect(&path, ""), beside("base")) else {
            continue;
        };
        let mut compiler = Compiler::new();
        compiler.set_file("a", &std::fs::read_to_string(&path).unwrap(), language).unwrap();
        let (program, input) = (compiler.program("a").unwrap(), beside("in").unwrap_or_default());
        // With a few words between collections, machine code gets to allocate too.
        for (engine, nursery) in [(Engine::Vm, 0), (Engine::Jit, 0), (Engine::Jit, 40)] {
            let mut output = Vec::new();
            let mut runner = program.runner().input(input.as_bytes()).output(&mut output);
            runner.settings.fixed_nursery = Some(nursery);
            let status = runner.engine(engine).run().map_or_else(|it| it.exit_status(), |()| 0);
            assert_eq!(status.to_string(), beside("code").unwrap_or("0".into()).trim());
            assert_eq!(output, beside("out").unwrap().as_bytes(), "{path:?} on {engine:?}");
            runs += 1;
        }
    }
    assert!(runs > 30);
}

#[test]
fn a_stop_flag_and_a_timeout_stay_apart() {
    let mut compiler = Compiler::new();
    compiler.set_file("a", "LABEL again\nJUMP again", Language::VypCode).unwrap();
    let (program, flag) = (compiler.program("a").unwrap(), Arc::new(AtomicBool::new(false)));
    let run = |timeout| program.runner().stop_flag(Arc::clone(&flag)).timeout(timeout).run();

    assert!(matches!(run(Duration::from_millis(1)), Err(Error::Failed(_))));
    assert!(!flag.swap(true, Ordering::Relaxed));
    assert!(matches!(run(Duration::MAX), Err(Error::Stopped)));
}
