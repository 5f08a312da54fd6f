//! What C and Rust have in common: how values are held, and tables.

use dat_logic::{Body, Logic, Table};
use dat_model::{Natural, Word};

use crate::branches::{Branch, IdleReads};
use crate::tables::Tables;

/// The size of the unsigned type for a `width` of up to 64. The bits past the width are always zero.
pub(crate) fn type_bits(width: usize) -> usize {
    width.next_power_of_two().max(8)
}

/// The size of any value, in a file whose values of over 64 bits have `wide_bytes`.
pub(crate) fn type_bytes(width: usize, wide_bytes: usize) -> usize {
    if width > 64 { wide_bytes } else { type_bits(width) / 8 }
}

/// `function`, or if it is a primitive, the same by arithmetic.
pub(crate) fn lowered(function: &Logic) -> Logic {
    match function.body() {
        Body::Primitive(primitive) => primitive.by_arithmetic(function.inputs()[0]),
        _ => function.clone(),
    }
}

pub(crate) fn widest_value(function: &Logic) -> usize {
    let inside = match function.body() {
        Body::Graph(graph) => graph.gates().iter().map(|gate| gate.width).max(),
        _ => None,
    };
    function.inputs().iter().copied().chain(inside).fold(function.output(), usize::max)
}

/// A table as arrays.
pub(crate) struct Lookup<'a> {
    /// Sorted, to be searched. There are none if the argument is the index.
    pub(crate) arguments: Vec<&'a Word>,
    /// Just one if a search finds always the same.
    pub(crate) answers: Vec<&'a Word>,
}

impl<'a> Lookup<'a> {
    /// About what a search takes beyond an index.
    const SEARCH_BYTES: usize = 50;

    pub(crate) fn new(Table { rows, otherwise }: &'a Table, wide_bytes: usize) -> Self {
        let (arguments, mut answers): (Vec<_>, Vec<_>) = rows.iter().map(|(a, b)| (a, b)).unzip();
        if answers.iter().all(|&answer| answer == answers[0]) {
            answers.truncate(1);
        }
        let searched = Self { arguments, answers };
        let room = (searched.bytes(wide_bytes) + Self::SEARCH_BYTES)
            / type_bytes(otherwise.bits(), wide_bytes);
        let Some(last) = rows[rows.len() - 1].0.to_u64().filter(|&last| last < room as u64) else {
            return searched;
        };
        let mut answers = vec![otherwise; last as usize + 1];
        rows.iter().for_each(|(argument, answer)| answers[argument.limbs()[0] as usize] = answer);
        Self { arguments: Vec::new(), answers }
    }

    pub(crate) fn has_answer_array(&self) -> bool {
        self.arguments.is_empty() || self.answers.len() > 1
    }

    /// Whether every argument of `width` bits is an index of the answers.
    pub(crate) fn is_complete(&self, width: usize) -> bool {
        Natural::from(self.answers.len()) == Natural::ONE << width
    }

    fn bytes(&self, wide_bytes: usize) -> usize {
        let words = self.arguments.iter().chain(&self.answers);
        words.map(|word| type_bytes(word.bits(), wide_bytes)).sum()
    }
}

/// The size of the constant arrays in the body of `function`.
pub(crate) fn table_bytes(function: &Logic, wide_bytes: usize, idle_reads: IdleReads) -> u64 {
    (match function.body() {
        Body::Table(table) => Lookup::new(table, wide_bytes).bytes(wide_bytes),
        Body::Tree(tree) if Branch::unfold(tree, idle_reads).is_none() => Tables::new(tree).bytes(),
        _ => 0,
    }) as u64
}

/// The bytes of `word`, lowest first, as literals of either language.
pub(crate) fn byte_literals(word: &Word) -> impl Iterator<Item = String> + use<'_> {
    let bytes = word.limbs().iter().flat_map(|limb| limb.to_le_bytes());
    bytes.take(word.bits().div_ceil(8)).map(|byte| format!("{byte:#04x}"))
}

/// The word of `width` bits whose lowest `ones` are 1.
pub(crate) fn low_ones(width: usize, ones: usize) -> Word {
    Word::from_natural(width, &((Natural::ONE << ones) - Natural::ONE))
}
