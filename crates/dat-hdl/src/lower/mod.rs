//! From a netlist to gates, for just the logic that is asked for.
//!
//! A cell first becomes a *draft*: gates on the nets at its ports. Drafts are then joined bit by bit,
//! so that `b = g ^ (b >> 1)` is no loop. Joining ends at *leaves*, which are the inputs of the result.

mod cells;
mod nets;

use cells::{Operation, Outcome};
use dat_model::gates::{Builder, Gate, Wire};
use dat_model::{Limit, Limits, Meter};
pub(crate) use nets::{Driver, Nets};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::netlist::{Bit, Cell, Netlist, Place};

/// Where logic ends. A flaw is a leaf too, since it does no harm unless the code depends on it.
#[derive(Clone)]
pub(crate) enum Leaf<'a> {
    Input(usize),
    /// A net, which is this bit of a register.
    Register(usize, &'a Cell, usize),
    /// A value that may be 0 or 1, and what to call it.
    Unknown(String),
    Memory,
    Flaw(Option<&'a Place>, String),
}

#[derive(Clone, Copy)]
enum Joined {
    No,
    Begun,
    Is(Wire),
}

pub(crate) struct Lowering<'a> {
    pub(crate) nets: Nets<'a>,
    pub(crate) gates: Builder,
    /// One for each input of `gates`.
    pub(crate) leaves: Vec<Leaf<'a>>,
    /// The nets that the user fixes.
    pub(crate) held: FxHashMap<usize, bool>,
    drafts: Builder,
    /// For each input of `drafts`, its net, unless it is joined from the start.
    ends: Vec<Option<usize>>,
    end_of: FxHashMap<usize, Wire>,
    /// The draft of each net that a lowered cell drives.
    drafted: FxHashMap<usize, Wire>,
    /// For each gate of `drafts`.
    joined: Vec<Joined>,
    hides_latches: bool,
    limits: &'a Limits,
}

impl<'a> Lowering<'a> {
    pub(crate) fn new(netlist: &'a Netlist, limits: &'a Limits) -> Self {
        Self {
            nets: Nets::new(netlist),
            gates: Builder::new(0),
            leaves: Vec::new(),
            held: FxHashMap::default(),
            drafts: Builder::new(0),
            ends: Vec::new(),
            end_of: FxHashMap::default(),
            drafted: FxHashMap::default(),
            joined: vec![Joined::Is(Wire::FALSE)],
            hides_latches: netlist.hides_latches,
            limits,
        }
    }

    /// The logic of `bit`, which is used at `place`.
    pub(crate) fn wire(&mut self, bit: Bit, place: Option<&Place>) -> Result<Wire> {
        let draft = self.draft(bit, place);
        let (mut path, mut meter) = (vec![draft.gate()], Meter::lenient(self.limits));
        while let Some(&index) = path.last() {
            meter.spend(1)?;
            if let Joined::Is(_) = self.state(index) {
                path.pop();
                continue;
            }
            self.joined[index] = Joined::Begun;
            let gate = self.drafts.gates()[index];
            let operands = match gate {
                Gate::Input(end) => {
                    vec![self.definition(self.ends[end].expect("it is not joined"))?]
                }
                _ => gate.operands().to_vec(),
            };
            let mut wires = Vec::new();
            for operand in &operands {
                wires.push(match self.state(operand.gate()) {
                    Joined::Is(wire) => wire.inverted_if(operand.is_inverted()),
                    Joined::Begun => self.looped(&path, operand.gate()),
                    Joined::No => break,
                });
            }
            self.joined[index] = Joined::Is(match (gate, &wires[..]) {
                (Gate::Input(_), &[wire]) => wire,
                (Gate::And(_), &[a, b]) => self.gates.and(a, b),
                (Gate::Xor(_), &[a, b]) => self.gates.xor(a, b),
                (Gate::Select(_), &[test, a, b]) => self.gates.select(test, a, b),
                _ => {
                    path.push(operands[wires.len()].gate());
                    continue;
                }
            });
        }
        let Joined::Is(wire) = self.state(draft.gate()) else { unreachable!("it was joined last") };
        Ok(wire.inverted_if(draft.is_inverted()))
    }

    fn state(&mut self, gate: usize) -> Joined {
        self.joined.resize(self.drafts.gates().len(), Joined::No);
        self.joined[gate]
    }

    fn leaf(&mut self, leaf: Leaf<'a>) -> Wire {
        self.leaves.push(leaf);
        self.gates.add_input()
    }

    /// A draft that stands for `leaf`.
    fn end(&mut self, leaf: Leaf<'a>) -> Wire {
        let (draft, wire) = (self.drafts.add_input(), self.leaf(leaf));
        self.ends.push(None);
        self.state(draft.gate());
        self.joined[draft.gate()] = Joined::Is(wire);
        draft
    }

