//! The outside programs that turn source files into a netlist.

mod doubts;
mod folder;
mod ghdl;
mod repair;
mod values;
mod widen;
mod yosys;

use dat_model::Limits;
use folder::Folder;
pub use folder::remove_folders;
use yosys::Yosys;
pub use yosys::set_fallback_yosys;

use crate::{Extraction, File, Hdl, Request, Result, extract, invalid};

/// The design in `files`, of which the first is the main one.
pub fn read_hdl(
    language: Hdl,
    files: &[File],
    request: &Request,
    limits: &Limits,
) -> Result<Extraction> {
    let is_foreign = |file: &&File| Hdl::of(&file.path).is_some_and(|its| its != language);
    if let Some(other) = files.iter().find(is_foreign).map(|file| file.path.display()) {
        return Err(invalid(format!(
            "Verilog and VHDL cannot be mixed, so {other} cannot be included"
        )));
    }
    let (mut folder, is_vhdl) = (Folder::new()?, language == Hdl::Vhdl);
    let extension = if is_vhdl { "vhd" } else { "v" };
    let mut sources =
        files.iter().map(|file| folder.add(file, extension)).collect::<Result<Vec<_>>>()?;
    // The main file comes last, after the packages and macros that it uses.
    sources.rotate_left(1);
    let mut yosys = Yosys { folder, sources, is_modern: !is_vhdl, limits };
    // GHDL sets the generics itself, and Yosys reads only what GHDL has written.
    let (top, params) = if is_vhdl {
        let (verilog, top) = ghdl::synthesise(&yosys.folder, &yosys.sources, request, limits)?;
        yosys.folder.add_generated("dat_netlist.v", &verilog)?;
        yosys.sources = vec!["dat_netlist.v".to_owned()];
        (top, &[][..])
    } else {
        (yosys.top(request.top.as_deref())?, &request.params[..])
    };

    // A memory that only holds a FIFO's data is best left whole.
    for spells_out_memories in [false, true] {
        let mut netlist = yosys.flat(&top, params, spells_out_memories)?;
        netlist.hides_latches = is_vhdl;
        for (name, signal) in &mut netlist.signals {
            signal.hide_name |= u8::from(is_vhdl && ghdl::is_made_up(name));
        }
        let Some(mut reading) = extract::design(&netlist, request, limits)? else { continue };
        reading.files = yosys.folder.files();
        if is_vhdl && request.select.as_ref().is_some_and(|select| select.contains('[')) {
            let note = "in VHDL the indices of the code count from 0 at the right end of a signal, \
                        whatever range it was declared with";
            reading.notes.push(note.to_owned());
        }
        return Ok(reading);
    }
    Err(invalid("the code depends on a memory that Yosys does not turn into registers"))
}
