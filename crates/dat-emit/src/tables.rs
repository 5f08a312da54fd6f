//! A large tree, as flat arrays for a loop to follow.

use dat_model::{Dat, Node, Rule, Word};

/// The name and the meaning of each array.
const COLUMNS: [(&str, &str); 5] = [
    ("bit_read", "The bit that each inner node reads. Node 0 is the root."),
    ("on_zero", "The next node if that bit is 0. Leaves are numbered after inner nodes."),
    ("on_one", "The next node if that bit is 1."),
    ("first_rule", "Where each leaf's rules begin, and where the last leaf's end."),
    ("rules", "Each rule is twice a bit's number, plus the value that the bit gets."),
];

/// Reads are numbered from 0, the root, and the leaves after them.
pub(crate) struct Tables {
    pub(crate) reads: usize,
    /// In the order of [`COLUMNS`]. In a tree that is a single leaf, those for reads are empty.
    pub(crate) columns: [Column; 5],
}

/// One array of unsigned integers.
pub(crate) struct Column {
    pub(crate) name: &'static str,
    pub(crate) meaning: &'static str,
    pub(crate) values: Vec<usize>,
    /// The width of the narrowest type for the values.
    pub(crate) width: usize,
}

/// The width of the narrowest type for an index up to `max`.
pub(crate) fn width_for(max: usize) -> usize {
    [8, 16].into_iter().find(|&width| max >> width == 0).unwrap_or(32)
}

/// The rules of the leaf that `word` reaches.
pub(crate) fn rules_for<'a>(tree: &'a Dat, word: &Word) -> &'a [Rule] {
    tree.reads_and_rules(word).1
}

/// The number of that leaf among the leaves of the tables.
pub(crate) fn leaf_number(tree: &Dat, word: &Word) -> usize {
    let leaf = tree.path(word).last();
    let before = tree.nodes().rev().take_while(|&(id, _)| Some(id) != leaf);
    before.filter(|(_, node)| matches!(node, Node::Leaf(_))).count()
}

impl Tables {
    pub(crate) fn new(tree: &Dat) -> Self {
        let is_read = |node| matches!(node, Node::Read { .. });
        let reads = tree.nodes().filter(|&(_, node)| is_read(node)).count();
        let mut numbers = vec![0; tree.node_count()];
        let (mut next_read, mut next_leaf) = (0, reads);
        for (id, node) in tree.nodes().rev() {
            let next = if is_read(node) { &mut next_read } else { &mut next_leaf };
            numbers[id.index()] = std::mem::replace(next, *next + 1);
        }

        let mut values: [Vec<usize>; 5] = Default::default();
        let [bit_read, on_zero, on_one, first_rule, all_rules] = &mut values;
        first_rule.push(0);
        for (_, node) in tree.nodes().rev() {
            match node {
                Node::Read { bit, zero, one } => {
                    bit_read.push(bit);
                    on_zero.push(numbers[zero.index()]);
                    on_one.push(numbers[one.index()]);
                }
                Node::Leaf(rules) => {
                    let encoded = |rule: &Rule| 2 * rule.bit() + usize::from(rule.value());
                    all_rules.extend(rules.iter().map(encoded));
                    first_rule.push(all_rules.len());
                }
            }
        }
        let column = |index: usize| {
            let ((name, meaning), values) = (COLUMNS[index], std::mem::take(&mut values[index]));
            let width = width_for(values.iter().copied().max().unwrap_or(0));
            Column { name, meaning, values, width }
        };
        Self { reads, columns: std::array::from_fn(column) }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.columns.iter().map(|column| column.values.len() * column.width / 8).sum()
    }
}
