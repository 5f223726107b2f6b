//! Cranelift, and the memory that holds its machine code.

use std::mem::ManuallyDrop;

use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::codegen::{Entry, Surroundings, generate};
use super::context::Code;
use super::deoptimise::Record;
use super::graph::Graph;

const SETTINGS: [(&str, &str); 5] = [
    ("opt_level", "speed"),
    ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
    ("unwind_info", "false"),
    // Windows wants a large frame's pages touched in order.
    ("enable_probestack", "true"),
    ("probestack_strategy", "inline"),
];

/// What a call puts on the processor's stack besides the callee's frame: two addresses.
const CALL_BYTES: usize = 16;

pub struct Compiled {
    pub code: Code,
    pub records: Vec<Record>,
    /// How much of the processor's stack one call of it takes.
    pub frame_bytes: usize,
}

/// Dropping it frees all the code that it has made.
pub struct Backend {
    module: ManuallyDrop<JITModule>,
    context: cranelift_codegen::Context,
}

impl Backend {
    pub fn new() -> Result<Backend, String> {
        if cfg!(not(all(target_pointer_width = "64", target_endian = "little"))) {
            return Err("it needs a 64-bit, little-endian processor".to_owned());
        }
        let mut flags = settings::builder();
        for (name, value) in SETTINGS {
            flags.set(name, value).expect("Cranelift has this setting");
        }
        let isa = cranelift_native::builder()?.finish(settings::Flags::new(flags));
        let isa = isa.map_err(|error| error.to_string())?;
        let module = JITModule::new(JITBuilder::with_isa(isa, default_libcall_names()));
        Ok(Backend { context: module.make_context(), module: ManuallyDrop::new(module) })
    }

    pub fn compile(
        &mut self,
        graph: &Graph,
        entry: Entry,
        surroundings: &Surroundings<'_>,
    ) -> Result<Compiled, String> {
        let Backend { module, context } = self;
        module.clear_context(context);
        let (id, records) = generate(graph, entry, surroundings, module, &mut context.func)?;
        module.define_function(id, context).map_err(|error| format!("{error:?}"))?;
        module.finalize_definitions().map_err(|error| error.to_string())?;
        let layout = context.compiled_code().and_then(|code| code.buffer.frame_layout());
        let frame_bytes =
            layout.ok_or("Cranelift gave no frame size")?.frame_to_fp_offset as usize + CALL_BYTES;
        // SAFETY: `generate` gives a function the convention and the parameters of `Code`.
        let code =
            unsafe { std::mem::transmute::<*const u8, Code>(module.get_finalized_function(id)) };
        Ok(Compiled { code, records, frame_bytes })
    }
}

impl Drop for Backend {
    fn drop(&mut self) {
        // SAFETY: the `Jit` that knows where the code is goes with this, and none of it is running.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}
