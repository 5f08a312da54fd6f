//! The joining lemma: two codes one after the other, told apart by a new top bit.

use std::sync::Arc;

use dat_interpreter::{Stepper, compile};
use dat_logic::{Logic, Role, Value, rank_bits};
use dat_model::{
    Counter, Dat, DatBuilder, Error, Limits, Natural, Node, NodeId, Parts, Probe, Proven, Rank,
    Result, Rule, SharedCounter, Word,
};

use super::graft::{branch, copy};
use super::reversed::own_reverses;
use super::separate::separating_bits;
use crate::field::Field;
use crate::operand::{label, length_and_last};
use crate::parameters::{figures, total_bits};

/// The words of `first` under a new top bit of 0, then those of `second` under a top bit of 1.
///
/// The two must be equally wide, and return to their starts.
pub fn join(first: SharedCounter, second: SharedCounter, limits: &Limits) -> Result<SharedCounter> {
    let (left, right) = (first.bits(), second.bits());
    if left != right {
        let why = format!("join needs codes of one width, not {left} and {right} bits");
        return Err(Error::invalid(why));
    }
    Ok(Arc::new(Join::new(first, second, false, limits)?))
}

struct Join {
    /// In the order of the cycle.
    sides: [Side; 2],
    low: Field,
}

/// One of the two codes, and how its last word is told from the others.
struct Side {
    code: SharedCounter,
    top: bool,
    length: Natural,
    last: Word,
    /// The last word's own step: its reads and its rules.
    path: Vec<(usize, bool)>,
    rules: Vec<Rule>,
    /// The further reads that no other word with that path passes, and the rules that lead to the other side.
    extra_reads: Vec<(usize, bool)>,
    crossing: Vec<Rule>,
}

impl Side {
    fn new(code: SharedCounter, top: bool, other_start: &Word, limits: &Limits) -> Result<Self> {
        let (length, last) = length_and_last(&code, "join", limits)?;
        let step = Stepper::from_word(&code, last.clone())?.next().expect("a stepper never ends");
        let extra_bits = separating_bits(&code, &length, &last, &step.reads, limits)?;
        let target = other_start.below(&Word::from_u64(1, u64::from(!top)));
        let changes = &last.below(&Word::from_u64(1, u64::from(top))) ^ &target;
        Ok(Self {
            extra_reads: extra_bits.into_iter().map(|bit| (bit, last.get(bit))).collect(),
            crossing: changes.ones().map(|bit| Rule::new(bit, target.get(bit))).collect(),
            path: step.reads,
            rules: step.writes,
            code,
            top,
            length,
            last,
        })
    }

    fn under_top(&self, word: &Word) -> Word {
        word.below(&Word::from_u64(1, u64::from(self.top)))
    }

    /// The logic of the step from `word`, which lies on this side, given that of the code's own.
    fn next<'a>(&self, word: Value<'a>, own: &Logic) -> Value<'a> {
        let (bits, low) = (word.width(), word.slice(0..word.width() - 1));
        let (mut read, mut set, mut ones) =
            (Word::zeros(bits - 1), Word::zeros(bits), Word::zeros(bits));
        self.path.iter().chain(&self.extra_reads).for_each(|&(bit, _)| read.set(bit, true));
        for rule in &self.crossing {
            set.set(rule.bit(), true);
            ones.set(rule.bit(), rule.value());
        }
        let is_last = ((low ^ low.constant(&self.last)) & low.constant(&read)).is_zero();
        let crossed = word & !word.constant(&set) | word.constant(&ones);
        is_last.select(crossed, low.through(own).below(word.flag(self.top)))
    }

    /// A copy of this side's tree in which the last word has a leaf of its own, and whether it rests on a sample.
    fn graft(&self, builder: &mut DatBuilder, limits: &Limits) -> Result<(NodeId, bool)> {
        // The last word's path and its leaf are replaced, and may be of no further use.
        let most_rules = limits.max_rules.saturating_add(self.rules.len());
        let tree = compile(&self.code, &limits.clone().with_max_rules(most_rules))?;
        builder.allow_scraps(self.path.len() + 1, self.rules.len());
        let copies = copy(builder, &tree, 0, &[])?;
        let mut rebuilt = builder.leaf(self.crossing.iter().copied())?;
        for id in tree.path(&self.last).collect::<Vec<_>>().into_iter().rev() {
            rebuilt = match tree.node(id) {
                Node::Leaf(_) => self.extra_reads.iter().try_rfold(rebuilt, |rest, &read| {
                    branch(builder, read, rest, copies[id.index()])
                })?,
                Node::Read { bit, zero, one } => {
                    let value = self.last.get(bit);
                    let other = if value { zero } else { one };
                    branch(builder, (bit, value), rebuilt, copies[other.index()])?
                }
            };
        }
        Ok((rebuilt, tree.rests_on_sample()))
    }
}

impl Join {
    fn new(
        first: SharedCounter,
        second: SharedCounter,
        first_top: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let low = Field::new(0, total_bits(&[first.bits(), 1])? - 1);
        let starts = [first.start(), second.start()];
        Ok(Self {
            sides: [
                Side::new(first, first_top, &starts[1], limits)?,
                Side::new(second, !first_top, &starts[0], limits)?,
            ],
            low,
        })
    }

