//! Source code that steps a counter.

use dat_emit::Emitter;
pub use dat_emit::{Function, Language};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::{Code, Limits, Measurement, Report, Result, Word};

/// Choices for [`Code::emit`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct EmitOptions {
    /// The language.
    pub language: Language,
    /// The module's name, or the start of the functions'. The default is `counter`.
    pub name: String,
    /// In C, call the user's `read_bit` and `write_bit` for exactly the tree's reads and writes.
    pub accessors: bool,
    /// The functions to give beside the step.
    pub functions: Vec<Function>,
    /// In C and Rust, hold a word in the narrowest unsigned type, in place of 64 bits.
    pub narrow: bool,
    /// Step from a word outside the cycle to the start word. Not with `accessors`.
    pub recover: bool,
    /// In Verilog and VHDL, reset without a clock edge.
    pub async_reset: bool,
    /// In Verilog and VHDL, the reset is `rst_n`, which acts when it is low.
    pub reset_low: bool,
    /// Stop at the last word, which steps to itself.
    pub saturate: bool,
    /// In Verilog and VHDL, keep the rank in a register beside the code, and output it as `rank`.
    pub shadow: bool,
    /// In Verilog and VHDL, add an input `down`, which makes the counter step back.
    pub up_down: bool,
    /// In Verilog, write a whole two-clock FIFO whose pointers count in this code.
    pub fifo: bool,
    /// Add a self-checking test to the file.
    pub testbench: bool,
    /// The command that the header gives for making the file again.
    pub command: Option<String>,
}

impl EmitOptions {
    /// The step alone, in `language`.
    pub fn new(language: Language) -> Self {
        Self {
            language,
            name: "counter".into(),
            accessors: false,
            functions: Vec::new(),
            narrow: false,
            recover: false,
            async_reset: false,
            reset_low: false,
            saturate: false,
            shadow: false,
            up_down: false,
            fifo: false,
            testbench: false,
            command: None,
        }
    }

    fn emitter(&self) -> Result<Emitter> {
        let emitter = Emitter::in_language(self.language, &self.name)
            .map_err(|error| error.at("`name=…`"))?;
        let emitter = emitter
            .with_functions(self.functions.iter().copied())
            .with_accessors(self.accessors)
            .with_narrow(self.narrow)
            .with_reset_low(self.reset_low)
            .with_saturate(self.saturate)
            .with_shadow(self.shadow)
            .with_up_down(self.up_down)
            .with_fifo(self.fifo)
            .with_recover(self.recover)
            .with_async_reset(self.async_reset)
            .with_testbench(self.testbench);
        emitter.check()?;
        Ok(self.command.iter().fold(emitter, Emitter::with_command))
    }
}

dat_model::setters!(EmitOptions {
    with_name(name: impl Into<String>) => name.into();
    with_accessors(accessors: bool);
    with_functions(functions: impl IntoIterator<Item = Function>) => functions.into_iter().collect();
    with_narrow(narrow: bool);
    with_recover(recover: bool);
    with_async_reset(async_reset: bool);
    with_reset_low(reset_low: bool);
    with_saturate(saturate: bool);
    with_shadow(shadow: bool);
    with_up_down(up_down: bool);
    with_fifo(fifo: bool);
    with_testbench(testbench: bool);
    with_command(command: impl Into<String>) => Some(command.into());
});

/// What [`Code::emit`] gives.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct EmitReport {
    /// The file.
    pub code: String,
    /// The figures in its header.
    pub figures: Measurement,
    /// The bits that differ between each word and the one half a cycle on, if known to be always the same.
    pub half_mask: Option<Word>,
    /// Warnings, a sentence each.
    pub notes: Vec<String>,
}

impl Code {
    /// Compiles the code to another language. Without a deadline the header's figures get 3 seconds.
    ///
    /// A deadline that passes before the code is chosen is an error. One that passes later leaves
    /// some of the header unknown.
    pub fn emit(&self, options: &EmitOptions, limits: &Limits) -> Result<EmitReport> {
        let emitter = self.label().into_iter().fold(options.emitter()?, Emitter::with_source);
        let caveat = self.list().and_then(|list| list.origin().caveat());
        let design = emitter.with_caveat(caveat).design(&self.counter(limits)?, limits)?;
        let (figures, half_mask) = (design.figures().clone(), design.half_mask().cloned());
        let note = match (&figures.lasso, figures.limit) {
            (Some(_), _) => {
                Some("warning: this counter never returns to its start word".to_owned())
            }
            (None, limit) => limit.map(|limit| {
                format!(
                    "note: the code is complete, but its header leaves figures unknown: \
                     measuring {limit}; `timeout=…` gives it longer"
                )
            }),
        };
        Ok(EmitReport {
            code: design.code(),
            figures,
            half_mask,
            notes: caveat.map(|caveat| format!("note: {caveat}")).into_iter().chain(note).collect(),
        })
    }
}

impl Serialize for EmitReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let half_mask = self.half_mask.as_ref().map(Word::to_string);
        json!({"figures": self.figures, "half_mask": half_mask, "notes": self.notes})
            .serialize(serializer)
    }
}

impl Report for EmitReport {}
