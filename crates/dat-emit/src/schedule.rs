//! A graph as statements: which values get a variable, and in which branch each is computed.
//!
//! A selection that gives the answer becomes an `if` with an early return. A value that only one of its
//! sides needs is computed on that side.

use std::collections::BTreeMap;

use dat_logic::{Graph, Id, Logic, Op, WordGate};
use dat_model::Word;

use crate::code::{Code, Shape};
use crate::library::{Library, is_parity};
use crate::printer::Printer;

/// The most operations in an operand before it gets a variable. It also bounds the recursion here.
const MAX_OPERAND_SIZE: u8 = 5;
const MAX_NESTING: usize = 4;
/// In a larger netlist each bit gets a wire, or a simulator selects it anew for every use.
const MAX_GATES_WITH_BARE_BITS: usize = 1000;

/// How a language spells operations.
pub(crate) trait Dialect {
    /// What precedes the condition of an `if`, follows it, and ends it, if a function can return early.
    const IF: Option<[&'static str; 3]>;
    /// Whether it can return a selection, without an `if` or a variable.
    const RETURNS_SELECTION: bool = true;
    /// Whether it has slices, which cost nothing but apply only to names.
    const HAS_SLICES: bool = false;
    /// The operator that gives the parity of a word, if it has one.
    const PARITY: Option<&'static str> = None;

    fn constant(&self, word: &Word) -> Code;

    /// Any operation but an input, a constant or a call.
    fn operation(&self, op: &Op, operands: &[Code], width: usize) -> Code;

    /// `code` as it is assigned, passed or returned.
    fn stored(code: Code) -> Code {
        code
    }
}

/// A branch of a function: the whole body, or one side of a selection that gives the answer.
struct Scope {
    parent: usize,
    depth: usize,
    answer: Id,
    /// The scopes of the two sides, if the answer is a selection that became an `if`.
    sides: Option<[usize; 2]>,
    variables: Vec<Id>,
}

pub(crate) struct Schedule<'a, D> {
    graph: &'a Graph,
    dialect: &'a D,
    library: &'a Library,
    pub(crate) parameters: Vec<String>,
    variables: BTreeMap<Id, String>,
    scopes: Vec<Scope>,
}

impl<'a, D: Dialect> Schedule<'a, D> {
    /// `fixed` is what the arguments are called, if that is already settled.
    pub(crate) fn new(
        dialect: &'a D,
        library: &'a Library,
        function: &Logic,
        graph: &'a Graph,
        fixed: &[&str],
    ) -> Self {
        let mut names = library.scope();
        let parameter = |index: usize| match fixed.get(index) {
            Some(&fixed) => fixed.to_owned(),
            None => {
                let name = input_gate(graph, index).and_then(|id| graph.name(id));
                names.fresh(name.filter(|_| index > 0).unwrap_or("value"))
            }
        };
        let parameters = (0..function.inputs().len()).map(parameter).collect();
        let mut uses = vec![0u32; graph.gates().len()];
        graph.gates().iter().flat_map(|gate| &gate.operands).for_each(|&id| uses[id as usize] += 1);
        let (mut scopes, homes) = scopes(graph, &uses, D::IF.is_some());

        let (mut variables, mut unnamed) = (BTreeMap::new(), 0);
        for id in bound::<D>(graph, &uses, &scopes) {
            unnamed += usize::from(graph.name(id).is_none());
            variables.insert(id, names.fresh(graph.name(id).unwrap_or(&format!("t{unnamed}"))));
            scopes[homes[id as usize] as usize].variables.push(id);
        }
        Self { graph, dialect, library, parameters, variables, scopes }
    }

    pub(crate) fn unused_parameters(&self) -> impl Iterator<Item = &String> {
        let unused = (0..self.parameters.len()).filter(|&at| input_gate(self.graph, at).is_none());
        unused.map(|index| &self.parameters[index])
    }

    /// The names of the variables, for declaring them.
    pub(crate) fn variables_by_width(&self) -> BTreeMap<usize, Vec<&str>> {
        let mut groups: BTreeMap<usize, Vec<&str>> = BTreeMap::new();
        for (&id, name) in &self.variables {
            groups.entry(self.graph.gate(id).width).or_default().push(name);
        }
        groups
    }

    /// Prints the body but for its last statement, and returns the answer that this must give.
    ///
    /// `assign` spells the statement that gives a variable its value.
    pub(crate) fn print(&self, out: &mut Printer, assign: impl Fn(&str, Code) -> String) -> Code {
        self.print_scope(out, 0, &assign)
    }

    fn print_scope(
        &self,
        out: &mut Printer,
        at: usize,
        assign: &dyn Fn(&str, Code) -> String,
    ) -> Code {
        let Scope { answer, sides, variables, .. } = &self.scopes[at];
        for id in variables {
            out.statement(assign(&self.variables[id], D::stored(self.value(*id))));
        }
        let Some(([then, otherwise], [before, after, end])) = sides.zip(D::IF) else {
            return D::stored(self.code(*answer));
        };
        let condition = self.code(self.graph.gate(*answer).operands[0]);
        out.statement(format_args!("{before}{condition}{after}"));
        out.indented(|out| {
            let answer = self.print_scope(out, then, assign);
            out.statement(format_args!("return {answer};"));
        });
        out.line(end);
        self.print_scope(out, otherwise, assign)
    }