    fn side_under(&self, top: bool) -> &Side {
        &self.sides[usize::from(top != self.sides[0].top)]
    }

    fn tree(&self, limits: &Limits) -> Result<Dat> {
        let mut builder = DatBuilder::new(self.bits(), limits)?;
        let (zero, is_zero_sampled) = self.side_under(false).graft(&mut builder, limits)?;
        let (one, is_one_sampled) = self.side_under(true).graft(&mut builder, limits)?;
        let root = builder.read(self.low.end(), zero, one)?;
        Ok(builder.finish(root, self.start())?.resting_on_sample(is_zero_sampled || is_one_sampled))
    }
}

impl Counter for Join {
    fn bits(&self) -> usize {
        self.low.width + 1
    }

    fn step(&self, probe: &mut dyn Probe) {
        let side = self.side_under(probe.read(self.low.end()));
        let mut passes =
            |reads: &[(usize, bool)]| reads.iter().all(|&(bit, value)| probe.read(bit) == value);
        // The code's own step would begin with these same reads, so they cost nothing more.
        if !passes(&side.path) {
            return self.low.step(&side.code, probe);
        }
        let rules = if passes(&side.extra_reads) { &side.crossing } else { &side.rules };
        rules.iter().for_each(|rule| probe.write_always(rule.bit(), rule.value()));
    }

    fn name(&self) -> Option<String> {
        Some(format!("join({}, {})", label(&self.sides[0].code), label(&self.sides[1].code)))
    }

    fn start(&self) -> Word {
        self.sides[0].under_top(&self.sides[0].code.start())
    }

    fn length(&self) -> Option<Natural> {
        Some(&self.sides[0].length + &self.sides[1].length)
    }

    fn last(&self) -> Option<Word> {
        Some(self.sides[1].under_top(&self.sides[1].last))
    }

    fn rank(&self, word: &Word) -> Rank {
        let side = self.side_under(word.get(self.low.end()));
        let before =
            if side.top == self.sides[0].top { &Natural::ZERO } else { &self.sides[0].length };
        side.code.rank(&word.field(self.low.bits())).and_then(|step| Rank::At(step + before))
    }

    fn unrank(&self, rank: &Natural) -> Option<Word> {
        let [first, second] = &self.sides;
        let (side, rank) = if *rank < first.length {
            (first, rank.clone())
        } else {
            (second, rank - &first.length)
        };
        Some(side.under_top(&side.code.unrank(&rank)?))
    }

    fn backward(&self, limits: &Limits) -> Result<Option<SharedCounter>> {
        let [first, second] = &self.sides;
        let Some((back, front)) = own_reverses([&second.code, &first.code], limits)? else {
            return Ok(None);
        };
        Ok(Some(Arc::new(Self::new(back, front, second.top, limits)?)))
    }

    /// A worst case is known where a crossing is at least as bad as any step of the two codes.
    fn proven(&self, limits: &Limits) -> Proven {
        let crossing_reads =
            self.sides.iter().map(|side| 1 + side.path.len() + side.extra_reads.len()).max();
        let crossing_writes = self.sides.iter().map(|side| side.crossing.len()).max();
        let own_writes = self.sides.each_ref().map(|side| side.code.proven(limits).worst_writes);
        let reads = crossing_reads.filter(|&reads| reads == self.bits());
        let writes = crossing_writes
            .filter(|&writes| own_writes.iter().all(|own| own.is_some_and(|own| own <= writes)));
        figures((reads, None), (writes, None))
    }

    fn logic(&self, role: Role, parts: &mut dyn Parts) -> Result<Option<Logic>> {
        let [first, second] = &self.sides;
        let own = [parts.function(&first.code, role)?, parts.function(&second.code, role)?];
        let (name, width) = (role.name(), rank_bits(&(&first.length + &second.length)));
        let name = format!("join_{name}{}", self.bits());
        let about = "Two codes one after the other, told apart by the top bit.";
        if role == Role::Unrank {
            return Ok(Some(Logic::new(name, about, [width], |[rank]| {
                let steps = [rank, rank - rank.number(first.length.clone())];
                let [early, late] = [0, 1].map(|at| {
                    let low = steps[at].resized(own[at].inputs()[0]).through(&own[at]);
                    low.below(rank.flag(self.sides[at].top))
                });
                rank.is_below(&first.length).select(early, late)
            })));
        }
        Ok(Some(Logic::new(name, about, [self.bits()], |[word]| {
            let (low, top) = word.split(self.low.width);
            let [early, late] = [0, 1].map(|at| {
                let (side, other) = (&self.sides[at], &self.sides[1 - at]);
                match role {
                    Role::Next => side.next(word, &own[at]),
                    Role::Previous => low.is(&side.code.start()).select(
                        word.constant(&other.under_top(&other.last)),
                        low.through(&own[at]).below(top),
                    ),
                    Role::Rank => {
                        let step = low.through(&own[at]).resized(width);
                        step + step.number(&first.length * at)
                    }
                    _ => low.through(&own[at]),
                }
            });
            if first.top { top.select(early, late) } else { top.select(late, early) }
        })))
    }

    fn build_tree(&self, limits: &Limits) -> Option<Result<Dat>> {
        Some(self.tree(limits))
    }
}
