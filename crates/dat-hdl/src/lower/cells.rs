//! Yosys's operations on words, as gates.
//!
//! Yosys has a mapping of its own, but that picks a value wherever the result is `x`.

use dat_model::gates::{Builder, Wire};

/// A word, from the right.
type Bits = Vec<Wire>;

/// A cell with its operands.
pub(super) struct Operation<'a> {
    pub(super) builder: &'a mut Builder,
    pub(super) a: Bits,
    pub(super) b: Bits,
    pub(super) select: Bits,
    pub(super) is_signed: [bool; 2],
    pub(super) width: usize,
}

/// A result, and for each bit whether it is `x` instead. That may be left empty.
pub(super) struct Outcome {
    pub(super) bits: Bits,
    pub(super) unknown: Bits,
}

impl Operation<'_> {
    /// About the gates that it takes, if they grow faster than its width.
    pub(super) fn bulk(&self, kind: &str) -> usize {
        match kind {
            "$mul" => self.width.pow(2),
            "$div" | "$mod" => self.width.max(self.a.len()).max(self.b.len()).pow(2),
            "$pow" => self.width.pow(2).saturating_mul(self.b.len()),
            _ => 0,
        }
    }

    /// `None` for a kind of cell that is no operation on words.
    pub(super) fn lower(mut self, kind: &str) -> Option<Outcome> {
        let (a, b) = self.operands(self.width);
        let (alone, mut unknown) = (resized(&self.a, self.width, self.is_signed[0]), Vec::new());
        let gates = &mut *self.builder;
        let bits = match kind {
            "$pos" => alone,
            "$not" => inverse(&alone),
            "$neg" => negated_if(gates, Wire::TRUE, &alone),
            "$and" => pairs(&a, &b, |a, b| gates.and(a, b)),
            "$or" => pairs(&a, &b, |a, b| gates.or(a, b)),
            "$xor" => pairs(&a, &b, |a, b| gates.xor(a, b)),
            "$xnor" => pairs(&a, &b, |a, b| !gates.xor(a, b)),
            "$add" => gates.add(&a, &b, Wire::FALSE).0,
            "$sub" => gates.add(&a, &inverse(&b), Wire::TRUE).0,
            "$mul" => product(gates, &a, &b),
            "$mux" | "$pmux" => {
                let arms = self.select.iter().zip(self.b.chunks(self.width.max(1)));
                arms.fold(self.a.clone(), |rest, (&test, arm)| choice(gates, test, arm, &rest))
            }
            "$div" | "$mod" => {
                unknown = vec![!gates.any(&self.b); self.width];
                self.divide()[usize::from(kind == "$mod")].clone()
            }
            "$pow" => {
                unknown = vec![sign(&self.b, self.is_signed[1]); self.width];
                power(gates, alone, &self.b)
            }
            "$shiftx" => {
                unknown = inverse(&self.shift(vec![Wire::TRUE; self.a.len()], kind));
                self.shift(self.a.clone(), kind)
            }
            "$shl" | "$sshl" | "$shr" | "$sshr" | "$shift" => {
                let width = self.width.max(self.a.len());
                self.shift(resized(&self.a, width, self.is_signed[0]), kind)
            }
            _ => vec![self.test(kind)?],
        };
        Some(Outcome { bits: resized(&bits, self.width, false), unknown })
    }

    /// Both operands at `width`. They are signed only together.
    fn operands(&self, width: usize) -> (Bits, Bits) {
        let is_signed = self.is_signed == [true; 2];
        (resized(&self.a, width, is_signed), resized(&self.b, width, is_signed))
    }

    fn test(&mut self, kind: &str) -> Option<Wire> {
        // With a bit to spare, the sign of a difference says which operand is less.
        let (a, b) = self.operands(self.a.len().max(self.b.len()) + 1);
        let gates = &mut *self.builder;
        let mut less = |a: &Bits, b: &Bits| sign(&gates.add(a, &inverse(b), Wire::TRUE).0, true);
        Some(match kind {
            "$lt" => less(&a, &b),
            "$gt" => less(&b, &a),
            "$le" => !less(&b, &a),
            "$ge" => !less(&a, &b),
            "$eq" | "$eqx" => !gates.differ(&a, &b),
            "$ne" | "$nex" => gates.differ(&a, &b),
            "$reduce_and" => !gates.any(&inverse(&self.a)),
            "$reduce_or" | "$reduce_bool" => gates.any(&self.a),
            "$logic_not" => !gates.any(&self.a),
            "$logic_or" => gates.any(&[a, b].concat()),
            "$logic_and" => {
                let (a, b) = (gates.any(&self.a), gates.any(&self.b));
                gates.and(a, b)
            }
            "$reduce_xor" | "$reduce_xnor" => {
                let first = Wire::constant(kind == "$reduce_xnor");
                self.a.iter().fold(first, |parity, &bit| gates.xor(parity, bit))
            }
            _ => return None,
        })
    }

    fn shift(&mut self, word: Bits, kind: &str) -> Bits {
        let word = resized(&word, word.len().max(self.width), false);
        let gates = &mut *self.builder;
        let left = |gates: &mut Builder, amount: &[Wire]| {
            let reversed = word.iter().rev().copied().collect();
            shifted_right(gates, reversed, amount, Wire::FALSE).into_iter().rev().collect::<Bits>()
        };
        let fill = sign(&word, kind == "$sshr" && self.is_signed[0]);
        match kind {
            "$shl" | "$sshl" => left(gates, &self.b),
            "$shift" | "$shiftx" if self.is_signed[1] => {
                let back = negated_if(gates, Wire::TRUE, &self.b);
                let (left, right) =
                    (left(gates, &back), shifted_right(gates, word.clone(), &self.b, fill));
                choice(gates, sign(&self.b, true), &left, &right)
            }
            _ => shifted_right(gates, word.clone(), &self.b, fill),
        }
    }

    /// The quotient, rounded towards zero, and the remainder.
    fn divide(&mut self) -> [Bits; 2] {
        let width = self.width.max(self.a.len()).max(self.b.len());
        let (a, b) = self.operands(width);
        let [a_sign, b_sign] = [&a, &b].map(|word| sign(word, self.is_signed == [true; 2]));
        let gates = &mut *self.builder;
        let minus_b = inverse(&resized(&negated_if(gates, b_sign, &b), width + 1, false));
        let (mut quotient, mut rest) = (negated_if(gates, a_sign, &a), vec![Wire::FALSE; width]);
        for digit in quotient.iter_mut().rev() {
            rest.insert(0, *digit);
            let (less, fits) = gates.add(&rest, &minus_b, Wire::TRUE);
            (*digit, rest) = (fits, choice(gates, fits, &less[..width], &rest));
        }
        let differ = gates.xor(a_sign, b_sign);
        [negated_if(gates, differ, &quotient), negated_if(gates, a_sign, &rest)]
    }
}

