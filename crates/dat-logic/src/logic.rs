//! A function from words to a word. Its gates may call other functions.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use dat_core::{Dat, Word};
use smallvec::SmallVec;

/// A named function. Clones share it, and two that were built alike are equal.
#[derive(Debug, Clone)]
pub struct Logic(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    name: String,
    about: String,
    inputs: Vec<usize>,
    output: usize,
    body: Body,
    /// Stands for all the above, since following the calls could take exponential time.
    fingerprint: [u64; 2],
}

/// How a function finds its answer.
#[derive(Debug)]
pub enum Body {
    /// By operations on words.
    Graph(Graph),
    /// By looking its argument up.
    Table(Table),
    /// By one step of a tree.
    Tree(Dat),
    /// In whichever way suits the language.
    Primitive(Primitive),
}

/// Some arguments with their answers, and one answer for the rest.
#[derive(Debug, Hash)]
pub struct Table {
    /// Sorted by argument, as numbers. There is at least one.
    pub rows: Vec<(Word, Word)>,
    /// The answer for an argument that has no row.
    pub otherwise: Word,
}

/// An operation on one word of at least two bits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// One bit: whether the number of ones is odd.
    Parity,
    /// The lowest 1 alone, or zero.
    LowestOne,
    /// In each bit, the parity of that bit and those above it.
    ParitiesFromTop,
    /// In each bit, the parity of that bit and those below it.
    ParitiesFromBottom,
}

impl Logic {
    /// The function that looks its argument up in `rows`, which must not be empty.
    pub fn table(name: &str, about: &str, mut rows: Vec<(Word, Word)>, otherwise: Word) -> Self {
        rows.sort_unstable_by(|a, b| a.0.limbs().iter().rev().cmp(b.0.limbs().iter().rev()));
        let (input, output) = (rows[0].0.bits(), otherwise.bits());
        let body = Body::Table(Table { rows, otherwise });
        Self::define(name.to_owned(), about.to_owned(), vec![input], output, body)
    }

    /// The step of `tree`.
    pub fn tree(name: &str, about: &str, tree: &Dat) -> Self {
        let (bits, body) = (tree.bits(), Body::Tree(tree.clone()));
        Self::define(name.to_owned(), about.to_owned(), vec![bits], bits, body)
    }

    pub(crate) fn define(
        name: String,
        about: String,
        inputs: Vec<usize>,
        output: usize,
        body: Body,
    ) -> Self {
        let mut hasher = DefaultHasher::new();
        (&name, &inputs).hash(&mut hasher);
        match &body {
            Body::Graph(graph) => graph.gates().hash(&mut hasher),
            Body::Table(table) => table.hash(&mut hasher),
            Body::Tree(tree) => tree.nodes().for_each(|(_, node)| node.hash(&mut hasher)),
            Body::Primitive(primitive) => primitive.hash(&mut hasher),
        }
        let fingerprint = [0, 1].map(|half| {
            hasher.write_u8(half);
            hasher.finish()
        });
        Self(Arc::new(Definition { name, about, inputs, output, body, fingerprint }))
    }

    /// Its identifier. Different functions may have the same one.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// One line on what it gives.
    pub fn about(&self) -> &str {
        &self.0.about
    }

    /// The widths of its arguments.
    pub fn inputs(&self) -> &[usize] {
        &self.0.inputs
    }

    /// The width of its answer.
    pub fn output(&self) -> usize {
        self.0.output
    }

    /// How it finds that answer.
    pub fn body(&self) -> &Body {
        &self.0.body
    }
}

impl PartialEq for Logic {
    fn eq(&self, other: &Self) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for Logic {}

impl Hash for Logic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.fingerprint.hash(state);
    }
}

/// The place of a gate in its graph.
pub type Id = u32;

/// An operation. Unless it says otherwise, its operands are as wide as its result, which wraps.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Op {
    /// The argument with this index.
    Input(usize),
    /// A fixed word.
    Constant(Box<Word>),
    /// The bits of a wider operand from this one up.
    Slice(usize),
    /// Narrower operands side by side, the lowest first.
    Concat,
    /// Towards the top, with zeros coming in.
    ShiftUp(usize),
    /// Towards bit 0, with zeros coming in.
    ShiftDown(usize),
    /// Bitwise.
    Not,
    /// Bitwise.
    And,
    /// Bitwise.
    Or,
    /// Bitwise.
    Xor,
    /// The sum.
    Add,
    /// The difference.
    Subtract,
    /// The product. The second operand is a constant.
    Multiply,
    /// The quotient. The second operand is a constant, and not zero.
    Divide,
    /// One bit, of two operands of any one width.
    Equal,
    /// One bit, of two operands of any one width, as unsigned numbers.
    Less,
    /// The second operand if the first, which is one bit, is 1. Else the third.
    Select,
    /// The answer of another function.
    Call(Logic),
}

/// An operation on earlier gates.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct WordGate {
    /// What it does.
    pub op: Op,
    /// To which gates.
    pub operands: SmallVec<[Id; 4]>,
    /// The width of its result, at least 1.
    pub width: usize,
}

impl WordGate {
    /// Its word, if it is a constant.
    pub fn constant(&self) -> Option<&Word> {
        if let Op::Constant(word) = &self.op { Some(word) } else { None }
    }
}

/// Gates, operands first. The last is the answer, and it depends on all the others.
#[derive(Debug, Default)]
pub struct Graph {
    pub(crate) gates: Vec<WordGate>,
    pub(crate) names: BTreeMap<Id, String>,
}

impl Graph {
    /// All gates. An [`Id`] indexes them.
    pub fn gates(&self) -> &[WordGate] {
        &self.gates
    }

    /// One gate.
    pub fn gate(&self, id: Id) -> &WordGate {
        &self.gates[id as usize]
    }

    /// The gate that gives the answer.
    pub fn result(&self) -> Id {
        self.gates.len() as Id - 1
    }

    /// What the construction calls a gate.
    pub fn name(&self, id: Id) -> Option<&str> {
        self.names.get(&id).map(String::as_str)
    }
}
