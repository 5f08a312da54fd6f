//! Operations on values of over 64 bits, as calls of routines that C and Rust both have.

use std::fmt::Display;

use dat_logic::Op;
use dat_model::Word;

use crate::code::Code;
use crate::printer::commas;

/// The wide values of one file. Each is an array of bytes, as long as the widest needs.
pub(crate) struct Wide {
    /// The size of that array, or 0 if nothing needs it.
    pub(crate) bytes: usize,
    /// What the names of the routines begin with.
    pub(crate) prefix: String,
}

impl Wide {
    pub(crate) fn call(&self, routine: &str, arguments: &[&dyn Display], width: usize) -> Code {
        Code::atom(format!("{}wide_{routine}({})", self.prefix, commas(arguments)), width)
    }

    /// `code` moved `up` or `down`.
    fn moved(&self, way: &str, code: Code, bits: usize) -> Code {
        if bits == 0 { code } else { self.call(way, &[&code, &bits], code.width) }
    }

    /// A constant that is a short number moved up, as that.
    pub(crate) fn short_constant(&self, word: &Word) -> Option<Code> {
        let number = word.to_natural();
        let zeros = if u64::try_from(&number).is_ok() { 0 } else { number.trailing_zeros()? };
        let short = u64::try_from(number >> zeros).ok()?;
        Some(self.moved("up", self.call("from", &[&format!("{short:#x}")], word.bits()), zeros))
    }

    /// An operation other than a selection, if any of its values is wide.
    ///
    /// `converted` brings an integer to the type for a width.
    pub(crate) fn operation(
        &self,
        op: &Op,
        operands: &[Code],
        width: usize,
        converted: fn(&Code, usize) -> Code,
    ) -> Option<Code> {
        if operands.iter().all(|operand| operand.width <= 64) && width <= 64 {
            return None;
        }
        let a = &operands[0];
        let plain = |routine| self.call(routine, &[&commas(operands)], width);
        let kept = |code: Code| self.call("keep", &[&code, &width], width);
        Some(match *op {
            Op::Slice(low) if width > 64 => kept(self.moved("down", a.clone(), low)),
            Op::Slice(low) => converted(&self.call("bits", &[a, &low, &width], 64), width),
            Op::Concat => {
                let placed = Code::placed(operands).map(|(part, low)| match part.width {
                    65.. => self.moved("up", part.clone(), low),
                    _ => self.moved("up", self.call("from", &[&converted(part, 64)], width), low),
                });
                let all = placed.reduce(|all, part| self.call("or", &[&all, &part], width));
                all.expect("a concatenation of constants is a constant").with_width(width)
            }
            Op::ShiftUp(bits) => kept(self.moved("up", a.clone(), bits)),
            Op::ShiftDown(bits) => self.moved("down", a.clone(), bits),
            Op::Not => kept(plain("not")),
            Op::Add => kept(plain("add")),
            Op::Subtract => kept(plain("subtract")),
            Op::Multiply => kept(plain("multiply")),
            Op::Divide => plain("divide"),
            Op::And => plain("and"),
            Op::Or => plain("or"),
            Op::Xor => plain("xor"),
            Op::Equal => plain("equal"),
            Op::Less => plain("less"),
            Op::Input(_) | Op::Constant(_) | Op::Select | Op::Call(_) => return None,
        })
    }
}

/// Those of `routines` that `code` calls, directly or not. Each comes after those that it calls.
pub(crate) fn used_routines(
    routines: impl DoubleEndedIterator<Item = String>,
    code: &str,
) -> Vec<String> {
    let mut used: Vec<String> = Vec::new();
    for routine in routines.rev() {
        let from_name = &routine[routine.find("wide_").expect("a routine has a name")..];
        let call = format!("{}(", from_name.split(['(', '<']).next().unwrap_or_default());
        if code.contains(&call) || used.iter().any(|user| user.contains(&call)) {
            used.insert(0, routine);
        }
    }
    used
}