    /// The flaw that closes the loop at the end of `path`, which begins with the gate `first`.
    fn looped(&mut self, path: &[usize], first: usize) -> Wire {
        let ring = &path[path.iter().rposition(|&gate| gate == first).unwrap_or(0)..];
        let names = ring.iter().filter_map(|&gate| match self.drafts.gates()[gate] {
            Gate::Input(end) => {
                self.nets.name(self.ends[end]?).filter(|name| name.signal.hide_name == 0)
            }
            _ => None,
        });
        let name = names.min_by_key(|name| name.text.len());
        let message = format!(
            "{} is in a combinational loop, or a latch: it depends on itself with no register between",
            name.map_or("a signal", |name| name.text)
        );
        self.leaf(Leaf::Flaw(name.and_then(|name| name.signal.attributes.place.as_ref()), message))
    }

    fn draft(&mut self, bit: Bit, place: Option<&Place>) -> Wire {
        match self.nets.source(bit) {
            Bit::Level(level @ ('0' | '1')) => Wire::constant(level == '1'),
            Bit::Level(_) => self.unknown(place),
            Bit::Net(net) => *self.end_of.entry(net).or_insert_with(|| {
                self.ends.push(Some(net));
                self.drafts.add_input()
            }),
        }
    }

    fn unknown(&mut self, place: Option<&Place>) -> Wire {
        self.end(Leaf::Unknown(
            place.map_or("an x".to_owned(), |place| format!("the x at {place}")),
        ))
    }

    /// The draft of what drives `net`.
    fn definition(&mut self, net: usize) -> Result<Wire> {
        if let Some(&value) = self.held.get(&net) {
            return Ok(Wire::constant(value));
        }
        if let Some(&draft) = self.drafted.get(&net) {
            return Ok(draft);
        }
        let name = self.nets.called(net);
        let declared = self.nets.name(net).and_then(|name| name.signal.attributes.place.as_ref());
        let draft = match self.nets.driver(net) {
            None => match self.nets.initial(net) {
                Some(value) => Wire::constant(value),
                None => self.end(Leaf::Unknown(format!("the undriven {name}"))),
            },
            Some(Driver::Input) => self.end(Leaf::Input(net)),
            Some(Driver::Several(place)) => {
                self.end(Leaf::Flaw(place.or(declared), format!("{name} has several drivers")))
            }
            Some(Driver::Cell(cell, bit)) if cell.is_register() => {
                self.end(Leaf::Register(net, cell, bit))
            }
            Some(Driver::Cell(cell, bit)) if cell.is_buffer() => {
                let (copied, place) = (cell.port("A")[bit], declared);
                match self.hides_latches && copied == Bit::Level('x') {
                    true => self.end(Leaf::Flaw(place, format!("{name} is a latch, or is never assigned: assign it on every path, or on a clock's edge"))),
                    false => self.draft(copied, place),
                }
            }
            Some(Driver::Cell(cell, bit)) => match self.lower(cell)? {
                Some(drafts) => drafts[bit],
                None => self.end(opaque(cell, name)),
            },
        };
        self.drafted.insert(net, draft);
        Ok(draft)
    }

    /// The drafts of all the outputs of `cell`, if it is an operation on words.
    fn lower(&mut self, cell: &'a Cell) -> Result<Option<Vec<Wire>>> {
        let (place, outputs) = (cell.attributes.place.as_ref(), cell.port("Y"));
        let [a, b, select] = ["A", "B", "S"]
            .map(|port| cell.port(port).iter().map(|&bit| self.draft(bit, place)).collect());
        let (is_signed, made) =
            (["A_SIGNED", "B_SIGNED"].map(|name| cell.flag(name)), self.drafts.gates().len());
        let operation =
            Operation { builder: &mut self.drafts, a, b, select, is_signed, width: outputs.len() };
        if operation.bulk(&cell.kind).saturating_add(made) > self.limits.max_nodes {
            return Err(Limit::Nodes(self.limits.max_nodes).into());
        }
        let Some(Outcome { mut bits, unknown }) = operation.lower(&cell.kind) else {
            return Ok(None);
        };
        for (bit, is_unknown) in bits.iter_mut().zip(unknown) {
            let either = self.unknown(place);
            *bit = self.drafts.select(is_unknown, either, *bit);
        }
        for (&output, &draft) in outputs.iter().zip(&bits) {
            if let Bit::Net(net) = output
                && let Some(Driver::Cell(..)) = self.nets.driver(net)
            {
                self.drafted.insert(net, draft);
            }
        }
        Ok(Some(bits))
    }
}

/// The leaf for a cell that drives `name` and has no gates.
fn opaque<'a>(cell: &'a Cell, name: &str) -> Leaf<'a> {
    let message = match &*cell.kind {
        kind if kind.starts_with("$mem") => return Leaf::Memory,
        "$dlatch" | "$adlatch" | "$dlatchsr" | "$sr" => format!(
            "{name} is a latch, which can change between clocks: assign it on every path, or on a clock's edge"
        ),
        kind if kind.starts_with('$') && !kind.starts_with("$paramod") => {
            format!("{name} comes from a {kind} cell, which has no model here")
        }
        kind => {
            format!("{name} comes from the black box {kind}: give its logic with `include=FILE`")
        }
    };
    Leaf::Flaw(cell.attributes.place.as_ref(), message)
}
