//! Cranelift, and the memory that holds its machine code.

use std::mem::ManuallyDrop;

use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use super::context::Code;
use super::translate::{Draft, Environment, translate};
use super::unit::Unit;

const SETTINGS: [(&str, &str); 5] = [
    ("opt_level", "speed"),
    ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
    ("unwind_info", "false"),
    // Windows wants a large frame's pages touched in order.
    ("enable_probestack", "true"),
    ("probestack_strategy", "inline"),
];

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

    /// `None` if the unit turns out too large. It replaces any earlier draft.
    pub fn translate(&mut self, unit: &Unit, env: &Environment<'_>) -> Option<Draft> {
        self.module.clear_context(&mut self.context);
        translate(unit, env, &mut self.module, &mut self.context.func)
    }

    /// Makes the machine code of the last draft.
    pub fn finish(&mut self, Draft { id, .. }: Draft) -> Result<Code, String> {
        let Backend { module, context } = self;
        module.define_function(id, context).map_err(|error| format!("{error:?}"))?;
        module.finalize_definitions().map_err(|error| error.to_string())?;
        let code = module.get_finalized_function(id);
        // SAFETY: `translate` gives a function the C convention and the parameters of `Code`.
        Ok(unsafe { std::mem::transmute::<*const u8, Code>(code) })
    }
}

impl Drop for Backend {
    fn drop(&mut self) {
        // SAFETY: the `Jit` that knows where the code is goes with this, and none of it is running.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}