    fn code(&self, id: Id) -> Code {
        let width = self.graph.gate(id).width;
        self.variables.get(&id).map_or_else(|| self.value(id), |name| Code::atom(name, width))
    }

    fn value(&self, id: Id) -> Code {
        let WordGate { op, operands, width } = self.graph.gate(id);
        let operands = operands.iter().map(|&id| self.code(id));
        match op {
            Op::Input(index) => Code::atom(&self.parameters[*index], *width),
            Op::Constant(word) => {
                Code { constant: Some((**word).clone()), ..self.dialect.constant(word) }
            }
            Op::Call(callee) if let Some(operator) = D::PARITY.filter(|_| is_parity(callee)) => {
                Code::new(Vec::from_iter(operands)[0].prefixed(operator).text, 1, Shape::Infix(""))
            }
            Op::Call(callee) => {
                Code::atom(self.library.call(callee, operands.map(D::stored)), *width)
            }
            _ => self.dialect.operation(op, &Vec::from_iter(operands), *width),
        }
    }
}

/// The gate of an argument, unless it is unused. The arguments are the first gates, in their order.
fn input_gate(graph: &Graph, index: usize) -> Option<Id> {
    (0..=graph.result()).take(index + 1).find(|&id| graph.gate(id).op == Op::Input(index))
}

/// The scopes, and for each gate the innermost one that has all its users.
fn scopes(graph: &Graph, uses: &[u32], branches: bool) -> (Vec<Scope>, Vec<u32>) {
    let scope =
        |parent, depth, answer| Scope { parent, depth, answer, sides: None, variables: Vec::new() };
    let mut scopes = vec![scope(0, 0, graph.result())];
    let mut homes = vec![u32::MAX; uses.len()];
    homes[graph.result() as usize] = 0;
    for id in (0..=graph.result()).rev() {
        let (gate, home) = (graph.gate(id), homes[id as usize] as usize);
        let Scope { answer, depth, .. } = scopes[home];
        if branches
            && gate.op == Op::Select
            && answer == id
            && uses[id as usize] <= 1
            && depth < MAX_NESTING
        {
            scopes[home].sides = Some([scopes.len(), scopes.len() + 1]);
            scopes.extend([1, 2].map(|side| scope(home, depth + 1, gate.operands[side])));
        }
        for (index, &operand) in gate.operands.iter().enumerate() {
            let sides = scopes[home].sides.filter(|_| answer == id && index > 0);
            let (mut a, known) =
                (sides.map_or(home, |sides| sides[index - 1]), homes[operand as usize]);
            // Climbs from this user's scope and the earlier users' to the one that holds both.
            let mut b = if known == u32::MAX { a } else { known as usize };
            while a != b {
                let deeper = if scopes[a].depth > scopes[b].depth { &mut a } else { &mut b };
                *deeper = scopes[*deeper].parent;
            }
            homes[operand as usize] = a as u32;
        }
    }
    (scopes, homes)
}

/// The gates that get a variable.
fn bound<D: Dialect>(graph: &Graph, uses: &[u32], scopes: &[Scope]) -> Vec<Id> {
    let mut is_sliced = vec![false; uses.len()];
    for gate in graph.gates().iter().filter(|gate| D::HAS_SLICES && matches!(gate.op, Op::Slice(_)))
    {
        is_sliced[gate.operands[0] as usize] = true;
    }
    let has_free_slices = D::HAS_SLICES && uses.len() <= MAX_GATES_WITH_BARE_BITS;
    let (mut sizes, mut bound) = (Vec::<u8>::with_capacity(uses.len()), Vec::new());
    for (id, gate) in (0..).zip(graph.gates()) {
        let operands =
            gate.operands.iter().fold(0u8, |sum, &id| sum.saturating_add(sizes[id as usize]));
        let is_free = match gate.op {
            Op::Slice(_) => has_free_slices,
            Op::Not => gate.width == 1 && operands == 0,
            _ => false,
        };
        let size = operands.saturating_add(u8::from(!is_free && !gate.operands.is_empty()));
        let is_answer = uses[id as usize] <= 1
            && scopes.iter().any(|scope| {
                scope.answer == id
                    && (scope.sides.is_some() || gate.op != Op::Select || D::RETURNS_SELECTION)
            });
        let needs_variable = graph.name(id).is_some()
            || is_sliced[id as usize]
            || gate.op == Op::Select
            || size > MAX_OPERAND_SIZE
            || uses[id as usize] > 1 && !is_free;
        let is_bound = needs_variable && !gate.operands.is_empty() && !is_answer;
        sizes.push(if is_bound { 0 } else { size });
        bound.extend(is_bound.then_some(id));
    }
    bound
}
