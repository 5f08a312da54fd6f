//! Verilog, VHDL and AIGER files as designs.
//!
//! Yosys elaborates Verilog, and GHDL turns VHDL into Verilog first. Neither may optimise, since
//! that would choose a value for each `x`. From the netlist this crate takes the logic that the code
//! depends on, finds its clock and reset, and refuses what one clock cannot stand for.
//!
//! This crate serves the other `dat` crates, and none of it is a stable API: use `dat-counters`.

mod aiger;
mod extract;
mod lower;
mod netlist;
mod number;
mod request;
mod tools;

use dat_model::text::first_few;
use dat_model::{Diagnostic, Error, Limits};
#[doc(hidden)]
pub use {
    aiger::is_aiger,
    request::{Extraction, File, Hdl, Request},
    tools::{read_hdl, remove_folders, set_fallback_yosys},
};

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// The design in an AIGER file, binary or text.
#[doc(hidden)]
pub fn read_aiger(bytes: &[u8], request: &Request, limits: &Limits) -> Result<Extraction> {
    if request.top.is_some() || !request.params.is_empty() {
        return Err(invalid(
            "an AIGER file is already elaborated, so `top=…` and `param=…` do not apply",
        ));
    }
    Ok(extract::design(&aiger::netlist(bytes)?, request, limits)?.expect("it has no memory"))
}

fn invalid(message: impl Into<String>) -> Diagnostic {
    Error::invalid(message).into()
}

/// The first few of `names`, with commas between.
fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let names: Vec<T> = names.into_iter().collect();
    if names.is_empty() { "none".to_owned() } else { first_few(12, names.iter().map(T::as_ref)) }
}
