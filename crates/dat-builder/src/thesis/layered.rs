//! The RPGC-composite codes, which trade a few more writes for far fewer reads.

use dat_model::{Error, Limit, Result, SharedCounter};

use super::rpgc;
use crate::combine::named_composite;
use crate::domain;
use crate::parameters::total_bits;

/// Every layer is one level of recursion in a step.
const MAX_LAYERS: usize = 256;

/// The RPGC-composite code on `d` bits with `c` writes.
pub fn layered(d: usize, c: usize) -> Result<SharedCounter> {
    domain::layered(&d.into(), &c.into())?;
    total_bits(&[d])?;
    let (mut left, mut fast_widths) = (d, Vec::new());
    for writes in (2..=c).rev() {
        let fast = fast_width(left, writes);
        if left <= fast {
            return Err(Error::invalid(format!(
                "layered({d}, {c}) is not defined: the layer with {writes} writes has {left} bits, \
                 but needs more than the {fast} of its fast code. Raise d or lower c"
            )));
        }
        left -= fast;
        fast_widths.push(fast);
    }
    if c > MAX_LAYERS {
        return Err(Limit::Other { what: "layers", max: MAX_LAYERS as u64 }.into());
    }
    fast_widths.reverse();
    wrap_in_turn(left, &fast_widths, &format!("layered({d}, {c})"))
}

/// The code with at most 17 reads on average, for `d` above 15 + 2^17.
pub fn logstar(d: usize) -> Result<SharedCounter> {
    const FAST_WIDTHS: [usize; 3] = [3 + (1 << 16), 7, 5];
    const LEAST: usize = 16 + (1 << 17);
    if d < LEAST {
        return Err(Error::invalid(format!(
            "logstar needs d above 15 + 2^17, so at least {LEAST}, not {d}. For smaller codes use layered(d, c)"
        )));
    }
    let slowest = total_bits(&[d])? - FAST_WIDTHS.iter().sum::<usize>();
    wrap_in_turn(slowest, &FAST_WIDTHS, &format!("logstar({d})"))
}

/// ⌈log(6·log^(2c−3) d + 11)⌉, where the logarithm of a number below 1 counts as 0.
fn fast_width(d: usize, c: usize) -> usize {
    // Six logarithms bring any width to 0.
    let logarithms = c.min(5) * 2 - 3;
    let iterated = (0..logarithms).fold(d as f64, |value, _| value.max(1.0).log2());
    (6.0 * iterated + 11.0).log2().ceil() as usize
}

fn wrap_in_turn(slowest: usize, fast_widths: &[usize], name: &str) -> Result<SharedCounter> {
    fast_widths.iter().try_fold(rpgc(slowest)?, |slow, &width| {
        named_composite(slow, rpgc(width)?, name.to_owned())
    })
}
