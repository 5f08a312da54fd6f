//! What drives each net, and what it is called.

use rustc_hash::FxHashMap;

use crate::netlist::{Bit, Cell, Direction, Netlist, Place, Signal};

#[derive(Clone, Copy)]
pub(crate) enum Driver<'a> {
    Input,
    /// This bit of a cell's output.
    Cell(&'a Cell, usize),
    Several(Option<&'a Place>),
}

/// A net as a bit of a signal, counted from the right.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) signal: &'a Signal,
    pub(crate) bit: usize,
}

#[derive(Default)]
pub(crate) struct Nets<'a> {
    drivers: FxHashMap<usize, Driver<'a>>,
    names: FxHashMap<usize, Name<'a>>,
    initial: FxHashMap<usize, bool>,
}

impl<'a> Nets<'a> {
    pub(crate) fn new(netlist: &'a Netlist) -> Self {
        let mut nets = Self::default();
        for port in netlist.ports.values().filter(|port| port.direction != Direction::Output) {
            port.bits.iter().for_each(|&bit| nets.drive(bit, Driver::Input, None));
        }
        for cell in netlist.cells.values() {
            let outputs = cell.port_directions.iter().filter(|(_, way)| **way != Direction::Input);
            for (index, &bit) in outputs.flat_map(|(port, _)| cell.port(port).iter().enumerate()) {
                nets.drive(bit, Driver::Cell(cell, index), cell.attributes.place.as_ref());
            }
        }
        let mut ranks = FxHashMap::default();
        for (text, signal) in &netlist.signals {
            for (&bit, digit) in signal.bits.iter().zip(signal.attributes.init.chars().rev()) {
                if let (Bit::Net(net), '0' | '1') = (bit, digit) {
                    nets.initial.insert(net, digit == '1');
                }
            }
            // A net goes by the name under which it is driven, unless a tool made that up.
            for (index, &bit) in signal.bits.iter().enumerate() {
                let Bit::Net(net) = nets.source(bit) else { continue };
                let is_port = netlist.ports.contains_key(text);
                let rank = (signal.hide_name, bit != Bit::Net(net), is_port, text.len());
                if ranks.get(&net).is_none_or(|best| rank < *best) {
                    ranks.insert(net, rank);
                    nets.names.insert(net, Name { text, signal, bit: index });
                }
            }
        }
        nets
    }

    fn drive(&mut self, bit: Bit, driver: Driver<'a>, place: Option<&'a Place>) {
        if let Bit::Net(net) = bit {
            self.drivers
                .entry(net)
                .and_modify(|old| *old = Driver::Several(place))
                .or_insert(driver);
        }
    }

    pub(crate) fn driver(&self, net: usize) -> Option<Driver<'a>> {
        self.drivers.get(&net).copied()
    }

    pub(crate) fn initial(&self, net: usize) -> Option<bool> {
        self.initial.get(&net).copied()
    }

    /// What `bit` is a copy of. An `x` is not followed, so that all its copies have one value.
    pub(crate) fn source(&self, mut bit: Bit) -> Bit {
        // The bound ends a ring of copies.
        for _ in 0..self.drivers.len() {
            let Bit::Net(net) = bit else { break };
            let Some(Driver::Cell(cell, index)) = self.driver(net) else { break };
            if !cell.is_buffer() || matches!(cell.port("A")[index], Bit::Level('x' | 'z')) {
                break;
            }
            bit = cell.port("A")[index];
        }
        bit
    }

    pub(crate) fn name(&self, net: usize) -> Option<Name<'a>> {
        self.names.get(&net).copied()
    }

    /// The signal of `net`, for a message.
    pub(crate) fn called(&self, net: usize) -> &'a str {
        let name = self.name(net).filter(|name| !name.text.starts_with('$'));
        name.map_or("a signal", |name| name.text)
    }
}
