//! The signals that the user names: the code, and the inputs that are held.

use dat_model::Word;

use crate::lower::{Driver, Lowering};
use crate::netlist::{Bit, Direction, Netlist, Signal, find};
use crate::number::parse_value;
use crate::{Result, invalid, listed};

/// The name of the code, and its bits from the right.
pub(super) fn code(netlist: &Netlist, select: Option<&str>) -> Result<(String, Vec<Bit>)> {
    let outputs = || netlist.ports.iter().filter(|(_, port)| port.direction != Direction::Input);
    if let Some(select) = select {
        let parts = select.rsplit(',').map(|text| part(netlist, text.trim()));
        return Ok((select.to_owned(), parts.collect::<Result<Vec<_>>>()?.concat()));
    }
    let wide: Vec<_> = outputs().filter(|(_, port)| port.bits.len() > 1).collect();
    match (&wide[..], &outputs().collect::<Vec<_>>()[..]) {
        (&[(name, port)], _) | (_, &[(name, port)]) => Ok((name.clone(), port.bits.clone())),
        ([], _) => Err(invalid(format!(
            "no output has several bits: name the code with `select=SIGNAL`, or join bits as in \
             `select=a,b`. The signals are: {}",
            public(netlist)
        ))),
        _ => Err(invalid(format!(
            "several outputs could be the code: {}. Choose one with `select=SIGNAL`",
            listed(wide.iter().map(|(name, _)| name))
        ))),
    }
}

/// A signal, or some of it as in `count[7:4]` or `count[7]`.
fn part(netlist: &Netlist, text: &str) -> Result<Vec<Bit>> {
    if let Some((_, signal)) = find(netlist.signals.iter(), text) {
        return Ok(signal.bits.clone());
    }
    let (name, range) =
        text.strip_suffix(']').and_then(|text| text.rsplit_once('[')).unwrap_or((text, ""));
    let Some((_, signal)) = find(netlist.signals.iter(), name.trim()) else {
        return Err(invalid(format!(
            "there is no signal {name:?}, but there are: {}",
            public(netlist)
        )));
    };
    let (left, right) = range.split_once(':').unwrap_or((range, range));
    match [left, right].map(|index| position(signal, index)) {
        [Some(left), Some(right)] if right <= left => Ok(signal.bits[right..=left].to_vec()),
        _ => {
            let mut ends = [signal.offset + signal.bits.len() as i64 - 1, signal.offset];
            ends.rotate_left(signal.upto.into());
            Err(invalid(format!("{text} is no part of {name}[{}:{}]", ends[0], ends[1])))
        }
    }
}

/// The place of `index` from the right.
fn position(signal: &Signal, index: &str) -> Option<usize> {
    let index =
        usize::try_from(index.trim().parse::<i64>().ok()?.checked_sub(signal.offset)?).ok()?;
    let from_other_end = signal.bits.len().checked_sub(index + 1)?;
    Some(if signal.upto == 1 { from_other_end } else { index })
}

fn public(netlist: &Netlist) -> String {
    let public = netlist.signals.iter().filter(|(_, signal)| signal.hide_name == 0);
    let mut names: Vec<_> = public.map(|(name, signal)| (signal.bits.len() == 1, name)).collect();
    names.sort();
    listed(names.iter().map(|(_, name)| name))
}

pub(super) fn inputs(netlist: &Netlist) -> String {
    let inputs = netlist.ports.iter().filter(|(_, port)| port.direction != Direction::Output);
    listed(inputs.map(|(name, _)| name))
}

/// Fixes the input `name`. It may also be a register, which must prove to be of another clock.
pub(super) fn hold(
    netlist: &Netlist,
    lowering: &mut Lowering<'_>,
    name: &str,
    text: &str,
) -> Result<()> {
    let no_input =
        || invalid(format!("{name:?} is no input to hold, but these are: {}", inputs(netlist)));
    let (_, signal) = find(netlist.signals.iter(), name).ok_or_else(no_input)?;
    let Some(number) = parse_value(text) else {
        let advice = "give a number such as 5, 0x1f or 0b101";
        return Err(invalid(format!("{name} cannot be held at {text:?}: {advice}")));
    };
    let bits = signal.bits.len();
    let value = Word::from_natural(bits, &number);
    if value.to_natural() != number {
        return Err(invalid(format!("{text} does not fit in {name}, whose width is {bits}")));
    }
    for (index, &bit) in signal.bits.iter().enumerate() {
        let Bit::Net(net) = lowering.nets.source(bit) else { return Err(no_input()) };
        match lowering.nets.driver(net) {
            Some(Driver::Input) => {}
            Some(Driver::Cell(cell, _)) if cell.is_register() => {}
            _ => return Err(no_input()),
        }
        if lowering.held.insert(net, value.get(index)) == Some(!value.get(index)) {
            return Err(invalid(format!("{name} is held at two values")));
        }
    }
    Ok(())
}
