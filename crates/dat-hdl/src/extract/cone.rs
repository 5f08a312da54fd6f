//! The registers that the code depends on, and their one clock.

use dat_model::gates::{Gate, Wire};

use crate::lower::{Driver, Leaf, Lowering};
use crate::netlist::{Bit, Cell, Place, fault};
use crate::{Result, invalid};

/// The wire whose rising edge a register waits for. AIGER's registers have none.
pub(super) type Clock = Option<Wire>;

pub(super) struct Register<'a> {
    pub(super) leaf: usize,
    pub(super) name: &'a str,
    pub(super) place: Option<&'a Place>,
    pub(super) initial: Option<bool>,
    /// Its value after a clock.
    pub(super) next: Wire,
    /// Its value at once, which a set or a clear may override.
    pub(super) forced: Wire,
    /// The sets and clears, which do not wait for the clock.
    pub(super) controls: Vec<Wire>,
}

/// All that the code depends on.
pub(super) struct Cone<'a> {
    pub(super) clock: Clock,
    pub(super) registers: Vec<Register<'a>>,
    /// The leaves that are free: inputs, unknown values and registers of other clocks.
    pub(super) free: Vec<usize>,
}

impl<'a> Cone<'a> {
    /// `None` if it holds a memory.
    pub(super) fn of(lowering: &mut Lowering<'a>, word: &[Wire]) -> Result<Option<Self>> {
        let (mut registers, mut free, mut clock) = (Vec::<Register>::new(), Vec::new(), None);
        let (mut wires, mut is_seen, mut is_word) = (word.to_vec(), Vec::new(), true);
        while !wires.is_empty() {
            is_seen.resize(lowering.leaves.len(), false);
            for leaf in lowering.gates.support(&std::mem::take(&mut wires)) {
                if std::mem::replace(&mut is_seen[leaf], true) {
                    continue;
                }
                let (net, cell, bit) = match lowering.leaves[leaf].clone() {
                    Leaf::Memory => return Ok(None),
                    Leaf::Flaw(place, message) => return Err(fault(place, message)),
                    Leaf::Register(net, cell, bit) => (net, cell, bit),
                    Leaf::Input(_) | Leaf::Unknown(_) => {
                        free.push(leaf);
                        continue;
                    }
                };
                let (name, own) = (lowering.nets.called(net), clock_of(lowering, cell, net)?);
                let main = *clock.get_or_insert(own);
                if own == main {
                    let register = register(lowering, leaf, net, cell, bit)?;
                    wires.extend(register.controls.iter().chain([&register.next]));
                    registers.push(register);
                    continue;
                }
                let (first, place) = (registers[0].name, cell.attributes.place.as_ref());
                if own == main.map(|main| !main) {
                    let why =
                        "change on opposite edges of one clock, and both edges cannot be modelled";
                    return Err(fault(place, format!("{first} and {name} {why}")));
                }
                if is_word {
                    let why = "which have different clocks";
                    return Err(fault(
                        place,
                        format!("the code is made of {first} and {name}, {why}"),
                    ));
                }
                free.push(leaf);
            }
            is_word = false;
        }
        registers.sort_by_key(|register| register.leaf);
        let cone = Self { clock: clock.flatten(), registers, free };
        cone.expect_one_clock(lowering)?;
        Ok(Some(cone))
    }

    /// The clock must not also be data, and no register of it may be held.
    fn expect_one_clock(&self, lowering: &mut Lowering<'a>) -> Result<()> {
        if let Some(clock) = self.clock
            && self.free.iter().any(|&leaf| lowering.gates.input(leaf).gate() == clock.gate())
        {
            let name = clock_name(lowering, clock).unwrap_or_default();
            return Err(invalid(format!(
                "the clock {name} is also used as data, which cannot be modelled"
            )));
        }
        let mut held: Vec<usize> = lowering.held.keys().copied().collect();
        held.sort_unstable();
        for net in held {
            if let Some(Driver::Cell(cell, _)) = lowering.nets.driver(net)
                && (self.registers.is_empty() || clock_of(lowering, cell, net)? == self.clock)
            {
                let name = lowering.nets.called(net);
                return Err(invalid(format!(
                    "{name} is a register of the code's own clock, and no input to hold"
                )));
            }
        }
        Ok(())
    }
}

/// The input that `clock` is, if it is one.
pub(super) fn clock_name<'a>(lowering: &Lowering<'a>, clock: Wire) -> Option<&'a str> {
    let Gate::Input(leaf) = lowering.gates.gates()[clock.gate()] else { return None };
    let Leaf::Input(net) = lowering.leaves[leaf] else { return None };
    Some(lowering.nets.called(net))
}

fn clock_of(lowering: &mut Lowering<'_>, cell: &Cell, net: usize) -> Result<Clock> {
    let (&[bit], place) = (cell.port("CLK"), cell.attributes.place.as_ref()) else {
        return Ok(None);
    };
    let clock = lowering.wire(bit, place)?.inverted_if(!cell.flag("CLK_POLARITY"));
    if clock_name(lowering, clock).is_some() {
        return Ok(Some(clock));
    }
    let name = lowering.nets.called(net);
    Err(fault(
        place,
        match clock.value() {
            Some(_) => format!("the clock of {name} is fixed, and never has an edge"),
            None => format!(
                "{name} has a gated or derived clock, which cannot be modelled: clock it by an input, with an enable"
            ),
        },
    ))
}

fn register<'a>(
    lowering: &mut Lowering<'a>,
    leaf: usize,
    net: usize,
    cell: &'a Cell,
    bit: usize,
) -> Result<Register<'a>> {
    let place = cell.attributes.place.as_ref();
    // Each override as the port that asks for it, the bit of that port, and the value. The last wins.
    let overrides = match &*cell.kind {
        "$adff" => vec![("ARST", 0, Bit::Level(cell.digits("ARST_VALUE").nth(bit).unwrap_or('x')))],
        "$aldff" => vec![("ALOAD", 0, cell.port("AD")[bit])],
        "$dffsr" => vec![("SET", bit, Bit::Level('1')), ("CLR", bit, Bit::Level('0'))],
        _ => Vec::new(),
    };
    let (mut next, mut forced) =
        (lowering.wire(cell.port("D")[bit], place)?, lowering.gates.input(leaf));
    let mut controls = Vec::new();
    for (port, index, value) in overrides {
        let is_low = !cell.flag(&format!("{port}_POLARITY"));
        let control = lowering.wire(cell.port(port)[index], place)?.inverted_if(is_low);
        let value = lowering.wire(value, place)?;
        [next, forced] = [next, forced].map(|wire| lowering.gates.select(control, value, wire));
        controls.push(control);
    }
    let (name, initial) = (lowering.nets.called(net), lowering.nets.initial(net));
    Ok(Register { leaf, name, place, initial, next, forced, controls })
}
