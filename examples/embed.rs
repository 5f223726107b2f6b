//! Quern inside another program: check a text, mend it, and run it under limits.

use std::time::Duration;

use quern::{Compiler, Error, Language};

const NAME: &str = "square.vyp";
const TEXT: &str = "void main(void) { int side = readInt(); print(side * sidee); }";

fn main() -> Result<(), Error> {
    let mut compiler = Compiler::new();
    compiler.set_file(NAME, TEXT, Language::Vyp)?;

    // Going backwards keeps the offsets of the earlier diagnostics valid.
    for diagnostic in compiler.check(NAME)?.diagnostics().iter().rev() {
        let (start, end) = (diagnostic.primary.start, diagnostic.primary.end);
        println!("{}:{}: {}", start.line, start.column, diagnostic.message);
        if let Some(replacement) = &diagnostic.replacement {
            compiler.edit_file(NAME, start.offset..end.offset, replacement)?;
        }
    }
    println!("mended: {}", compiler.text(NAME)?);
    println!("{} lines of VYPcode", compiler.target_code(NAME)?.lines().count());

    let (program, mut output) = (compiler.program(NAME)?, Vec::new());
    let runner = program.runner().input("12\n".as_bytes()).output(&mut output);
    runner.timeout(Duration::from_secs(1)).max_memory(16 << 20).run()?;
    println!("it prints {}", String::from_utf8_lossy(&output));
    Ok(())
}
