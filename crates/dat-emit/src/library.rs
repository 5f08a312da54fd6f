//! The functions that a file must define, and a free identifier for each.

use std::collections::HashSet;
use std::fmt::Display;
use std::rc::Rc;

use dat_logic::{Body, Logic, Op, Primitive, WordGate};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::printer::commas;

/// The function of each call in `function`.
pub(crate) fn callees(function: &Logic) -> impl Iterator<Item = &Logic> {
    let gates: &[WordGate] =
        if let Body::Graph(graph) = function.body() { graph.gates() } else { &[] };
    gates
        .iter()
        .filter_map(|gate| if let Op::Call(callee) = &gate.op { Some(callee) } else { None })
}

/// `roots` and all that they call, each once, callees first.
pub(crate) fn reachable<'a>(roots: impl IntoIterator<Item = &'a Logic>) -> Vec<Logic> {
    fn visit<'a>(function: &'a Logic, seen: &mut FxHashSet<&'a Logic>, found: &mut Vec<Logic>) {
        if seen.insert(function) {
            callees(function).for_each(|callee| visit(callee, seen, found));
            found.push(function.clone());
        }
    }
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    roots.into_iter().for_each(|root| visit(root, &mut seen, &mut found));
    found
}

/// Whether it is a reduction, which Verilog and VHDL have an operator for.
pub(crate) fn is_parity(function: &Logic) -> bool {
    matches!(function.body(), Body::Primitive(Primitive::Parity))
}

/// What `spell` makes of the name and the width of each parameter.
pub(crate) fn parameters(
    function: &Logic,
    names: &[impl AsRef<str>],
    spell: impl Fn(&str, usize) -> String,
) -> Vec<String> {
    names.iter().zip(function.inputs()).map(|(name, &width)| spell(name.as_ref(), width)).collect()
}

/// Whether `name` is one of `words`, which spaces separate.
pub(crate) fn is_among(name: &str, words: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// The identifiers of one scope. VHDL ignores case, so this does too.
#[derive(Clone, Default)]
pub(crate) struct Names {
    outer: Rc<HashSet<String>>,
    own: HashSet<String>,
}

impl Names {
    /// No variable or private function gets a word of these lists, in which spaces separate them.
    pub(crate) fn reserving<'a>(lists: impl IntoIterator<Item = &'a str>) -> Self {
        let words = lists.into_iter().flat_map(|list| list.split(' '));
        Self { outer: Rc::new(words.map(str::to_lowercase).collect()), ..Self::default() }
    }

    /// `wanted`, or else that with a number.
    pub(crate) fn fresh(&mut self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut is_free = |name: &String| {
            let name = name.to_lowercase();
            !self.outer.contains(&name) && self.own.insert(name)
        };
        std::iter::once(wanted.to_owned())
            .chain(numbered)
            .find(|name| is_free(name))
            .expect("numbers never end")
    }
}

pub(crate) struct Library {
    /// Callees first.
    pub(crate) functions: Vec<Logic>,
    identifiers: FxHashMap<Logic, String>,
    names: Names,
}

impl Library {
    /// Each identifier begins with `prefix`, and is none of `names`.
    pub(crate) fn new(functions: Vec<Logic>, prefix: &str, mut names: Names) -> Self {
        let identifier = |function: &Logic| {
            let name = function.name().strip_prefix(prefix).unwrap_or(function.name());
            (function.clone(), names.fresh(&format!("{prefix}{name}")))
        };
        let identifiers = functions.iter().map(identifier).collect();
        let names = Names::reserving(names.outer.iter().chain(&names.own).map(String::as_str));
        Self { functions, identifiers, names }
    }

    pub(crate) fn identifier(&self, function: &Logic) -> &str {
        &self.identifiers[function]
    }

    /// The call of `function`, which all the languages spell alike.
    pub(crate) fn call(
        &self,
        function: &Logic,
        arguments: impl IntoIterator<Item: Display>,
    ) -> String {
        format!("{}({})", self.identifier(function), commas(arguments))
    }

    /// For the variables of one function.
    pub(crate) fn scope(&self) -> Names {
        self.names.clone()
    }
}
