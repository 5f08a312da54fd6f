//! Brute force: grow a tree while walking it, trying every read and every leaf on the way.
//!
//! It knows the model and nothing else: leaves may set unread bits and hold rules that are
//! idle for some of their words.

use std::collections::BTreeMap;

#[derive(Clone, Copy)]
enum Node {
    Open,
    Read(usize),
    Leaf { mask: usize, values: usize },
}

struct Walk {
    bits: usize,
    reads: usize,
    /// The bits that a leaf sets, and their values.
    leaves: Vec<(usize, usize)>,
    /// In heap order, from index 1.
    nodes: Vec<Node>,
    /// The words so far, from zero.
    words: Vec<usize>,
    /// Whether the cycle must also have a tree backwards.
    both: bool,
    least: BTreeMap<usize, usize>,
}

/// For each length that a cycle through the zero word can have, its least total reads.
pub(crate) fn least_reads(
    bits: usize,
    reads: usize,
    writes: usize,
    both: bool,
) -> BTreeMap<usize, usize> {
    let words = 0..1usize << bits;
    let masks = words.clone().filter(|mask| (1..=writes).contains(&(mask.count_ones() as usize)));
    let leaves = masks
        .flat_map(|mask| {
            let values = words.clone().filter(move |values| values & !mask == 0);
            values.map(move |values| (mask, values))
        })
        .collect();
    let (nodes, words) = (vec![Node::Open; 2 << reads], vec![0]);
    let mut walk = Walk { bits, reads, leaves, nodes, words, both, least: BTreeMap::new() };
    walk.descend(0, 1, 0, (1, 0));
    walk.least
}

impl Walk {
    /// `word` is at node `at`, having read the bits of `read`. It is number `length` of the walk.
    fn descend(&mut self, word: usize, at: usize, read: usize, (length, total): (usize, usize)) {
        match self.nodes[at] {
            Node::Open => {
                let may_read = (read.count_ones() as usize) < self.reads;
                let reads = (0..self.bits).filter(|bit| may_read && read >> bit & 1 == 0);
                // A rule that repeats a bit just read is idle for every word of its leaf.
                let leaves = self
                    .leaves
                    .iter()
                    .filter(|&&(mask, values)| mask & read & !(values ^ word) == 0);
                let leaves = leaves.map(|&(mask, values)| Node::Leaf { mask, values });
                for node in reads.map(Node::Read).chain(leaves).collect::<Vec<_>>() {
                    self.nodes[at] = node;
                    self.descend(word, at, read, (length, total));
                }
                self.nodes[at] = Node::Open;
            }
            Node::Read(bit) => {
                self.descend(
                    word,
                    2 * at + (word >> bit & 1),
                    read | 1 << bit,
                    (length, total + 1),
                );
            }
            Node::Leaf { mask, values } => {
                let next = word & !mask | values;
                if next == 0 {
                    if self.least.get(&length).is_none_or(|&least| total < least)
                        && (!self.both || self.can_step_back())
                    {
                        self.least.insert(length, total);
                    }
                } else if !self.words.contains(&next) {
                    self.words.push(next);
                    self.descend(next, 1, 0, (length + 1, total));
                    self.words.pop();
                }
            }
        }
    }

    fn can_step_back(&self) -> bool {
        let later = self.words.iter().cycle().skip(1);
        let steps: Vec<_> = later.copied().zip(self.words.iter().copied()).collect();
        self.has_tree(&steps, self.reads)
    }

    /// Whether some tree of at most `reads` reads takes each of `steps`, from the first word to the second.
    fn has_tree(&self, steps: &[(usize, usize)], reads: usize) -> bool {
        let serves = |&(mask, values): &(usize, usize)| {
            steps.iter().all(|&(word, next)| word & !mask | values == next)
        };
        let splits = |bit: usize| {
            let (zero, one): (Vec<_>, Vec<_>) = steps.iter().partition(|s| s.0 >> bit & 1 == 0);
            self.has_tree(&zero, reads - 1) && self.has_tree(&one, reads - 1)
        };
        self.leaves.iter().any(serves) || reads > 0 && (0..self.bits).any(splits)
    }
}