fn power(gates: &mut Builder, mut square: Bits, exponent: &[Wire]) -> Bits {
    let mut power = resized(&[Wire::TRUE], square.len(), false);
    let digits = exponent.iter().rposition(|&digit| digit != Wire::FALSE).map_or(0, |top| top + 1);
    for &digit in &exponent[..digits] {
        let more = product(gates, &power, &square);
        power = choice(gates, digit, &more, &power);
        square = product(gates, &square, &square);
    }
    power
}

fn sign(word: &[Wire], is_signed: bool) -> Wire {
    word.last().copied().filter(|_| is_signed).unwrap_or(Wire::FALSE)
}

fn resized(word: &[Wire], width: usize, is_signed: bool) -> Bits {
    word.iter().copied().chain(std::iter::repeat(sign(word, is_signed))).take(width).collect()
}

fn inverse(word: &[Wire]) -> Bits {
    word.iter().map(|&bit| !bit).collect()
}

fn pairs(a: &[Wire], b: &[Wire], mut combine: impl FnMut(Wire, Wire) -> Wire) -> Bits {
    a.iter().zip(b).map(|(&a, &b)| combine(a, b)).collect()
}

fn choice(gates: &mut Builder, test: Wire, then: &[Wire], otherwise: &[Wire]) -> Bits {
    pairs(then, otherwise, |then, otherwise| gates.select(test, then, otherwise))
}

fn negated_if(gates: &mut Builder, test: Wire, word: &[Wire]) -> Bits {
    let flipped: Bits = word.iter().map(|&bit| gates.xor(bit, test)).collect();
    gates.add(&flipped, &vec![Wire::FALSE; word.len()], test).0
}

fn product(gates: &mut Builder, a: &[Wire], b: &[Wire]) -> Bits {
    let mut sum = vec![Wire::FALSE; a.len()];
    for (place, &digit) in b.iter().enumerate().filter(|(_, digit)| **digit != Wire::FALSE) {
        let row: Bits = a[..a.len() - place].iter().map(|&bit| gates.and(bit, digit)).collect();
        let (high, _) = gates.add(&sum[place..], &row, Wire::FALSE);
        sum[place..].copy_from_slice(&high);
    }
    sum
}

fn shifted_right(gates: &mut Builder, mut word: Bits, amount: &[Wire], fill: Wire) -> Bits {
    for (digit, &test) in amount.iter().enumerate() {
        let places = 1usize << digit.min(usize::BITS as usize - 1);
        let moved: Bits =
            (0..word.len()).map(|at| *word.get(at + places).unwrap_or(&fill)).collect();
        word = choice(gates, test, &moved, &word);
    }
    word
}
