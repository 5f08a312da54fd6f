//! From a netlist to a design: the code, its clock, its reset and its start.

mod choices;
mod cone;
mod logic;
mod reset;
mod start;
mod ternary;

use std::collections::BTreeSet;

use cone::{Cone, clock_name};
use dat_circuit::Design;
use dat_model::Limits;
use dat_model::gates::Gate;
use dat_model::text::counted;
use logic::Logic;
use ternary::{Fixed, Level};

use crate::lower::Lowering;
use crate::netlist::{Direction, Netlist, find};
use crate::{Extraction, Request, Result, invalid, listed};

/// `None` if the code depends on a memory.
pub(crate) fn design(
    netlist: &Netlist,
    request: &Request,
    limits: &Limits,
) -> Result<Option<Extraction>> {
    let (code, bits) = choices::code(netlist, request.select.as_deref())?;
    let mut lowering = Lowering::new(netlist, limits);
    for (name, value) in &request.holds {
        choices::hold(netlist, &mut lowering, name, value)?;
    }
    let word = bits.iter().map(|&bit| lowering.wire(bit, None)).collect::<Result<Vec<_>>>()?;
    let Some(cone) = Cone::of(&mut lowering, &word)? else { return Ok(None) };
    if cone.registers.is_empty() {
        return Err(invalid(format!(
            "{code} depends on no register, so it is no counter: choose another signal with `select=SIGNAL`"
        )));
    }
    let clock =
        cone.clock.and_then(|clock| Some((clock_name(&lowering, clock)?, clock.is_inverted())));
    let logic = Logic::new(&lowering, cone, &word);
    let reset = match &request.reset {
        Some((name, _)) if find(netlist.signals.iter(), name).is_none() => {
            let inputs = choices::inputs(netlist);
            return Err(invalid(format!(
                "there is no reset {name:?}, but the inputs are: {inputs}"
            )));
        }
        Some((name, level)) => reset::named(&logic, name, *level)?,
        None => reset::found(&logic)?,
    };
    let start = start::start(&logic, reset)?;
    start::expect_no_override(&logic, &start, reset, limits)?;

    let module =
        if netlist.name.is_empty() { String::new() } else { format!(" of {}", netlist.name) };
    let mut taken = vec![format!("the code is {code}{module}, {}", counted(word.len(), "bit"))];
    taken.extend(clock.map(|(name, falls)| {
        format!("the clock is {name}{}", if falls { ", falling" } else { "" })
    }));
    taken.push(match reset {
        Some((input, level)) => {
            let level = if level { "high" } else { "low" };
            format!("the reset is {}, active {level}", logic.signal(input).name)
        }
        None => "there is no reset, so it starts from the initial values".to_owned(),
    });
    let remarks = remarks(&logic, &start, reset, &code);
    let (gates, signals) = logic.finish(start::released(reset));
    let design = Design::new(gates, start, signals, limits)?;
    let notes = [vec![taken.join("; ")], freedoms(&design, netlist, request), remarks].concat();
    Ok(Some(Extraction { design, notes, files: Vec::new() }))
}

fn freedoms(design: &Design, netlist: &Netlist, request: &Request) -> Vec<String> {
    let (unknown, free): (Vec<_>, Vec<_>) =
        design.free_inputs().partition(|input| input.is_unknown);
    let free = free.iter().map(|input| match netlist.ports.get(&input.name) {
        Some(port) if port.direction != Direction::Output => input.name.clone(),
        _ => format!("{} (a register of another clock)", input.name),
    });
    let mut inputs = format!("free inputs: {}", listed(free.collect::<BTreeSet<_>>()));
    if !request.holds.is_empty() {
        inputs += "; held: ";
        inputs += &listed(request.holds.iter().map(|(name, value)| format!("{name} = {value}")));
    }
    let mut notes = vec![inputs];
    if !unknown.is_empty() {
        let names = listed(unknown.iter().map(|input| &input.name));
        notes.push(format!("{names} may be either value in each clock"));
    }
    notes
}

fn remarks(logic: &Logic<'_>, start: &[Level], reset: Fixed, code: &str) -> Vec<String> {
    let mut remarks = Vec::new();
    let (forced, mut open, mut spared) =
        (start::forced_by(logic, reset), BTreeSet::new(), BTreeSet::new());
    for ((register, level), forced) in logic.registers.iter().zip(start).zip(forced) {
        if level.is_none() {
            open.insert(register.name);
        } else if reset.is_some() && forced.is_none() {
            spared.insert(register.name);
        }
    }
    if !open.is_empty() {
        remarks.push(format!(
            "not reset, and so tried with every value at the start: {}",
            listed(open)
        ));
    }
    if !spared.is_empty() {
        let spared = listed(spared);
        remarks.push(format!(
            "not reset, so the answers hold from power-up and not after a later reset: {spared}"
        ));
    }
    if logic.word.gates().iter().any(|gate| !matches!(gate, Gate::False | Gate::Input(_))) {
        remarks.push(format!(
            "{code} does not come straight from registers, so it can glitch: even if it is Gray in \
             simulation, it is unsafe to pass to another clock"
        ));
    }
    remarks
}
