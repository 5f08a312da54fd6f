//! Functions from expressions.

use std::cell::RefCell;

use dashu_int::ops::BitTest;
use dat_core::{Natural, Result};

use crate::draft::Draft;
use crate::logic::{Body, Logic, Op};
use crate::value::{Value, copied, number};

/// The width of a rank in a cycle of `length` words: what `length` − 1 needs, and at least 1.
pub fn rank_bits(length: &Natural) -> usize {
    (length - Natural::ONE).bit_len().max(1)
}

impl Logic {
    /// The function that `body` makes of arguments of these widths.
    ///
    /// `name` is an identifier in small letters that ends in a width, so that it is no keyword.
    /// `about` is one line for its comment, and holds nothing that a user wrote.
    pub fn new<const N: usize>(
        name: impl Into<String>,
        about: impl Into<String>,
        inputs: [usize; N],
        body: impl for<'g> FnOnce([Value<'g>; N]) -> Value<'g>,
    ) -> Self {
        Self::try_new(name, about, inputs, |values| Ok(body(values))).expect("the body cannot fail")
    }

    /// The same for a body that can fail.
    pub fn try_new<const N: usize>(
        name: impl Into<String>,
        about: impl Into<String>,
        inputs: [usize; N],
        body: impl for<'g> FnOnce([Value<'g>; N]) -> Result<Value<'g>>,
    ) -> Result<Self> {
        Self::of_widths(name, about, &inputs, |values| body(std::array::from_fn(|at| values[at])))
    }

    /// The same for any number of arguments.
    pub fn of_widths(
        name: impl Into<String>,
        about: impl Into<String>,
        inputs: &[usize],
        body: impl for<'g> FnOnce(Vec<Value<'g>>) -> Result<Value<'g>>,
    ) -> Result<Self> {
        let draft = RefCell::new(Draft::default());
        let input = |index: usize| Value::new(&draft, Op::Input(index), &[], inputs[index]);
        let result = body((0..inputs.len()).map(input).collect())?;
        let (id, output) = (result.id, result.width());
        let graph = draft.into_inner().finish(id);
        Ok(Self::define(name.into(), about.into(), inputs.to_vec(), output, Body::Graph(graph)))
    }

    /// The same answers for arguments below `bound`, which come in as few bits as hold them.
    ///
    /// Comparisons that the bound settles are left out, which no synthesis tool could do.
    #[must_use]
    pub fn for_arguments_below(&self, bound: &Natural, name: &str, about: &str) -> Self {
        Self::new(name, about, [rank_bits(bound)], |[narrow]| {
            let argument = narrow.resized(self.inputs()[0]);
            let Body::Graph(graph) = self.body() else { return argument.through(self) };
            copied(graph, &[argument], |op, operands| {
                let holds = *op == Op::Less
                    && operands[0].is_same(argument)
                    && number(operands[1]).is_some_and(|limit| limit >= *bound);
                holds.then(|| argument.flag(true))
            })
        })
    }
}
